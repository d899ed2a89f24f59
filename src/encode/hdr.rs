//! From images of high dynamic range to a [`Texture`].

use super::describe::{check_layer_count, describe};
use crate::codec::{FillHdr, codec_of};
use crate::metrics::texture_mpsnr;
use crate::options::EncodeOptions;
use crate::progress::Progress;
use crate::runtime::error::{Result, ensure, error};
use crate::runtime::format::plain_layout;
use crate::runtime::image::HdrImage;
use crate::runtime::texture::{Description, TexelType, Texture};
use crate::runtime::values::{AlphaSupport, ColorSpace, Shape};
use crate::runtime::warning::Warning;
use crate::source::hdr::{self, Repairs};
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

/// What [`Encoder`](crate::Encoder) is to 8-bit images. It takes images by value or by reference.
#[derive(Debug)]
pub struct HdrEncoder<'a> {
    /// For each layer, its levels.
    layers: Vec<Vec<Cow<'a, HdrImage>>>,
    description: Description,
    options: EncodeOptions,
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
        check_options(options)?;
        let (images, mut repairs): (Vec<_>, _) =
            (layers.into_iter().map(Into::into).collect(), Repairs::default());
        check_layer_count(images.len(), shape)?;
        let images =
            images.into_iter().map(|image| fitted(image, options, &mut repairs)).collect::<Result<_>>()?;
        Self::prepare(images, shape, options, repairs)
    }

    /// Prepares a cube map from a panorama, as [`Encoder::from_equirect`](crate::Encoder::from_equirect) does.
    pub fn from_equirect(panorama: impl Into<Cow<'a, HdrImage>>, options: &EncodeOptions) -> Result<Self> {
        check_options(options)?;
        let mut repairs = Repairs::default();
        let faces = hdr::cube_faces(&*fitted(panorama.into(), options, &mut repairs)?, &options.picture);
        Self::prepare(faces.map(Cow::Owned).into(), Shape::Cube, options, repairs)
    }

    fn prepare(
        images: Vec<Cow<'a, HdrImage>>,
        shape: Shape,
        options: &EncodeOptions,
        repairs: Repairs,
    ) -> Result<Self> {
        let (has_alpha, footprint) =
            (images.iter().any(|image| image.has_alpha()), options.descriptor().footprint);
        let layers: Vec<_> =
            images.into_iter().map(|image| hdr::levels(image, &options.picture, footprint)).collect();
        let extents: Vec<_> = layers.iter().map(|levels| (levels[0].size(), levels.len())).collect();
        let description =
            Description { color_space: ColorSpace::Linear, ..describe(&extents, shape, has_alpha, options)? };
        Ok(Self { layers, description, options: options.clone(), repairs })
    }

    /// How many values were not numbers, negative in an unsigned format, or beyond 65504, and have been replaced.
    pub fn warnings(&self) -> Vec<Warning> {
        self.repairs.warnings()
    }

    /// Compresses the images, on the current rayon thread pool.
    pub fn encode(&self, progress: &Progress) -> Result<Texture> {
        let (descriptor, fill) = (self.options.descriptor(), encoder_of(&self.options)?);
        let blocks =
            self.layers.iter().flatten().map(|image| image.size().in_blocks(descriptor.footprint).texels());
        progress.start(blocks.sum());
        progress.advance(0.0)?;
        let mut texture = Texture::blank(descriptor, plain_layout(descriptor)?, self.description)?;
        for (level, layer) in texture.levels_and_layers() {
            fill(
                self.reference(level, layer)?,
                &self.options.tuning,
                progress,
                texture.surface_mut(level, layer),
            )?;
        }
        progress.finish();
        Ok(texture)
    }

    /// The uncompressed image that one layer of one level stands for.
    pub fn reference(&self, level: u32, layer: u32) -> Result<&HdrImage> {
        self.description.check_surface(level, layer)?;
        Ok(&self.layers[layer as usize][level as usize])
    }

    /// The [`mpsnr`](crate::mpsnr) of level 0 of a texture that this encoder made.
    pub fn mpsnr(&self, texture: &Texture) -> Result<f64> {
        texture_mpsnr(texture, &self.layers.iter().map(|levels| &*levels[0]).collect::<Vec<_>>())
    }
}

fn encoder_of(options: &EncodeOptions) -> Result<FillHdr> {
    codec_of(options.format).fill_hdr.ok_or_else(|| {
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
