//! The ASTC encoders. `bench/tests/astc.rs` holds the decoder to astcenc.

use crate::common::*;
use texnodal::*;

fn astc(block: BlockSize) -> EncodeOptions {
    options(Format::Astc).block(block)
}

fn quality(source: &Image, options: &EncodeOptions) -> f64 {
    psnr(source, &round_trip(source, options)).unwrap()
}

#[test]
fn every_footprint_writes_only_legal_blocks_and_gains_with_its_bits() {
    let mut random = Random(3);
    let noise =
        image(61, 50, |x, y| awkward_block(true, (y / 8 * 9 + x / 8).into())[random.bits() as usize % 16]);
    let (photo, mut psnrs) = (crop("brick", 121, 119), Vec::new());
    for (&block, &effort) in BlockSize::ALL.iter().zip(Quality::ALL.iter().cycle()) {
        let texture = compress(&noise, &astc(block).quality(effort).alpha(Alpha::Data));
        let (again, warnings) =
            Texture::from_bytes_with_warnings(&texture.to_bytes(Container::Ktx2).unwrap()).unwrap();
        assert!(again == texture && warnings.is_empty(), "{block}: {warnings:?}");
        assert_eq!(texture.block_size(), (block.width(), block.height()));
        assert_eq!(texture.parameters(), [Parameter::Block(block)]);
        assert_eq!(
            texture.level_bytes(0, 0).unwrap().len() as u32,
            16 * 61_u32.div_ceil(block.width()) * 50_u32.div_ceil(block.height())
        );
        psnrs.push(quality(&photo, &astc(block)));
    }
    assert!(psnrs.windows(2).all(|pair| pair[1] < pair[0] + 0.5) && psnrs[13] > 28.0, "{psnrs:.2?}");
}

#[test]
fn one_colour_and_two_are_exact_in_either_colour_space() {
    let mut random = Random(5);
    let colors: Vec<_> = (0..200).map(|_| [random.rgba(), random.rgba()]).collect();
    for (block, &space) in [BlockSize::B4x4, BlockSize::B6x6]
        .into_iter()
        .flat_map(|block| ColorSpace::ALL.iter().map(move |space| (block, space)))
    {
        let source = image(200 * block.width(), 2 * block.height(), |x, y| {
            colors[(x / block.width()) as usize]
                [usize::from(y >= block.height() && (x * x + y * x / 3) % 5 < 2)]
        });
        assert!(
            round_trip(&source, &astc(block).alpha(Alpha::Data).color_space(space)) == source,
            "{block}, {space}"
        );
    }
}

#[test]
fn colours_of_equal_brightness_are_stored_in_a_legal_order() {
    let source = image(96, 96, |x, y| {
        let along = (x * 5 + y * 3) % 97;
        [(60 + along) as u8, (200 - along + y % 2) as u8, 90, 255]
    });
    for &effort in Quality::ALL {
        assert!(quality(&source, &astc(BlockSize::B5x5).quality(effort)) > 36.0, "{effort}");
    }
}

#[test]
fn a_target_picks_the_largest_footprint_that_reaches_it() {
    for (source, target) in [(crop("brick", 90, 70), 36.0), (crop("foliage", 64, 64), 33.0)] {
        let reaches = |&&block: &&BlockSize| {
            let encoder = Encoder::new(&source, &astc(block).mipmaps(true)).unwrap();
            encoder.psnr(&encoder.encode(&Progress::new()).unwrap()).unwrap() >= target
        };
        let largest = *BlockSize::ALL.iter().rfind(reaches).unwrap();
        assert!(BlockSize::B4x4 < largest && largest < BlockSize::B12x12);
        let chosen = compress(&source, &options(Format::Astc).target_psnr(target).mipmaps(true));
        assert!(chosen == compress(&source, &astc(largest).mipmaps(true)), "{chosen:?} is not {largest}");
    }
    let error = encode(&crop("brick", 40, 40), &options(Format::Astc).target_psnr(59.0)).unwrap_err();
    assert!(
        error.kind() == ErrorKind::TargetMissed && error.to_string().contains("blocks of 4x4 give 4"),
        "{error}"
    );
}

#[test]
fn one_segmentation_serves_every_footprint() {
    let (source, progress) = (crop("foliage", 70, 61), Progress::new());
    let encoder = |block| {
        Encoder::new(&source, &astc(block).method(Method::SegTc).superpixel_size(3).mipmaps(true)).unwrap()
    };
    let segmentation = encoder(BlockSize::B4x4).segment(&progress).unwrap();
    for block in [BlockSize::B5x4, BlockSize::B12x12] {
        assert!(
            encoder(block).encode_segmented(&segmentation, &progress).unwrap()
                == encoder(block).encode(&progress).unwrap()
        );
    }
    let other = Encoder::new(&source, &astc(BlockSize::B4x4).method(Method::SegTc)).unwrap();
    assert!(
        other.encode_segmented(&segmentation, &progress).unwrap_err().to_string().contains("other sizes")
    );
    let tuned = Encoder::new(&source, &options(Format::Astc)).unwrap();
    assert!(tuned.segment(&progress).unwrap_err().to_string().contains("`method = segtc`"));
}

#[test]
fn segtc_finds_partitions_and_all_seeds_find_better() {
    let source = crop("flowers", 96, 96);
    let with = |method| quality(&source, &options(Format::Astc).method(method));
    // Superpixels as large as the image ask for few partitions.
    let without =
        quality(&source, &options(Format::Astc).method(Method::SegTc).superpixel_size(64).compactness(100.0));
    assert!(without + 0.5 < with(Method::SegTc) && with(Method::SegTc) < with(Method::Exhaustive));
}

#[test]
fn a_large_footprint_reports_the_alpha_that_it_cannot_keep() {
    let encoder = Encoder::new(sprites(96, 3), &astc(BlockSize::B12x12)).unwrap();
    assert!(encoder.alpha_leak(&encoder.encode(&Progress::new()).unwrap()).unwrap().largest > 8);
}

#[test]
fn resizing_to_whole_blocks_follows_the_footprint() {
    let size = |options: EncodeOptions| {
        let texture = compress(&crop("brick", 31, 17), &options.resize(Resize::WholeBlocks));
        (texture.width(), texture.height())
    };
    assert_eq!(size(astc(BlockSize::B10x6)), (40, 18));
    assert_eq!(size(astc(BlockSize::B10x6).max_size(31)), (30, 18));
    assert_eq!(size(options(Format::Bc1)), (32, 20));
}

#[test]
fn asking_for_wgsl_names_the_way_out() {
    let texture = compress(&crop("brick", 6, 6), &options(Format::Astc));
    let error = texture.sampler_wgsl("t", 0, 0, SamplerOptions::new()).unwrap_err();
    assert!(error.kind() == ErrorKind::Unsupported && error.to_string().contains("upload_native"), "{error}");
    assert!(texture.transcoder_wgsl(Format::Bc7).is_err());
    assert!(
        texture.decoder_wgsl().contains("upload_native")
            && naga::front::wgsl::parse_str(&texture.decoder_wgsl()).is_err()
    );
}
