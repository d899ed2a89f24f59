//! naga validates the WGSL and translates it, with no device.

use crate::common::shaders::every_shader;
use crate::common::*;
use crate::fxc;
use texnodal::*;

pub fn checked_by_naga(wgsl: &str) -> (naga::Module, naga::valid::ModuleInfo) {
    let module =
        naga::front::wgsl::parse_str(wgsl).unwrap_or_else(|error| panic!("{}", error.emit_to_string(wgsl)));
    let mut validator =
        naga::valid::Validator::new(naga::valid::ValidationFlags::all(), naga::valid::Capabilities::empty());
    let info = validator.validate(&module).unwrap_or_else(|error| panic!("{}", error.emit_to_string(wgsl)));
    (module, info)
}

fn validate(wgsl: &str) -> naga::Module {
    let (module, info) = checked_by_naga(wgsl);
    translate(&module, &info);
    assert_eq!(fxc::verdict(&module, &info).refusals, []);
    module
}

#[test]
fn no_shader_is_too_large_for_fxc_to_compile_quickly() {
    for (name, wgsl) in every_shader() {
        let (module, info) = checked_by_naga(&wgsl);
        let expressions = fxc::verdict(&module, &info).expressions;
        assert!((10..=fxc::MOST_EXPRESSIONS).contains(&expressions), "{name}: {expressions}");
    }
}

/// To what Metal and Direct3D 12 compile.
fn translate(module: &naga::Module, info: &naga::valid::ModuleInfo) {
    use naga::back::{hlsl, msl};
    let options = msl::Options { lang_version: (2, 1), ..Default::default() };
    let (_, translation) = msl::write_string(module, info, &options, &Default::default()).unwrap();
    assert!(translation.entry_point_names.iter().all(Result::is_ok));
    let (mut text, options, stage) = (String::new(), Default::default(), Default::default());
    let reflection = hlsl::Writer::new(&mut text, &options, &stage).write(module, info, None).unwrap();
    assert!(reflection.entry_point_names.iter().all(Result::is_ok));
}

fn small(format: Format, name: &str, binding: u32) -> String {
    compress(&crop("brick", 4, 4), &options(format))
        .sampler_wgsl(name, 0, binding, SamplerOptions::new())
        .unwrap()
}

/// Calls every public function, so that a changed name or signature fails.
const CALLER: &str = "
@fragment fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    let counts: vec2u = t_dimensions(0u) + t_num_levels() + t_num_layers();
    return t_load(counts, 0u) + t_sample(uv) + t_sample_level(uv, 1.5) + t_sample_grad(uv, uv, uv)
        + t_load_layer(counts, 1u, 0u) + t_sample_layer(uv, 1u) + t_sample_level_layer(uv, 1u, 1.5)
        + t_sample_grad_layer(uv, 1u, uv, uv)
        + t_sample_random(uv, uv.xyxy) + t_sample_grad_random(uv, uv, uv, uv.xyxy)
        + t_sample_level_layer_random(uv, 1u, 1.5, uv.xyxy) + t_sample_grad_layer_random(uv, 1u, uv, uv, uv.xyxy)
        + t_sample_cube(uv.xyx) + t_sample_cube_level(uv.xyx, 1.5) + t_sample_cube_grad(uv.xyx, uv.xyx, uv.xyx)
        + t_sample_cube_layer(uv.xyx, 1u) + t_sample_cube_level_layer(uv.xyx, 1u, 1.5)
        + t_sample_cube_grad_layer(uv.xyx, 1u, uv.xyx, uv.xyx);
}
@compute @workgroup_size(1) fn also() { _ = t_sample_level(vec2f(), 0.0) + t_load(vec2u(), 0u); }";

/// The quad filter can only load outside the fragment stage.
fn caller_for(filter: Filter) -> String {
    if filter == Filter::Quad {
        CALLER.replace("_ = t_sample_level(vec2f(), 0.0) +", "_ =")
    } else {
        CALLER.into()
    }
}

#[test]
fn every_variant_validates_with_every_filter() {
    for (_, options, asset) in variants() {
        let texture = compress(&crop(asset, 40, 40), &options);
        validate(&texture.decoder_wgsl());
        let opaque_targets =
            [Format::Bc1, Format::Bc4, Format::Bc5].into_iter().filter(|_| asset != "foliage");
        opaque_targets
            .chain([Format::Bc7, Format::Astc])
            .for_each(|target| drop(validate(&texture.transcoder_wgsl(target).unwrap())));
        for (&filter, &wrap) in Filter::ALL.iter().zip(Wrap::ALL.iter().cycle()) {
            let options = SamplerOptions::new().filter(filter).wrap(wrap).specialized(wrap == Wrap::Mirror);
            let sampler = texture.sampler_wgsl("t", 2, 5, options).unwrap();
            validate(&format!(
                "diagnostic(off, derivative_uniformity);{} // the caller's last line{sampler}",
                caller_for(filter)
            ));
        }
    }
}

#[test]
fn the_formats_of_half_floats_validate() {
    for (name, options) in hdr::variants() {
        let texture = hdr::compress(&hdr::scene(8, 8), &options);
        assert!(
            validate(&texture.decoder_wgsl()).entry_points.len() == 1
                && texture.decoder_wgsl().contains("<rgba16float, write>")
        );
        assert_eq!(
            texture.transcoder_wgsl(Format::Bc6h).map(|wgsl| validate(&wgsl)).is_ok(),
            name != "rgba16f"
        );
        for &filter in Filter::ALL {
            validate(
                &(texture.sampler_wgsl("t", 0, 0, SamplerOptions::new().filter(filter)).unwrap()
                    + &caller_for(filter)),
            );
        }
    }
}

#[test]
fn the_tools_shaders_validate() {
    let file = |name: &str| std::fs::read_to_string(root().join(name)).unwrap();
    let (screen, sides) =
        (file("src/bin/texnodal/screen.wgsl"), small(Format::Cd, "a", 0) + &small(Format::Bc7, "b", 1));
    validate(&(sides + &screen + &file("src/bin/texnodal/viewer/view.wgsl")));
    validate(
        &(small(Format::Nvq, "albedo", 0)
            + &file("examples/cube/shader.wgsl")
            + &file("examples/cube/geometry.wgsl")),
    );
    let settings = "const side = vec2u(4u); const scattered = true; const lod = 0.0; fn fetch(uv: vec2f, l: f32) -> vec4f { return uv.xyxy; }";
    validate(&(file("src/bin/texnodal/bench/bench.wgsl") + settings));
    assert!(
        file("README.md").contains(&file("examples/cube/shader.wgsl")),
        "the README shows the example's shader"
    );
}

#[test]
fn several_textures_share_a_shader_and_take_only_their_own_names() {
    let parts = Format::ALL
        .iter()
        .filter(|format| format.has_shader())
        .chain(&[Format::Cd])
        .zip(0..)
        .map(|(&format, i)| small(format, &format!("tex{i}"), i));
    let module = validate(&parts.collect::<String>());
    let names = module.functions.iter().map(|f| &f.1.name).chain(module.constants.iter().map(|c| &c.1.name));
    assert!(names.flatten().all(|name| name.starts_with("tex")));
    assert!(!small(Format::Cd, "t", 0).contains("partition"), "only the format in use is compiled in");
    validate(&(small(Format::Vq, "t", 0) + CALLER));
    validate(&small(Format::Vq, "tnx_NAME_", 0));
}

#[test]
fn the_text_does_not_depend_on_size_content_or_colour_space() {
    for &format in Format::ALL.iter().filter(|format| format.has_shader()) {
        let other = compress(
            &asset("brick_normal"),
            &options(format).mipmaps(true).color_space(ColorSpace::Linear).quality(Quality::Fast),
        );
        assert!(
            other.sampler_wgsl("t", 0, 0, SamplerOptions::new()).unwrap() == small(format, "t", 0),
            "{format}"
        );
    }
}

#[test]
fn a_name_must_be_an_identifier() {
    let texture = compress(&crop("brick", 4, 4), &options(Format::Cd));
    assert!(
        ["", "1a", "_a", "a b", "é"]
            .iter()
            .all(|name| texture.sampler_wgsl(name, 0, 0, SamplerOptions::new()).is_err())
    );
}

#[test]
fn a_fixed_variant_gives_every_image_the_same_wgsl() {
    let sources = [
        crop("brick", 90, 70),
        crop("flowers", 40, 40),
        crop("foliage", 64, 64),
        image(1, 1, |_, _| [255; 4]),
    ];
    let vq = options(Format::Vq);
    let wide = vq.clone().codebook(1024).index_bits(IndexBits::Sixteen);
    let narrow = vq.target_psnr(28.0).index_bits(IndexBits::Eight);
    for options in
        [Format::Avq, Format::Nvq, Format::Cd, Format::Cd8].map(options).into_iter().chain([wide, narrow])
    {
        let options = options.channels(Channels::Rgba);
        let textures = sources.each_ref().map(|source| compress(source, &options));
        for (source, texture) in sources.iter().zip(&textures) {
            assert!(texture.decoder_wgsl() == textures[2].decoder_wgsl(), "{options:?} {source:?}");
            let decoded = Texture::from_bytes(&texture.to_bytes(Container::Tnx).unwrap())
                .unwrap()
                .decode(0, 0)
                .unwrap();
            assert_eq!(decoded.has_alpha(), source.has_alpha());
            let usual = round_trip(source, &EncodeOptions::new(options.get_format()));
            assert!(
                psnr(source, &decoded).unwrap() > psnr(source, &usual).unwrap().min(28.0) - 1.0
                    || source.has_alpha()
            );
        }
        let error = encode(&sources[2], &options.channels(Channels::Rgb)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::AlphaLoss);
    }
}

#[test]
fn a_decoder_either_compiles_or_is_an_error() {
    for &format in Format::ALL {
        let texture = compress(&crop("brick", 8, 8), &options(format));
        match texture.try_decoder_wgsl() {
            Ok(wgsl) => {
                assert!(checked_by_naga(&wgsl).0.entry_points.len() == 1 && wgsl == texture.decoder_wgsl())
            }
            Err(error) => assert!(
                (format == Format::Astc || format.is_basis()) && error.kind() == ErrorKind::Unsupported
            ),
        }
    }
}
