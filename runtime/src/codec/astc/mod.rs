//! ASTC: 128 bits for a block of 4x4 to 12x12 texels, in the 2D LDR profile of the Khronos Data Format Specification.
//!
//! A block has up to four partitions, each with a line of colours, and a grid of weights that may be coarser than its
//! texels. There is no shader: hardware decodes it, or the CPU.

pub mod block;
pub mod endpoints;
pub mod footprint;
pub mod grid;
pub mod layout;
pub mod mode;
pub mod partitions;
pub mod range;
pub(crate) mod realtime;
pub mod sequence;

use super::interface::Codec;
use crate::image::Size;
use crate::texture::{ByColorSpace, Descriptor, Layout, NativeNames, ParameterWords, TexelType, Variation};
use crate::values::{AlphaSupport, BlockSize};
use ktx2::Format as Vulkan;
use layout::Astc;
use std::sync::Arc;

const fn descriptor(block: BlockSize, linear: Vulkan, srgb: Vulkan, webgpu: &'static str) -> Descriptor {
    Descriptor {
        id: 12,
        footprint: Size { width: block.width() as usize, height: block.height() as usize },
        texel: TexelType::Unorm8,
        channels: 4,
        alpha: AlphaSupport::Full,
        native: Some(NativeNames {
            direct3d: None,
            vulkan: ByColorSpace { linear, srgb },
            vulkan_opaque: None,
            webgpu,
        }),
        variation: Variation::Footprint,
        shader: None,
    }
}

/// In the order of [`BlockSize::ALL`].
#[rustfmt::skip]
const FOOTPRINTS: &[Descriptor] = {
    use BlockSize::*;
    &[
        descriptor(B4x4, Vulkan::ASTC_4x4_UNORM_BLOCK, Vulkan::ASTC_4x4_SRGB_BLOCK, "astc-4x4-unorm"),
        descriptor(B5x4, Vulkan::ASTC_5x4_UNORM_BLOCK, Vulkan::ASTC_5x4_SRGB_BLOCK, "astc-5x4-unorm"),
        descriptor(B5x5, Vulkan::ASTC_5x5_UNORM_BLOCK, Vulkan::ASTC_5x5_SRGB_BLOCK, "astc-5x5-unorm"),
        descriptor(B6x5, Vulkan::ASTC_6x5_UNORM_BLOCK, Vulkan::ASTC_6x5_SRGB_BLOCK, "astc-6x5-unorm"),
        descriptor(B6x6, Vulkan::ASTC_6x6_UNORM_BLOCK, Vulkan::ASTC_6x6_SRGB_BLOCK, "astc-6x6-unorm"),
        descriptor(B8x5, Vulkan::ASTC_8x5_UNORM_BLOCK, Vulkan::ASTC_8x5_SRGB_BLOCK, "astc-8x5-unorm"),
        descriptor(B8x6, Vulkan::ASTC_8x6_UNORM_BLOCK, Vulkan::ASTC_8x6_SRGB_BLOCK, "astc-8x6-unorm"),
        descriptor(B10x5, Vulkan::ASTC_10x5_UNORM_BLOCK, Vulkan::ASTC_10x5_SRGB_BLOCK, "astc-10x5-unorm"),
        descriptor(B10x6, Vulkan::ASTC_10x6_UNORM_BLOCK, Vulkan::ASTC_10x6_SRGB_BLOCK, "astc-10x6-unorm"),
        descriptor(B8x8, Vulkan::ASTC_8x8_UNORM_BLOCK, Vulkan::ASTC_8x8_SRGB_BLOCK, "astc-8x8-unorm"),
        descriptor(B10x8, Vulkan::ASTC_10x8_UNORM_BLOCK, Vulkan::ASTC_10x8_SRGB_BLOCK, "astc-10x8-unorm"),
        descriptor(B10x10, Vulkan::ASTC_10x10_UNORM_BLOCK, Vulkan::ASTC_10x10_SRGB_BLOCK, "astc-10x10-unorm"),
        descriptor(B12x10, Vulkan::ASTC_12x10_UNORM_BLOCK, Vulkan::ASTC_12x10_SRGB_BLOCK, "astc-12x10-unorm"),
        descriptor(B12x12, Vulkan::ASTC_12x12_UNORM_BLOCK, Vulkan::ASTC_12x12_SRGB_BLOCK, "astc-12x12-unorm"),
    ]
};

pub(crate) const ASTC: Codec = Codec {
    variants: FOOTPRINTS,
    transcoder: Some(realtime::TRANSCODER),
    ..Codec::new(
        descriptor(
            BlockSize::B6x6,
            Vulkan::ASTC_6x6_UNORM_BLOCK,
            Vulkan::ASTC_6x6_SRGB_BLOCK,
            "astc-6x6-unorm",
        ),
        layout,
    )
};

fn layout([width, height, ..]: ParameterWords) -> Option<Arc<dyn Layout>> {
    Some(Arc::new(Astc(BlockSize::new(width, height).ok()?)))
}
