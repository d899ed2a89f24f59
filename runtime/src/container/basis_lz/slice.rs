//! Reads the blocks of one slice.

use super::bits::{Bits, Flaw};
use super::huffman::Huffman;
use super::syntax::{
    HISTORY_SIZE_BITS, History, LONG_RUN, PREDICTION_CHUNK_BITS, Prediction, REPEAT_PREDICTIONS,
    RUN_CHUNK_BITS, SHORTEST_RUN,
};
use crate::codec::etc1s::layout::{Codebooks, Indices};
use crate::image::Size;

/// What all the slices of a file share.
pub(super) struct SliceReader {
    of_predictions: Huffman,
    of_differences: Huffman,
    of_selectors: Huffman,
    of_runs: Huffman,
    history_size: usize,
    /// The number of entries in each codebook.
    endpoints: usize,
    selectors: usize,
}

/// How far the reading of one slice has come.
struct Cursor<'a> {
    reader: &'a SliceReader,
    bits: Bits<'a>,
    /// The last symbol of predictions, and how many more times it comes.
    predictions: u8,
    repeats: u64,
    history: History,
    /// How many more blocks have the first selectors of the history.
    run: u64,
}

impl SliceReader {
    pub(super) fn new(tables: &[u8], codebooks: Codebooks) -> Result<Self, Flaw> {
        let bits = &mut Bits::new(tables);
        Ok(Self {
            of_predictions: Huffman::read(bits)?,
            of_differences: Huffman::read(bits)?,
            of_selectors: Huffman::read(bits)?,
            of_runs: Huffman::read(bits)?,
            history_size: bits.take(HISTORY_SIZE_BITS)?,
            endpoints: codebooks.endpoints.len(),
            selectors: codebooks.selectors.len(),
        })
    }

    /// Appends the blocks of an image of this `size` to `out`. A P-frame is given those of the frame `before`.
    pub(super) fn read(
        &self,
        bytes: &[u8],
        size: Size,
        before: Option<&[Indices]>,
        out: &mut Vec<Indices>,
    ) -> Result<(), Flaw> {
        let history = History::new(self.history_size);
        let mut cursor =
            Cursor { reader: self, bits: Bits::new(bytes), predictions: 0, repeats: 0, history, run: 0 };
        let (columns, mut last_endpoint) = (size.columns(), 0);
        // The symbols of one row of 2x2 blocks.
        let mut symbols = vec![0; columns.div_ceil(2)];
        for (x, y) in (0..size.rows()).flat_map(|y| (0..columns).map(move |x| (x, y))) {
            if x % 2 == 0 && y % 2 == 0 {
                symbols[x / 2] = cursor.take_predictions()?;
            }
            let prediction = Prediction::ALL[usize::from(symbols[x / 2] >> (4 * (y % 2) + 2 * (x % 2)) & 3)];
            let block = match (prediction, before) {
                (Prediction::AboveLeft, Some(before)) => before[y * columns + x],
                _ => {
                    let endpoint = match prediction {
                        Prediction::Left if x > 0 => last_endpoint,
                        Prediction::Above if y > 0 => out[out.len() - columns].endpoint,
                        Prediction::AboveLeft if x > 0 && y > 0 => out[out.len() - columns - 1].endpoint,
                        Prediction::Difference => cursor.take_endpoint_after(last_endpoint)?,
                        _ => return Err("a block refers to one beyond the edge"),
                    };
                    Indices { endpoint, selectors: cursor.take_selectors()? }
                }
            };
            last_endpoint = block.endpoint;
            out.push(block);
        }
        Ok(())
    }
}

impl Cursor<'_> {
    fn take_predictions(&mut self) -> Result<u8, Flaw> {
        if self.repeats == 0 {
            match self.reader.of_predictions.take(&mut self.bits)? {
                REPEAT_PREDICTIONS => {
                    self.repeats = self.bits.take_chunks(PREDICTION_CHUNK_BITS)? + SHORTEST_RUN as u64
                }
                symbol => {
                    self.predictions = u8::try_from(symbol).map_err(|_| "a prediction does not exist")?
                }
            }
        }
        self.repeats = self.repeats.saturating_sub(1);
        Ok(self.predictions)
    }

    /// The index wraps around at the end of the codebook.
    fn take_endpoint_after(&mut self, last: u16) -> Result<u16, Flaw> {
        let (difference, count) = (self.reader.of_differences.take(&mut self.bits)?, self.reader.endpoints);
        let sum = usize::from(last) + difference;
        let index = if sum < count { sum } else { sum - count };
        if index < count { Ok(index as u16) } else { Err("an endpoint is beyond its codebook") }
    }

    /// A symbol is an entry of the codebook, a place in the history, or the start of a run.
    fn take_selectors(&mut self) -> Result<u16, Flaw> {
        const BEYOND: Flaw = "a selector is beyond its codebook";
        if self.run == 0 {
            let symbol = self.reader.of_selectors.take(&mut self.bits)?;
            let Some(place) = symbol.checked_sub(self.reader.selectors) else {
                self.history.add(symbol as u16);
                return Ok(symbol as u16);
            };
            if place != self.reader.history_size {
                return self.history.take(place).ok_or(BEYOND);
            }
            self.run = SHORTEST_RUN as u64
                + match self.reader.of_runs.take(&mut self.bits)? {
                    LONG_RUN => self.bits.take_chunks(RUN_CHUNK_BITS)?,
                    short => short as u64,
                };
        }
        self.run -= 1;
        self.history.take(0).ok_or(BEYOND)
    }
}
