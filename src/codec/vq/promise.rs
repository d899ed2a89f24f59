//! Fits a trained codebook to the promise on alpha, and to the colours of flat areas.
//!
//! Each tile has bounds, and takes the nearest entry within them. Lloyd's steps go on under that rule, with each entry
//! held within the bounds of all its tiles. Where the rule sends tiles far from their nearest entry, a copy of that entry
//! is moved within their bounds, in place of one that is missed less.

use super::tiles::Cutter;
use crate::cluster::{Codebook, SortedVectors, Vector, sample, squared_distance};
use crate::runtime::image::{Image, Texel};
use crate::runtime::simd::with_simd;
use crate::source::{AlphaPromise, Bounds};
use rayon::prelude::*;
use std::cmp::Reverse;
use std::collections::HashSet;

/// The steps that are always taken, and the most, while some tile has no entry within its bounds.
const STEPS: usize = 4;
const MOST_STEPS: usize = 32;

/// What a tile with no entry within its bounds counts for.
const ORPHAN_REGRET: u64 = 1 << 40;

/// The bounds of each coordinate of a tile.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Limits<const P: usize> {
    low: Vector<P>,
    high: Vector<P>,
}

impl<const P: usize> Limits<P> {
    const FREE: Self = Self { low: [[0; 2]; P], high: [[255; 2]; P] };

    #[inline(always)]
    fn nearest(&self, vector: &Vector<P>) -> Vector<P> {
        std::array::from_fn(|p| [0, 1].map(|i| vector[p][i].max(self.low[p][i]).min(self.high[p][i])))
    }

    #[inline(always)]
    pub(super) fn admit(&self, vector: &Vector<P>) -> bool {
        self.nearest(vector) == *vector
    }

    fn and(&self, other: &Self) -> Self {
        Self { low: self.nearest(&other.low), high: self.nearest(&other.high) }
    }

    /// The squared distance and the number of the entry within them that is nearest to `tile`.
    pub(super) fn search<'a>(
        &self,
        tile: &Vector<P>,
        entries: impl Iterator<Item = (usize, &'a Vector<P>)>,
    ) -> Option<(i32, usize)> {
        with_simd!(_s => {
            let mut best = None;
            for (number, entry) in entries {
                let distance = squared_distance(tile, entry);
                if best.is_none_or(|(least, _)| distance < least) && self.admit(entry) {
                    best = Some((distance, number));
                }
            }
            best
        })
    }
}

/// A tile, and what it may decode to.
#[derive(Clone, Copy)]
pub(super) struct Claim<const P: usize> {
    pub tile: Vector<P>,
    pub limits: Limits<P>,
}

/// The promises for the tiles of one image.
#[derive(Clone, Copy)]
pub(super) struct Promises<'a, const P: usize> {
    pub cutter: Cutter<P>,
    pub image: &'a Image,
    pub alpha: Option<AlphaPromise>,
    /// Each flat colour, and how it is stored.
    pub flats: &'a [(Texel, Texel)],
}

impl<const P: usize> Promises<'_, P> {
    /// For each tile of a block, in order.
    pub(super) fn claims(&self, block: usize) -> impl Iterator<Item = Claim<P>> {
        let columns = self.image.size().columns();
        let texels = self.image.block(block % columns, block / columns);
        let bounds = match self.flats.iter().find(|(color, _)| texels == [*color; 16]) {
            Some(&(_, stored)) => [Bounds::only(stored); 16],
            None => self.alpha.map_or([Bounds::FREE; 16], |promise| promise.of_block(&texels)),
        };
        let (low, high) = (bounds.map(|bounds| bounds.low), bounds.map(|bounds| bounds.high));
        let [tiles, low, high] = [texels, low, high].map(|block| self.cutter.of_block(block));
        tiles.zip(low.zip(high)).map(|(tile, (low, high))| Claim { tile, limits: Limits { low, high } })
    }

    /// Those of about so many `blocks`, and one with each other limits that the image has.
    pub(super) fn sample(&self, blocks: usize) -> Vec<Claim<P>> {
        let size = self.image.size();
        let mut claims: Vec<_> = sample(size.blocks(), blocks).flat_map(|block| self.claims(block)).collect();
        let mut known: HashSet<_> = claims.iter().map(|claim| claim.limits).collect();
        let unknown_in_row = |row: usize| {
            let mut last = Limits::FREE;
            let of_row = (0..size.columns()).flat_map(|column| self.claims(row * size.columns() + column));
            let changes = of_row.filter(|claim| std::mem::replace(&mut last, claim.limits) != claim.limits);
            changes.filter(|claim| !known.contains(&claim.limits)).collect::<Vec<_>>()
        };
        let rare: Vec<_> = (0..size.rows()).into_par_iter().flat_map_iter(unknown_in_row).collect();
        claims.extend(rare.into_iter().filter(|claim| known.insert(claim.limits)));
        claims
    }
}

/// What a step has found out about one entry.
#[derive(Clone, Copy)]
struct Cell<const P: usize> {
    /// Of the tiles that take it.
    sum: [[u64; 2]; P],
    count: u64,
    limits: Limits<P>,
    /// What those that it is nearest to, but may not take it, lose by that; and the one that loses most.
    regret: u64,
    worst: (u64, usize),
}

/// Changes `entries`, and adds to them up to `most`, until each of `claims` has one. `snap` rounds a mean.
pub(super) fn keep<const P: usize>(
    entries: &mut Vec<Vector<P>>,
    most: usize,
    claims: &[Claim<P>],
    snap: &dyn Fn([[f32; 2]; P]) -> Vector<P>,
) {
    let sorted = SortedVectors::new(&claims.iter().map(|claim| claim.tile).collect::<Vec<_>>());
    clamp_to_common_limits(entries, claims, &sorted);
    for step in 1..=MOST_STEPS {
        let cells = cells(entries, claims, &sorted);
        for (entry, cell) in entries.iter_mut().zip(&cells).filter(|(_, cell)| cell.count > 0) {
            let mean = cell.sum.map(|pair| pair.map(|sum| sum as f32 / cell.count as f32));
            *entry = cell.limits.nearest(&snap(mean));
        }
        let has_orphans = cells.iter().any(|cell| cell.regret >= ORPHAN_REGRET);
        if !has_orphans && (step >= STEPS || cells.iter().all(|cell| cell.regret == 0)) {
            break;
        }
        relocate(entries, most, &cells, claims);
    }
}

/// Moves each coordinate of an entry within the bound that a third or more of its tiles have.
fn clamp_to_common_limits<const P: usize>(
    entries: &mut [Vector<P>],
    claims: &[Claim<P>],
    sorted: &SortedVectors<P>,
) {
    let mut wishes: Vec<Vec<Vector<P>>> = vec![Vec::new(); entries.len()];
    for (found, &position) in sorted.matches(&Codebook::new(entries)).iter().zip(&sorted.order) {
        let entry = usize::from(found.entry);
        wishes[entry].push(claims[position as usize].limits.nearest(&entries[entry]));
    }
    for (entry, wishes) in entries.iter_mut().zip(wishes) {
        for (d, value) in entry.as_flattened_mut().iter_mut().enumerate() {
            let others = || wishes.iter().map(|wish| wish.as_flattened()[d]).filter(|wish| wish != value);
            if 3 * others().count() >= wishes.len() {
                *value = others().min_by_key(|wish| wish.abs_diff(*value)).unwrap_or(*value);
            }
        }
    }
}

fn cells<const P: usize>(
    entries: &[Vector<P>],
    claims: &[Claim<P>],
    sorted: &SortedVectors<P>,
) -> Vec<Cell<P>> {
    let matches = sorted.matches(&Codebook::new(entries));
    let choices = matches.par_iter().zip(&sorted.order).with_min_len(1024).map(|(found, &position)| {
        let (Claim { tile, limits }, nearest) = (&claims[position as usize], usize::from(found.entry));
        match limits.admit(&entries[nearest]) {
            true => Some((found.squared_distance as i32, nearest)),
            false => limits.search(tile, entries.iter().enumerate()),
        }
    });
    let mut cells = vec![
        Cell { sum: [[0; 2]; P], count: 0, limits: Limits::FREE, regret: 0, worst: (0, 0) };
        entries.len()
    ];
    for ((found, &position), choice) in matches.iter().zip(&sorted.order).zip(choices.collect::<Vec<_>>()) {
        let regret =
            choice.map_or(ORPHAN_REGRET, |(distance, _)| (distance as u32 - found.squared_distance).into());
        let (nearest, claim) = (&mut cells[usize::from(found.entry)], &claims[position as usize]);
        (nearest.regret, nearest.worst) =
            (nearest.regret + regret, nearest.worst.max((regret, position as usize)));
        let Some((_, taken)) = choice else { continue };
        let cell = &mut cells[taken];
        let coordinates = cell.sum.as_flattened_mut().iter_mut().zip(claim.tile.as_flattened());
        coordinates.for_each(|(sum, &value)| *sum += value as u64);
        (cell.count, cell.limits) = (cell.count + 1, cell.limits.and(&claim.limits));
    }
    cells
}

/// Gives the cells with the most regret a further entry each.
fn relocate<const P: usize>(
    entries: &mut Vec<Vector<P>>,
    most: usize,
    cells: &[Cell<P>],
    claims: &[Claim<P>],
) {
    // An entry can be spared if all its tiles may take one other: at what loss, and which.
    let spare = |own: usize| {
        let others = entries.iter().enumerate().filter(|&(other, _)| other != own);
        let (distance, heir) = cells[own].limits.search(&entries[own], others)?;
        Some((distance as u64 * cells[own].count, own, heir))
    };
    let mut spares: Vec<_> = (0..cells.len()).into_par_iter().filter_map(spare).collect();
    spares.sort_unstable();
    let mut needy: Vec<_> = cells.iter().zip(entries.clone()).filter(|(cell, _)| cell.regret > 0).collect();
    needy.sort_by_key(|(cell, _)| Reverse(cell.regret));
    let (mut spares, mut touched) = (spares.into_iter(), vec![false; cells.len()]);
    for (cell, entry) in needy {
        let copy = claims[cell.worst.1].limits.nearest(&entry);
        if entries.len() < most {
            entries.push(copy);
            continue;
        }
        match spares.find(|&(_, own, heir)| !touched[own] && !touched[heir]) {
            Some((loss, own, heir)) if loss < cell.regret => {
                (entries[own], touched[own], touched[heir]) = (copy, true, true)
            }
            _ => break,
        }
    }
}
