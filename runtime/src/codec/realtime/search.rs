//! Tries a format's ways of storing a block, and keeps the best. The twin of `shaders/transcode/search.wgsl`.
//!
//! A way is one line, or two: for two subsets of the texels, or for one channel and the other three. The first way that
//! a block tries is one line, and what that misses decides the subsets and the channel, so neither is searched for.

use super::grid::Grid;
use super::line::{Cloud, LEAKS, Line, Part, Texels};
use super::patterns::Patterns;
use crate::codec::blocks::{BlockLanes, load_across};
use crate::image::Image;
use crate::simd::{I, M, MAX_LANES, ONES, Simd, each, lanes, simd, with_simd};

/// Bits that say what a block is like. A way is tried by the blocks that have all of its own.
pub(in crate::codec) mod traits {
    pub(in crate::codec) const ANY: i32 = 0;
    pub(in crate::codec) const OPAQUE: i32 = 1;
    pub(in crate::codec) const WITH_ALPHA: i32 = 2;
    pub(in crate::codec) const GREY: i32 = 4;
    pub(in crate::codec) const WITH_HUE: i32 = 8;
    pub(in crate::codec) const VARYING_ALPHA: i32 = 16;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::codec) enum Shape {
    Whole,
    /// The second line is for one channel alone.
    Planes,
    Subsets,
}

#[derive(Clone, Copy)]
pub(in crate::codec) struct Way {
    /// What the format's packer knows it by.
    pub form: u8,
    pub traits: i32,
    /// It is tried only if the best so far has more error than this.
    pub above: i32,
    pub shape: Shape,
    /// That of each line.
    pub grids: [Grid; 2],
}

/// The best way for one block, and its lines.
pub(in crate::codec) struct Choice {
    pub way: &'static Way,
    /// The way's place among the format's.
    pub number: usize,
    /// The place of the subsets among the format's patterns.
    pub pattern: usize,
    /// The channel that has a plane of its own.
    pub apart: usize,
    /// Each line's endpoints in RGBA. A channel that is not the line's is 0.
    pub ends: [[[u8; 4]; 2]; 2],
    /// Each line's index for each texel. That of a texel which is not the line's is 0.
    pub places: [[u8; 16]; 2],
}

/// All that the search needs to know of a format.
pub(in crate::codec) struct Search {
    pub ways: &'static [Way],
    pub patterns: &'static Patterns,
    /// Gives the block of one colour.
    pub solid: fn([u8; 4]) -> [u32; 4],
    pub pack: fn(&Choice) -> [u32; 4],
}

impl Search {
    /// Fills the `words` of one of an image's rows of blocks.
    pub(in crate::codec) fn encode_row(&self, image: &Image, row: usize, words: &mut [u32]) {
        with_simd!(s => self.encode_blocks(s, image, row, words.as_chunks_mut().0))
    }

    #[simd]
    fn encode_blocks<S: Simd>(&self, s: S, image: &Image, row: usize, out: &mut [[u32; 4]]) {
        for (column, out) in (0..).step_by(lanes::<S>()).zip(out.chunks_mut(lanes::<S>())) {
            let block = load_across(s, image, column, row);
            let (traits, is_solid) = traits_of(&block);
            let best = self.best(s, &Texels::new(&block), traits, is_solid).by_lanes();
            for (lane, out) in out.iter_mut().enumerate() {
                *out = match best.choice(lane, self.ways) {
                    Some(choice) => (self.pack)(&choice),
                    None => (self.solid)(block[0].lane(lane).to_le_bytes()),
                };
            }
        }
    }

    #[inline(always)]
    fn best<S: Simd>(&self, s: S, texels: &Texels<S, 4>, traits: I<S>, is_solid: M<S>) -> Best<S> {
        let zero = I::splat(s, 0);
        // A solid block starts with no error, and so tries nothing.
        let mut least = zero.when(is_solid, 2 * LEAKS);
        let mut best =
            Best { way: zero.all(NO_WAY), pattern: zero, apart: zero, lines: [[zero; LINE_WORDS]; 2] };
        // The second subset is found when a way first needs it. Until then it is empty.
        let (mut upper_half, mut second) = (zero, zero);
        for (number, way) in (0..).zip(self.ways) {
            let tries = (traits & way.traits).eq(way.traits) & least.gt(way.above);
            if !tries.any() {
                continue;
            }
            let every = Part {
                members: zero.all(0xffff),
                channels: zero.all(if way.traits & traits::OPAQUE == 0 { 15 } else { 7 }),
            };
            let parts = match way.shape {
                Shape::Whole => [every; 2],
                Shape::Planes => {
                    let apart = best.apart.power_of_two();
                    [Part { channels: every.channels ^ apart, ..every }, Part { channels: apart, ..every }]
                }
                Shape::Subsets => {
                    if second.eq(0).any() {
                        (best.pattern, second) = self.patterns.nearest(s, upper_half);
                    }
                    [Part { members: second ^ 0xffff, ..every }, Part { members: second, ..every }]
                }
            };
            let (mut error, mut lines) = (zero, [[zero; LINE_WORDS]; 2]);
            for part in 0..if way.shape == Shape::Whole { 1 } else { 2 } {
                let line = Cloud::new(s, texels, parts[part]).line(s, way.grids[part], [0, 0]);
                (error, lines[part]) = (error + line.error, words_of(&line));
                let is_first = tries & best.way.eq(NO_WAY);
                if is_first.any() {
                    upper_half = upper_half_of(&line, way.grids[0]).when(is_first, upper_half);
                    best.apart = channel_apart(&line, traits).when(is_first, best.apart);
                }
            }
            let wins = tries & error.lt(least);
            (least, best.way) = (error.when(wins, least), zero.all(number).when(wins, best.way));
            best.lines =
                each!(part in 2 => each!(i in LINE_WORDS => lines[part][i].when(wins, best.lines[part][i])));
        }
        best
    }
}

/// The [`traits`] of each block, and whether it is of one colour.
#[inline(always)]
fn traits_of<S: Simd>(block: &BlockLanes<S>) -> (I<S>, M<S>) {
    let (mut all_bits, mut any_bits, mut hue) = (block[0], block[0], block[0].all(0));
    for &texel in block {
        (all_bits, any_bits, hue) = (all_bits & texel, any_bits | texel, hue | (texel ^ (texel >> 8)));
    }
    let of_alpha = hue.all(traits::OPAQUE).when(all_bits.byte(3).eq(255), traits::WITH_ALPHA);
    let of_hue = hue.all(traits::GREY).when((hue & 0xffff).eq(0), traits::WITH_HUE);
    let varying = hue.all(0).when(all_bits.byte(3).eq(any_bits.byte(3)), traits::VARYING_ALPHA);
    (of_alpha | of_hue | varying, all_bits.eq(any_bits))
}

/// A bit for each texel in the upper half of a line.
#[inline(always)]
fn upper_half_of<S: Simd>(line: &Line<S, 4>, grid: Grid) -> I<S> {
    let (top_bit, mut upper) = (grid.steps.ilog2() as usize, line.error.all(0));
    for (p, &pair) in line.places.iter().enumerate() {
        upper |= ((pair >> top_bit) & ONES) << (2 * p);
    }
    (upper | (upper >> 15)) & 0xffff
}

/// Alpha if it varies, since only a plane of its own is sure to keep its ends. Otherwise it is the colour channel without
/// which the others lie nearest to a line.
///
/// If texels lie in a plane, leaving a channel out takes away its error, divided by the share of the line's squared length
/// that the other channels have. An eighth is added to that share, since some of the error lies along the line.
#[inline(always)]
fn channel_apart<S: Simd>(Line { ends, errors, .. }: &Line<S, 4>, traits: I<S>) -> I<S> {
    let squares = each!(c in 3 => (ends[1][c] - ends[0][c]) * (ends[1][c] - ends[0][c]));
    let length = squares[0] + squares[1] + squares[2] + 1;
    let [red, green, blue] =
        each!(c in 3 => (errors[c] << 8).divided_by(-(squares[c] << 8).short_quotient(length) + 288));
    let best = red.all(2).when(blue.gt(red.max(green)), red.all(1).when(green.gt(red), 0));
    best.when((traits & traits::VARYING_ALPHA).eq(0), 3)
}

/// A line as bytes takes a word for each endpoint, and one for each row of places.
const LINE_WORDS: usize = 6;

/// The number of the way of a block that has tried none.
const NO_WAY: i32 = -1;

#[inline(always)]
fn words_of<S: Simd>(Line { ends, places, .. }: &Line<S, 4>) -> [I<S>; LINE_WORDS] {
    let [first, second] =
        each!(e in 2 => ends[e][0] | (ends[e][1] << 8) | (ends[e][2] << 16) | (ends[e][3] << 24));
    let twos = each!(p in 8 => places[p] | (places[p] >> 8));
    let [a, b, c, d] = each!(row in 4 => twos[2 * row].pair(twos[2 * row + 1]));
    [first, second, a, b, c, d]
}

/// Each lane's [`Choice`].
struct Best<S: Simd> {
    way: I<S>,
    pattern: I<S>,
    apart: I<S>,
    lines: [[I<S>; LINE_WORDS]; 2],
}

/// The same in memory, from where one lane at a time is quick to read.
struct ByLanes {
    way: [i32; MAX_LANES],
    pattern: [i32; MAX_LANES],
    apart: [i32; MAX_LANES],
    lines: [[[i32; MAX_LANES]; LINE_WORDS]; 2],
}

impl<S: Simd> Best<S> {
    #[inline(always)]
    fn by_lanes(&self) -> ByLanes {
        ByLanes {
            way: stored(self.way),
            pattern: stored(self.pattern),
            apart: stored(self.apart),
            lines: each!(part in 2 => each!(i in LINE_WORDS => stored(self.lines[part][i]))),
        }
    }
}

#[inline(always)]
fn stored<S: Simd>(vector: I<S>) -> [i32; MAX_LANES] {
    let mut values = [0; MAX_LANES];
    vector.store(&mut values);
    values
}

impl ByLanes {
    /// It is `None` for a solid block.
    #[inline(always)]
    fn choice(&self, lane: usize, ways: &'static [Way]) -> Option<Choice> {
        let bytes = each!(part in 2 => each!(i in LINE_WORDS => self.lines[part][i][lane].to_le_bytes()));
        Some(Choice {
            way: ways.get(self.way[lane] as usize)?,
            number: self.way[lane] as usize,
            pattern: self.pattern[lane] as usize,
            apart: self.apart[lane] as usize,
            ends: each!(part in 2 => [bytes[part][0], bytes[part][1]]),
            places: each!(part in 2 => bytemuck::cast(each!(row in 4 => bytes[part][2 + row]))),
        })
    }
}
