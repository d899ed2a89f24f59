//! The `avq` encoder, which is built on Lagrangian rate-distortion optimisation.
//!
//! Each class gives a block a *rate* R, the bits of its code, and a *distortion* D, its error. The block takes the class
//! with the least Lagrangian cost, `D + lambda * R`. One lambda serves the whole texture, so a bit buys as much in one
//! block as in any other. A higher lambda gives a smaller file with more error.
//!
//! The encoder alternates between choosing classes and fitting the codebooks and nodes to those choices, as Lloyd's
//! algorithm does. After each pass it searches for the lambda that meets a size. `attempt.rs` has the steps in order,
//! `search.rs` decides for which sizes they are taken, and `allocate.rs` then meets the size or the quality exactly.
//!
//! The factors that steer training, such as the holds, the strides and the shares, were tuned by trial and not by a
//! fitting program. None is critical. On the twelve photographs of `docs/benchmarks.md`, at 2 and 4 bits a texel, raising
//! or lowering one of them by a quarter moves the mean PSNR by about 0.1 dB at most.
//!
//! These terms are used throughout the folder:
//!
//! | Term | Meaning |
//! |---|---|
//! | node | A colour on a coarse grid. The nodes, interpolated, predict every texel. |
//! | residual, or miss | The source less a prediction of it. |
//! | class | A way to code a block: the size of its tiles, their codebook and its gain. |
//! | book | The codebook of one class, while it is being trained. |
//! | ladder, rung | The classes of residuals that are on offer, from the shortest code up, and one of them. |
//! | member | A block in a list of blocks to visit. |
//! | energy | The mean squared residual of a block after the nodes alone. |
//! | floor | The energy that coding is expected to bring busy blocks down to: the water level of reverse water-filling. |
//! | survey | A pass that tries classes on blocks. |
//! | ledger | The table of distortions that a survey fills, by block and class. |
//! | pull | A block's terms in the least-squares equations of its four nodes. |
//! | hold, or stiffness | The weight of a block on the left side of those equations. Less of it lets the nodes move further. |
//! | lattice | The colours that a stored node can have. |

mod allocate;
mod anchors;
mod attempt;
mod batch;
mod budget;
mod candidate;
mod goal;
mod ladder;
mod lagrange;
mod lattice;
mod learn;
mod ledger;
mod metric;
mod model;
mod nearest;
mod nodes;
mod normals;
mod nudge;
mod outlook;
mod palette;
mod prune;
mod scene;
mod search;
mod sizes;
mod source;
mod survey;
mod trial;
mod write;

use crate::codec::interface::Job;
use crate::runtime::codec::avq::geometry::Geometry;
use crate::runtime::error::Result;
use crate::runtime::texture::Texture;
use attempt::Attempt;
use budget::Budget;
use metric::Measure;
use outlook::Outlook;
use palette::Art;
use scene::{Scene, members_of, sample_of};
use search::Search;
use sizes::Sizes;
use source::Source;

/// How much the mips of few-colour art count. One wrong texel shows more in the art than in a blend of it.
const MIPS_OF_ART: f32 = 0.25;

pub(super) fn encode(job: &Job) -> Result<Texture> {
    let without_z = normals::without_z(job);
    let stored = without_z.as_ref().map(|images| Job { images: images.iter().collect(), ..*job });
    let mut source = Source::new(job, stored.as_ref());
    let sizes = Sizes::new(job, &source);
    let quality = job.options.quality.unwrap_or_default();
    let budget = Budget::of(quality);
    let sample = sample_of(&members_of(&source), budget.sample, 0);
    let art = Art::study(&source, &sample);
    let outlook = Outlook::new(job, &source, &sample, art.as_ref());
    if outlook.bare.is_some() {
        source.mip_importance = MIPS_OF_ART;
    }

    // Where only one model is trained, a normal map can afford the patience. It lowers the mean angle by 1 to 2%.
    let budget = if outlook.is_steady && without_z.is_some() { Budget::patient(quality) } else { budget };
    let detailed = sample.iter().filter(|member| source.has_detail(member.spot)).count();
    let budget = budget.for_detail(detailed as f32 / sample.len() as f32);
    let share = 1.0 / (budget.visits(job.blocks()) * f64::from(outlook.usual_models()));
    let start = |geometry: Geometry, words: u64, budget: Budget| {
        // A word has 32 bits, and a block 16 texels.
        let measure = Measure::of(job, 2.0 * words as f32 / outlook.blocks as f32);
        let scene =
            Scene { source: &source, measure, geometry, nodes: Vec::new(), progress: job.progress, share };
        Attempt::start(&sizes, words, budget, scene, art.as_ref())
    };
    goal::meet(job, &Search { outlook, budget, sizes: &sizes, start: &start })?.write(job)
}
