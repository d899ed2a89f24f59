//! Resizes images in floating point, an axis at a time.
//!
//! Beside a sun, a sharp filter's negative lobe outweighs the whole sky. So each result is held between the least and
//! the greatest of the texels under the filter's main lobe. The sums run in a fixed order, which the resizer of 8-bit
//! images does not promise for floats.

use crate::options::MipFilter;
use crate::runtime::image::{HalfTexel, HdrImage, Size, to_floats, to_halves};
use crate::runtime::values::Wrap;
use rayon::prelude::*;
use std::array::from_fn;
use std::f64::consts::PI;

/// How colour counts in a mean.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Weighting {
    Even,
    /// By opacity. A clear texel counts a little, so that colour is kept where all are clear.
    ByAlpha,
}

impl Weighting {
    #[inline]
    fn weight(self, alpha: f32) -> f32 {
        if self == Self::ByAlpha { alpha.clamp(0.0, 1.0) + 1.0 / 4096.0 } else { 1.0 }
    }

    #[inline]
    pub(super) fn widen(self, texel: HalfTexel) -> [f32; 4] {
        let [r, g, b, a] = to_floats(texel);
        let weight = self.weight(a);
        [r * weight, g * weight, b * weight, a]
    }

    #[inline]
    pub(super) fn narrow(self, [r, g, b, a]: [f32; 4]) -> HalfTexel {
        let (weight, largest) = (self.weight(a), f32::from(::half::f16::MAX));
        to_halves([r / weight, g / weight, b / weight, a].map(|value| value.clamp(-largest, largest)))
    }
}

/// A texel of the source, as one of the result sees it.
#[derive(Clone, Copy)]
struct Tap {
    place: usize,
    weight: f32,
    is_in_main_lobe: bool,
}

/// A weighted sum, and the bounds that it is held to.
#[derive(Clone, Copy)]
struct Blend {
    sum: [f32; 4],
    least: [f32; 4],
    most: [f32; 4],
}

impl Blend {
    const EMPTY: Self = Self { sum: [0.0; 4], least: [f32::MAX; 4], most: [f32::MIN; 4] };

    #[inline]
    fn add(&mut self, texel: [f32; 4], tap: Tap) {
        self.sum = from_fn(|c| self.sum[c] + texel[c] * tap.weight);
        if tap.is_in_main_lobe {
            self.least = from_fn(|c| self.least[c].min(texel[c]));
            self.most = from_fn(|c| self.most[c].max(texel[c]));
        }
    }

    #[inline]
    fn result(&self) -> [f32; 4] {
        from_fn(|c| self.sum[c].max(self.least[c]).min(self.most[c]))
    }
}

/// The weight of a texel of the source that lies `x` from the middle and is `width` wide, both in the filter's units.
fn kernel(filter: MipFilter, x: f64, width: f64) -> f64 {
    let sinc = |x: f64| if x == 0.0 { 1.0 } else { libm::sin(PI * x) / (PI * x) };
    match filter {
        MipFilter::Box => ((x + width / 2.0).min(0.5) - (x - width / 2.0).max(-0.5)).max(0.0),
        MipFilter::Triangle => (1.0 - x).max(0.0),
        MipFilter::Mitchell if x < 1.0 => ((21.0 * x - 36.0) * x * x + 16.0) / 18.0,
        MipFilter::Mitchell if x < 2.0 => (((36.0 - 7.0 * x) * x - 60.0) * x + 32.0) / 18.0,
        MipFilter::Lanczos if x < 3.0 => sinc(x) * sinc(x / 3.0),
        MipFilter::Mitchell | MipFilter::Lanczos => 0.0,
    }
}

/// The taps of each texel along one axis of the result.
fn axis(from: usize, to: usize, filter: MipFilter, wrap: Wrap) -> Vec<Vec<Tap>> {
    let (filter, scale) = (if from == to { MipFilter::Box } else { filter }, from as f64 / to as f64);
    let unit = scale.max(1.0);
    let taps = |index: usize| {
        let middle = (index as f64 + 0.5) * scale;
        let places = (middle - 3.0 * unit).floor() as i64..(middle + 3.0 * unit).ceil() as i64;
        let distances = places.map(|place| (place, (place as f64 + 0.5 - middle).abs() / unit));
        let weighted = distances.map(|(place, x)| (place, x, kernel(filter, x, 1.0 / unit)));
        let weighted: Vec<_> = weighted.filter(|&(.., weight)| weight.abs() > 1e-9).collect();
        let total: f64 = weighted.iter().map(|&(.., weight)| weight).sum();
        let tap = |(place, x, weight): (i64, f64, f64)| Tap {
            place: wrap.apply(place, from),
            weight: (weight / total) as f32,
            is_in_main_lobe: x < 1.0,
        };
        weighted.into_iter().map(tap).collect()
    };
    (0..to).map(taps).collect()
}

pub(super) fn resize(
    image: &HdrImage,
    to: Size,
    filter: MipFilter,
    wrap: [Wrap; 2],
    weighting: Weighting,
) -> HdrImage {
    let (from, mut result) = (image.size(), HdrImage::blank(to));
    let (across, down) =
        (axis(from.width, to.width, filter, wrap[0]), axis(from.height, to.height, filter, wrap[1]));
    result.halves_mut().par_chunks_mut(to.width).zip(&down).for_each(|(out, rows)| {
        let mut columns = vec![Blend::EMPTY; from.width];
        for &tap in rows {
            let pairs = columns.iter_mut().zip(image.row(tap.place));
            pairs.for_each(|(blend, &texel)| blend.add(weighting.widen(texel), tap));
        }
        let line: Vec<_> = columns.iter().map(Blend::result).collect();
        for (out, taps) in out.iter_mut().zip(&across) {
            let mut blend = Blend::EMPTY;
            taps.iter().for_each(|&tap| blend.add(line[tap.place], tap));
            *out = weighting.narrow(blend.result());
        }
    });
    result
}
