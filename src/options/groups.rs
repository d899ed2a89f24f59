//! The options in two groups, one for each stage that reads them. One that was not set is `None`, so that one
//! that was set and does not apply can be refused. `EncodeOptions` says what each means.

use super::choices::{Alpha, Channels, IndexBits, Matching, Method, Metric, MipFilter, Quality, Split};
use super::resize::Resize;
use crate::runtime::values::{BlockSize, ColorSpace, ColorType, Pattern, Swizzle, Tile, Wrap};

/// What is done to an image before any format sees it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Picture {
    pub mipmaps: bool,
    pub normal_map: bool,
    pub flip_y: bool,
    pub invert_green: bool,
    pub premultiplied: bool,
    pub alpha: Option<Alpha>,
    pub color_space: Option<ColorSpace>,
    pub mip_filter: Option<MipFilter>,
    pub mip_levels: Option<u32>,
    pub wrap: Option<Wrap>,
    pub wrap_v: Option<Wrap>,
    pub alpha_coverage: Option<f32>,
    pub swizzle: Option<Swizzle>,
    pub resize: Option<Resize>,
    pub max_size: Option<u32>,
}

impl Picture {
    /// The most levels, with the first.
    pub(crate) fn most_levels(&self) -> u32 {
        self.mip_levels.unwrap_or(if self.mipmaps { u32::MAX } else { 1 })
    }

    /// The lowest alpha that passes the test whose coverage is kept.
    pub(crate) fn alpha_threshold(&self) -> Option<u8> {
        self.alpha_coverage.map(|cutoff| (cutoff * 255.0).ceil() as u8)
    }

    /// Across and down.
    pub(crate) fn wraps(&self) -> [Wrap; 2] {
        let across = self.wrap.unwrap_or(Wrap::Clamp);
        [across, self.wrap_v.unwrap_or(across)]
    }

    /// A normal map's alpha is height or roughness, never opacity. Premultiplied values pass through, as data does.
    pub(crate) fn effective_alpha(&self) -> Alpha {
        match self.alpha {
            Some(Alpha::Ignore) => Alpha::Ignore,
            _ if self.premultiplied => Alpha::Data,
            None if self.normal_map => Alpha::Data,
            alpha => alpha.unwrap_or_default(),
        }
    }
}

/// What a format's encoder is told.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Tuning {
    pub quality: Option<Quality>,
    pub method: Option<Method>,
    pub block: Option<BlockSize>,
    pub signed: bool,
    pub channels: Option<Channels>,
    pub index_bits: Option<IndexBits>,
    pub color: Option<ColorType>,
    pub pattern: Option<Pattern>,
    pub metric: Option<Metric>,
    pub cluster: Option<f32>,
    pub tile: Option<Tile>,
    pub codebook: Option<u32>,
    pub bits: Option<f64>,
    pub target_psnr: Option<f64>,
    pub split: Option<Split>,
    pub superpixel_size: Option<u32>,
    pub compactness: Option<f32>,
    pub matching: Option<Matching>,
}
