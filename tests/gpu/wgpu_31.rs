//! The tests of `main.rs` on wgpu 31.

extern crate wgpu_31 as wgpu;

mod api {
    pub use texnodal::wgpu_31::{
        GpuDecoder, GpuEncoder, GpuTexture, Uploader, read_texture, read_texture_async, upload_native,
    };
    pub use texnodal::*;
}

mod astc;
#[path = "../common/cli.rs"]
mod cli;
mod command;
#[path = "../common/mod.rs"]
mod common;
mod conversions;
mod decoding;
mod device;
mod encoding;
mod failures;
mod filters;
mod hdr;
#[path = "../common/needs.rs"]
mod needs;
mod quad;
mod sampling;
mod shown;
mod suite;
mod transcoding;

/// A 2D texture of one texel. Its fields differ between versions.
const TEXTURE: wgpu::TextureDescriptor = wgpu::TextureDescriptor {
    label: Some("texnodal"),
    size: wgpu::Extent3d { width: 1, height: 1, depth_or_array_layers: 1 },
    mip_level_count: 1,
    sample_count: 1,
    dimension: wgpu::TextureDimension::D2,
    format: wgpu::TextureFormat::Rgba8Unorm,
    usage: wgpu::TextureUsages::empty(),
    view_formats: &[],
    texture_binding_view_dimension: None,
};

const WGPU_VERSION: u32 = 31;

fn main() {
    suite::run();
}
