//! The ASTC encoders.
//!
//! A block can be stored in too many ways to try them all, so every encoder works in three steps. It proposes a few
//! shapes. `rank` estimates the error of each shape in every block mode, without fitting any. `fit` then fits the best
//! candidates in full, and keeps the one that decodes with the least error.
//!
//! These terms are used throughout the folder:
//!
//! | Term | Meaning |
//! |---|---|
//! | run | The consecutive blocks that one task encodes. Each step handles a vector of them at once, a block in each lane. |
//! | shape | A block's partitions and planes: their number, the partition pattern, and the channel of a second plane. |
//! | line | The principal axis of a partition's colours. |
//! | ends | A partition's two endpoints. |
//! | place | A texel's position along its line. Scaled to run from one end to the other, it is the texel's ideal weight. |
//! | mode | A block mode: the size of the weight grid, and the range of its weights. |
//! | lattice | A weight grid, with the interpolation from its points to the texels. |
//! | range | The set of values that a weight or an endpoint is quantized to. |
//! | hue | How endpoints store colour: as grey, as RGB with a scale for the darker end, or as two free RGB colours. |
//! | class | The class of an endpoint mode, which is its number of pairs of values less one. |
//! | bowl | The squared error of one channel as a quadratic function of its two endpoints. |

mod batch;
mod bowl;
mod candidate;
mod colors;
mod fit;
mod guard;
mod ladder;
mod loss;
mod model;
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
