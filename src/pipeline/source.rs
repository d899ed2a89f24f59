//! [`Source`]: one input of a recipe, wherever it is.

use super::input::InputFile;
use crate::runtime::error::{Error, Result};
use crate::runtime::image::{HdrImage, Image};
use crate::runtime::texture::Texture;
use crate::runtime::warning::Warning;
use crate::source::hdr::Excess;
use crate::source::{HdrFile, ImageFile, Pixels, Reading};
use std::borrow::Cow;
use std::path::{Path, PathBuf};

/// One input of a [`Recipe`](crate::Recipe): a file, a file's content, or an image or a texture in memory.
///
/// A path, [`Pixels`], an [`Image`], an [`HdrImage`] and a [`Texture`] each convert to it, by value or by reference.
#[derive(Debug)]
pub struct Source<'a> {
    name: Option<PathBuf>,
    place: Place<'a>,
}

#[derive(Debug)]
enum Place<'a> {
    File(PathBuf),
    Bytes(&'a [u8]),
    Pixels(Pixels<'a>),
    /// With the warnings of the file that it was read from, if it was.
    Memory(Content<'a>, Vec<Warning>),
}

/// What a source turns out to be.
#[derive(Debug)]
pub(crate) enum Content<'a> {
    Image { image: Cow<'a, Image>, was_rounded: bool, unrounded: Option<HdrImage> },
    Hdr { image: Cow<'a, HdrImage>, is_premultiplied: bool, excess: Option<Excess> },
    Texture(Cow<'a, Texture>),
}

impl Content<'_> {
    /// The width and height.
    #[cfg(feature = "model")]
    pub(crate) fn size(&self) -> crate::runtime::image::Size {
        match self {
            Self::Image { image, .. } => image.size(),
            Self::Hdr { image, .. } => image.size(),
            Self::Texture(texture) => texture.description().size(0),
        }
    }

    /// The same, without a copy of its texels.
    pub(crate) fn borrowed(&self) -> Content<'_> {
        match self {
            Self::Image { image, was_rounded, unrounded } => Content::Image {
                image: Cow::Borrowed(image),
                was_rounded: *was_rounded,
                unrounded: unrounded.clone(),
            },
            Self::Hdr { image, is_premultiplied, excess } => Content::Hdr {
                image: Cow::Borrowed(image),
                is_premultiplied: *is_premultiplied,
                excess: excess.clone(),
            },
            Self::Texture(texture) => Content::Texture(Cow::Borrowed(texture)),
        }
    }
}

impl<'a> Source<'a> {
    pub(crate) fn of_content(content: Content<'a>) -> Self {
        Self { name: None, place: Place::Memory(content, Vec::new()) }
    }

    /// A second source for the same file, if it is one that can be read twice.
    pub(crate) fn again(&self) -> Option<Self> {
        let place = match &self.place {
            Place::File(path) if path.is_file() => Place::File(path.clone()),
            Place::Bytes(bytes) => Place::Bytes(bytes),
            Place::Pixels(pixels) => Place::Pixels(*pixels),
            _ => return None,
        };
        Some(Self { name: self.name.clone(), place })
    }

    /// The bytes of its file, if it has one.
    pub(crate) fn into_file_bytes(self) -> Result<Option<Cow<'a, [u8]>>> {
        Ok(match self.place {
            Place::File(path) => Some(std::fs::read(path)?.into()),
            Place::Bytes(bytes) => Some(bytes.into()),
            Place::Pixels(_) | Place::Memory(..) => None,
        })
    }

    /// An image or texture file, which is read when the recipe runs.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        Self { name: Some(path.clone()), place: Place::File(path) }
    }

    /// The content of such a file.
    pub fn bytes(bytes: &'a [u8]) -> Self {
        Self { name: None, place: Place::Bytes(bytes) }
    }

    /// Gives it a name for errors and warnings, which also tells which face of a cube it is. A file starts with its path.
    #[must_use]
    pub fn named(self, name: impl Into<PathBuf>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    pub(crate) fn name(&self) -> Option<&Path> {
        self.name.as_deref()
    }

    /// Its path, if it is a file.
    pub(super) fn path(&self) -> Option<&Path> {
        if let Place::File(path) = &self.place { Some(path) } else { None }
    }

    /// Reads it, shows its content to `look`, and returns it as a source that need not be read again.
    pub(crate) fn peek<T>(self, reading: &Reading, look: impl FnOnce(&Content) -> T) -> Result<(Self, T)> {
        let name = self.name.clone();
        let (content, warnings) = self.read(reading)?;
        let seen = look(&content);
        Ok((Self { name, place: Place::Memory(content, warnings) }, seen))
    }

    pub(crate) fn read(self, reading: &Reading) -> Result<(Content<'a>, Vec<Warning>)> {
        let file = match self.place {
            Place::File(path) => InputFile::open_with(&path, reading)?,
            Place::Bytes(bytes) => InputFile::from_bytes_with(bytes, reading)
                .map_err(|error| blame(error, self.name.as_deref()))?,
            Place::Pixels(pixels) => pixels.read(reading)?.into(),
            Place::Memory(content, warnings) => return Ok((content, warnings)),
        };
        Ok(match file {
            InputFile::Standard(ImageFile { image, warnings, was_rounded, unrounded }) => {
                (Content::Image { image: image.into(), was_rounded, unrounded }, warnings)
            }
            InputFile::Hdr(HdrFile { image, warnings, is_premultiplied, excess }) => {
                (Content::Hdr { image: image.into(), is_premultiplied, excess }, warnings)
            }
            InputFile::Texture(file) => (Content::Texture(Cow::Owned(file.texture)), file.warnings),
        })
    }
}

/// Makes an error name its source, if that has a `name`.
pub(crate) fn blame(error: Error, name: Option<&Path>) -> Error {
    match name {
        Some(name) => error.in_file(name),
        None => error,
    }
}

impl<'a> From<Pixels<'a>> for Source<'a> {
    fn from(pixels: Pixels<'a>) -> Self {
        Self { name: None, place: Place::Pixels(pixels) }
    }
}

macro_rules! from_paths {
    ($($Path:ty),+) => {$(
        impl From<$Path> for Source<'_> {
            fn from(path: $Path) -> Self {
                Self::file(path)
            }
        }
    )+};
}

macro_rules! from_memory {
    ($($Type:ty => $content:expr,)+) => {$(
        impl From<$Type> for Source<'_> {
            fn from(value: $Type) -> Self {
                Self::of_content($content(Cow::Owned(value)))
            }
        }

        impl<'a> From<&'a $Type> for Source<'a> {
            fn from(value: &'a $Type) -> Self {
                Self::of_content($content(Cow::Borrowed(value)))
            }
        }
    )+};
}

from_paths!(&str, String, &Path, PathBuf, &PathBuf);
from_memory! {
    Image => |image| Content::Image { image, was_rounded: false, unrounded: None },
    HdrImage => |image| Content::Hdr { image, is_premultiplied: false, excess: None },
    Texture => Content::Texture,
}
