//! Makes Huffman codes, and writes them and their symbols.

use super::bits::Bits;
use crate::runtime::container::basis_lz::syntax::{
    LENGTH_BITS, LENGTH_COUNT_BITS, LENGTH_ORDER, LENGTH_RUNS, LONGEST_CODE, LengthRun, SYMBOL_COUNT_BITS,
    canonical_codes,
};

pub(super) const MOST_SYMBOLS: usize = (1 << SYMBOL_COUNT_BITS) - 1;

/// Each of these is tried as the least that any symbol counts for. Rare symbols then get codes of one length, and a run of
/// equal lengths takes next to nothing to store.
const COUNT_FLOORS: [u64; 3] = [0, 1, 3];

/// How often each symbol comes.
#[derive(Default)]
pub(super) struct Counts(Vec<u64>);

impl Counts {
    #[inline(always)]
    pub(super) fn add(&mut self, symbol: usize, times: u64) {
        if symbol >= self.0.len() {
            self.0.resize(symbol + 1, 0);
        }
        self.0[symbol] += times;
    }

    pub(super) fn merge(&mut self, other: Self) {
        other.0.into_iter().enumerate().for_each(|(symbol, times)| self.add(symbol, times));
    }
}

impl FromIterator<usize> for Counts {
    fn from_iter<Symbols: IntoIterator<Item = usize>>(symbols: Symbols) -> Self {
        let mut counts = Self::default();
        symbols.into_iter().for_each(|symbol| counts.add(symbol, 1));
        counts
    }
}

pub(super) struct Huffman {
    lengths: Vec<u8>,
    codes: Vec<u16>,
}

impl Huffman {
    /// The code that takes the fewest bits for symbols with these `counts`, together with its own lengths.
    pub(super) fn new(Counts(mut counts): Counts) -> Self {
        // Basis Universal refuses a code with no symbol.
        if counts.is_empty() {
            counts.push(1);
        }
        let with_floor = |floor: u64| {
            let floored: Vec<u64> = counts.iter().map(|&count| count.max(floor)).collect();
            let (lengths, mut stored) = (limited_lengths(&floored, LONGEST_CODE), Bits::default());
            write_lengths(&lengths, &mut stored);
            let of_symbols: u64 =
                counts.iter().zip(&lengths).map(|(count, &length)| count * u64::from(length)).sum();
            (stored.length() + of_symbols, lengths)
        };
        Self::of_lengths(COUNT_FLOORS.map(with_floor).into_iter().min().unwrap_or_default().1)
    }

    fn of_lengths(lengths: Vec<u8>) -> Self {
        Self { codes: canonical_codes(&lengths).expect("the lengths are those of a prefix code"), lengths }
    }

    #[inline(always)]
    pub(super) fn put(&self, bits: &mut Bits, symbol: usize) {
        bits.put(self.codes[symbol].into(), self.lengths[symbol].into());
    }

    /// Writes the code itself.
    pub(super) fn write(&self, bits: &mut Bits) {
        write_lengths(&self.lengths, bits);
    }
}

fn write_lengths(lengths: &[u8], bits: &mut Bits) {
    let symbols = symbols_of(lengths);
    let Counts(mut counts) = symbols.iter().map(|&(symbol, ..)| symbol).collect();
    counts.resize(LENGTH_ORDER.len(), 0);
    let code = Huffman::of_lengths(limited_lengths(&counts, (1 << LENGTH_BITS) - 1));
    let stored = LENGTH_ORDER.iter().rposition(|&symbol| counts[symbol] > 0).map_or(1, |last| last + 1);
    bits.put(lengths.len(), SYMBOL_COUNT_BITS);
    bits.put(stored, LENGTH_COUNT_BITS);
    LENGTH_ORDER[..stored].iter().for_each(|&symbol| bits.put(code.lengths[symbol].into(), LENGTH_BITS));
    for (symbol, extra, extra_bits) in symbols {
        code.put(bits, symbol);
        bits.put(extra, extra_bits);
    }
}

/// The symbols that stand for a code's `lengths`, each with the number that follows it and the bits of that.
fn symbols_of(lengths: &[u8]) -> Vec<(usize, usize, u32)> {
    let mut symbols = Vec::new();
    for equal in lengths.chunk_by(u8::eq) {
        let (length, mut left) = (usize::from(equal[0]), equal.len());
        while left > 0 {
            // A run can only repeat a length that has been given.
            let suits = |run: &&LengthRun| {
                run.least <= left && if run.repeats { length > 0 && left < equal.len() } else { length == 0 }
            };
            let (symbol, least, bits) = LENGTH_RUNS
                .iter()
                .rfind(suits)
                .map_or((length, 1, 0), |run| (run.symbol, run.least, run.bits));
            let extra = (left - least).min((1 << bits) - 1);
            symbols.push((symbol, extra, bits));
            left -= least + extra;
        }
    }
    symbols
}

/// The best lengths that are no longer than `longest`, by the package-merge algorithm of Larmore and Hirschberg.
fn limited_lengths(counts: &[u64], longest: u8) -> Vec<u8> {
    let mut symbols: Vec<usize> = (0..counts.len()).filter(|&symbol| counts[symbol] > 0).collect();
    symbols.sort_by_key(|&symbol| counts[symbol]);
    // Each list has the symbols, and pairs from the list before as packages. An item is its weight and whether it is a package.
    let leaves: Vec<(u64, bool)> = symbols.iter().map(|&symbol| (counts[symbol], false)).collect();
    let next_list = |list: &Vec<(u64, bool)>| {
        let packages = list.as_chunks().0.iter().map(|[a, b]| (a.0 + b.0, true));
        let mut merged: Vec<_> = leaves.iter().copied().chain(packages).collect();
        merged.sort();
        Some(merged)
    };
    let lists: Vec<_> = std::iter::successors(Some(leaves.clone()), next_list).take(longest.into()).collect();
    // A symbol gains a bit for each list in which it is among the items that are taken. A lone symbol takes one bit.
    let (mut lengths, mut taken) = (vec![0; counts.len()], (2 * symbols.len() - 2).max(1));
    for list in lists.iter().rev() {
        let packages = list[..taken].iter().filter(|item| item.1).count();
        symbols[..taken - packages].iter().for_each(|&symbol| lengths[symbol] += 1);
        taken = 2 * packages;
    }
    lengths
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_are_the_shortest_within_their_limit() {
        assert_eq!(limited_lengths(&[8, 0, 1, 4, 1, 2], 16), [1, 0, 4, 2, 4, 3]);
        assert_eq!(limited_lengths(&[8, 0, 1, 4, 1, 2], 3), [1, 0, 3, 3, 3, 3]);
        assert_eq!(limited_lengths(&[0, 5], 16), [0, 1]);
    }
}
