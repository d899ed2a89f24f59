//! Applies the options that concern the picture, not the format, and builds the mip chain.
//!
//! The order is: invert green, swizzle, flip, resize, mip levels, alpha coverage, and last what alpha does to colour.
//! A normal map is swizzled after its mip levels are made.

use super::arrange::{Arranged, recolor};
use super::bleed::bleed;
use super::coverage::Coverage;
use super::resample::{Canvas, Space};
use crate::options::{Alpha, MipFilter, Picture, Resize};
use crate::runtime::error::Result;
use crate::runtime::image::{Image, MAX_SIZE, Size};
use crate::runtime::values::{AlphaSupport, ColorSpace};
use std::borrow::Cow;

/// How far a format may carry a texel's alpha from its source. An alpha test needs this much room on either side of
/// its cutoff.
#[derive(Clone, Copy, Debug)]
pub(crate) struct AlphaStray(u8);

impl AlphaStray {
    /// Alpha is exact, or there is none.
    pub(crate) const NONE: Self = Self(0);
    /// Alpha has endpoints or indices of its own.
    pub(crate) const APART: Self = Self(12);
    /// Alpha shares its indices with colour.
    pub(crate) const WITH_COLOR: Self = Self(48);
    /// No texel can be held to a bound, so only alpha of 0 and 255 is sure to stay on its side.
    pub(crate) const ENDS_ONLY: Self = Self(u8::MAX);
}

/// What the levels are being made for.
#[derive(Clone, Copy)]
pub(crate) struct Destination {
    pub color_space: ColorSpace,
    pub alpha_support: AlphaSupport,
    pub alpha_stray: AlphaStray,
    /// The texels of a block.
    pub footprint: Size,
    /// The cell from which a hidden texel takes its colour by preference.
    pub bleed_within: Size,
}

/// The images of one layer, largest first.
pub(crate) struct Levels<'a> {
    /// As they are to be compressed.
    pub stored: Vec<Cow<'a, Image>>,
    /// For a normal map that is stored through a swizzle, the same before it. Otherwise this is empty.
    pub unswizzled: Vec<Cow<'a, Image>>,
}

/// The levels of one layer, from the first and any that are `given` after it. An image that no option
/// changes is not copied.
pub(crate) fn build_levels<'a>(
    Arranged { mut image, packing }: Arranged<'a>,
    given: Vec<Arranged<'a>>,
    has_alpha: bool,
    options: &Picture,
    destination: Destination,
) -> Result<Levels<'a>> {
    let (alpha, wrap) = (options.effective_alpha(), options.wraps());
    let space = Space {
        srgb: destination.color_space == ColorSpace::Srgb,
        weighted: has_alpha && alpha != Alpha::Data && packing.is_none(),
        normals: options.normal_map,
    };
    let size = target_size(image.size(), options, destination.footprint);
    if size != image.size() {
        image = Cow::Owned(
            Canvas::Original(&image).resize(size, MipFilter::Lanczos, wrap, space)?.to_image(space),
        );
    }
    let mut levels: Vec<_> = [image].into_iter().chain(given.into_iter().map(|level| level.image)).collect();
    let (mut built, mut canvas) = (Vec::new(), Canvas::Original(&levels[levels.len() - 1]));
    for level in levels.len() as u32..size.full_levels().min(options.most_levels()) {
        canvas = canvas.resize(size.level(level), options.mip_filter.unwrap_or_default(), wrap, space)?;
        built.push(Cow::Owned(canvas.to_image(space)));
    }
    levels.extend(built);
    let mut unswizzled = Vec::new();
    if let Some(swizzle) = packing {
        unswizzled = levels.clone();
        levels.iter_mut().for_each(|level| recolor(level, |texel| swizzle.apply(texel)));
    }
    let threshold = options.alpha_threshold().filter(|_| has_alpha);
    if let Some(threshold) = threshold {
        let coverage = Coverage::measure(&levels[0], threshold, destination.alpha_stray.0);
        levels[1..].iter_mut().for_each(|level| coverage.restore(level.to_mut()));
    }
    for level in levels.iter_mut().filter(|_| has_alpha) {
        if destination.alpha_support == AlphaSupport::CutOut {
            let threshold = threshold.unwrap_or(128);
            recolor(level, |[r, g, b, a]| if a >= threshold { [r, g, b, 255] } else { [0; 4] });
        } else if alpha == Alpha::Premultiply {
            recolor(level, |texel| space.premultiply(texel));
        } else if alpha == Alpha::Straight {
            bleed(level.to_mut(), wrap, destination.bleed_within);
        }
    }
    Ok(Levels { stored: levels, unswizzled })
}

/// The size of level 0, for an image of this `size` and a format whose blocks have this `footprint`.
pub(crate) fn target_size(size: Size, options: &Picture, footprint: Size) -> Size {
    let most = options.max_size.unwrap_or(MAX_SIZE) as usize;
    let [width, height] = match options.resize {
        Some(Resize::Exact(width, height)) => [width as usize, height as usize],
        _ => [size.width, size.height],
    };
    let longest = width.max(height).max(most);
    let [width, height] = [(width, footprint.width), (height, footprint.height)].map(|(side, block)| {
        let side = ((side * most + longest / 2) / longest).max(1);
        // Rounding must not undo the limit.
        let multiple_of = |unit: usize| side.next_multiple_of(unit).min((most / unit * unit).max(unit));
        match options.resize {
            Some(Resize::MultipleOf4) => multiple_of(4),
            Some(Resize::WholeBlocks) => multiple_of(block),
            Some(Resize::PowerOfTwo) => 1 << (side * 4 / 3).min(most).ilog2(),
            _ => side,
        }
    });
    Size { width, height }
}
