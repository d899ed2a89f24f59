//! `vq` and `nvq`.

use crate::common::*;
use texnodal::*;

/// The number of entries, from the header.
fn entries(texture: &Texture) -> u32 {
    u32::from_le_bytes(texture.to_bytes(Container::Tnx).unwrap()[40..44].try_into().unwrap())
}

#[test]
fn few_tiles_come_back_exact_in_only_the_entries_used() {
    for (tile, width, height) in [(Tile::T2x2, 2, 2), (Tile::T4x1, 4, 1), (Tile::T1x1, 1, 1)] {
        for count in [1, 7, 256, 300] {
            let source = image(width * 45, height * 23, |x, y| {
                let number = (y / height * 45 + x / width) % count;
                Random(u64::from(number * 16 + y % height * 4 + x % width)).rgb()
            });
            for method in [None, Some(Method::Gla), Some(Method::NeuQuant)] {
                let options = options(Format::Vq).tile(tile).codebook(count.max(256));
                let texture =
                    compress(&source, &method.map_or(options.clone(), |method| options.method(method)));
                assert!(texture.decode(0, 0).unwrap() == source, "{tile} {count}");
                assert_eq!(entries(&texture), count);
                let index_bytes =
                    source.width().div_ceil(4) * source.height().div_ceil(4) * 16 / (width * height);
                assert_eq!(
                    texture.level_bytes(0, 0).unwrap().len() as u32,
                    index_bytes * if count > 256 { 2 } else { 1 }
                );
            }
        }
    }
}

/// The test above never reaches a quantizer. Here noise makes the tiles too many to be stored as they are.
#[test]
fn every_quantizer_finds_a_few_tiles_under_noise() {
    for (tile, width, height) in [(Tile::T2x2, 2, 2), (Tile::T4x1, 4, 1), (Tile::T1x1, 1, 1)] {
        let clean = image(width * 90, height * 70, |x, y| {
            let number = (y / height * 90 + x / width) % 7;
            Random(u64::from(number * 16 + y % height * 4 + x % width)).rgb().map(|value| value.max(8) - 4)
        });
        let mut random = Random(3);
        let noisy = image(clean.width(), clean.height(), |x, y| {
            let [r, g, b, _] = pixel(&clean, x, y).map(|value| value - 3 + (random.bits() % 7) as u8);
            [r, g, b, 255]
        });
        let base = options(Format::Vq).tile(tile).codebook(64);
        for options in [base.clone(), base.clone().method(Method::Gla), base.method(Method::NeuQuant)] {
            let decoded = round_trip(&noisy, &options);
            // The noise alone is at 42.1 dB, so more than that takes entries that have found every tile.
            let reached = psnr(&noisy, &decoded).unwrap();
            assert!(decoded != noisy && reached > 42.0, "{options:?}: {reached}");
        }
    }
}

#[test]
fn bleeding_does_not_cost_a_sprite_its_exact_palette() {
    let source = image(60, 60, |x, y| {
        if (x / 3 + y / 3) % 2 == 0 { [0; 4] } else { Random(u64::from((x * 7 + y) % 200)).rgb() }
    });
    let decoded = round_trip(&source, &options(Format::Vq).tile(Tile::T1x1));
    assert!(source.pixels().iter().zip(decoded.pixels()).all(|(a, b)| a == b || a[3] == 0 && b[3] == 0));
}

#[test]
fn splitting_by_population_loses_the_dirt_in_the_grass() {
    let mut random = Random(2);
    let dirt = |x: u32, y: u32| (x / 2, y / 2) == (20, 33) || (x / 2, y / 2) == (50, 11);
    let source = image(128, 128, |x, y| {
        let [r, g, b, _] = random.rgb();
        if dirt(x, y) { [150, 90, 50, 255] } else { [20 + r / 8, 100 + g / 3, 20 + b / 8, 255] }
    });
    let [extent, population] = [Split::Extent, Split::Population].map(|split| {
        pixel(
            &round_trip(&source, &options(Format::Vq).codebook(16).method(Method::Gla).split(split)),
            40,
            66,
        )[0]
    });
    assert!(extent > 140, "extent kept red {extent}");
    assert!(population < 70, "population kept red {population}");
}

#[test]
fn target_psnr_finds_the_smallest_codebook_or_says_that_none_does() {
    let (source, base) = (crop("brick", 128, 128), options(Format::Vq).quality(Quality::Fast));
    let texture = compress(&source, &base.clone().target_psnr(33.0));
    assert!(psnr(&source, &texture.decode(0, 0).unwrap()).unwrap() >= 33.0);
    assert!(
        psnr(&source, &round_trip(&source, &base.clone().codebook(entries(&texture) - 1))).unwrap() < 33.0
    );
    let error = texnodal::encode(&source, &base.color(ColorType::Rgb565).target_psnr(55.0)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TargetMissed);
    assert!(error.to_string().starts_with("no codebook reaches 55 dB"), "{error}");
}

#[test]
fn mip_levels_share_one_codebook() {
    for format in [Format::Vq, Format::Nvq] {
        let texture = compress(&asset("brick"), &options(format).mipmaps(true));
        let levels: usize = (0..9).map(|level| texture.level_bytes(level, 0).unwrap().len()).sum();
        assert!((4096..4096 + 512).contains(&(texture.buffer_bytes().len() - levels)), "{format}");
    }
}

#[test]
fn an_index_beyond_the_codebook_is_an_error_on_load() {
    for format in [Format::Vq, Format::Nvq] {
        let texture = compress(&crop("brick", 32, 32), &options(format).codebook(20).mipmaps(true));
        let mut file = texture.to_bytes(Container::Tnx).unwrap();
        let level_2 = level_offset(&texture, 2);
        file[64 + level_2] = 20;
        reseal(&mut file);
        assert_eq!(
            Texture::from_bytes(&file).unwrap_err().to_string(),
            "index 20 is beyond the codebook of 20 entries"
        );
    }
}

#[test]
fn nvq_is_smaller_and_better_than_bc1() {
    for source in [
        asset("brick"),
        asset("brick_normal"),
        image(256, 256, |x, y| [x as u8, 90 + y as u8 / 2, 230 - x as u8 / 3, 255]),
    ] {
        let [nvq, bc1] = [Format::Nvq, Format::Bc1].map(|format| compress(&source, &options(format)));
        assert!(nvq.bits_per_texel() < 3.7);
        assert!(
            psnr(&source, &nvq.decode(0, 0).unwrap()).unwrap()
                > psnr(&source, &bc1.decode(0, 0).unwrap()).unwrap()
        );
    }
    for side in [64, 100, 128] {
        assert!(compress(&crop("brick", side, side), &options(Format::Nvq)).bits_per_texel() < 4.0, "{side}");
    }
}

#[test]
fn nvq_keeps_a_solid_colour_and_a_cut_outs_clear_and_solid_areas() {
    for color in [[0, 0, 0, 255], [255; 4], [13, 200, 77, 255], [90, 3, 250, 128]] {
        let solid = image(20, 20, |_, _| color);
        assert_eq!(round_trip(&solid, &options(Format::Nvq)).pixels(), solid.pixels());
    }
    let source = image(128, 128, |x, y| {
        [
            40 + x as u8,
            160,
            y as u8,
            if x.abs_diff(64).pow(2) + y.abs_diff(64).pow(2) < 1600 { 255 } else { 0 },
        ]
    });
    let decoded = round_trip(&source, &options(Format::Nvq));
    for (x, y) in (0..16).flat_map(|y| (0..16).map(move |x| (x, y))) {
        assert_eq!((pixel(&decoded, x, y)[3], pixel(&decoded, 56 + x, 56 + y)[3]), (0, 255));
    }
}
