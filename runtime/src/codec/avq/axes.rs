//! How the bits of a node become a colour.
//!
//! A field is the node under a mask, and is not shifted down: its axis is that much shorter instead. Axes are floats,
//! which a shader multiplies faster than integers, but valid ones keep every sum a multiple of 2^-14 within 2^10. Such
//! sums are exact in any order, fused or not.

use crate::codec::basis::PackedBasis;
use crate::simd::each;
use bytemuck::{Pod, Zeroable};

/// The most bits of one field.
pub const WIDEST_FIELD: u8 = 12;

/// The origin and the step of each field are multiples of the reciprocal of this.
pub const NODE_ONE: f32 = 256.0;

/// The largest magnitude of any term of a colour, and of any sum of terms. It is under 2^10, which keeps the sums
/// exact.
const FURTHEST: f64 = 1000.0;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Axes {
    /// For each field, what it is multiplied by in each channel.
    pub axes: [[f32; 4]; 4],
    pub origin: [f32; 4],
    pub masks: [u32; 4],
}

/// What one step of a field is worth under its mask.
fn step_of(mask: u32) -> f32 {
    (mask & mask.wrapping_neg()).max(1) as f32
}

impl Axes {
    pub fn new(basis: &PackedBasis) -> Self {
        let masks = each!(k in 4 => ((1_u32 << basis.widths[k]) - 1).unbounded_shl(basis.shifts[k].into()));
        Self {
            axes: each!(k in 4 => basis.axes[k].map(|value| f32::from(value) / NODE_ONE / step_of(masks[k]))),
            origin: basis.absolute_color(0).map(|value| value as f32 / NODE_ONE),
            masks,
        }
    }

    #[inline(always)]
    pub fn color(&self, node: u32) -> [f32; 4] {
        (0..4).fold(
            self.origin,
            |sum, k| each!(c in 4 => sum[c] + (node & self.masks[k]) as f32 * self.axes[k][c]),
        )
    }

    /// Whether each field is narrow enough and within the lowest `bits` of a node.
    pub fn fits(&self, bits: u32) -> bool {
        self.masks.iter().all(|&mask| {
            mask.unbounded_shr(bits) == 0 && mask.unbounded_shr(mask.trailing_zeros()) >> WIDEST_FIELD == 0
        })
    }

    /// Whether every blend of nodes has a colour that floats sum exactly.
    pub fn is_exact(&self) -> bool {
        let is_whole = |value: f32| (value * NODE_ONE).fract() == 0.0;
        (0..4).all(|c| {
            let (origin, terms) = (
                f64::from(self.origin[c]),
                each!(k in 4 => f64::from(self.axes[k][c]) * f64::from(self.masks[k])),
            );
            let ends = [f64::min, f64::max]
                .map(|side| origin + terms.iter().map(|&term| side(term, 0.0)).sum::<f64>());
            is_whole(self.origin[c])
                && (0..4).all(|k| is_whole(self.axes[k][c] * step_of(self.masks[k])))
                && ends.iter().chain(&terms).all(|value| value.abs() <= FURTHEST)
        })
    }
}
