//! Which grids of nodes get an attempt, and which attempt wins.

use super::attempt::{Attempt, Trained};
use super::goal::Goal;
use super::palette::Art;
use crate::codec::interface::Job;
use crate::runtime::codec::avq::geometry::Geometry;
use crate::runtime::error::Result;

/// The fine grid is tried only if it leaves each block this many bits for its code, which takes 2.4 bits a texel. Below
/// that its nodes use up most of the file.
const LEAST_CODE_ON_FINE_GRID: u64 = 18;

/// Nodes are not rounded yet when grids are first compared, which flatters the fine one. So it must lower the error to
/// this share.
const FINE_HANDICAP: f64 = 0.92;

/// The bits that a node is assumed to take until lambda is known and the lattice is chosen.
const USUAL_NODE_BITS: u32 = 16;

pub(super) struct Grids {
    /// A node for each 8x8 texels, and one for each 4x4.
    coarse: Geometry,
    fine: Geometry,
    /// Nodes of no bits, for art that palettes hold.
    bare: Option<Geometry>,
    /// The bits of a file from which the fine grid may pay.
    least_for_fine: u64,
    /// If a size was asked for.
    file_bits: Option<u64>,
}

impl Grids {
    pub(super) fn new(job: &Job, goal: &Goal, art: Option<&Art>) -> Result<Self> {
        let coarse = Geometry { alpha: job.stores_alpha(), node_bits: USUAL_NODE_BITS, grid_shift: 3 };
        let fine = Geometry { grid_shift: 2, ..coarse };
        let bare = art.is_some_and(|art| art.is_complete).then_some(Geometry { node_bits: 0, ..coarse });
        let least_for_fine = 32 * goal.words_beside_shared(fine)?
            + goal.fixed_bits()
            + LEAST_CODE_ON_FINE_GRID * job.blocks() as u64;
        Ok(Self { coarse, fine, bare, least_for_fine, file_bits: goal.file_bits() })
    }

    /// The most attempts that are trained.
    pub(super) fn most(&self) -> usize {
        1 + usize::from(self.file_bits.is_none()) + usize::from(self.bare.is_some())
    }

    /// The best of the attempts that `start` begins.
    pub(super) fn best<'a>(&self, start: impl Fn(Geometry) -> Result<Attempt<'a>>) -> Result<Trained<'a>> {
        let mut first = start(self.coarse)?;
        // For a size, the grid that starts better nearly always ends better.
        if self.file_bits >= Some(self.least_for_fine) {
            let fine = start(self.fine)?;
            if fine.first_error() < FINE_HANDICAP * first.first_error() {
                first = fine;
            }
        }
        let mut best = first.train()?;
        // For a quality, the size is known only now.
        let tries_fine = self.file_bits.is_none() && best.rank.bits >= self.least_for_fine;
        for geometry in tries_fine.then_some(self.fine).into_iter().chain(self.bare) {
            let other = start(geometry)?.train()?;
            if other.rank < best.rank {
                best = other;
            }
        }
        Ok(best)
    }
}
