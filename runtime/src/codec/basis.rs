//! A texture's own colour axes, along which the nodes of `nvq` and `avq` are quantized.

use crate::simd::each;
use bytemuck::{Pod, Zeroable};

// What stands for 1 in each of a packed basis's fixed-point fields.
pub const AXIS_ONE: f32 = 256.0;
pub const ORIGIN_ONE: f32 = 32.0;

/// A basis as a texture stores it.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct PackedBasis {
    /// For each field of a node, the RGBA step that one unit stands for.
    pub axes: [[i16; 4]; 4],
    /// The colour of a node whose fields are zero.
    pub origin: [i16; 4],
    /// Each field's lowest bit and its number of bits.
    pub shifts: [u8; 4],
    pub widths: [u8; 4],
}

impl PackedBasis {
    /// Whether each field has at most `widest` bits, and lies within the lowest `bits` of a node.
    pub fn fits(&self, widest: u8, bits: usize) -> bool {
        (0..4).all(|k| {
            self.widths[k] <= widest && usize::from(self.shifts[k]) + usize::from(self.widths[k]) <= bits
        })
    }

    /// A node's colour, in 256ths.
    #[inline(always)]
    pub fn absolute_color(&self, node: u32) -> [i32; 4] {
        let color = self.color(node);
        each!(c in 4 => color[c] + i32::from(self.origin[c]) * (AXIS_ONE / ORIGIN_ONE) as i32)
    }

    /// A node's colour less the origin, in 256ths.
    #[inline(always)]
    pub fn color(&self, node: u32) -> [i32; 4] {
        let field =
            |k: usize| (node.wrapping_shr(self.shifts[k].into()) & ((1 << self.widths[k]) - 1)) as i32;
        let terms = each!(k in 4 => each!(c in 4 => field(k) * i32::from(self.axes[k][c])));
        each!(c in 4 => terms[0][c] + terms[1][c] + terms[2][c] + terms[3][c])
    }
}
