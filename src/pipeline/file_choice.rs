//! What a recipe has been told of its file, and the [`Packaging`] that follows.

use crate::runtime::container::{Container, DdsHeader, Packaging, ZstdLevel};
use crate::runtime::error::{Result, ensure, error};

/// Each part is `None` while it is left open.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct FileChoice {
    /// One of the four containers that have an extension of their own.
    pub container: Option<Container>,
    /// `Some(None)` says that the levels are not to be compressed.
    pub zstd: Option<Option<ZstdLevel>>,
    pub dds_header: Option<DdsHeader>,
}

impl From<Packaging> for FileChoice {
    fn from(packaging: Packaging) -> Self {
        let plain = Self { container: Some(packaging.container()), ..Self::default() };
        match packaging {
            Packaging::Ktx2(zstd) => Self { container: Some(Container::Ktx2), zstd: Some(zstd), ..plain },
            Packaging::Dds(header) => Self { dds_header: Some(header), ..plain },
            _ => plain,
        }
    }
}

impl FileChoice {
    pub(super) fn set_container(&mut self, extension: &str) -> Result<()> {
        let unknown = |_| {
            error!(InvalidArgument, "unknown container \"{extension}\": choose from tnx, dds, ktx2, astc")
        };
        self.container = Some(Container::from_path(format!("texture.{extension}")).map_err(unknown)?);
        Ok(())
    }

    pub(super) fn set_zstd(&mut self, text: &str) -> Result<()> {
        self.zstd = Some(match text.parse() {
            Ok(true) => Some(ZstdLevel::default()),
            Ok(false) => None,
            Err(_) => Some(text.parse()?),
        });
        Ok(())
    }

    pub(super) fn set_dds_header(&mut self, name: &str) -> Result<()> {
        self.dds_header = Some(match name {
            "dx10" => DdsHeader::Dx10,
            "legacy" => DdsHeader::Legacy,
            _ => {
                return Err(error!(
                    InvalidArgument,
                    "unknown DDS header \"{name}\": choose from legacy, dx10"
                ));
            }
        });
        Ok(())
    }

    /// The container that has been named, or that a setting implies.
    pub(super) fn implied_container(self) -> Option<Container> {
        let by_header = self.dds_header.map(|_| Container::Dds);
        self.container.or(by_header).or(self.zstd.flatten().map(|_| Container::Ktx2))
    }

    /// Fails if a setting belongs to another container than this.
    pub(super) fn check(self, container: Container) -> Result<()> {
        for (name, is_given, needed) in [
            ("zstd", self.zstd.flatten().is_some(), Container::Ktx2),
            ("dds_header", self.dds_header.is_some(), Container::Dds),
        ] {
            ensure!(
                !is_given || container == needed,
                InvalidArgument,
                "`{name}` needs a .{needed} output, not .{container}"
            );
        }
        Ok(())
    }

    /// The `container` with its settings. If `zstd` is left open, the levels are compressed if they `usually_are`.
    pub(super) fn packaging(self, container: Container, usually_are: bool) -> Packaging {
        match container {
            Container::Ktx2 => Packaging::Ktx2(self.zstd.unwrap_or(usually_are.then(ZstdLevel::default))),
            Container::Dds => Packaging::Dds(self.dds_header.unwrap_or_default()),
            other => other.into(),
        }
    }
}
