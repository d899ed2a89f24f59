//! What DDS and KTX2 share: they hold the native formats, as plain blocks with no parameters.

use crate::error::{Error, Result, error};
use crate::format::Format;
use crate::texture::{Description, Layout, NativeNames, Texture};
use std::sync::Arc;

/// Each native format, with its names.
pub(super) fn formats() -> impl Iterator<Item = (Format, &'static NativeNames)> {
    Format::ALL.iter().filter_map(|&format| Some((format, format.descriptor().native.as_ref()?)))
}

pub(super) fn names(format: Format) -> Result<&'static NativeNames> {
    format.descriptor().native.as_ref().ok_or_else(|| unsupported(format))
}

pub(super) fn unsupported(name: impl std::fmt::Display) -> Error {
    error!(
        Unsupported,
        "the format {name} is not supported: only BC1 to BC5, BC7, and uncompressed pixels of up to 8 bits a channel are"
    )
}

pub(super) fn layout(format: Format) -> Result<Arc<dyn Layout>> {
    (format.codec().layout)([0; 4]).ok_or_else(|| unsupported(format))
}

/// A texture whose blocks are all zero.
pub(super) fn blank(format: Format, description: Description) -> Result<Texture> {
    Texture::blank(format.descriptor(), layout(format)?, description)
}
