//! The twin of `shaders/transcode/bc7.wgsl`.
//!
//! An opaque block takes the best of mode 6, and of mode 1 in halves across or down. Mode 5 is for a block with alpha,
//! whose lowest and highest alpha it keeps exactly, and for one of a single colour, which it also keeps.

use crate::codec::blocks::BlockLanes;
use crate::codec::realtime::{Bits, Cloud, Grid, Line, Ramp, Realtime, row_encoder};
use crate::simd::{I, Simd, each};
use crate::texture::wgsl;

pub(super) const REALTIME: Realtime = Realtime {
    shader: &[wgsl!("transcode/line"), wgsl!("transcode/ramp"), wgsl!("transcode/bc7")],
    encode_row: row_encoder!(4, encode),
};

const GRID_OF_1: Grid = Grid::new([7; 3], true, 7);
const GRID_OF_5: Grid = Grid::new([7; 3], false, 3);
const GRID_OF_6: Grid = Grid::new([8; 3], true, 15);

/// The two partitions into halves: their numbers, and the texels of their second subsets.
const HALVES: [(i32, u16); 2] = [(0, 0xcccc), (13, 0xff00)];

#[inline(always)]
fn encode<S: Simd>(s: S, block: &BlockLanes<S>) -> Bits<S> {
    let (mut all_bits, mut any_bits) = (block[0], block[0]);
    for &texel in block {
        (all_bits, any_bits) = (all_bits & texel, any_bits | texel);
    }
    let (is_solid, has_alpha) = (((all_bits ^ any_bits) << 8).eq(0), !all_bits.byte(3).eq(255));
    let mut bits = Bits::new(s);
    if (!(is_solid | has_alpha)).any() {
        bits = opaque(s, block);
    }
    if (is_solid | has_alpha).any() {
        let mut color = solid(all_bits);
        if (has_alpha & !is_solid).any() {
            color = color.when(is_solid, &anchored(s, block, 0xffff, GRID_OF_5, 0));
        }
        bits = mode_5(s, &color, &Ramp::new(block, 3, 3)).when(is_solid | has_alpha, bits);
    }
    bits
}

#[inline(always)]
fn opaque<S: Simd>(s: S, block: &BlockLanes<S>) -> Bits<S> {
    let whole = anchored(s, block, 0xffff, GRID_OF_6, 0);
    let (mut best, mut least) = (mode_6(s, &whole), whole.error);
    for (number, second) in HALVES {
        let lines = [anchored(s, block, !second, GRID_OF_1, 0), anchored(s, block, second, GRID_OF_1, 15)];
        let error = lines[0].error + lines[1].error;
        (best, least) = (mode_1(s, number, &lines).when(error.lt(least), best), least.min(error));
    }
    best
}

/// A line whose `anchor` texel has a place in the lower half.
#[inline(always)]
fn anchored<S: Simd>(s: S, block: &BlockLanes<S>, members: u16, grid: Grid, anchor: usize) -> Line<S> {
    let cloud = Cloud::new(s, block, members);
    // In mode 6 the p-bits keep alpha at 255. In mode 1 they let a line reach black or white, whichever is nearer.
    let is_dark = (cloud.sums[0] + cloud.sums[1] + cloud.sums[2]).lt(384 << cloud.count_shift);
    let parity = I::splat(s, (grid.steps == 15).into()).when(is_dark, i32::from(grid.has_parity));
    let line = cloud.line(s, grid, parity, [0, 0]);
    line.turned(parity.all(grid.steps), members, (line.places[anchor] << 1).gt(grid.steps))
}

/// At place 1, a code and its neighbour give the value between them.
#[inline(always)]
fn solid<S: Simd>(rgba: I<S>) -> Line<S> {
    let near = each!(c in 3 => rgba.byte(c) >> 1);
    let value = GRID_OF_5.widened(near);
    Line {
        codes: [near, each!(c in 3 => near[c] + rgba.byte(c) - value[c])],
        places: [rgba.all(1); 16],
        error: rgba.all(0),
    }
}

/// Each place in so many bits, or one fewer at the `anchors`.
#[inline(always)]
fn put_places<S: Simd>(bits: &mut Bits<S>, places: &[I<S>; 16], width: usize, anchors: usize) {
    for t in 0..16 {
        bits.put(places[t], width - (anchors >> t & 1));
    }
}

#[inline(always)]
fn mode_6<S: Simd>(s: S, line: &Line<S>) -> Bits<S> {
    let mut bits = Bits::new(s);
    bits.put(I::splat(s, 64), 7);
    for i in 0..6 {
        bits.put(line.codes[i % 2][i / 2] >> 1, 7);
    }
    bits.put(I::splat(s, 0xffff), 16);
    put_places(&mut bits, &line.places, 4, 1);
    bits
}

#[inline(always)]
fn mode_1<S: Simd>(s: S, number: i32, lines: &[Line<S>; 2]) -> Bits<S> {
    let mut bits = Bits::new(s);
    bits.put(I::splat(s, 2 | number << 2), 8);
    for i in 0..12 {
        bits.put(lines[i / 2 % 2].codes[i % 2][i / 4] >> 1, 6);
    }
    bits.put((lines[0].codes[0][0] & 1) | ((lines[1].codes[0][0] & 1) << 1), 2);
    put_places(&mut bits, &each!(t in 16 => lines[0].places[t] | lines[1].places[t]), 3, 0x8001);
    bits
}

#[inline(always)]
fn mode_5<S: Simd>(s: S, color: &Line<S>, alpha: &Ramp<S>) -> Bits<S> {
    let (mut bits, turns) = (Bits::new(s), alpha.places[0].gt(1));
    bits.put(I::splat(s, 32), 8);
    for i in 0..6 {
        bits.put(color.codes[i % 2][i / 2], 7);
    }
    bits.put((alpha.high | (alpha.low << 8)).when(turns, alpha.low | (alpha.high << 8)), 16);
    put_places(&mut bits, &color.places, 2, 1);
    put_places(&mut bits, &each!(t in 16 => (alpha.places[t] ^ 3).when(turns, alpha.places[t])), 2, 1);
    bits
}
