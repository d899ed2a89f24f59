//! `texnodal view`

use crate::error::error;
use crate::failure::{Failure, Outcome, usage};
use crate::settings::Settings;
use crate::variant::{self, Variant};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "The flags under Picture and Format are those of encode, and apply to each format that takes them. Unlike there, \
    mips are made by default; --mip-levels 1 leaves them out."
)]
pub(super) struct Arguments {
    /// An image to encode, or a texture
    #[arg(value_parser = crate::wildcards::one_input())]
    input: PathBuf,
    /// An image or texture to show as B
    #[arg(value_parser = crate::wildcards::one_input())]
    other: Option<PathBuf>,
    #[arg(short, long, value_name = "A,B", value_delimiter = ',', help = "The formats of sides A and B, or of B alone [default: nvq, or bc6h for HDR]", long_help = variant::HELP)]
    format: Vec<String>,
    #[command(flatten)]
    settings: Settings,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let variants = Variant::parse_list(&arguments.format, &arguments.settings.clone().or_all_levels().0)
        .map_err(usage)?;
    if variants.len() + usize::from(arguments.other.is_some()) > 2 {
        return Err(Failure::Usage(error!(
            InvalidArgument,
            "view has two sides: give two formats, or one and a second file"
        )));
    }
    #[cfg(feature = "viewer")]
    return Ok(crate::viewer::run(
        &arguments.input,
        arguments.other.as_deref(),
        variants,
        arguments.settings.clone(),
    )?);
    #[cfg(not(feature = "viewer"))]
    Err(error!(Unsupported, "this build has no viewer: try texnodal compare --report")
        .in_file(&arguments.input)
        .into())
}
