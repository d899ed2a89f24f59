//! The ways in which a block is fitted, and which blocks try which.

use super::pack::{Anchored, Split, block_of_two_sets};
use super::split;
use crate::codec::line::Spread;
use crate::codec::line::{Grid, Lines, Moments, Sketch};
use crate::codec::pairs::{self, Pairs};
use crate::runtime::codec::bc7::layout::MODES;
use crate::runtime::codec::bptc::Parity;
use crate::runtime::simd::{F, I, M, Simd, each, simd};

/// A block whose squared distance from its line is under this lies on it, but for the rounding of its texels.
const ON_LINE: f32 = 5.0;

/// How much of that distance a channel apart must take away, to be worth the coarser endpoints of mode 4.
const WORTH_A_PLANE: f32 = 60.0;

/// A block with less error than this would gain little from the coarser endpoints of two subsets.
const WORTH_A_SPLIT: i32 = 64;

/// Each lane's best block so far.
pub(super) struct Best<S: Simd> {
    pub words: [I<S>; 4],
    error: I<S>,
}

impl<S: Simd> Best<S> {
    #[inline(always)]
    pub(super) fn new(s: S) -> Self {
        Self { words: [I::splat(s, 0); 4], error: I::splat(s, i32::MAX) }
    }

    /// Takes a block in those of the `lanes` where it is better.
    #[inline(always)]
    fn offer(&mut self, lanes: M<S>, error: I<S>, words: [I<S>; 4]) {
        let is_better = lanes & error.lt(self.error);
        self.words = each!(i in 4 => words[i].when(is_better, self.words[i]));
        self.error = error.when(is_better, self.error);
    }
}

const fn grid(mode: usize) -> Grid {
    Grid::bptc(MODES[mode].precision(), MODES[mode].parity, MODES[mode].index_bits[0])
}

/// Mode 6 with both p-bits set, which keeps alpha at 255.
const OPAQUE_LINE: Grid = Grid::bptc(8, Parity::Odd, 4);

#[simd]
pub(super) fn fit_opaque<S: Simd>(s: S, texels: &[Pairs<S>; 3], open: M<S>, best: &mut Best<S>) {
    let (whole, zero) = (Sketch::whole(texels), I::splat(s, 0));
    let line = whole.fit(&OPAQUE_LINE);
    let error = squares(&whole.misses(&line, &OPAQUE_LINE));
    best.offer(open, error, Anchored::whole(&line, 4).block(6, zero));

    let off_line = distances_off_line(&whole.moments[0]);
    let on_line = open & off_line[3].lt(ON_LINE) & error.gt(0);
    if on_line.any() {
        fit_four_colors(s, &whole, on_line, best);
    }
    fit_rotated(s, texels, &off_line, 255, open, best);
    let far = open & best.error.gt(WORTH_A_SPLIT);
    if far.any() {
        let split = split::nearest(s, &line.places);
        fit_split::<S, 1, 3>(&whole.split(split.shape), &split, None, far, best);
    }
}

/// `held` is all ones for each texel whose alpha must decode exactly. Mode 5 can always keep that.
#[simd]
pub(super) fn fit_with_alpha<S: Simd>(
    s: S,
    texels: &[Pairs<S>; 4],
    held: &Pairs<S>,
    open: M<S>,
    best: &mut Best<S>,
) {
    let (is_clear, zero) = (pairs::greatest(&texels[3]).eq(0), I::splat(s, 0));
    let whole = Sketch::whole(texels).keeping_zero(3, is_clear);
    let line = whole.fit(&const { grid(6) });
    let misses = whole.misses(&line, &const { grid(6) });
    best.offer(open & keeps(&misses[3], held), squares(&misses), Anchored::whole(&line, 4).block(6, zero));

    let (color, alpha) = ([texels[0], texels[1], texels[2]], [texels[3]]);
    let planes =
        Planes { rest: Sketch::whole(&color), apart: Sketch::whole(&alpha), rotation: zero, alpha: 0 };
    let is_held = !pairs::least(held).eq(0);
    planes.fit::<5, 0>(Some(is_held), open, best);
    if (open & is_clear).any() {
        fit_rotated(s, &color, &distances_off_line(&planes.rest.moments[0]), 0, open & is_clear, best);
    }
    let far = open & best.error.gt(WORTH_A_SPLIT);
    if far.any() {
        planes.fit::<4, 0>(Some(is_held), far, best);
        planes.fit::<4, 1>(Some(is_held), far, best);
        let split = split::nearest(s, &line.places);
        fit_split::<S, 7, 4>(&whole.split(split.shape), &split, Some(held), far, best);
    }
}

/// One line of four colours, as a picture has that was once BC1. Mode 3 stores it twice, with p-bits of either value.
#[simd]
fn fit_four_colors<S: Simd>(s: S, whole: &Sketch<S, 1, 3>, lanes: M<S>, best: &mut Best<S>) {
    let line = whole.fit(&const { grid(3) });
    let error = squares(&whole.misses(&line, &const { grid(3) }));
    let (split, twice) = (Split::first(s), Lines { ends: [line.ends[0]; 2], places: line.places });
    best.offer(
        lanes,
        error,
        Anchored::split(&twice, 2, &pairs::masks(split.shape), split.anchor).block(3, split.number),
    );
}

#[inline(always)]
fn fit_split<S: Simd, const MODE: usize, const C: usize>(
    halves: &Sketch<S, 2, C>,
    split: &Split<S>,
    held: Option<&Pairs<S>>,
    mut lanes: M<S>,
    best: &mut Best<S>,
) {
    let grid = &const { grid(MODE) };
    let lines = halves.fit(grid);
    let misses = halves.misses(&lines, grid);
    if let Some(held) = held {
        lanes &= keeps(&misses[C - 1], held);
    }
    let anchored = Anchored::split(&lines, MODES[MODE].index_bits[0], &halves.second, split.anchor);
    best.offer(lanes, squares(&misses), anchored.block(MODE, split.number));
}

/// What lies off a block's line without each colour channel, and last with all three.
#[inline(always)]
fn distances_off_line<S: Simd>(moments: &Moments<S, 3>) -> [F<S>; 4] {
    let scatter = moments.scatter();
    each!(without in 4 => Spread::new(&scatter, 16, without).off_axis)
}

/// Gives the colour channel that lies furthest off the line one of its own, in blocks whose `alpha` is all 0 or 255.
#[simd]
fn fit_rotated<S: Simd>(
    s: S,
    [red, green, blue]: &[Pairs<S>; 3],
    off_line: &[F<S>; 4],
    alpha: i32,
    open: M<S>,
    best: &mut Best<S>,
) {
    let least = off_line[0].min(off_line[1]).min(off_line[2]);
    let lanes = open & (off_line[3] - least).gt(WORTH_A_PLANE);
    if !lanes.any() {
        return;
    }
    let rotation = I::splat(s, 1).when(off_line[0].eq(least), I::splat(s, 2).when(off_line[1].eq(least), 3));
    let (is_red, is_green) = (rotation.eq(1), rotation.eq(2));
    let rest =
        [each!(i in 8 => blue[i].when(is_red, red[i])), each!(i in 8 => blue[i].when(is_green, green[i]))];
    let apart = [each!(i in 8 => red[i].when(is_red, green[i].when(is_green, blue[i])))];
    let planes = Planes { rest: Sketch::whole(&rest), apart: Sketch::whole(&apart), rotation, alpha };
    planes.fit::<4, 1>(None, lanes, best);
}

/// One channel apart from the `C` others. With two others, blue stands in for the one apart.
struct Planes<'a, S: Simd, const C: usize> {
    rest: Sketch<'a, S, 1, C>,
    apart: Sketch<'a, S, 1, 1>,
    /// The colour channel that is apart, counting from 1, or 0 for alpha.
    rotation: I<S>,
    /// That of every texel, if a colour channel is apart.
    alpha: i32,
}

impl<S: Simd, const C: usize> Planes<'_, S, C> {
    /// In the lanes of `is_held`, an extreme of the channel apart that is 0 or 255 is kept.
    #[inline(always)]
    fn fit<const MODE: usize, const SELECTION: usize>(
        &self,
        is_held: Option<M<S>>,
        lanes: M<S>,
        best: &mut Best<S>,
    ) {
        let mode = const { MODES[MODE] };
        let bits = [mode.index_bits[SELECTION], mode.index_bits[1 - SELECTION]];
        let grids = [
            Grid::bptc(mode.precision(), Parity::Free, bits[0]),
            Grid::bptc(mode.alpha_bits, Parity::Free, bits[1]),
        ];
        let (rest, extremes) = (self.rest.fit(&grids[0]), self.apart.extremes);
        let [mut ends] = self.apart.ends(&self.apart.lines(extremes, &grids[1]).places, &grids[1]);
        if let Some(is_held) = is_held {
            for (e, limit) in [0.0, 255.0].into_iter().enumerate() {
                ends[e][0] = extremes[0][e][0].when(is_held & extremes[0][e][0].eq(limit), ends[e][0]);
            }
        }
        let apart = self.apart.lines([ends], &grids[1]);
        let error =
            squares(&self.rest.misses(&rest, &grids[0])) + squares(&self.apart.misses(&apart, &grids[1]));
        let (rest, apart) = (Anchored::whole(&rest, bits[0]), Anchored::whole(&apart, bits[1]));
        let ends = each!(e in 2 => self.stored(rest.ends[0][e], apart.ends[0][e][0]));
        best.offer(lanes, error, block_of_two_sets(MODE, self.rotation, ends, [rest.indices, apart.indices]));
    }

    /// An endpoint as it is stored: the channel apart has traded places with alpha.
    #[inline(always)]
    fn stored(&self, rest: [I<S>; C], apart: I<S>) -> [I<S>; 4] {
        if C == 3 {
            return [rest[0], rest[1], rest[C - 1], apart];
        }
        let (is_red, is_green, alpha) = (self.rotation.eq(1), self.rotation.eq(2), apart.all(self.alpha));
        let blue = rest[0].when(is_red, rest[1].when(is_green, alpha));
        [alpha.when(is_red, rest[0]), alpha.when(is_green, rest[1]), blue, apart]
    }
}

#[inline(always)]
fn squares<S: Simd, const C: usize>(misses: &[Pairs<S>; C]) -> I<S> {
    let mut sum = pairs::dot(&misses[0], &misses[0]);
    for channel in &misses[1..] {
        sum += pairs::dot(channel, channel);
    }
    sum
}

/// Whether no texel that is `held` misses.
#[inline(always)]
fn keeps<S: Simd>(misses: &Pairs<S>, held: &Pairs<S>) -> M<S> {
    pairs::dot(&each!(i in 8 => misses[i] & held[i]), misses).eq(0)
}
