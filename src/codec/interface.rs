//! What a codec offers the rest of the crate, and what its encoder is given.

use super::offer::Offer;
use super::segtc::segment;
use crate::options::{Channels, Method, Metric, Tuning};
use crate::progress::Progress;
use crate::runtime::error::{Result, ensure};
use crate::runtime::format::Format;
use crate::runtime::image::{HdrImage, Image};
use crate::runtime::texture::{Description, Descriptor, Figure, Layout, Texture};
use crate::runtime::values::{AlphaMode, ColorType};
use crate::segment::Labels;
use crate::source::{AlphaPromise, AlphaStray};
use std::borrow::Cow;
use std::sync::Arc;

/// A format's encoder: a row of the table of encoders.
pub(crate) struct Codec {
    pub format: Format,
    /// How far compression may carry a texel's alpha.
    pub alpha_stray: AlphaStray,
    /// `None` if the format is used only when it is asked for.
    pub offer: Option<Offer>,
    pub encode: Encode<Image>,
    /// `None` unless it stores half floats. It is given only finite values, and negative ones only if it is signed.
    pub encode_hdr: Option<Encode<HdrImage>>,
    /// Draws how the encoder, with these options, came from an image to the first surface of a texture.
    pub explain: Option<Explain>,
    /// How far the texels lie that decide a block of a hardware format, with these options.
    pub reach: fn(&Tuning) -> Reach,
}

/// The texels on which one block's bits may depend.
#[derive(Clone, Copy)]
pub(crate) enum Reach {
    /// Only its own.
    Block,
    /// Those of its run, which is so many blocks long.
    Run(usize),
    /// Any of the image's.
    Image,
}

impl Reach {
    /// Whether an image can be cut into bands of so many blocks, and each be encoded alone to the same bits.
    pub(crate) fn fits_bands_of(self, blocks: usize) -> bool {
        match self {
            Self::Block => true,
            Self::Run(length) => blocks.is_multiple_of(length),
            Self::Image => false,
        }
    }
}

pub(crate) type Encode<I> = fn(&Job<I>) -> Result<Texture>;

type Explain = for<'a> fn(&'a Image, &'a Tuning, &'a Texture) -> Vec<Figure<'a>>;

impl Codec {
    pub(super) const fn new(format: Format, encode: Encode<Image>) -> Self {
        Self {
            format,
            alpha_stray: AlphaStray::NONE,
            offer: None,
            encode,
            encode_hdr: None,
            explain: None,
            reach: |_| Reach::Block,
        }
    }
}

/// What an encoder is given. The images are of 8 bits, or of half floats for an encoder of high dynamic range.
pub(crate) struct Job<'a, I = Image> {
    pub descriptor: &'static Descriptor,
    /// Each layer of each level, largest level first.
    pub images: Vec<&'a I>,
    pub description: Description,
    pub options: &'a Tuning,
    /// The lowest alpha that passes the test whose coverage is kept.
    pub alpha_threshold: Option<u8>,
    /// The superpixels of each of the images, if they have been found already.
    pub segmentation: Option<&'a [Labels]>,
    pub progress: &'a Progress,
}

impl Job<'_> {
    pub(crate) fn is_opaque(&self) -> bool {
        self.description.alpha == AlphaMode::Opaque
    }

    /// For a format whose default is [`Metric::Rgb`].
    pub(super) fn metric(&self) -> Metric {
        self.options.metric.unwrap_or_default()
    }

    /// Whether the texture is to be of its format's variant with alpha.
    pub(super) fn stores_alpha(&self) -> bool {
        !self.is_opaque() || self.options.channels == Some(Channels::Rgba)
    }

    /// The colour type that the job asks for, if it can hold the job's alpha.
    pub(super) fn color_type(&self, default_if_opaque: ColorType) -> Result<ColorType> {
        let color = self.options.color.unwrap_or(if self.stores_alpha() {
            ColorType::Rgba8888
        } else {
            default_if_opaque
        });
        ensure!(
            self.is_opaque() || color == ColorType::Rgba8888,
            AlphaLoss,
            "the image has alpha, which `color = rgb565` cannot store: use `color = rgba8888` or `alpha = ignore`"
        );
        Ok(color)
    }

    /// What must be kept of one image's alpha.
    pub(super) fn promise(&self, image: &Image) -> Option<AlphaPromise> {
        AlphaPromise::new(image, self.description.alpha, self.alpha_threshold)
    }

    /// Those of one of the images.
    pub(super) fn superpixels(&self, image: &Image) -> Result<Cow<'_, Labels>> {
        let mut known = self.images.iter().zip(self.segmentation.unwrap_or_default());
        match known.find(|&(&other, _)| std::ptr::eq(other, image)) {
            Some((_, labels)) => Ok(Cow::Borrowed(labels)),
            None => segment(image, self.options, self.progress).map(Cow::Owned),
        }
    }

    /// Those of each image, if the method needs any.
    pub(crate) fn all_superpixels(&self) -> Result<Option<Cow<'_, [Labels]>>> {
        if self.segmentation.is_some() || self.options.method != Some(Method::SegTc) {
            return Ok(self.segmentation.map(Cow::Borrowed));
        }
        self.images
            .iter()
            .map(|image| segment(image, self.options, self.progress))
            .collect::<Result<_>>()
            .map(Some)
    }
}

impl<I> Job<'_, I> {
    /// The number of blocks in all levels and layers.
    pub(crate) fn blocks(&self) -> usize {
        let sizes = self.description.levels_and_layers().map(|(level, _)| self.description.size(level));
        sizes.map(|size| size.in_blocks(self.descriptor.footprint).texels()).sum()
    }

    /// Makes a texture of `layout`, letting `encode` fill the words of each image's surface.
    pub(crate) fn build(
        &self,
        layout: impl Layout + 'static,
        mut encode: impl FnMut(&I, &mut [u32]) -> Result<()>,
    ) -> Result<Texture> {
        let mut texture = Texture::blank(self.descriptor, Arc::new(layout), self.description)?;
        for (image, (level, layer)) in self.images.iter().zip(texture.levels_and_layers()) {
            encode(image, texture.surface_mut(level, layer))?;
        }
        Ok(texture)
    }
}
