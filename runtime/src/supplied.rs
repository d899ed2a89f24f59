//! The methods of this crate's types whose code is in the crate `texnodal`.
//!
//! `Image::open` and `Texture::save` are inherent methods, which Rust lets only a type's own crate declare. Their
//! code needs image decoders and a Zstandard encoder, which an app that only draws should not have to compile. So
//! they are declared here, and each calls a function of the trait [`IsLinked`], which `texnodal` implements.
//!
//! The trait has a type parameter because the orphan rule lets another crate implement it only with a type of its
//! own there. As there is just one implementation, the compiler infers that type, and no caller names it. Without
//! `texnodal`, a call fails to compile, with a message that says what to add.

use crate::container::{Container, Packaging};
use crate::error::{Result, ensure};
use crate::image::{HdrImage, Image};
use crate::texture::Texture;
use crate::warning::Warning;
use std::io::Write;
use std::path::Path;

/// Stands for the crate `texnodal` in the bound `Texnodal: IsLinked<T>`.
#[derive(Debug)]
pub enum Texnodal {}

/// The functions that `texnodal` supplies. Each does the work of the method of the like name.
#[diagnostic::on_unimplemented(
    message = "this method needs the crate `texnodal`",
    label = "texnodal-runtime reads no image, writes no file and measures nothing",
    note = "depend on `texnodal`, and import the same types from it"
)]
#[allow(missing_docs, reason = "the methods that call them are documented")]
pub trait IsLinked<T> {
    fn open_image(path: &Path) -> Result<(Image, Vec<Warning>)>;
    fn image_from_file_bytes(bytes: &[u8]) -> Result<Image>;
    fn size_of_image_file(path: &Path) -> Result<(u32, u32)>;
    fn open_hdr_image(path: &Path) -> Result<HdrImage>;
    fn hdr_image_from_file_bytes(bytes: &[u8]) -> Result<HdrImage>;
    fn write_png(image: &Image, out: &mut dyn Write) -> Result<()>;
    fn to_exr(image: &HdrImage) -> Result<Vec<u8>>;
    fn write_texture(texture: &Texture, packaging: Packaging, out: &mut dyn Write) -> Result<()>;
    fn mpsnr(texture: &Texture, layers: &[&HdrImage]) -> Result<f64>;
    /// Lets `write` fill a file beside `path`, and then renames it.
    fn write_file(path: &Path, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()>;
}

/// Image files. These methods need the crate `texnodal`.
///
/// ```compile_fail,E0277
/// // This crate alone has no image loader.
/// texnodal_runtime::Image::open("brick.png");
/// ```
impl Image {
    /// Reads a PNG, JPEG, TGA, WebP, TIFF, PSD, BMP or GIF file. Its content decides which, not its name.
    ///
    /// Grey is replicated, 16-bit values are rounded, orientation is applied, and alpha is made straight. Values are
    /// never converted between colour spaces.
    pub fn open<T>(path: impl AsRef<Path>) -> Result<Self>
    where
        Texnodal: IsLinked<T>,
    {
        Ok(Self::open_with_warnings(path)?.0)
    }

    /// As [`open`](Self::open), and also returns what the file holds that the pixels do not reflect.
    pub fn open_with_warnings<T>(path: impl AsRef<Path>) -> Result<(Self, Vec<Warning>)>
    where
        Texnodal: IsLinked<T>,
    {
        Texnodal::open_image(path.as_ref())
    }

    /// [`open`](Self::open) for a file's content.
    pub fn from_file_bytes<T>(bytes: &[u8]) -> Result<Self>
    where
        Texnodal: IsLinked<T>,
    {
        Texnodal::image_from_file_bytes(bytes)
    }

    /// The width and height in an image file's header, before any orientation. No pixel is decoded.
    pub fn size_of_file<T>(path: impl AsRef<Path>) -> Result<(u32, u32)>
    where
        Texnodal: IsLinked<T>,
    {
        Texnodal::size_of_image_file(path.as_ref())
    }

    /// Writes a PNG file, whole or not at all.
    pub fn save_png<T>(&self, path: impl AsRef<Path>) -> Result<()>
    where
        Texnodal: IsLinked<T>,
    {
        Texnodal::write_file(path.as_ref(), |out| Texnodal::write_png(self, out))
    }

    /// The content of a PNG file.
    pub fn to_png<T>(&self) -> Result<Vec<u8>>
    where
        Texnodal: IsLinked<T>,
    {
        let mut png = Vec::new();
        Texnodal::write_png(self, &mut png)?;
        Ok(png)
    }
}

/// Image files. These methods need the crate `texnodal`.
impl HdrImage {
    /// Reads an OpenEXR, Radiance or floating-point TIFF file, or else the light that an image in sRGB stands for.
    ///
    /// `SourceFile::open` also tells what the pixels do not reflect, and whether they are premultiplied.
    pub fn open<T>(path: impl AsRef<Path>) -> Result<Self>
    where
        Texnodal: IsLinked<T>,
    {
        Texnodal::open_hdr_image(path.as_ref())
    }

    /// [`open`](Self::open) for a file's content.
    pub fn from_file_bytes<T>(bytes: &[u8]) -> Result<Self>
    where
        Texnodal: IsLinked<T>,
    {
        Texnodal::hdr_image_from_file_bytes(bytes)
    }

    /// Writes an OpenEXR file of the same half floats, whole or not at all. It has alpha only if the image has.
    pub fn save_exr<T>(&self, path: impl AsRef<Path>) -> Result<()>
    where
        Texnodal: IsLinked<T>,
    {
        let file = self.to_exr()?;
        Texnodal::write_file(path.as_ref(), |out| Ok(out.write_all(&file)?))
    }

    /// The content of an OpenEXR file.
    pub fn to_exr<T>(&self) -> Result<Vec<u8>>
    where
        Texnodal: IsLinked<T>,
    {
        Texnodal::to_exr(self)
    }
}

/// Writing and measuring. These methods need the crate `texnodal`.
///
/// Use [`save`](Self::save) to write a file, and [`to_bytes`](Self::to_bytes) for its content. The others are for a
/// container's less usual settings.
impl Texture {
    /// Writes the container that the extension names. A failure leaves any old file whole.
    pub fn save<T>(&self, path: impl AsRef<Path>) -> Result<()>
    where
        Texnodal: IsLinked<T>,
    {
        self.save_as(&path, Container::from_path(&path)?)
    }

    /// The content of a file.
    pub fn to_bytes<T>(&self, container: Container) -> Result<Vec<u8>>
    where
        Texnodal: IsLinked<T>,
    {
        ensure!(container != Container::Ktx1, Unsupported, "KTX 1 is only read: write KTX2 instead");
        let mut bytes = Vec::new();
        self.write_to(&mut bytes, container.into())?;
        Ok(bytes)
    }

    /// [`save`](Self::save) with the container and its settings given, such as a level of Zstandard or the legacy
    /// header of DDS. The extension is ignored.
    pub fn save_with<T>(&self, path: impl AsRef<Path>, packaging: Packaging) -> Result<()>
    where
        Texnodal: IsLinked<T>,
    {
        Texnodal::write_file(path.as_ref(), |out| self.write_to(out, packaging))
    }

    /// [`save_with`](Self::save_with) with the container's default settings.
    pub fn save_as<T>(&self, path: impl AsRef<Path>, container: Container) -> Result<()>
    where
        Texnodal: IsLinked<T>,
    {
        self.save_with(path, container.into())
    }

    /// [`to_bytes`](Self::to_bytes) with the container's settings, to any writer.
    pub fn write_to<T>(&self, out: &mut dyn Write, packaging: Packaging) -> Result<()>
    where
        Texnodal: IsLinked<T>,
    {
        Texnodal::write_texture(self, packaging, out)
    }

    /// The mPSNR of level 0 against the sources of its layers, as `texnodal::mpsnr` defines it. No decoded copy is held.
    pub fn mpsnr<T>(&self, layers: &[&HdrImage]) -> Result<f64>
    where
        Texnodal: IsLinked<T>,
    {
        Texnodal::mpsnr(self, layers)
    }
}
