//! The image files that we read ourselves, wholly or in part.

use crate::memory::read_frugally;
use crate::{Outcome, refused};
use texnodal::{ImageType, SourceFile};

pub fn tga(file: &[u8]) -> Outcome {
    image(file, &[ImageType::Tga])
}

pub fn tiff(file: &[u8]) -> Outcome {
    image(file, &[ImageType::Tiff])
}

pub fn psd(file: &[u8]) -> Outcome {
    image(file, &[ImageType::Psd])
}

/// Radiance and OpenEXR.
pub fn hdr_files(file: &[u8]) -> Outcome {
    image(file, &[ImageType::Radiance, ImageType::Exr])
}

fn image(file: &[u8], expected: &[ImageType]) -> Outcome {
    if ImageType::sniff(file).is_ok_and(|found| !expected.contains(&found)) {
        return Outcome::Refused;
    }
    let bytes_of = |read: &SourceFile| match read {
        SourceFile::Standard(read) => size_of_val(read.image.pixels()),
        SourceFile::Hdr(read) => size_of_val(read.image.halves()),
    };
    read_frugally(file, SourceFile::from_bytes, bytes_of).map_or_else(refused, |_| Outcome::Read)
}
