//! One layer, checked against the options and the format, with all its levels.

use super::describe::check_chain;
use crate::codec::codec_of;
use crate::options::{Channels, EncodeOptions};
use crate::runtime::error::{Result, ensure};
use crate::runtime::image::{Image, Size};
use crate::runtime::texture::Variation;
use crate::runtime::values::{AlphaSupport, Swizzle};
use crate::source::{Arranged, Destination, Levels, build_levels};
use std::borrow::Cow;

pub(super) struct Layer<'a> {
    pub levels: Levels<'a>,
    pub has_alpha: bool,
    /// The swizzle that a normal map has had since it was renormalised.
    pub packing: Option<Swizzle>,
}

impl<'a> Layer<'a> {
    /// From the `given` levels, of which there is usually one.
    pub(super) fn prepare(given: Vec<Cow<'a, Image>>, options: &EncodeOptions) -> Result<Self> {
        check_chain(&given.iter().map(|image| image.size()).collect::<Vec<_>>(), options)?;
        let mut given: Vec<_> =
            given.into_iter().map(|image| Arranged::new(image, &options.picture)).collect();
        let mut has_alpha = false;
        for level in given.iter().filter(|level| level.has_alpha()) {
            check_alpha_fits(level, options)?;
            has_alpha = true;
        }
        let (descriptor, color_space) = (options.descriptor(), options.effective_color_space());
        // Where the size of a block is open, every size is to see the same picture.
        let footprint = descriptor.footprint;
        let bleed_within =
            if descriptor.variation == Variation::Footprint { Size::new(1, 1) } else { footprint };
        let destination = Destination {
            color_space,
            alpha_support: descriptor.alpha,
            alpha_stray: codec_of(options.format).alpha_stray,
            footprint,
            bleed_within,
        };
        let (first, mips) = (given.remove(0), given);
        let packing = first.packing;
        Ok(Self {
            levels: build_levels(first, mips, has_alpha, &options.picture, destination)?,
            has_alpha,
            packing,
        })
    }
}

fn check_alpha_fits(image: &Arranged, options: &EncodeOptions) -> Result<()> {
    let format = options.format;
    ensure!(
        options.tuning.channels != Some(Channels::Rgb),
        AlphaLoss,
        "the image has alpha, which `channels = rgb` cannot store: use `channels = rgba` or `alpha = ignore`"
    );
    ensure!(
        format.alpha_support() != AlphaSupport::None,
        AlphaLoss,
        "the image has alpha, which {format} cannot store: use bc3 or bc7, or `alpha = ignore`"
    );
    ensure!(
        format.alpha_support() != AlphaSupport::CutOut || !image.has_soft_alpha(),
        AlphaLoss,
        "the image has soft alpha, and {format} stores only 0 or 255: use bc3 or bc7, or `alpha = ignore`"
    );
    Ok(())
}
