//! Rounds pixels of up to 16 bits to 8, and keeps them in half floats too if that is wanted.

use super::file::{ImageFile, to_8_bits, to_16_bits};
use super::reading::Reading;
use crate::runtime::error::Result;
use crate::runtime::image::{HalfTexel, HdrImage, Image, Texel, to_half};
use crate::runtime::values::ColorSpace;
use crate::runtime::warning::Warning;

pub(super) struct Rounding {
    /// Whether the values come from more than 8 bits.
    is_deep: bool,
    has_lost: bool,
    /// For each value of a colour, the half float of its light. It is empty unless the values are to be kept.
    light: Vec<u16>,
    unrounded: Vec<HalfTexel>,
}

impl Rounding {
    pub(super) fn of_bits(bits: usize, reading: &Reading) -> Self {
        let table = |color_space| (0..=u16::MAX).map(|value| to_half(light_of(value, color_space))).collect();
        let light = reading.unrounded.filter(|_| bits > 8).map_or(Vec::new(), table);
        Self { is_deep: bits > 8, has_lost: false, light, unrounded: Vec::new() }
    }

    pub(super) fn keeps_values(&self) -> bool {
        !self.light.is_empty()
    }

    /// Rounds the pixel that is number `place` in row order.
    #[inline]
    pub(super) fn texel(&mut self, place: usize, wide: [u16; 4]) -> Texel {
        let texel = wide.map(to_8_bits);
        self.has_lost |= self.is_deep && wide != texel.map(to_16_bits);
        if self.keeps_values() {
            let [r, g, b] = [0, 1, 2].map(|c| self.light[usize::from(wide[c])]);
            self.unrounded.resize(self.unrounded.len().max(place + 1), [0; 4]);
            self.unrounded[place] = [r, g, b, to_half(f32::from(wide[3]) / 65535.0)];
        }
        texel
    }

    /// The file whose `image` has been rounded so.
    pub(super) fn finish(self, image: Image, warnings: Vec<Warning>) -> Result<ImageFile> {
        let unrounded = (self.has_lost && self.keeps_values())
            .then(|| HdrImage::from_halves(image.width(), image.height(), self.unrounded.into_flattened()))
            .transpose()?;
        Ok(ImageFile { image, warnings, was_rounded: self.has_lost, unrounded })
    }
}

/// The light, from 0 to 1, that a value of 16 bits stands for. The curve is that of IEC 61966-2-1.
fn light_of(value: u16, color_space: ColorSpace) -> f32 {
    match f32::from(value) / 65535.0 {
        stored if color_space != ColorSpace::Srgb => stored,
        stored if stored <= 0.04045 => stored / 12.92,
        stored => libm::powf((stored + 0.055) / 1.055, 2.4),
    }
}
