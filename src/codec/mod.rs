//! The encoders, in a folder for each format. The formats' bits and decoders are in folders of the same names in the
//! runtime. A codec knows no file or device.

mod astc;
mod avq;
mod bc1;
mod bc3;
mod bc4;
mod bc5;
mod bc6h;
mod bc7;
mod cd;
mod etc1s;
mod nvq;
mod rgba16f;
mod rgba8;
mod uastc;
mod vq;

mod basis;
mod driver;
mod etc1;
mod flat;
mod halves;
mod hashing;
mod interface;
mod keys;
mod line;
mod offer;
mod pairs;
pub(crate) mod rdo;
mod reading;
mod rounding;
mod rows;
mod segtc;
mod table;
mod weighting;

pub(crate) use interface::{Encode, Job};
pub(crate) use offer::Entrant;
pub(crate) use table::codec_of;
