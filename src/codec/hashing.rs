//! A hash table for bits of blocks. Nothing depends on the order of its entries.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

pub(super) type Table<Key, Value> = HashMap<Key, Value, BuildHasherDefault<Folding>>;

/// Multiplies each word by a constant, and folds the product's halves together. That is several times as quick as the
/// standard hasher, and `rdo` makes some thirty lookups for each block.
#[derive(Default)]
pub(super) struct Folding(u64);

impl Hasher for Folding {
    fn write(&mut self, bytes: &[u8]) {
        let (words, rest) = bytes.as_chunks();
        words.iter().for_each(|&word| self.write_u64(u64::from_le_bytes(word)));
        self.write_u64(rest.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)));
    }

    #[inline(always)]
    fn write_u64(&mut self, word: u64) {
        // These are the golden ratio and pi in fixed point, as numbers with no pattern.
        let product = u128::from(self.0 ^ word ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    #[inline(always)]
    fn write_u128(&mut self, words: u128) {
        self.write_u64(words as u64);
        self.write_u64((words >> 64) as u64);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
