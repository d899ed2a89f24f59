//! [`EncodeOptions`]: everything that decides the bytes of an encode.

use crate::options::{
    Alpha, Channels, IndexBits, Matching, Method, Metric, MipFilter, Picture, Quality, Resize, Split, Tuning,
};
use crate::runtime::format::Format;
use crate::runtime::texture::Descriptor;
use crate::runtime::values::{BlockSize, ColorSpace, ColorType, Pattern, Swizzle, Tile, Wrap};

/// How to encode. Each option has a method that sets it, and one that starts with `get_` and reads it back.
///
/// An option that does not apply to the format or method is an error, from [`validate`](Self::validate)
/// and from encoding.
///
/// ```
/// use texnodal::{EncodeOptions, Format, Quality};
/// let options = EncodeOptions::new(Format::Bc7).quality(Quality::Fast).mipmaps(true);
/// assert_eq!((options.get_quality(), options.get_method()), (Some(Quality::Fast), None));
/// assert!(options.validate().is_ok());
/// assert!(options.codebook(512).validate().is_err());
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
#[non_exhaustive]
pub struct EncodeOptions {
    pub(super) format: Format,
    /// Whether another of our formats may take its place.
    pub(super) auto: bool,
    pub(super) picture: Picture,
    pub(super) tuning: Tuning,
}

impl EncodeOptions {
    /// The defaults for `format`.
    pub fn new(format: Format) -> Self {
        Self { format, auto: false, picture: Picture::default(), tuning: Tuning::default() }
    }

    /// The smallest of our own formats whose level 0 reaches [`target_psnr`](Self::target_psnr), which is 40 dB by
    /// default. The texture's [`format`](crate::Texture::format) says which.
    ///
    /// ```
    /// use texnodal::{EncodeOptions, Format, Image};
    /// let image = Image::open("assets/brick.png")?;
    /// let texture = texnodal::encode(&image, &EncodeOptions::auto().target_psnr(38.0))?;
    /// assert_eq!(texture.format(), Format::Avq);
    /// assert!(texnodal::psnr(&image, &texture.decode(0, 0)?)? >= 38.0);
    /// # Ok::<(), texnodal::Error>(())
    /// ```
    pub fn auto() -> Self {
        Self { auto: true, ..Self::new(Format::Avq) }
    }

    /// Whether these options started from [`auto`](Self::auto).
    pub fn is_auto(&self) -> bool {
        self.auto
    }

    /// The format. With [`auto`](Self::auto) it is the one that the others have to beat.
    pub fn get_format(&self) -> Format {
        self.format
    }

    pub(super) fn descriptor(&self) -> &'static Descriptor {
        self.format.descriptor_for(self.tuning.block, self.tuning.signed)
    }

    pub(super) fn effective_color_space(&self) -> ColorSpace {
        let is_data = self.picture.normal_map || self.format.channels() < 3;
        self.picture.color_space.unwrap_or(if is_data { ColorSpace::Linear } else { ColorSpace::Srgb })
    }
}

impl Default for EncodeOptions {
    fn default() -> Self {
        Self::new(Format::Nvq)
    }
}

/// Declares the setter and the getter of each option.
macro_rules! accessors {
    (
        switches { $($(#[$switch_doc:meta])* $switch_group:ident.$switch:ident, $get_switch:ident;)* }
        values { $($(#[$doc:meta])* $group:ident.$name:ident: $type:ty, $get:ident;)* }
    ) => {
        impl EncodeOptions {
            $(
                $(#[$switch_doc])*
                pub fn $switch(mut self, $switch: bool) -> Self {
                    self.$switch_group.$switch = $switch;
                    self
                }

                #[doc = concat!("Whether [`", stringify!($switch), "`](Self::", stringify!($switch), ") is on.")]
                pub fn $get_switch(&self) -> bool {
                    self.$switch_group.$switch
                }
            )*
            $(
                $(#[$doc])*
                pub fn $name(mut self, $name: $type) -> Self {
                    self.$group.$name = Some($name);
                    self
                }

                #[doc = concat!("What [`", stringify!($name), "`](Self::", stringify!($name), ") has set, if anything.")]
                pub fn $get(&self) -> Option<$type> {
                    self.$group.$name
                }
            )*
        }
    };
}

accessors! {
    switches {
        /// Builds the whole mip chain, down to 1x1.
        picture.mipmaps, get_mipmaps;
        /// Treats RGB as a unit vector: the values are linear, and are renormalised after resampling.
        picture.normal_map, get_normal_map;
        /// Turns the image upside down.
        picture.flip_y, get_flip_y;
        /// Turns a normal map from one convention for Y to the other, before anything else.
        picture.invert_green, get_invert_green;
        /// Says that the images' colour has been multiplied by their alpha already. Their values pass through as
        /// they are, and the texture is tagged [`AlphaMode::Premultiplied`](crate::AlphaMode::Premultiplied).
        picture.premultiplied, get_premultiplied;
        /// `bc6h`: keeps negative values, for one bit of precision.
        tuning.signed, get_signed;
    }
    values {
        /// The tuned encoder's search budget. Default: [`Quality::Balanced`].
        tuning.quality: Quality, get_quality;
        /// A published algorithm in place of the tuned encoder.
        tuning.method: Method, get_method;
        /// What to do with alpha. Default: [`Alpha::Straight`].
        picture.alpha: Alpha, get_alpha;
        /// What the values mean. Default: sRGB, but linear for normal maps, `bc4` and `bc5`.
        picture.color_space: ColorSpace, get_color_space;
        /// Builds mips, up to so many levels with the first. An atlas bleeds in its smallest ones.
        picture.mip_levels: u32, get_mip_levels;
        /// The filter for mip levels. Default: [`MipFilter::Box`].
        picture.mip_filter: MipFilter, get_mip_filter;
        /// What resampling sees beyond the edges. Default: [`Wrap::Clamp`].
        picture.wrap: Wrap, get_wrap;
        /// What it sees beyond the top and bottom, if that differs.
        picture.wrap_v: Wrap, get_wrap_v;
        /// Keeps, in each mip level, the share of texels whose alpha reaches this cutoff between 0 and 1.
        picture.alpha_coverage: f32, get_alpha_coverage;
        /// Rearranges the channels.
        picture.swizzle: Swizzle, get_swizzle;
        /// Resamples the image.
        picture.resize: Resize, get_resize;
        /// Shrinks the image, keeping its proportions, until no side is longer than this.
        picture.max_size: u32, get_max_size;
        /// `astc`: the size of a block, and so the bits a texel. Default: 6x6.
        tuning.block: BlockSize, get_block;
        /// Our own formats: the variant with alpha or without, so that textures can share a pipeline. Default: as the
        /// image needs.
        tuning.channels: Channels, get_channels;
        /// `vq`: the width of an index, for the same end. Default: as the codebook needs.
        tuning.index_bits: IndexBits, get_index_bits;
        /// `cd`, `cd8`, `vq`: how colours are stored. Default: RGB565 for the nodes of an opaque image,
        /// else RGBA8888.
        tuning.color: ColorType, get_color;
        /// `cd`, `cd8`: which neighbours make a block's palette. Default: `110/110/000` and `111/111/110`.
        tuning.pattern: Pattern, get_pattern;
        /// The error to minimise, for the formats that [`Metric`] names. Default: [`Metric::Rgb`], but
        /// [`Metric::Perceptual`] for `avq` in sRGB.
        tuning.metric: Metric, get_metric;
        /// [`Method::Greedy`]: first merges each block's colours into clusters of this diameter, from 0
        /// to 255. Default: 0, which merges equal colours only.
        tuning.cluster: f32, get_cluster;
        /// `vq`, `nvq`: the texels that one index covers. Default: 2x2.
        tuning.tile: Tile, get_tile;
        /// `vq`, `nvq`: the most entries, from 2 to 8192 (`nvq`: 256). Default: 256, or fewer for a small
        /// `nvq` texture.
        tuning.codebook: u32, get_codebook;
        /// `avq`: the most bits of the whole `.tnx` file for each texel of all its levels. Default: 3, or for a tiny
        /// texture what makes 1 KiB.
        tuning.bits: f64, get_bits;
        /// `avq`, `vq`, `astc`: makes the smallest file whose level 0 reaches this PSNR, in dB.
        tuning.target_psnr: f64, get_target_psnr;
        /// [`Method::Gla`]: how an empty cell is replaced. Default: [`Split::Extent`].
        tuning.split: Split, get_split;
        /// [`Method::SegTc`]: the spacing of superpixel seeds, from 2 to 64 texels. Default: 5.
        tuning.superpixel_size: u32, get_superpixel_size;
        /// [`Method::SegTc`]: how many Lab units one seed spacing counts for, from 0 to 100. Default: 2.
        tuning.compactness: f32, get_compactness;
        /// [`Method::SegTc`]: how partitions are compared. Default: [`Matching::Exact`].
        tuning.matching: Matching, get_matching;
    }
}
