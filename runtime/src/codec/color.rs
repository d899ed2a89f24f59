//! The two ways in which nodes and codebook texels are stored.

use crate::image::Texel;
use crate::values::ColorType;

/// The most that the channels of a stored grey differ.
pub const MOST_TINT: u8 = 3;

impl ColorType {
    /// Bits a colour, which is also the type's number in a file.
    #[doc(hidden)]
    pub fn bits(self) -> u32 {
        match self {
            Self::Rgb565 => 16,
            Self::Rgba8888 => 32,
        }
    }

    #[doc(hidden)]
    pub fn from_bits(bits: u32) -> Option<Self> {
        Self::ALL.iter().copied().find(|color| color.bits() == bits)
    }

    #[doc(hidden)]
    pub fn words(self, colors: usize) -> usize {
        (colors * self.bits() as usize).div_ceil(32)
    }

    /// The nearest colour that can be stored.
    #[doc(hidden)]
    pub fn nearest(self, color: [f32; 4]) -> Texel {
        let snap = |value: f32, steps: f32| (value * (steps / 255.0) + 0.5).clamp(0.0, steps) as u32;
        match self {
            Self::Rgb565 => {
                expand_565(snap(color[0], 31.0) << 11 | snap(color[1], 63.0) << 5 | snap(color[2], 31.0))
                    .to_le_bytes()
            }
            Self::Rgba8888 => color.map(|value| snap(value, 255.0) as u8),
        }
    }

    /// [`nearest`](Self::nearest), but a grey stays grey: RGB565's finer green does not stray from its red and blue.
    #[doc(hidden)]
    pub fn nearest_untinted(self, color: [f32; 4]) -> Texel {
        let stored = self.nearest(color);
        let is_tinted_grey =
            color[0] == color[1] && color[1] == color[2] && stored[0].abs_diff(stored[1]) > MOST_TINT;
        if is_tinted_grey { self.nearest([stored[0].into(); 4]) } else { stored }
    }

    /// Colour `index` of an array, as little-endian RGBA.
    #[inline(always)]
    #[doc(hidden)]
    pub fn read(self, words: &[u32], index: usize) -> u32 {
        match self {
            Self::Rgb565 => expand_565(half(words, index)),
            Self::Rgba8888 => words[index],
        }
    }

    /// Stores colours that came from [`nearest`](Self::nearest).
    #[doc(hidden)]
    pub fn write(self, colors: &[Texel], words: &mut [u32]) {
        match self {
            Self::Rgb565 => {
                for (out, &[r, g, b, _]) in bytemuck::cast_slice_mut(words).iter_mut().zip(colors) {
                    *out = u16::from(r >> 3) << 11 | u16::from(g >> 2) << 5 | u16::from(b >> 3);
                }
            }
            Self::Rgba8888 => bytemuck::cast_slice_mut(words)[..colors.len()].copy_from_slice(colors),
        }
    }
}

/// Element `index` of an array of 16-bit values, two to a word.
#[inline(always)]
pub fn half(words: &[u32], index: usize) -> u32 {
    words[index / 2] >> (index % 2 * 16) & 0xffff
}

/// Widens each field by repeating its top bits.
#[inline(always)]
fn expand_565(packed: u32) -> u32 {
    let (r, g, b) = (packed >> 11, packed >> 5 & 63, packed & 31);
    (r << 3 | r >> 2) | (g << 2 | g >> 4) << 8 | (b << 3 | b >> 2) << 16 | 0xff00_0000
}
