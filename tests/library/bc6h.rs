//! BC6H's decoder against bcdec_rs, and what its encoder promises.

use crate::common::hdr::{self, MODES, light, scene};
use crate::common::{Random, options};
use std::collections::HashSet;
use texnodal::*;

fn encoders() -> impl Iterator<Item = EncodeOptions> {
    Quality::ALL.iter().flat_map(|&quality| {
        [false, true].map(|signed| options(Format::Bc6h).quality(quality).signed(signed))
    })
}

fn by_bcdec(texture: &Texture, is_signed: bool) -> Vec<[u16; 4]> {
    let width = texture.width() as usize;
    let mut rgb = vec![0; 3 * width * texture.height() as usize];
    for (number, block) in texture.level_bytes(0, 0).unwrap().chunks(16).enumerate() {
        let corner = number / (width / 4) * 4 * width + number % (width / 4) * 4;
        bcdec_rs::bc6h_half(block, &mut rgb[3 * corner..], 3 * width, is_signed);
    }
    rgb.chunks(3).map(|texel| [texel[0], texel[1], texel[2], 0x3c00]).collect()
}

#[test]
fn seeded_blocks_of_every_mode_decode_as_in_bcdec() {
    for is_signed in [false, true] {
        let texture = hdr::random_blocks(is_signed, 768);
        assert!(
            texture.decode_hdr(0, 0).unwrap().halves() == by_bcdec(&texture, is_signed),
            "signed: {is_signed}"
        );
    }
}

#[test]
fn best_writes_every_mode() {
    // Each block has two colours that differ, and vary, by up to so many stops in each channel.
    let mut random = Random(5);
    let source = light(256, 256, |x, y| {
        let (mut of_block, noise) =
            (Random(u64::from(y / 4 * 64 + x / 4)), f32::from(random.rgba()[0]) / 255.0);
        let (scale, tilts) =
            (2_f32.powi(of_block.bits() as i32 % 12) / 256.0, [of_block.rgba(), of_block.rgba()]);
        let tilt = tilts[usize::from(x % 4 < 2 && of_block.bits() % 3 > 0)];
        let [r, g, b] =
            [0, 1, 2].map(|c| (scale.min(12.0) * noise * (f32::from(tilt[c]) / 128.0 - 1.0)).exp2());
        [r, g, b, 1.0]
    });
    let texture = hdr::compress(&source, &options(Format::Bc6h).quality(Quality::Best));
    let mode = |block: &[u8]| block[0] & if block[0] & 2 == 0 { 1 } else { 31 };
    let used: HashSet<u8> = texture.level_bytes(0, 0).unwrap().chunks(16).map(mode).collect();
    assert_eq!(used, MODES[..14].iter().copied().collect());
    assert!(texture.decode_hdr(0, 0).unwrap().halves() == by_bcdec(&texture, false));
}

#[test]
fn a_flat_block_of_any_value_is_exact() {
    for options in encoders() {
        let half = |block: usize, c: usize| {
            let magnitude = (block * [1, 7, 29][c] % 0x7c00) as u16;
            if options.get_signed() && magnitude > 0 && block % 3 == c {
                magnitude | 0x8000
            } else {
                magnitude
            }
        };
        let texel = |at: usize| {
            [0, 1, 2, 3].map(|c| if c < 3 { half(at / 4096 * 256 + at % 1024 / 4, c) } else { 0x3c00 })
        };
        let source = HdrImage::from_halves(1024, 496, (0..1024 * 496).flat_map(texel).collect()).unwrap();
        assert!(hdr::round_trip(&source, &options) == source, "{options:?}");
    }
}

#[test]
fn black_stays_black_beside_any_light() {
    let (mut random, lit) = (Random(2), scene(128, 128));
    let source = light(128, 128, |x, y| {
        let is_black = random.bits() % 16 < x / 8;
        if is_black { [0.0, 0.0, 0.0, 1.0] } else { lit.pixel(y, x).unwrap() }
    });
    for options in encoders() {
        let decoded = hdr::round_trip(&source, &options);
        let lifted = source.pixels().zip(decoded.pixels()).filter(|(a, b)| a[0] == 0.0 && a != b).count();
        assert_eq!(lifted, 0, "{options:?}");
    }
}

#[test]
fn more_effort_is_better_and_a_sign_costs_little() {
    let source = scene(133, 90);
    let scores: Vec<f64> =
        encoders().map(|options| mpsnr(&source, &hdr::round_trip(&source, &options)).unwrap()).collect();
    let [fast, fast_signed, balanced, balanced_signed, best, best_signed] = scores[..] else { panic!() };
    assert!(fast > 38.0 && balanced > fast + 1.0 && best > balanced, "{scores:?}");
    assert!(
        fast_signed > fast - 0.5 && balanced_signed > balanced - 1.0 && best_signed > best - 1.0,
        "{scores:?}"
    );
}

#[test]
fn negative_values_are_kept_as_well_as_positive_ones() {
    let source = scene(64, 64);
    let negated = |image: &HdrImage| {
        light(64, 64, |x, y| image.pixel(x, y).map(|[r, g, b, a]| [-r, g, -b, a]).unwrap())
    };
    let signed = options(Format::Bc6h).signed(true);
    let [plain, mirrored] =
        [hdr::round_trip(&source, &signed), negated(&hdr::round_trip(&negated(&source), &signed))];
    assert!(mpsnr(&source, &mirrored).unwrap() > mpsnr(&source, &plain).unwrap() - 0.2);
}

#[test]
fn any_finite_values_decode_to_finite_ones_at_any_thread_count() {
    let (mut random, pools) = (
        Random(9),
        [1, 3].map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap()),
    );
    let half = |at: usize| match random.bits() {
        _ if at % 4 == 3 => 0x3c00,
        bits if at / 4 % 200 < 100 => [0, 1, 0x7bff, 0xfbff][bits as usize % 4],
        bits => (bits % 0x7c00) as u16 | (bits >> 31 << 15) as u16,
    };
    let source = HdrImage::from_halves(200, 99, (0..200 * 99 * 4).map(half).collect()).unwrap();
    for options in encoders() {
        let [one, three] = pools
            .each_ref()
            .map(|pool| pool.install(|| hdr::compress(&source, &options.clone().mipmaps(true))));
        assert!(
            one == three && one.decode_hdr(0, 0).unwrap().pixels().flatten().all(f32::is_finite),
            "{options:?}"
        );
    }
}
