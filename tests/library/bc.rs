//! The BC formats.

use crate::common::table::encoders;
use crate::common::*;
use texnodal::*;

fn encoders_of(format: &str) -> impl Iterator<Item = (String, EncodeOptions)> {
    encoders().into_iter().filter(move |(name, _)| name.starts_with(format))
}

#[test]
fn random_blocks_decode_as_in_bcdec() {
    type Decode = fn(&[u8], &mut [u8], usize);
    // Only for BC3's alpha does bcdec round otherwise than to nearest.
    let peers: [(Format, Decode, usize, u8); 5] = [
        (Format::Bc1, bcdec_rs::bc1, 4, 0),
        (Format::Bc3, bcdec_rs::bc3, 4, 1),
        (Format::Bc4, |block, out, pitch| bcdec_rs::bc4(block, out, pitch, false), 1, 0),
        (Format::Bc5, |block, out, pitch| bcdec_rs::bc5(block, out, pitch, false), 2, 0),
        (Format::Bc7, bcdec_rs::bc7, 4, 0),
    ];
    for (format, decode, channels, tolerance) in peers {
        let texture = random_blocks(format, 512);
        let (ours, blocks) = (texture.decode(0, 0).unwrap(), texture.level_bytes(0, 0).unwrap());
        for (number, block) in (0..).zip(blocks.chunks(blocks.len() / (128 * 128))) {
            let mut theirs = [0; 64];
            decode(block, &mut theirs, 4 * channels);
            for (t, expected) in (0..16).zip(theirs.chunks(channels)) {
                let texel = pixel(&ours, number % 128 * 4 + t % 4, number / 128 * 4 + t / 4);
                assert!(
                    texel.iter().zip(expected).all(|(a, b)| a.abs_diff(*b) <= tolerance),
                    "{format} {block:?}"
                );
            }
        }
    }
}

#[test]
fn bc7_stores_every_solid_colour_exactly() {
    let source = image(1024, 16, |x, y| {
        let value = (x / 4) as u8;
        [
            [value, value, value, 255],
            [value, 255 - value, value.wrapping_mul(7), 255],
            [3, value, 254, value],
            [value, 1, 2, 77],
        ][y as usize / 4]
    });
    for (name, options) in encoders_of("bc7") {
        assert!(round_trip(&source, &options.alpha(Alpha::Data)) == source, "{name}");
    }
}

#[test]
fn transparent_texels_stay_at_alpha_zero() {
    let mut random = Random(4);
    let source = image(64, 64, |x, y| {
        let [r, g, b, a] = random.rgba();
        [
            r,
            g,
            b,
            if x < 16 || a < 90 {
                0
            } else if y < 32 {
                a
            } else {
                255
            },
        ]
    });
    for (name, options) in encoders_of("bc7").chain(encoders_of("bc3")) {
        let decoded = round_trip(&source, &options);
        assert!(source.pixels().iter().zip(decoded.pixels()).all(|(a, b)| a[3] != 0 || b[3] == 0), "{name}");
        let as_data = round_trip(&source, &options.alpha(Alpha::Data));
        assert!((0..64).all(|y| (0..16).all(|x| pixel(&as_data, x, y)[3] == 0)), "{name}");
    }
}

#[test]
fn bc7_keeps_the_colour_of_a_wholly_transparent_block_as_data() {
    let brick = asset("brick");
    let hidden =
        image(64, 64, |x, y| [pixel(&brick, x, y)[0], pixel(&brick, x, y)[1], pixel(&brick, x, y)[2], 0]);
    for (name, options) in encoders_of("bc7") {
        assert!(psnr(&hidden, &round_trip(&hidden, &options.alpha(Alpha::Data))).unwrap() > 40.0, "{name}");
    }
}

#[test]
fn hidden_colour_costs_visible_texels_nothing() {
    let (clean, mut random) = (asset("foliage"), Random(6));
    let dirty = image(256, 256, |x, y| {
        Some(pixel(&clean, x, y)).filter(|t| t[3] > 0).unwrap_or((random.bits() >> 8).to_le_bytes())
    });
    assert!(compress(&dirty, &options(Format::Bc7)) == compress(&clean, &options(Format::Bc7)));
    let visible_psnr = |decoded: Image| {
        psnr(
            &clean,
            &image(256, 256, |x, y| pixel(if pixel(&clean, x, y)[3] > 0 { &decoded } else { &clean }, x, y)),
        )
        .unwrap()
    };
    let [straight, data] = [Alpha::Straight, Alpha::Data]
        .map(|alpha| visible_psnr(round_trip(&dirty, &options(Format::Bc7).alpha(alpha))));
    assert!(straight > data + 5.0, "{straight} against {data}");
}

#[test]
fn bc1_punches_through_exactly_and_keeps_black_opaque() {
    let mut random = Random(8);
    let source = image(64, 64, |x, y| match random.bits() % 4 {
        0 if y >= 16 => [9, 9, 9, 0],
        _ if x < 8 && y >= 56 => [0; 4],
        1 => [0, 0, 0, 255],
        _ if x < 16 => [0, 0, 0, 255],
        _ => random.rgb(),
    });
    for (name, options) in encoders_of("bc1") {
        let texture = compress(&source, &options.mipmaps(true));
        assert_eq!(texture.alpha_mode(), AlphaMode::Premultiplied);
        assert!(
            source.pixels().iter().zip(texture.decode(0, 0).unwrap().pixels()).all(|(a, b)| a[3] == b[3]),
            "{name}"
        );
    }
    let error = texnodal::encode(&asset("foliage"), &options(Format::Bc1)).unwrap_err().to_string();
    assert!(["bc3", "bc7", "`alpha = ignore`"].iter().all(|word| error.contains(word)), "{error}");
}

#[test]
fn bc1_solid_colours_take_the_best_pair_of_endpoints() {
    // The least error of any pair of codes, at a third and at half way.
    let least = |value: u8, largest: u32, share: f64| {
        let pairs = (0..=largest).flat_map(|a| (0..=largest).map(move |b| (f64::from(a), f64::from(b))));
        pairs
            .map(|(a, b)| {
                (((a + (b - a) * share) * 255.0 / f64::from(largest) + 1e-9).round() as u8).abs_diff(value)
            })
            .map(|d| u32::from(d).pow(2))
            .min()
            .unwrap()
    };
    let color = |value: u8| [value, value.wrapping_mul(5), 255 - value, 255];
    let decoded = round_trip(
        &image(1024, 4, |x, _| color((x / 4) as u8)),
        &options(Format::Bc1).quality(Quality::Fast),
    );
    for value in 0..=255 {
        let best = [1.0 / 3.0, 0.5]
            .map(|share| (0..3).map(|c| least(color(value)[c], [31, 63, 31][c], share)).sum::<u32>());
        let ours: u32 = (0..4)
            .map(|c| u32::from(pixel(&decoded, 4 * u32::from(value), 0)[c].abs_diff(color(value)[c])).pow(2))
            .sum();
        assert_eq!(ours, best[0].min(best[1]), "{value}");
    }
}

#[test]
fn bc1_grey_ramps_gain_no_cast() {
    for width in [64, 256, 700] {
        for (name, options) in encoders_of("bc1") {
            let decoded = round_trip(
                &image(width, 8, |x, _| [(x * 256 / width) as u8; 4]),
                &options.swizzle("rrr1".parse().unwrap()),
            );
            let casts: Vec<i32> =
                decoded.pixels().iter().map(|t| i32::from(t[1]) - i32::from(t[0])).collect();
            // The nearest 6-bit value to a 5-bit one can be 2 away.
            assert!(
                decoded.pixels().iter().all(|t| t[0] == t[2]) && casts.iter().all(|cast| cast.abs() <= 2),
                "{name}"
            );
            assert!(f64::from(casts.iter().sum::<i32>()).abs() < 0.3 * casts.len() as f64, "{name}");
        }
    }
}

#[test]
fn bc4_is_exact_for_narrow_ranges_and_for_extremes_beside_them() {
    let mut random = Random(3);
    let source = image(64, 64, |x, y| {
        let value = match random.bits() % 8 {
            0 if y >= 32 => 0,
            1 if y >= 32 => 255,
            step => x / 4 * 15 + 3 + step % 5,
        };
        [value as u8, 0, 0, 255]
    });
    assert_eq!(largest_difference(&round_trip(&source, &options(Format::Bc4)), &source), 0);
}

#[test]
fn the_fast_encoders_are_near_the_balanced_ones_on_awkward_blocks() {
    for (format, with_alpha) in
        [(Format::Bc1, false), (Format::Bc5, false), (Format::Bc7, false), (Format::Bc7, true)]
    {
        let blocks: Vec<_> = (0..1024).map(|seed| awkward_block(with_alpha, seed)).collect();
        let source =
            image(128, 128, |x, y| blocks[(y / 4 * 32 + x / 4) as usize][(y % 4 * 4 + x % 4) as usize]);
        let [fast, balanced] = [Quality::Fast, Quality::Balanced]
            .map(|quality| round_trip(&source, &options(format).quality(quality).alpha(Alpha::Data)));
        for block in 0..1024 {
            let error = |decoded: &Image| -> u32 {
                let places = (0..16).map(|t| (block % 32 * 4 + t % 4, block / 32 * 4 + t / 4));
                let values = places.flat_map(|(x, y)| {
                    pixel(&source, x, y)
                        .into_iter()
                        .zip(pixel(decoded, x, y))
                        .take(format.channels() as usize)
                });
                values.map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
            };
            // No block is worse than its mean colour would be, but for the rounding of that.
            let mean = |c: usize| {
                (blocks[block as usize].iter().map(|texel| u32::from(texel[c])).sum::<u32>() / 16) as u8
            };
            let flat = [0, 1, 2, 3].map(mean);
            let of_mean: u32 = blocks[block as usize]
                .iter()
                .flat_map(|texel| texel.iter().zip(flat))
                .map(|(a, b)| u32::from(a.abs_diff(b)).pow(2))
                .sum();
            assert!(error(&fast) <= of_mean + 48 * 25, "{format}: block {block}");
        }
        let [fast, balanced] = [fast, balanced]
            .map(|decoded| Scoring::new(format.channels()).unwrap().measure(&source, &decoded).unwrap().psnr);
        assert!(fast > balanced - 4.0, "{format}: {fast} against {balanced}");
    }
}

#[test]
fn bc7_all_but_restores_a_picture_that_was_once_bc1() {
    for name in ["brick", "brick_normal"] {
        let once = round_trip(&crop(name, 96, 96), &options(Format::Bc1));
        for (quality, least) in [(Quality::Fast, 52.0), (Quality::Balanced, 56.0)] {
            let psnr = psnr(&once, &round_trip(&once, &options(Format::Bc7).quality(quality))).unwrap();
            assert!(psnr > least, "{name} at {quality}: {psnr}");
        }
    }
}

#[test]
fn bc4_is_exact_for_two_values_even_when_fast() {
    let mut random = Random(5);
    let pairs: Vec<_> = (0..256).map(|_| random.rgba()).collect();
    let source =
        image(64, 64, |x, y| [pairs[(y / 4 * 16 + x / 4) as usize][random.bits() as usize % 2], 0, 0, 255]);
    assert!(round_trip(&source, &options(Format::Bc4).quality(Quality::Fast)) == source);
}

#[test]
fn bc7_finds_the_partitions_of_a_grey_picture_that_was_once_bc7() {
    let grey = options(Format::Bc7).swizzle("ggg1".parse().unwrap());
    let once = round_trip(&crop("brick_normal", 128, 128), &grey.quality(Quality::Best));
    let psnr = psnr(&once, &round_trip(&once, &options(Format::Bc7))).unwrap();
    assert!(psnr > 56.0, "{psnr}");
}
