//! What the `avq` encoder and `auto` promise.

use crate::common::*;
use texnodal::*;

const ASSETS: [&str; 4] = ["brick", "brick_normal", "flowers", "foliage"];

fn avq() -> EncodeOptions {
    options(Format::Avq)
}

fn file_bits(texture: &Texture) -> f64 {
    let texels = levels_and_layers(texture)
        .map(|(level, _)| (texture.width() >> level).max(1) * (texture.height() >> level).max(1));
    8.0 * texture.to_bytes(Container::Tnx).unwrap().len() as f64 / f64::from(texels.sum::<u32>())
}

fn scored(source: &Image, options: &EncodeOptions) -> (Texture, f64) {
    let encoder = Encoder::new(source, options).unwrap();
    let texture = encoder.encode(&Progress::new()).unwrap();
    let psnr = encoder.psnr(&texture).unwrap();
    (texture, psnr)
}

fn noise(side: u32, texel: fn(&mut Random) -> [u8; 4]) -> Image {
    let mut random = Random(3);
    image(side, side, |_, _| texel(&mut random))
}

#[test]
fn a_file_is_never_over_its_bits_and_within_two_percent_unless_exact() {
    let sources = ASSETS.map(|name| crop(name, 150, 141)).into_iter().chain([noise(96, Random::rgba)]);
    for (source, quality) in sources.zip(Quality::ALL[..2].iter().cycle()) {
        for (bits, mipmaps) in
            [(1.6, false), (2.0, true), (3.56, false), (5.0, true), (11.0, false), (40.0, true)]
        {
            let encoder = Encoder::new(
                &source,
                &avq().bits(bits).mipmaps(mipmaps).quality(*quality).alpha(Alpha::Data),
            )
            .unwrap();
            let texture = encoder.encode(&Progress::new()).unwrap();
            let is_exact = |level| texture.decode(level, 0).unwrap() == *encoder.reference(level, 0).unwrap();
            let (reached, exact) = (file_bits(&texture), (0..texture.levels()).all(is_exact));
            assert!(reached <= bits && (exact || reached >= 0.98 * bits), "{reached} for {bits}");
            assert!(exact || bits < 40.0);
        }
    }
}

#[test]
fn the_default_is_three_bits_and_a_small_texture_gets_what_40_db_takes() {
    assert!((2.94..=3.0).contains(&file_bits(&compress(&asset("brick"), &avq()))));
    for side in [8, 24, 32, 48] {
        let (texture, psnr) = scored(&crop("brick", side, side), &avq().mipmaps(true));
        let bytes = texture.to_bytes(Container::Tnx).unwrap().len();
        assert!(
            psnr >= 40.0 && bytes <= 1024 + 3 * (side * side) as usize / 2,
            "{side}: {psnr} dB in {bytes}"
        );
    }
    let noisy = compress(&noise(48, Random::rgb), &avq()).to_bytes(Container::Tnx).unwrap();
    assert!((2900..=3072).contains(&noisy.len()), "{}", noisy.len());
}

#[test]
fn a_size_over_a_kibibyte_under_the_least_is_an_error_that_gives_the_least() {
    for (name, width, height) in [("brick", 256, 256), ("foliage", 200, 160), ("brick", 3000, 1)] {
        let (source, at) = (crop(name, width, height), |bits| avq().bits(bits).mipmaps(true));
        let error = texnodal::encode(&source, &at(0.1)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TargetMissed);
        let least: f64 = error.to_string().rsplit(' ').nth(3).unwrap().parse().unwrap();
        let texture = compress(&source, &at(least));
        let kibibyte = 1024.0 * file_bits(&texture) / texture.to_bytes(Container::Tnx).unwrap().len() as f64;
        assert!(file_bits(&texture) <= least);
        assert!(file_bits(&compress(&source, &at(least - 0.9 * kibibyte))) <= least);
        assert!(texnodal::encode(&source, &at(least - 0.02 - kibibyte)).is_err(), "{error}");
    }
}

#[test]
fn more_bits_give_more_quality() {
    let psnrs =
        [0.7, 1.0, 2.0, 3.0, 3.6, 3.9, 6.0, 10.0].map(|bits| scored(&asset("brick"), &avq().bits(bits)).1);
    assert!(psnrs.is_sorted() && psnrs[1] > 29.0, "{psnrs:?}");
}

#[test]
fn a_target_is_reached_and_no_more() {
    let noises = [noise(64, Random::rgb), noise(64, Random::rgba)];
    for (number, source) in ASSETS.map(|name| crop(name, 150, 141)).iter().chain(&noises).enumerate() {
        for (target, &alpha) in [30.0, 38.0, 45.0].into_iter().zip(Alpha::ALL) {
            let options = avq().target_psnr(target).alpha(alpha).mipmaps(number % 2 == 0);
            let (texture, psnr) = scored(source, &options);
            // In noise and in art, one block that is not exact may have most of the error that the whole image is allowed.
            let is_lumpy = number >= ASSETS.len() || ASSETS[number] == "flowers" && target > 40.0;
            let has_no_smaller = file_bits(&texture) < 1.2 || is_lumpy;
            assert!(
                psnr >= target && (psnr < target + 1.5 || has_no_smaller),
                "{number}: {psnr} for {target}"
            );
        }
    }
}

#[test]
fn clear_stays_clear_and_solid_stays_solid() {
    let (soft, mut random) = (asset("foliage"), Random(9));
    let mut cut_out = noise(90, Random::rgb);
    cut_out.pixels_mut().iter_mut().for_each(|texel| texel[3] = 255 * (random.bits() % 2) as u8);
    for (alpha, bits) in [(Alpha::Straight, 2.4), (Alpha::Premultiply, 5.0), (Alpha::Data, 3.0)] {
        let options = avq().alpha(alpha).bits(bits);
        let decoded = round_trip(&cut_out, &options);
        assert!(cut_out.pixels().iter().zip(decoded.pixels()).all(|(a, b)| a[3] == b[3]), "{alpha}");
        let decoded = round_trip(&soft, &options);
        let in_solid_block =
            |x, y| (0..16).all(|t| pixel(&soft, x / 4 * 4 + t % 4, y / 4 * 4 + t / 4)[3] == 255);
        for (x, y) in (0..256 * 256).map(|at| (at % 256, at / 256)) {
            let [source, decoded] = [&soft, &decoded].map(|image| pixel(image, x, y)[3]);
            assert!(source == decoded || source > 0 && !in_solid_block(x, y), "{alpha} at {x}, {y}");
        }
    }
}

#[test]
fn art_of_few_colours_is_exact() {
    let mut random = Random(4);
    let colors = [(); 6].map(|()| random.rgb());
    let sprites = image(128, 128, |x, y| {
        if (x / 5 + y / 7) % 4 == 0 { [0; 4] } else { colors[((x / 3) ^ (y / 2)) as usize % 6] }
    });
    for (source, quality) in
        [asset("flowers"), sprites].iter().flat_map(|art| Quality::ALL.iter().map(move |&q| (art, q)))
    {
        assert!(
            round_trip(source, &avq().bits(4.0).quality(quality).alpha(Alpha::Data)) == *source,
            "{quality}"
        );
    }
}

#[test]
fn colour_is_perceptual_by_default_and_data_is_not() {
    let (source, with) = (asset("brick"), |options: EncodeOptions, metric| options.metric(metric));
    let [perceptual, rgb] =
        [Metric::Perceptual, Metric::Rgb].map(|metric| compress(&source, &with(avq(), metric)));
    assert!(compress(&source, &avq()) == perceptual && perceptual != rgb);
    let [perceptual, rgb] = [perceptual, rgb].map(|texture| texture.decode(0, 0).unwrap());
    assert!(psnr(&source, &rgb).unwrap() > psnr(&source, &perceptual).unwrap());
    assert!(ssim(&source, &rgb).unwrap() < ssim(&source, &perceptual).unwrap());
    for data in [avq().color_space(ColorSpace::Linear), avq().normal_map(true)] {
        assert!(compress(&source, &data) == compress(&source, &with(data, Metric::Rgb)));
    }
}

#[test]
fn the_map_of_classes_shows_where_the_bits_went() {
    let mut random = Random(2);
    let half_flat = image(128, 64, |x, _| if x < 64 { [90, 120, 200, 255] } else { random.rgb() });
    let texture = compress(&half_flat, &avq().bits(14.0).mipmaps(true));
    let map = texture.figures_of(1, 0).unwrap()[0].draw().unwrap();
    let brightness = |x| pixel(&map, x, 9)[..3].iter().map(|&value| u32::from(value)).sum::<u32>();
    assert!((map.width(), map.height()) == (64, 32) && brightness(5) + 200 < brightness(50));
    assert!(texture.figures_of(0, 1).is_err());
}

#[test]
fn auto_takes_the_smallest_that_reaches_the_target() {
    // Any index of 256 random colours is as likely as any other, so a fixed rate has nothing to lose.
    let mut random = Random(6);
    let colors = [(); 256].map(|()| random.rgb());
    let indexed = image(128, 128, |_, _| colors[random.bits() as usize % 256]);
    let flat = image(8, 8, |_, _| [8, 4, 0, 255]);
    for (source, expected) in [(asset("brick"), Format::Avq), (indexed, Format::Vq), (flat, Format::Vq)] {
        let (texture, psnr) = scored(&source, &EncodeOptions::auto());
        assert_eq!((texture.format(), psnr >= 40.0), (expected, true));
        for options in [avq().target_psnr(40.0)]
            .into_iter()
            .chain([Format::Nvq, Format::Cd, Format::Cd8, Format::Vq].map(options))
        {
            let (other, psnr) = scored(&source, &options);
            assert!(psnr < 40.0 || other.buffer_bytes().len() >= texture.buffer_bytes().len(), "{options:?}");
        }
    }
    let error = EncodeOptions::auto().bits(2.0).validate().unwrap_err();
    assert_eq!(error.to_string(), "`bits` does not apply to auto");
}

#[test]
fn auto_takes_no_format_that_hazes_a_cut_out() {
    let source = image(16, 16, |x, y| [9 * x as u8, 9 * y as u8, 70, if (x * y) % 3 == 0 { 0 } else { 255 }]);
    let decoded = round_trip(&source, &EncodeOptions::auto().target_psnr(8.0));
    assert!(source.pixels().iter().zip(decoded.pixels()).all(|(a, b)| a[3] == b[3]));
}
