//! What a program may rely on beyond the types.

use texnodal::*;

fn ramp() -> Image {
    Image::from_fn(24, 16, |x, y| [10 * x as u8, 15 * y as u8, 0, 255]).unwrap()
}

#[test]
fn each_format_goes_through_its_containers() {
    let folder = tempfile::tempdir().unwrap();
    for (number, &format) in Format::ALL[..9].iter().enumerate() {
        let texture = encode(&ramp(), &EncodeOptions::new(format).mipmaps(true)).unwrap();
        assert_eq!((texture.format(), texture.levels(), format.is_native()), (format, 5, number >= 4));
        assert_eq!((texture.shape(), texture.alpha_mode()), (Shape::Single, AlphaMode::Opaque));
        for name in ["a.tnx", "a.dds", "a.ktx2"] {
            let (path, held) = (folder.path().join(name), name == "a.tnx" || format.is_native());
            assert_eq!(texture.save(&path).is_ok(), held);
            assert!(!held || Texture::open(&path).unwrap() == texture);
        }
    }
}

#[test]
fn errors_keep_their_kinds() {
    let kind = |image: &Image, options| encode(image, &options).unwrap_err().kind();
    let glass = Image::from_fn(4, 4, |_, _| [9, 9, 9, 100]).unwrap();
    assert_eq!(kind(&glass, EncodeOptions::new(Format::Bc1)), ErrorKind::AlphaLoss);
    assert_eq!(kind(&glass, EncodeOptions::new(Format::Bc7).codebook(4)), ErrorKind::InvalidArgument);
    assert_eq!(Texture::from_bytes(b"words").unwrap_err().kind(), ErrorKind::Malformed);
    let missing = Image::open("no such file").unwrap_err();
    assert_eq!((missing.kind(), missing.path()), (ErrorKind::Io, Some("no such file".as_ref())));
}

#[test]
fn the_wgsl_keeps_its_names_and_bindings() {
    let texture = encode(&ramp(), &EncodeOptions::default()).unwrap();
    let sampler = texture.sampler_wgsl("t", 1, 2, SamplerOptions::new()).unwrap();
    for line in [
        "@group(1) @binding(2) var<storage, read>",
        "fn t_num_levels() -> u32",
        "fn t_num_layers() -> u32",
        "fn t_dimensions(level: u32) -> vec2u",
        "fn t_load(coords: vec2u, level: u32) -> vec4f",
        "fn t_sample(uv: vec2f) -> vec4f",
        "fn t_sample_level(uv: vec2f, level: f32) -> vec4f",
        "fn t_sample_grad(uv: vec2f, ddx: vec2f, ddy: vec2f) -> vec4f",
        "fn t_load_layer(coords: vec2u, layer: u32, level: u32) -> vec4f",
        "fn t_sample_layer(uv: vec2f, layer: u32) -> vec4f",
        "fn t_sample_level_layer(uv: vec2f, layer: u32, level: f32) -> vec4f",
        "fn t_sample_grad_layer(uv: vec2f, layer: u32, ddx: vec2f, ddy: vec2f) -> vec4f",
    ] {
        assert!(sampler.contains(line), "{line}");
    }
    for line in [
        "@group(0) @binding(0) var<storage, read>",
        "@group(0) @binding(1) var<uniform>",
        "@group(0) @binding(2) var output: texture_storage_2d<rgba8unorm, write>",
        "@compute @workgroup_size(16, 4)\nfn decode(",
    ] {
        assert!(texture.decoder_wgsl().contains(line), "{line}");
    }
}
