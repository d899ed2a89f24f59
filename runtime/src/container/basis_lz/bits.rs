//! Reads a stream of bits, from the lowest of each byte.

/// What is wrong with some bits. The caller knows which part of the file they are, and says so.
pub(super) type Flaw = &'static str;

pub(super) struct Bits<'a> {
    bytes: &'a [u8],
    position: usize,
}

impl<'a> Bits<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0 }
    }

    /// The next bits, up to 24 of them. Those beyond the end are zero.
    #[inline(always)]
    pub(super) fn peek(&self, count: u32) -> usize {
        let rest = self.bytes.get(self.position / 8..).unwrap_or_default();
        let word = match rest.first_chunk() {
            Some(&bytes) => u32::from_le_bytes(bytes),
            None => rest.iter().rev().fold(0, |word, &byte| word << 8 | u32::from(byte)),
        };
        (word >> (self.position % 8) & ((1 << count) - 1)) as usize
    }

    #[inline(always)]
    pub(super) fn take(&mut self, count: u32) -> Result<usize, Flaw> {
        let value = self.peek(count);
        self.position += count as usize;
        if self.position.div_ceil(8) > self.bytes.len() { Err("it is cut short") } else { Ok(value) }
    }

    /// A number in chunks of so many `bits`, from the lowest. After each, one bit says whether another follows.
    pub(super) fn take_chunks(&mut self, bits: u32) -> Result<u64, Flaw> {
        let mut number = 0;
        for shift in (0..u32::BITS).step_by(bits as usize) {
            number |= (self.take(bits)? as u64) << shift;
            if self.take(1)? == 0 {
                return Ok(number);
            }
        }
        Err("the length of a run has no end")
    }
}
