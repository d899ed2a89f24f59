//! Encodes ASTC 4x4 in real time. It is the CPU twin of `shaders/transcode/astc.wgsl`, which has the layout of each form
//! and explains the packing of trits and quints.
//!
//! An opaque block takes the best of one line with 16 weights, and of two lines with 4, in halves across or down. A block
//! with alpha gives it a plane of its own, which keeps 0 and 255. One of a single colour is stored exactly.

use super::block::SOLID_HEADER;
use super::sequence::{QUINT_SHARES, TRIT_SHARES};
use crate::codec::blocks::BlockLanes;
use crate::codec::realtime::{Bits, Cloud, Grid, Line, Ramp, RowEncoder, Split, Texels, packed, row_encoder};
use crate::simd::{I, Simd, each};
use texnodal_shaders as wgsl;

pub(super) const TRANSCODER: &[&str] = &[wgsl::transcode::LINE, wgsl::transcode::RAMP, wgsl::transcode::ASTC];
pub(crate) const ENCODE_ROW: RowEncoder = row_encoder!(4, encode);

/// The bits that the weights leave hold endpoints of 192 values, of 40 and of 48. A test shows that each spacing gives
/// exactly the values of its range.
const GRID_OF_WHOLE: Grid = Grid { spacing: 341, ..Grid::new([8; 3], false, 15) };
const GRID_OF_HALF: Grid = Grid { spacing: 1664, ..Grid::new([8; 3], false, 3) };
const GRID_WITH_ALPHA: Grid = Grid { spacing: 1387, ..Grid::new([8; 3], false, 3) };

/// The block mode is the first 11 bits of a block. All three have a grid of 4x4 weights.
const MODE_OF_16_VALUES: i32 = 578;
const MODE_OF_4_VALUES: i32 = 66;
const MODE_OF_4_VALUES_IN_TWO_PLANES: i32 = 1090;

/// The endpoint modes that store both ends directly.
const ENDS_RGB: i32 = 8;
const ENDS_RGBA: i32 = 12;

/// The block mode, the number of partitions less one, and the endpoint mode. Two partitions leave room for their seed.
const HEADER_OF_WHOLE: i32 = MODE_OF_16_VALUES | ENDS_RGB << 13;
const HEADER_OF_HALVES: i32 = MODE_OF_4_VALUES | 1 << 11 | ENDS_RGB << 25;
const HEADER_WITH_ALPHA: i32 = MODE_OF_4_VALUES_IN_TWO_PLANES | ENDS_RGBA << 13;

/// The seeds whose partition patterns split a block into halves.
const HALVES: [(i32, Split); 2] = [(28, Split::LeftRight), (136, Split::TopBottom)];

#[inline(always)]
fn encode<S: Simd>(s: S, block: &BlockLanes<S>) -> Bits<S> {
    let (mut all_bits, mut any_bits) = (block[0], block[0]);
    for &texel in block {
        (all_bits, any_bits) = (all_bits & texel, any_bits | texel);
    }
    let (is_solid, is_opaque) = (all_bits.eq(any_bits), all_bits.byte(3).eq(255));
    let mut bits = solid(s, all_bits);
    if (is_opaque & !is_solid).any() {
        bits = opaque(s, block).when(is_opaque & !is_solid, bits);
    }
    if (!(is_opaque | is_solid)).any() {
        bits = bits.when(is_opaque | is_solid, with_alpha(s, block));
    }
    bits
}

#[inline(always)]
fn solid<S: Simd>(s: S, rgba: I<S>) -> Bits<S> {
    let mut bits = Bits::new(s);
    bits.put(rgba.all(SOLID_HEADER as i32), 32);
    bits.put(rgba.all((SOLID_HEADER >> 32) as i32), 32);
    for c in 0..4 {
        bits.put(rgba.byte(c) * 257, 16);
    }
    bits
}

#[inline(always)]
fn opaque<S: Simd>(s: S, block: &BlockLanes<S>) -> Bits<S> {
    let texels = Texels::new(block);
    let (whole, mut best) = (rising(s, &texels, GRID_OF_WHOLE), Bits::new(s));
    best.put(I::splat(s, HEADER_OF_WHOLE), 17);
    put_trits(&mut best, &each!(i in 6 => whole.codes[i % 2][i / 2]), GRID_OF_WHOLE, 6);
    best.put(I::splat(s, 0), 1);
    put_weights(&mut best, &whole.pairs, 4);
    let mut least = whole.error;
    for (seed, split) in HALVES {
        let [first, second] = &texels.halves(split);
        let (lines, mut bits) =
            ([rising(s, first, GRID_OF_HALF), rising(s, second, GRID_OF_HALF)], Bits::new(s));
        bits.put(I::splat(s, HEADER_OF_HALVES | seed << 13), 29);
        put_quints(&mut bits, &each!(i in 12 => lines[i / 6].codes[i % 2][i / 2 % 3]));
        bits.put(I::splat(s, 0), 3);
        put_weights(&mut bits, &split.joined(&lines), 2);
        let error = lines[0].error + lines[1].error;
        (best, least) = (bits.when(error.lt(least), best), least.min(error));
    }
    best
}

#[inline(always)]
fn with_alpha<S: Simd>(s: S, block: &BlockLanes<S>) -> Bits<S> {
    let (color, alpha, mut bits) =
        (rising(s, &Texels::new(block), GRID_WITH_ALPHA), Ramp::new(block, 3, 3), Bits::new(s));
    bits.put(I::splat(s, HEADER_WITH_ALPHA), 17);
    let ends =
        each!(i in 8 => if i < 6 { color.codes[i % 2][i / 2] } else { [alpha.low, alpha.high][i % 2] });
    put_trits(&mut bits, &ends, GRID_WITH_ALPHA, 4);
    // The second plane of weights is for channel 3, which is alpha.
    bits.put(I::splat(s, 3), 2);
    let pairs = alpha.pairs();
    put_weights(&mut bits, &each!(p in 8 => color.pairs[p] | (pairs[p] << 2)), 4);
    bits
}

/// Fits a line, and puts its darker end first. In the other order, a decoder would apply blue contraction.
#[inline(always)]
fn rising<S: Simd, const PAIRS: usize>(s: S, texels: &Texels<S, PAIRS>, grid: Grid) -> Line<S, PAIRS> {
    let line = Cloud::new(s, texels).line(s, grid, I::splat(s, 0), [0, 0]);
    let [first, second] = each!(e in 2 => line.codes[e][0] + line.codes[e][1] + line.codes[e][2]);
    line.turned(first.all(grid.steps), second.lt(first))
}

/// The weights fill the block from its top down, so the last comes first and each is back to front.
#[inline(always)]
fn put_weights<S: Simd>(bits: &mut Bits<S>, pairs: &[I<S>; 8], width: usize) {
    let [first, second] = packed(pairs, width);
    bits.put(reversed(second).shift_unsigned(32 - 8 * width), 8 * width);
    bits.put(reversed(first).shift_unsigned(32 - 8 * width), 8 * width);
}

/// All 32 bits back to front.
#[inline(always)]
fn reversed<S: Simd>(mut word: I<S>) -> I<S> {
    for (run, lower) in [(1, 0x5555_5555), (2, 0x3333_3333), (4, 0x0f0f_0f0f), (8, 0x00ff_00ff), (16, 0xffff)]
    {
        word = ((word >> run) & lower) | ((word & lower) << run);
    }
    word
}

/// Splits the code that is nearest to an endpoint `value` into its digit in `base` and its plain bits. The lowest plain
/// bit selects the upper half of the range, which mirrors the lower.
#[inline(always)]
fn code_of<S: Simd>(value: I<S>, grid: Grid, base: i32) -> (I<S>, I<S>) {
    let rung = grid.rung(value << 4);
    // Lanes cannot divide, so this multiplies by the reciprocal of `base`.
    let upper = (rung * (0x1_0000 / base + 1)) >> 16;
    (rung - upper * base, (upper << 1) | (value >> 7))
}

#[inline(always)]
fn put_trits<S: Simd>(bits: &mut Bits<S>, values: &[I<S>], grid: Grid, plain_bits: usize) {
    for group in values.chunks(5) {
        let codes =
            each!(i in 5 => code_of(if i < group.len() { group[i] } else { group[0].all(0) }, grid, 3));
        let [a, b, c, d, e] = each!(i in 5 => codes[i].0);
        let low = (a | 12).when(b.eq(2), (b << 4) | (a << 2) | 3).when(c.eq(2), (c << 4) | (b << 2) | a);
        let top_is_two = (((low >> 2) << 5) | (low & 3) | 28).when(d.eq(2), (d << 7) | low | 96);
        let packed = top_is_two.when(e.eq(2), (e << 7) | (d << 5) | low);
        put_group(bits, &codes[..group.len()], plain_bits, packed, &TRIT_SHARES);
    }
}

#[inline(always)]
fn put_quints<S: Simd>(bits: &mut Bits<S>, values: &[I<S>; 12]) {
    for group in values.as_chunks::<3>().0 {
        let codes = each!(i in 3 => code_of(group[i], GRID_OF_HALF, 5));
        let [a, b, c] = each!(i in 3 => codes[i].0);
        let low = ((a << 3) | 5).when(b.eq(4), (b << 3) | a);
        let packed = ((low & 25) | (((low ^ 6) & 6) << 4) | 6).when(c.eq(4), (c << 5) | low);
        let two_fours = c.all(7).when(c.eq(4), (c << 3) | 6);
        put_group(bits, &codes, 3, two_fours.when(a.eq(4) & b.eq(4), packed), &QUINT_SHARES);
    }
}

/// Each code's plain bits, and then its share of the `packed` digits.
#[inline(always)]
fn put_group<S: Simd>(
    bits: &mut Bits<S>,
    codes: &[(I<S>, I<S>)],
    plain_bits: usize,
    mut packed: I<S>,
    shares: &[u32],
) {
    for (&(_, plain), share) in codes.iter().zip(shares.iter().map(|&share| share as usize)) {
        bits.put(plain | ((packed & ((1 << share) - 1)) << plain_bits), plain_bits + share);
        packed = packed >> share;
    }
}

#[cfg(test)]
mod tests {
    use super::super::range::Range;
    use super::*;

    #[test]
    fn each_spacing_gives_the_values_of_its_range() {
        // The number of endpoint values in each form, and the bits that are left for them.
        for (grid, values, bits, count) in
            [(GRID_OF_WHOLE, 6, 47, 192), (GRID_OF_HALF, 12, 67, 40), (GRID_WITH_ALPHA, 8, 45, 48)]
        {
            let range = Range::of_colors(values, bits).unwrap();
            assert_eq!(range.count(), count);
            let lower_half: Vec<u8> =
                (0..count as i32 / 2).map(|rung| grid.value_of_rung(rung) as u8).collect();
            assert_eq!(lower_half, range.colors().sorted()[..count / 2]);
        }
    }
}
