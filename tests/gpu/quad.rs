//! The quad filter, against the exact ones.

use crate::api::*;
use crate::common::*;
use crate::device::{self, PLAIN};
use wgpu::TextureFormat::Rgba8Unorm;

const SIDE: u32 = 128;

/// For a plane at so many pixels a texel, the least by which the quad filter's PSNR is above the stochastic filter's.
const GAINS: [(f32, f64); 6] = [(0.7, 2.5), (1.0, 5.0), (1.5, 5.0), (2.0, 8.7), (4.0, 18.1), (8.0, 27.0)];

fn linear() -> EncodeOptions {
    options(Format::Rgba8).color_space(ColorSpace::Linear)
}

fn noise(width: u32, height: u32, seed: u64) -> Image {
    let mut random = Random(seed);
    image(width, height, |_, _| random.rgb())
}

/// Mesa clips the screen's triangle into two, and version 22 gives the helper pixels along their edge no loads. So those
/// quads are left black.
fn drawn(texture: &Texture, sampler: SamplerOptions, body: &str) -> Image {
    let on_edge = "min(abs(p.x - p.y), abs(p.x + p.y - 128.0)) < 1.5";
    let body =
        &format!("{} return select(color, vec4f(), {on_edge});", body.replace("return", "let color ="));
    let on_gpu = GpuTexture::upload(&PLAIN.0, texture).unwrap();
    let pipeline =
        device::pipeline(&PLAIN.0, &on_gpu.sampler_wgsl_with("t", 0, 0, sampler).unwrap(), body, Rgba8Unorm);
    device::draw(&PLAIN, &pipeline, &[on_gpu.binding(0)], SIDE, Rgba8Unorm)
}

/// The pictures of the trilinear, the stochastic and the quad filter.
fn three(texture: &Texture, wrap: Wrap, body: &str) -> [Image; 3] {
    let sampler = |filter| SamplerOptions::new().filter(filter).wrap(wrap).max_anisotropy(1);
    [Filter::Trilinear, Filter::Stochastic, Filter::Quad].map(|filter| drawn(texture, sampler(filter), body))
}

/// Defines `uv` for a rotated plane at `scale` pixels a texel, with the corner of the texture in its middle.
fn plane(scale: &str) -> String {
    format!(
        "let uv = mat2x2f(0.8776, 0.4794, -0.4794, 0.8776) * (p - 64.3) / ({scale}) / vec2f(t_dimensions(0u));"
    )
}

pub fn it_is_better_than_stochastic_at_every_scale() {
    let texture = compress(&asset("brick"), &linear());
    for (scale, least) in GAINS {
        let [exact, stochastic, quad] =
            three(&texture, Wrap::Repeat, &format!("{} return t_sample(uv);", plane(&format!("{scale:?}"))));
        let [stochastic, quad] = [stochastic, quad].map(|picture| psnr(&exact, &picture).unwrap());
        println!("{scale} pixels a texel: {stochastic:.1} dB stochastic, {quad:.1} dB quad");
        assert!(quad > stochastic + least, "at {scale}: {quad} against {stochastic}");
    }
}

pub fn edges_are_like_any_other_place() {
    // With odd sides, the texels on either side of a repeating edge have the same parity.
    let texture = compress(&noise(5, 3, 1), &linear());
    for &wrap in Wrap::ALL {
        let [exact, _, quad] = three(&texture, wrap, &format!("{} return t_sample(uv);", plane("12.0")));
        assert!(psnr(&exact, &quad).unwrap() > 45.0 && largest_difference(&exact, &quad) < 32, "{wrap}");
    }
    let faces: Vec<_> = (0..6).map(|face| noise(4, 4, face)).collect();
    let cube = Encoder::with_shape(faces, Shape::Cube, &linear()).unwrap().encode(&Progress::new()).unwrap();
    // The view is along an edge, and stops short of its corners.
    let body =
        "let q = (p - 64.3) / 128.0; return t_sample_cube(vec3f(1.0 + q.x + 0.2 * q.y, q.y, 1.0 - q.x));";
    let [exact, _, quad] = three(&cube, Wrap::Clamp, body);
    assert!(psnr(&exact, &quad).unwrap() > 45.0 && largest_difference(&exact, &quad) < 32);
}

pub fn levels_fade_into_each_other_and_layers_stay_apart() {
    let flat = |side: u32, value: u8| image(side, side, |_, _| [value, 0, 0, 255]);
    let levels = [flat(64, 0), flat(32, 240)];
    let texture =
        Encoder::with_levels([levels], Shape::Single, &linear()).unwrap().encode(&Progress::new()).unwrap();
    let [exact, _, quad] =
        three(&texture, Wrap::Repeat, &format!("{} return t_sample_level(uv, p.y / 128.0);", plane("3.0")));
    let mean_of_band = |picture: &Image, band: usize| {
        let texels = picture.pixels().chunks(16 * SIDE as usize).nth(band).unwrap();
        texels.iter().map(|texel| f64::from(texel[0])).sum::<f64>() / texels.len() as f64
    };
    for band in 0..8 {
        assert!((mean_of_band(&exact, band) - mean_of_band(&quad, band)).abs() < 16.0, "band {band}");
    }
    let layers =
        Encoder::array([flat(8, 10), flat(8, 200)], &linear()).unwrap().encode(&Progress::new()).unwrap();
    let [exact, _, quad] =
        three(&layers, Wrap::Repeat, &format!("{} return t_sample_layer(uv, u32(p.x) % 3u);", plane("8.0")));
    assert!(exact == quad);
}

pub fn coordinates_that_stand_still_or_are_far_away_are_sampled_rightly() {
    let texture = compress(&noise(16, 16, 2), &linear());
    for (uv, least) in [
        ("vec2f(2.5, 7.5) / 16.0", 59.0),
        ("vec2f(2.5, p.y / 8.0) / 16.0", 50.0),
        ("p / 128.0 - 300.0", 45.0),
    ] {
        let [exact, _, quad] = three(&texture, Wrap::Repeat, &format!("return t_sample({uv});"));
        assert!(psnr(&exact, &quad).unwrap() > least, "{uv}: {:?}", psnr(&exact, &quad));
    }
}
