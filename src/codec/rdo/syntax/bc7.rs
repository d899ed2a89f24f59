//! A BC7 block in mode 6, with both p-bits set.
//!
//! The head has the mode, eight codes of seven bits and the first p-bit. The tail has the second p-bit and the indices.
//! An opaque block needs both bits to be 1. Holding them so in all blocks lets any head go with any tail.

use super::interface::{Form, Steps, Syntax, Unit, copy_words, packed, unpacked};
use crate::codec::rdo::color::Color;
use crate::codec::rdo::ends::{EndsFit, Scale};
use crate::runtime::codec::bc7::layout::{WEIGHTS, decode};
use crate::runtime::image::Texel;
use crate::runtime::simd::each;

/// The bits of a head that are not endpoints, and what they must be.
const FIXED_BITS: u64 = 1 << 63 | 0x7f;
const MODE_AND_P_BIT: u64 = 1 << 63 | 0x40;

pub(in crate::codec::rdo) struct Bc7Mode6(Scale);

impl Bc7Mode6 {
    pub(in crate::codec::rdo) fn new() -> Self {
        Self(Scale::new((1..=255_u8).step_by(2).map(f32::from)))
    }
}

/// The lowest bit of one channel of one endpoint.
fn shift_of(channel: usize, end: usize) -> usize {
    7 + 14 * channel + 7 * end
}

impl Syntax for Bc7Mode6 {
    fn form(&self) -> Form {
        let weights = &const { each!(step in 16 => WEIGHTS[2][step] as f32 / 64.0) };
        Form { head_bytes: 8, tail_bytes: 8, weights, direction: None, surcharge: 0.0 }
    }

    fn ends(&self, head: u64) -> Option<[Color; 2]> {
        let color =
            |end| Color::from(each!(channel in 4 => ((head >> shift_of(channel, end)) as u8) << 1 | 1));
        (head & FIXED_BITS == MODE_AND_P_BIT).then(|| [color(0), color(1)])
    }

    fn steps(&self, tail: u64) -> Option<Steps> {
        // The first index has three bits, which lie above the p-bit.
        (tail & 1 == 1).then(|| unpacked(tail & !15 | (tail & 15) >> 1, 4))
    }

    fn head(&self, fit: &EndsFit) -> Option<u64> {
        (0..4).try_fold(MODE_AND_P_BIT, |head, channel| {
            let [first, second] = fit.rounded(channel, &self.0, |_, _| true)?;
            Some(head | (first as u64) << shift_of(channel, 0) | (second as u64) << shift_of(channel, 1))
        })
    }

    fn tail(&self, mut steps: Steps) -> u64 {
        steps[0] = steps[0].min(7) << 1 | 1;
        packed(steps, 4)
    }

    fn decode(&self, unit: Unit, texels: &mut [Texel]) {
        copy_words(decode(&bytemuck::cast(unit)), texels);
    }
}
