//! The formats. Each folder has its bit layout and CPU decoder in `layout.rs`, and a file an encoder.

pub(crate) mod bc1;
mod bc3;
mod bc4;
mod bc5;
pub(crate) mod bc7;
mod blocks;
pub(crate) mod cd;
mod color;
mod fixed;
mod line;
mod nvq;
mod rows;
#[cfg(feature = "cli")]
pub(crate) mod uncompressed;
pub(crate) mod vq;

use crate::error::{Result, error};
use crate::options::Tuning;
use crate::source::Image;
use crate::texture::{Description, Layout, ParameterWords, Texture};
use crate::{AlphaMode, Format, Method, Progress, Tile};
use std::sync::Arc;

/// What an encoder is given.
pub(crate) struct Job<'a> {
    /// Each layer of each level, largest level first.
    pub images: Vec<&'a Image>,
    pub description: Description,
    pub options: &'a Tuning,
    pub progress: &'a Progress,
}

impl Job<'_> {
    pub(crate) fn is_opaque(&self) -> bool {
        self.description.alpha == AlphaMode::Opaque
    }

    pub(crate) fn blocks(&self) -> usize {
        self.images.iter().map(|image| image.size().blocks()).sum()
    }

    /// Makes a texture of `layout`, letting `encode` fill the words of each image's surface.
    pub(crate) fn build(
        &self,
        layout: impl Layout + 'static,
        mut encode: impl FnMut(&Image, &mut [u32]) -> Result<()>,
    ) -> Result<Texture> {
        let mut texture = Texture::blank(Arc::new(layout), self.description)?;
        for (image, (level, layer)) in self.images.iter().zip(texture.levels_and_layers()) {
            encode(image, texture.surface_mut(level, layer))?;
        }
        Ok(texture)
    }
}

/// A row of the table of formats.
pub(crate) struct Codec {
    /// The format's number in a `.tnx` header.
    pub id: u16,
    /// How many of R, G, B and A it stores.
    pub channels: usize,
    pub methods: &'static [Method],
    /// The format-specific options that apply.
    pub options: &'static [&'static str],
    pub tiles: &'static [Tile],
    /// Reads parameters; `None` if the format has no such variant.
    pub layout: fn(ParameterWords) -> Option<Arc<dyn Layout>>,
    pub encode: fn(&Job) -> Result<Texture>,
}

impl Format {
    /// The table of formats.
    pub(crate) fn codec(self) -> &'static Codec {
        match self {
            Self::Nvq => &nvq::NVQ,
            Self::Cd => &cd::CD,
            Self::Vq => &vq::VQ,
            Self::Cd8 => &cd::CD8,
            Self::Bc1 => &bc1::BC1,
            Self::Bc3 => &bc3::BC3,
            Self::Bc4 => &bc4::BC4,
            Self::Bc5 => &bc5::BC5,
            Self::Bc7 => &bc7::BC7,
        }
    }

    /// The layout of a format that has no parameters.
    pub(crate) fn plain_layout(self) -> Result<Arc<dyn Layout>> {
        (self.codec().layout)([0; 4]).ok_or_else(|| error!(InvalidArgument, "{self} needs parameters"))
    }

    pub(crate) fn channels(self) -> usize {
        self.codec().channels
    }
}
