//! The layouts of uncompressed pixels. Those of up to 8 bits a channel become `rgba8`, and the rest `rgba16f`.

use super::masks::Masks;
use crate::image::{HALF_MAX, HALF_ONE, HALF_SIGN, HalfTexel, to_half};
use crate::values::ColorSpace::{self, Linear};
use crate::warning::Warning;
use ddsfile::DxgiFormat as Dxgi;
use ktx2::Format as Vulkan;

#[derive(Clone, Copy, Debug)]
pub(super) enum Pixels {
    Masked(Masks),
    /// From one to four numbers of one type, in the order red, green, blue and alpha. One alone is grey.
    Numbers(Number, usize),
    /// Three mantissas of 9 bits, and an exponent of 5 that they share.
    Rgb9e5,
    /// Three floats with no sign, of 11, 11 and 10 bits.
    Rg11b10,
}

/// The type of a channel that has whole bytes to itself.
#[derive(Clone, Copy, Debug)]
pub(super) enum Number {
    Unorm16,
    Float16,
    Float32,
}

impl Number {
    fn bytes(self) -> usize {
        match self {
            Self::Unorm16 | Self::Float16 => 2,
            Self::Float32 => 4,
        }
    }

    /// The half float that is nearest to the number at the start of `stored`.
    fn half(self, stored: &[u8]) -> u16 {
        let short = u16::from_le_bytes([stored[0], stored[1]]);
        match self {
            Self::Unorm16 => to_half(f32::from(short) / 65535.0),
            Self::Float16 => short,
            Self::Float32 => to_half(bytemuck::pod_read_unaligned(&stored[..4])),
        }
    }
}

/// The formats of plain numbers, with their names in Vulkan and in DXGI for one to four channels.
#[rustfmt::skip]
const NUMBERS: [(Number, [Vulkan; 4], [Option<Dxgi>; 4]); 3] = [
    (
        Number::Unorm16,
        [Vulkan::R16_UNORM, Vulkan::R16G16_UNORM, Vulkan::R16G16B16_UNORM, Vulkan::R16G16B16A16_UNORM],
        [Some(Dxgi::R16_UNorm), Some(Dxgi::R16G16_UNorm), None, Some(Dxgi::R16G16B16A16_UNorm)],
    ),
    (
        Number::Float16,
        [Vulkan::R16_SFLOAT, Vulkan::R16G16_SFLOAT, Vulkan::R16G16B16_SFLOAT, Vulkan::R16G16B16A16_SFLOAT],
        [Some(Dxgi::R16_Float), Some(Dxgi::R16G16_Float), None, Some(Dxgi::R16G16B16A16_Float)],
    ),
    (
        Number::Float32,
        [Vulkan::R32_SFLOAT, Vulkan::R32G32_SFLOAT, Vulkan::R32G32B32_SFLOAT, Vulkan::R32G32B32A32_SFLOAT],
        [Some(Dxgi::R32_Float), Some(Dxgi::R32G32_Float), Some(Dxgi::R32G32B32_Float), Some(Dxgi::R32G32B32A32_Float)],
    ),
];

/// How many values were not finite. Such a value would spread through any filter.
#[derive(Default)]
pub(super) struct Mended {
    infinite: u64,
    not_numbers: u64,
}

impl Mended {
    fn finite(&mut self, half: u16) -> u16 {
        const INFINITY: u16 = HALF_MAX + 1;
        let (count, mended) = match half & !HALF_SIGN {
            ..INFINITY => return half,
            INFINITY => (&mut self.infinite, half & HALF_SIGN | HALF_MAX),
            _ => (&mut self.not_numbers, 0),
        };
        *count += 1;
        mended
    }

    pub(super) fn warnings(self) -> impl Iterator<Item = Warning> {
        let not_numbers = (self.not_numbers > 0).then_some(Warning::NotANumber(self.not_numbers));
        not_numbers.into_iter().chain((self.infinite > 0).then_some(Warning::Clamped(self.infinite)))
    }
}

impl Pixels {
    pub(super) fn of_dxgi(format: Dxgi) -> Option<(Self, ColorSpace)> {
        let wide = match format {
            Dxgi::R9G9B9E5_SharedExp => Some(Self::Rgb9e5),
            Dxgi::R11G11B10_Float => Some(Self::Rg11b10),
            _ => NUMBERS.iter().find_map(|&(number, _, names)| {
                Some(Self::Numbers(number, 1 + names.iter().position(|&name| name == Some(format))?))
            }),
        };
        Self::wide_or_masked(wide, Masks::of_dxgi(format))
    }

    pub(super) fn of_vulkan(format: Vulkan) -> Option<(Self, ColorSpace)> {
        let wide = match format {
            Vulkan::E5B9G9R9_UFLOAT_PACK32 => Some(Self::Rgb9e5),
            Vulkan::B10G11R11_UFLOAT_PACK32 => Some(Self::Rg11b10),
            _ => NUMBERS.iter().find_map(|&(number, names, _)| {
                Some(Self::Numbers(number, 1 + names.iter().position(|&name| name == format)?))
            }),
        };
        Self::wide_or_masked(wide, Masks::of_vulkan(format))
    }

    fn wide_or_masked(wide: Option<Self>, masked: Option<(Masks, ColorSpace)>) -> Option<(Self, ColorSpace)> {
        wide.map(|pixels| (pixels, Linear))
            .or(masked.map(|(masks, color_space)| (Self::Masked(masks), color_space)))
    }

    /// The format with this number in Direct3D 9, which a legacy DDS header has in place of a four-character code.
    pub(super) fn of_direct3d_9(number: u32) -> Option<Self> {
        match number {
            36 => Some(Self::Numbers(Number::Unorm16, 4)),
            111..=113 => Some(Self::Numbers(Number::Float16, 1 << (number - 111))),
            114..=116 => Some(Self::Numbers(Number::Float32, 1 << (number - 114))),
            _ => None,
        }
    }

    /// The bytes of one pixel.
    pub(super) fn bytes(self) -> usize {
        match self {
            Self::Masked(masks) => masks.bytes,
            Self::Numbers(number, count) => number.bytes() * count,
            Self::Rgb9e5 | Self::Rg11b10 => 4,
        }
    }

    /// How many of red, green, blue and alpha there are, up to the last that is stored.
    pub(super) fn channels(self) -> usize {
        match self {
            Self::Masked(masks) => match masks.channels() {
                [.., alpha] if alpha != 0 => 4,
                [red, green, ..] if red == green => 1,
                [_, _, blue, _] => 2 + usize::from(blue != 0),
            },
            Self::Numbers(_, count) => count,
            Self::Rgb9e5 | Self::Rg11b10 => 3,
        }
    }

    /// Whether a channel has more than 8 bits, so that the pixels become half floats.
    pub(super) fn is_deep(self) -> bool {
        !matches!(self, Self::Masked(masks) if masks.channels().iter().all(|mask| mask.count_ones() <= 8))
    }

    /// Fills a row of `rgba8` or of `rgba16f` from the `stored` one, and counts the values that had to be `mended`.
    pub(super) fn convert(self, stored: &[u8], out: &mut [u8], mended: &mut Mended) {
        if let (Self::Masked(masks), false) = (self, self.is_deep()) {
            return masks.convert(stored, out.as_chunks_mut().0);
        }
        for (out, pixel) in out.as_chunks_mut::<8>().0.iter_mut().zip(stored.chunks(self.bytes())) {
            *out = bytemuck::cast(self.halves(pixel).map(|value| mended.finite(value)));
        }
    }

    fn halves(self, pixel: &[u8]) -> HalfTexel {
        let word = || bytemuck::pod_read_unaligned::<u32>(pixel);
        match self {
            Self::Masked(masks) => masks.fractions(pixel).map(to_half),
            Self::Numbers(number, count) => std::array::from_fn(|c| match c {
                0..3 if count == 1 => number.half(pixel),
                _ if c < count => number.half(&pixel[c * number.bytes()..]),
                _ => [0, 0, 0, HALF_ONE][c],
            }),
            Self::Rgb9e5 => {
                // The exponent has a bias of 15, and a mantissa has 9 bits after the point.
                let unit = libm::ldexpf(1.0, (word() >> 27) as i32 - 15 - 9);
                let [r, g, b] = [0, 9, 18].map(|shift| to_half((word() >> shift & 511) as f32 * unit));
                [r, g, b, HALF_ONE]
            }
            Self::Rg11b10 => {
                // Each is a half float without its sign and its lowest bits.
                let field =
                    |shift: u32, bits: u32| ((word() >> shift & ((1 << bits) - 1)) << (15 - bits)) as u16;
                [field(0, 11), field(11, 11), field(22, 10), HALF_ONE]
            }
        }
    }
}
