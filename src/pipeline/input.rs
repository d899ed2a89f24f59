//! Reads a file that may be an image of either range or a texture.

use crate::runtime::container::Container;
use crate::runtime::error::{Result, ensure};
use crate::runtime::texture::Texture;
use crate::runtime::warning::Warning;
use crate::source::{HdrFile, ImageFile, ImageType, Reading, SourceFile, contained};
use std::io::Read;
use std::path::Path;

/// An image file of this many bytes or more is decoded as it is read, so that its bytes and its pixels are never both in
/// memory. A smaller one is read in one call, which is quicker.
const LARGE_FILE: u64 = 1 << 20;

/// A texture, and what its file held that the texture does not reflect.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TextureFile {
    /// The texture, as [`Texture::open`] gives it.
    pub texture: Texture,
    /// The kind of file that it was in.
    pub container: Container,
    /// What a user should be told.
    pub warnings: Vec<Warning>,
}

/// Any file that texnodal reads. Its content decides which kind it is, not its name.
#[derive(Clone, Debug)]
pub enum InputFile {
    /// An image of whole numbers, which become 8 bits.
    Standard(ImageFile),
    /// An image of high dynamic range.
    Hdr(HdrFile),
    /// A `.tnx`, DDS, KTX or `.astc` file.
    Texture(TextureFile),
}

impl InputFile {
    /// Reads a file, or a pipe.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(path.as_ref(), &Reading::default())
    }

    pub(super) fn open_with(path: &Path, reading: &Reading) -> Result<Self> {
        read(path, reading).map_err(|error| error.in_file(path))
    }

    /// [`open`](Self::open) for a file's content.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::from_bytes_with(bytes, &Reading::default())
    }

    pub(super) fn from_bytes_with(bytes: &[u8], reading: &Reading) -> Result<Self> {
        let Some(container) = Container::sniff(bytes)? else {
            return SourceFile::from_bytes_with(bytes, reading).map(Self::from);
        };
        let (texture, warnings) = contained(|| Texture::from_bytes_with_warnings(bytes))?;
        Ok(Self::Texture(TextureFile { texture, container, warnings }))
    }

    /// What a user should be told of the file.
    pub fn warnings(&self) -> &[Warning] {
        match self {
            Self::Standard(file) => &file.warnings,
            Self::Hdr(file) => &file.warnings,
            Self::Texture(file) => &file.warnings,
        }
    }
}

impl From<SourceFile> for InputFile {
    fn from(file: SourceFile) -> Self {
        match file {
            SourceFile::Standard(file) => Self::Standard(file),
            SourceFile::Hdr(file) => Self::Hdr(file),
        }
    }
}

fn read(path: &Path, reading: &Reading) -> Result<InputFile> {
    // Unix opens a folder as it does a file, and Windows refuses to.
    let opened = std::fs::File::open(path).and_then(|file| Ok((file.metadata()?, file)));
    let is_folder = opened.as_ref().map_or_else(|_| path.is_dir(), |(metadata, _)| metadata.is_dir());
    ensure!(!is_folder, Io, "is a folder");
    let (metadata, mut file) = opened?;
    let mut bytes = Vec::with_capacity(metadata.len().min(LARGE_FILE) as usize + 1);
    if file.by_ref().take(LARGE_FILE).read_to_end(&mut bytes)? as u64 == LARGE_FILE {
        if Container::sniff(&bytes)?.is_none() {
            if metadata.is_file() {
                return SourceFile::open_with(path, reading).map(InputFile::from);
            }
            // This refuses an endless device before more is read from it.
            ImageType::sniff(&bytes)?;
        }
        file.read_to_end(&mut bytes)?;
    }
    InputFile::from_bytes_with(&bytes, reading)
}
