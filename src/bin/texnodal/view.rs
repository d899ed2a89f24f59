//! `texnodal view`

use crate::error::error;
use crate::failure::{Failure, Outcome, usage};
use crate::input::read_source;
use crate::purposes::Purposes;
use crate::settings::Settings;
use crate::variant::{self, Variant};
use std::path::PathBuf;
use texnodal::Reference;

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
    purposes: Purposes,
    #[command(flatten)]
    settings: Settings,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let Arguments { input, purposes, settings, .. } = arguments;
    // A role or a target says itself whether there are mips.
    let flags = if purposes.is_empty() { settings.clone().or_all_levels() } else { settings.clone() };
    let mut variants = Variant::parse_list(&arguments.format, &flags.0).map_err(usage)?;
    if variants.len() + purposes.count() + usize::from(arguments.other.is_some()) > 2 {
        return Err(Failure::Usage(error!(
            InvalidArgument,
            "view has two sides: give two formats or targets, or one and a second file"
        )));
    }
    if !purposes.is_empty() {
        if variants.is_empty() && purposes.count() == 0 {
            return Err(Failure::Usage(error!(InvalidArgument, "--role needs --target or -f here")));
        }
        variants =
            purposes.added_to(variants, &flags.0, &read_source(input, Reference::open)?).map_err(usage)?;
    }
    #[cfg(feature = "viewer")]
    return Ok(crate::viewer::run(
        &arguments.input,
        arguments.other.as_deref(),
        variants,
        arguments.settings.clone(),
    )?);
    #[cfg(not(feature = "viewer"))]
    drop(variants);
    #[cfg(not(feature = "viewer"))]
    Err(error!(Unsupported, "this build has no viewer: try texnodal compare --report")
        .in_file(&arguments.input)
        .into())
}
