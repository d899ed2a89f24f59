//! All that is known of the unit in hand, and what a candidate for it costs.
//!
//! A new field is worth more than its own unit can see, since later units will copy it. So its literal bytes are given a
//! discount. The constants were tuned by trial on the Kodak photographs.

use super::budget::Budget;
use super::coder::{Coder, Parse, SHORTEST_MATCH};
use super::part::Target;
use super::plan::Plan;
use super::stock::Stock;
use super::syntax::{Field, Unit};

/// About the bits of a match with the unit before, and what each doubling of its distance adds. That is under one bit
/// because far matches are the commoner, and so have the shorter codes.
pub(super) const NEAREST_COPY_BITS: f32 = 10.0;
pub(super) const BITS_PER_DOUBLING: f32 = 0.85;

/// The share of its price at which a new head is offered in the first pass. A discount on tails gains nothing.
const FIRST_HEAD_SHARE: f32 = 0.72;

/// In a later pass, the bits that a field saves each unit that is planned to copy it.
const BITS_PER_USER: f32 = 6.0;

#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub unit: Unit,
    pub parse: Parse,
    pub error: f32,
    /// The error plus lambda times the bits.
    pub cost: f32,
}

/// An earlier unit of the same kind that is likely to serve.
#[derive(Clone, Copy)]
pub(super) struct Likely {
    pub unit: Unit,
    /// Whether it lies at one of the last three offsets, which are cheap.
    pub is_recent: bool,
}

pub(super) struct Question<'a> {
    pub stock: &'a Stock<'a>,
    pub coder: &'a Coder,
    pub plan: &'a Plan,
    pub target: &'a Target,
    pub budget: Budget,
    /// The error that a bit is worth here.
    pub lambda: f32,
    /// What the plain encoder made, and what an earlier pass chose.
    pub plain: Unit,
    pub planned: Option<Unit>,
    pub likely: &'a [Likely],
}

impl Question<'_> {
    pub(super) fn priced(&self, unit: Unit, error: f32) -> Choice {
        let form = self.stock.kind.form;
        let (bits, parse) = self
            .coder
            .price(form, unit, |field, literal| self.discounted(field, form.field(unit, field), literal));
        Choice { unit, parse, error, cost: error + self.lambda * bits }
    }

    /// What the `literal` bits of a `field` should count for.
    pub(super) fn discounted(&self, field: Field, bits: u64, literal: f32) -> f32 {
        let (kind, place) = (self.stock.kind, self.coder.units.len() as u32);
        if kind.form.bytes_of(field) < SHORTEST_MATCH {
            return literal;
        }
        match self.plan.uses(field, bits) {
            // A later unit would have paid for it, and will copy it instead.
            Some(uses) if uses.first > place => {
                literal.min(NEAREST_COPY_BITS + BITS_PER_DOUBLING * ((uses.first - place).ilog2() + 1) as f32)
            }
            Some(uses) => (literal - BITS_PER_USER * uses.left as f32).max(literal.min(NEAREST_COPY_BITS)),
            None if field == Field::Head && self.planned.is_none() && kind.syntax.ends(bits).is_some() => {
                literal * FIRST_HEAD_SHARE
            }
            None => literal,
        }
    }
}
