//! Some heads or tails from a shelf, laid out so that each can take a lane.

use super::shelf::{SHORTLIST, Shelf, Toll, WORDS};
use crate::codec::keys::Key;
use crate::runtime::simd::MAX_LANES;

/// There is room for a shortlist, and for the few that are cheap for another reason.
pub(super) const MOST_PICKS: usize = SHORTLIST + MAX_LANES;

pub(super) struct Picks {
    pub count: usize,
    pub slots: [u16; MOST_PICKS],
    pub words: [[i32; MOST_PICKS]; WORDS],
    /// The price of each, as an error.
    pub prices: [f32; MOST_PICKS],
}

impl Picks {
    pub(super) fn new() -> Self {
        Self { count: 0, slots: [0; MOST_PICKS], words: [[0; MOST_PICKS]; WORDS], prices: [0.0; MOST_PICKS] }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, shelf: &Shelf, slot: usize, price: f32) {
        let (place, words) = (self.count, shelf.words(slot));
        (self.slots[place], self.prices[place], self.count) = (slot as u16, price, place + 1);
        for word in 0..WORDS {
            self.words[word][place] = words[word];
        }
    }

    /// Adds the entries of the `keys` whose scores are under a `limit`, each at its toll. One that is
    /// `excluded` has a price of its own.
    pub(super) fn extend(
        &mut self,
        shelf: &Shelf,
        keys: &[Key],
        limit: f32,
        toll: Toll,
        excluded: Option<usize>,
    ) {
        let limit = Key::new(limit.max(0.0), 0);
        for key in keys.iter().filter(|&&key| key < limit && Some(key.slot()) != excluded) {
            self.push(shelf, key.slot(), shelf.toll(key.slot(), toll));
        }
    }

    pub(super) fn bits(&self, shelf: &Shelf, place: usize) -> u64 {
        shelf.bits(self.slots[place].into()) as u64
    }
}
