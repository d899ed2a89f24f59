//! The endpoints and the steps between them that a format can store.

use crate::codec::bptc::Parity;
use crate::simd::{I, ONES, Simd, each};

/// One value for each of so many channels.
pub(super) type Color<S, const C: usize> = [I<S>; C];

#[derive(Clone, Copy)]
pub(in crate::codec) struct Grid {
    /// The bits of each channel of an endpoint, including any p-bit.
    pub bits: [usize; 4],
    pub parity: Parity,
    pub steps: i32,
    /// For a range of ASTC with trits or quints, the distance between its values, in 256ths. Otherwise it is 0.
    pub spacing: i32,
}

/// The values in the lower half of a range of ASTC are `(rung * spacing + RUNG_START) >> 8`, and the upper half mirrors
/// them. This offset makes the formula exact for all the ranges that are used.
const RUNG_START: i32 = 48;

impl Grid {
    /// Endpoints of so many `bits` in every channel, with indices of `index_bits`.
    pub(in crate::codec) const fn new(bits: usize, parity: Parity, index_bits: u32) -> Self {
        Self { bits: [bits; 4], parity, steps: (1 << index_bits) - 1, spacing: 0 }
    }

    /// The value of a rung in the lower half of a range of ASTC.
    #[cfg(test)]
    pub(in crate::codec) fn value_of_rung(self, rung: i32) -> i32 {
        (rung * self.spacing + RUNG_START) >> 8
    }

    /// The weights of a pair of places, in 64ths.
    #[inline(always)]
    pub(super) fn weights<S: Simd>(self, places: I<S>) -> I<S> {
        let step = (0x4000 + self.steps / 2) / self.steps;
        places.scale_pairs(step as i16).add_pairs(places.all(128 * ONES)).shift_pairs(8)
    }

    /// The nearest endpoint to a `color` that has this p-bit. The colour is in 16ths of an 8-bit step, so that 255 is
    /// 4080. The endpoint is widened to 8 bits.
    #[inline(always)]
    pub(super) fn snapped<S: Simd, const C: usize>(self, p_bit: I<S>, color: Color<S, C>) -> Color<S, C> {
        if self.spacing > 0 {
            return each!(c in C => self.on_range(color[c]));
        }
        let spare = usize::from(self.parity != Parity::Free);
        each!(c in C => {
            let (bits, largest) = (self.bits[c], (1 << self.bits[c]) - 1);
            // In 256ths of a code.
            let place = (color[c].max(0).min(4080) * (largest * 257)) >> 12;
            let code = (place - (p_bit << 8) + (128 << spare)) >> (spare + 8);
            let code = (code.max(0).min(largest >> spare) << spare) + p_bit;
            (code << (8 - bits)) | (code >> (2 * bits - 8))
        })
    }

    /// The value of a range of ASTC that is nearest to one in 16ths.
    #[inline(always)]
    fn on_range<S: Simd>(self, value: I<S>) -> I<S> {
        let folded = value.min(-value + 4080).max(0);
        let rung =
            (((folded << 4) + (128 - RUNG_START + self.spacing / 2)) * (0x40_0000 / self.spacing)) >> 22;
        let lower = (rung.min((0x7fff - RUNG_START) / self.spacing) * self.spacing + RUNG_START) >> 8;
        (-lower + 255).when(value.gt(2040), lower)
    }

    /// How much nearer a p-bit of 1 comes to a `color` in 16ths than one of 0, as a sum of squares over the `channels`.
    #[inline(always)]
    pub(super) fn gain_of_odd<S: Simd, const C: usize>(
        self,
        color: Color<S, C>,
        channels: &Color<S, C>,
    ) -> I<S> {
        let mut gain = color[0].all(0);
        let [even, odd] = each!(p_bit in 2 => self.snapped(gain.all(p_bit as i32), color));
        for c in 0..C {
            let wanted = color[c].max(0).min(4080);
            gain += ((even[c] - odd[c]) * (((even[c] + odd[c]) << 3) - wanted)) & channels[c];
        }
        gain
    }
}
