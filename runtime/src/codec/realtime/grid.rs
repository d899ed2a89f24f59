//! The endpoints and the steps between them that a format can store.

use crate::simd::{I, ONES, Simd, each};

pub(super) type Color<S> = [I<S>; 3];

#[derive(Clone, Copy)]
pub(in crate::codec) struct Grid {
    /// The bits of each channel of an endpoint, including any p-bit.
    pub bits: [usize; 3],
    pub has_parity: bool,
    pub steps: i32,
    /// For ASTC, the distance between the values of the endpoints' range, in 256ths. A code is then the value itself.
    /// It is 0 for the BC formats.
    pub spacing: i32,
}

/// The values in the lower half of a range of ASTC are `(rung * spacing + RUNG_START) >> 8`, and the upper half mirrors
/// them. This offset makes the formula exact for all three ranges that are used.
const RUNG_START: i32 = 48;

impl Grid {
    pub(in crate::codec) const fn new(bits: [usize; 3], has_parity: bool, steps: i32) -> Self {
        Self { bits, has_parity, steps, spacing: 0 }
    }

    /// The value of a rung in the lower half of a range of ASTC.
    #[cfg(test)]
    pub(in crate::codec) fn value_of_rung(self, rung: i32) -> i32 {
        (rung * self.spacing + RUNG_START) >> 8
    }

    /// The rung of a range of ASTC that is nearest to a value in 16ths, counted from the nearer end of the range.
    #[inline(always)]
    pub(in crate::codec) fn rung<S: Simd>(self, value: I<S>) -> I<S> {
        let folded = value.min(-value + 4080).max(0);
        let rung =
            (((folded << 4) + (128 - RUNG_START + self.spacing / 2)) * (0x40_0000 / self.spacing)) >> 22;
        rung.min((0x7fff - RUNG_START) / self.spacing)
    }

    /// The weights of a pair of places, in 64ths.
    #[inline(always)]
    pub(super) fn weights<S: Simd>(self, places: I<S>) -> I<S> {
        let step = (0x4000 + self.steps / 2) / self.steps;
        places.scale_pairs(step as i16).add_pairs(places.all(128 * ONES)).shift_pairs(8)
    }

    /// Quantizes a colour, given in 16ths of an 8-bit step so that 255 is 4080, to the nearest codes with this
    /// `parity`.
    #[inline(always)]
    pub(super) fn snapped<S: Simd>(self, parity: I<S>, color: Color<S>) -> Color<S> {
        if self.spacing > 0 {
            let lower = each!(c in 3 => (self.rung(color[c]) * self.spacing + RUNG_START) >> 8);
            return each!(c in 3 => (-lower[c] + 255).when(color[c].gt(2040), lower[c]));
        }
        let spare = usize::from(self.has_parity);
        each!(c in 3 => {
            let largest = (1 << self.bits[c]) - 1;
            // In 256ths of a code.
            let place = (color[c].max(0).min(4080) * (largest * 257)) >> 12;
            let code = (place - (parity << 8) + (128 << spare)) >> (spare + 8);
            (code.max(0).min(largest >> spare) << spare) + parity
        })
    }

    #[inline(always)]
    pub(in crate::codec) fn widened<S: Simd>(self, codes: Color<S>) -> Color<S> {
        each!(c in 3 => (codes[c] << (8 - self.bits[c])) | (codes[c] >> (2 * self.bits[c] - 8)))
    }
}
