//! [`EncodeOptions`], and the one declaration of each option.
//!
//! To add an option, declare it here and read its field where it has its effect. Its setter and getter, its flag, its
//! help, its place in `-f` entries and its checks all follow. `declare.rs` explains the keys.

use super::choices::{Alpha, Channels, IndexBits, Matching, Method, Metric, MipFilter, Quality, Split};
use super::declaration::{Declaration, Declared, Facts};
use super::declare::declare_options;
use super::resize::Resize;
use super::rules::Effect::{Levels, Property, Search, Texels, TexelsUnless, WholeTexture};
use super::rules::Wanted::{self, Auto, Of};
use super::rules::{any, checked_by, one_of, within};
use crate::runtime::codec::{nvq, vq};
use crate::runtime::error::{Result, ensure};
use crate::runtime::format::Format::{
    self, Astc, Avq, Bc1, Bc3, Bc4, Bc5, Bc6h, Bc7, Cd, Cd8, Etc1s, Nvq, Uastc, Vq,
};
use crate::runtime::image::MAX_SIZE;
use crate::runtime::texture::{Parameter, Texture};
use crate::runtime::values::{AlphaMode, BlockSize, ColorSpace, ColorType, Pattern, Swizzle, Tile, Wrap};

/// How to encode. Each option has a method that sets it, and one that starts with `get_` and reads it back. It can
/// also be [`set`](Self::set) by its name, and [`OptionInfo`](crate::OptionInfo) tells which formats take it.
///
/// An option that does not apply to the format or method is an error, from [`validate`](Self::validate)
/// and from encoding.
///
/// ```
/// use texnodal::{EncodeOptions, Format, Quality};
/// let options = EncodeOptions::new(Format::Bc7).quality(Quality::Fast).mipmaps(true);
/// assert_eq!(options, "bc7:fast:mipmaps".parse()?);
/// assert_eq!((options.get_quality(), options.get_method()), (Some(Quality::Fast), None));
/// assert!(options.validate().is_ok());
/// assert!(options.codebook(512).validate().is_err());
/// # Ok::<(), texnodal::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
#[non_exhaustive]
pub struct EncodeOptions {
    pub(crate) format: Format,
    /// Whether another of our formats may take its place.
    pub(crate) auto: bool,
    pub(crate) picture: Picture,
    pub(crate) tuning: Tuning,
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

    /// Whether plain blocks are optimised for an LZ coder afterwards. `etc1s` has its own use for `rdo`.
    pub(crate) fn optimises_blocks(&self) -> bool {
        self.tuning.rdo > Some(0.0) && self.format != Etc1s
    }
}

impl Default for EncodeOptions {
    fn default() -> Self {
        Self::new(Format::Nvq)
    }
}

declare_options! {
    /// What is done to an image before any format sees it.
    picture: Picture, changes_picture: true {
        /// What to do with alpha. Default: straight.
        alpha, get_alpha: Alpha {
            formats: { _ => any() },
            effect: Property(has_alpha_treated),
        }
        /// Says that the images' colour has been multiplied by their alpha already. Their values pass through
        /// as they are, and the texture is tagged as premultiplied.
        premultiplied, get_premultiplied: bool {
            formats: { _ => any() },
            effect: Property(|_, texture| has_alpha_treated(Alpha::Premultiply, texture)),
        }
        /// Whether the values are light in sRGB, or linear data. Default: srgb, but linear for normal maps,
        /// bc4 and bc5.
        color_space, get_color_space: ColorSpace {
            formats: { _ => any() },
            effect: Property(|color_space, texture| texture.color_space() == color_space),
        }
        /// Builds the whole mip chain, down to 1x1.
        mipmaps, get_mipmaps: bool {
            formats: { _ => any() },
            effect: Levels,
        }
        /// Builds mips, but at most this many levels, counting the first. The sprites of an atlas bleed into
        /// each other in its smallest levels.
        mip_levels, get_mip_levels: u32 {
            formats: { _ => within(1..=MAX_SIZE.ilog2() + 1) },
            effect: Levels,
            placeholder: "N",
        }
        /// The filter that makes each mip level. Default: box.
        mip_filter, get_mip_filter: MipFilter {
            formats: { _ => any() },
            effect: Texels,
        }
        /// How the image continues beyond its edges when it is resampled: repeat, mirror or clamp. As text it
        /// may be two of those, for across and down, and with no value it means repeat. Default: clamp.
        wrap, get_wrap: Wrap {
            formats: { _ => any() },
            effect: Texels,
            placeholder: "U[,V]",
            alone: "repeat",
            parser: parse_wraps,
        }
        /// How the image continues beyond its top and bottom, if that differs from `wrap`.
        wrap_v, get_wrap_v: Wrap {
            formats: { _ => any() },
            effect: Texels,
        }
        /// Treats RGB as a unit vector. The values are linear, and every level is normalised.
        normal_map, get_normal_map: bool {
            formats: { _ => any() },
            effect: TexelsUnless(|_, texture| texture.color_space() == ColorSpace::Linear),
        }
        /// Keeps, in each mip level, the share of texels whose alpha reaches this cutoff.
        alpha_coverage, get_alpha_coverage: f32 {
            formats: { _ => within(0.001..=0.999) },
            effect: Texels,
            placeholder: "CUTOFF",
        }
        /// Turns a normal map from one convention for Y to the other, before anything else is done.
        invert_green, get_invert_green: bool {
            formats: { _ => any() },
            effect: Texels,
        }
        /// Turns the image upside down.
        flip_y, get_flip_y: bool {
            formats: { _ => any() },
            effect: Texels,
        }
        /// Rearranges the channels. As text it is four of r, g, b, a, 0 and 1.
        swizzle, get_swizzle: Swizzle {
            formats: { _ => any() },
            effect: Texels,
            placeholder: "RGBA",
        }
        /// Resamples the image to WIDTHxHEIGHT, to the next multiple of 4 (mult4), to whole blocks (blocks)
        /// or to the nearest power of two (pow2).
        resize, get_resize: Resize {
            formats: { _ => checked_by(check_sides) },
            effect: Texels,
            placeholder: "SIZE",
        }
        /// Shrinks the image, keeping its proportions, until no side is longer than this.
        max_size, get_max_size: u32 {
            formats: { _ => within(1..=MAX_SIZE) },
            effect: TexelsUnless(|most, texture| texture.width().max(texture.height()) <= most),
            placeholder: "N",
        }
    }

    /// What a format's encoder is told.
    tuning: Tuning, changes_picture: false {
        /// How long the tuned encoder searches. Default: balanced.
        quality, get_quality: Quality {
            formats: { _ => any() },
            effect: Search,
        }
        /// A published algorithm to use in place of the tuned encoder.
        method, get_method: Method {
            formats: {
                Of(Cd | Cd8) => one_of(&[Method::Greedy, Method::Icm]),
                Of(Vq) => one_of(&[Method::Gla, Method::NeuQuant]),
                Of(Bc7) => one_of(&[Method::SegTc, Method::Estimate, Method::Exhaustive]),
                Of(Astc) => one_of(&[Method::SegTc, Method::Exhaustive]),
            },
            effect: Search,
        }
        /// The size of a block of 128 bits, which sets the bits a texel. Default: 6x6.
        block, get_block: BlockSize {
            formats: { Of(Astc) => any() },
            effect: Property(|block, texture| texture.parameters().contains(&Parameter::Block(block))),
            placeholder: "WxH",
        }
        /// Keeps negative values, at the cost of one bit of precision.
        signed, get_signed: bool {
            formats: { Of(Bc6h) => any() },
            effect: Property(|_, texture| texture.parameters().contains(&Parameter::Signed(true))),
        }
        /// Picks the variant with alpha or the one without, so that textures can share a pipeline. Default:
        /// as the image needs.
        channels, get_channels: Channels {
            formats: { Of(Avq | Nvq | Cd | Cd8 | Vq) => any() },
            effect: WholeTexture,
        }
        /// Fixes the width of an index, so that textures can share a pipeline. Default: as the codebook
        /// needs.
        index_bits, get_index_bits: IndexBits {
            formats: { Of(Vq) => any() },
            effect: WholeTexture,
        }
        /// How colours are stored. Default: rgb565 for the nodes of an opaque image, and otherwise rgba8888.
        color, get_color: ColorType {
            formats: { Of(Cd | Cd8 | Vq) => any() },
            effect: WholeTexture,
        }
        /// Which neighbouring nodes make a block's palette: adaptive, or cells of the 3x3 surrounding such as
        /// 010/111/000. Default: 110/110/000 for cd, and 111/111/110 for cd8.
        pattern, get_pattern: Pattern {
            formats: { Of(Cd | Cd8) => checked_by(check_cells) },
            effect: WholeTexture,
        }
        /// The error to minimise. Default: rgb, but perceptual in sRGB for avq, for etc1s and with `rdo`.
        metric, get_metric: Metric {
            formats: {
                Of(Cd | Cd8) => one_of(&[Metric::Rgb, Metric::Weighted, Metric::Luv]),
                Of(Avq | Bc1 | Bc3 | Bc7 | Astc | Uastc | Etc1s) | Auto => one_of(&[Metric::Rgb, Metric::Perceptual]),
            },
            effect: Search,
        }
        /// First merges each block's colours into clusters of this diameter. Default: 0, which merges only
        /// equal colours.
        cluster, get_cluster: f32 {
            formats: { Of(Cd | Cd8) => within(0.0..=255.0).with_method(Method::Greedy) },
            effect: Search,
            placeholder: "DIAMETER",
        }
        /// The texels that one index covers. Default: 2x2.
        tile, get_tile: Tile {
            formats: {
                Of(Vq) => one_of(vq::layout::TILES),
                Of(Nvq) => one_of(nvq::layout::TILES),
            },
            effect: WholeTexture,
        }
        /// The most entries in the codebook. Default: 256, or fewer for a small nvq texture.
        codebook, get_codebook: u32 {
            formats: {
                Of(Vq) => within(2..=vq::layout::MOST_ENTRIES as u32),
                Of(Nvq) => within(2..=nvq::layout::MOST_ENTRIES),
            },
            effect: WholeTexture,
            placeholder: "N",
        }
        /// The most bits of the whole .tnx file for each texel of all its levels. Default: 3, but a small
        /// texture may take up to 4 KiB. With `target_psnr`, it is a limit that is used only if needed.
        bits, get_bits: f64 {
            formats: { Of(Avq) => within(0.01..=65536.0) },
            effect: WholeTexture,
            placeholder: "B",
        }
        /// Makes the smallest file in which each layer reaches this PSNR, in dB, where something shows. In avq and
        /// auto, no mip is over 6 dB under it. Default for auto: 40.
        target_psnr, get_target_psnr: f64 {
            formats: { Of(Avq | Vq | Astc) | Auto => within(1.0..=60.0) },
            effect: WholeTexture,
            placeholder: "DB",
        }
        /// Trades quality for a smaller download under Zstandard or deflate, by rate-distortion optimisation. The
        /// blocks stay standard. 10 is hard to see, and 100 costs bc7 about 8 dB. Default: 0, which is off. For etc1s it
        /// sets the size of the file, from its best quality at 0, and the default is 30.
        rdo, get_rdo: f32 {
            formats: { Of(Bc1 | Bc3 | Bc4 | Bc5 | Bc7 | Astc | Uastc | Etc1s) => within(0.0..=100.0) },
            effect: WholeTexture,
            placeholder: "N",
        }
        /// Which cell is split to replace an empty one. Default: extent.
        split, get_split: Split {
            formats: { Of(Vq) => any().with_method(Method::Gla) },
            effect: Search,
        }
        /// The spacing of superpixel seeds, in texels. Default: 5.
        superpixel_size, get_superpixel_size: u32 {
            formats: { Of(Bc7 | Astc) => within(2..=64).with_method(Method::SegTc) },
            effect: Search,
            placeholder: "N",
        }
        /// How many Lab units one seed spacing counts for. Default: 2.
        compactness, get_compactness: f32 {
            formats: { Of(Bc7 | Astc) => within(0.0..=100.0).with_method(Method::SegTc) },
            effect: Search,
            placeholder: "M",
        }
        /// How partitions are relabelled before they are compared. Default: exact.
        matching, get_matching: Matching {
            formats: { Of(Bc7 | Astc) => any().with_method(Method::SegTc) },
            effect: Search,
        }
    }
}

/// Whether a texture's alpha is as this treatment would leave it. An opaque texture suits every treatment.
fn has_alpha_treated(alpha: Alpha, texture: &Texture) -> bool {
    matches!(
        (alpha, texture.alpha_mode()),
        (_, AlphaMode::Opaque)
            | (Alpha::Straight, AlphaMode::Straight)
            | (Alpha::Premultiply, AlphaMode::Premultiplied)
            | (Alpha::Data, AlphaMode::Data)
    )
}

/// Reads one wrap mode, or one for each axis. A comma would end an entry in a list, so a slash may part them too.
fn parse_wraps(options: &mut EncodeOptions, text: &str) -> Result<()> {
    match text.split_once([',', '/']) {
        Some((across, down)) => {
            (options.picture.wrap, options.picture.wrap_v) = (Some(across.parse()?), Some(down.parse()?));
        }
        None => options.picture.wrap = Some(text.parse()?),
    }
    Ok(())
}

fn check_sides(resize: Resize, _: Wanted) -> Result<()> {
    if let Resize::Exact(width, height) = resize {
        for side in [width, height] {
            let fits = (1..=MAX_SIZE).contains(&side);
            ensure!(fits, InvalidArgument, "a side in `resize` must be from 1 to {MAX_SIZE}, not {side}");
        }
    }
    Ok(())
}

/// A fixed pattern needs a cell for each colour of a block's palette.
fn check_cells(pattern: Pattern, wanted: Wanted) -> Result<()> {
    let needed = if wanted == Of(Cd8) { 8 } else { 4 };
    let cells = pattern.cells().map_or(needed, u16::count_ones);
    ensure!(cells == needed, InvalidArgument, "`pattern` for {wanted} needs {needed} cells, not {cells}");
    Ok(())
}
