//! Files: bytes to a [`Texture`] and back.

mod astc;
mod blocks;
mod dds;
mod ktx;
mod masks;
mod native;
mod stored;
mod tnx;

pub use blocks::BlockInfo;

use crate::error::{Result, ensure, error};
use crate::files::{Container, DdsHeader, Packaging, write_file};
use crate::format::Format;
use crate::source::Warning;
use crate::texture::Texture;
use std::io::Write;
use std::path::Path;

impl Container {
    /// Whether the container can hold `format`.
    pub fn holds(self, format: Format) -> bool {
        match self {
            // Whatever is in a `.tnx` file can be drawn from a storage buffer.
            Self::Tnx => format.has_shader(),
            Self::Dds => format.descriptor().native.as_ref().is_some_and(|names| names.direct3d.is_some()),
            Self::Ktx2 | Self::Ktx2Zstd => format.is_native(),
            Self::Astc => format == Format::Astc,
        }
    }

    /// [`holds`](Self::holds), as an error that names a container that can.
    pub fn check_holds(self, format: Format) -> Result<()> {
        let other = if format.is_native() { Self::Ktx2 } else { Self::Tnx };
        ensure!(
            self.holds(format),
            InvalidArgument,
            ".{self} cannot hold {format}: write a .{other} file instead"
        );
        Ok(())
    }
}

impl Packaging {
    /// Fails, and names a way out, unless a file of this kind can hold `format`.
    pub fn check_holds(self, format: Format) -> Result<()> {
        self.container().check_holds(format)?;
        if self == Self::Dds(DdsHeader::Legacy) { dds::check_legacy_format(format) } else { Ok(()) }
    }
}

impl Texture {
    /// Reads a `.tnx`, `.dds`, `.ktx2` or `.astc` file. Its content decides which, not its name.
    ///
    /// Uncompressed pixels of any order and BC2 become [`Format::Rgba8`], and signed BC4 and BC5 become unsigned.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let read = |path| Self::from_bytes(&std::fs::read(path)?);
        read(path.as_ref()).map_err(|error| error.in_file(path.as_ref()))
    }

    /// [`open`](Self::open) for a file's content, such as from `include_bytes!`.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Ok(Self::from_bytes_with_warnings(bytes)?.0)
    }

    /// [`from_bytes`](Self::from_bytes), and what the file says that the texture does not reflect.
    pub fn from_bytes_with_warnings(bytes: &[u8]) -> Result<(Self, Vec<Warning>)> {
        ensure!(!bytes.is_empty(), Malformed, "the file is empty");
        match Container::sniff(bytes)? {
            Some(Container::Tnx) => Ok((tnx::read(bytes)?, Vec::new())),
            Some(Container::Dds) => dds::read(bytes),
            Some(Container::Ktx2 | Container::Ktx2Zstd) => ktx::read(bytes),
            Some(Container::Astc) => astc::read(bytes),
            None => Err(error!(Malformed, "not a texture: expected a .tnx, DDS, KTX2 or .astc file")),
        }
    }

    /// Writes the container that the extension names. A failure leaves any old file whole.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.save_as(&path, Container::from_path(&path)?)
    }

    /// [`save`](Self::save) in a given container, whatever the extension.
    pub fn save_as(&self, path: impl AsRef<Path>, container: Container) -> Result<()> {
        self.save_with(path, container.into())
    }

    /// [`save_as`](Self::save_as) with the container's settings.
    ///
    /// ```
    /// use texnodal::{DdsHeader, EncodeOptions, Format, Image, Packaging};
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("brick.dds");
    /// let texture = texnodal::encode(&Image::open("assets/brick.png")?, &EncodeOptions::new(Format::Bc1))?;
    /// texture.save_with(&path, Packaging::Dds(DdsHeader::Legacy))?;
    /// assert_eq!(&std::fs::read(&path)?[84..88], b"DXT1");
    /// # Ok::<(), texnodal::Error>(())
    /// ```
    pub fn save_with(&self, path: impl AsRef<Path>, packaging: Packaging) -> Result<()> {
        write_file(path.as_ref(), |out| self.write_to(out, packaging))
    }

    /// The content of a file.
    pub fn to_bytes(&self, container: Container) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.write_to(&mut bytes, container.into())?;
        Ok(bytes)
    }

    /// Writes the content of a file to `out`.
    pub fn write_to(&self, out: &mut dyn Write, packaging: Packaging) -> Result<()> {
        packaging.check_holds(self.format())?;
        match packaging {
            Packaging::Tnx => tnx::write(self, out),
            Packaging::Dds(header) => dds::write(self, header, out),
            Packaging::Astc => astc::write(self, out),
            Packaging::Ktx2(zstd) => ktx::write(self, zstd, out),
        }
    }
}
