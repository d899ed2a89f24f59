//! WebGPU's names for texture formats, as wgpu's values. Descriptors use the names, which need no wgpu.

use crate::error::{Result, error};
use wgpu::TextureFormat;

pub(super) fn texture_format(name: &str) -> Result<TextureFormat> {
    Ok(match name {
        "rgba8unorm" => TextureFormat::Rgba8Unorm,
        "bc1-rgba-unorm" => TextureFormat::Bc1RgbaUnorm,
        "bc3-rgba-unorm" => TextureFormat::Bc3RgbaUnorm,
        "bc4-r-unorm" => TextureFormat::Bc4RUnorm,
        "bc5-rg-unorm" => TextureFormat::Bc5RgUnorm,
        "bc7-rgba-unorm" => TextureFormat::Bc7RgbaUnorm,
        _ => return Err(error!(Unsupported, "wgpu's name for the texture format {name} is not known")),
    })
}
