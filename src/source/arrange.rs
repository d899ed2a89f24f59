//! The options that move values about, after which it is known whether an image has alpha.

use crate::options::{Alpha, Picture};
use crate::runtime::image::{Image, Texel, normals};
use crate::runtime::values::Swizzle;
use rayon::prelude::*;
use std::borrow::Cow;

/// An image that is ready to be resampled.
pub(crate) struct Arranged<'a> {
    pub(super) image: Cow<'a, Image>,
    /// A swizzle that waits until each level is made, since only an unswizzled normal can be renormalised.
    pub packing: Option<Swizzle>,
}

impl<'a> Arranged<'a> {
    pub(crate) fn new(mut image: Cow<'a, Image>, options: &Picture) -> Self {
        if options.invert_green {
            recolor(&mut image, |[r, g, b, a]| [r, !g, b, a]);
        }
        let ignores_alpha = options.alpha == Some(Alpha::Ignore);
        let swizzle =
            options.swizzle.map(|swizzle| if ignores_alpha { swizzle.without_alpha() } else { swizzle });
        let packing = swizzle.filter(|&swizzle| options.normal_map && !unpacks(swizzle, &image));
        match swizzle {
            Some(swizzle) if packing.is_none() => recolor(&mut image, |texel| swizzle.apply(texel)),
            None if ignores_alpha && image.has_alpha() => recolor(&mut image, |[r, g, b, _]| [r, g, b, 255]),
            _ => {}
        }
        // A two-channel normal map needs its Z back before it can be renormalised.
        if options.normal_map && image.pixels().iter().all(|texel| texel[2] == 0) {
            recolor(&mut image, normals::with_z);
        }
        if options.normal_map && image.pixels().par_iter().any(|&texel| normals::normalised(texel) != texel) {
            recolor(&mut image, normals::normalised);
        }
        if options.flip_y {
            flip(image.to_mut());
        }
        Self { image, packing }
    }

    pub(crate) fn has_alpha(&self) -> bool {
        match self.packing {
            Some(_) => self.any_alpha(|alpha| alpha < 255),
            None => self.image.has_alpha(),
        }
    }

    /// Whether any alpha is between 0 and 255.
    pub(crate) fn has_soft_alpha(&self) -> bool {
        self.any_alpha(|alpha| !matches!(alpha, 0 | 255))
    }

    fn any_alpha(&self, test: impl Fn(u8) -> bool + Sync) -> bool {
        self.image
            .pixels()
            .par_iter()
            .any(|&texel| test(self.packing.map_or(texel, |swizzle| swizzle.apply(texel))[3]))
    }
}

/// Whether a swizzle fetches X or Y from alpha, so that the image is a normal map only after it.
fn unpacks(swizzle: Swizzle, image: &Image) -> bool {
    swizzle.places_of(3).any(|place| place < 2) && image.has_alpha()
}

fn flip(image: &mut Image) {
    let width = image.size().width;
    let mut rows = image.pixels_mut().chunks_mut(width);
    while let (Some(upper), Some(lower)) = (rows.next(), rows.next_back()) {
        upper.swap_with_slice(lower);
    }
}

pub(super) fn recolor(image: &mut Cow<Image>, change: impl Fn(Texel) -> Texel + Sync) {
    image.to_mut().pixels_mut().par_iter_mut().with_min_len(4096).for_each(|texel| *texel = change(*texel));
}
