//! The whole job: sources go in, and a texture comes out with its warnings and its report.
//!
//! A [`Recipe`] says what to make. `run.rs` picks the way to make it, which is to encode a file while it is read, to
//! copy a texture's blocks, or to gather layers and hand them to the encoder of their range. For a target, `choose.rs`
//! first picks the format that suits those layers.

mod batch;
mod choose;
mod concern;
mod cross;
mod defaults;
mod encoded;
mod faces;
mod file_choice;
mod findings;
mod gather;
mod headers;
mod input;
mod layers;
mod pack;
mod ready;
mod recipe;
mod run;
mod source;
mod workload;

pub use batch::Batch;
pub(crate) use choose::choose;
pub use concern::{Concern, EncodeWarning};
pub use encoded::{Encoded, Report, Route, Score};
pub use faces::sort_cube_faces;
pub(crate) use gather::{Gathered, gather, layers_of};
pub use input::{InputFile, TextureFile};
pub use pack::{Component, Pack, PackChannel};
pub(crate) use ready::Ready;
pub use recipe::{Arrangement, Recipe};
pub(crate) use run::Stopwatch;
pub use source::Source;
pub(crate) use source::{Content, blame};
pub use workload::Workload;
