//! The fixed sizes at which models are trained, where training is erratic.

/// A model is worse at another size than one that was trained for it, by about 0.5 dB at a fifth off. With this many
/// anchors to each doubling of the words beyond the least file, no size is more than an eighth from one.
const PER_DOUBLING: u32 = 3;

/// The powers of 2 between one doubling and the next, in 1024ths.
const ROOTS_OF_TWO: [u64; PER_DOUBLING as usize + 1] = [1024, 1290, 1625, 2048];

/// So many doublings pass the size of any file, and the steps need grow no further.
const MOST_DOUBLINGS: u32 = 26;

/// The first doubling spans this many words, or one part in [`FIRST_SPAN_PARTS`] of the least file if that is more. Nearer
/// anchors would give the same model.
const FIRST_SPAN: u64 = 64;
const FIRST_SPAN_PARTS: u64 = 8;

/// What a model with nodes loses follows from how many bits a block it is off, so no step is longer than this.
const LONGEST_STEP_BITS: u64 = 10;

/// How many anchors at or below a size are tried, and how many above it.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub below: u32,
    pub above: u32,
}

/// A series of sizes in words. It starts at the least file, and grows geometrically until its steps are the longest.
#[derive(Clone, Copy)]
pub(super) struct Anchors {
    least: u64,
    longest_step: u64,
}

impl Anchors {
    /// For the bare grid, whose palettes serve a wide range of sizes.
    pub(super) fn sparse(least: u64) -> Self {
        Self { least, longest_step: u64::MAX }
    }

    /// For nodes on so many `blocks`.
    pub(super) fn dense(least: u64, blocks: u64) -> Self {
        Self { least, longest_step: (LONGEST_STEP_BITS * blocks / 32).max(FIRST_SPAN) }
    }

    /// The anchors in a `window` around `words`.
    pub(super) fn around(self, words: u64, window: Window) -> impl Iterator<Item = u64> {
        let above = self.sizes().take_while(|&size| size <= words).count();
        self.sizes().take(above + window.above as usize).skip(above.saturating_sub(window.below as usize))
    }

    /// An anchor that has two to four times as many words beyond the least file as `words` has, if they are sparse.
    pub(super) fn far_above(self, words: u64) -> Option<u64> {
        self.sizes().step_by(PER_DOUBLING as usize).filter(|&size| size > words).nth(1)
    }

    fn sizes(self) -> impl Iterator<Item = u64> {
        let span = FIRST_SPAN.max(self.least / FIRST_SPAN_PARTS);
        let geometric = move |number: u32| {
            let doublings = (number / PER_DOUBLING).min(MOST_DOUBLINGS);
            let [from, to] = [0, 1].map(|next| ROOTS_OF_TWO[(number % PER_DOUBLING) as usize + next]);
            (span << doublings) * (to - from) / ROOTS_OF_TWO[0]
        };
        (0..).scan(self.least, move |size, number| {
            let next = *size + geometric(number).min(self.longest_step);
            Some(std::mem::replace(size, next))
        })
    }
}
