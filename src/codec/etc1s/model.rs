//! The two codebooks, and each block's choice from them.

use super::levels::Summary;
use super::order;
use super::space::{Palette, Space};
use crate::codec::hashing::Table;
use crate::runtime::codec::etc1s::endpoint::Endpoint;
use crate::runtime::codec::etc1s::layout::Indices;
use std::cmp::Reverse;
use std::hash::Hash;

/// The selectors of a block that has not chosen any yet.
pub(super) const UNCHOSEN: u16 = u16::MAX;

pub(super) struct Model {
    pub endpoints: Vec<Endpoint>,
    pub selectors: Vec<u32>,
    pub blocks: Vec<Indices>,
}

impl Model {
    /// The colours of each endpoint, and the line through them.
    pub(super) fn palettes(&self, space: &Space) -> Vec<(Palette, Summary)> {
        let palettes = self.endpoints.iter().map(|&endpoint| space.palette(endpoint));
        palettes.map(|palette| (palette, Summary::of(&palette))).collect()
    }

    /// Drops the entries that no block uses, and merges those that are equal. The endpoints are then put in the order that
    /// makes their indices cheap, and the selectors from the commonest.
    pub(super) fn tidy(&mut self) {
        let endpoints = in_use(&self.endpoints, self.blocks.iter().map(|block| block.endpoint));
        let endpoints = order::of_endpoints(endpoints.into_iter().map(|(endpoint, _)| endpoint).collect());
        replace(&mut self.endpoints, endpoints, self.blocks.iter_mut().map(|block| &mut block.endpoint));
        let mut selectors = in_use(&self.selectors, self.blocks.iter().map(|block| block.selectors));
        selectors.sort_by_key(|&(_, uses)| Reverse(uses));
        self.reorder_selectors(selectors.into_iter().map(|(entry, _)| entry).collect());
    }

    /// Puts the selectors in the order that makes their codebook small. No index is dearer for it.
    pub(super) fn chain_selectors(&mut self) {
        self.reorder_selectors(order::of_selectors(self.selectors.clone()));
    }

    fn reorder_selectors(&mut self, selectors: Vec<u32>) {
        replace(&mut self.selectors, selectors, self.blocks.iter_mut().map(|block| &mut block.selectors));
    }
}

/// How many of the `indices` name each of so many `entries`.
pub(super) fn count_uses(entries: usize, indices: impl Iterator<Item = u16>) -> Vec<u32> {
    let mut uses = vec![0; entries];
    indices.filter(|&index| index != UNCHOSEN).for_each(|index| uses[usize::from(index)] += 1);
    uses
}

/// The distinct entries that some `indices` name, in order of their values, each with its number of uses.
fn in_use<T: Copy + Ord>(entries: &[T], indices: impl Iterator<Item = u16>) -> Vec<(T, u32)> {
    let uses = count_uses(entries.len(), indices);
    let mut used: Vec<_> = entries.iter().copied().zip(uses).filter(|&(_, uses)| uses > 0).collect();
    used.sort_unstable();
    used.chunk_by(|a, b| a.0 == b.0)
        .map(|equal| (equal[0].0, equal.iter().map(|pair| pair.1).sum()))
        .collect()
}

/// Puts a `new` codebook in place of one, and points its `indices` at the same values there.
fn replace<'a, T: Copy + Eq + Hash>(
    entries: &mut Vec<T>,
    new: Vec<T>,
    indices: impl Iterator<Item = &'a mut u16>,
) {
    let places: Table<T, u16> = new.iter().copied().zip(0..).collect();
    let moves: Vec<u16> =
        entries.iter().map(|entry| places.get(entry).copied().unwrap_or(UNCHOSEN)).collect();
    indices.for_each(|index| *index = moves.get(usize::from(*index)).copied().unwrap_or(UNCHOSEN));
    *entries = new;
}
