//! What Zstandard spends on each of its symbols, as learnt from those so far.
//!
//! It writes a stream as literal bytes and *sequences*. A sequence has the number of literals before it, the length of a
//! match and the match's offset. Each of the four has an entropy code of its own, so a common value is cheap.

/// The share of the counts that is left after each update. Zstandard makes new codes for each 128 KiB.
const KEPT_SHARE: f32 = 0.9;

/// Each symbol is counted so many times more than it was seen, so that one that has not been used yet can be afforded.
const ASSUMED_COUNT: f32 = 2.0;

/// Counts of the symbols of one code, and their prices in bits.
struct Code<const SYMBOLS: usize> {
    counts: [f32; SYMBOLS],
    bits: [f32; SYMBOLS],
}

impl<const SYMBOLS: usize> Code<SYMBOLS> {
    fn new() -> Self {
        Self { counts: [0.0; SYMBOLS], bits: [0.0; SYMBOLS] }
    }

    /// Sets the prices from the counts, which then fade.
    fn update(&mut self) {
        let counts = self.counts.map(|count| count + ASSUMED_COUNT);
        let total: f32 = counts.iter().sum();
        self.bits = counts.map(|count| libm::log2f(total / count));
        self.counts.iter_mut().for_each(|count| *count *= KEPT_SHARE);
    }
}

/// Lengths up to this have a symbol each, and longer ones share a symbol for each doubling.
const SHORT_LENGTHS: u32 = 32;
const LENGTH_SYMBOLS: usize = 64;

/// A length's symbol, and the bits that follow it.
fn length_symbol(length: u32) -> (usize, f32) {
    match length {
        0..=SHORT_LENGTHS => (length as usize, 0.0),
        _ => ((SHORT_LENGTHS + length.ilog2()) as usize, length.ilog2() as f32 - 1.0),
    }
}

/// One thing that is written.
#[derive(Clone, Copy)]
pub(super) enum Symbol {
    Literal(u8),
    /// So many literals before a match.
    Run(u32),
    Length(u32),
    /// An offset plus 3, or from 1 to 3 for one of the last three offsets.
    Offset(u32),
}

/// The price of each byte as a literal.
pub(super) type LiteralBits = [f32; 256];

pub(super) struct Prices {
    literals: Code<256>,
    runs: Code<LENGTH_SYMBOLS>,
    lengths: Code<LENGTH_SYMBOLS>,
    offsets: Code<24>,
}

impl Prices {
    pub(super) fn new() -> Self {
        let mut prices =
            Self { literals: Code::new(), runs: Code::new(), lengths: Code::new(), offsets: Code::new() };
        prices.update();
        prices
    }

    #[inline(always)]
    pub(super) fn of(&self, symbol: Symbol) -> f32 {
        let of_length = |code: &Code<LENGTH_SYMBOLS>, length| {
            let (symbol, extra) = length_symbol(length);
            code.bits[symbol] + extra
        };
        match symbol {
            Symbol::Literal(byte) => self.literals.bits[usize::from(byte)],
            Symbol::Run(length) => of_length(&self.runs, length),
            Symbol::Length(length) => of_length(&self.lengths, length),
            Symbol::Offset(value) => self.offsets.bits[value.ilog2() as usize] + value.ilog2() as f32,
        }
    }

    pub(super) fn literals(&self) -> &LiteralBits {
        &self.literals.bits
    }

    pub(super) fn count(&mut self, symbol: Symbol) {
        *match symbol {
            Symbol::Literal(byte) => &mut self.literals.counts[usize::from(byte)],
            Symbol::Run(length) => &mut self.runs.counts[length_symbol(length).0],
            Symbol::Length(length) => &mut self.lengths.counts[length_symbol(length).0],
            Symbol::Offset(value) => &mut self.offsets.counts[value.ilog2() as usize],
        } += 1.0;
    }

    pub(super) fn update(&mut self) {
        self.literals.update();
        self.runs.update();
        self.lengths.update();
        self.offsets.update();
    }
}
