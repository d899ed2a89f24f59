//! Normal maps: the label in their files, and the Z that `avq` rebuilds.

use crate::common::*;
use texnodal::*;

fn normals(format: Format) -> EncodeOptions {
    options(format).normal_map(true)
}

fn vector(texel: &[u8; 4]) -> [f64; 3] {
    [0, 1, 2].map(|c| f64::from(texel[c]) / 127.5 - 1.0)
}

fn length(vector: [f64; 3]) -> f64 {
    vector.iter().map(|value| value * value).sum::<f64>().sqrt()
}

fn mean_degrees(a: &Image, b: &Image) -> f64 {
    let angle = |(a, b): (&[u8; 4], &[u8; 4])| {
        let (a, b) = (vector(a), vector(b));
        ((0..3).map(|c| a[c] * b[c]).sum::<f64>() / length(a) / length(b)).min(1.0).acos().to_degrees()
    };
    a.pixels().iter().zip(b.pixels()).map(angle).sum::<f64>() / a.pixels().len() as f64
}

#[test]
fn tnx_and_ktx2_files_say_that_they_are_normal_maps() {
    let source = crop("brick_normal", 40, 24);
    for (format, container) in
        [(Format::Avq, Container::Tnx), (Format::Nvq, Container::Tnx), (Format::Bc5, Container::Ktx2)]
    {
        for is_normal_map in [false, true] {
            let file =
                compress(&source, &options(format).normal_map(is_normal_map)).to_bytes(container).unwrap();
            assert_eq!(Texture::from_bytes(&file).unwrap().is_normal_map(), is_normal_map, "{format}");
        }
    }
    let small = compress(&source, &normals(Format::Avq));
    assert!(small.transcode(Format::Bc5).unwrap().is_normal_map());
    assert!(!small.transcode(Format::Bc4).unwrap().is_normal_map());
}

#[test]
fn a_file_records_the_swizzle_of_its_normals() {
    let (source, rrrg) = (crop("brick_normal", 40, 24), "rrrg".parse().unwrap());
    for (format, container) in [(Format::Avq, Container::Tnx), (Format::Astc, Container::Ktx2)] {
        let file = compress(&source, &normals(format).swizzle(rrrg)).to_bytes(container).unwrap();
        let InputFile::Texture(read) = InputFile::from_bytes(&file).unwrap() else { panic!() };
        assert_eq!((read.texture.is_normal_map(), read.texture.normal_swizzle()), (true, Some(rrrg)));
        assert_eq!(read.warnings, []);
        assert_eq!(file.windows(16).any(|key| key == b"KTXswizzle\0ga01\0"), container == Container::Ktx2);
        assert_eq!(read.texture.transcode(Format::Bc7).unwrap().normal_swizzle(), Some(rrrg));
        let mut decoded = read.texture.decode(0, 0).unwrap();
        decoded.unswizzle_normals(rrrg);
        assert!(mean_degrees(&source, &decoded) < 7.0, "{format}");
    }
    assert_eq!(compress(&source, &normals(Format::Bc7)).normal_swizzle(), None);
    // Without its Y it is no normal map.
    assert!(!compress(&source, &normals(Format::Bc7).swizzle("rrr1".parse().unwrap())).is_normal_map());
}

#[test]
fn a_swizzled_normal_map_is_encoded_again_as_one() {
    let (source, rrrg) = (crop("brick_normal", 40, 24), "rrrg".parse().unwrap());
    let packed = compress(&source, &normals(Format::Rgba8).swizzle(rrrg));
    for (entry, swizzle) in
        [("bc7", Some(rrrg)), ("bc7:normal_map", None), ("bc5", None), ("bc7:normal_map:swizzle=ra01", None)]
    {
        let texture = Recipe::new(entry.parse().unwrap()).run([&packed], &Progress::new()).unwrap().texture;
        assert_eq!((texture.is_normal_map(), texture.normal_swizzle()), (true, swizzle), "{entry}");
        let mut decoded = texture.decode(0, 0).unwrap();
        decoded.unswizzle_normals(swizzle.unwrap_or("rg01".parse().unwrap()));
        assert!(mean_degrees(&source, &decoded) < 3.0, "{entry}");
    }
}

#[test]
fn an_unknown_flag_is_refused() {
    let mut file =
        compress(&crop("brick_normal", 8, 8), &normals(Format::Avq)).to_bytes(Container::Tnx).unwrap();
    assert_eq!(file[28..32], [1, 0, 0, 0]);
    // A new bit; a swizzle with no label, with no bit of its own, of no channel, and of no effect.
    for flags in [5, 0x1000_0002, 0x1000_0001, 0x6000_0003, 0x3210_0003_u32] {
        file[28..32].copy_from_slice(&flags.to_le_bytes());
        reseal(&mut file);
        assert_eq!(Texture::from_bytes(&file).unwrap_err().kind(), ErrorKind::Unsupported, "{flags:x}");
    }
}

#[test]
fn avq_spends_no_bits_on_z_and_still_decodes_unit_vectors() {
    let source = asset("brick_normal");
    let with_z = round_trip(&source, &options(Format::Avq).color_space(ColorSpace::Linear).bits(3.0));
    let texture = compress(&source, &normals(Format::Avq).bits(3.0).mipmaps(true));
    for level in 0..texture.levels() {
        let decoded = texture.decode(level, 0).unwrap();
        assert!(decoded.pixels().iter().all(|texel| length(vector(texel)) > 0.99), "level {level}");
    }
    let without_z = round_trip(&source, &normals(Format::Avq).bits(3.0));
    let [with_z, without_z] = [with_z, without_z].map(|decoded| mean_degrees(&source, &decoded));
    assert!(without_z < 0.95 * with_z, "{without_z} against {with_z}");
}

#[test]
fn a_map_in_object_space_keeps_its_negative_z() {
    let sphere = image(64, 64, |x, y| {
        let (around, down) =
            (f64::from(x) / 64.0 * std::f64::consts::TAU, f64::from(y) / 64.0 * std::f64::consts::PI);
        let byte = |value: f64| (127.5 * value + 128.0) as u8;
        [byte(down.sin() * around.cos()), byte(down.sin() * around.sin()), byte(down.cos()), 255]
    });
    let degrees = mean_degrees(&sphere, &round_trip(&sphere, &normals(Format::Avq).bits(6.0)));
    assert!(degrees < 1.5, "{degrees}");
}

#[test]
fn a_target_counts_the_rebuilt_z() {
    let source = crop("brick_normal", 96, 96);
    for target in [35.0, 45.0, 58.0] {
        let encoder = Encoder::new(&source, &normals(Format::Avq).target_psnr(target)).unwrap();
        let decoded = encoder.encode(&Progress::new()).unwrap().decode(0, 0).unwrap();
        let reached = psnr(encoder.reference(0, 0).unwrap(), &decoded).unwrap();
        assert!(reached >= target, "{reached} for {target}");
    }
}

#[test]
fn short_vectors_keep_their_direction_without_their_z() {
    let short = image(32, 32, |x, y| [108 + x as u8, 118 + y as u8, 190, 255]);
    for options in [normals(Format::Avq).bits(12.0), normals(Format::Bc5)] {
        let mut decoded = round_trip(&short, &options);
        decoded.rebuild_normal_z();
        let degrees = mean_degrees(&short, &decoded);
        assert!(degrees < 1.0, "{options:?}: {degrees}");
    }
}
