//! Which options go with which format, and with each other.

use super::options::EncodeOptions;
use crate::codec::codec_of;
use crate::options::{Alpha, Channels, IndexBits, Method, Resize};
use crate::runtime::error::{Error, ErrorKind, Result, ensure};
use crate::runtime::image::MAX_SIZE;
use crate::runtime::values::{ColorSpace, ColorType, Pattern};
use std::fmt::Display;
use std::ops::RangeInclusive;

impl EncodeOptions {
    /// Checks that each option that was set is in range and applies to the format and method.
    pub fn validate(&self) -> Result<()> {
        let Self { picture, tuning, .. } = self;
        self.check_owners()?;
        self.check_combinations()?;
        within(
            "codebook",
            tuning.codebook,
            2..=codec_of(self.format).options.largest_codebook.unwrap_or(u32::MAX),
        )?;
        within("bits", tuning.bits, 0.01..=f64::from(1 << 16))?;
        within("target_psnr", tuning.target_psnr, 1.0..=60.0)?;
        within("cluster", tuning.cluster, 0.0..=255.0)?;
        within("superpixel_size", tuning.superpixel_size, 2..=64)?;
        within("compactness", tuning.compactness, 0.0..=100.0)?;
        within("alpha_coverage", picture.alpha_coverage, 0.001..=0.999)?;
        within("mip_levels", picture.mip_levels, 1..=MAX_SIZE.ilog2() + 1)?;
        within("max_size", picture.max_size, 1..=MAX_SIZE)?;
        if let Some(Resize::Exact(width, height)) = picture.resize {
            for side in [width, height] {
                let fits = (1..=MAX_SIZE).contains(&side);
                ensure!(fits, InvalidArgument, "a side in `resize` must be from 1 to {MAX_SIZE}, not {side}");
            }
        }
        crate::runtime::simd::check_level()
    }

    /// Refuses options that belong to another format or method.
    fn check_owners(&self) -> Result<()> {
        let (tuning, accepted) = (&self.tuning, &codec_of(self.format).options);
        let format = if self.auto { "auto" } else { self.format.name() };
        if let Some(method) = tuning.method {
            let names: Vec<_> = accepted.methods.iter().map(|method| method.name()).collect();
            let hint = if names.is_empty() { "no methods".into() } else { names.join(", ") };
            ensure!(
                accepted.methods.contains(&method),
                InvalidArgument,
                "`method = {method}` does not apply to {format}, which has {hint}"
            );
            ensure!(
                tuning.quality.is_none(),
                InvalidArgument,
                "`quality` sets the tuned encoder's budget and does not apply to `method = {method}`"
            );
        }
        for (option, set, applies) in [
            ("channels", tuning.channels.is_some(), accepted.channels && !self.auto),
            ("block", tuning.block.is_some(), accepted.block),
            ("signed", tuning.signed, accepted.signed),
            ("index_bits", tuning.index_bits.is_some(), accepted.index_bits),
            ("color", tuning.color.is_some(), accepted.color),
            ("pattern", tuning.pattern.is_some(), accepted.pattern_cells.is_some()),
            ("metric", tuning.metric.is_some(), !accepted.metrics.is_empty()),
            ("tile", tuning.tile.is_some(), !accepted.tiles.is_empty()),
            ("codebook", tuning.codebook.is_some(), accepted.largest_codebook.is_some()),
            ("bits", tuning.bits.is_some(), accepted.bits && !self.auto),
            ("target_psnr", tuning.target_psnr.is_some(), accepted.target_psnr),
        ] {
            ensure!(!set || applies, InvalidArgument, "`{option}` does not apply to {format}");
        }
        for (option, set, owner) in [
            ("cluster", tuning.cluster.is_some(), Method::Greedy),
            ("split", tuning.split.is_some(), Method::Gla),
            ("superpixel_size", tuning.superpixel_size.is_some(), Method::SegTc),
            ("compactness", tuning.compactness.is_some(), Method::SegTc),
            ("matching", tuning.matching.is_some(), Method::SegTc),
        ] {
            ensure!(
                !set || accepted.methods.contains(&owner),
                InvalidArgument,
                "`{option}` does not apply to {format}"
            );
            ensure!(
                !set || tuning.method == Some(owner),
                InvalidArgument,
                "`{option}` needs `method = {owner}`"
            );
        }
        if let Some(metric) = tuning.metric {
            ensure!(
                accepted.metrics.contains(&metric),
                InvalidArgument,
                "`metric = {metric}` does not apply to {format}"
            );
        }
        if let Some(tile) = tuning.tile {
            ensure!(
                accepted.tiles.contains(&tile),
                InvalidArgument,
                "`tile = {tile}` does not apply to {format}"
            );
        }
        if let Some(cells) = tuning.pattern.and_then(Pattern::cells).map(u16::count_ones)
            && let Some(needed) = accepted.pattern_cells
        {
            ensure!(
                cells == needed,
                InvalidArgument,
                "`pattern` for {format} needs {needed} cells, not {cells}"
            );
        }
        Ok(())
    }

    fn check_combinations(&self) -> Result<()> {
        let Self { picture, tuning, .. } = self;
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
            (tuning.target_psnr.is_some() && tuning.bits.is_some(), "`target_psnr` contradicts `bits`"),
            (tuning.target_psnr.is_some() && tuning.block.is_some(), "`target_psnr` contradicts `block`"),
            (
                tuning.target_psnr.is_some()
                    && picture.resize == Some(Resize::WholeBlocks)
                    && codec_of(self.format).options.block,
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

fn within<T: PartialOrd + Display>(option: &str, value: Option<T>, range: RangeInclusive<T>) -> Result<()> {
    if let Some(value) = value {
        let (low, high) = (range.start(), range.end());
        ensure!(
            range.contains(&value),
            InvalidArgument,
            "`{option}` must be from {low} to {high}, not {value}"
        );
    }
    Ok(())
}
