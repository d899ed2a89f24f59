//! The formats. Each folder has its descriptor in `mod.rs`, its bits and CPU decoder in `layout.rs`, and a file an
//! encoder. A codec knows no file or device.

pub(crate) mod astc;
pub(crate) mod avq;
pub(crate) mod bc1;
pub(crate) mod bc3;
pub(crate) mod bc4;
pub(crate) mod bc5;
pub(crate) mod bc6h;
pub(crate) mod bc7;
pub(crate) mod cd;
pub(crate) mod nvq;
pub(crate) mod rgba16f;
pub(crate) mod rgba8;
pub(crate) mod vq;

mod basis;
mod blocks;
mod bptc;
mod color;
mod fixed;
mod flat;
mod halves;
mod interface;
mod line;
mod pairs;
mod realtime;
mod rows;
mod segtc;
mod weighting;

pub(crate) use interface::{Codec, FillHdr, Job};
pub(crate) use realtime::Realtime;
