//! The tuned encoder's memory layout: sixteen vertical strips of the image, a strip a lane.
//!
//! Neighbouring nodes depend on each other, so lanes cannot be neighbours. Column `x` is instead step
//! `x % steps` of lane `x / steps`. A neighbour is then in the same lane, or at the end of a strip in the
//! next one, which is a load from one element further on. The number of strips is fixed, so narrower
//! vectors visit the nodes in an equivalent order.

use crate::runtime::codec::blocks::{BlockLanes, Shelf};
use crate::runtime::codec::cd::rule::Rule;
use crate::runtime::image::{Image, Size};
use crate::runtime::simd::{I, Line, M, MAX_LANES, Simd, each, lanes, with_simd};
use rayon::prelude::*;

/// A value for each column of one row, between two lines of padding for the loads that are one lane off.
pub(super) type Row = Vec<Line>;

/// A vector's worth of columns: one step of some adjacent strips.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub step: usize,
    /// The first lane. It is one beyond the strips where a neighbour of the outermost strip is meant.
    lane: isize,
}

pub(super) struct Strips {
    pub size: Size,
    /// Columns in a strip.
    pub steps: usize,
    /// For each row of blocks: for each step, sixteen lines of texels.
    texels: Vec<Row>,
    /// For each row of blocks: 0 where a block is grey.
    tints: Vec<Row>,
}

impl Strips {
    pub(super) fn new(image: &Image, rule: &Rule) -> Self {
        let size = image.size();
        // With three steps or more, the nodes of one step share no block.
        let steps = rule.grid(size).width.div_ceil(MAX_LANES).max(3);
        let mut strips = Self { size, steps, texels: Vec::new(), tints: Vec::new() };
        let rows = (0..size.rows()).into_par_iter();
        (strips.texels, strips.tints) =
            rows.map(|row| with_simd!(s => strips.arrange(s, image, row))).unzip();
        strips
    }

    #[inline(always)]
    fn arrange<S: Simd>(&self, s: S, image: &Image, row: usize) -> (Row, Row) {
        let mut tints = vec![Line::default(); self.steps + 2];
        let (mut lines, mut shelf) = (vec![Line::default(); 16 * self.steps + 2], Shelf::default());
        for place in self.places::<S>() {
            for lane in 0..lanes::<S>() {
                shelf.put(lane, &image.block(self.column(place, lane), row));
            }
            let mut differences = I::splat(s, 0);
            for (t, texel) in shelf.load(s).into_iter().enumerate() {
                texel.store(&mut lines[1 + 16 * place.step + t].0[place.lane as usize..]);
                differences |= texel ^ (texel >> 8);
            }
            place.store(differences & 0xffff, &mut tints);
        }
        (lines, tints)
    }

    /// Every place of a row, step by step.
    #[inline(always)]
    pub(super) fn places<S: Simd>(&self) -> impl Iterator<Item = Place> + use<S> {
        let groups = MAX_LANES / lanes::<S>();
        (0..self.steps * groups)
            .map(move |i| Place { step: i / groups, lane: (i % groups * lanes::<S>()) as isize })
    }

    /// The place `columns` to the right of `place`, for up to two columns either way.
    #[inline(always)]
    pub(super) fn beside(&self, place: Place, columns: isize) -> Place {
        let (step, steps) = (place.step as isize + columns, self.steps as isize);
        let carry = isize::from(step >= steps) - isize::from(step < 0);
        Place { step: (step - carry * steps) as usize, lane: place.lane + carry }
    }

    #[inline(always)]
    pub(super) fn column(&self, place: Place, lane: usize) -> usize {
        (place.lane as usize + lane) * self.steps + place.step
    }

    /// The lanes in which there is a block at `place`.
    #[inline(always)]
    pub(super) fn has_block<S: Simd>(&self, s: S, place: Place) -> M<S> {
        let column = (I::lane_numbers(s) + place.lane as i32) * self.steps as i32 + place.step as i32;
        column.gt(-1) & column.lt(self.size.columns() as i32)
    }

    #[inline(always)]
    pub(super) fn is_grey<S: Simd>(&self, s: S, place: Place, row: usize) -> M<S> {
        place.load(s, &self.tints[row]).eq(0)
    }

    #[inline(always)]
    pub(super) fn block<S: Simd>(&self, s: S, place: Place, row: usize) -> BlockLanes<S> {
        let start = ((1 + 16 * place.step) * MAX_LANES).wrapping_add_signed(place.lane);
        let values = &bytemuck::cast_slice(&self.texels[row])[start..][..15 * MAX_LANES + lanes::<S>()];
        each!(t in 16 => I::load(s, &values[t * MAX_LANES..]))
    }

    /// A row in which column `x` is `value(x)`.
    pub(super) fn row(&self, value: impl Fn(usize) -> i32) -> Row {
        let line = |step: usize| Line(std::array::from_fn(|lane| value(lane * self.steps + step)));
        [Line::default()].into_iter().chain((0..self.steps).map(line)).chain([Line::default()]).collect()
    }

    /// The first `count` columns of a row, in order.
    pub(super) fn columns<'a>(&self, row: &'a Row, count: usize) -> impl Iterator<Item = i32> + use<'a> {
        let steps = self.steps;
        (0..MAX_LANES).flat_map(move |lane| row[1..=steps].iter().map(move |line| line.0[lane])).take(count)
    }
}

impl Place {
    #[inline(always)]
    fn offset(self) -> usize {
        ((1 + self.step) * MAX_LANES).wrapping_add_signed(self.lane)
    }

    #[inline(always)]
    pub(super) fn load<S: Simd>(self, s: S, row: &Row) -> I<S> {
        I::load(s, &bytemuck::cast_slice(row)[self.offset()..])
    }

    #[inline(always)]
    pub(super) fn store<S: Simd>(self, value: I<S>, row: &mut Row) {
        value.store(&mut bytemuck::cast_slice_mut(row)[self.offset()..]);
    }
}
