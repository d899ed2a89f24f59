//! The ASTC encoders. Each proposes shapes for a block; `rank` estimates their modes, and `fit` fits the best.

mod batch;
mod bowl;
mod candidate;
mod colors;
mod fit;
mod guard;
mod ladder;
mod loss;
mod moments;
mod plan;
mod published;
mod rank;
mod run;
mod search;
mod shapes;
mod shortlist;
mod surface;
mod tour;
mod tuned;
mod weights;

pub(super) use surface::SurfaceEncoder;
