//! From images of high dynamic range to a [`Texture`].

use super::describe::{check_chain, check_layer_count, describe};
use super::prepared::{Prepared, run_job};
use crate::codec::{Encode, codec_of};
use crate::metrics::{SurfaceScore, mpsnr_of_surfaces, texture_mpsnr};
use crate::options::EncodeOptions;
use crate::progress::Progress;
use crate::runtime::error::{Result, ensure, error};
use crate::runtime::image::HdrImage;
use crate::runtime::texture::{Description, TexelType, Texture};
use crate::runtime::values::{AlphaSupport, ColorSpace, Shape};
use crate::runtime::warning::Warning;
use crate::source::hdr::{self, Excess, Repairs};
use std::borrow::Cow;

/// [`encode`](crate::encode) for an image of high dynamic range, and an [HDR format](crate::Format::is_hdr).
///
/// Values that the format cannot store are replaced, as [`HdrEncoder::warnings`] would tell.
///
/// ```
/// use texnodal::{EncodeOptions, Format, HdrImage};
/// let sky = HdrImage::from_fn(64, 32, |x, y| [0.2, 0.3, 0.5, 0.0].map(|part| 1.0 + part * (x * y) as f32))?;
/// let texture = texnodal::encode_hdr(&sky, &EncodeOptions::new(Format::Bc6h).mipmaps(true))?;
/// assert!(texnodal::mpsnr(&sky, &texture.decode_hdr(0, 0)?)? > 45.0);
/// # Ok::<(), texnodal::Error>(())
/// ```
pub fn encode_hdr(image: &HdrImage, options: &EncodeOptions) -> Result<Texture> {
    HdrEncoder::new(image, options)?.encode(&Progress::new())
}

/// One layer of high dynamic range.
pub(crate) struct LightLayer<'a> {
    /// Level 0, and any mips that were given.
    pub levels: Vec<Cow<'a, HdrImage>>,
    /// What clamping takes from level 0.
    pub excess: Option<Excess>,
}

/// What [`Encoder`](crate::Encoder) is to 8-bit images. It takes images by value or by reference.
#[derive(Debug)]
pub struct HdrEncoder<'a> {
    prepared: Prepared<'a, HdrImage>,
    repairs: Repairs,
}

impl<'a> HdrEncoder<'a> {
    /// Prepares one image.
    pub fn new(image: impl Into<Cow<'a, HdrImage>>, options: &EncodeOptions) -> Result<Self> {
        Self::with_shape([image], Shape::Single, options)
    }

    /// Prepares layers of any shape: one, an array, or the faces of one or more cubes.
    pub fn with_shape(
        layers: impl IntoIterator<Item: Into<Cow<'a, HdrImage>>>,
        shape: Shape,
        options: &EncodeOptions,
    ) -> Result<Self> {
        Self::with_levels(layers.into_iter().map(|image| [image]), shape, options)
    }

    /// Prepares layers that bring their own mip levels, such as those of a prefiltered environment map, as
    /// [`Encoder::with_levels`](crate::Encoder::with_levels) does.
    ///
    /// ```
    /// use texnodal::{EncodeOptions, Format, HdrEncoder, HdrImage, Progress, Shape};
    /// let flat = |side: u32, light: f32| HdrImage::from_fn(side, side, |_, _| [light, light, light, 1.0]);
    /// let levels = [flat(8, 900.0)?, flat(4, 2.0)?];
    /// let encoder = HdrEncoder::with_levels([levels], Shape::Single, &EncodeOptions::new(Format::Bc6h))?;
    /// assert_eq!(encoder.encode(&Progress::new())?.hdr_texel(0, 0, 1, 0)?, [2.0, 2.0, 2.0, 1.0]);
    /// # Ok::<(), texnodal::Error>(())
    /// ```
    pub fn with_levels(
        layers: impl IntoIterator<Item: IntoIterator<Item: Into<Cow<'a, HdrImage>>>>,
        shape: Shape,
        options: &EncodeOptions,
    ) -> Result<Self> {
        let layer = |levels: Vec<_>| LightLayer { levels, excess: None };
        Self::of_layers(
            layers.into_iter().map(|levels| layer(levels.into_iter().map(Into::into).collect())).collect(),
            shape,
            options,
        )
    }

    pub(crate) fn of_layers(
        given: Vec<LightLayer<'a>>,
        shape: Shape,
        options: &EncodeOptions,
    ) -> Result<Self> {
        check_options(options)?;
        check_layer_count(given.len(), shape)?;
        let (mut layers, mut repairs) = (Vec::new(), Repairs::default());
        for layer in given {
            check_chain(&layer.levels.iter().map(|image| image.size()).collect::<Vec<_>>(), options)?;
            layers.push(layer.fitted(options, &mut repairs)?);
        }
        Self::prepare(layers, shape, options, repairs)
    }

    /// Prepares a cube map from a panorama, as [`Encoder::from_equirect`](crate::Encoder::from_equirect) does.
    pub fn from_equirect(panorama: impl Into<Cow<'a, HdrImage>>, options: &EncodeOptions) -> Result<Self> {
        Self::from_panorama(LightLayer { levels: vec![panorama.into()], excess: None }, options)
    }

    pub(crate) fn from_panorama(panorama: LightLayer<'a>, options: &EncodeOptions) -> Result<Self> {
        check_options(options)?;
        let mut repairs = Repairs::default();
        let LightLayer { levels, excess } = panorama.fitted(options, &mut repairs)?;
        let mut excesses = excess.iter().flat_map(|excess| {
            hdr::cube_faces(&excess.image, &options.picture).map(|face| excess.with_image(face))
        });
        let faces = hdr::cube_faces(&levels[0], &options.picture)
            .map(|face| LightLayer { levels: vec![Cow::Owned(face)], excess: excesses.next() });
        Self::prepare(faces.into(), Shape::Cube, options, repairs)
    }

    fn prepare(
        given: Vec<LightLayer<'a>>,
        shape: Shape,
        options: &EncodeOptions,
        repairs: Repairs,
    ) -> Result<Self> {
        // For a format without alpha, `fitted` has already refused any image that has some.
        let has_alpha = options.format.alpha_support() != AlphaSupport::None
            && given.iter().flat_map(|layer| &layer.levels).any(|image| image.has_alpha());
        let layers: Vec<_> = given.into_iter().map(|layer| layer.into_chain(options)).collect();
        let extents: Vec<_> = layers.iter().map(|levels| (levels[0].size(), levels.len())).collect();
        let description =
            Description { color_space: ColorSpace::Linear, ..describe(&extents, shape, has_alpha, options)? };
        Ok(Self { prepared: Prepared { layers, description, options: options.clone() }, repairs })
    }

    /// How many values were not numbers, negative in an unsigned format, or beyond 65504, and have been replaced.
    pub fn warnings(&self) -> Vec<Warning> {
        self.repairs.warnings()
    }

    /// Compresses the images, on the current rayon thread pool.
    pub fn encode(&self, progress: &Progress) -> Result<Texture> {
        run_job(&self.prepared.job(progress), encoder_of(&self.prepared.options)?, 1)
    }

    /// The uncompressed image that one layer of one level stands for.
    pub fn reference(&self, level: u32, layer: u32) -> Result<&HdrImage> {
        self.prepared.reference(level, layer)
    }

    /// The [`mpsnr`](crate::mpsnr) of level 0 of a texture that this encoder made.
    pub fn mpsnr(&self, texture: &Texture) -> Result<f64> {
        texture_mpsnr(texture, &self.prepared.level(0))
    }

    pub(crate) fn description(&self) -> Description {
        self.prepared.description
    }

    /// The mPSNR of level 0, and the worst surface, of a texture that this encoder has just made.
    pub(crate) fn scores(&self, texture: &Texture) -> (f64, SurfaceScore) {
        mpsnr_of_surfaces(&self.prepared.images(), texture)
    }
}

fn encoder_of(options: &EncodeOptions) -> Result<Encode<HdrImage>> {
    codec_of(options.format).encode_hdr.ok_or_else(|| {
        let format = options.format_name();
        error!(Unsupported, "the image is high dynamic range, which {format} would clip: use `format = bc6h`")
    })
}

fn check_options(options: &EncodeOptions) -> Result<()> {
    encoder_of(options)?;
    let picture = &options.picture;
    for (option, is_set) in [
        ("normal_map", picture.normal_map),
        ("invert_green", picture.invert_green),
        ("alpha_coverage", picture.alpha_coverage.is_some()),
        ("color_space = srgb", picture.color_space == Some(ColorSpace::Srgb)),
    ] {
        ensure!(!is_set, InvalidArgument, "`{option}` does not apply to an image of high dynamic range");
    }
    options.validate()
}

impl<'a> LightLayer<'a> {
    /// The layer arranged as the options say, with only what the format can store.
    fn fitted(self, options: &EncodeOptions, repairs: &mut Repairs) -> Result<Self> {
        let levels: Vec<_> =
            self.levels.into_iter().map(|image| fitted(image, options, repairs)).collect::<Result<_>>()?;
        let is_signed = options.descriptor().texel == TexelType::SignedHalf;
        Ok(Self {
            excess: self.excess.map(|excess| excess.arranged(&levels[0], &options.picture, is_signed)),
            levels,
        })
    }

    /// All its levels, each with as much of the excess as it can hold.
    fn into_chain(self, options: &EncodeOptions) -> Vec<Cow<'a, HdrImage>> {
        let (picture, footprint) = (&options.picture, options.descriptor().footprint);
        let mut levels = hdr::levels(self.levels, picture, footprint);
        if let Some(excess) = self.excess {
            let of_excess = hdr::levels(vec![Cow::Borrowed(&excess.image)], picture, footprint);
            for (level, part) in levels.iter_mut().zip(of_excess) {
                excess.with_image(part.into_owned()).add_to(level.to_mut());
            }
        }
        levels
    }
}

/// An image arranged as the options say, with only what the format can store.
fn fitted<'a>(
    image: Cow<'a, HdrImage>,
    options: &EncodeOptions,
    repairs: &mut Repairs,
) -> Result<Cow<'a, HdrImage>> {
    let (mut image, format) = (hdr::arranged(image, &options.picture), options.format);
    ensure!(
        format.alpha_support() != AlphaSupport::None || !image.has_alpha(),
        AlphaLoss,
        "the image has alpha, which {format} cannot store: use rgba16f, or `alpha = ignore`"
    );
    repairs.make(&mut image, options.descriptor().texel == TexelType::SignedHalf);
    Ok(image)
}
