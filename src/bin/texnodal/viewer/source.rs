//! What both sides are encoded from and measured against.

use crate::error::Result;
use crate::input::{Input, as_shown};
use crate::reference::{SourceAlpha, Yardstick};
use crate::variant::Variant;
use std::path::{Path, PathBuf};
use texnodal::{
    Alpha, ColorSpace, EncodeOptions, Encoder, Format, HdrEncoder, HdrImage, Image, Preset, Progress, Shape,
    Texture,
};

enum Layers {
    Bytes(Vec<Image>),
    Halves(Vec<HdrImage>),
}

pub(super) struct Source {
    pub path: PathBuf,
    layers: Layers,
    shape: Shape,
    color_space: Option<ColorSpace>,
    is_multiplied: bool,
    /// What each side's picker offers: every format and layout with its tuned encoder.
    pub variants: Vec<Variant>,
}

impl Source {
    pub(super) fn new(path: &Path, input: Input) -> Result<Self> {
        let is_multiplied = input.is_multiplied();
        let (layers, shape, color_space) = match input {
            Input::Image(image) => (Layers::Bytes(vec![image]), Shape::Single, None),
            Input::Hdr(file) => (Layers::Halves(vec![file.image]), Shape::Single, None),
            Input::Texture(texture, _) => (decoded(&texture)?, texture.shape(), Some(texture.color_space())),
        };
        let variants = match &layers {
            Layers::Bytes(_) => Preset::all()
                .iter()
                .filter(|preset| preset.options().get_method().is_none())
                .map(Variant::from)
                .collect(),
            Layers::Halves(images) => Variant::suiting_hdr(images.iter().any(HdrImage::has_alpha))?,
        };
        Ok(Self { path: path.into(), layers, shape, color_space, is_multiplied, variants })
    }

    pub(super) fn is_hdr(&self) -> bool {
        matches!(self.layers, Layers::Halves(_))
    }

    pub(super) fn size(&self) -> [u32; 2] {
        match &self.layers {
            Layers::Bytes(images) => [images[0].width(), images[0].height()],
            Layers::Halves(images) => [images[0].width(), images[0].height()],
        }
    }

    /// A texture with mips, and its PSNR or mPSNR.
    pub(super) fn encode(
        &self,
        mut options: EncodeOptions,
        progress: &Progress,
    ) -> texnodal::Result<(Texture, f64)> {
        if let Some(color_space) = self.color_space {
            options = or_color_space(options, color_space);
        }
        match &self.layers {
            Layers::Bytes(images) => {
                let encoder = Encoder::with_shape(images, self.shape, &options.mipmaps(true))?;
                let texture = encoder.encode(progress)?;
                encoder.psnr(&texture).map(|psnr| (texture, psnr))
            }
            Layers::Halves(images) => {
                let options = or_premultiplied(options.mipmaps(true), self.is_multiplied);
                let encoder = HdrEncoder::with_shape(images, self.shape, &options)?;
                let texture = encoder.encode(progress)?;
                encoder.mpsnr(&texture).map(|mpsnr| (texture, mpsnr))
            }
        }
    }

    /// The source as a texture, with nothing lost.
    pub(super) fn uncompressed(&self, progress: &Progress) -> texnodal::Result<Texture> {
        let format = if self.is_hdr() { Format::Rgba16f } else { Format::Rgba8 };
        Ok(self.encode(EncodeOptions::new(format), progress)?.0)
    }

    pub(super) fn psnr(&self, texture: &Texture) -> Option<f64> {
        let layers = match &self.layers {
            Layers::Bytes(images) => images,
            Layers::Halves(images) => return texture.mpsnr(&images.iter().collect::<Vec<_>>()).ok(),
        };
        let source = SourceAlpha {
            is_present: layers.iter().any(Image::has_alpha),
            is_multiplied: self.is_multiplied,
        };
        let yardstick = Yardstick::of_texture(texture, source, None).ok()?;
        let references: Vec<_> =
            layers.iter().map(|layer| yardstick.reference(layer).ok()).collect::<Option<_>>()?;
        yardstick
            .scoring
            .texture_psnr(&references.iter().map(AsRef::as_ref).collect::<Vec<_>>(), texture)
            .ok()
    }
}

fn decoded(texture: &Texture) -> texnodal::Result<Layers> {
    let (layers, format) = (0..texture.layers(), texture.format());
    Ok(match format.is_hdr() {
        true => {
            Layers::Halves(layers.map(|layer| texture.decode_hdr(0, layer)).collect::<texnodal::Result<_>>()?)
        }
        false => Layers::Bytes(
            layers
                .map(|layer| Ok(as_shown(texture.decode(0, layer)?, format)))
                .collect::<texnodal::Result<_>>()?,
        ),
    })
}

/// `options` in the colour space of a texture that is being encoded again, unless they settle it themselves.
fn or_color_space(options: EncodeOptions, color_space: ColorSpace) -> EncodeOptions {
    let is_data = options.get_format().channels() < 3 || options.get_normal_map();
    if is_data || options.get_color_space().is_some() { options } else { options.color_space(color_space) }
}

/// `options` for an HDR image that `is_multiplied` by its file's word, which holds unless they say that alpha is no such thing.
fn or_premultiplied(options: EncodeOptions, is_multiplied: bool) -> EncodeOptions {
    let is_open = matches!(options.get_alpha(), None | Some(Alpha::Premultiply));
    if is_multiplied && is_open { options.premultiplied(true) } else { options }
}
