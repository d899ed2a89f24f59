//! The headers as they are stored. Writers get so many fields wrong that a strict parser is of no use.

use crate::values::AlphaMode;
use bytemuck::{Pod, Zeroable};

// Bits of `flags`. Those that are required are for the capabilities, height, width and pixel format.
pub const REQUIRED_FLAGS: u32 = 0x1007;
pub const HAS_PITCH: u32 = 0x8;
pub const HAS_MIP_COUNT: u32 = 0x2_0000;
pub const HAS_LINEAR_SIZE: u32 = 0x8_0000;

// Bits of `pixel_flags`.
pub const ALPHA_PIXELS: u32 = 0x1;
pub const ALPHA_ONLY: u32 = 0x2;
pub const FOUR_CC: u32 = 0x4;
pub const PALETTE: u32 = 0x20;
pub const RGB: u32 = 0x40;
pub const LUMINANCE: u32 = 0x2_0000;

// Bits of `caps`.
pub const COMPLEX: u32 = 0x8;
pub const TEXTURE: u32 = 0x1000;
pub const MIPMAP: u32 = 0x40_0000;

// Bits of `caps2`.
pub const CUBE: u32 = 0x200;
pub const ALL_FACES: u32 = 0xfc00;
pub const VOLUME: u32 = 0x20_0000;

pub const DX10: [u8; 4] = *b"DX10";

pub const ALPHA_MODES: [(AlphaMode, ddsfile::AlphaMode); 4] = [
    (AlphaMode::Opaque, ddsfile::AlphaMode::Opaque),
    (AlphaMode::Straight, ddsfile::AlphaMode::Straight),
    (AlphaMode::Premultiplied, ddsfile::AlphaMode::PreMultiplied),
    (AlphaMode::Data, ddsfile::AlphaMode::Custom),
];

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Header {
    pub size: u32,
    pub flags: u32,
    pub height: u32,
    pub width: u32,
    pub pitch_or_linear_size: u32,
    pub depth: u32,
    pub mip_count: u32,
    pub reserved: [u32; 11],
    pub pixel_format_size: u32,
    pub pixel_flags: u32,
    pub four_cc: [u8; 4],
    pub bit_count: u32,
    /// Red, green, blue and alpha.
    pub masks: [u32; 4],
    pub caps: u32,
    pub caps2: u32,
    pub unused: [u32; 3],
}
