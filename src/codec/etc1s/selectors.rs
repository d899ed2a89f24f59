//! Scans the codebook of selectors for the entries that suit a block. Each entry takes a lane.
//!
//! Every table of modifiers has about the same shape, so the error with an endpoint follows from one dot product: that of
//! the block's contrasts with the entry's *levels*. That leaves out clamping, so the best are then judged exactly.
//!
//! A large codebook is parted into *buckets*, by which of a few texels an entry makes brighter than the base colour. An
//! entry that has a texel on the wrong side has at least a known error, so a scan can pass over most buckets.

use super::levels::{LEVELS, Pattern, Summary};
use super::target::Target;
use crate::codec::keys::Key;
use crate::runtime::simd::{F, I, Line, MAX_LANES, Simd, each, lanes, simd};

/// The entries of [`MAX_LANES`] slots.
#[derive(Clone, Copy)]
struct Group {
    /// Two levels in each word.
    levels: [Line; 8],
    /// These three are the bits of floats. An energy is the spread, with the square of the mean as many times as an error
    /// in a block's mean counts.
    means: Line,
    energies: Line,
    bits: Line,
    /// The place of each entry in the codebook.
    places: Line,
}

/// The energy of an empty slot, with which it never wins, and its place, which no entry has.
const VAST: f32 = 1e20;
const NOWHERE: i32 = 0x3fff;

#[derive(Clone, Default)]
struct Bucket {
    groups: Vec<Group>,
    /// For each group, the least bits of any entry from there on.
    floors: Vec<f32>,
    count: usize,
}

/// The texels that decide an entry's bucket, as far as they are needed. Those far apart come first, since they have the
/// least in common.
const DECIDING_TEXELS: [usize; 8] = [0, 15, 3, 12, 5, 10, 6, 9];

/// The buckets are halved when they have more entries than this on average. Smaller ones would be mostly empty slots.
const ENTRIES_IN_A_BUCKET: usize = 96;

pub(super) struct SelectorBook {
    /// Each entry and its bits.
    entries: Vec<(u32, f32)>,
    /// Bit `n` of a bucket's number says that its entries make the `n`th deciding texel brighter.
    buckets: Vec<Bucket>,
    mean_count: f32,
    /// See [`Effort::caution`](super::effort::Effort::caution).
    caution: f32,
}

/// Sixteen numbers as eight pairs of `i16`.
#[inline(always)]
fn paired(values: &[i32; 16]) -> [i32; 8] {
    each!(pair in 8 => values[pair] & 0xffff | values[pair + 8] << 16)
}

/// The score of an entry for one block and one endpoint, which is its error in brightness plus lambda times its bits.
struct Scorer {
    contrasts: [i32; 8],
    /// The score is a constant, and a multiple each of the dot product, the entry's mean, its energy and its bits.
    factors: [f32; 5],
}

impl SelectorBook {
    pub(super) fn new(mean_count: f32, caution: f32) -> Self {
        Self { entries: Vec::new(), buckets: vec![Bucket::default()], mean_count, caution }
    }

    /// Adds an entry that costs so many `bits`. Scans are quickest if the cheap ones come first.
    pub(super) fn push(&mut self, selectors: u32, bits: f32) {
        let mut unplaced = self.entries.len();
        self.entries.push((selectors, bits));
        if unplaced == ENTRIES_IN_A_BUCKET * self.buckets.len()
            && self.deciding_texels().len() < DECIDING_TEXELS.len()
        {
            (self.buckets, unplaced) = (vec![Bucket::default(); 2 * self.buckets.len()], 0);
        }
        for (place, &(selectors, bits)) in self.entries.iter().enumerate().skip(unplaced) {
            let number = self.bucket_of(|t| selectors >> (2 * t) & 2 != 0);
            self.buckets[number].push(Pattern::of(selectors), self.mean_count, bits, place);
        }
    }

    fn deciding_texels(&self) -> &'static [usize] {
        &DECIDING_TEXELS[..self.buckets.len().ilog2() as usize]
    }

    #[inline(always)]
    fn bucket_of(&self, is_brighter: impl Fn(usize) -> bool) -> usize {
        self.deciding_texels().iter().enumerate().map(|(bit, &t)| usize::from(is_brighter(t)) << bit).sum()
    }

    /// About the best entries for an `endpoint`, by their error in brightness plus `lambda` times their bits. An entry may
    /// be passed over if that exceeds the error of the block's own selectors by more than the `budget`. Some keys may be
    /// [`Key::NONE`].
    #[simd]
    pub(super) fn scan<S: Simd>(
        &self,
        s: S,
        target: &Target,
        endpoint: Summary,
        lambda: f32,
        budget: f32,
    ) -> [Key; MAX_LANES] {
        let (offset, scale) = (target.mean[0] - endpoint.centre[0], endpoint.scale);
        let pull = self.mean_count * offset;
        let factors =
            [target.spread + pull * offset, -2.0 * scale, -2.0 * scale * pull, scale * scale, lambda];
        let scorer = Scorer { contrasts: paired(&target.contrasts), factors };
        // Each texel's least error on its own side of the base colour, and how much more it has on the other.
        let [small, large] = [LEVELS[2], LEVELS[3]].map(|level| level as f32 * scale);
        let values = each!(t in 16 => target.contrasts[t] as f32 + offset);
        let misses =
            each!(t in 16 => (values[t].abs() - (small + large) / 2.0).abs() - (large - small) / 2.0);
        let penalties =
            each!(t in 16 => (values[t].abs() + small) * (values[t].abs() + small) - misses[t] * misses[t]);

        let (own, mut keys) = (self.bucket_of(|t| values[t] > 0.0), [Key::NONE.0; MAX_LANES]);
        self.buckets[own].scan(s, &scorer, budget, &mut keys);
        let best = Key(keys.into_iter().fold(Key::NONE.0, i32::min));
        let least: f32 = misses.iter().map(|miss| miss * miss).sum();
        let budget = if best == Key::NONE { budget } else { budget.min(best.score() - least) };
        // Each bucket that is within the budget leads to those that have one more texel on the wrong side.
        let (mut near, mut count) = ([(own as u8, budget); 1 << DECIDING_TEXELS.len()], 1);
        for (bit, &t) in self.deciding_texels().iter().enumerate() {
            let known = count;
            for from in 0..known {
                let (number, left) = (near[from].0 ^ 1 << bit, near[from].1 - penalties[t] / self.caution);
                near[count] = (number, left);
                count += usize::from(left > 0.0);
            }
        }
        for &(number, left) in &near[1..count] {
            self.buckets[usize::from(number)].scan(s, &scorer, left, &mut keys);
        }
        each!(lane in MAX_LANES => if keys[lane] & NOWHERE == NOWHERE { Key::NONE } else { Key(keys[lane]) })
    }
}

impl Bucket {
    fn push(&mut self, pattern: Pattern, mean_count: f32, bits: f32, place: usize) {
        let (lane, number) = (self.count % MAX_LANES, self.count / MAX_LANES);
        if lane == 0 {
            let [zero, energies, places] =
                [0, VAST.to_bits() as i32, NOWHERE].map(|word| Line([word; MAX_LANES]));
            self.groups.push(Group { levels: [zero; 8], means: zero, energies, bits: zero, places });
            self.floors.push(f32::MAX);
        }
        let group = &mut self.groups[number];
        group.levels.iter_mut().zip(paired(&pattern.levels)).for_each(|(line, pair)| line.0[lane] = pair);
        let energy = pattern.spread + mean_count * pattern.mean * pattern.mean;
        for (line, value) in
            [(&mut group.means, pattern.mean), (&mut group.energies, energy), (&mut group.bits, bits)]
        {
            line.0[lane] = value.to_bits() as i32;
        }
        group.places.0[lane] = place as i32;
        self.floors.iter_mut().rev().take_while(|floor| **floor > bits).for_each(|floor| *floor = bits);
        self.count += 1;
    }

    /// Lowers each lane's key to that of its best entry, as far as the price of their bits is within a `budget`.
    #[inline(always)]
    fn scan<S: Simd>(
        &self,
        s: S,
        Scorer { contrasts, factors }: &Scorer,
        budget: f32,
        keys: &mut [i32; MAX_LANES],
    ) {
        let [constant, of_product, of_mean, of_energy, lambda] = *factors;
        for (group, _) in
            self.groups.iter().zip(&self.floors).take_while(|&(_, floor)| floor * lambda <= budget)
        {
            for first in (0..MAX_LANES).step_by(lanes::<S>()) {
                let mut product = I::load(s, &group.levels[0].0[first..]).dot_pairs(contrasts[0]);
                for pair in 1..8 {
                    product += I::load(s, &group.levels[pair].0[first..]).dot_pairs(contrasts[pair]);
                }
                let lines = [&group.means, &group.energies, &group.bits];
                let [mean, energy, bits]: [F<S>; 3] =
                    each!(i in 3 => I::load(s, &lines[i].0[first..]).bits_as_float());
                let score = (product.float() * of_product + mean * of_mean)
                    + (energy * of_energy + bits * lambda)
                    + constant;
                let key = Key::of(score.max(0.0), I::load(s, &group.places.0[first..]));
                key.min(I::load(s, &keys[first..])).store(&mut keys[first..]);
            }
        }
    }
}
