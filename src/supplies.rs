//! Supplies the code of methods such as `Image::open` and `Texture::save`, which the runtime only declares.
//! `runtime/src/supplied.rs` explains why.

use crate::runtime::container::Packaging;
use crate::runtime::error::Result;
use crate::runtime::image::{HdrImage, Image};
use crate::runtime::supplied::{IsLinked, Texnodal};
use crate::runtime::texture::Texture;
use crate::runtime::warning::Warning;
use crate::source::{ImageFile, SourceFile, size_of_file};
use std::io::Write;
use std::path::Path;

/// The type of our own that the orphan rule asks for. It is public because a caller's compiler infers it.
#[derive(Debug)]
pub enum ThisCrate {}

impl IsLinked<ThisCrate> for Texnodal {
    fn open_image(path: &Path) -> Result<(Image, Vec<Warning>)> {
        ImageFile::open(path).map(|file| (file.image, file.warnings))
    }

    fn image_from_file_bytes(bytes: &[u8]) -> Result<Image> {
        ImageFile::from_bytes(bytes).map(|file| file.image)
    }

    fn size_of_image_file(path: &Path) -> Result<(u32, u32)> {
        size_of_file(path)
    }

    fn open_hdr_image(path: &Path) -> Result<HdrImage> {
        SourceFile::open(path).map(SourceFile::into_light)
    }

    fn hdr_image_from_file_bytes(bytes: &[u8]) -> Result<HdrImage> {
        SourceFile::from_bytes(bytes).map(SourceFile::into_light)
    }

    fn write_png(image: &Image, out: &mut dyn Write) -> Result<()> {
        crate::files::write_png(image, out)
    }

    fn to_exr(image: &HdrImage) -> Result<Vec<u8>> {
        crate::files::to_exr(image)
    }

    fn write_texture(texture: &Texture, packaging: Packaging, out: &mut dyn Write) -> Result<()> {
        crate::container::write(texture, packaging, out)
    }

    fn mpsnr(texture: &Texture, layers: &[&HdrImage]) -> Result<f64> {
        crate::metrics::texture_mpsnr(texture, layers)
    }

    fn write_file(path: &Path, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        crate::files::write_file(path, write)
    }
}
