//! The headers as they are stored. Writers get so many fields wrong that a strict parser is of no use.

use crate::options::AlphaMode;
use bytemuck::{Pod, Zeroable};

// Bits of `flags`. Those that are required are for the capabilities, height, width and pixel format.
pub(super) const REQUIRED_FLAGS: u32 = 0x1007;
pub(super) const HAS_PITCH: u32 = 0x8;
pub(super) const HAS_MIP_COUNT: u32 = 0x2_0000;
pub(super) const HAS_LINEAR_SIZE: u32 = 0x8_0000;

// Bits of `pixel_flags`.
pub(super) const ALPHA_PIXELS: u32 = 0x1;
pub(super) const ALPHA_ONLY: u32 = 0x2;
pub(super) const FOUR_CC: u32 = 0x4;
pub(super) const RGB: u32 = 0x40;
pub(super) const LUMINANCE: u32 = 0x2_0000;

// Bits of `caps`.
pub(super) const COMPLEX: u32 = 0x8;
pub(super) const TEXTURE: u32 = 0x1000;
pub(super) const MIPMAP: u32 = 0x40_0000;

// Bits of `caps2`.
pub(super) const CUBE: u32 = 0x200;
pub(super) const ALL_FACES: u32 = 0xfc00;
pub(super) const VOLUME: u32 = 0x20_0000;

pub(super) const DX10: [u8; 4] = *b"DX10";

pub(super) const ALPHA_MODES: [(AlphaMode, ddsfile::AlphaMode); 4] = [
    (AlphaMode::Opaque, ddsfile::AlphaMode::Opaque),
    (AlphaMode::Straight, ddsfile::AlphaMode::Straight),
    (AlphaMode::Premultiplied, ddsfile::AlphaMode::PreMultiplied),
    (AlphaMode::Data, ddsfile::AlphaMode::Custom),
];

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Header {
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
