//! The light that lies beyond the range of a half float.
//!
//! A sun may be brighter than 65504, and then holds much of a sky's light. Level 0 must clamp it, but a mip spreads it
//! over a larger texel, where it fits. Resampling is linear, so the excess is kept as a second image of scaled half
//! floats, is resampled in the same way, and is added back to each level.

use super::orient::oriented;
use super::resample::Weighting;
use crate::options::Picture;
use crate::runtime::image::{HALF_SIGN, HdrImage, Size, to_floats, to_half};
use image::metadata::Orientation;

const LARGEST_HALF: f32 = 65504.0;

/// The excess of the values that a decoder has met so far, each with its place among all the image's values.
#[derive(Default)]
pub(in crate::source) struct Overflows(Vec<(u32, f32)>);

impl Overflows {
    /// The half float of channel `c` of texel number `texel`.
    #[inline]
    pub(in crate::source) fn half(&mut self, texel: usize, c: usize, value: f32) -> u16 {
        if value.abs() > LARGEST_HALF && value.is_finite() && c < 3 {
            self.0.push(((4 * texel + c) as u32, value - LARGEST_HALF.copysign(value)));
        }
        to_half(value)
    }

    /// [`half`](Self::half) for each channel.
    #[inline]
    pub(in crate::source) fn halves(&mut self, texel: usize, values: [f32; 4]) -> [u16; 4] {
        std::array::from_fn(|c| self.half(texel, c, values[c]))
    }

    /// The excess of an image that was stored at this `size`, unless it has none.
    pub(in crate::source) fn finish(self, size: Size, orientation: Orientation) -> Option<Excess> {
        let scale = self.0.iter().map(|(_, excess)| excess.abs()).reduce(f32::max)?.max(1.0) / LARGEST_HALF;
        let mut image = HdrImage::blank(size);
        for (place, excess) in self.0 {
            image.halves_mut().as_flattened_mut()[place as usize] = to_half(excess / scale);
        }
        Some(Excess { image: oriented(image, orientation), scale })
    }
}

/// What clamping takes from an image.
#[derive(Clone, Debug)]
pub(crate) struct Excess {
    /// Its colour times `scale` is the light.
    pub image: HdrImage,
    scale: f32,
}

impl Excess {
    /// Another `image` at the same scale, such as a part or a resampled copy of its own.
    pub(crate) fn with_image(&self, image: HdrImage) -> Self {
        Self { image, scale: self.scale }
    }

    /// Swizzles and flips it as its `base` has been, and takes that image's alpha, by which colour is weighted.
    pub(crate) fn arranged(self, base: &HdrImage, options: &Picture, is_signed: bool) -> Self {
        let mut image =
            if options.flip_y { oriented(self.image, Orientation::FlipVertical) } else { self.image };
        for (texel, base) in image.halves_mut().iter_mut().zip(base.halves()) {
            let swizzled = options.swizzle.map_or(*texel, |swizzle| swizzle.apply_with(*texel, [0, 0]));
            let [r, g, b, _] =
                swizzled.map(|value| if is_signed || value & HALF_SIGN == 0 { value } else { 0 });
            *texel = [r, g, b, base[3]];
        }
        Self { image, scale: self.scale }
    }

    /// Adds it to an image of the same size, as far as half floats reach.
    pub(crate) fn add_to(&self, base: &mut HdrImage) {
        for (texel, &excess) in base.halves_mut().iter_mut().zip(self.image.halves()) {
            let ([r, g, b, a], excess) =
                (to_floats(*texel), to_floats(excess).map(|value| value * self.scale));
            *texel = Weighting::Even.narrow([r + excess[0], g + excess[1], b + excess[2], a]);
        }
    }
}
