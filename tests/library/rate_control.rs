//! What `avq` and `auto` promise of sizes and targets, on generated art, cut-outs, atlases and arrays of many sizes.
//!
//! The scores are computed here from decoded texels, and share no code with those that the library prints.

use crate::common::*;
use texnodal::*;

/// A generator of one kind of texture, from a source of chance and a size.
type Painter = fn(&mut Random, u32, u32) -> Image;

const PAINTERS: [(&str, Painter); 7] = [
    ("pixel art", pixel_art),
    ("glyphs", glyphs),
    ("fence", fence),
    ("atlas", atlas),
    ("ramp", ramp),
    ("photograph", photograph),
    ("foliage", |random, width, height| part_of("foliage", random, width, height)),
];

/// From one block to just over the size from which training is taken to be steady, with odd and thin ones.
const SIZES: [(u32, u32); 6] = [(32, 32), (64, 64), (45, 31), (128, 96), (200, 9), (160, 160)];

fn pixel_art(random: &mut Random, width: u32, height: u32) -> Image {
    let colors: Vec<_> = (0..3 + random.bits() % 30).map(|_| random.rgb()).collect();
    let (zoom, salt) = (1 + random.bits() % 3, u64::from(random.bits()));
    image(width, height, |x, y| {
        let cell = Random(salt + u64::from(y / zoom % 16 * 16 + x / zoom / 2 % 16)).bits();
        colors[cell as usize % colors.len()]
    })
}

fn glyphs(random: &mut Random, width: u32, height: u32) -> Image {
    let shapes = [(); 24].map(|()| random.bits());
    image(width, height, |x, y| {
        let shape = shapes[(x / 6 * 7 + y / 8 * 5) as usize % shapes.len()];
        let is_ink = x % 6 < 5 && y % 8 < 6 && shape >> (y % 8 * 5 + x % 6) & 1 == 1;
        if is_ink { [255; 4] } else { [0, 0, 0, 255] }
    })
}

fn fence(random: &mut Random, width: u32, height: u32) -> Image {
    let (pitch, wire) = (4 + random.bits() % 9, random.rgb());
    image(width, height, |x, y| if x % pitch == 0 || y % pitch == 0 { wire } else { [0; 4] })
}

/// One busy sprite, which covers a sixteenth of the image.
fn atlas(random: &mut Random, width: u32, height: u32) -> Image {
    let sprite = photograph(random, width, height);
    let (left, top) = (random.bits() % (width / 2), random.bits() % (height / 2));
    let is_inside = |x, y| (left..=left + width / 4).contains(&x) && (top..=top + height / 4).contains(&y);
    image(width, height, |x, y| if is_inside(x, y) { pixel(&sprite, x, y) } else { [0; 4] })
}

fn ramp(random: &mut Random, width: u32, height: u32) -> Image {
    let [from, across, down] = [(); 3].map(|()| random.rgb().map(u32::from));
    image(width, height, |x, y| {
        let channel = |c: usize| (from[c] + across[c] * x / width + down[c] * y / height) / 3;
        [channel(0) as u8, channel(1) as u8, channel(2) as u8, 255]
    })
}

fn photograph(random: &mut Random, width: u32, height: u32) -> Image {
    part_of("brick", random, width, height)
}

fn part_of(name: &str, random: &mut Random, width: u32, height: u32) -> Image {
    let (whole, left, top) = (asset(name), random.bits() % 256, random.bits() % 256);
    image(width, height, |x, y| pixel(&whole, (left + x) % 256, (top + y) % 256))
}

/// The layers of one texture, and a name by which a failure can be repeated.
#[derive(Clone)]
struct Case {
    name: String,
    layers: Vec<Image>,
    has_mips: bool,
}

/// Each painter at two sizes, one of them with mips, and some arrays of one busy layer among flat ones.
fn cases(seed: u64) -> Vec<Case> {
    let mut random = Random(seed);
    let mut cases = Vec::new();
    for (kind, paint) in PAINTERS {
        for has_mips in [false, true] {
            let (width, height) = SIZES[random.bits() as usize % SIZES.len()];
            let mut layers = vec![paint(&mut random, width, height)];
            if width <= 64 && random.bits().is_multiple_of(2) {
                let flat = random.rgb();
                layers.extend([(); 3].map(|()| image(width, height, |_, _| flat)));
                layers.rotate_right(random.bits() as usize % 4);
            }
            let name = format!("seed {seed}: {kind} of {width}x{height}x{}, mips {has_mips}", layers.len());
            cases.push(Case { name, layers, has_mips });
        }
    }
    cases
}

/// Runs `check` on the cases of one seed, or of as many as `TEXNODAL_SEEDS` says.
fn for_each_case(first_seed: u64, check: impl Fn(&Case)) {
    let seeds = std::env::var("TEXNODAL_SEEDS").map_or(1, |count| count.parse().unwrap());
    (first_seed..).step_by(10).take(seeds).flat_map(cases).for_each(|case| check(&case));
}

/// A texture, with the encoder that knows what its surfaces stand for.
struct Outcome<'a> {
    encoder: Encoder<'a>,
    texture: Texture,
}

impl Case {
    fn encode(&self, options: EncodeOptions) -> Result<Outcome<'_>> {
        let encoder = Encoder::array(&self.layers, &options.mipmaps(self.has_mips))?;
        Ok(Outcome { texture: encoder.encode(&Progress::new())?, encoder })
    }

    fn at_target(&self, decibels: f64) -> Outcome<'_> {
        self.encode(options(Format::Avq).target_psnr(decibels)).unwrap()
    }

    /// `None` if the size is too far under the least.
    fn at_bits(&self, bits: f64) -> Option<Outcome<'_>> {
        match self.encode(options(Format::Avq).bits(bits)) {
            Err(error) if error.kind() == ErrorKind::TargetMissed => None,
            result => Some(result.unwrap()),
        }
    }
}

impl Outcome<'_> {
    fn bytes(&self) -> usize {
        self.texture.to_bytes(Container::Tnx).unwrap().len()
    }

    fn bits_a_texel(&self) -> f64 {
        8.0 * self.bytes() as f64
            / self.surfaces().map(|(_, source, _)| source.pixels().len()).sum::<usize>() as f64
    }

    /// The level, the source and the decoded image of each surface.
    fn surfaces(&self) -> impl Iterator<Item = (u32, &Image, Image)> {
        levels_and_layers(&self.texture).map(|(level, layer)| {
            (level, self.encoder.reference(level, layer).unwrap(), self.texture.decode(level, layer).unwrap())
        })
    }

    /// The highest target that it meets: the lowest score of a layer, or 6 dB over that of a mip.
    fn target_met(&self) -> f64 {
        let has_alpha = self.texture.alpha_mode() != AlphaMode::Opaque;
        (self.surfaces())
            .map(|(level, source, decoded)| {
                psnr_where_shown(source, &decoded, has_alpha) + 6.0 * f64::from(level > 0)
            })
            .fold(f64::INFINITY, f64::min)
    }

    /// The most by which a surface's mean alpha is off.
    fn alpha_drift(&self) -> f64 {
        let mean = |image: &Image| {
            image.pixels().iter().map(|texel| f64::from(texel[3])).sum::<f64>() / image.pixels().len() as f64
        };
        self.surfaces().map(|(_, source, decoded)| (mean(source) - mean(&decoded)).abs()).fold(0.0, f64::max)
    }
}

/// PSNR over the 4x4 blocks that are not wholly clear. The colour of a clear texel does not count.
fn psnr_where_shown(source: &Image, decoded: &Image, has_alpha: bool) -> f64 {
    let (width, height) = (source.width(), source.height());
    let (mut squares, mut values) = (0.0, 0.0);
    for (x, y) in (0..width * height).map(|at| (at % width, at / width)) {
        let within = |t: u32| ((x / 4 * 4 + t % 4).min(width - 1), (y / 4 * 4 + t / 4).min(height - 1));
        if (0..16).map(within).any(|(x, y)| pixel(source, x, y)[3] > 0) {
            let (a, b) = (pixel(source, x, y), pixel(decoded, x, y));
            for c in if a[3] == 0 { 3..4 } else { 0..3 + usize::from(has_alpha) } {
                squares += f64::from(a[c].abs_diff(b[c])).powi(2);
                values += 1.0;
            }
        }
    }
    if squares == 0.0 { f64::INFINITY } else { 10.0 * (255.0 * 255.0 * values / squares).log10() }
}

#[test]
fn a_target_holds_in_every_layer_and_level_and_size_never_falls_as_it_rises() {
    for_each_case(1, |case| {
        let mut last_bytes = 0;
        for target in [30.0, 34.0, 38.0, 40.0, 41.0, 45.0, 50.0, 56.0] {
            let outcome = case.at_target(target);
            let (met, bytes, drift) = (outcome.target_met(), outcome.bytes(), outcome.alpha_drift());
            assert!(met >= target, "{}: {met} for {target}", case.name);
            assert!(bytes >= last_bytes, "{}: {bytes} bytes for {target}, after {last_bytes}", case.name);
            assert!(target < 40.0 || drift <= 2.0, "{}: alpha is off by {drift} at {target}", case.name);
            last_bytes = bytes;
        }
    });
}

#[test]
fn auto_holds_its_target_too_and_is_no_larger_than_avq() {
    for_each_case(2, |case| {
        let outcome = case.encode(EncodeOptions::auto()).unwrap();
        let (met, drift, format) = (outcome.target_met(), outcome.alpha_drift(), outcome.texture.format());
        assert!(
            met >= 40.0 && drift <= 2.0,
            "{}: {format} has {met}, and alpha is off by {drift}",
            case.name
        );
        assert!(outcome.bytes() <= case.at_target(40.0).bytes(), "{}", case.name);
    });
}

#[test]
fn quality_never_falls_as_bits_rise() {
    for_each_case(3, |case| {
        let mut highest = 0.0_f64;
        for bits in [0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 5.0, 6.0, 8.0, 12.0] {
            let Some(outcome) = case.at_bits(bits) else { continue };
            let psnr = outcome.encoder.psnr(&outcome.texture).unwrap();
            assert!(psnr >= highest - 0.1, "{}: {psnr} at {bits} bits, after {highest}", case.name);
            highest = highest.max(psnr);
        }
        assert!(highest > 0.0, "{}: no size was possible", case.name);
    });
}

#[test]
fn a_target_gives_a_file_within_five_percent_of_the_least_size_that_meets_it() {
    for_each_case(4, |case| {
        // A target also makes mips keep their mean alpha, which takes bits that no PSNR shows.
        let case =
            &Case { has_mips: case.has_mips && !case.layers.iter().any(Image::has_alpha), ..case.clone() };
        for bits in [1.0, 2.0, 3.0, 5.0] {
            let Some(by_size) = case.at_bits(bits) else { continue };
            // The encoder rounds errors up by as much as 0.02 dB, so that it never claims too much.
            let by_target = case.at_target((by_size.target_met() - 0.02).clamp(1.0, 60.0));
            let (bytes, least) = (by_target.bytes(), by_size.bytes());
            assert!(
                bytes as f64 <= 1.05 * least as f64,
                "{}: {bytes} bytes, but {least} at {bits} bits",
                case.name
            );
        }
    });
}

#[test]
fn bits_with_a_target_are_a_limit_that_is_used_only_if_needed() {
    for_each_case(5, |case| {
        let free = case.at_target(42.0);
        let limited = |bits| case.encode(options(Format::Avq).target_psnr(42.0).bits(bits)).unwrap();
        assert!(limited(1.01 * free.bits_a_texel()).texture == free.texture, "{}", case.name);
        if let Some(by_size) =
            case.at_bits(0.8 * free.bits_a_texel()).filter(|by_size| by_size.bytes() < free.bytes())
        {
            assert!(limited(0.8 * free.bits_a_texel()).texture == by_size.texture, "{}", case.name);
        }
    });
}

#[test]
fn astc_and_vq_hold_a_target_in_a_sprite_and_in_each_layer() {
    let mut random = Random(6);
    let flat = image(48, 48, |_, _| [90, 120, 200, 255]);
    let array = vec![flat.clone(), photograph(&mut random, 48, 48), flat.clone(), flat];
    for (name, layers) in [("atlas", vec![atlas(&mut random, 128, 128)]), ("array", array)] {
        let case = Case { name: name.into(), layers, has_mips: false };
        for format in [Format::Astc, Format::Vq] {
            let met = case.encode(options(format).target_psnr(36.0)).unwrap().target_met();
            assert!(met >= 36.0, "{name} in {format}: {met}");
        }
    }
}
