//! Files: bytes to a [`Texture`] and back.

mod dds;
mod ktx;
mod native;
mod tnx;

use crate::error::{Result, ensure, error};
use crate::files::{Container, write_file};
use crate::format::Format;
use crate::texture::Texture;
use std::io::Write;
use std::path::Path;

impl Container {
    /// Whether the container can hold `format`.
    pub fn holds(self, format: Format) -> bool {
        self == Self::Tnx || format.is_native()
    }

    /// [`holds`](Self::holds), as an error that names a container that can.
    pub fn check_holds(self, format: Format) -> Result<()> {
        ensure!(
            self.holds(format),
            InvalidArgument,
            ".{self} cannot hold {format}: write a .tnx file instead"
        );
        Ok(())
    }
}

impl Texture {
    /// Reads a `.tnx`, `.dds` or `.ktx2` file. Its content decides which, not its name.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let read = |path| Self::from_bytes(&std::fs::read(path)?);
        read(path.as_ref()).map_err(|error| error.in_file(path.as_ref()))
    }

    /// [`open`](Self::open) for a file's content, such as from `include_bytes!`.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        ensure!(!bytes.is_empty(), Malformed, "the file is empty");
        match Container::sniff(bytes)? {
            Some(Container::Tnx) => tnx::read(bytes),
            Some(Container::Dds) => dds::read(bytes),
            Some(Container::Ktx2 | Container::Ktx2Zstd) => ktx::read(bytes),
            None => Err(error!(Malformed, "not a texture: expected a .tnx, DDS or KTX2 file")),
        }
    }

    /// Writes the container that the extension names. A failure leaves any old file whole.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.save_as(&path, Container::from_path(&path)?)
    }

    /// [`save`](Self::save) in a given container, whatever the extension.
    pub fn save_as(&self, path: impl AsRef<Path>, container: Container) -> Result<()> {
        write_file(path.as_ref(), |out| self.write(container, out))
    }

    /// The content of a file.
    pub fn to_bytes(&self, container: Container) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.write(container, &mut bytes)?;
        Ok(bytes)
    }

    pub(crate) fn write(&self, container: Container, out: &mut dyn Write) -> Result<()> {
        container.check_holds(self.format())?;
        match container {
            Container::Tnx => tnx::write(self, out),
            Container::Dds => dds::write(self, out),
            Container::Ktx2 => ktx::write(self, false, out),
            Container::Ktx2Zstd => ktx::write(self, true, out),
        }
    }
}
