//! Whole shaders, each with one entry point, as an app would give them to a driver.

use super::{compress, crop, hdr, root, variants};
use texnodal::{Filter, Format, SamplerOptions, Texture};

fn sampler(texture: &Texture, filter: Filter, call: &str) -> String {
    let fragment =
        format!("@fragment fn main(@location(0) at: vec3f) -> @location(0) vec4f {{ return {call}; }}");
    fragment + &texture.sampler_wgsl("t", 0, 0, SamplerOptions::new().filter(filter)).unwrap()
}

/// A name and the WGSL of every variant's decoder and anisotropic sampler, and of each format's other samplers and its
/// transcoders.
pub fn every_shader() -> Vec<(String, String)> {
    let plain =
        variants().into_iter().map(|(name, options, asset)| (name, compress(&crop(asset, 40, 40), &options)));
    let of_light = hdr::variants().map(|(name, options)| (name, hdr::compress(&hdr::scene(8, 8), &options)));
    let mut shaders = Vec::new();
    for (name, texture) in plain.chain(of_light) {
        let mut add = |what: &str, wgsl| shaders.push((format!("{name}.{what}"), wgsl));
        let (format, is_first_variant) = (texture.format(), !name.contains('-') || name == "avq-alpha");
        add("decode", texture.decoder_wgsl());
        for &filter in Filter::ALL.iter().filter(|&&filter| is_first_variant || filter == Filter::Anisotropic)
        {
            add(filter.name(), sampler(&texture, filter, "t_sample(at.xy)"));
        }
        if !is_first_variant {
            continue;
        }
        add("cube", sampler(&texture, Filter::Trilinear, "t_sample_cube(at)"));
        let targets: &[Format] = match name {
            "avq" => &[Format::Bc7, Format::Astc, Format::Bc1, Format::Bc4, Format::Bc5],
            "bc6h" => &[Format::Bc6h],
            _ if format.is_hdr() => &[],
            _ => &[Format::Bc7, Format::Astc],
        };
        for &target in targets {
            add(&format!("to-{target}"), texture.transcoder_wgsl(target).unwrap());
        }
    }
    shaders.extend(own_shaders_of_the_gpu_encoder());
    shaders
}

/// `GpuEncoder` does not give out its WGSL, so this joins the same files.
fn own_shaders_of_the_gpu_encoder() -> Vec<(String, String)> {
    let source = "@group(0) @binding(0) var source: texture_2d<f32>;\nconst stores_srgb = true;\n\
        fn raw_texel(at: vec2u, level: u32, layer: u32) -> vec4f { return textureLoad(source, at, i32(level)); }\n";
    let read = |name: &str| std::fs::read_to_string(root().join(format!("shaders/{name}.wgsl"))).unwrap();
    let shader = |(name, files): (&str, &str)| {
        let text: String = files.split(' ').map(read).collect();
        (format!("encoder.{name}"), [source, &read("encode/loaded"), &text].concat())
    };
    Vec::from(
        [
            ("bc1", "encode/planes encode/bc1 transcode/entry"),
            ("bc4", "encode/planes encode/rgtc encode/bc4 transcode/entry"),
            ("bc5", "encode/planes encode/rgtc encode/bc5 transcode/entry"),
            ("bc6h", "transcode/bits encode/bc6h transcode/entry"),
            ("shrink", "encode/shrink"),
        ]
        .map(shader),
    )
}
