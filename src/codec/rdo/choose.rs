//! Chooses the bits of one unit: those with the least error plus lambda times their price.
//!
//! Scans and cheap formulas propose a few candidates of each sort: a whole copy, a copied tail with a new head, a copied
//! head with a copied or a new tail, and a new line. Each of those is then decoded, and priced by the model of the coder.
//! A sort is passed over when even its least price would lose. Those prices were tuned by trial on the Kodak photographs.

use super::cloud::Cloud;
use super::part::{Kind, Line};
use super::picks::Picks;
use super::question::{BITS_PER_DOUBLING, Choice, NEAREST_COPY_BITS, Question};
use super::shelf::{SHORTLIST, Toll, folded};
use super::syntax::{Field, Unit};
use super::{heads, lines, pairs, tails, wholes};
use crate::codec::keys::{Key, in_order};
use crate::runtime::simd::each;

/// About the bits of a match at one of the last three offsets.
const RECENT_COPY_BITS: f32 = 5.0;

/// About the least that a literal byte costs in a head, with its discount, and in a tail.
const LEAST_HEAD_BYTE_BITS: f32 = 4.0;
const LEAST_TAIL_BYTE_BITS: f32 = 3.0;

/// A new line seldom wins unless there is room for this many times the least price of both its fields.
const NEW_LINE_FACTOR: f32 = 1.5;

/// A formula's price may be so many bits too high, as when a match goes on from the last.
const ESTIMATE_SLACK: f32 = 4.0;

/// Lists that are kept from one unit to the next, so that they are set up once.
pub(super) struct Scratch {
    heads: Picks,
    tails: Picks,
    tried: Vec<Unit>,
}

impl Scratch {
    pub(super) fn new() -> Self {
        Self { heads: Picks::new(), tails: Picks::new(), tried: Vec::new() }
    }
}

struct Search<'a> {
    question: &'a Question<'a>,
    kind: &'a Kind,
    toll: Toll,
    scratch: &'a mut Scratch,
    best: Choice,
}

pub(super) fn choose(question: &Question, scratch: &mut Scratch) -> Choice {
    let Question { stock, coder, target, lambda, plain, planned, likely, .. } = *question;
    let toll = Toll {
        place: coder.units.len(),
        nearest: lambda * NEAREST_COPY_BITS,
        per_doubling: lambda * BITS_PER_DOUBLING,
    };
    // The plain unit stands even if it breaks a promise about alpha, as it may where the format cannot keep one.
    let plain_error = stock.kind.judge(target, plain).0;
    scratch.tried.clear();
    let mut search =
        Search { question, kind: stock.kind, toll, scratch, best: question.priced(plain, plain_error) };
    likely.iter().map(|likely| likely.unit).chain(planned).for_each(|unit| search.consider(unit));
    if search.could_win(plain_error, RECENT_COPY_BITS) {
        search.run();
    }
    search.best
}

impl Search<'_> {
    fn run(&mut self) {
        let Question { stock, target, budget, .. } = *self.question;
        let (form, cloud) = (self.kind.form, Cloud::new(self.kind, target));
        self.copy_whole();
        if self.room(&cloud, 2.0 * RECENT_COPY_BITS) <= 0.0 {
            return;
        }
        let new_head = form.head_bytes as f32 * LEAST_HEAD_BYTE_BITS;
        let new_tail = form.tail_bytes as f32 * LEAST_TAIL_BYTE_BITS;
        let tail_keys = tails::shortlist(&stock.tails, self.kind, &cloud, self.toll);
        // Where no head can be copied, this is the main sort.
        for key in in_order(&tail_keys).take(budget.judged + usize::from(stock.heads.is_empty())) {
            if key.score() < self.room(&cloud, NEAREST_COPY_BITS + new_head) && !self.is_settled(Field::Head)
            {
                self.fit_head_to(stock.tails.bits(key.slot()) as u64);
            }
        }
        if !stock.heads.is_empty() {
            let planned_head = self.copy_both(&cloud, tail_keys);
            if self.room(&cloud, RECENT_COPY_BITS + new_tail) > 0.0 && !self.is_settled(Field::Tail) {
                self.fit_tails(&cloud, new_tail, planned_head);
            }
        }
        // A new line does not depend on what can be copied, so the first pass has tried it.
        let was_tried = budget.trusts_plan && self.question.planned.is_some();
        if !was_tried && self.room(&cloud, NEW_LINE_FACTOR * (new_head + new_tail)) > 0.0 {
            self.fit_both(&cloud);
        }
    }

    /// Whether a new `field` is not worth trying, since the pass before copied it, and the best so far does too. A new one
    /// lost then, and those to copy have been refitted since.
    fn is_settled(&self, field: Field) -> bool {
        let Question { coder, planned, budget, .. } = *self.question;
        let is_copy = |unit: Unit| coder.has(field, self.kind.form.field(unit, field));
        budget.trusts_plan && planned.is_some_and(is_copy) && is_copy(self.best.unit)
    }

    /// Takes a unit if it is better than the best so far.
    fn consider(&mut self, unit: Unit) {
        if unit == self.question.plain || self.scratch.tried.contains(&unit) {
            return;
        }
        self.scratch.tried.push(unit);
        let (error, is_admitted) = self.kind.judge(self.question.target, unit);
        if is_admitted && error < self.best.cost {
            let choice = self.question.priced(unit, error);
            if choice.cost < self.best.cost {
                self.best = choice;
            }
        }
    }

    /// Whether a candidate with this error and so many bits would be the best.
    fn could_win(&self, error: f32, bits: f32) -> bool {
        error + self.question.lambda * bits < self.best.cost
    }

    /// The most error that a line of so many bits can have beyond the least of any line, and still be the best.
    fn room(&self, cloud: &Cloud, bits: f32) -> f32 {
        self.best.cost - cloud.least_error() - self.question.lambda * bits
    }

    fn copy_whole(&mut self) {
        let Question { stock, target, budget, .. } = *self.question;
        let keys =
            wholes::shortlist(&stock.wholes, stock.waves.describe(self.kind, &target.texels), self.toll);
        for key in in_order(&keys).take(budget.judged) {
            if self.could_win(key.score(), NEAREST_COPY_BITS) {
                self.consider(stock.wholes.bits(key.slot()));
            }
        }
    }

    /// Starts the picks of one `field` with those whose price is not their toll. They are the ones at recent offsets, and
    /// the planned one if it would be new. Returns the slot of that.
    fn start_picks(&mut self, field: Field) -> Option<usize> {
        let (question @ &Question { stock, lambda, likely, planned, coder, .. }, form) =
            (self.question, self.kind.form);
        let (shelf, picks) = match field {
            Field::Head => (&stock.heads, &mut self.scratch.heads),
            Field::Tail => (&stock.tails, &mut self.scratch.tails),
        };
        picks.count = 0;
        let recent =
            likely.iter().filter(|likely| likely.is_recent).map(|likely| form.field(likely.unit, field));
        for slot in recent.filter_map(|bits| shelf.slot_of(bits.into())) {
            picks.push(shelf, slot, lambda * RECENT_COPY_BITS);
        }
        let bits = form.field(planned?, field);
        let slot = shelf.slot_of(bits.into()).filter(|_| !coder.has(field, bits))?;
        picks.push(
            shelf,
            slot,
            lambda * question.discounted(field, bits, coder.literal_bits(bits, 0..form.bytes_of(field))),
        );
        Some(slot)
    }

    /// Tries the best pairs of earlier heads and tails. Returns the slot of a planned head that is among the picks.
    fn copy_both(&mut self, cloud: &Cloud, mut tail_keys: [Key; SHORTLIST]) -> Option<usize> {
        let Question { stock, budget, .. } = *self.question;
        let [planned_head, planned_tail] = [self.start_picks(Field::Head), self.start_picks(Field::Tail)];
        let limit = self.room(cloud, NEAREST_COPY_BITS + RECENT_COPY_BITS);
        let Scratch { heads, tails, .. } = self.scratch;
        let cheap_tails = tails.count;
        tails.extend(
            &stock.tails,
            folded(&mut tail_keys, budget.picked_tails),
            limit,
            self.toll,
            planned_tail,
        );
        if tails.count > cheap_tails {
            let mut head_keys = heads::shortlist_for_copied_tail(&stock.heads, self.kind, cloud, self.toll);
            heads.extend(
                &stock.heads,
                folded(&mut head_keys, budget.picked_heads),
                limit,
                self.toll,
                planned_head,
            );
        }
        let keys = pairs::score(self.kind, cloud, heads, tails);
        for key in in_order(&keys).take(budget.judged) {
            if self.could_win(key.score(), -ESTIMATE_SLACK) {
                let ((head, tail), Scratch { heads, tails, .. }) = (pairs::places_of(key), &*self.scratch);
                self.consider(
                    self.kind.form.join(heads.bits(&stock.heads, head), tails.bits(&stock.tails, tail)),
                );
            }
        }
        planned_head
    }

    /// Tries the best earlier heads, each with a new tail of at least `tail_bits`.
    fn fit_tails(&mut self, cloud: &Cloud, tail_bits: f32, planned_head: Option<usize>) {
        let Question { stock, lambda, coder, budget, .. } = *self.question;
        let mut head_keys = heads::shortlist_for_new_tail(&stock.heads, self.kind, cloud, self.toll, lambda);
        let limit = self.room(cloud, RECENT_COPY_BITS + tail_bits);
        self.scratch.heads.extend(
            &stock.heads,
            folded(&mut head_keys, budget.picked_heads),
            limit,
            self.toll,
            planned_head,
        );
        let keys = lines::score(self.kind, cloud, &self.scratch.heads, lambda, coder.literals());
        for key in in_order(&keys).take(budget.judged) {
            let head = self.scratch.heads.bits(&stock.heads, key.slot());
            if let Some(line) =
                self.could_win(key.score(), -ESTIMATE_SLACK).then(|| self.kind.line(head)).flatten()
            {
                self.consider(self.kind.form.join(head, self.cheap_tail_for(line)));
            }
        }
    }

    /// Tries a tail with the endpoints that suit it.
    fn fit_head_to(&mut self, tail: u64) {
        if let Some(head) = self.head_for(tail) {
            self.consider(self.kind.form.join(head, tail));
        }
    }

    /// Tries a new line through the texels. Later units can copy its fields, as they cannot those of another kind of block.
    fn fit_both(&mut self, cloud: &Cloud) {
        let (kind, points) = (self.kind, self.kind.grid.fitted(cloud.gathered));
        let places = each!(point in 16 => points[point].dot(cloud.axis));
        let [low, high] =
            places.iter().fold([f32::MAX, f32::MIN], |[low, high], &place| [low.min(place), high.max(place)]);
        // Where the order is free, BC7 needs the first weight to be in the lower half.
        let is_reversed = kind.form.direction.is_none() && 2.0 * places[0] > low + high;
        let [start, end] = if is_reversed { [high, low] } else { [low, high] };
        let line = Line { start: cloud.mean + cloud.axis * start, step: cloud.axis * (end - start) };
        let head =
            self.head_for(kind.tail_of(kind.pulls_along(self.question.target, line), line.step.squared()));
        if let Some((head, line)) = head.and_then(|head| Some((head, kind.line(head)?))) {
            self.consider(kind.form.join(head, self.cheap_tail_for(line)));
        }
    }

    fn head_for(&self, tail: u64) -> Option<u64> {
        self.kind.syntax.head(&self.kind.ends_for(self.question.target, &self.kind.pattern(tail)?).solved())
    }

    fn cheap_tail_for(&self, line: Line) -> u64 {
        let Question { target, lambda, coder, .. } = *self.question;
        self.kind.cheap_tail_of(
            self.kind.pulls_along(target, line),
            line.step.squared(),
            lambda,
            coder.literals(),
        )
    }
}
