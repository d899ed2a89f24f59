//! Checks each option against its declaration, and then the options against each other.

use super::choices::{Alpha, Channels, IndexBits};
use super::declared::{EncodeOptions, OPTIONS};
use super::resize::Resize;
use crate::runtime::error::{Error, ErrorKind, Result, ensure};
use crate::runtime::simd::check_level;
use crate::runtime::texture::Variation;
use crate::runtime::values::{ColorSpace, ColorType};

impl EncodeOptions {
    /// Checks that each option that was set is in range and applies to the format and method.
    pub fn validate(&self) -> Result<()> {
        for option in OPTIONS {
            option.check(self, self.wanted(), self.tuning.method)?;
        }
        self.check_combinations()?;
        check_level()
    }

    fn check_combinations(&self) -> Result<()> {
        let Self { picture, tuning, .. } = self;
        if let Some(method) = tuning.method {
            ensure!(
                tuning.quality.is_none(),
                InvalidArgument,
                "`quality` sets the tuned encoder's budget and does not apply to `method = {method}`"
            );
        }
        let has_mips = picture.mipmaps || picture.mip_levels.is_some();
        let resamples = has_mips || picture.resize.is_some() || picture.max_size.is_some();
        let srgb = picture.color_space == Some(ColorSpace::Srgb);
        for (wrong, message) in [
            (picture.mip_filter.is_some() && !has_mips, "`mip_filter` needs `mipmaps`"),
            (picture.alpha_coverage.is_some() && !has_mips, "`alpha_coverage` needs `mipmaps`"),
            (
                picture.wrap.or(picture.wrap_v).is_some() && !resamples,
                "`wrap` needs `mipmaps`, `resize` or `max_size`",
            ),
            (
                picture.alpha_coverage.is_some() && picture.alpha == Some(Alpha::Ignore),
                "`alpha_coverage` contradicts `alpha = ignore`",
            ),
            (
                picture.premultiplied && picture.alpha == Some(Alpha::Straight),
                "`premultiplied` contradicts `alpha = straight`",
            ),
            (picture.normal_map && srgb, "`normal_map` contradicts `color_space = srgb`"),
            (
                picture.normal_map && picture.alpha == Some(Alpha::Premultiply),
                "`normal_map` contradicts `alpha = premultiply`",
            ),
            (picture.normal_map && self.format.channels() < 2, "`normal_map` needs two channels: use bc5"),
            (srgb && self.format.channels() < 3, "`color_space = srgb` does not apply to bc4 and bc5"),
            (
                tuning.target_psnr.is_some() && tuning.codebook.is_some(),
                "`target_psnr` contradicts `codebook`",
            ),
            (
                tuning.channels == Some(Channels::Rgba) && tuning.color == Some(ColorType::Rgb565),
                "`channels = rgba` contradicts `color = rgb565`",
            ),
            (
                tuning.index_bits == Some(IndexBits::Eight) && tuning.codebook > Some(256),
                "`index_bits = 8` allows a `codebook` of at most 256",
            ),
            (tuning.target_psnr.is_some() && tuning.rdo > Some(0.0), "`target_psnr` contradicts `rdo`"),
            (tuning.target_psnr.is_some() && tuning.block.is_some(), "`target_psnr` contradicts `block`"),
            (
                tuning.target_psnr.is_some()
                    && picture.resize == Some(Resize::WholeBlocks)
                    && self.descriptor().variation == Variation::Footprint,
                "`resize = blocks` needs a `block`, which `target_psnr` leaves open",
            ),
        ] {
            if wrong {
                return Err(Error::from_template(ErrorKind::InvalidArgument, message, message));
            }
        }
        Ok(())
    }
}
