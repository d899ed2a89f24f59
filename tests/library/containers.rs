use crate::common::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::sync::LazyLock;
use texnodal::*;

const CONTAINERS: [Container; 4] = [Container::Tnx, Container::Dds, Container::Ktx2, Container::Ktx2Zstd];

/// Small files of every variant, in each container that holds it.
static FILES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let texture = |(_, options, name): (_, EncodeOptions, _)| {
        Encoder::array([crop(name, 9, 6), crop("brick", 9, 6)], &options.mipmaps(true))
            .unwrap()
            .encode(&Progress::new())
            .unwrap()
    };
    let astc = options(Format::Astc);
    let single = compress(&crop("foliage", 20, 13), &astc).to_bytes(Container::Astc).unwrap();
    variants()
        .into_iter()
        .chain([("astc", astc, "foliage")])
        .map(texture)
        .flat_map(|texture| {
            CONTAINERS.map(|c| c.holds(texture.format()).then(|| texture.to_bytes(c).unwrap()))
        })
        .flatten()
        .chain([single])
        .collect()
});

fn message(bytes: &[u8]) -> String {
    Texture::from_bytes(bytes).unwrap_err().to_string()
}

fn patched(file: &[u8], offset: usize, bytes: &[u8]) -> Vec<u8> {
    [&file[..offset], bytes, &file[offset + bytes.len()..]].concat()
}

fn file(format: Format, container: Container) -> Vec<u8> {
    compress(&crop("brick", 12, 8), &options(format)).to_bytes(container).unwrap()
}

#[test]
fn every_shape_and_tag_survives_every_container() {
    let faces: [Image; 6] = std::array::from_fn(|face| {
        image(10, 10, |x, y| [40 * face as u8, 20 * x as u8, 9 * y as u8, 255 * (x % 2) as u8])
    });
    for &format in Format::ALL {
        let colour = !matches!(format, Format::Bc4 | Format::Bc5 | Format::Bc6h);
        for (&alpha, &space) in Alpha::ALL
            .iter()
            .zip(ColorSpace::ALL.iter().cycle())
            .filter(|(alpha, _)| colour || **alpha == Alpha::Ignore)
        {
            let options =
                options(format).alpha(alpha).color_space(space).mipmaps(true).quality(Quality::Fast);
            for encoder in [
                Encoder::new(&faces[0], &options),
                Encoder::array(&faces[..3], &options),
                Encoder::cube(faces.each_ref(), &options),
            ] {
                let texture = encoder.unwrap().encode(&Progress::new()).unwrap();
                let last = texture.layers() - 1;
                assert!(
                    u32::from(pixel(&texture.decode(0, last).unwrap(), 1, 1)[0]).abs_diff(40 * last) < 24
                        || alpha == Alpha::Premultiply
                        || format.is_hdr() && space == ColorSpace::Linear
                );
                for container in CONTAINERS.into_iter().filter(|container| container.holds(format)) {
                    assert!(
                        Texture::from_bytes(&texture.to_bytes(container).unwrap()).unwrap() == texture,
                        "{container:?} {texture:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn layers_must_agree() {
    let error = Encoder::array([crop("brick", 8, 8), crop("brick", 8, 4)], &options(Format::Cd)).unwrap_err();
    assert!(error.to_string().starts_with("layer 1 is 8x4, but layer 0 is 8x8"));
    assert!(
        Encoder::cube([&crop("brick", 8, 4); 6], &options(Format::Cd))
            .unwrap_err()
            .to_string()
            .contains("square")
    );
}

#[test]
fn a_container_that_cannot_hold_the_format_names_one_that_can() {
    let error = compress(&crop("brick", 4, 4), &options(Format::Nvq)).to_bytes(Container::Dds).unwrap_err();
    assert_eq!(error.to_string(), ".dds cannot hold nvq: write a .tnx file instead");
}

#[test]
fn every_truncation_is_an_error_or_a_dds_with_fewer_levels() {
    for file in FILES.iter() {
        for (_, warnings) in
            (0..file.len()).filter_map(|length| Texture::from_bytes_with_warnings(&file[..length]).ok())
        {
            assert!(file.starts_with(b"DDS") && matches!(warnings[..], [Warning::MissingLevels { .. }]));
        }
    }
}

#[test]
fn every_changed_byte_of_a_tnx_file_is_an_error() {
    let file = file(Format::Cd, Container::Tnx);
    assert!((0..file.len()).all(|at| Texture::from_bytes(&patched(&file, at, &[file[at] ^ 0x10])).is_err()));
    assert!(message(&patched(&file, 330, &[!file[330]])).contains("checksum"));
    assert!(message(&file[..100]).contains("truncated"));
    assert!(message(&[&file[..], b"x"].concat()).contains("stray"));
    assert!(message(&patched(&file, 8, &[2, 0])).starts_with(".tnx version 2 is unknown"));
}

#[test]
fn oversized_headers_are_refused_before_any_allocation() {
    let (huge, most) = (100_000_u32.to_le_bytes(), [MAX_SIZE.to_le_bytes(); 2].concat());
    for (container, size_at) in
        [(Container::Tnx, 16), (Container::Dds, 12), (Container::Ktx2, 20), (Container::Ktx2Zstd, 20)]
    {
        let file = file(Format::Bc7, container);
        assert_eq!(
            Texture::from_bytes(&patched(&file, size_at, &huge)).unwrap_err().kind(),
            ErrorKind::TooLarge
        );
        let mut lying = patched(&file, size_at, &most);
        if container == Container::Tnx {
            reseal(&mut lying);
        }
        assert_eq!(Texture::from_bytes(&lying).unwrap_err().kind(), ErrorKind::Malformed, "{container:?}");
    }
}

#[test]
fn zstandard_output_is_bounded_by_the_levels_size() {
    let large = compress(&image(1024, 1024, |_, _| [7, 7, 7, 255]), &options(Format::Bc7))
        .to_bytes(Container::Ktx2Zstd)
        .unwrap();
    assert!(large.len() < 10_000);
    assert!(
        message(&patched(&large, 20, &[4, 0, 0, 0, 4, 0, 0, 0])).contains("the 16 bytes that its size takes")
    );
}

#[test]
fn dds_is_read_as_other_tools_write_it() {
    for (format, codes) in [
        (Format::Bc1, &[b"DXT1"][..]),
        (Format::Bc3, &[b"DXT5"]),
        (Format::Bc4, &[b"ATI1", b"BC4U"]),
        (Format::Bc5, &[b"ATI2", b"BC5U"]),
    ] {
        let dx10 = file(format, Container::Dds);
        let legacy = codes.iter().map(|&code| [&patched(&dx10, 84, code)[..128], &dx10[148..]].concat());
        let (zero_pitch, wrong_pitch, no_array) =
            (patched(&dx10, 20, &[0; 4]), patched(&dx10, 20, &[9; 4]), patched(&dx10, 140, &[0; 4]));
        for odd in legacy.chain([zero_pitch, wrong_pitch, no_array]) {
            let [ours, theirs] = [&dx10, &odd].map(|file| Texture::from_bytes(file).unwrap());
            assert!(theirs.format() == format && theirs.decode(0, 0).unwrap() == ours.decode(0, 0).unwrap());
        }
    }
}

#[test]
fn bc1_that_is_tagged_opaque_has_black_for_its_transparent_index() {
    for container in [Container::Dds, Container::Ktx2] {
        let file = file(Format::Bc1, container);
        let texture =
            Texture::from_bytes(&patched(&file, file.len() - 8, &[0, 0, 9, 9, 255, 255, 255, 255])).unwrap();
        assert_eq!(pixel(&texture.decode(0, 0).unwrap(), 11, 7), [0, 0, 0, 255]);
        assert!(
            CONTAINERS
                .into_iter()
                .all(|c| Texture::from_bytes(&texture.to_bytes(c).unwrap()).unwrap() == texture)
        );
    }
}

#[test]
fn ktx2_levels_are_aligned_and_stored_smallest_first() {
    for (format, block) in [(Format::Bc1, 8), (Format::Bc7, 16)] {
        let file = compress(&crop("brick", 20, 12), &options(format).mipmaps(true))
            .to_bytes(Container::Ktx2)
            .unwrap();
        let reader = ktx2::Reader::new(&file).unwrap();
        let offsets: Vec<usize> =
            reader.levels().map(|level| level.data.as_ptr() as usize - file.as_ptr() as usize).collect();
        assert!(
            offsets.len() == 5
                && offsets.is_sorted_by(|a, b| a > b)
                && offsets.iter().all(|offset| offset % block == 0)
        );
        assert_eq!(reader.transfer_function(), Some(ktx2::TransferFunction::SRGB));
    }
}

#[test]
fn a_failed_save_leaves_the_old_file_whole_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("old.dds");
    std::fs::write(&path, "old").unwrap();
    let error = compress(&crop("brick", 4, 4), &options(Format::Cd)).save(&path).unwrap_err();
    assert_eq!(error.path(), Some(&*path));
    assert_eq!(
        (std::fs::read(&path).unwrap(), folder.path().read_dir().unwrap().count()),
        (b"old".into(), 1)
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 20_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_mutated_file_is_an_error_or_a_valid_texture(
        which in any::<prop::sample::Index>(),
        edits in prop::collection::vec((prop_oneof![0..160_usize, 0..420_usize, 0..5000_usize], prop_oneof![0..9_u8, any::<u8>()]), 1..5),
        cut in prop_oneof![9 => Just(0_usize), 1 => 0..64_usize],
    ) {
        let mut file = which.get(&FILES).clone();
        let length = file.len();
        edits.into_iter().for_each(|(at, value)| file[at % length] = value);
        file.truncate(length - cut);
        if file.starts_with(b"\x89TNX") {
            reseal(&mut file);
        }
        if let Ok(texture) = Texture::from_bytes(&file) {
            for level in 0..texture.levels() {
                prop_assert_eq!(texture.decode(level, texture.layers() - 1).unwrap().width(), (texture.width() >> level).max(1));
            }
            let container = if texture.format().has_shader() { Container::Tnx } else { Container::Ktx2 };
            prop_assert!(Texture::from_bytes(&texture.to_bytes(container).unwrap()).unwrap() == texture);
        }
    }
}
