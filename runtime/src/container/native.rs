//! What the containers of other makers share: they hold the native formats, as plain blocks.

use crate::error::{Error, Result, ensure, error};
use crate::format::{Format, plain_layout};
use crate::texture::{Description, Descriptor, Direct3dNames, NativeNames, Texture};

/// Each variant of each native format, with its names.
pub(super) fn formats() -> impl Iterator<Item = (&'static Descriptor, &'static NativeNames)> {
    let descriptors = Format::ALL.iter().flat_map(|format| format.descriptors());
    descriptors.filter_map(|descriptor| Some((descriptor, descriptor.native.as_ref()?)))
}

/// What graphics APIs call a format, or an error if it is not native.
pub fn names(descriptor: &'static Descriptor) -> Result<&'static NativeNames> {
    descriptor.native.as_ref().ok_or_else(|| unsupported(Format::of(descriptor)))
}

pub(super) fn unsupported(name: impl std::fmt::Display) -> Error {
    error!(
        Unsupported,
        "the format {name} is not supported: only BC1 to BC7, 2D LDR ASTC, UASTC and ETC1S in KTX2, and uncompressed \
         pixels of UNORM or floating point are"
    )
}

/// A texture whose blocks are all zero.
pub(super) fn blank(descriptor: &'static Descriptor, description: Description) -> Result<Texture> {
    Texture::blank(descriptor, plain_layout(descriptor)?, description)
}

/// What Direct3D calls a format, or an error if it does not have it.
pub fn direct3d_names(descriptor: &'static Descriptor) -> Result<&'static Direct3dNames> {
    names(descriptor)?.direct3d.as_ref().ok_or_else(|| unsupported(Format::of(descriptor)))
}

/// Fails unless a legacy DDS header can name `format`.
pub(super) fn check_legacy_dds(format: Format) -> Result<()> {
    ensure!(
        format == Format::Rgba8 || !direct3d_names(format.descriptor())?.four_cc.is_empty(),
        InvalidArgument,
        "{format} has no code in a legacy DDS header: use {}, or `dds_header = dx10`",
        if format.is_hdr() { "rgba16f" } else { "bc1 or bc3" }
    );
    Ok(())
}
