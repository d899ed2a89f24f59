//! Fits the texture's own colour axes, along which nodes are quantized.
//!
//! Most images fill a thin slab of the colour cube. Fields that span only that slab give a node finer
//! chroma than RGB565 does, in fewer bits, and the codebook makes up for coarse steps in brightness.

use crate::runtime::codec::basis::{AXIS_ONE, ORIGIN_ONE, PackedBasis};

/// A colour that is cut off counts this many times its squared error, since a rare colour stands out.
const CLIPPING_WEIGHT: f32 = 2.0;

/// The finest step along an axis.
const FINEST_STEP: f32 = 0.25;

/// A colour is `origin + fields[0] * axes[0] + ...`. The axes are orthogonal, up to their rounding.
#[derive(Clone, Copy)]
pub(super) struct Basis {
    pub origin: [f32; 4],
    pub axes: [[f32; 4]; 4],
    /// The bits of each field.
    widths: [u8; 4],
}

fn dot(a: [f32; 4], b: [f32; 4]) -> f32 {
    (0..4).map(|c| a[c] * b[c]).sum()
}

/// Some colours, seen along their principal axes.
pub(super) struct Cloud {
    directions: [[f32; 4]; 4],
    /// For each direction, the colours' places along it, in order.
    places: [Vec<f32>; 4],
    channels: usize,
}

impl Cloud {
    pub(super) fn new(colors: &[[f32; 4]], channels: usize) -> Self {
        let directions = principal_axes(colors, channels);
        let places = directions.map(|direction| {
            let mut places: Vec<f32> = colors.iter().map(|&color| dot(color, direction)).collect();
            places.sort_unstable_by(f32::total_cmp);
            places
        });
        Self { directions, places, channels }
    }

    /// About how many bits the fields take for steps of this size, with at most `widest` each.
    pub(super) fn bits_for(&self, step: f32, widest: u8) -> u32 {
        let steps = |places: &Vec<f32>| {
            (31.0 * range(places, 31.0).1 / step.max(FINEST_STEP) + 1.0).min(f32::from(1_u16 << widest))
        };
        (self.places[..self.channels].iter().map(steps).map(f64::from).product::<f64>() as u64).ilog2() + 1
    }

    /// The basis whose fields share `bits`, with at most `widest` each.
    pub(super) fn basis(&self, bits: usize, widest: u8) -> Basis {
        let mut basis = Basis { origin: [0.0; 4], axes: [[0.0; 4]; 4], widths: [0; 4] };
        basis.widths[..self.channels].fill(1);
        // Each further bit goes to the field with the coarsest step.
        let spans = self.places.each_ref().map(|places| range(places, 31.0).1);
        for _ in self.channels..bits {
            let coarseness = |k: usize| spans[k] / basis.limits()[k];
            let open = (0..self.channels).filter(|&k| basis.widths[k] < widest);
            if let Some(k) = open.max_by_key(|&k| coarseness(k).to_bits()) {
                basis.widths[k] += 1;
            }
        }
        for (k, direction) in self.directions.into_iter().enumerate().take(self.channels) {
            let (low, step) = range(&self.places[k], basis.limits()[k]);
            basis.axes[k] = direction.map(|value| (value * step * AXIS_ONE).round() / AXIS_ONE);
            basis.origin = std::array::from_fn(|c| basis.origin[c] + low * direction[c]);
        }
        Basis { origin: basis.origin.map(|value| (value * ORIGIN_ONE).round() / ORIGIN_ONE), ..basis }
    }
}

impl Basis {
    /// Fields are red, green, blue and alpha.
    pub(super) const PLAIN: Self = Self {
        origin: [0.0; 4],
        axes: [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [0.0, 0.0, 0.0, 1.0]],
        widths: [8; 4],
    };

    /// Nodes of no bits, which all have this colour.
    pub(super) fn only(origin: [f32; 4]) -> Self {
        Self { origin, axes: [[0.0; 4]; 4], widths: [0; 4] }
    }

    /// The largest value of each field.
    pub(super) fn limits(&self) -> [f32; 4] {
        self.widths.map(|width| ((1 << width) - 1) as f32)
    }

    /// For each field, what a colour's offset from the origin is multiplied by to give it.
    pub(super) fn projections(&self) -> [[f32; 4]; 4] {
        let mut inverse = self.axes.map(|axis| axis.map(|value| value / dot(axis, axis).max(1e-6)));
        // Newton's iteration for an inverse removes the cross-talk that rounding the axes leaves.
        for _ in 0..3 {
            inverse = inverse.map(|row| {
                let back = |c: usize| (0..4).map(|k| dot(row, self.axes[k]) * inverse[k][c]).sum::<f32>();
                std::array::from_fn(|c| 2.0 * row[c] - back(c))
            });
        }
        inverse
    }

    pub(super) fn fields(&self, projections: &[[f32; 4]; 4], color: [f32; 4]) -> [f32; 4] {
        projections.map(|projection| dot(std::array::from_fn(|c| color[c] - self.origin[c]), projection))
    }

    /// The colour that `fields` stand for.
    pub(super) fn color(&self, fields: [f32; 4]) -> [f32; 4] {
        std::array::from_fn(|c| (0..4).fold(self.origin[c], |sum, k| sum + fields[k] * self.axes[k][c]))
    }

    /// The same, moved by the least that makes `color` one that it has.
    pub(super) fn through(self, color: [f32; 4]) -> Self {
        let (fields, limits) = (self.fields(&self.projections(), color), self.limits());
        let nearest = self.color(std::array::from_fn(|k| fields[k].clamp(0.0, limits[k]).round()));
        let moved = |c: usize| ((self.origin[c] + color[c] - nearest[c]) * ORIGIN_ONE).round() / ORIGIN_ONE;
        Self { origin: std::array::from_fn(moved), ..self }
    }

    pub(super) fn packed(&self) -> PackedBasis {
        PackedBasis {
            axes: self.axes.map(|axis| axis.map(|value| (value * AXIS_ONE) as i16)),
            origin: self.origin.map(|value| (value * ORIGIN_ONE) as i16),
            shifts: std::array::from_fn(|k| self.widths[..k].iter().sum()),
            widths: self.widths,
        }
    }
}

/// Orthonormal directions by falling variance, from orthogonal iteration on the covariance.
fn principal_axes(colors: &[[f32; 4]], channels: usize) -> [[f32; 4]; 4] {
    let mean_of =
        |value: &dyn Fn(&[f32; 4]) -> f32| colors.iter().map(value).sum::<f32>() / colors.len() as f32;
    let mean: [f32; 4] = std::array::from_fn(|c| mean_of(&|color| color[c]));
    let covariance: [[f32; 4]; 4] = std::array::from_fn(|i| {
        std::array::from_fn(|j| mean_of(&|color| (color[i] - mean[i]) * (color[j] - mean[j])))
    });
    // The ridge keeps the directions in which nothing varies from vanishing.
    let ridge = 0.01 + 1e-4 * (0..4).map(|c| covariance[c][c]).sum::<f32>();
    let mut axes =
        [[1.0, 1.0, 1.0, 0.0], [1.0, 0.1, -1.0, 0.0], [-0.9, 2.0, -1.0, 0.0], [0.0, 0.0, 0.0, 1.0]];
    if channels == 4 {
        (axes[0][3], axes[1][3], axes[2][3]) = (0.3, 0.2, 0.1);
    }
    for _ in 0..40 {
        for k in 0..channels {
            let mut axis: [f32; 4] =
                std::array::from_fn(|c| dot(covariance[c], axes[k]) + ridge * axes[k][c]);
            for earlier in &axes[..k] {
                let along = dot(axis, *earlier);
                axis = std::array::from_fn(|c| axis[c] - along * earlier[c]);
            }
            let length = dot(axis, axis).sqrt().max(1e-12);
            axes[k] = axis.map(|value| value / length);
        }
    }
    axes
}

/// The start and the step of a field of `steps` steps for sorted `values`.
///
/// A narrower range rounds more finely, and cuts more values off. With `n` values the error is
/// `n * (span / steps)² / 12` from rounding, plus [`CLIPPING_WEIGHT`] times the squares of what is cut off. Each end
/// is put where moving it gains as much on one term as it loses on the other.
fn range(values: &[f32], steps: f32) -> (f32, f32) {
    let (lowest, highest) = (values[0], values[values.len() - 1]);
    let narrowing = values.len() as f32 / (12.0 * steps * steps * CLIPPING_WEIGHT);
    // The high end is the low end of the negated values.
    let high = -low_end(values.iter().rev().map(|value| -value), -lowest, narrowing);
    let low = low_end(values.iter().copied(), highest, narrowing).min(high);
    (low, ((high - low) / steps).max(FINEST_STEP))
}

/// The balanced low end of `ascending` values.
///
/// The error's slope is zero where `narrowing * (far_end - end)` equals the sum of `end - value` over the values
/// below the end. The end is thus the mean of those values and of the far end, counted `narrowing` times. Each value
/// that joins lowers that mean, until the next is no longer below it.
fn low_end(ascending: impl Iterator<Item = f32>, far_end: f32, narrowing: f32) -> f32 {
    let (mut sum, mut count, mut end) = (narrowing * far_end, narrowing, far_end);
    for value in ascending {
        if value >= end {
            break;
        }
        (sum, count) = (sum + value, count + 1.0);
        end = sum / count;
    }
    end
}
