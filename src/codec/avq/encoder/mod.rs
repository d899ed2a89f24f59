//! The `avq` encoder.
//!
//! Each block takes the class with the least error plus a price times its bits. The encoder alternates between that
//! choice and fitting the codebooks and nodes to it, while it steers the price to the size or quality that was asked
//! for. `attempt.rs` has the steps in order.

mod attempt;
mod batch;
mod budget;
mod goal;
mod grids;
mod ladder;
mod lattice;
mod learn;
mod ledger;
mod metric;
mod model;
mod nearest;
mod nodes;
mod nudge;
mod palette;
mod prune;
mod scene;
mod source;
mod survey;
mod trial;
mod write;

use crate::codec::interface::Job;
use crate::options::Metric;
use crate::runtime::codec::avq::geometry::Geometry;
use crate::runtime::error::Result;
use crate::runtime::texture::Texture;
use crate::runtime::values::ColorSpace;
use attempt::Attempt;
use budget::Budget;
use goal::Goal;
use grids::Grids;
use lattice::FEWEST_NODE_BITS;
use metric::Measure;
use palette::Art;
use scene::{Scene, members_of, sample_of};
use source::Source;

/// How much the mips of few-colour art count. One wrong texel shows more in the art than in a blend of it.
const MIPS_OF_ART: f32 = 0.25;

pub(super) fn encode(job: &Job) -> Result<Texture> {
    let mut source = Source::new(job);
    let coarsest = Geometry { alpha: job.stores_alpha(), node_bits: FEWEST_NODE_BITS, grid_shift: 3 };
    let goal = Goal::new(job, &source, coarsest)?;
    let budget = Budget::of(job.options.quality.unwrap_or_default());
    let is_color = job.description.color_space == ColorSpace::Srgb;
    let measure =
        Measure::new(job.options.metric.unwrap_or(if is_color { Metric::Perceptual } else { Metric::Rgb }));
    let art = Art::study(&source, &sample_of(&members_of(&source), budget.sample, 0));
    if art.as_ref().is_some_and(|art| art.is_complete) {
        source.mip_importance = MIPS_OF_ART;
    }
    let grids = Grids::new(job, &goal, art.as_ref())?;

    let share =
        1.0 / (grids.most() as f64 * budget.training_visits(job.blocks()) + budget.finishing_visits());
    let start = |geometry: Geometry| {
        let scene =
            Scene { source: &source, measure, geometry, nodes: Vec::new(), progress: job.progress, share };
        Attempt::start(job, &goal, budget, scene, art.as_ref())
    };
    grids.best(start)?.finish()
}
