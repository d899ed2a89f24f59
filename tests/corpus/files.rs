use crate::cli::{Sandbox, outcome};
use crate::common::*;
use crate::{corpus, files_in};
use texnodal::{ColorSpace, Container, Format, Image, Texture};

pub fn textures_from_other_tools_match_their_pictures() {
    let (sandbox, mut compared) = (Sandbox::new(), 0);
    for path in files_in("containers") {
        let name = path.file_name().unwrap().to_str().unwrap();
        if !["bc", "ktx_bc", "astc", "ktx_astc"].iter().any(|start| name.starts_with(start))
            || name.ends_with(".png")
        {
            continue;
        }
        for line in
            ["info", "decode --device cpu -o out.png", "encode -f cd --quality fast --max-size 64 -o out.tnx"]
        {
            outcome(sandbox.command(line).arg(&path), 0);
        }
        let texture = Texture::open(&path).unwrap();
        assert!(name.contains(texture.format().name()), "{name}");
        // Only the KTX2 files come with no picture.
        if name.starts_with("ktx_") {
            continue;
        }
        let picture = Image::open(path.with_extension("png")).unwrap();
        let channels = [(Format::Bc4, 1), (Format::Bc5, 2)]
            .into_iter()
            .find(|row| row.0 == texture.format())
            .map_or(4, |row| row.1);
        // A cube's faces are laid out as a cross.
        let corners: &[(u32, u32)] =
            if texture.layers() == 6 { &[(2, 1), (0, 1), (1, 0), (1, 2), (1, 1), (3, 1)] } else { &[(0, 0)] };
        for (layer, (column, row)) in (0..).zip(corners) {
            let (ours, width, height) =
                (texture.decode(0, layer).unwrap(), texture.width(), texture.height());
            let theirs = image(width, height, |x, y| {
                std::array::from_fn(|c| {
                    if c < channels {
                        pixel(&picture, column * width + x, row * height + y)[c]
                    } else {
                        pixel(&ours, x, y)[c]
                    }
                })
            });
            assert!(largest_difference(&ours, &theirs) <= 1, "{name}, layer {layer}");
        }
        compared += 1;
    }
    assert!(compared >= 14);
}

pub fn other_formats_are_refused_by_name() {
    let (sandbox, path) = (Sandbox::new(), corpus().join("containers/other_etc2.ktx2"));
    for line in ["info", "encode -o out.tnx"] {
        let errors = outcome(sandbox.command(line).arg(&path), 1).1;
        assert!(
            ["ETC2", "other_etc2.ktx2", "not supported"].iter().all(|word| errors.contains(word)),
            "{errors}"
        );
    }
}

/// The checksums are of the texels that Basis Universal's own transcoder gives for the first level.
pub fn files_of_basis_universal_decode_as_it_does() {
    for (name, format, checksum) in [
        ("containers/other_basislz.ktx2", Format::Etc1s, 0x67a6_dd8b),
        ("containers/other_uastc.ktx2", Format::Uastc, 0xa6cd_c251),
    ] {
        let texture = Texture::open(corpus().join(name)).unwrap();
        assert_eq!(
            (texture.format(), crc32fast::hash(texture.decode(0, 0).unwrap().as_bytes())),
            (format, checksum)
        );
    }
}

pub fn our_ktx2_descriptors_match_other_tools() {
    for name in [
        "ktx_astc4x4_mips",
        "ktx_astc4x4_zstd",
        "ktx_astc6x6_array_mips",
        "ktx_astc6x6_mips_kodim17",
        "ktx_bc1_mips",
        "ktx_bc3_mips",
        "ktx_bc5_mips",
        "ktx_bc7_mips",
        "ktx_bc7_cube_zstd",
        "ktx_r16g16b16a16_sfloat_2d_mip",
        "ktx_r8g8b8a8_srgb_cube_mip",
        "ktx_r8g8b8a8_srgb_2d_array_mip",
    ] {
        let theirs = std::fs::read(corpus().join(format!("containers/{name}.ktx2"))).unwrap();
        let texture = Texture::from_bytes(&theirs).unwrap();
        let ours = texture
            .to_bytes(if name.ends_with("zstd") { Container::Ktx2Zstd } else { Container::Ktx2 })
            .unwrap();
        let [ours, theirs] = [&ours, &theirs].map(|file| ktx2::Reader::new(file).unwrap());
        let (mut expected, actual) = (theirs.basic_dfd().unwrap().clone(), ours.basic_dfd().unwrap());
        // Older writers left the block's size out under supercompression, which the specification no longer allows.
        if name.ends_with("zstd") {
            expected.bytes_planes[0] = 16;
        }
        // Data has no primaries, and writers differ on whether to name any.
        if texture.color_space() == ColorSpace::Linear {
            expected.color_primaries = actual.color_primaries;
        }
        assert_eq!(*actual, expected, "{name}");
        assert_eq!(ktx2::Header { index: theirs.header().index, ..ours.header() }, theirs.header(), "{name}");
    }
}

pub fn faulty_inputs_give_their_expected_pictures() {
    let sandbox = Sandbox::new();
    let with_picture = |path: std::path::PathBuf| {
        let expected = path.with_extension("expected.png");
        (expected.exists() && path.extension().unwrap() != "png").then_some((path, expected))
    };
    let bc2 = ["dds", "png"]
        .map(|extension| corpus().join("containers/other_bc2").with_extension(extension))
        .into();
    let pairs: Vec<_> = files_in("faults").into_iter().filter_map(with_picture).chain([bc2]).collect();
    assert!(pairs.len() >= 15);
    for (path, expected) in pairs {
        // That file's picture has its colours only.
        let alpha = if path.ends_with("extra_channel_predictor.tif") { "ignore" } else { "data" };
        outcome(sandbox.command(&format!("encode -f rgba8 --alpha {alpha} -o out.tnx")).arg(&path), 0);
        let ours = Texture::open(sandbox.path("out.tnx")).unwrap().decode(0, 0).unwrap();
        let difference = largest_difference(&ours, &Image::open(expected).unwrap());
        // That file's picture is from before it was multiplied. At its lowest alpha, 40, a stored step is 6.4 of ours.
        let rounding = if path.ends_with("premultiplied.tif") { 3 } else { 1 };
        assert!(difference <= rounding, "{}: {difference}", path.display());
    }
}

pub fn faulty_inputs_open_or_say_why_not() {
    let sandbox = Sandbox::new();
    for (name, status, words) in [
        ("missing_mips.dds", 0, "mip levels"),
        ("zero_alpha.bmp", 0, "--alpha ignore"),
        ("cicp_pq.png", 0, "PQ"),
        ("orientation_ru.ktx2", 0, "KTXorientation"),
        ("swizzle_bgr1.ktx2", 0, "KTXswizzle"),
        ("display_p3.ktx2", 0, "primaries"),
        ("zstd_bad_checksum.ktx2", 1, "checksum"),
        ("zlib.ktx2", 0, ""),
        ("zstd_two_frames.ktx2", 0, ""),
        ("zstd_skippable.ktx2", 0, ""),
    ] {
        let errors = outcome(
            sandbox.command("encode -f bc7 -o out.tnx").arg(corpus().join("faults").join(name)),
            status,
        )
        .1;
        assert!(errors.contains(words) && errors.is_empty() == words.is_empty(), "{name}: {errors}");
    }
}
