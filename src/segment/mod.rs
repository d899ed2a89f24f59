//! Image segmentation, and the search for the partition nearest to it, for blocks of any size up to 64 texels.

mod fragments;
mod pshape;
mod slic;
mod vptree;

pub(crate) use pshape::PShape;
pub(crate) use slic::slic;
pub(crate) use vptree::VpTree;

use crate::source::Size;

/// A label for each pixel of an image.
pub(crate) struct Labels {
    pub size: Size,
    labels: Vec<u32>,
}

impl Labels {
    /// Beyond the image, the edge repeats.
    #[inline(always)]
    pub(crate) fn at(&self, x: usize, y: usize) -> u32 {
        self.labels[y.min(self.size.height - 1) * self.size.width + x.min(self.size.width - 1)]
    }
}
