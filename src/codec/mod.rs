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
use crate::source::{Image, Size};
use crate::texture::{Description, Texture};
use crate::{AlphaMode, EncodeOptions, Format, Method, Progress, Tile};
use std::sync::Arc;

/// The four words of a `.tnx` header that tell a format's variants apart.
pub(crate) type Parameters = [u32; 4];

/// The sixteen texels of a block in row order, each as little-endian RGBA.
pub(crate) type DecodedBlock = [u32; 16];

/// One layer of one level, with the words that the whole texture shares.
pub(crate) struct Surface<'a> {
    pub size: Size,
    pub shared: &'a [u32],
    pub words: &'a [u32],
}

/// A format with its parameters: all that a decoder needs to know.
pub(crate) trait Layout: std::fmt::Debug + Send + Sync + std::panic::RefUnwindSafe {
    fn format(&self) -> Format;

    fn parameters(&self) -> Parameters {
        [0; 4]
    }

    /// The parameters by name, for people.
    #[cfg(feature = "cli")]
    fn describe(&self) -> Vec<(&'static str, serde_json::Value)> {
        Vec::new()
    }

    fn shared_words(&self) -> usize {
        0
    }

    fn surface_words(&self, size: Size) -> usize;

    /// Refuses a surface that would make a decoder read out of bounds.
    fn check(&self, _: &Surface) -> Result<()> {
        Ok(())
    }

    /// The CPU twin of the shader: decodes one row of blocks.
    fn decode_row(&self, surface: &Surface, row: usize, out: &mut [DecodedBlock]);

    /// The format's shader, with its parameters as constants.
    fn wgsl(&self) -> String;
}

/// What an encoder is given.
pub(crate) struct Job<'a> {
    /// Each layer of each level, largest level first.
    pub images: Vec<&'a Image>,
    pub description: Description,
    pub options: &'a EncodeOptions,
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
    pub layout: fn(Parameters) -> Option<Arc<dyn Layout>>,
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
