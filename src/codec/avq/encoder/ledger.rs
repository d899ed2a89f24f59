//! The rate-distortion table, which holds the distortion of each block in each class, and the search for lambda.
//!
//! A block takes the class with the least Lagrangian cost: its distortion plus lambda times its bits. A higher lambda
//! gives a smaller file with more error, so bisection finds the lambda that meets a size or a quality. The search reads
//! only this table, and never a texel.

use crate::runtime::simd::{F, I, Line, MAX_LANES, Simd, each, lanes, simd, with_simd};
use rayon::prelude::*;

/// The range of lambda. At the lowest, no saving of bits is worth the least error. At the highest, one bit costs more
/// than the largest error that a block can have.
const LOWEST_LAMBDA: f32 = 1.0 / 1_048_576.0;
const HIGHEST_LAMBDA: f32 = 16_777_216.0;

/// The pages that one parallel task sums. The squared errors of so many blocks fit the 31 bits of a lane.
const RUN: usize = 256;

/// How many blocks are offered the bits that are left over once lambda is found. Those bits matter only in small
/// textures, so a limit saves time in large ones.
const MOST_SPENDERS: usize = 2048;

/// An error is kept in 16 bits, to halve the table: an `f32` without its sign and these low bits, rounded up.
const DROPPED_BITS: usize = 15;

/// The result of coding one block in one class. The upper half is the distortion by the encoder's metric, and the lower
/// half is the plain sum of squared errors, from which PSNR is computed.
#[derive(Clone, Copy)]
pub(super) struct Outcome(i32);

impl Outcome {
    /// An infinite error.
    const UNTRIED: Self = Self(0xff00 << 16);

    #[inline(always)]
    pub(super) fn new(error: f32, squares: f32) -> Self {
        let shorten = |value: f32| value.to_bits().div_ceil(1 << DROPPED_BITS) as i32;
        Self(shorten(error) << 16 | shorten(squares))
    }

    pub(super) fn error(self) -> f32 {
        f32::from_bits((self.0 as u32) >> 16 << DROPPED_BITS)
    }

    fn squares(self) -> u64 {
        f32::from_bits((self.0 as u32 & 0xffff) << DROPPED_BITS) as u64
    }
}

/// A limit on a sum over the blocks.
#[derive(Clone, Copy, Debug)]
pub(super) enum Limit {
    /// On the bits of their codes.
    Bits(u64),
    /// On the squares of those that count in PSNR.
    Squares(u64),
}

/// Sums over some blocks.
#[derive(Clone, Copy, Default)]
struct Totals {
    bits: u64,
    squares: u64,
}

impl Totals {
    fn plus(self, other: Self) -> Self {
        Self { bits: self.bits + other.bits, squares: self.squares + other.squares }
    }

    fn is_within(self, limit: Limit) -> bool {
        match limit {
            Limit::Bits(most) => self.bits <= most,
            Limit::Squares(most) => self.squares <= most,
        }
    }
}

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

    #[inline(always)]
    pub(super) fn note(&mut self, block: usize, class: usize, outcome: Outcome) {
        self.lines[block / MAX_LANES * self.bits.len() + class].0[block % MAX_LANES] = outcome.0;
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

    fn totals(&self, lambda: f32) -> Totals {
        let runs = self.lines.par_chunks(RUN * self.bits.len()).with_min_len(8);
        runs.map(|pages| with_simd!(s => self.totals_of_run(s, pages, lambda)))
            .reduce(Totals::default, Totals::plus)
    }

    /// Each block's cheapest class.
    #[simd]
    fn choices<S: Simd>(&self, s: S, lambda: f32) -> Vec<u8> {
        let mut classes = Vec::with_capacity(self.blocks.next_multiple_of(MAX_LANES));
        self.choose(
            s,
            &self.lines,
            lambda,
            #[inline(always)]
            |_, [class, ..]| {
                classes.extend((0..lanes::<S>()).map(|lane| class.lane(lane) as u8));
            },
        );
        classes.truncate(self.blocks);
        classes
    }

    /// Bisects the logarithm of lambda `halvings` times. Returns a lambda that keeps within `limit`, if any does, and one
    /// just beyond it.
    fn bracket(&self, limit: Limit, halvings: usize) -> (f32, f32) {
        let (mut within, mut beyond) = match limit {
            Limit::Bits(_) => (HIGHEST_LAMBDA, LOWEST_LAMBDA),
            Limit::Squares(_) => (LOWEST_LAMBDA, HIGHEST_LAMBDA),
        };
        for _ in 0..halvings {
            let middle = (within * beyond).sqrt();
            *(if self.totals(middle).is_within(limit) { &mut within } else { &mut beyond }) = middle;
        }
        (within, beyond)
    }

    /// The lambda that meets `limit`, to a few percent.
    pub(super) fn lambda(&self, limit: Limit) -> f32 {
        self.bracket(limit, 10).0
    }

    /// Chooses each block's class, so that the totals come as near to `limit` as they can without passing it.
    pub(super) fn settle(&self, limit: Limit) -> Vec<u8> {
        let (within, beyond) = self.bracket(limit, 14);
        let [mut classes, bolder] = [within, beyond].map(|lambda| with_simd!(s => self.choices(s, lambda)));
        let mut totals = self.totals(within);
        // Equal blocks all change at one lambda, so those between the two lambdas change one by one while they may.
        for (block, (class, bold)) in
            classes.iter_mut().zip(bolder).enumerate().filter(|(_, (class, bold))| *class != bold)
        {
            let [old, new] = [*class, bold].map(usize::from).map(|class| Totals {
                bits: self.bits[class].into(),
                squares: self.outcome(block, class).squares(),
            });
            let changed = Totals {
                bits: totals.bits + new.bits - old.bits,
                squares: totals.squares + new.squares - old.squares,
            };
            if changed.is_within(limit) {
                (totals, *class) = (changed, bold);
            }
        }
        if let Limit::Bits(most) = limit {
            self.spend(most.saturating_sub(totals.bits), &mut classes);
        }
        classes
    }

    /// Gives `spare` bits to any blocks that they improve. In a small texture, one code is a large share of the file.
    fn spend(&self, mut spare: u64, classes: &mut [u8]) {
        for (block, class) in classes.iter_mut().enumerate().take(MOST_SPENDERS) {
            let (old, error) =
                (usize::from(*class), |class: &usize| self.outcome(block, *class).error().to_bits());
            let most = spare + u64::from(self.bits[old]);
            let affordable = (0..self.bits.len()).filter(|&class| u64::from(self.bits[class]) <= most);
            let best = affordable.min_by_key(error).filter(|best| error(best) < error(&old)).unwrap_or(old);
            (spare, *class) = (most - u64::from(self.bits[best]), best as u8);
        }
    }

    /// The sums of the blocks' errors and of their lengths, in these `classes`.
    pub(super) fn sums(&self, classes: &[u8]) -> (f64, u64) {
        classes.iter().map(|&class| usize::from(class)).enumerate().fold(
            (0.0, 0),
            |(error, bits), (block, class)| {
                (error + f64::from(self.outcome(block, class).error()), bits + u64::from(self.bits[class]))
            },
        )
    }
}
