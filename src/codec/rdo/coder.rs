//! A model of Zstandard, which says what one more unit would add to a stream.
//!
//! Each field of a unit is written as literals or as a match. A match is cheapest if it goes on from the one before, and
//! next if it has one of the last three offsets. Otherwise its price grows with the logarithm of its distance.

use super::prices::{LiteralBits, Prices, Symbol};
use super::syntax::{Field, Form, Unit};
use crate::codec::hashing::Table;
use std::ops::Range;

/// Zstandard has no shorter match.
pub(super) const SHORTEST_MATCH: usize = 3;

/// Making a match longer is never priced above this. A long match is rare at first, and would otherwise stay so.
const MOST_EXTENSION_BITS: f32 = 2.0;

/// The prices are learnt anew after so many units.
const UNITS_BETWEEN_UPDATES: usize = 256;

/// How a unit is written.
#[derive(Clone, Copy, Default)]
pub(super) struct Parse {
    /// For the head and the tail, the offset of a match in bytes, or 0 for literals.
    offsets: [u32; 2],
    /// Of a head of literals, so many first bytes go on from the match before it, and so many last ones start the
    /// tail's match early. The bits of a block's mode and of an opaque alpha nearly always do.
    absorbed: [u32; 2],
}

#[derive(Clone, Copy)]
struct State {
    /// The last three offsets, from the latest.
    offsets: [u32; 3],
    /// The literals since the last match.
    run: u32,
    /// The length of the match that ends the stream, or 0.
    length: u32,
}

impl State {
    /// Goes on with a new match of so many `bytes`, and returns the symbols that say where it is.
    #[inline(always)]
    fn start_match(&mut self, offset: u32, bytes: u32) -> [Symbol; 2] {
        let [latest, second, third] = self.offsets;
        // Straight after a match its own offset cannot come again, so the others move up.
        let first_value = u32::from(self.run > 0);
        let (value, offsets) = match offset {
            _ if offset == latest => (1, self.offsets),
            _ if offset == second => (first_value + 1, [second, latest, third]),
            _ if offset == third => (first_value + 2, [third, latest, second]),
            _ => (offset + 3, [offset, latest, second]),
        };
        let symbols = [Symbol::Run(self.run), Symbol::Offset(value)];
        *self = Self { offsets, run: 0, length: bytes };
        symbols
    }

    fn goes_on_with(&self, offset: u32) -> bool {
        self.length > 0 && offset == self.offsets[0]
    }
}

pub(super) struct Coder {
    /// The units so far. All have the same number of bytes.
    pub units: Vec<Unit>,
    unit_bytes: u32,
    state: State,
    prices: Prices,
    /// The last unit that had each head and each tail, and that was each whole unit.
    fields: [Table<u64, u32>; 2],
    wholes: Table<Unit, u32>,
}

impl Coder {
    pub(super) fn new(unit_bytes: usize, count: usize) -> Self {
        Self {
            units: Vec::with_capacity(count),
            unit_bytes: unit_bytes as u32,
            // No unit lies at these offsets, which are Zstandard's own at the start.
            state: State { offsets: [1, 4, 7], run: 0, length: 0 },
            prices: Prices::new(),
            fields: Default::default(),
            wholes: Table::default(),
        }
    }

    /// Starts a new stream, with the prices that have been learnt.
    pub(super) fn restarted(self) -> Self {
        Self { prices: self.prices, ..Self::new(self.unit_bytes as usize, self.units.len()) }
    }

    /// How many units back the last three matches were.
    pub(super) fn recent_distances(&self) -> impl Iterator<Item = usize> + use<> {
        let unit_bytes = self.unit_bytes;
        self.state
            .offsets
            .into_iter()
            .filter(move |&offset| offset >= unit_bytes)
            .map(move |offset| (offset / unit_bytes) as usize)
    }

    /// Whether the stream has a `field` with these bits.
    pub(super) fn has(&self, field: Field, bits: u64) -> bool {
        self.fields[field as usize].contains_key(&bits)
    }

    pub(super) fn literals(&self) -> &LiteralBits {
        self.prices.literals()
    }

    /// The bits of some `bytes` of a field as literals.
    pub(super) fn literal_bits(&self, field: u64, bytes: Range<usize>) -> f32 {
        field.to_le_bytes()[bytes].iter().map(|&byte| self.prices.of(Symbol::Literal(byte))).sum()
    }

    /// The bits of the cheapest way to write a unit, and that way. If the head or the tail is written as literals, then
    /// `discounted` is given that field and those bits, and says what they should count for.
    pub(super) fn price(
        &self,
        form: Form,
        unit: Unit,
        discounted: impl Fn(Field, f32) -> f32,
    ) -> (f32, Parse) {
        let (fields, [head_bytes, tail_bytes]) =
            (form.split(unit), [form.head_bytes as u32, form.tail_bytes as u32]);
        let (heads, tails) =
            (self.offsets_for(form, unit, Field::Head), self.offsets_for(form, unit, Field::Tail));
        let mut best = (f32::INFINITY, Parse::default());
        for &tail in tails.iter().flatten() {
            let tail_literals = if tail == 0 {
                discounted(Field::Tail, self.literal_bits(fields[1], 0..form.tail_bytes))
            } else {
                0.0
            };
            for &head in heads.iter().flatten() {
                let (mut state, mut parse) = (self.state, Parse { offsets: [head, tail], absorbed: [0, 0] });
                let bits = if head == 0 {
                    parse.absorbed = self.absorbed(form, fields[0], tail);
                    let [first, last] = parse.absorbed;
                    let literals = discounted(
                        Field::Head,
                        self.literal_bits(fields[0], first as usize..(head_bytes - last) as usize),
                    );
                    self.bits_of(&mut state, self.state.offsets[0], first, 0.0)
                        + self.bits_of(&mut state, 0, head_bytes - first - last, literals)
                        + self.bits_of(&mut state, tail, last + tail_bytes, tail_literals)
                } else if head == tail {
                    self.bits_of(&mut state, head, head_bytes + tail_bytes, 0.0)
                } else if form.head_bytes >= SHORTEST_MATCH {
                    self.bits_of(&mut state, head, head_bytes, 0.0)
                        + self.bits_of(&mut state, tail, tail_bytes, tail_literals)
                } else {
                    continue;
                };
                let bits = if head == tail && head > 0 { bits } else { bits + form.surcharge };
                if bits < best.0 {
                    best = (bits, parse);
                }
            }
        }
        best
    }

    fn unit_at(&self, offset: u32) -> Unit {
        self.units[self.units.len() - (offset >> self.unit_bytes.ilog2()) as usize]
    }

    /// See [`Parse::absorbed`].
    #[inline(always)]
    fn absorbed(&self, form: Form, head: u64, tail_offset: u32) -> [u32; 2] {
        let (difference_at, bytes) =
            (|offset| form.split(self.unit_at(offset))[0] ^ head, form.head_bytes as u32);
        let first = if self.state.length > 0 {
            (difference_at(self.state.offsets[0]).trailing_zeros() / 8).min(bytes)
        } else {
            0
        };
        let last =
            if tail_offset > 0 { difference_at(tail_offset).leading_zeros() / 8 - (8 - bytes) } else { 0 };
        [first, last.min(bytes - first)]
    }

    /// The offsets at which one `field` of a unit is worth matching, and 0.
    #[inline(always)]
    fn offsets_for(&self, form: Form, unit: Unit, field: Field) -> [Option<u32>; 6] {
        let bits = form.field(unit, field);
        let offset_of = |&place: &u32| (self.units.len() as u32 - place) * self.unit_bytes;
        let Some(nearest) = self.fields[field as usize].get(&bits).map(offset_of) else {
            return [Some(0), None, None, None, None, None];
        };
        let whole = self.wholes.get(&unit).map(offset_of).filter(|&offset| offset != nearest);
        let [first, second, third] = self.state.offsets.map(|offset| {
            let is_there = || form.field(self.unit_at(offset), field) == bits;
            (offset > nearest && offset >= self.unit_bytes && is_there()).then_some(offset)
        });
        [Some(0), Some(nearest), whole, first, second, third]
    }

    /// The bits of so many more `bytes` at an `offset`, or as literals.
    #[inline(always)]
    fn bits_of(&self, state: &mut State, offset: u32, bytes: u32, literal_bits: f32) -> f32 {
        let of = |symbol| self.prices.of(symbol);
        if bytes == 0 {
            0.0
        } else if offset == 0 {
            (state.run, state.length) = (state.run + bytes, 0);
            literal_bits
        } else if state.goes_on_with(offset) {
            state.length += bytes;
            (of(Symbol::Length(state.length)) - of(Symbol::Length(state.length - bytes)))
                .clamp(0.0, MOST_EXTENSION_BITS)
        } else {
            let [run, place] = state.start_match(offset, bytes);
            of(run) + of(place) + of(Symbol::Length(bytes))
        }
    }

    /// Adds a unit to the stream.
    pub(super) fn push(&mut self, form: Form, unit: Unit, parse: Parse) {
        let (place, fields) = (self.units.len() as u32, form.split(unit));
        let (bytes, [first, last]) = (unit.to_le_bytes(), parse.absorbed.map(|count| count as usize));
        self.write(&bytes[..first], self.state.offsets[0]);
        self.write(&bytes[first..form.head_bytes - last], parse.offsets[0]);
        self.write(&bytes[form.head_bytes - last..form.bytes()], parse.offsets[1]);
        (0..2).for_each(|field| _ = self.fields[field].insert(fields[field], place));
        self.wholes.insert(unit, place);
        self.units.push(unit);
        if self.units.len().is_multiple_of(UNITS_BETWEEN_UPDATES) {
            self.prices.update();
        }
    }

    fn write(&mut self, bytes: &[u8], offset: u32) {
        let (Self { state, prices, .. }, count) = (self, bytes.len() as u32);
        if count == 0 || offset > 0 && state.goes_on_with(offset) {
            state.length += count;
            return;
        }
        if state.length > 0 {
            prices.count(Symbol::Length(state.length));
        }
        if offset > 0 {
            state.start_match(offset, count).into_iter().for_each(|symbol| prices.count(symbol));
        } else {
            (state.run, state.length) = (state.run + count, 0);
            bytes.iter().for_each(|&byte| prices.count(Symbol::Literal(byte)));
        }
    }
}
