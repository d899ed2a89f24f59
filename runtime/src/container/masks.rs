//! Uncompressed pixels of any order, as a mask of bits for each channel.

use crate::image::Texel;
use crate::values::ColorSpace::{self, Linear, Srgb};
use ddsfile::DxgiFormat as Dxgi;
use ktx2::Format as Vulkan;

#[derive(Clone, Copy, Debug)]
pub struct Masks {
    /// The bytes of a pixel, from 1 to 4. They are read as a little-endian number.
    pub bytes: usize,
    /// The masks of red, green, blue and alpha. With a mask of 0, a colour reads as 0 and alpha as 255.
    channels: [u32; 4],
}

const fn masks(bytes: usize, channels: [u32; 4]) -> Masks {
    Masks { bytes, channels }
}

/// One channel is grey, as `bc4` is shown.
const R8: Masks = masks(1, [0xff, 0xff, 0xff, 0]);
const RG8: Masks = masks(2, [0xff, 0xff00, 0, 0]);
const RGB8: Masks = masks(3, [0xff, 0xff00, 0xff_0000, 0]);
const BGR8: Masks = masks(3, [0xff_0000, 0xff00, 0xff, 0]);
const BGRX8: Masks = masks(4, BGR8.channels);
const BGRA8: Masks = masks(4, [0xff_0000, 0xff00, 0xff, 0xff00_0000]);
pub const RGBA8: Masks = masks(4, [0xff, 0xff00, 0xff_0000, 0xff00_0000]);
const RGB565: Masks = masks(2, [0xf800, 0x07e0, 0x001f, 0]);
const ARGB1555: Masks = masks(2, [0x7c00, 0x03e0, 0x001f, 0x8000]);
const A8: Masks = masks(1, [0, 0, 0, 0xff]);
const ARGB4444: Masks = masks(2, [0x0f00, 0x00f0, 0x000f, 0xf000]);
const RGB10A2: Masks = masks(4, [0x3ff, 0xf_fc00, 0x3ff0_0000, 0xc000_0000]);

/// Vulkan's packed formats, by their numbers. A name there lists the channels from the highest bits down.
const PACKED: [(u32, Masks); 14] = [
    (1, masks(1, [0xf0, 0x0f, 0, 0])),
    (2, masks(2, [0xf000, 0x0f00, 0x00f0, 0x000f])),
    (3, masks(2, [0x00f0, 0x0f00, 0xf000, 0x000f])),
    (4, RGB565),
    (5, masks(2, [0x001f, 0x07e0, 0xf800, 0])),
    (6, masks(2, [0xf800, 0x07c0, 0x003e, 0x0001])),
    (7, masks(2, [0x003e, 0x07c0, 0xf800, 0x0001])),
    (8, ARGB1555),
    (58, masks(4, [0x3ff0_0000, 0xf_fc00, 0x3ff, 0xc000_0000])),
    (64, RGB10A2),
    (1_000_340_000, ARGB4444),
    (1_000_340_001, masks(2, [0x000f, 0x00f0, 0x0f00, 0xf000])),
    (1_000_470_000, masks(2, [0x001f, 0x03e0, 0x7c00, 0x8000])),
    (1_000_470_001, A8),
];

impl Masks {
    /// `None` unless a pixel is whole bytes, and each mask a run of at most 16 of its bits.
    pub fn new(bits: u32, channels: [u32; 4]) -> Option<Self> {
        let is_run = |mask: u32| {
            let largest = mask.unbounded_shr(mask.trailing_zeros());
            largest < 1 << 16 && (largest + 1).is_power_of_two() && mask.unbounded_shr(bits) == 0
        };
        (matches!(bits, 8 | 16 | 24 | 32) && channels != [0; 4] && channels.into_iter().all(is_run))
            .then_some(masks(bits as usize / 8, channels))
    }

    pub(super) fn of_dxgi(format: Dxgi) -> Option<(Self, ColorSpace)> {
        Some(match format {
            Dxgi::B8G8R8A8_UNorm | Dxgi::B8G8R8A8_Typeless => (BGRA8, Linear),
            Dxgi::B8G8R8A8_UNorm_sRGB => (BGRA8, Srgb),
            Dxgi::B8G8R8X8_UNorm | Dxgi::B8G8R8X8_Typeless => (BGRX8, Linear),
            Dxgi::B8G8R8X8_UNorm_sRGB => (BGRX8, Srgb),
            Dxgi::R8G8_UNorm | Dxgi::R8G8_Typeless => (RG8, Linear),
            Dxgi::R8_UNorm | Dxgi::R8_Typeless => (R8, Linear),
            Dxgi::A8_UNorm => (A8, Linear),
            Dxgi::B5G6R5_UNorm => (RGB565, Linear),
            Dxgi::B5G5R5A1_UNorm => (ARGB1555, Linear),
            Dxgi::B4G4R4A4_UNorm => (ARGB4444, Linear),
            Dxgi::R10G10B10A2_UNorm | Dxgi::R10G10B10A2_Typeless => (RGB10A2, Linear),
            _ => return None,
        })
    }

    pub(super) fn of_vulkan(format: Vulkan) -> Option<(Self, ColorSpace)> {
        let pairs = [
            (R8, Vulkan::R8_UNORM, Vulkan::R8_SRGB),
            (RG8, Vulkan::R8G8_UNORM, Vulkan::R8G8_SRGB),
            (RGB8, Vulkan::R8G8B8_UNORM, Vulkan::R8G8B8_SRGB),
            (BGR8, Vulkan::B8G8R8_UNORM, Vulkan::B8G8R8_SRGB),
            (BGRA8, Vulkan::B8G8R8A8_UNORM, Vulkan::B8G8R8A8_SRGB),
            (RGBA8, Vulkan::A8B8G8R8_UNORM_PACK32, Vulkan::A8B8G8R8_SRGB_PACK32),
        ];
        let mut both = pairs
            .into_iter()
            .flat_map(|(masks, linear, srgb)| [(masks, linear, Linear), (masks, srgb, Srgb)]);
        let packed = PACKED.iter().find(|row| row.0 == format.value()).map(|row| (row.1, Linear));
        packed.or(both.find(|row| row.1 == format).map(|(masks, _, color_space)| (masks, color_space)))
    }

    pub fn channels(self) -> [u32; 4] {
        self.channels
    }

    /// The channels of one stored `pixel`, from 0 to 1.
    pub(super) fn fractions(self, pixel: &[u8]) -> [f32; 4] {
        std::array::from_fn(|c| match u64::from(self.channels[c]) {
            0 => [0.0, 0.0, 0.0, 1.0][c],
            mask => (little_endian(pixel) & mask) as f32 / mask as f32,
        })
    }

    /// Fills `texels` from as many stored `pixels`.
    pub fn convert(self, pixels: &[u8], texels: &mut [Texel]) {
        for (texel, pixel) in texels.iter_mut().zip(pixels.chunks(self.bytes)) {
            let bits = little_endian(pixel);
            *texel = std::array::from_fn(|c| match u64::from(self.channels[c]) {
                0 => [0, 0, 0, 255][c],
                mask => (((bits & mask) * 255 + mask / 2) / mask) as u8,
            });
        }
    }
}

fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |bits, &byte| bits << 8 | u64::from(byte))
}
