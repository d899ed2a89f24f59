//! Everything that decides the bytes of an encode.

mod choices;
mod values;

pub(crate) use choices::choices;
pub use choices::{
    Alpha, AlphaMode, ColorSpace, ColorType, Format, Matching, Method, Metric, MipFilter, Quality, Shape,
    Split, Tile, Wrap,
};
pub use values::{Pattern, Resize, Swizzle};

use crate::MAX_SIZE;
use crate::error::{Error, ErrorKind, Result, ensure};
use std::fmt::Display;
use std::ops::RangeInclusive;

/// Declares [`EncodeOptions`] with a setter for each option. An option that was not set is `None`, so that
/// one that was set and does not apply can be refused.
macro_rules! options {
    (switches { $($(#[$switch_doc:meta])* $switch:ident,)* } values { $($(#[$doc:meta])* $name:ident: $type:ty,)* }) => {
        /// How to encode.
        ///
        /// An option that does not apply to the format or method is an error, from [`validate`](Self::validate)
        /// and from encoding.
        ///
        /// ```
        /// use texnodal::{EncodeOptions, Format, Quality};
        /// let options = EncodeOptions::new(Format::Bc7).quality(Quality::Fast).mipmaps(true);
        /// assert!(options.validate().is_ok());
        /// assert!(options.codebook(512).validate().is_err());
        /// ```
        #[derive(Clone, Debug, PartialEq)]
        #[must_use]
        #[non_exhaustive]
        pub struct EncodeOptions {
            pub(crate) format: Format,
            $(pub(crate) $switch: bool,)*
            $(pub(crate) $name: Option<$type>,)*
        }

        impl EncodeOptions {
            /// The defaults for `format`.
            pub fn new(format: Format) -> Self {
                Self { format, $($switch: false,)* $($name: None,)* }
            }
            $(
                $(#[$switch_doc])*
                pub fn $switch(mut self, $switch: bool) -> Self {
                    self.$switch = $switch;
                    self
                }
            )*
            $(
                $(#[$doc])*
                pub fn $name(mut self, $name: $type) -> Self {
                    self.$name = Some($name);
                    self
                }
            )*
        }
    };
}

options! {
    switches {
        /// Builds the whole mip chain, down to 1x1.
        mipmaps,
        /// Treats RGB as a unit vector: the values are linear, and are renormalised after resampling.
        normal_map,
        /// Turns the image upside down.
        flip_y,
    }
    values {
        /// The tuned encoder's search budget. Default: [`Quality::Balanced`].
        quality: Quality,
        /// A published algorithm in place of the tuned encoder.
        method: Method,
        /// What to do with alpha. Default: [`Alpha::Straight`].
        alpha: Alpha,
        /// What the values mean. Default: sRGB, but linear for normal maps, `bc4` and `bc5`.
        color_space: ColorSpace,
        /// The filter for mip levels. Default: [`MipFilter::Box`].
        mip_filter: MipFilter,
        /// What resampling sees beyond the edges. Default: [`Wrap::Clamp`].
        wrap: Wrap,
        /// Keeps, in each mip level, the share of texels whose alpha reaches this cutoff between 0 and 1.
        alpha_coverage: f32,
        /// Rearranges the channels, before anything else.
        swizzle: Swizzle,
        /// Resamples the image.
        resize: Resize,
        /// Shrinks the image, keeping its proportions, until no side is longer than this.
        max_size: u32,
        /// `cd`, `cd8`, `vq`: how colours are stored. Default: RGB565 for the nodes of an opaque image,
        /// else RGBA8888.
        color: ColorType,
        /// `cd`, `cd8`: which neighbours make a block's palette. Default: `110/110/000` and `111/111/110`.
        pattern: Pattern,
        /// `cd`, `cd8`: the distance to minimise. Default: [`Metric::Rgb`].
        metric: Metric,
        /// [`Method::Greedy`]: first merges each block's colours into clusters of this diameter, from 0
        /// to 255. Default: 0, which merges equal colours only.
        cluster: f32,
        /// `vq`, `nvq`: the texels that one index covers. Default: 2x2.
        tile: Tile,
        /// `vq`, `nvq`: the most entries, from 2 to 8192 (`nvq`: 256). Default: 256, or fewer for a small
        /// `nvq` texture.
        codebook: u32,
        /// `vq`: uses the smallest codebook that reaches this PSNR, in dB.
        target_psnr: f64,
        /// [`Method::Gla`]: how an empty cell is replaced. Default: [`Split::Extent`].
        split: Split,
        /// [`Method::SegTc`]: the spacing of superpixel seeds, from 2 to 64 texels. Default: 5.
        superpixel_size: u32,
        /// [`Method::SegTc`]: how many Lab units one seed spacing counts for, from 0 to 100. Default: 2.
        compactness: f32,
        /// [`Method::SegTc`]: how partitions are compared. Default: [`Matching::Exact`].
        matching: Matching,
    }
}

impl Default for EncodeOptions {
    fn default() -> Self {
        Self::new(Format::Nvq)
    }
}

impl EncodeOptions {
    /// Checks that each option that was set is in range and applies to the format and method.
    pub fn validate(&self) -> Result<()> {
        self.check_owners()?;
        self.check_combinations()?;
        within("codebook", self.codebook, 2..=if self.format == Format::Nvq { 256 } else { 8192 })?;
        within("target_psnr", self.target_psnr, 1.0..=60.0)?;
        within("cluster", self.cluster, 0.0..=255.0)?;
        within("superpixel_size", self.superpixel_size, 2..=64)?;
        within("compactness", self.compactness, 0.0..=100.0)?;
        within("alpha_coverage", self.alpha_coverage, 0.001..=0.999)?;
        within("max_size", self.max_size, 1..=MAX_SIZE)?;
        if let Some(Resize::Exact(width, height)) = self.resize {
            for side in [width, height] {
                let fits = (1..=MAX_SIZE).contains(&side);
                ensure!(fits, InvalidArgument, "a side in `resize` must be from 1 to {MAX_SIZE}, not {side}");
            }
        }
        crate::simd::check_level()
    }

    /// Refuses options that belong to another format or method.
    fn check_owners(&self) -> Result<()> {
        let (format, codec) = (self.format, self.format.codec());
        if let Some(method) = self.method {
            let names: Vec<_> = codec.methods.iter().map(|method| method.name()).collect();
            let hint = if names.is_empty() { "no methods".into() } else { names.join(", ") };
            ensure!(
                codec.methods.contains(&method),
                InvalidArgument,
                "`method = {method}` does not apply to {format}, which has {hint}"
            );
            ensure!(
                self.quality.is_none(),
                InvalidArgument,
                "`quality` sets the tuned encoder's budget and does not apply to `method = {method}`"
            );
        }
        for (option, set, owner) in [
            ("color", self.color.is_some(), None),
            ("pattern", self.pattern.is_some(), None),
            ("metric", self.metric.is_some(), None),
            ("tile", self.tile.is_some(), None),
            ("codebook", self.codebook.is_some(), None),
            ("target_psnr", self.target_psnr.is_some(), None),
            ("cluster", self.cluster.is_some(), Some(Method::Greedy)),
            ("split", self.split.is_some(), Some(Method::Gla)),
            ("superpixel_size", self.superpixel_size.is_some(), Some(Method::SegTc)),
            ("compactness", self.compactness.is_some(), Some(Method::SegTc)),
            ("matching", self.matching.is_some(), Some(Method::SegTc)),
        ] {
            let applies =
                owner.map_or(codec.options.contains(&option), |owner| codec.methods.contains(&owner));
            ensure!(!set || applies, InvalidArgument, "`{option}` does not apply to {format}");
            if let Some(owner) = owner {
                ensure!(
                    !set || self.method == Some(owner),
                    InvalidArgument,
                    "`{option}` needs `method = {owner}`"
                );
            }
        }
        if let Some(tile) = self.tile {
            ensure!(
                codec.tiles.contains(&tile),
                InvalidArgument,
                "`tile = {tile}` does not apply to {format}"
            );
        }
        if let Some(cells) = self.pattern.and_then(Pattern::cells).map(u16::count_ones) {
            let needed = if format == Format::Cd8 { 8 } else { 4 };
            ensure!(
                cells == needed,
                InvalidArgument,
                "`pattern` for {format} needs {needed} cells, not {cells}"
            );
        }
        Ok(())
    }

    fn check_combinations(&self) -> Result<()> {
        let resamples = self.mipmaps || self.resize.is_some() || self.max_size.is_some();
        let srgb = self.color_space == Some(ColorSpace::Srgb);
        for (wrong, message) in [
            (self.mip_filter.is_some() && !self.mipmaps, "`mip_filter` needs `mipmaps`"),
            (self.alpha_coverage.is_some() && !self.mipmaps, "`alpha_coverage` needs `mipmaps`"),
            (self.wrap.is_some() && !resamples, "`wrap` needs `mipmaps`, `resize` or `max_size`"),
            (
                self.alpha_coverage.is_some() && self.alpha == Some(Alpha::Ignore),
                "`alpha_coverage` contradicts `alpha = ignore`",
            ),
            (self.normal_map && srgb, "`normal_map` contradicts `color_space = srgb`"),
            (
                self.normal_map && self.alpha == Some(Alpha::Premultiply),
                "`normal_map` contradicts `alpha = premultiply`",
            ),
            (self.normal_map && self.format.channels() < 2, "`normal_map` needs two channels: use bc5"),
            (srgb && self.format.channels() < 3, "`color_space = srgb` does not apply to bc4 and bc5"),
            (self.target_psnr.is_some() && self.codebook.is_some(), "`target_psnr` contradicts `codebook`"),
        ] {
            if wrong {
                return Err(Error::from_template(ErrorKind::InvalidArgument, message, message));
            }
        }
        Ok(())
    }

    pub(crate) fn effective_color_space(&self) -> ColorSpace {
        let is_data = self.normal_map || self.format.channels() < 3;
        self.color_space.unwrap_or(if is_data { ColorSpace::Linear } else { ColorSpace::Srgb })
    }

    /// A normal map's alpha is height or roughness, never opacity.
    pub(crate) fn effective_alpha(&self) -> Alpha {
        self.alpha.unwrap_or(if self.normal_map { Alpha::Data } else { Alpha::Straight })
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
