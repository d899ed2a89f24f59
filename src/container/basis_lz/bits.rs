//! Writes a stream of bits, from the lowest of each byte.

#[derive(Default)]
pub(super) struct Bits {
    bytes: Vec<u8>,
    /// The bits that are not in the bytes yet, and how many they are.
    pending: u64,
    count: u32,
}

impl Bits {
    /// Adds a `value` that fits in so many `bits`, which are at most 32.
    #[inline(always)]
    pub(super) fn put(&mut self, value: usize, bits: u32) {
        self.pending |= (value as u64) << self.count;
        self.count += bits;
        if self.count >= 32 {
            self.bytes.extend((self.pending as u32).to_le_bytes());
            (self.pending, self.count) = (self.pending >> 32, self.count - 32);
        }
    }

    /// Adds a number in chunks of so many `bits`, from the lowest. After each, one bit says whether another follows.
    pub(super) fn put_chunks(&mut self, number: usize, bits: u32) {
        let rest = number >> bits;
        self.put(number & ((1 << bits) - 1) | usize::from(rest > 0) << bits, bits + 1);
        if rest > 0 {
            self.put_chunks(rest, bits);
        }
    }

    pub(super) fn length(&self) -> u64 {
        8 * self.bytes.len() as u64 + u64::from(self.count)
    }

    /// The bytes, of which the last is padded with zeros.
    pub(super) fn finish(mut self) -> Vec<u8> {
        self.bytes.extend(&self.pending.to_le_bytes()[..self.count.div_ceil(8) as usize]);
        self.bytes
    }
}
