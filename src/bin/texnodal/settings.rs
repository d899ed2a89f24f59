//! The flags that become [`EncodeOptions`].

use crate::error::{Result, error};
use crate::wrap::Wraps;
use texnodal::{
    Alpha, BlockSize, Channels, ColorSpace, ColorType, EncodeOptions, Format, IndexBits, Matching, Method,
    Metric, MipFilter, Pattern, Quality, Resize, Split, Swizzle, Tile,
};

/// A parser for one of the library's named choices, which also lists them in help and completions.
macro_rules! choice {
    ($Enum:ty) => {
        clap::builder::TypedValueParser::try_map(
            clap::builder::PossibleValuesParser::new(<$Enum>::ALL.iter().map(|choice| choice.name())),
            |name| name.parse::<$Enum>(),
        )
    };
}

pub(super) use choice;

/// What `-f` names: a format, or `auto`.
#[derive(Clone, Copy)]
pub(super) enum Wanted {
    Format(Format),
    Auto,
}

impl Wanted {
    const AUTO: &str = "auto";

    pub(super) fn parser() -> impl clap::builder::TypedValueParser<Value = Self> {
        let names = Format::ALL.iter().map(|format| format.name()).chain([Self::AUTO]);
        clap::builder::TypedValueParser::try_map(clap::builder::PossibleValuesParser::new(names), |name| {
            name.parse()
        })
    }

    pub(super) fn defaults(self) -> EncodeOptions {
        match self {
            Self::Format(format) => EncodeOptions::new(format),
            Self::Auto => EncodeOptions::auto(),
        }
    }
}

impl std::str::FromStr for Wanted {
    type Err = texnodal::Error;

    fn from_str(name: &str) -> texnodal::Result<Self> {
        if name == Self::AUTO { Ok(Self::Auto) } else { name.parse().map(Self::Format) }
    }
}

#[derive(clap::Args, Clone)]
pub(super) struct Settings {
    /// The tuned encoder's search budget [default: balanced]
    #[arg(long, value_parser = choice!(Quality))]
    quality: Option<Quality>,
    /// A published algorithm in place of the tuned encoder
    #[arg(long, value_parser = choice!(Method))]
    method: Option<Method>,
    /// What to do with alpha [default: straight]
    #[arg(long, value_parser = choice!(Alpha))]
    alpha: Option<Alpha>,

    /// Build the whole mip chain
    #[arg(long, help_heading = "Picture")]
    mipmaps: bool,
    /// The filter for mip levels [default: box]
    #[arg(long, help_heading = "Picture", value_parser = choice!(MipFilter))]
    mip_filter: Option<MipFilter>,
    /// Build mips, up to so many levels with the first
    #[arg(long, help_heading = "Picture", value_name = "N")]
    mip_levels: Option<u32>,
    /// What resampling sees beyond the edges: repeat, mirror or clamp, or one for each axis; alone, repeat [default: clamp]
    #[arg(long, help_heading = "Picture", value_name = "U[,V]", num_args = 0..=1, default_missing_value = "repeat")]
    wrap: Option<Wraps>,
    /// Whether the values are sRGB light or plain data [default: srgb]
    #[arg(long, help_heading = "Picture", value_parser = choice!(ColorSpace))]
    color_space: Option<ColorSpace>,
    /// RGB is a unit vector: linear, renormalised, and bc5 by default in DDS and KTX2
    #[arg(long, help_heading = "Picture")]
    pub normal_map: bool,
    /// Keep in each mip the share of texels whose alpha reaches this cutoff, between 0 and 1
    #[arg(long, help_heading = "Picture", value_name = "CUTOFF")]
    alpha_coverage: Option<f32>,
    /// Turn a normal map from one convention for Y to the other
    #[arg(long, help_heading = "Picture")]
    invert_green: bool,
    /// Turn the image upside down
    #[arg(long, help_heading = "Picture")]
    flip_y: bool,
    /// Rearrange the channels: four of r, g, b, a, 0 and 1
    #[arg(long, help_heading = "Picture", value_name = "RGBA")]
    swizzle: Option<Swizzle>,
    /// Resample to WIDTHxHEIGHT, the next multiple of 4 (mult4), whole blocks (blocks) or the nearest power of two (pow2)
    #[arg(long, help_heading = "Picture", value_name = "SIZE")]
    resize: Option<Resize>,
    /// Shrink until no side is longer than this
    #[arg(long, help_heading = "Picture", value_name = "N")]
    max_size: Option<u32>,

    /// astc: the size of a block of 128 bits [default: 6x6]
    #[arg(long, help_heading = "Format", value_name = "WxH", value_parser = choice!(BlockSize))]
    block: Option<BlockSize>,
    /// bc6h: keep negative values, for one bit of precision
    #[arg(long, help_heading = "Format")]
    pub signed: bool,
    /// avq, nvq, cd, cd8, vq: the variant with alpha or without, so that textures can share a pipeline [default: as the image needs]
    #[arg(long, help_heading = "Format", value_parser = choice!(Channels))]
    channels: Option<Channels>,
    /// vq: the width of an index, for the same end [default: as the codebook needs]
    #[arg(long, help_heading = "Format", value_parser = choice!(IndexBits))]
    index_bits: Option<IndexBits>,
    /// cd, cd8, vq: how colours are stored
    #[arg(long, help_heading = "Format", value_parser = choice!(ColorType))]
    color: Option<ColorType>,
    /// cd, cd8: adaptive, or the cells of the 3x3 surrounding, such as 010/111/000
    #[arg(long, help_heading = "Format")]
    pattern: Option<Pattern>,
    /// cd, cd8 (rgb, weighted, luv), avq, bc1, bc3, bc7, astc (rgb, perceptual): the error to minimise [default: rgb; for avq in sRGB, perceptual]
    #[arg(long, help_heading = "Format", value_parser = choice!(Metric))]
    metric: Option<Metric>,
    /// greedy: first merge each block's colours into clusters of this diameter
    #[arg(long, help_heading = "Format", value_name = "DIAMETER")]
    cluster: Option<f32>,
    /// vq (2x2, 4x1, 1x1), nvq (2x2, 4x2): the texels that one index covers [default: 2x2]
    #[arg(long, help_heading = "Format", value_parser = choice!(Tile), hide_possible_values = true)]
    tile: Option<Tile>,
    /// vq (2 to 8192), nvq (2 to 256): the most entries [default: 256]
    #[arg(long, help_heading = "Format", value_name = "N")]
    codebook: Option<u32>,
    /// avq: the most bits of the whole file for each texel of all its levels [default: 3]
    #[arg(long, help_heading = "Format", value_name = "B")]
    bits: Option<f64>,
    /// avq, vq, astc, auto: make the smallest file that reaches this PSNR [default for auto: 40]
    #[arg(long, help_heading = "Format", value_name = "DB")]
    target_psnr: Option<f64>,
    /// gla: which cell is split to replace an empty one [default: extent]
    #[arg(long, help_heading = "Format", value_parser = choice!(Split))]
    split: Option<Split>,
    /// segtc: the spacing of superpixel seeds, in texels [default: 5]
    #[arg(long, help_heading = "Format", value_name = "N")]
    superpixel_size: Option<u32>,
    /// segtc: how many Lab units one seed spacing counts for [default: 2]
    #[arg(long, help_heading = "Format", value_name = "M")]
    compactness: Option<f32>,
    /// segtc: how partitions are relabelled before they are compared [default: exact]
    #[arg(long, help_heading = "Format", value_parser = choice!(Matching))]
    matching: Option<Matching>,
}

impl Settings {
    pub(super) fn options(&self, wanted: Wanted) -> Result<EncodeOptions> {
        let options = self.unchecked(wanted);
        options.validate()?;
        Ok(options)
    }

    pub(super) fn unchecked(&self, wanted: Wanted) -> EncodeOptions {
        let mut options = wanted
            .defaults()
            .mipmaps(self.mipmaps)
            .normal_map(self.normal_map)
            .signed(self.signed)
            .flip_y(self.flip_y)
            .invert_green(self.invert_green);
        if let Some(Wraps(across, down)) = self.wrap {
            options = options.wrap(across).wrap_v(down);
        }
        macro_rules! set_if_given {
            ($($name:ident),*) => {$(
                if let Some(value) = self.$name {
                    options = options.$name(value);
                }
            )*};
        }
        set_if_given!(
            quality,
            method,
            alpha,
            mip_filter,
            mip_levels,
            color_space,
            alpha_coverage,
            swizzle,
            resize,
            max_size
        );
        set_if_given!(color, pattern, metric, cluster, tile, codebook, bits, target_psnr, split);
        set_if_given!(superpixel_size, compactness, matching, channels, index_bits, block);
        options
    }
}

/// Sets the number of threads that encoders use.
pub(super) fn use_threads(threads: Option<u16>) -> Result<()> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0).into());
    pool.build_global().map_err(|cause| error!(Io, "cannot start threads: {cause}"))
}

/// `options` at `quality`, unless they name a quality or a method themselves.
pub(crate) fn or_quality(options: EncodeOptions, quality: Quality) -> EncodeOptions {
    let is_open = options.get_quality().is_none() && options.get_method().is_none();
    if is_open { options.quality(quality) } else { options }
}

/// `options` in the colour space of a texture that is being encoded again, unless they settle it themselves.
pub(crate) fn or_color_space(options: EncodeOptions, color_space: ColorSpace) -> EncodeOptions {
    let is_data = options.get_format().channels() < 3 || options.get_normal_map();
    if is_data || options.get_color_space().is_some() { options } else { options.color_space(color_space) }
}

/// `options` with this treatment of alpha, unless they name one themselves.
pub(super) fn or_alpha(options: EncodeOptions, alpha: Alpha) -> EncodeOptions {
    if options.get_alpha().is_some() { options } else { options.alpha(alpha) }
}

/// `options` for an HDR image that `is_multiplied` by its file's word, which holds unless they say that alpha is no such thing.
pub(crate) fn or_premultiplied(options: EncodeOptions, is_multiplied: bool) -> EncodeOptions {
    let is_open = matches!(options.get_alpha(), None | Some(Alpha::Premultiply));
    if is_multiplied && is_open { options.premultiplied(true) } else { options }
}
