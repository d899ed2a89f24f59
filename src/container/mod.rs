//! Writes a texture as a `.tnx`, DDS, KTX2 or `.astc` file. The readers are in the runtime.

pub(crate) mod basis_lz;
mod dds;
mod ktx;
mod ktx_naming;
mod zstd;

use crate::runtime::container::{Packaging, astc, tnx};
use crate::runtime::error::{Result, error};
use crate::runtime::texture::Texture;
use std::io::Write;

pub(crate) use zstd::compress as compress_with_zstd;

pub(crate) fn write(texture: &Texture, packaging: Packaging, out: &mut dyn Write) -> Result<()> {
    packaging.check_holds(texture.format())?;
    let mut write_parts = |header: &[u8], payload: &[u8]| {
        out.write_all(header)?;
        Ok(out.write_all(payload)?)
    };
    match packaging {
        Packaging::Tnx => write_parts(&tnx::header_of(texture)?, texture.buffer_bytes()),
        Packaging::Astc => write_parts(&astc::header_of(texture)?, texture.level_bytes(0, 0)?),
        Packaging::Dds(header) => dds::write(texture, header, out),
        Packaging::Ktx2(zstd) => ktx::write(texture, zstd, out),
        other => Err(error!(Unsupported, ".{} files can be read but not written", other.container())),
    }
}
