//! Judges encodes and finished files against their source.
//!
//! A [`Reference`] is the source. Each encode of it, and each file that is held against it, is a [`Trial`]. The source
//! goes through the very steps of a [`Recipe`](crate::Recipe), so the same options give the same figure here as there.
//! One level of a trial is a [`TrialLevel`], which has the scores. Its [`Basis`] says what they were taken on.

mod any_image;
mod basis;
mod expected;
mod level;
mod reference;
mod trial;

pub use any_image::AnyImage;
pub use basis::{Basis, Measure};
pub use level::{Pictures, TrialLevel};
pub use reference::Reference;
pub use trial::Trial;
