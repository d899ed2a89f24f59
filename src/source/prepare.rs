//! Applies the options that concern the picture, not the format, and builds the mip chain.
//!
//! The order is: invert green, swizzle, flip, resize, mip levels, alpha coverage, and last what alpha does to colour.

use super::bleed::bleed;
use super::coverage::Coverage;
use super::image::{Image, MAX_SIZE, Size, Texel};
use super::normals;
use super::resample::{Canvas, Space};
use crate::error::Result;
use crate::options::{Alpha, AlphaSupport, ColorSpace, MipFilter, Picture, Resize};
use rayon::prelude::*;
use std::borrow::Cow;

/// What a format does with alpha.
#[derive(Clone, Copy, Debug)]
pub(crate) struct AlphaAbility {
    pub support: AlphaSupport,
    /// How far compression may carry a texel's alpha. An alpha test needs this much room on either side.
    pub stray: u8,
}

impl AlphaAbility {
    pub(crate) const NONE: Self = Self { support: AlphaSupport::None, stray: 0 };
    pub(crate) const CUT_OUT: Self = Self { support: AlphaSupport::CutOut, stray: 0 };
    /// Alpha has endpoints or indices of its own.
    pub(crate) const APART: Self = Self { support: AlphaSupport::Full, stray: 12 };
    /// Alpha shares its indices with colour.
    pub(crate) const WITH_COLOR: Self = Self { support: AlphaSupport::Full, stray: 48 };
}

/// What the levels are being made for.
#[derive(Clone, Copy)]
pub(crate) struct Destination {
    pub color_space: ColorSpace,
    pub alpha: AlphaAbility,
    /// The texels of a block.
    pub footprint: Size,
}

/// The levels of one layer, largest first, from an image that has been through [`rearrange`]. One that no option
/// changes is not copied.
pub(crate) fn build_levels<'a>(
    mut image: Cow<'a, Image>,
    has_alpha: bool,
    options: &Picture,
    destination: Destination,
) -> Result<Vec<Cow<'a, Image>>> {
    let (alpha, wrap) = (options.effective_alpha(), options.wraps());
    let space = Space {
        srgb: destination.color_space == ColorSpace::Srgb,
        weighted: has_alpha && alpha != Alpha::Data,
        normals: options.normal_map,
    };
    let size = target_size(image.size(), options);
    if size != image.size() {
        image = Cow::Owned(
            Canvas::Original(&image).resize(size, MipFilter::Lanczos, wrap, space)?.to_image(space),
        );
    }
    let coverage = options
        .alpha_coverage
        .filter(|_| has_alpha)
        .map(|cutoff| Coverage::measure(&image, cutoff, destination.alpha.stray));
    let (mut levels, mut canvas) = (Vec::new(), Canvas::Original(&image));
    for level in 1..size.full_levels().min(options.most_levels()) {
        canvas = canvas.resize(size.level(level), options.mip_filter.unwrap_or_default(), wrap, space)?;
        let mut mip = canvas.to_image(space);
        coverage.inspect(|coverage| coverage.restore(&mut mip));
        levels.push(Cow::Owned(mip));
    }
    levels.insert(0, image);
    for level in levels.iter_mut().filter(|_| has_alpha) {
        if destination.alpha.support == AlphaSupport::CutOut {
            let threshold = coverage.map_or(128, |coverage| coverage.threshold);
            recolor(level, |[r, g, b, a]| if a >= threshold { [r, g, b, 255] } else { [0; 4] });
        } else if alpha == Alpha::Premultiply {
            recolor(level, |texel| space.premultiply(texel));
        } else if alpha == Alpha::Straight {
            bleed(level.to_mut(), wrap, destination.footprint);
        }
    }
    Ok(levels)
}

fn recolor(image: &mut Cow<Image>, change: impl Fn(Texel) -> Texel + Sync) {
    image.to_mut().pixels_mut().par_iter_mut().with_min_len(4096).for_each(|texel| *texel = change(*texel));
}

/// Applies the options that move values about, after which it is known whether the image has alpha.
pub(crate) fn rearrange(image: &mut Cow<Image>, options: &Picture) {
    if options.invert_green {
        recolor(image, |[r, g, b, a]| [r, !g, b, a]);
    }
    if let Some(swizzle) = options.swizzle {
        recolor(image, |texel| swizzle.apply(texel));
    }
    if options.alpha == Some(Alpha::Ignore) && image.has_alpha() {
        recolor(image, |[r, g, b, _]| [r, g, b, 255]);
    }
    // A two-channel normal map needs its Z back before it can be renormalised.
    if options.normal_map && image.pixels().iter().all(|texel| texel[2] == 0) {
        recolor(image, normals::with_z);
    }
    if options.flip_y {
        let width = image.size().width;
        let mut rows = image.to_mut().pixels_mut().chunks_mut(width);
        while let (Some(upper), Some(lower)) = (rows.next(), rows.next_back()) {
            upper.swap_with_slice(lower);
        }
    }
}

fn target_size(size: Size, options: &Picture) -> Size {
    let most = options.max_size.unwrap_or(MAX_SIZE) as usize;
    let [width, height] = match options.resize {
        Some(Resize::Exact(width, height)) => [width as usize, height as usize],
        _ => [size.width, size.height],
    };
    let longest = width.max(height).max(most);
    let [width, height] = [width, height].map(|side| {
        let side = ((side * most + longest / 2) / longest).max(1);
        // Rounding must not undo the limit.
        match options.resize {
            Some(Resize::MultipleOf4) => side.next_multiple_of(4).min((most / 4 * 4).max(4)),
            Some(Resize::PowerOfTwo) => 1 << (side * 4 / 3).min(most).ilog2(),
            _ => side,
        }
    });
    Size { width, height }
}
