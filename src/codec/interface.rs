//! What a codec offers the rest of the crate, and what its encoder is given.

use super::realtime::Realtime;
use super::segtc::segment;
use crate::error::Result;
use crate::options::{AlphaMode, Channels, Method, Metric, Tuning};
use crate::progress::Progress;
use crate::segment::Labels;
use crate::source::{AlphaPromise, HdrImage, Image};
use crate::texture::{Description, Descriptor, Figure, Layout, ParameterWords, Texture};
use std::borrow::Cow;
use std::sync::Arc;

/// A format's descriptor and its code: a row of the table of formats.
pub(crate) struct Codec {
    pub descriptor: Descriptor,
    /// If graphics APIs have several names for it, a descriptor for each: by [`BlockSize::ALL`](crate::BlockSize::ALL), or
    /// unsigned and then signed.
    pub variants: &'static [Descriptor],
    /// Reads parameters; `None` if the format has no such variant.
    pub layout: fn(ParameterWords) -> Option<Arc<dyn Layout>>,
    pub encode: fn(&Job) -> Result<Texture>,
    /// `None` unless it stores half floats.
    pub fill_hdr: Option<FillHdr>,
    /// Settles the variant of a texture from DDS or KTX2, which store no parameters, once its blocks are known.
    pub settle: Option<fn(&mut Texture)>,
    /// Pictures of how the encoder, with these options, came from an image to the first surface of a texture.
    pub explain: Option<Explain>,
    /// `None` unless textures can be transcoded to it.
    pub realtime: Option<Realtime>,
    /// For a format of hardware: the length of the runs of blocks, in row order, within which the encoder lets one block's
    /// result depend on another's. 1 if it never does.
    pub coupled_blocks: fn(&Tuning) -> usize,
}

/// Fills the words of one surface from finite values, which are not negative unless the format is signed.
pub(crate) type FillHdr = fn(&HdrImage, &Tuning, &Progress, &mut [u32]) -> Result<()>;

type Explain = for<'a> fn(&'a Image, &'a Tuning, &'a Texture) -> Vec<Figure<'a>>;

impl Codec {
    pub(super) const fn new(
        descriptor: Descriptor,
        layout: fn(ParameterWords) -> Option<Arc<dyn Layout>>,
        encode: fn(&Job) -> Result<Texture>,
    ) -> Self {
        Self {
            descriptor,
            variants: &[],
            layout,
            encode,
            fill_hdr: None,
            settle: None,
            explain: None,
            realtime: None,
            coupled_blocks: |_| 1,
        }
    }
}

/// What an encoder is given.
pub(crate) struct Job<'a> {
    pub descriptor: &'static Descriptor,
    /// Each layer of each level, largest level first.
    pub images: Vec<&'a Image>,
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

    pub(crate) fn blocks(&self) -> usize {
        self.images.iter().map(|image| image.size().in_blocks(self.descriptor.footprint).texels()).sum()
    }

    /// Makes a texture of `layout`, letting `encode` fill the words of each image's surface.
    pub(crate) fn build(
        &self,
        layout: impl Layout + 'static,
        mut encode: impl FnMut(&Image, &mut [u32]) -> Result<()>,
    ) -> Result<Texture> {
        let mut texture = Texture::blank(self.descriptor, Arc::new(layout), self.description)?;
        for (image, (level, layer)) in self.images.iter().zip(texture.levels_and_layers()) {
            encode(image, texture.surface_mut(level, layer))?;
        }
        Ok(texture)
    }
}
