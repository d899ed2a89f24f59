//! The flags that say how a texture is packed in its file, and the writing of it.

use crate::error::{InFile, Result, ensure};
use crate::output::{is_stdout, make_folder_for, write_stdout};
use std::path::Path;
use texnodal::{Container, DdsHeader, Format, Packaging, Texture, ZstdLevel};

#[derive(clap::Args)]
pub(crate) struct Packing {
    /// Compress the levels of a KTX2 file with Zstandard, at a level from 1 to 22 [default: 19]
    #[arg(long, help_heading = "Files", value_name = "LEVEL", num_args = 0..=1, require_equals = true)]
    zstd: Option<Option<ZstdLevel>>,
    /// The header of a DDS file. Older engines and tools read only the legacy one [default: dx10]
    #[arg(long, help_heading = "Files", value_parser = ["legacy", "dx10"])]
    dds_header: Option<String>,
}

impl Packing {
    /// The container that the flags imply, if any.
    pub(crate) fn container(&self) -> Option<Container> {
        self.dds_header.as_ref().map(|_| Container::Dds).or(self.zstd.map(|_| Container::Ktx2))
    }

    pub(crate) fn packaging(&self, container: Container) -> Result<Packaging> {
        for (flag, is_given, needed) in [
            ("--zstd", self.zstd.is_some(), Container::Ktx2),
            ("--dds-header", self.dds_header.is_some(), Container::Dds),
        ] {
            ensure!(
                !is_given || container == needed,
                InvalidArgument,
                "{flag} needs a .{needed} output, not .{container}"
            );
        }
        Ok(match (self.zstd, self.dds_header.as_deref()) {
            (Some(level), _) => Packaging::Ktx2(Some(level.unwrap_or_default())),
            (_, Some("legacy")) => Packaging::Dds(DdsHeader::Legacy),
            _ => container.into(),
        })
    }
}

/// The size of a texture of a hardware format after Zstandard. If it has been `written` so, that is its file's. Otherwise
/// it is that of the KTX2 file that `--zstd` would give.
pub(crate) fn download_bytes(texture: &Texture, packaging: Packaging, written: u64) -> Result<u64> {
    if let Packaging::Ktx2(Some(_)) = packaging {
        return Ok(written);
    }
    let mut file = Vec::new();
    texture.write_to(&mut file, Packaging::Ktx2(Some(ZstdLevel::default())))?;
    Ok(file.len() as u64)
}

/// The bytes that a texture takes, and its bits a texel. `etc1s` is kept as BasisLZ until it is transcoded, so its figures
/// are those of its KTX2 file, over the texels of all levels.
pub(crate) fn size_and_rate(texture: &Texture) -> Result<(u64, f64)> {
    if texture.format() != Format::Etc1s {
        return Ok((texture.buffer_bytes().len() as u64, texture.bits_per_texel()));
    }
    let bytes = texture.to_bytes(Container::Ktx2)?.len();
    let side = |full: u32, level: u32| f64::from((full >> level).max(1));
    let of_level = |level| side(texture.width(), level) * side(texture.height(), level);
    let texels = (0..texture.levels()).map(of_level).sum::<f64>() * f64::from(texture.layers());
    Ok((bytes as u64, 8.0 * bytes as f64 / texels))
}

/// Writes a texture to a file or to standard output. Returns the number of bytes.
pub(crate) fn write(texture: &Texture, output: &Path, packaging: Packaging) -> Result<u64> {
    if is_stdout(output) {
        let mut file = Vec::new();
        texture.write_to(&mut file, packaging)?;
        write_stdout(&file).in_file(output)?;
        return Ok(file.len() as u64);
    }
    make_folder_for(output)?;
    texture.save_with(output, packaging)?;
    Ok(output.metadata().map_or(0, |metadata| metadata.len()))
}
