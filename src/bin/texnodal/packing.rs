//! The flags that say how a texture is packed in its file, and the writing of it.

use crate::error::{InFile, Result};
use crate::output::{is_stdout, write_stdout};
use crate::settings::OptionParser;
use std::path::Path;
use texnodal::{Packaging, Recipe, Texture};

#[derive(clap::Args)]
pub(crate) struct Zstd {
    /// Compress the levels of a KTX2 file with Zstandard, at a level from 1 to 22, or false [default: 19, and on for a target]
    #[arg(long, help_heading = "Files", value_name = "LEVEL", num_args = 0..=1, require_equals = true, default_missing_value = "true", value_parser = OptionParser::free("zstd"))]
    zstd: Option<String>,
}

impl Zstd {
    pub(crate) fn value(&self) -> Option<&str> {
        self.zstd.as_deref()
    }
}

#[derive(clap::Args)]
pub(crate) struct Packing {
    #[command(flatten)]
    zstd: Zstd,
    /// The header of a DDS file. Older engines and tools read only the legacy one [default: dx10]
    #[arg(long, help_heading = "Files", value_parser = ["legacy", "dx10"])]
    dds_header: Option<String>,
}

impl Packing {
    /// Tells the `recipe` of the flags that were given.
    pub(crate) fn apply(&self, recipe: &mut Recipe) -> Result<()> {
        for (name, value) in [("zstd", self.zstd.value()), ("dds_header", self.dds_header.as_deref())] {
            value.iter().try_for_each(|value| recipe.set(name, value))?;
        }
        Ok(())
    }
}

/// Writes a texture to standard output, or to a file whose folder exists. Returns the number of bytes.
pub(crate) fn write(texture: &Texture, output: &Path, packaging: Packaging) -> Result<u64> {
    if is_stdout(output) {
        let file = file_of(texture, packaging)?;
        write_stdout(&file).in_file(output)?;
        return Ok(file.len() as u64);
    }
    texture.save_with(output, packaging)?;
    match output.metadata() {
        Ok(file) if file.is_file() => Ok(file.len()),
        // A device or a pipe has no length.
        _ => Ok(file_of(texture, packaging)?.len() as u64),
    }
}

fn file_of(texture: &Texture, packaging: Packaging) -> Result<Vec<u8>> {
    let mut file = Vec::new();
    texture.write_to(&mut file, packaging)?;
    Ok(file)
}
