//! Image segmentation, and the search for the partition nearest to it, for blocks of any size.

mod fragments;
mod labels;
mod pshape;
mod slic;
mod vptree;

pub(crate) use labels::Labels;
pub(crate) use pshape::PShape;
pub(crate) use slic::slic;
pub(crate) use vptree::VpTree;
