//! What compression must not do to alpha, as bounds on each texel.
//!
//! Where alpha is opacity, 0 stays 0, a wholly opaque block stays 255, and an image of only 0 and 255 keeps both. A
//! faint error there is haze or a hole. Where coverage is kept, each texel also stays on its side of the cutoff.

use crate::runtime::image::{Image, Texel};
use crate::runtime::values::AlphaMode;
use rayon::prelude::*;

/// The least and the most that each channel of a texel may decode to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bounds {
    pub low: Texel,
    pub high: Texel,
}

impl Bounds {
    pub(crate) const FREE: Self = Self::of_alpha(0, 255);

    const fn of_alpha(low: u8, high: u8) -> Self {
        Self { low: [0, 0, 0, low], high: [255, 255, 255, high] }
    }

    pub(crate) const fn only(texel: Texel) -> Self {
        Self { low: texel, high: texel }
    }

    #[inline(always)]
    pub(crate) fn nearest(self, texel: Texel) -> Texel {
        std::array::from_fn(|c| texel[c].max(self.low[c]).min(self.high[c]))
    }

    #[inline(always)]
    pub(crate) fn admit(self, texel: Texel) -> bool {
        self.nearest(texel) == texel
    }

    /// How far `alpha` lies beyond them.
    #[inline(always)]
    pub(crate) fn alpha_miss(self, alpha: u8) -> u8 {
        self.low[3].saturating_sub(alpha) | alpha.saturating_sub(self.high[3])
    }

    /// What both admit, which must be something.
    #[inline(always)]
    pub(crate) fn and(self, other: Self) -> Self {
        Self { low: self.nearest(other.low), high: self.nearest(other.high) }
    }
}

/// The promise for one image.
#[derive(Clone, Copy)]
pub(crate) struct AlphaPromise {
    mode: AlphaMode,
    /// Whether alpha is only 0 and 255.
    is_cut_out: bool,
    /// The lowest alpha that passes the test.
    threshold: Option<u8>,
}

impl AlphaPromise {
    /// `None` if there is nothing to keep.
    pub(crate) fn new(image: &Image, mode: AlphaMode, threshold: Option<u8>) -> Option<Self> {
        let is_hard = |run: &[Texel]| run.iter().all(|texel| matches!(texel[3], 0 | 255));
        let is_needed = mode != AlphaMode::Opaque && (mode != AlphaMode::Data || threshold.is_some());
        is_needed.then(|| Self {
            mode,
            is_cut_out: image.pixels().par_chunks(1 << 16).all(is_hard),
            threshold,
        })
    }

    /// Whether it is kept by keeping only zeros and opaque blocks.
    pub(crate) fn is_of_ends_only(self) -> bool {
        !self.is_cut_out && self.threshold.is_none()
    }

    pub(crate) fn is_cut_out(self) -> bool {
        self.is_cut_out
    }

    #[inline(always)]
    pub(crate) fn of_texel(self, texel: Texel, in_opaque_block: bool) -> Bounds {
        let is_opacity = self.mode != AlphaMode::Data;
        match (texel[3], self.threshold) {
            // Any colour there would be added to what lies behind.
            _ if self.mode == AlphaMode::Premultiplied && texel == [0; 4] => Bounds::only(texel),
            (0, _) if is_opacity => Bounds::of_alpha(0, 0),
            (255, _) if is_opacity && (self.is_cut_out || in_opaque_block) => Bounds::of_alpha(255, 255),
            (alpha, Some(threshold)) if alpha >= threshold => Bounds::of_alpha(threshold, 255),
            (_, Some(threshold)) => Bounds::of_alpha(0, threshold - 1),
            (_, None) => Bounds::FREE,
        }
    }

    #[inline(always)]
    pub(crate) fn of_block(self, block: &[Texel; 16]) -> [Bounds; 16] {
        let is_opaque = block.iter().all(|texel| texel[3] == 255);
        block.map(|texel| self.of_texel(texel, is_opaque))
    }
}
