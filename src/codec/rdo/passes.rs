//! Optimises a segment, by passes from its first unit to its last.

use super::choose::{Scratch, choose};
use super::coder::Coder;
use super::part::Target;
use super::plan::Plan;
use super::question::{Likely, Question};
use super::refit::refit;
use super::segment::Segment;
use super::stock::Stock;
use super::syntax::{Field, Unit};
use crate::runtime::error::Result;

/// A pass takes about as long as so many plain encodes. It only paces the progress bar.
pub(super) const ENCODES_IN_A_PASS: usize = 4;

/// Progress is told, and a cancellation heard, after so many units.
const UNITS_BETWEEN_REPORTS: usize = 256;

impl Segment<'_> {
    /// Replaces the plain encoder's `bytes`.
    pub(super) fn optimise(&self, bytes: &mut [u8]) -> Result<()> {
        let unit_bytes = self.kind_of(0).form.bytes();
        let unit_of = |bytes: &[u8]| bytes.iter().rev().fold(0, |unit, &byte| unit << 8 | Unit::from(byte));
        let plain: Vec<Unit> = bytes.chunks(unit_bytes).map(unit_of).collect();
        let (mut coder, mut units) = (Coder::new(unit_bytes, plain.len()), Vec::new());
        for _ in 0..self.budget.passes {
            let plan = Plan::new(units, |place| self.kind_of(place).form);
            let mut errors = self.choose_all(&plain, plan, &mut coder)?;
            units = coder.units.clone();
            coder = coder.restarted();
            for _ in 0..self.budget.refits {
                for field in [Field::Tail, Field::Head] {
                    refit(self, &coder, field, &mut units, &mut errors);
                }
            }
        }
        for (bytes, unit) in bytes.chunks_mut(unit_bytes).zip(units) {
            bytes.copy_from_slice(&unit.to_le_bytes()[..unit_bytes]);
        }
        Ok(())
    }

    /// Adds every unit to the `coder`, and returns their errors.
    fn choose_all(&self, plain: &[Unit], mut plan: Plan, coder: &mut Coder) -> Result<Vec<f32>> {
        let (anatomy, budget) = (self.surface.anatomy, self.budget);
        let mut stocks: Vec<_> = anatomy.kinds.iter().map(|kind| Stock::new(kind, budget)).collect();
        let (mut target, mut scratch, mut likely, mut errors) =
            (Target::new(), Scratch::new(), Vec::new(), Vec::new());
        let mut foreseen = 0;
        for (place, &plain) in plain.iter().enumerate() {
            while foreseen < plan.units.len().min(place + 1 + budget.lookahead) {
                stocks[self.kind_number(foreseen)].foresee(plan.units[foreseen], foreseen, place);
                foreseen += 1;
            }
            let (kind, stock) = (self.kind_of(place), &mut stocks[self.kind_number(place)]);
            self.load(place, &mut target);
            target.sum_up(&kind.grid);
            self.find_likely(coder, &mut likely);
            let planned = plan.reach(place, kind.form);
            let lambda = self.lambda / self.importance(place);
            let question = Question {
                stock,
                coder,
                plan: &plan,
                target: &target,
                budget,
                lambda,
                plain,
                planned,
                likely: &likely,
            };
            let choice = choose(&question, &mut scratch);
            stock.note(choice.unit, place);
            coder.push(kind.form, choice.unit, choice.parse);
            errors.push(choice.error);
            if errors.len().is_multiple_of(UNITS_BETWEEN_REPORTS) {
                self.progress
                    .advance((UNITS_BETWEEN_REPORTS * ENCODES_IN_A_PASS / anatomy.parts.len()) as f64)?;
            }
        }
        Ok(errors)
    }

    /// Lists the earlier units at the recent offsets, and that of the last block with the same texels.
    fn find_likely(&self, coder: &Coder, likely: &mut Vec<Likely>) {
        let place = coder.units.len();
        let twin = self.twins[self.locate(place).0] as usize * self.surface.anatomy.parts.len();
        let distances = coder.recent_distances().map(|distance| (distance, true)).chain([(twin, false)]);
        likely.clear();
        for (distance, is_recent) in distances.filter(|(distance, _)| (1..=place).contains(distance)) {
            if self.kind_number(place - distance) == self.kind_number(place) {
                likely.push(Likely { unit: coder.units[place - distance], is_recent });
            }
        }
    }
}
