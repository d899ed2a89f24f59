//! What each class would do for each block, and the price of a bit at which the choices meet the goal.
//!
//! A block takes the class with the least error plus price times bits. A higher price gives a smaller file and more
//! error, so bisection finds the one that meets a size or a quality.

use crate::runtime::simd::{F, I, Line, MAX_LANES, Simd, each, lanes, simd, with_simd};
use rayon::prelude::*;

/// The range of prices. At the lowest, no saving of bits is worth the least error.
const LOWEST_PRICE: f32 = 1.0 / 1_048_576.0;
const HIGHEST_PRICE: f32 = 16_777_216.0;

/// The pages of one task. A lane's sum of the squares of so many blocks fits 31 bits.
const RUN: usize = 256;

/// The blocks that are offered the bits that no price would spend.
const MOST_SPENDERS: usize = 2048;

/// A figure is kept as the upper half of an `f32` without its sign, rounded up.
const DROPPED_BITS: usize = 15;

/// What one class does for one block: its error by the encoder's measure in the upper half, and in the lower the plain
/// squares that count in PSNR.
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
    /// For so many `blocks`, on which nothing has been tried.
    pub(super) fn new(bits: Vec<u32>, blocks: usize) -> Self {
        let lines = vec![Line([Outcome::UNTRIED.0; MAX_LANES]); blocks.div_ceil(MAX_LANES) * bits.len()];
        Self { bits, lines, blocks }
    }

    /// With no blocks yet, but room for so many.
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

    /// A block's error in a class, plus its bits at a `price`.
    #[inline(always)]
    pub(super) fn cost(&self, block: usize, class: usize, price: f32) -> f32 {
        self.outcome(block, class).error() + price * self.bits[class] as f32
    }

    /// Calls `take` with the cheapest class of each lane of `pages`, its length and its squares. A lane beyond the last
    /// block has class 0, and neither bits nor squares.
    #[inline(always)]
    fn choose<S: Simd>(&self, s: S, pages: &[Line], price: f32, mut take: impl FnMut(usize, [I<S>; 3])) {
        let zero = I::splat(s, 0);
        for page in pages.chunks(self.bits.len()) {
            for first in (0..MAX_LANES).step_by(lanes::<S>()) {
                let (mut lowest, mut best) = (F::splat(s, f32::MAX), [zero; 3]);
                for (class, (line, &bits)) in page.iter().zip(&self.bits).enumerate() {
                    let outcome = I::load(s, &line.0[first..]);
                    let cost =
                        (((outcome >> 16) & 0xffff) << DROPPED_BITS).bits_as_float() + price * bits as f32;
                    let (better, offer) =
                        (cost.lt(lowest), [zero.all(class as i32), zero.all(bits as i32), outcome]);
                    (lowest, best) = (lowest.min(cost), each!(i in 3 => offer[i].when(better, best[i])));
                }
                take(first, [best[0], best[1], ((best[2] & 0xffff) << DROPPED_BITS).bits_as_float().int()]);
            }
        }
    }

    #[simd]
    fn totals_of_run<S: Simd>(&self, s: S, pages: &[Line], price: f32) -> Totals {
        let (mut bit_sums, mut square_sums) = (Line::default(), Line::default());
        self.choose(
            s,
            pages,
            price,
            #[inline(always)]
            |first, [_, bits, squares]| {
                (I::load(s, &bit_sums.0[first..]) + bits).store(&mut bit_sums.0[first..]);
                (I::load(s, &square_sums.0[first..]) + squares).store(&mut square_sums.0[first..]);
            },
        );
        let [bits, squares] = [bit_sums, square_sums].map(|sums| sums.0.iter().map(|&sum| sum as u64).sum());
        Totals { bits, squares }
    }

    fn totals(&self, price: f32) -> Totals {
        let runs = self.lines.par_chunks(RUN * self.bits.len()).with_min_len(8);
        runs.map(|pages| with_simd!(s => self.totals_of_run(s, pages, price)))
            .reduce(Totals::default, Totals::plus)
    }

    /// Each block's cheapest class.
    #[simd]
    fn choices<S: Simd>(&self, s: S, price: f32) -> Vec<u8> {
        let mut classes = Vec::with_capacity(self.blocks.next_multiple_of(MAX_LANES));
        self.choose(
            s,
            &self.lines,
            price,
            #[inline(always)]
            |_, [class, ..]| {
                classes.extend((0..lanes::<S>()).map(|lane| class.lane(lane) as u8));
            },
        );
        classes.truncate(self.blocks);
        classes
    }

    /// A price that is within `limit` if any is, and one that is not, after so many `halvings` of their ratio.
    fn bracket(&self, limit: Limit, halvings: usize) -> (f32, f32) {
        let (mut within, mut beyond) = match limit {
            Limit::Bits(_) => (HIGHEST_PRICE, LOWEST_PRICE),
            Limit::Squares(_) => (LOWEST_PRICE, HIGHEST_PRICE),
        };
        for _ in 0..halvings {
            let middle = (within * beyond).sqrt();
            *(if self.totals(middle).is_within(limit) { &mut within } else { &mut beyond }) = middle;
        }
        (within, beyond)
    }

    /// The price that meets `limit`, to a few percent.
    pub(super) fn price(&self, limit: Limit) -> f32 {
        self.bracket(limit, 10).0
    }

    /// Each block's class, as near to `limit` as they come from within.
    pub(super) fn settle(&self, limit: Limit) -> Vec<u8> {
        let (within, beyond) = self.bracket(limit, 14);
        let [mut classes, bolder] = [within, beyond].map(|price| with_simd!(s => self.choices(s, price)));
        let mut totals = self.totals(within);
        // Equal blocks all change at one price, so those between the two prices change one by one while they may.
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

    /// Gives `spare` bits to any blocks that they help. In a small texture, one block's are a large share of all.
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
