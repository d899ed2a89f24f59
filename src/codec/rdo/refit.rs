//! Fits each shared field again, to all the units that have it, as in Lloyd's algorithm.
//!
//! A field was made for the first unit that had it. All its copies change together here, so the matches stay as they are.

use super::coder::Coder;
use super::coder::SHORTEST_MATCH;
use super::ends::EndsSums;
use super::part::{Kind, Target};
use super::segment::Segment;
use super::syntax::{Field, Unit};
use crate::codec::hashing::Table;

/// The units that share one field.
#[derive(Default)]
struct Group {
    ends: EndsSums,
    /// The sums of [`Kind::pulls_along`], and of the squared lengths of the lines.
    pulls: [f32; 16],
    squared_length: f32,
    proposal: Option<u64>,
    /// How much the proposal would add to their cost. It is infinite if it would break a promise.
    change: f32,
}

impl Field {
    /// What the units that must change together have in common.
    fn shared_by(self, kind: &Kind, unit: Unit) -> u64 {
        match self {
            // Such a head is copied only with its tail.
            Self::Head if kind.form.head_bytes < SHORTEST_MATCH => unit as u64,
            _ => kind.form.field(unit, self),
        }
    }

    fn replaced(self, kind: &Kind, unit: Unit, bits: u64) -> Unit {
        let [head, tail] = kind.form.split(unit);
        if self == Self::Head { kind.form.join(bits, tail) } else { kind.form.join(head, bits) }
    }
}

/// Refits one `field` of all `units`, and keeps their `errors` up to date.
pub(super) fn refit(segment: &Segment, coder: &Coder, field: Field, units: &mut [Unit], errors: &mut [f32]) {
    let mut target = Target::new();
    let (mut groups, members) = sum_up(segment, coder, field, units, &mut target);
    let mut new_errors = errors.to_vec();
    for (place, &unit) in units.iter().enumerate() {
        let (kind, group) = (segment.kind_of(place), &mut groups[members[place] as usize]);
        if let Some(bits) = group.proposal {
            segment.load(place, &mut target);
            let (error, is_admitted) = kind.judge(&target, field.replaced(kind, unit, bits));
            group.change +=
                if is_admitted { (error - errors[place]) * segment.importance(place) } else { f32::INFINITY };
            new_errors[place] = error;
        }
    }
    for (place, unit) in units.iter_mut().enumerate() {
        let group = &groups[members[place] as usize];
        if let Some(bits) = group.proposal.filter(|_| group.change < 0.0) {
            (*unit, errors[place]) = (field.replaced(segment.kind_of(place), *unit, bits), new_errors[place]);
        }
    }
}

/// The groups with their proposals, and the group of each unit.
fn sum_up(
    segment: &Segment,
    coder: &Coder,
    field: Field,
    units: &[Unit],
    target: &mut Target,
) -> (Vec<Group>, Vec<u32>) {
    let (mut numbers, mut firsts) = (Table::default(), Vec::new());
    let mut number_of = |(place, &unit): (usize, &Unit)| {
        let shared = Unit::from(field.shared_by(segment.kind_of(place), unit))
            | (segment.kind_number(place) as Unit) << 64;
        let number = *numbers.entry(shared).or_insert(firsts.len() as u32);
        if number as usize == firsts.len() {
            firsts.push(place);
        }
        number
    };
    let members: Vec<u32> = units.iter().enumerate().map(&mut number_of).collect();
    let mut groups: Vec<Group> = firsts.iter().map(|_| Group::default()).collect();
    // A block of another kind has no fields to fit.
    let mut is_fixed = vec![false; groups.len()];
    for (place, &unit) in units.iter().enumerate() {
        let (kind, number, importance) =
            (segment.kind_of(place), members[place] as usize, segment.importance(place));
        let [head, tail] = kind.form.split(unit);
        let (Some(line), Some(pattern)) = (kind.line(head), kind.pattern(tail)) else {
            is_fixed[number] = true;
            continue;
        };
        segment.load(place, target);
        target.sum_up(&kind.grid);
        let group = &mut groups[number];
        if field == Field::Head {
            group.ends.add(&kind.ends_for(target, &pattern), importance);
        } else {
            let pulls = kind.pulls_along(target, line);
            (0..16).for_each(|point| group.pulls[point] += importance * pulls[point]);
            group.squared_length += importance * line.step.squared();
        }
    }
    for (number, group) in groups.iter_mut().enumerate().filter(|(number, _)| !is_fixed[*number]) {
        let kind = segment.kind_of(firsts[number]);
        let proposal = match field {
            Field::Head => kind.syntax.head(&group.ends.solved()),
            Field::Tail => {
                Some(kind.cheap_tail_of(group.pulls, group.squared_length, segment.lambda, coder.literals()))
            }
        };
        let (old, bytes) = (kind.form.field(units[firsts[number]], field), kind.form.bytes_of(field));
        group.proposal = proposal.filter(|&bits| bits != old);
        group.change = segment.lambda
            * (coder.literal_bits(proposal.unwrap_or(old), 0..bytes) - coder.literal_bits(old, 0..bytes));
    }
    (groups, members)
}
