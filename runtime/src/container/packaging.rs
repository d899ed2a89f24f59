//! How a texture is written, beyond its container.

use super::kind::Container;
use crate::error::{Error, Result, error};

/// The header of a DDS file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DdsHeader {
    /// With the extension of Direct3D 10, which holds every BC format, arrays, the colour space and the alpha mode.
    #[default]
    Dx10,
    /// Only `DXT1`, `DXT5`, `ATI1`, `ATI2` or masks, for older engines and tools.
    Legacy,
}

/// How hard Zstandard tries: from 1, the fastest, to 22. The default is 19.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ZstdLevel(u8);

impl ZstdLevel {
    /// Fails unless `level` is from 1 to 22.
    pub fn new(level: u32) -> Result<Self> {
        if (1..=22).contains(&level) { Ok(Self(level as u8)) } else { Err(out_of_range(level)) }
    }

    /// The number.
    pub fn get(self) -> u8 {
        self.0
    }
}

fn out_of_range(level: impl std::fmt::Display) -> Error {
    error!(InvalidArgument, "a Zstandard level is from 1 to 22, not {level}")
}

impl Default for ZstdLevel {
    fn default() -> Self {
        Self(19)
    }
}

impl std::str::FromStr for ZstdLevel {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::new(text.parse().map_err(|_| out_of_range(text))?)
    }
}

/// A container with its settings, for [`Texture::save_with`](crate::Texture::save_with).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Packaging {
    /// `.tnx`.
    Tnx,
    /// `.dds` with this header.
    Dds(DdsHeader),
    /// `.ktx2`, with each level compressed by Zstandard or not.
    Ktx2(Option<ZstdLevel>),
    /// `.astc`.
    Astc,
}

impl Packaging {
    /// The container.
    pub fn container(self) -> Container {
        match self {
            Self::Tnx => Container::Tnx,
            Self::Astc => Container::Astc,
            Self::Dds(_) => Container::Dds,
            Self::Ktx2(None) => Container::Ktx2,
            Self::Ktx2(Some(_)) => Container::Ktx2Zstd,
        }
    }
}

/// With the default settings.
impl From<Container> for Packaging {
    fn from(container: Container) -> Self {
        match container {
            Container::Tnx => Self::Tnx,
            Container::Astc => Self::Astc,
            Container::Dds => Self::Dds(DdsHeader::default()),
            // KTX 1 is never written, and its successor stands in for it.
            Container::Ktx2 | Container::Ktx1 => Self::Ktx2(None),
            Container::Ktx2Zstd => Self::Ktx2(Some(ZstdLevel::default())),
        }
    }
}
