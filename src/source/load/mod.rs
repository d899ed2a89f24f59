//! Decodes image files to the pixels that a viewer shows.

mod bands;
mod by_image_crate;
mod exr;
mod file;
mod hdr_file;
mod png;
mod psd;
mod radiance;
mod tga;
mod tiff;

pub(crate) use bands::{Band, Bands};
pub use file::ImageFile;
pub(crate) use file::contained;
pub use hdr_file::{HdrFile, SourceFile};

use super::sniff::ImageType;
use crate::runtime::error::{Result, ensure, error};
use crate::runtime::image::HdrImage;
use crate::runtime::values::ColorSpace;
use crate::runtime::warning::Warning;
use file::Source;
use std::fs::File;
use std::io::{BufRead, BufReader, Cursor};
use std::path::Path;

impl SourceFile {
    /// Reads a file of any [`ImageType`]. Its content decides which, not its name.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let read = |path: &Path| {
            ensure!(!path.is_dir(), Io, "is a folder");
            // A pipe cannot seek, so it is read whole.
            if path.is_file() {
                load(&mut BufReader::new(File::open(path)?))
            } else {
                Self::from_bytes(&std::fs::read(path)?)
            }
        };
        read(path.as_ref()).map_err(|error| error.in_file(path.as_ref()))
    }

    /// [`open`](Self::open) for a file's content.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        load(&mut Cursor::new(bytes))
    }

    fn into_standard(self) -> Result<ImageFile> {
        match self {
            Self::Standard(file) => Ok(file),
            Self::Hdr(_) => Err(error!(
                Unsupported,
                "the image is high dynamic range, which 8 bits would clip: open it as an HdrImage"
            )),
        }
    }

    pub(crate) fn into_light(self) -> HdrImage {
        match self {
            Self::Standard(file) => HdrImage::from_image(&file.image, ColorSpace::Srgb),
            Self::Hdr(file) => file.image,
        }
    }
}

impl ImageFile {
    /// Reads a file as [`Image::open`](crate::Image::open) does.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        SourceFile::open(&path)?.into_standard().map_err(|error| error.in_file(path.as_ref()))
    }

    /// [`open`](Self::open) for a file's content.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        SourceFile::from_bytes(bytes)?.into_standard()
    }
}

/// The width and height in an image file's header, before any orientation. No pixel is decoded.
pub(crate) fn size_of_file(path: &Path) -> Result<(u32, u32)> {
    let read = |path: &Path| {
        let reader = &mut BufReader::new(File::open(path)?);
        match ImageType::sniff(reader.fill_buf()?)? {
            ImageType::Tga => tga::size(reader),
            ImageType::Psd => psd::size(reader),
            ImageType::Tiff => tiff::size(reader),
            ImageType::Exr => exr::size(reader),
            ImageType::Radiance => radiance::size(reader),
            other => by_image_crate::size(reader, other),
        }
    };
    contained(|| read(path)).map_err(|error| error.in_file(path))
}

fn load(reader: &mut dyn Source) -> Result<SourceFile> {
    let mut file = contained(|| match ImageType::sniff(reader.fill_buf()?)? {
        ImageType::Tga => tga::load(reader).map(SourceFile::Standard),
        ImageType::Psd => psd::load(reader).map(SourceFile::Standard),
        ImageType::Tiff => tiff::load(reader),
        ImageType::Exr => exr::load(reader).map(SourceFile::Hdr),
        ImageType::Radiance => radiance::load(reader).map(SourceFile::Hdr),
        other => by_image_crate::load(reader, other).map(SourceFile::Standard),
    })?;
    if let SourceFile::Standard(file) = &mut file {
        file.warnings.extend(file.image.is_clear().then_some(Warning::NothingVisible));
    }
    Ok(file)
}
