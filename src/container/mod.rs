//! Files: bytes to a [`Texture`] and back.

mod dds;
mod ktx;
mod native;
mod tnx;

use crate::error::{Result, ensure, error};
use crate::output::write_file;
use crate::{Format, Texture};
use std::io::Write;
use std::path::Path;

/// A file format for textures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Container {
    /// `.tnx`, which holds every format.
    Tnx,
    /// `.dds`, which holds the [native](Format::is_native) formats.
    Dds,
    /// `.ktx2`, which holds the [native](Format::is_native) formats.
    Ktx2,
    /// `.ktx2` with each level compressed by Zstandard.
    Ktx2Zstd,
}

impl Container {
    /// The container that a file name's extension stands for, in either case.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self> {
        let extension = path.as_ref().extension().unwrap_or_default();
        [Self::Tnx, Self::Dds, Self::Ktx2]
            .into_iter()
            .find(|c| extension.eq_ignore_ascii_case(c.extension()))
            .ok_or_else(|| {
                error!(InvalidArgument, "a texture's name must end in .tnx, .dds or .ktx2")
                    .in_file(path.as_ref())
            })
    }

    /// The extension, without a dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Tnx => "tnx",
            Self::Dds => "dds",
            Self::Ktx2 | Self::Ktx2Zstd => "ktx2",
        }
    }

    /// Whether the container can hold `format`.
    pub fn holds(self, format: Format) -> bool {
        self == Self::Tnx || format.is_native()
    }

    pub(crate) fn check_holds(self, format: Format) -> Result<()> {
        ensure!(
            self.holds(format),
            InvalidArgument,
            ".{self} cannot hold {format}: write a .tnx file instead"
        );
        Ok(())
    }

    /// The container whose signature `head` starts with. Fails for textures of other kinds.
    pub(crate) fn sniff(head: &[u8]) -> Result<Option<Self>> {
        for (signature, name) in
            [(&b"\x13\xab\xa1\x5c"[..], "ASTC"), (b"\xabKTX 11", "KTX 1"), (b"sB\x13\0", "Basis")]
        {
            ensure!(!head.starts_with(signature), Unsupported, "{name} files are not supported");
        }
        let signatures = [(&tnx::MAGIC[..], Self::Tnx), (dds::MAGIC, Self::Dds), (&ktx2::MAGIC, Self::Ktx2)];
        Ok(signatures
            .into_iter()
            .find(|(signature, _)| head.starts_with(signature))
            .map(|(_, container)| container))
    }
}

impl std::fmt::Display for Container {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.extension())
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
