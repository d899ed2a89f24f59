//! All that a unit of one kind can copy from.

use super::budget::Budget;
use super::coder::SHORTEST_MATCH;
use super::part::Kind;
use super::shelf::Shelf;
use super::syntax::Unit;
use super::wholes::Waves;
use super::{heads, tails};

pub(super) struct Stock<'a> {
    pub kind: &'a Kind,
    pub waves: Waves,
    pub heads: Shelf,
    pub tails: Shelf,
    pub wholes: Shelf,
}

impl<'a> Stock<'a> {
    pub(super) fn new(kind: &'a Kind, budget: Budget) -> Self {
        let has_heads = kind.form.head_bytes >= SHORTEST_MATCH;
        Self {
            kind,
            waves: Waves::new(kind),
            heads: Shelf::new(if has_heads { budget.fields } else { 0 }),
            // With no heads to scan, there is time for more of the others.
            tails: Shelf::new(if has_heads { budget.fields } else { 4 * budget.fields }),
            wholes: Shelf::new(if has_heads { budget.wholes } else { 4 * budget.wholes }),
        }
    }

    /// Notes the unit that has been chosen for a place.
    pub(super) fn note(&mut self, unit: Unit, place: usize) {
        let kind = self.kind;
        self.foresee(unit, place, place);
        self.wholes.note(unit, place, place, || {
            Some(kind.with_decoded(unit, |texels| self.waves.describe(kind, texels)))
        });
    }

    /// Notes the fields of the unit that is planned for a `place`, when the stream has reached `now`.
    pub(super) fn foresee(&mut self, unit: Unit, place: usize, now: usize) {
        let (kind, [head, tail]) = (self.kind, self.kind.form.split(unit));
        let is_shelved = self.heads.note(head.into(), place, now, || kind.line(head).map(heads::describe));
        if is_shelved || kind.syntax.ends(head).is_some() {
            self.tails.note(tail.into(), place, now, || kind.pattern(tail).as_ref().map(tails::describe));
        }
    }
}
