//! Between 8-bit values and linear light.

use super::bytes::{Image, Texel};
use super::half::{HalfTexel, to_floats, to_half};
use super::hdr::HdrImage;
use super::srgb::{FROM_LINEAR, TO_LINEAR};
use crate::values::ColorSpace;
use rayon::prelude::*;

/// The light that a texel stands for.
pub(crate) fn light_of(texel: Texel, color_space: ColorSpace) -> HalfTexel {
    std::array::from_fn(|c| match color_space {
        ColorSpace::Srgb if c < 3 => to_half(f32::from(TO_LINEAR[usize::from(texel[c])]) / 65535.0),
        _ => to_half(f32::from(texel[c]) / 255.0),
    })
}

/// A texel's light times `gain`, clipped to 0 to 1.
pub(crate) fn exposed_texel(texel: HalfTexel, gain: f32, color_space: ColorSpace) -> Texel {
    let values = to_floats(texel);
    // The casts saturate, and make 0 of what is not a number.
    std::array::from_fn(|c| match color_space {
        ColorSpace::Srgb if c < 3 => FROM_LINEAR[usize::from((values[c] * gain * 65535.0 + 0.5) as u16)],
        _ => (values[c] * if c < 3 { gain } else { 1.0 } * 255.0 + 0.5) as u8,
    })
}

impl Image {
    /// Divides colour by alpha, in linear light, which undoes premultiplying. A clear texel is left as it is.
    pub fn make_alpha_straight(&mut self, color_space: ColorSpace) {
        self.pixels_mut()
            .par_iter_mut()
            .with_min_len(4096)
            .filter(|texel| !matches!(texel[3], 0 | 255))
            .for_each(|texel| {
                *texel =
                    exposed_texel(light_of(*texel, color_space), 255.0 / f32::from(texel[3]), color_space);
            });
    }
}

impl HdrImage {
    /// Divides colour by alpha, which undoes premultiplying. A clear texel is left as it is.
    pub fn make_alpha_straight(&mut self) {
        self.recolor(|texel| match to_floats(texel) {
            [r, g, b, alpha] if alpha > 0.0 => [r / alpha, g / alpha, b / alpha, alpha].map(to_half),
            _ => texel,
        });
    }

    /// The light, from 0 to 1, that an 8-bit image stands for in this colour space.
    pub fn from_image(image: &Image, color_space: ColorSpace) -> Self {
        let mut light = Self::blank(image.size());
        let pairs = light.halves_mut().par_iter_mut().zip(image.pixels()).with_min_len(4096);
        pairs.for_each(|(out, &texel)| *out = light_of(texel, color_space));
        light
    }

    /// A picture in sRGB of the light times two to the power of `stops`. What is then over 1 is clipped.
    pub fn exposed(&self, stops: f32) -> Image {
        self.to_image(libm::exp2f(stops), ColorSpace::Srgb)
    }

    #[doc(hidden)]
    pub fn to_image(&self, gain: f32, color_space: ColorSpace) -> Image {
        let mut image = Image::blank(self.size());
        let pairs = image.pixels_mut().par_iter_mut().zip(self.halves()).with_min_len(4096);
        pairs.for_each(|(out, &texel)| *out = exposed_texel(texel, gain, color_space));
        image
    }
}
