//! One stretch of a surface's blocks, as a row of units. It is optimised apart from the others.

use super::budget::Budget;
use super::part::{Kind, Target};
use super::surface::{Part, Surface};
use crate::progress::Progress;

pub(super) struct Segment<'a> {
    pub surface: &'a Surface<'a>,
    pub first_block: usize,
    /// For each of its blocks: how many times its error counts, and how many blocks back the last one with the same
    /// texels is, or 0.
    pub importances: &'a [f32],
    pub twins: &'a [u32],
    pub lambda: f32,
    pub budget: Budget,
    pub progress: &'a Progress,
}

impl Segment<'_> {
    /// The block of the unit at a place, counted from the segment's first, and which part of that it is.
    pub(super) fn locate(&self, place: usize) -> (usize, Part) {
        match self.surface.anatomy.parts[..] {
            [only] => (place, only),
            ref two => (place / 2, two[place % 2]),
        }
    }

    pub(super) fn kind_number(&self, place: usize) -> usize {
        self.locate(place).1.kind
    }

    pub(super) fn kind_of(&self, place: usize) -> &Kind {
        &self.surface.anatomy.kinds[self.kind_number(place)]
    }

    pub(super) fn importance(&self, place: usize) -> f32 {
        self.importances[self.locate(place).0]
    }

    pub(super) fn load(&self, place: usize, target: &mut Target) {
        let (block, part) = self.locate(place);
        self.surface.load(self.first_block + block, part, target);
    }
}
