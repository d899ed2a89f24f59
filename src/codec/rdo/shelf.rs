//! The distinct heads, tails or whole units that can be copied, laid out so that all can be scored at once.
//!
//! An entry is described by nine words, whose meaning is its owner's. A scan gives each entry a lane, and keeps the best
//! of every 64th entry. That is nearly the best 64 of all, and is the same for any number of lanes.

use super::syntax::Unit;
use crate::codec::hashing::Table;
use crate::codec::keys::{Key, MOST_SLOTS};
use crate::codec::rounding::rounded;
use crate::runtime::simd::{F, I, Line, MAX_LANES, Simd, each, lanes};

pub(super) const WORDS: usize = 9;
pub(super) const SHORTLIST: usize = 64;

/// When the shelf is full, the furthest of so many entries makes room.
const EVICTION_CHOICES: usize = 8;

/// The place of an empty slot, which is so far that it never wins.
const NOWHERE: f32 = 1e30;

/// The entries of [`MAX_LANES`] slots.
#[derive(Clone, Copy)]
struct Group {
    words: [Line; WORDS],
    /// The unit that last had each, as the bits of a float.
    places: Line,
}

/// The price of a copy, as an error: a constant, and so much for each doubling of its distance.
#[derive(Clone, Copy)]
pub(super) struct Toll {
    /// The unit that copies.
    pub place: usize,
    pub nearest: f32,
    pub per_doubling: f32,
}

/// The bits of a positive float rise by this with each doubling, so they are nearly its logarithm.
const BITS_PER_DOUBLING: f32 = (1 << 23) as f32;

/// About how many times `low` doubles on its way to `high`, times a `factor`. It is 0 if `high` is the lower.
#[inline(always)]
pub(super) fn doublings_between<S: Simd>(low: F<S>, high: F<S>, factor: f32) -> F<S> {
    (high.bits() - low.bits()).max(0).float() * (factor / BITS_PER_DOUBLING)
}

pub(super) struct Shelf {
    capacity: usize,
    groups: Vec<Group>,
    /// The bits in each slot, and the slot of those bits.
    entries: Vec<Unit>,
    slots: Table<Unit, u16>,
    /// Where the next search for room starts.
    hand: usize,
}

impl Shelf {
    pub(super) fn new(capacity: usize) -> Self {
        assert!(capacity <= MOST_SLOTS);
        Self { capacity, groups: Vec::new(), entries: Vec::new(), slots: Table::default(), hand: 0 }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub(super) fn bits(&self, slot: usize) -> Unit {
        self.entries[slot]
    }

    pub(super) fn slot_of(&self, bits: Unit) -> Option<usize> {
        self.slots.get(&bits).map(|&slot| slot.into())
    }

    #[inline(always)]
    pub(super) fn words(&self, slot: usize) -> [i32; WORDS] {
        each!(word in WORDS => self.groups[slot / MAX_LANES].words[word].0[slot % MAX_LANES])
    }

    fn place(&self, slot: usize) -> f32 {
        f32::from_bits(self.groups[slot / MAX_LANES].places.0[slot % MAX_LANES] as u32)
    }

    /// The toll of one entry.
    pub(super) fn toll(&self, slot: usize, toll: Toll) -> f32 {
        let distance = (self.place(slot) - toll.place as f32).abs().max(1.0);
        toll.nearest
            + (distance.to_bits() - 1.0_f32.to_bits()) as f32 * (toll.per_doubling / BITS_PER_DOUBLING)
    }

    /// Notes that the unit at `place` has these `bits`, as seen from the unit that is at `now`. If they are new,
    /// `describe` gives their words, or `None` if they cannot be copied. Returns whether they are on the shelf.
    pub(super) fn note(
        &mut self,
        bits: Unit,
        place: usize,
        now: usize,
        describe: impl FnOnce() -> Option<[i32; WORDS]>,
    ) -> bool {
        if self.capacity == 0 {
            return false;
        }
        let slot = match self.slot_of(bits) {
            // A use that is yet to come does not replace a nearer one.
            Some(slot) if (self.place(slot) - now as f32).abs() < (place - now) as f32 => return true,
            Some(slot) => slot,
            None => {
                let Some(words) = describe() else { return false };
                let slot = self.make_room(bits, now);
                (0..WORDS).for_each(|word| {
                    self.groups[slot / MAX_LANES].words[word].0[slot % MAX_LANES] = words[word]
                });
                slot
            }
        };
        self.groups[slot / MAX_LANES].places.0[slot % MAX_LANES] = (place as f32).to_bits() as i32;
        true
    }

    fn make_room(&mut self, bits: Unit, now: usize) -> usize {
        let mut slot = self.entries.len();
        if slot < self.capacity {
            self.entries.push(bits);
            let empty =
                Group { words: Default::default(), places: Line([NOWHERE.to_bits() as i32; MAX_LANES]) };
            self.groups.resize(self.entries.len().div_ceil(MAX_LANES), empty);
        } else {
            let distance = |&slot: &usize| (self.place(slot) - now as f32).abs() as u32;
            slot = (self.hand..self.hand + EVICTION_CHOICES).max_by_key(distance).unwrap_or(self.hand);
            self.hand = (self.hand + EVICTION_CHOICES) % self.capacity;
            self.slots.remove(&std::mem::replace(&mut self.entries[slot], bits));
        }
        self.slots.insert(bits, slot as u16);
        slot
    }

    /// Scores every entry by `error`, which is given its words, plus what distance adds to its toll. Returns about the best, in no order. Some
    /// may be [`Key::NONE`].
    #[inline(always)]
    pub(super) fn scan<S: Simd>(
        &self,
        s: S,
        toll: Toll,
        error: impl Fn(&[I<S>; WORDS]) -> F<S>,
    ) -> [Key; SHORTLIST] {
        let mut best = [Key::NONE.0; SHORTLIST];
        let mut slots = I::lane_numbers(s);
        for (number, group) in self.groups.iter().enumerate() {
            let best = &mut best[number * MAX_LANES % SHORTLIST..][..MAX_LANES];
            for lane in (0..MAX_LANES).step_by(lanes::<S>()) {
                let words = each!(word in WORDS => I::load(s, &group.words[word].0[lane..]));
                let distance = (I::load(s, &group.places.0[lane..]).bits_as_float() - toll.place as f32)
                    .bits()
                    & i32::MAX;
                let score = error(&words)
                    + doublings_between(F::splat(s, 1.0), distance.bits_as_float(), toll.per_doubling);
                Key::of(score, slots).min(I::load(s, &best[lane..])).store(&mut best[lane..]);
                slots += lanes::<S>() as i32;
            }
        }
        for key in best.iter_mut().filter(|&&mut key| Key(key).slot() >= self.entries.len()) {
            *key = Key::NONE.0;
        }
        bytemuck::cast(best)
    }
}

/// A shortlist folded to so many keys, each the best of several. The `count` must be a power of two.
pub(super) fn folded(keys: &mut [Key; SHORTLIST], count: usize) -> &[Key] {
    let (kept, rest) = keys.split_at_mut(count);
    for others in rest.chunks(count) {
        kept.iter_mut().zip(others).for_each(|(key, other)| key.0 = key.0.min(other.0));
    }
    kept
}

/// Sixteen numbers as eight pairs of `i16`, after they are multiplied by `scale`. Each is paired with the eighth after it.
#[inline(always)]
pub(super) fn in_pairs(values: [f32; 16], scale: f32) -> [i32; 8] {
    let whole = each!(place in 16 => rounded(values[place] * scale));
    each!(pair in 8 => whole[pair] & 0xffff | whole[pair + 8] << 16)
}
