//! Applies the options that concern the picture, in the same order as for 8-bit images, and builds the mip chain.

use super::equirect;
use super::orient::oriented;
use super::resample::{Weighting, resize};
use crate::options::{Alpha, MipFilter, Picture};
use crate::runtime::image::{HALF_ONE, HdrImage, Size, to_floats};
use crate::runtime::values::Swizzle;
use crate::source::prepare::target_size;
use image::metadata::Orientation;
use std::borrow::Cow;

/// Swizzles and flips, after which it is known whether the image has alpha.
pub(crate) fn arranged<'a>(mut image: Cow<'a, HdrImage>, options: &Picture) -> Cow<'a, HdrImage> {
    let drops_alpha =
        options.alpha == Some(Alpha::Ignore) && (options.swizzle.is_some() || image.has_alpha());
    let swizzle = if drops_alpha {
        Some(options.swizzle.unwrap_or(Swizzle::RGBA).without_alpha())
    } else {
        options.swizzle
    };
    if let Some(swizzle) = swizzle {
        image.to_mut().recolor(|texel| swizzle.apply_with(texel, [0, HALF_ONE]));
    }
    if options.flip_y {
        image = Cow::Owned(oriented(image.into_owned(), Orientation::FlipVertical));
    }
    image
}

fn weighting(has_alpha: impl FnOnce() -> bool, options: &Picture) -> Weighting {
    let is_opacity = matches!(options.effective_alpha(), Alpha::Straight | Alpha::Premultiply);
    if is_opacity && has_alpha() { Weighting::ByAlpha } else { Weighting::Even }
}

/// The faces of the cube that this panorama covers.
pub(crate) fn cube_faces(panorama: &HdrImage, options: &Picture) -> [HdrImage; 6] {
    equirect::faces(panorama, weighting(|| panorama.has_alpha(), options))
}

/// The levels of a layer of finite values, largest first. They start with the `given` ones, of which there must be at
/// least one. An image that no option changes is not copied.
pub(crate) fn levels<'a>(
    given: Vec<Cow<'a, HdrImage>>,
    options: &Picture,
    footprint: Size,
) -> Vec<Cow<'a, HdrImage>> {
    let size = target_size(given[0].size(), options, footprint);
    let count = size.full_levels().min(options.most_levels());
    let premultiplies = options.effective_alpha() == Alpha::Premultiply;
    // Looking for alpha reads every texel, which shows in the time of a fast encoder.
    if size == given[0].size() && given.len() as u32 >= count && !premultiplies {
        return given;
    }
    let weighting = weighting(|| given.iter().any(|image| image.has_alpha()), options);
    let (mut levels, wrap) = (given, options.wraps());
    if size != levels[0].size() {
        levels[0] = Cow::Owned(resize(&levels[0], size, MipFilter::Lanczos, wrap, weighting));
    }
    for level in levels.len() as u32..count {
        let (above, filter) = (&levels[level as usize - 1], options.mip_filter.unwrap_or_default());
        levels.push(Cow::Owned(resize(above, size.level(level), filter, wrap, weighting)));
    }
    if weighting == Weighting::ByAlpha && premultiplies {
        for level in &mut levels {
            level.to_mut().recolor(|texel| {
                let [r, g, b, a] = to_floats(texel);
                Weighting::Even.narrow([r * a, g * a, b * a, a])
            });
        }
    }
    levels
}
