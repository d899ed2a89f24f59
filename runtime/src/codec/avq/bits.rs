//! Fields that lie anywhere in an array of words, from the lowest bit up.

/// Reads 32 bits, starting at bit `position`. The word after the one that holds that bit must exist.
#[inline(always)]
pub(super) fn bits_from(words: &[u32], position: usize) -> u32 {
    let pair = u64::from(words[position / 32]) | u64::from(words[position / 32 + 1]) << 32;
    (pair >> (position % 32)) as u32
}

/// The lowest `count` bits of `value`, for a count under 32.
#[inline(always)]
pub(super) fn low_bits(value: u32, count: u8) -> u32 {
    value & ((1 << count) - 1)
}

/// The number of words that hold `bits`, plus one. A reader always loads two words, so the last field needs a word
/// after it.
pub fn padded_words(bits: u64) -> usize {
    (bits / 32) as usize + 2
}

#[derive(Default)]
pub struct BitWriter {
    words: Vec<u32>,
    length: u64,
}

impl BitWriter {
    /// Appends a `value` that fits in `count` bits, up to 32.
    #[inline]
    pub fn put(&mut self, value: u32, count: u32) {
        let (word, shifted) = ((self.length / 32) as usize, u64::from(value) << (self.length % 32));
        self.words.resize(word + 2, 0);
        self.words[word] |= shifted as u32;
        self.words[word + 1] |= (shifted >> 32) as u32;
        self.length += u64::from(count);
    }

    pub fn length(&self) -> u64 {
        self.length
    }

    /// Puts the bits into zeroed `words` from `position` on.
    pub fn copy_to(&self, words: &mut [u32], position: u64) {
        let used = &self.words[..self.length.div_ceil(32) as usize];
        for (at, &word) in ((position / 32) as usize..).zip(used) {
            let shifted = u64::from(word) << (position % 32);
            words[at] |= shifted as u32;
            words[at + 1] |= (shifted >> 32) as u32;
        }
    }
}
