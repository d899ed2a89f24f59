//! The rate-distortion table, which holds the distortion of each block in each class.
//!
//! At a given lambda, a block takes the class with the least Lagrangian cost: its distortion plus lambda times its bits.

use crate::runtime::simd::{F, I, Line, MAX_LANES, Simd, each, lanes, simd, with_simd};
use rayon::prelude::*;
use std::ops::Range;

/// The pages that one parallel task sums. The squared errors of so many blocks fit the 31 bits of a lane.
const RUN: usize = 256;

/// An error is kept in 16 bits, to halve the table: an `f32` without its sign and these low bits, rounded up.
const DROPPED_BITS: usize = 15;

/// The result of coding one block in one class. The upper half is the distortion by the encoder's metric, and the lower
/// half is the plain sum of squared errors, from which PSNR is computed.
#[derive(Clone, Copy)]
pub(super) struct Outcome(i32);

impl Outcome {
    /// An infinite error.
    const UNTRIED: Self = Self(0xff00 << 16);

    pub(super) fn error(self) -> f32 {
        f32::from_bits((self.0 as u32) >> 16 << DROPPED_BITS)
    }

    fn squares(self) -> u64 {
        f32::from_bits((self.0 as u32 & 0xffff) << DROPPED_BITS) as u64
    }
}

/// An [`Outcome`] a lane.
pub(super) struct Outcomes<S: Simd>(I<S>);

impl<S: Simd> Outcomes<S> {
    #[inline(always)]
    pub(super) fn new(error: F<S>, squares: F<S>) -> Self {
        let values = [error, squares];
        let [error, squares] =
            each!(i in 2 => (values[i].bits() + ((1 << DROPPED_BITS) - 1)) >> DROPPED_BITS);
        Self((error << 16) | squares)
    }

    #[inline(always)]
    pub(super) fn lane(&self, lane: usize) -> Outcome {
        Outcome(self.0.lane(lane))
    }
}

/// Sums over some blocks.
#[derive(Clone, Copy, Default)]
pub(super) struct Totals {
    pub bits: u64,
    pub squares: u64,
}

impl Totals {
    pub(super) fn plus(self, other: Self) -> Self {
        Self { bits: self.bits + other.bits, squares: self.squares + other.squares }
    }

    pub(super) fn minus(self, other: Self) -> Self {
        Self { bits: self.bits - other.bits, squares: self.squares - other.squares }
    }
}

#[derive(Clone)]
pub(super) struct Ledger {
    /// The length of each class's code.
    pub bits: Vec<u32>,
    /// Pages of [`MAX_LANES`] blocks, with a line of outcomes for each class.
    lines: Vec<Line>,
    blocks: usize,
}

impl Ledger {
    /// A ledger of `blocks` blocks, on which no class has been tried yet.
    pub(super) fn new(bits: Vec<u32>, blocks: usize) -> Self {
        let lines = vec![Line([Outcome::UNTRIED.0; MAX_LANES]); blocks.div_ceil(MAX_LANES) * bits.len()];
        Self { bits, lines, blocks }
    }

    /// An empty ledger with room for `blocks` blocks.
    pub(super) fn with_capacity(bits: Vec<u32>, blocks: usize) -> Self {
        Self { lines: Vec::with_capacity(blocks.div_ceil(MAX_LANES) * bits.len()), bits, blocks: 0 }
    }

    /// Adds the blocks of `other` after its own, which must fill their pages.
    pub(super) fn append(&mut self, other: Self) {
        assert!(self.blocks.is_multiple_of(MAX_LANES));
        self.lines.extend(other.lines);
        self.blocks += other.blocks;
    }

    pub(super) fn blocks(&self) -> usize {
        self.blocks
    }

    pub(super) fn all(&self) -> Range<usize> {
        0..self.blocks
    }

    #[inline(always)]
    pub(super) fn note(&mut self, block: usize, class: usize, outcome: Outcome) {
        self.lines[block / MAX_LANES * self.bits.len() + class].0[block % MAX_LANES] = outcome.0;
    }

    /// Makes it as if a class had never been tried.
    pub(super) fn strike_out(&mut self, class: usize) {
        for page in self.lines.chunks_mut(self.bits.len()) {
            page[class].0.fill(Outcome::UNTRIED.0);
        }
    }

    #[inline(always)]
    pub(super) fn outcome(&self, block: usize, class: usize) -> Outcome {
        Outcome(self.lines[block / MAX_LANES * self.bits.len() + class].0[block % MAX_LANES])
    }

    /// The Lagrangian cost of a block in a class.
    #[inline(always)]
    pub(super) fn cost(&self, block: usize, class: usize, lambda: f32) -> f32 {
        self.outcome(block, class).error() + lambda * self.bits[class] as f32
    }

    /// Calls `take` with the cheapest class of each lane of `pages`, its length and its squares. A lane beyond the last
    /// block has class 0, and neither bits nor squares.
    #[inline(always)]
    fn choose<S: Simd>(&self, s: S, pages: &[Line], lambda: f32, mut take: impl FnMut(usize, [I<S>; 3])) {
        let zero = I::splat(s, 0);
        for page in pages.chunks(self.bits.len()) {
            for first in (0..MAX_LANES).step_by(lanes::<S>()) {
                let (mut lowest, mut best) = (F::splat(s, f32::MAX), [zero; 3]);
                for (class, (line, &bits)) in page.iter().zip(&self.bits).enumerate() {
                    let outcome = I::load(s, &line.0[first..]);
                    let cost =
                        (((outcome >> 16) & 0xffff) << DROPPED_BITS).bits_as_float() + lambda * bits as f32;
                    let (better, offer) =
                        (cost.lt(lowest), [zero.all(class as i32), zero.all(bits as i32), outcome]);
                    (lowest, best) = (lowest.min(cost), each!(i in 3 => offer[i].when(better, best[i])));
                }
                take(first, [best[0], best[1], ((best[2] & 0xffff) << DROPPED_BITS).bits_as_float().int()]);
            }
        }
    }

    #[simd]
    fn totals_of_run<S: Simd>(&self, s: S, pages: &[Line], lambda: f32) -> Totals {
        let (mut bit_sums, mut square_sums) = (Line::default(), Line::default());
        self.choose(
            s,
            pages,
            lambda,
            #[inline(always)]
            |first, [_, bits, squares]| {
                (I::load(s, &bit_sums.0[first..]) + bits).store(&mut bit_sums.0[first..]);
                (I::load(s, &square_sums.0[first..]) + squares).store(&mut square_sums.0[first..]);
            },
        );
        let [bits, squares] = [bit_sums, square_sums].map(|sums| sums.0.iter().map(|&sum| sum as u64).sum());
        Totals { bits, squares }
    }

    /// The bits and the squared error of some `blocks`, when each takes its cheapest class.
    pub(super) fn totals(&self, blocks: Range<usize>, lambda: f32) -> Totals {
        let (pages, first) = self.pages_around(&blocks);
        let runs = pages.par_chunks(RUN * self.bits.len()).with_min_len(8);
        let of_pages = runs
            .map(|pages| with_simd!(s => self.totals_of_run(s, pages, lambda)))
            .reduce(Totals::default, Totals::plus);
        // The first and the last page may hold blocks of other surfaces.
        let strangers =
            [first..blocks.start, blocks.end..blocks.end.next_multiple_of(MAX_LANES).min(self.blocks)];
        (strangers.into_iter().filter(|blocks| !blocks.is_empty()))
            .flat_map(|blocks| blocks.clone().zip(self.choices(blocks, lambda)))
            .fold(of_pages, |totals, (block, class)| totals.minus(self.totals_of(block, class)))
    }

    /// The bits and the squared error of one block in one class.
    pub(super) fn totals_of(&self, block: usize, class: u8) -> Totals {
        let class = usize::from(class);
        Totals { bits: self.bits[class].into(), squares: self.outcome(block, class).squares() }
    }

    /// The cheapest class of each of the `blocks`.
    pub(super) fn choices(&self, blocks: Range<usize>, lambda: f32) -> Vec<u8> {
        let (pages, first) = self.pages_around(&blocks);
        let mut classes = with_simd!(s => self.choices_of_pages(s, pages, lambda));
        classes.truncate(blocks.end - first);
        classes.drain(..blocks.start - first);
        classes
    }

    #[simd]
    fn choices_of_pages<S: Simd>(&self, s: S, pages: &[Line], lambda: f32) -> Vec<u8> {
        let mut classes = Vec::with_capacity(pages.len() / self.bits.len() * MAX_LANES);
        self.choose(
            s,
            pages,
            lambda,
            #[inline(always)]
            |_, [class, ..]| {
                classes.extend((0..lanes::<S>()).map(|lane| class.lane(lane) as u8));
            },
        );
        classes
    }

    /// The pages that hold any of the `blocks`, and the number of the first block on them.
    fn pages_around(&self, blocks: &Range<usize>) -> (&[Line], usize) {
        let (first, end) = (blocks.start / MAX_LANES, blocks.end.div_ceil(MAX_LANES));
        (&self.lines[first * self.bits.len()..end * self.bits.len()], first * MAX_LANES)
    }

    /// The distortion of the first blocks, in these `classes`.
    pub(super) fn distortion(&self, classes: &[u8]) -> f64 {
        classes
            .iter()
            .enumerate()
            .map(|(block, &class)| f64::from(self.outcome(block, class.into()).error()))
            .sum()
    }

    /// The squared error of the first blocks, in these `classes`.
    pub(super) fn squares(&self, classes: &[u8]) -> u64 {
        classes.iter().enumerate().map(|(block, &class)| self.totals_of(block, class).squares).sum()
    }
}
