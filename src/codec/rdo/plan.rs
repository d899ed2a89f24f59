//! What an earlier pass chose, which tells a later one what a new field is worth to the blocks after it.

use super::syntax::{Field, Form, Unit};
use crate::codec::hashing::Table;

/// The uses of one field that are still to come.
#[derive(Clone, Copy)]
pub(super) struct Uses {
    /// The unit that had it first.
    pub first: u32,
    pub left: u32,
}

#[derive(Default)]
pub(super) struct Plan {
    pub units: Vec<Unit>,
    /// For heads, and for tails.
    uses: [Table<u64, Uses>; 2],
}

impl Plan {
    pub(super) fn new(units: Vec<Unit>, form_of: impl Fn(usize) -> Form) -> Self {
        let mut uses: [Table<u64, Uses>; 2] = Default::default();
        for (place, &unit) in units.iter().enumerate() {
            for (uses, field) in uses.iter_mut().zip(form_of(place).split(unit)) {
                uses.entry(field).or_insert(Uses { first: place as u32, left: 0 }).left += 1;
            }
        }
        Self { units, uses }
    }

    /// Takes the unit at `place` out of those to come, and returns it.
    pub(super) fn reach(&mut self, place: usize, form: Form) -> Option<Unit> {
        let unit = *self.units.get(place)?;
        for (uses, field) in self.uses.iter_mut().zip(form.split(unit)) {
            uses.entry(field).and_modify(|uses| uses.left -= 1);
        }
        Some(unit)
    }

    pub(super) fn uses(&self, field: Field, bits: u64) -> Option<Uses> {
        self.uses[field as usize].get(&bits).copied().filter(|uses| uses.left > 0)
    }
}
