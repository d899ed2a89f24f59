//! What compression must not do to alpha.

use crate::common::table::encoders;
use crate::common::*;
use texnodal::*;

/// Blobs that fade to nothing, over colour that changes faster than alpha does.
fn soft_edges() -> Image {
    image(67, 50, |x, y| {
        let wave =
            (f64::from(x) / 6.0).sin() * (f64::from(y) / 5.0).cos() + (f64::from(x + y) / 17.0).sin() / 2.0;
        [(x * 23 % 256) as u8, (y * 31 % 256) as u8, (x * y % 256) as u8, (128.0 + 400.0 * wave) as u8]
    })
}

/// Specks of a few texels, in colours of their own.
fn fine_cut_out() -> Image {
    let mut random = Random(2);
    let cells: Vec<_> = (0..64 * 64).map(|_| random.rgba()).collect();
    image(128, 128, |x, y| {
        let [r, g, b, a] = cells[((y + x / 5) / 3 * 64 + x / 2) as usize % cells.len()];
        [r, g, b, if a < 70 { 255 } else { 0 }]
    })
}

/// Every encoder and layout that stores soft alpha, and can keep it exact.
fn exact_encoders() -> Vec<(String, EncodeOptions)> {
    let layouts = [
        options(Format::Cd).pattern(Pattern::ADAPTIVE),
        options(Format::Cd).pattern("101/000/101".parse().unwrap()).metric(Metric::Luv),
        options(Format::Cd).pattern("100/100/110".parse().unwrap()).method(Method::Greedy).cluster(90.0),
        options(Format::Cd8).pattern(Pattern::ADAPTIVE),
        options(Format::Vq).tile(Tile::T4x1).codebook(100),
        options(Format::Vq).tile(Tile::T1x1).codebook(8),
        options(Format::Vq).codebook(700),
        options(Format::Bc7).metric(Metric::Perceptual),
        options(Format::Astc).metric(Metric::Perceptual),
        options(Format::Astc).block(BlockSize::B4x4),
        options(Format::Astc).block(BlockSize::B5x5).quality(Quality::Fast),
        options(Format::Astc).block(BlockSize::B10x5),
        options(Format::Astc).block(BlockSize::B8x8),
    ];
    let mut all = encoders();
    all.retain(|(_, options)| {
        options.get_format().alpha_support() == AlphaSupport::Full && options.get_format() != Format::Nvq
    });
    all.into_iter().chain(layouts.map(|options| (format!("{options:?}"), options))).collect()
}

/// The texels that should have alpha 0 or 255, and have not.
fn leaks(source: &Image, decoded: &Image) -> usize {
    leaks_in_blocks(source, decoded, (4, 4))
}

fn leaks_in_blocks(source: &Image, decoded: &Image, (across, down): (u32, u32)) -> usize {
    let alpha = |x: u32, y: u32| pixel(source, x.min(source.width() - 1), y.min(source.height() - 1))[3];
    let is_cut_out = source.pixels().iter().all(|texel| matches!(texel[3], 0 | 255));
    let is_promised = |x: u32, y: u32| {
        is_cut_out
            || alpha(x, y) == 0
            || (0..across * down)
                .all(|t| alpha(x - x % across + t % across, y - y % down + t / across) == 255)
    };
    let places = (0..source.height()).flat_map(|y| (0..source.width()).map(move |x| (x, y)));
    places.filter(|&(x, y)| is_promised(x, y) && pixel(decoded, x, y)[3] != alpha(x, y)).count()
}

fn encoded<'a>(source: &'a Image, options: &EncodeOptions) -> (Encoder<'a>, Texture) {
    let encoder = Encoder::new(source, options).unwrap();
    let texture = encoder.encode(&Progress::new()).unwrap();
    (encoder, texture)
}

#[test]
fn clear_stays_clear_and_solid_stays_solid_in_every_level() {
    for source in [sprites(50, 1), soft_edges(), fine_cut_out()] {
        for (name, options) in exact_encoders() {
            for alpha in [Alpha::Straight, Alpha::Premultiply] {
                let (encoder, texture) = encoded(&source, &options.clone().alpha(alpha).mipmaps(true));
                for level in 0..texture.levels() {
                    let (across, down) = texture.block_size();
                    let count = leaks_in_blocks(
                        encoder.reference(level, 0).unwrap(),
                        &texture.decode(level, 0).unwrap(),
                        (across.max(4), down.max(4)),
                    );
                    assert_eq!(count, 0, "{name}, {alpha}, level {level} of {source:?}");
                }
                assert_eq!(encoder.alpha_leak(&texture).unwrap(), AlphaLeak::default());
            }
        }
    }
}

#[test]
fn noise_in_alpha_is_exact_with_every_pattern() {
    let mut random = Random(8);
    let source = image(26, 19, |x, y| {
        let [r, g, b, a] = random.rgba();
        [r, g, b, if a < [0, 3, 128, 250][(x / 4 * 7 + y / 4 * 3) as usize % 4] { 255 } else { 0 }]
    });
    for mask in (0..512_u32).filter(|mask| mask.count_ones() == 4) {
        let pattern =
            Pattern::fixed([0, 3, 6].map(|row| [0, 1, 2].map(|x| mask >> (row + x) & 1 == 1))).unwrap();
        let blurred = options(Format::Cd).pattern(pattern).method(Method::Greedy).cluster(255.0);
        assert_eq!(leaks(&source, &round_trip(&source, &blurred)), 0, "{pattern}");
    }
    assert_eq!(leaks(&source, &round_trip(&source, &options(Format::Vq).codebook(16))), 0);
}

#[test]
fn premultiplied_clear_texels_add_no_light() {
    let source = soft_edges();
    for format in [Format::Avq, Format::Cd, Format::Cd8, Format::Vq, Format::Astc] {
        let decoded = round_trip(&source, &options(format).alpha(Alpha::Premultiply));
        let mut pairs = source.pixels().iter().zip(decoded.pixels());
        assert!(pairs.all(|(source, decoded)| source[3] > 0 || *decoded == [0; 4]), "{format}");
    }
}

#[test]
fn what_leaks_is_measured() {
    let source = sprites(96, 3);
    for (options, most) in [(options(Format::Nvq), 0.03), (options(Format::Vq).codebook(4), 0.5)] {
        let (encoder, texture) = encoded(&source, &options);
        let (leak, decoded) = (encoder.alpha_leak(&texture).unwrap(), texture.decode(0, 0).unwrap());
        let misses = source.pixels().iter().zip(decoded.pixels()).map(|(a, b)| a[3].abs_diff(b[3]));
        assert_eq!((leak.share * 96.0 * 96.0).round() as usize, leaks(&source, &decoded));
        assert!(Some(leak.largest) == misses.max() && leak.share > 0.0 && leak.share < most, "{leak:?}");
    }
}

#[test]
fn each_texel_stays_on_its_side_of_the_cutoff() {
    let passing = |image: &Image, cutoff: f32| -> Vec<bool> {
        image.pixels().iter().map(|texel| f32::from(texel[3]) / 255.0 >= cutoff).collect()
    };
    let share = |sides: &[bool]| sides.iter().filter(|&&passes| passes).count() as f64 / sides.len() as f64;
    let cases = [
        (fine_cut_out(), 0.5, Alpha::Straight),
        (fine_cut_out(), 0.9, Alpha::Premultiply),
        (soft_edges(), 0.3, Alpha::Data),
    ];
    for (source, cutoff, alpha) in cases {
        for (name, options) in exact_encoders().into_iter().chain([("nvq".into(), options(Format::Nvq))]) {
            let (encoder, texture) =
                encoded(&source, &options.alpha(alpha).mipmaps(true).alpha_coverage(cutoff));
            for level in 0..texture.levels() {
                let decoded = passing(&texture.decode(level, 0).unwrap(), cutoff);
                let drift = (share(&decoded) - share(&passing(&source, cutoff))).abs();
                // At a poor PSNR, the soft alpha of avq's first level may drift, and that is then reported.
                let is_excused =
                    texture.format() == Format::Avq && level == 0 && encoder.psnr(&texture).unwrap() < 30.0;
                let most = if is_excused {
                    encoder.alpha_leak(&texture).unwrap().coverage_drift + 1e-9
                } else {
                    0.02
                };
                assert!(decoded.len() < 256 || drift < most, "{name} at {cutoff}, level {level}: {drift}");
                let is_exact =
                    texture.format() != Format::Nvq && (texture.format() != Format::Avq || level > 0);
                let wanted = passing(encoder.reference(level, 0).unwrap(), cutoff);
                assert!(!is_exact || decoded == wanted, "{name} at {cutoff}, level {level}");
            }
        }
    }
}
