//! A block of UASTC in mode 0, or with alpha in mode 10. Both have one line and weights of four bits.
//!
//! Their weights start at bit 65, so one bit of the endpoints lies in the upper half. In a unit that bit is moved down
//! among the hints, which are otherwise zero. The hints are found again once the units have been chosen.

use super::astc::WEIGHTS;
use super::interface::{Form, Steps, Syntax, Unit, packed, unpacked};
use crate::codec::driver::RUN;
use crate::codec::rdo::color::Color;
use crate::codec::rdo::ends::{EndsFit, Scale};
use crate::codec::uastc::hints;
use crate::runtime::codec::uastc::block::{Block, Fields, Hints};
use crate::runtime::codec::uastc::modes::Mode;
use crate::runtime::image::Texel;
use rayon::prelude::*;

/// The numbers of the modes without alpha and with it.
const MODES: [usize; 2] = [0, 10];

/// The last bit of the endpoints, and the hint's bit that it is kept in.
const LAST_END_BIT: u32 = 64;
const SPARE_BIT: u32 = 18;

/// About what a block's two bytes of hints cost as literals.
const HINT_BITS: f32 = 11.0;

/// About the bits that a block loses if its third byte differs from that of the head that it copies, times how many times
/// less an error in ETC1 matters than one in UASTC itself.
const UNUSUAL_BIAS_BITS: f32 = 32.0;

pub(in crate::codec::rdo) struct UastcLine([Scale; 2]);

impl UastcLine {
    pub(in crate::codec::rdo) fn new() -> Self {
        let values = |number| Mode::numbered(number).range.colors().sorted();
        Self(MODES.map(|number| Scale::new(values(number).into_iter().map(f32::from))))
    }
}

fn is_line(bits: u128) -> bool {
    Mode::of_block(bits).is_some_and(|mode| MODES.contains(&mode.number))
}

/// Turns a block without hints into its unit, or a unit into its block.
fn swapped(bits: u128) -> u128 {
    let differs = (bits >> LAST_END_BIT ^ bits >> SPARE_BIT) & u128::from(is_line(bits));
    bits ^ (differs << LAST_END_BIT | differs << SPARE_BIT)
}

impl Syntax for UastcLine {
    fn form(&self) -> Form {
        Form { head_bytes: 8, tail_bytes: 8, weights: &WEIGHTS, direction: None, surcharge: HINT_BITS }
    }

    fn ends(&self, head: u64) -> Option<[Color; 2]> {
        match is_line(head.into()).then(|| Block::unpack(swapped(head.into())))? {
            Block::Lines(fields) => Some(fields.ends[0].map(Color::from)),
            _ => None,
        }
    }

    fn steps(&self, tail: u64) -> Option<Steps> {
        // The first index has three bits, which lie above the one that has been moved.
        (tail & 1 == 0).then(|| unpacked(tail & !15 | (tail & 15) >> 1, 4))
    }

    fn head(&self, fit: &EndsFit) -> Option<u64> {
        let has_alpha = usize::from(fit.ideal.iter().any(|end| end.0[3] < 254.5));
        let (mode, scale, mut ends) = (Mode::numbered(MODES[has_alpha]), &self.0[has_alpha], [[255; 4]; 2]);
        for &channel in mode.channels.stored() {
            let [first, second] =
                fit.rounded(channel, scale, |_, _| true)?.map(|code| scale.value(code) as u8);
            (ends[0][channel], ends[1][channel]) = (first, second);
        }
        let fields = Fields { mode, partition: 0, apart: None, ends: [ends; 3], indices: [[0; 16]; 2] };
        Some(swapped(fields.pack()) as u64)
    }

    fn tail(&self, mut steps: Steps) -> u64 {
        steps[0] = steps[0].min(7) << 1;
        packed(steps, 4)
    }

    fn decode(&self, unit: Unit, texels: &mut [Texel]) {
        texels.copy_from_slice(&Block::unpack(swapped(unit)).texels());
    }

    fn to_units(&self, blocks: &mut [u8]) {
        for block in blocks.as_chunks_mut().0 {
            let bits = u128::from_le_bytes(*block);
            let bare = Mode::of_block(bits).map_or(bits, |mode| Hints::default().put_in(mode, bits));
            *block = swapped(bare).to_le_bytes();
        }
    }

    fn to_blocks(&self, units: &mut [u8], lambda: f32) {
        units.as_chunks_mut().0.par_chunks_mut(RUN).for_each(|units| {
            units.iter_mut().for_each(|unit| *unit = swapped(u128::from_le_bytes(*unit)).to_le_bytes());
            hints::fill(units, lambda * UNUSUAL_BIAS_BITS);
        });
    }
}
