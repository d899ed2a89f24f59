//! Turns the blocks of one slice into symbols.

use crate::runtime::codec::etc1s::layout::Indices;
use crate::runtime::container::basis_lz::syntax::{
    LONG_RUN, PREDICTION_CHUNK_BITS, Prediction, REPEAT_PREDICTIONS, RUN_CHUNK_BITS, SHORTEST_RUN,
};

/// The history has only the selectors of the block before, which is all that a run needs. The encoder makes common
/// selectors cheap, and a longer history would spread their uses over more symbols.
pub(super) const HISTORY_SIZE: usize = 1;

/// What a symbol is of. Each has its own Huffman code, and those are stored in this order.
#[derive(Clone, Copy)]
pub(super) enum Alphabet {
    Predictions,
    Differences,
    Selectors,
    Runs,
}

/// What counts the symbols, or writes them.
pub(super) trait Sink {
    fn symbol(&mut self, alphabet: Alphabet, symbol: usize);

    /// A number that is stored in chunks of so many bits.
    fn number(&mut self, number: usize, chunk_bits: u32);
}

pub(super) struct Slice<'a> {
    pub blocks: &'a [Indices],
    pub columns: usize,
    /// The number of entries in each codebook.
    pub endpoints: usize,
    pub selectors: usize,
}

/// The first of a block's neighbours that has its endpoint, given those of the neighbours that there are.
#[inline(always)]
pub(crate) fn prediction_of(endpoint: u16, [left, above, above_left]: [Option<u16>; 3]) -> Prediction {
    match Some(endpoint) {
        own if own == left => Prediction::Left,
        own if own == above => Prediction::Above,
        own if own == above_left => Prediction::AboveLeft,
        _ => Prediction::Difference,
    }
}

impl Slice<'_> {
    pub(super) fn write(&self, sink: &mut impl Sink) {
        let (groups, across) = (self.groups(), self.columns.div_ceil(2));
        // The next group and the next block that no run has covered.
        let (mut next_group, mut next_block, mut last) = (0, 0, Indices::default());
        for (block, &own) in self.blocks.iter().enumerate() {
            let (x, y) = (block % self.columns, block / self.columns);
            let group = y / 2 * across + x / 2;
            if group == next_group {
                next_group += write_predictions(&groups, group, sink);
            }
            if groups[group] >> shift_in_group(x, y) & 3 == Prediction::Difference as u8 {
                let difference = usize::from(own.endpoint) + self.endpoints - usize::from(last.endpoint);
                sink.symbol(Alphabet::Differences, difference % self.endpoints);
            }
            if block == next_block {
                next_block += self.write_selectors(block, last.selectors, sink);
            }
            last = own;
        }
    }

    /// The symbol of predictions of each group of 2x2 blocks.
    fn groups(&self) -> Vec<u8> {
        let (columns, across) = (self.columns, self.columns.div_ceil(2));
        let mut groups = vec![0; across * (self.blocks.len() / columns).div_ceil(2)];
        for (block, own) in self.blocks.iter().enumerate() {
            let (x, y) = (block % columns, block / columns);
            let back = |exists: bool, distance: usize| exists.then(|| self.blocks[block - distance].endpoint);
            let neighbours = [back(x > 0, 1), back(y > 0, columns), back(x > 0 && y > 0, columns + 1)];
            groups[y / 2 * across + x / 2] |=
                (prediction_of(own.endpoint, neighbours) as u8) << shift_in_group(x, y);
        }
        groups
    }

    /// Writes the selectors of a `block`, after one that had the `last`. Returns how many blocks that covers.
    fn write_selectors(&self, block: usize, last: u16, sink: &mut impl Sink) -> usize {
        let run = self.blocks[block..].iter().take_while(|next| next.selectors == last).count();
        let Some(beyond) = run.checked_sub(SHORTEST_RUN) else {
            // The symbol after the codebook's is the first place in the history.
            let symbol = if run > 0 { self.selectors } else { self.blocks[block].selectors.into() };
            sink.symbol(Alphabet::Selectors, symbol);
            return 1;
        };
        sink.symbol(Alphabet::Selectors, self.selectors + HISTORY_SIZE);
        sink.symbol(Alphabet::Runs, beyond.min(LONG_RUN));
        if beyond >= LONG_RUN {
            sink.number(beyond, RUN_CHUNK_BITS);
        }
        run
    }
}

fn shift_in_group(x: usize, y: usize) -> usize {
    4 * (y % 2) + 2 * (x % 2)
}

/// Writes the symbol of one `group`. Returns how many groups that covers.
fn write_predictions(groups: &[u8], group: usize, sink: &mut impl Sink) -> usize {
    let run = groups[group..].iter().take_while(|&&next| group > 0 && next == groups[group - 1]).count();
    let Some(beyond) = run.checked_sub(SHORTEST_RUN) else {
        sink.symbol(Alphabet::Predictions, groups[group].into());
        return 1;
    };
    sink.symbol(Alphabet::Predictions, REPEAT_PREDICTIONS);
    sink.number(beyond, PREDICTION_CHUNK_BITS);
    run
}
