//! Reads Huffman codes, and their symbols. They are stored much as deflate stores them.

use super::bits::{Bits, Flaw};
use super::syntax::{
    LENGTH_BITS, LENGTH_COUNT_BITS, LENGTH_ORDER, LENGTH_RUNS, SYMBOL_COUNT_BITS, canonical_codes,
};

pub(super) struct Huffman {
    longest: u32,
    /// For each value of the next `longest` bits: the symbol that they start with, and its length, or 0 if there is none.
    table: Vec<(u16, u8)>,
}

impl Huffman {
    pub(super) fn read(bits: &mut Bits) -> Result<Self, Flaw> {
        let symbols = bits.take(SYMBOL_COUNT_BITS)?;
        if symbols == 0 {
            return Self::new(&[]);
        }
        let mut of_lengths = [0; LENGTH_ORDER.len()];
        for &symbol in
            LENGTH_ORDER.get(..bits.take(LENGTH_COUNT_BITS)?).ok_or("a code has too many lengths")?
        {
            of_lengths[symbol] = bits.take(LENGTH_BITS)? as u8;
        }
        let (of_lengths, mut lengths) = (Self::new(&of_lengths)?, Vec::new());
        while lengths.len() < symbols {
            let symbol = of_lengths.take(bits)?;
            let Some(run) = LENGTH_RUNS.iter().find(|run| run.symbol == symbol) else {
                lengths.push(symbol as u8);
                continue;
            };
            let last = lengths.last().copied().filter(|&last| last > 0);
            let length =
                if run.repeats { last.ok_or("a code repeats a length that it does not have")? } else { 0 };
            lengths.resize(lengths.len() + run.least + bits.take(run.bits)?, length);
        }
        if lengths.len() > symbols {
            Err("a code has more lengths than symbols")
        } else {
            Self::new(&lengths)
        }
    }

    fn new(lengths: &[u8]) -> Result<Self, Flaw> {
        let codes = canonical_codes(lengths).ok_or("the lengths of a code are not those of a prefix code")?;
        let longest = u32::from(lengths.iter().copied().max().unwrap_or(0));
        let mut table = vec![(0, 0); 1 << longest];
        for (symbol, (&length, code)) in lengths.iter().zip(codes).enumerate().filter(|(_, pair)| *pair.0 > 0)
        {
            table[usize::from(code)..]
                .iter_mut()
                .step_by(1 << length)
                .for_each(|entry| *entry = (symbol as u16, length));
        }
        Ok(Self { longest, table })
    }

    #[inline(always)]
    pub(super) fn take(&self, bits: &mut Bits) -> Result<usize, Flaw> {
        match self.table[bits.peek(self.longest)] {
            (_, 0) => Err("some bits are no symbol of their code"),
            (symbol, length) => bits.take(length.into()).map(|_| symbol.into()),
        }
    }
}
