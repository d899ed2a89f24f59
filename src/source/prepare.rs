//! Applies the options that concern the picture, not the format, and builds the mip chain.
//!
//! The order is: swizzle, flip, resize, mip levels, alpha coverage, and last what alpha does to colour.

use super::bleed::bleed;
use super::coverage::Coverage;
use super::resample::{Canvas, Space};
use super::{Image, MAX_SIZE, Size, Texel, normals};
use crate::error::{Result, ensure};
use crate::options::Picture;
use crate::{Alpha, ColorSpace, Format, MipFilter, Resize, Wrap};
use rayon::prelude::*;
use std::borrow::Cow;

/// The levels of one layer, largest first, and whether they have alpha. An image that no option changes
/// is not copied.
pub(crate) fn prepare<'a>(
    mut image: Cow<'a, Image>,
    options: &Picture,
    format: Format,
    color_space: ColorSpace,
) -> Result<(Vec<Cow<'a, Image>>, bool)> {
    let (alpha, wrap) = (options.effective_alpha(), options.wrap.unwrap_or(Wrap::Clamp));
    rearrange(&mut image, options);
    let has_alpha = image.has_alpha();
    if has_alpha {
        check_alpha_fits(&image, format)?;
    }
    let space = Space {
        srgb: color_space == ColorSpace::Srgb,
        weighted: has_alpha && alpha != Alpha::Data,
        normals: options.normal_map,
    };
    let size = target_size(image.size(), options);
    if size != image.size() {
        image = Cow::Owned(
            Canvas::Original(&image).resize(size, MipFilter::Lanczos, wrap, space)?.to_image(space),
        );
    }
    let coverage =
        options.alpha_coverage.filter(|_| has_alpha).map(|cutoff| Coverage::measure(&image, cutoff, format));
    let (mut levels, mut canvas) = (Vec::new(), Canvas::Original(&image));
    for level in 1..if options.mipmaps { size.full_levels() } else { 1 } {
        canvas = canvas.resize(size.level(level), options.mip_filter.unwrap_or_default(), wrap, space)?;
        let mut mip = canvas.to_image(space);
        coverage.inspect(|coverage| coverage.restore(&mut mip));
        levels.push(Cow::Owned(mip));
    }
    levels.insert(0, image);
    for level in levels.iter_mut().filter(|_| has_alpha) {
        if format == Format::Bc1 {
            let threshold = coverage.map_or(128, |coverage| coverage.threshold);
            recolor(level, |[r, g, b, a]| if a >= threshold { [r, g, b, 255] } else { [0; 4] });
        } else if alpha == Alpha::Premultiply {
            recolor(level, |texel| space.premultiply(texel));
        } else if alpha == Alpha::Straight {
            bleed(level.to_mut(), wrap);
        }
    }
    Ok((levels, has_alpha))
}

fn recolor(image: &mut Cow<Image>, change: impl Fn(Texel) -> Texel + Sync) {
    image.to_mut().texels_mut().par_iter_mut().with_min_len(4096).for_each(|texel| *texel = change(*texel));
}

fn rearrange(image: &mut Cow<Image>, options: &Picture) {
    if let Some(swizzle) = options.swizzle {
        recolor(image, |texel| swizzle.apply(texel));
    }
    if options.alpha == Some(Alpha::Ignore) && image.has_alpha() {
        recolor(image, |[r, g, b, _]| [r, g, b, 255]);
    }
    // A two-channel normal map needs its Z back before it can be renormalised.
    if options.normal_map && image.pixels().iter().all(|texel| texel[2] == 0) {
        recolor(image, |t| [t[0], t[1], normals::to_texel(normals::direction(t, 2), 0)[2], t[3]]);
    }
    if options.flip_y {
        let width = image.size().width;
        let mut rows = image.to_mut().texels_mut().chunks_mut(width);
        while let (Some(upper), Some(lower)) = (rows.next(), rows.next_back()) {
            upper.swap_with_slice(lower);
        }
    }
}

fn check_alpha_fits(image: &Image, format: Format) -> Result<()> {
    ensure!(
        format.channels() == 4,
        AlphaLoss,
        "the image has alpha, which {format} cannot store: use bc3 or bc7, or `alpha = ignore`"
    );
    ensure!(
        format != Format::Bc1 || image.pixels().par_iter().all(|texel| matches!(texel[3], 0 | 255)),
        AlphaLoss,
        "the image has soft alpha, and bc1 stores only 0 or 255: use bc3 or bc7, or `alpha = ignore`"
    );
    Ok(())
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
