//! Decodes image files to the pixels that a viewer shows.

mod bands;
mod by_image_crate;
mod exr;
mod exr_layers;
mod file;
mod hdr_file;
mod pixels;
mod png;
mod psd;
mod radiance;
mod reading;
mod rounding;
mod tga;
mod tiff;

pub(crate) use bands::{Band, Bands};
pub use file::ImageFile;
pub(crate) use file::contained;
pub use hdr_file::{HdrFile, SourceFile};
pub use pixels::{Pixels, Samples};
pub(crate) use reading::Reading;

use super::sniff::ImageType;
use crate::runtime::error::{Result, ensure, error};
use crate::runtime::image::HdrImage;
use crate::runtime::values::ColorSpace;
use crate::runtime::warning::Warning;
use file::Source;
use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Seek};
use std::path::Path;

impl SourceFile {
    /// Reads a file of any [`ImageType`]. Its content decides which, not its name.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(path.as_ref(), &Reading::default())
    }

    pub(crate) fn open_with(path: &Path, reading: &Reading) -> Result<Self> {
        let read = || {
            ensure!(!path.is_dir(), Io, "is a folder");
            // A pipe cannot seek, so it is read whole.
            if path.is_file() {
                load(&mut BufReader::new(File::open(path)?), reading)
            } else {
                Self::from_bytes_with(&std::fs::read(path)?, reading)
            }
        };
        read().map_err(|error| error.in_file(path))
    }

    /// [`open`](Self::open) for a file's content.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::from_bytes_with(bytes, &Reading::default())
    }

    pub(crate) fn from_bytes_with(bytes: &[u8], reading: &Reading) -> Result<Self> {
        load(&mut Cursor::new(bytes), reading)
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
    let read = || size_in_header(&mut BufReader::new(File::open(path)?));
    read().map_err(|error| error.in_file(path))
}

/// The same for a file's content.
pub(crate) fn size_in_header(reader: &mut (impl BufRead + Seek)) -> Result<(u32, u32)> {
    contained(|| match ImageType::sniff(reader.fill_buf()?)? {
        ImageType::Tga => tga::size(reader),
        ImageType::Psd => psd::size(reader),
        ImageType::Tiff => tiff::size(reader),
        ImageType::Exr => exr::size(reader),
        ImageType::Radiance => radiance::size(reader),
        other => by_image_crate::size(reader, other),
    })
}

fn load(reader: &mut dyn Source, reading: &Reading) -> Result<SourceFile> {
    let mut file = contained(|| match ImageType::sniff(reader.fill_buf()?)? {
        ImageType::Tga => tga::load(reader, reading).map(SourceFile::Standard),
        ImageType::Psd => psd::load(reader, reading),
        ImageType::Tiff => tiff::load(reader, reading),
        ImageType::Exr => exr::load(reader, reading).map(SourceFile::Hdr),
        ImageType::Radiance => radiance::load(reader).map(SourceFile::Hdr),
        other => by_image_crate::load(reader, other, reading).map(SourceFile::Standard),
    })?;
    if let SourceFile::Standard(file) = &mut file {
        file.warnings.extend(file.image.is_clear().then_some(Warning::NothingVisible));
    }
    Ok(file)
}
