//! From a block of UASTC to BC7, with no search. Each mode has a counterpart there with the same partition, so only the
//! rounding of the endpoints and some weights is lost. An alpha of 0 or 255 stays so.

use super::block::{Block, Fields};
use crate::codec::astc::layout::ERROR_COLOR;
use crate::codec::bc7::layout::{self as bc7, MODES, WEIGHTS};
use crate::codec::bc7::solid;
use crate::codec::bptc::{Parity, partition};
use crate::image::Texel;
use crate::simd::each;

/// The mode of BC7 for each mode of UASTC, as the specification has it.
const COUNTERPARTS: [u8; 19] = [6, 3, 1, 2, 3, 6, 5, 2, 5, 7, 6, 5, 6, 5, 6, 6, 7, 5, 6];

/// What moving an alpha away from 0 or 255 counts for. It is more than the error of any rounding.
const LOST_END: u32 = 1 << 16;

/// For indices of 2, 3 and 4 bits in BC7, and for each weight from 0 to 64, the index whose weight is nearest.
const NEAREST_INDICES: [[u8; 65]; 3] = each!(set in 3 => each!(weight in 65 => {
    let mut index = 0;
    while index + 1 < 4 << set && (WEIGHTS[set][index] + WEIGHTS[set][index + 1]) < 2 * weight as u8 {
        index += 1;
    }
    index as u8
}));

pub(crate) fn transcode(words: [u32; 4]) -> [u32; 4] {
    match Block::unpack(bytemuck::cast(words)) {
        Block::Illegal => solid::fields(ERROR_COLOR).pack(),
        Block::Solid(color) => solid::fields(color).pack(),
        Block::Lines(fields) => of_lines(&fields).pack(),
    }
}

fn of_lines(fields: &Fields) -> bc7::Fields {
    let (number, own) = (COUNTERPARTS[fields.mode.number], fields.partition());
    let (mode, weights) = (&MODES[usize::from(number)], fields.mode.weights());
    let mut out = bc7::Fields { mode: number, partition: own.bc7_number, ..Default::default() };
    // BC7 gives its second set of indices to alpha, and lets another channel trade places with that.
    let apart = fields.apart.unwrap_or(3);
    out.rotation = (apart as u8 + 1) % 4;
    let anchors = partition(mode.subsets, own.bc7_number.into()).1;
    for (ends, anchor) in out.ends.iter_mut().zip(anchors).take(mode.subsets) {
        let mut wanted = fields.ends[own.subset_of(anchor)];
        wanted.iter_mut().for_each(|end| end.swap(apart, 3));
        *ends = rounded_pair(mode, wanted).map(u32::from_le_bytes);
    }
    for plane in 0..fields.mode.planes {
        let nearest = &NEAREST_INDICES[mode.index_bits[plane] as usize - 2];
        let indices =
            fields.indices[plane].iter().map(|&index| nearest[usize::from(weights[usize::from(index)])]);
        out.indices[plane] = indices.rev().fold(0, |nibbles, index| nibbles << 4 | u64::from(index));
    }
    out
}

/// The nearest two endpoints that a mode can store, with the best p-bits.
fn rounded_pair(mode: &bc7::Mode, wanted: [Texel; 2]) -> [Texel; 2] {
    if mode.parity == Parity::Free {
        return wanted.map(|end| rounded(mode, end, None).0);
    }
    let [even, odd] = [0, 1].map(|p_bit| wanted.map(|end| rounded(mode, end, Some(p_bit))));
    let is_odd = |end: usize| match mode.parity {
        Parity::Shared => odd[0].1 + odd[1].1 < even[0].1 + even[1].1,
        _ => odd[end].1 < even[end].1,
    };
    [0, 1].map(|end| if is_odd(end) { odd[end].0 } else { even[end].0 })
}

/// The nearest endpoint with the given p-bit, if the mode has one, and its squared error.
fn rounded(mode: &bc7::Mode, wanted: Texel, p_bit: Option<u32>) -> (Texel, u32) {
    let (mut end, mut error) = (wanted, 0);
    for channel in (0..4).filter(|&channel| mode.channel_bits(channel) > 0) {
        let (bits, value) =
            (mode.channel_bits(channel) + u32::from(p_bit.is_some()), u32::from(wanted[channel]));
        let largest = (1 << bits) - 1;
        let code = match p_bit {
            None => (value * largest + 127) / 255,
            Some(bit) => ((value * largest + 255 - 255 * bit) / 510).min(largest / 2) * 2 + bit,
        };
        let widened = code << (8 - bits) | code >> (2 * bits - 8);
        let loses_end = channel == 3 && matches!(value, 0 | 255) && widened != value;
        error += if loses_end { LOST_END } else { widened.abs_diff(value).pow(2) };
        end[channel] = widened as u8;
    }
    (end, error)
}
