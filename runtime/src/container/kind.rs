//! The kinds of texture file, known by their names and their first bytes.

use crate::error::{Result, ensure, error};
use std::path::Path;

/// A file format for textures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Container {
    /// `.tnx`, which holds every format that [has a shader](crate::Format::has_shader).
    Tnx,
    /// `.dds`, which holds the BC formats and `rgba8`. ASTC is read from it too.
    Dds,
    /// `.ktx2`, which holds the [native](crate::Format::is_native) formats and [Basis Universal's](crate::Format::is_basis).
    Ktx2,
    /// `.ktx2` with each level compressed by Zstandard. It holds the same, other than `etc1s`.
    Ktx2Zstd,
    /// `.astc`, which holds one image of ASTC, with no colour space or alpha mode.
    Astc,
    /// `.ktx`, the first version of KTX. It is only read.
    Ktx1,
}

impl Container {
    pub(crate) const TNX_MAGIC: [u8; 8] = *b"\x89TNX\r\n\x1a\n";
    pub(crate) const KTX1_MAGIC: [u8; 12] = *b"\xabKTX 11\xbb\r\n\x1a\n";
    pub(crate) const ASTC_MAGIC: [u8; 4] = *b"\x13\xab\xa1\x5c";
    #[doc(hidden)]
    pub const DDS_MAGIC: &[u8] = b"DDS ";

    /// The container that a file name's extension stands for, in either case.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self> {
        let extension = path.as_ref().extension().unwrap_or_default();
        [Self::Tnx, Self::Dds, Self::Ktx2, Self::Astc]
            .into_iter()
            .find(|c| extension.eq_ignore_ascii_case(c.extension()))
            .ok_or_else(|| {
                error!(InvalidArgument, "a texture's name must end in .tnx, .dds, .ktx2 or .astc")
                    .in_file(path.as_ref())
            })
    }

    /// The extension, without a dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Tnx => "tnx",
            Self::Dds => "dds",
            Self::Ktx2 | Self::Ktx2Zstd => "ktx2",
            Self::Astc => "astc",
            Self::Ktx1 => "ktx",
        }
    }

    /// The container whose signature `head` starts with, if any. Twelve bytes are enough.
    ///
    /// Fails for a texture in a container that this release does not read.
    pub fn sniff(head: &[u8]) -> Result<Option<Self>> {
        ensure!(
            !head.starts_with(b"sB\x13\0"),
            Unsupported,
            "Basis files are not supported: UASTC and ETC1S are read from KTX2"
        );
        let signatures = [
            (&Self::TNX_MAGIC[..], Self::Tnx),
            (Self::DDS_MAGIC, Self::Dds),
            (&ktx2::MAGIC, Self::Ktx2),
            (&Self::KTX1_MAGIC, Self::Ktx1),
            (&Self::ASTC_MAGIC, Self::Astc),
        ];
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
