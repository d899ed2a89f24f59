//! The colour distances, as maps into a space where distance is Euclidean.

use crate::options::Metric;
use crate::runtime::image::Texel;
use crate::source::cie;

/// A colour in a metric's space. Alpha is the fourth coordinate.
pub(super) type Point = [f32; 4];

impl Metric {
    pub(super) fn point(self, texel: Texel) -> Point {
        let [r, g, b, alpha] = texel.map(f32::from);
        match self {
            // The format does not take the perceptual metric.
            Self::Rgb | Self::Perceptual => [r, g, b, alpha],
            // The square roots of three times the luma weights, so that grey keeps its scale.
            Self::Weighted => [r * 0.9471, g * 1.3270, b * 0.5848, alpha],
            Self::Luv => {
                // Black to white is as far as it is in RGB.
                let [l, u, v] = cie::luv(texel).map(|value| value * 4.4167);
                [l, u, v, alpha]
            }
        }
    }
}

#[inline(always)]
pub(super) fn squared_distance(a: Point, b: Point) -> f32 {
    (0..4).map(|c| (a[c] - b[c]) * (a[c] - b[c])).sum()
}
