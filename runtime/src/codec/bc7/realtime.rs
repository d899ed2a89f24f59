//! The twin of `shaders/transcode/bc7.wgsl`.
//!
//! An opaque block takes the best of mode 6, and of mode 1 in halves across or down. Mode 5 is for a block with alpha,
//! whose lowest and highest alpha it keeps exactly, and for one of a single colour, which it also keeps.

use crate::codec::blocks::BlockLanes;
use crate::codec::realtime::{Bits, Cloud, Grid, Line, Ramp, RowEncoder, Split, Texels, packed, row_encoder};
use crate::simd::{I, ONES, Simd, each};
use texnodal_shaders as wgsl;

pub(super) const TRANSCODER: &[&str] = &[wgsl::transcode::LINE, wgsl::transcode::RAMP, wgsl::transcode::BC7];
pub(crate) const ENCODE_ROW: RowEncoder = row_encoder!(4, encode);

const GRID_OF_1: Grid = Grid::new([7; 3], true, 7);
const GRID_OF_5: Grid = Grid::new([7; 3], false, 3);
const GRID_OF_6: Grid = Grid::new([8; 3], true, 15);

/// The two partitions into halves, by their numbers.
const HALVES: [(i32, Split); 2] = [(0, Split::LeftRight), (13, Split::TopBottom)];

#[inline(always)]
fn encode<S: Simd>(s: S, block: &BlockLanes<S>) -> Bits<S> {
    let (mut all_bits, mut any_bits) = (block[0], block[0]);
    for &texel in block {
        (all_bits, any_bits) = (all_bits & texel, any_bits | texel);
    }
    let (is_solid, has_alpha) = (((all_bits ^ any_bits) << 8).eq(0), !all_bits.byte(3).eq(255));
    let (texels, mut bits) = (Texels::new(block), Bits::new(s));
    if (!(is_solid | has_alpha)).any() {
        bits = opaque(s, &texels);
    }
    if (is_solid | has_alpha).any() {
        let mut color = solid(all_bits);
        if (has_alpha & !is_solid).any() {
            color = color.when(is_solid, &anchored(s, &texels, GRID_OF_5, 0));
        }
        bits = mode_5(s, &color, &Ramp::new(block, 3, 3)).when(is_solid | has_alpha, bits);
    }
    bits
}

#[inline(always)]
fn opaque<S: Simd>(s: S, texels: &Texels<S, 8>) -> Bits<S> {
    let whole = anchored(s, texels, GRID_OF_6, 0);
    let (mut best, mut least) = (mode_6(s, &whole), whole.error);
    for (number, split) in HALVES {
        let [first, second] = &texels.halves(split);
        let lines = [anchored(s, first, GRID_OF_1, 0), anchored(s, second, GRID_OF_1, 7)];
        let error = lines[0].error + lines[1].error;
        (best, least) = (mode_1(s, number, split, &lines).when(error.lt(least), best), least.min(error));
    }
    best
}

/// Fits a line, and orients it so that the index of the `anchor` texel has a top bit of 0. The format does not store
/// that bit.
#[inline(always)]
fn anchored<S: Simd, const PAIRS: usize>(
    s: S,
    texels: &Texels<S, PAIRS>,
    grid: Grid,
    anchor: usize,
) -> Line<S, PAIRS> {
    let cloud = Cloud::new(s, texels);
    // In mode 6 the p-bits keep alpha at 255. In mode 1 they let a line reach black or white, whichever is nearer.
    // Mid-grey sums to 384 over three channels.
    let is_dark = (cloud.sums[0] + cloud.sums[1] + cloud.sums[2]).lt(384 * 2 * PAIRS as i32);
    let parity = I::splat(s, (grid.steps == 15).into()).when(is_dark, i32::from(grid.has_parity));
    let line = cloud.line(s, grid, parity, [0, 0]);
    line.turned(parity.all(grid.steps), (line.place(anchor) << 1).gt(grid.steps))
}

/// Stores one colour exactly in mode 5. Its 7-bit endpoints reach only every other value, and index 1 between a code
/// and its neighbour gives the rest.
#[inline(always)]
fn solid<S: Simd>(rgba: I<S>) -> Line<S, 8> {
    let near = each!(c in 3 => rgba.byte(c) >> 1);
    let value = GRID_OF_5.widened(near);
    Line {
        codes: [near, each!(c in 3 => near[c] + rgba.byte(c) - value[c])],
        pairs: [rgba.all(ONES); 8],
        error: rgba.all(0),
    }
}

/// Writes each index in `width` bits, but the index of an anchor in one fewer. The first texel is an anchor, and so is
/// the last if there are two `subsets`.
#[inline(always)]
fn put_places<S: Simd>(bits: &mut Bits<S>, pairs: &[I<S>; 8], width: usize, subsets: usize) {
    let [first, second] = packed(pairs, width);
    bits.put((first & ((1 << width) - 1)) | (first.shift_unsigned(width) << (width - 1)), 8 * width - 1);
    bits.put(second, 8 * width + 1 - subsets);
}

#[inline(always)]
fn mode_6<S: Simd>(s: S, line: &Line<S, 8>) -> Bits<S> {
    let mut bits = Bits::new(s);
    bits.put(I::splat(s, 64), 7);
    for i in 0..6 {
        bits.put(line.codes[i % 2][i / 2] >> 1, 7);
    }
    bits.put(I::splat(s, 0xffff), 16);
    put_places(&mut bits, &line.pairs, 4, 1);
    bits
}

#[inline(always)]
fn mode_1<S: Simd>(s: S, number: i32, split: Split, lines: &[Line<S, 4>; 2]) -> Bits<S> {
    let mut bits = Bits::new(s);
    bits.put(I::splat(s, 2 | number << 2), 8);
    for i in 0..12 {
        bits.put(lines[i / 2 % 2].codes[i % 2][i / 4] >> 1, 6);
    }
    bits.put((lines[0].codes[0][0] & 1) | ((lines[1].codes[0][0] & 1) << 1), 2);
    put_places(&mut bits, &split.joined(lines), 3, 2);
    bits
}

#[inline(always)]
fn mode_5<S: Simd>(s: S, color: &Line<S, 8>, alpha: &Ramp<S>) -> Bits<S> {
    let (mut bits, turns) = (Bits::new(s), alpha.places[0].gt(1));
    bits.put(I::splat(s, 32), 8);
    for i in 0..6 {
        bits.put(color.codes[i % 2][i / 2], 7);
    }
    bits.put((alpha.high | (alpha.low << 8)).when(turns, alpha.low | (alpha.high << 8)), 16);
    put_places(&mut bits, &color.pairs, 2, 1);
    let (pairs, flips) = (alpha.pairs(), I::splat(s, 3 * ONES).when(turns, 0));
    put_places(&mut bits, &each!(p in 8 => pairs[p] ^ flips), 2, 1);
    bits
}
