//! The result of a segmentation.

use crate::runtime::image::Size;

/// A label for each pixel of an image.
#[derive(Clone)]
pub(crate) struct Labels {
    pub size: Size,
    pub(super) labels: Vec<u32>,
}

impl Labels {
    /// Beyond the image, the edge repeats.
    #[inline(always)]
    pub(crate) fn at(&self, x: usize, y: usize) -> u32 {
        self.labels[y.min(self.size.height - 1) * self.size.width + x.min(self.size.width - 1)]
    }
}
