//! OpenGL's names for formats, by which KTX 1 says what it holds. The numbers are those of the OpenGL registry.

use super::read::by_vulkan;
use crate::container::masks::Masks;
use crate::container::native::unsupported;
use crate::container::pixels::{Number, Pixels};
use crate::container::stored::Stored;
use crate::error::Result;
use crate::values::ColorSpace;
use ktx2::Format as Vulkan;

// The orders of channels.
const RED: u32 = 0x1903;
const ALPHA: u32 = 0x1906;
const RGB: u32 = 0x1907;
const RGBA: u32 = 0x1908;
const LUMINANCE: u32 = 0x1909;
const LUMINANCE_ALPHA: u32 = 0x190a;
const BGR: u32 = 0x80e0;
const BGRA: u32 = 0x80e1;
const RG: u32 = 0x8227;

// The types of a channel, or of a packed pixel.
const UNSIGNED_BYTE: u32 = 0x1401;
const UNSIGNED_SHORT: u32 = 0x1403;
const FLOAT: u32 = 0x1406;
const HALF_FLOAT: u32 = 0x140b;
const HALF_FLOAT_OES: u32 = 0x8d61;
const PACKED: [(u32, u32, Vulkan); 7] = [
    (0x8033, RGBA, Vulkan::R4G4B4A4_UNORM_PACK16),
    (0x8034, RGBA, Vulkan::R5G5B5A1_UNORM_PACK16),
    (0x8363, RGB, Vulkan::R5G6B5_UNORM_PACK16),
    (0x8367, RGBA, Vulkan::A8B8G8R8_UNORM_PACK32),
    (0x8368, RGBA, Vulkan::A2B10G10R10_UNORM_PACK32),
    (0x8c3b, RGB, Vulkan::B10G11R11_UFLOAT_PACK32),
    (0x8c3e, RGB, Vulkan::E5B9G9R9_UFLOAT_PACK32),
];

/// KTX 1 pads each row of pixels to a multiple of this many bytes.
const ROW_ALIGNMENT: usize = 4;

/// How compressed texels are stored, their colour space, and whether a format with alpha is said to have none.
pub(super) fn compressed(internal_format: u32) -> Result<(Stored, ColorSpace, bool)> {
    // Both APIs list a family in the same order. Vulkan puts the sRGB form of a format right after the linear one.
    let (first, offset) = match internal_format {
        0x83f0..=0x83f3 => (Vulkan::BC1_RGB_UNORM_BLOCK, 2 * (internal_format - 0x83f0)),
        0x8c4c..=0x8c4f => (Vulkan::BC1_RGB_SRGB_BLOCK, 2 * (internal_format - 0x8c4c)),
        0x8dbb..=0x8dbe => (Vulkan::BC4_UNORM_BLOCK, internal_format - 0x8dbb),
        0x8e8c..=0x8e8d => (Vulkan::BC7_UNORM_BLOCK, internal_format - 0x8e8c),
        0x8e8e => (Vulkan::BC6H_SFLOAT_BLOCK, 0),
        0x8e8f => (Vulkan::BC6H_UFLOAT_BLOCK, 0),
        0x93b0..=0x93bd => (Vulkan::ASTC_4x4_UNORM_BLOCK, 2 * (internal_format - 0x93b0)),
        0x93d0..=0x93dd => (Vulkan::ASTC_4x4_SRGB_BLOCK, 2 * (internal_format - 0x93d0)),
        0x93c0..=0x93c9 | 0x93e0..=0x93e9 => return Err(unsupported("3D ASTC")),
        0x8d64 => return Err(unsupported("ETC1")),
        0x9270..=0x9273 => return Err(unsupported("EAC (ETC2)")),
        0x9274..=0x9279 => return Err(unsupported("ETC2")),
        0x8c00..=0x8c03 | 0x8a54..=0x8a57 | 0x9137..=0x9138 => return Err(unsupported("PVRTC")),
        _ => return Err(unsupported(format_args!("{internal_format:#06x} of OpenGL"))),
    };
    by_vulkan(Vulkan::new(first.value() + offset).unwrap_or(first))
}

/// How pixels of one `order` of channels and one type are stored, and their colour space.
pub(super) fn uncompressed(internal_format: u32, order: u32, kind: u32) -> Result<(Stored, ColorSpace)> {
    let pixels = match kind {
        UNSIGNED_BYTE => bytes_in(order),
        UNSIGNED_SHORT => numbers_in(order, Number::Unorm16),
        HALF_FLOAT | HALF_FLOAT_OES => numbers_in(order, Number::Float16),
        FLOAT => numbers_in(order, Number::Float32),
        _ => PACKED
            .iter()
            .find(|row| (row.0, row.1) == (kind, order))
            .and_then(|row| Some(Pixels::of_vulkan(row.2)?.0)),
    };
    let pixels = pixels
        .ok_or_else(|| unsupported(format_args!("{order:#06x} of OpenGL with the type {kind:#06x}")))?;
    let is_srgb = matches!(internal_format, 0x8c40..=0x8c47 | 0x8fbd..=0x8fbe) && !pixels.is_deep();
    Ok((Stored::Pixels(pixels, ROW_ALIGNMENT), if is_srgb { ColorSpace::Srgb } else { ColorSpace::Linear }))
}

fn bytes_in(order: u32) -> Option<Pixels> {
    const BYTES: [u32; 4] = [0xff, 0xff00, 0xff_0000, 0xff00_0000];
    let [first, second, third, fourth] = BYTES;
    let masks = match order {
        RED | LUMINANCE => Masks::new(8, [first, first, first, 0]),
        ALPHA => Masks::new(8, [0, 0, 0, first]),
        LUMINANCE_ALPHA => Masks::new(16, [first, first, first, second]),
        RG => Masks::new(16, [first, second, 0, 0]),
        RGB => Masks::new(24, [first, second, third, 0]),
        BGR => Masks::new(24, [third, second, first, 0]),
        RGBA => Masks::new(32, BYTES),
        BGRA => Masks::new(32, [third, second, first, fourth]),
        _ => None,
    };
    masks.map(Pixels::Masked)
}

fn numbers_in(order: u32, number: Number) -> Option<Pixels> {
    let count =
        [&[RED, LUMINANCE][..], &[RG], &[RGB], &[RGBA]].iter().position(|orders| orders.contains(&order))?;
    Some(Pixels::Numbers(number, count + 1))
}
