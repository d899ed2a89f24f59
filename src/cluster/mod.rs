//! Vector quantizers: they find a few vectors that stand for many. They know nothing of textures.
//!
//! All arithmetic is in integers, but for NeuQuant's network, so results do not depend on the order of sums.

mod cells;
mod gla;
mod nearest;
mod neuquant;
mod tuned;
mod vector;

pub(crate) use gla::gla;
pub(crate) use nearest::{Codebook, SortedVectors};
pub(crate) use neuquant::neuquant;
pub(crate) use tuned::{Effort, tuned};
pub(crate) use vector::{Request, Vector, Weighted, lane_of, sample, squared_distance};
