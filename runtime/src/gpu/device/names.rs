//! WebGPU's names for texture formats, as wgpu's values. Descriptors use the names, which need no wgpu.

use super::wgpu;
use crate::error::{Result, error};
use wgpu::{AstcBlock, AstcChannel, TextureFormat};

pub(super) fn texture_format(name: &str) -> Result<TextureFormat> {
    Ok(match name {
        "rgba8unorm" => TextureFormat::Rgba8Unorm,
        "bc1-rgba-unorm" => TextureFormat::Bc1RgbaUnorm,
        "bc3-rgba-unorm" => TextureFormat::Bc3RgbaUnorm,
        "bc4-r-unorm" => TextureFormat::Bc4RUnorm,
        "bc5-rg-unorm" => TextureFormat::Bc5RgUnorm,
        "rgba16float" => TextureFormat::Rgba16Float,
        "bc6h-rgb-ufloat" => TextureFormat::Bc6hRgbUfloat,
        "bc6h-rgb-float" => TextureFormat::Bc6hRgbFloat,
        "bc7-rgba-unorm" => TextureFormat::Bc7RgbaUnorm,
        _ if let Some(block) = astc_block(name) => TextureFormat::Astc { block, channel: AstcChannel::Unorm },
        _ => return Err(error!(Unsupported, "wgpu's name for the texture format {name} is not known")),
    })
}

fn astc_block(name: &str) -> Option<AstcBlock> {
    use AstcBlock::*;
    let blocks =
        [B4x4, B5x4, B5x5, B6x5, B6x6, B8x5, B8x6, B10x5, B10x6, B8x8, B10x8, B10x10, B12x10, B12x12];
    blocks.into_iter().find(|&block| {
        let (across, down) = TextureFormat::Astc { block, channel: AstcChannel::Unorm }.block_dimensions();
        name == format!("astc-{across}x{down}-unorm")
    })
}
