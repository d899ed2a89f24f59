//! Reads texture files. The writers are in the crate `texnodal`, which takes the headers from here.

pub mod astc;
#[allow(missing_docs, missing_debug_implementations, reason = "it is public only through `internal`")]
pub mod basis_lz;
mod blocks;
pub mod dds;
mod kind;
pub mod ktx;
#[allow(missing_docs, missing_debug_implementations, reason = "it is public only through `internal`")]
pub mod masks;
pub mod native;
mod packaging;
mod pixels;
mod stored;
pub mod tnx;

pub use blocks::BlockInfo;
pub use kind::Container;
pub use packaging::{DdsHeader, Packaging, ZstdLevel};

use crate::error::{Result, ensure, error};
use crate::format::Format;
use crate::texture::Texture;
use crate::warning::Warning;
use std::path::Path;

impl Container {
    /// Whether the container can hold `format`.
    pub fn holds(self, format: Format) -> bool {
        match self {
            // Whatever is in a `.tnx` file can be drawn from a storage buffer.
            Self::Tnx => format.has_shader(),
            Self::Dds => format.descriptor().native.as_ref().is_some_and(|names| names.direct3d.is_some()),
            Self::Ktx2 => format.is_native() || format.is_basis(),
            // A file has only one supercompression, and that of `etc1s` is BasisLZ.
            Self::Ktx2Zstd => format.is_native() || format == Format::Uastc,
            Self::Astc => format == Format::Astc,
            Self::Ktx1 => false,
        }
    }

    /// [`holds`](Self::holds), as an error that names a container that can.
    pub fn check_holds(self, format: Format) -> Result<()> {
        ensure!(
            (self, format) != (Self::Ktx2Zstd, Format::Etc1s),
            InvalidArgument,
            "`zstd` does not apply to etc1s, which has a compression of its own: `rdo` sets its size"
        );
        let other = if Self::Ktx2.holds(format) { Self::Ktx2 } else { Self::Tnx };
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
        if self == Self::Dds(DdsHeader::Legacy) { native::check_legacy_dds(format) } else { Ok(()) }
    }
}

impl Texture {
    /// Reads a `.tnx`, `.dds`, `.ktx2`, `.ktx` or `.astc` file. Its content decides which, not its name.
    ///
    /// BC2 and uncompressed pixels of up to 8 bits a channel become [`Format::Rgba8`], deeper pixels become
    /// [`Format::Rgba16f`], and signed BC4 and BC5 become unsigned.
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
            Some(Container::Ktx1) => ktx::read_version_1(bytes),
            Some(Container::Astc) => astc::read(bytes),
            None => Err(error!(Malformed, "not a texture: expected a .tnx, DDS, KTX2 or .astc file")),
        }
    }
}
