//! The `texnodal` command: a file or folder for each subcommand, and what they share.

mod bench;
mod compare;
pub(crate) mod console;
mod decode;
pub(crate) mod device;
mod encode;
mod info;
pub(crate) mod input;
pub(crate) mod screen;
pub(crate) mod settings;
mod shader;
pub(crate) mod variant;
mod view;

use crate::{Error, ErrorKind};
use clap::{CommandFactory, Parser, Subcommand};
use std::process::ExitCode;

/// Compresses textures for wgpu and for GPUs' own BC formats
#[derive(Parser)]
#[command(name = "texnodal", version, max_term_width = 110)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Compress images or folders of images
    Encode(Box<encode::Arguments>),
    /// Decode a texture to a PNG file
    Decode(decode::Arguments),
    /// Describe a texture
    Info(info::Arguments),
    /// Compare formats, or files, on an image or a folder
    Compare(compare::Arguments),
    /// Inspect two formats or files side by side in a window
    View(view::Arguments),
    /// Measure how fast the GPU decodes each format
    Bench(bench::Arguments),
    /// Print the WGSL that samples a texture
    Shader(shader::Arguments),
    /// Print a script that completes this command in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Why a subcommand ended early.
enum Failure {
    /// The arguments are wrong: exit status 2.
    Usage(Error),
    /// The work failed: exit status 1.
    Failed(Error),
    /// The work failed, and the user has been told.
    Reported,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

type Outcome = Result<(), Failure>;

/// For errors found before any work: those about arguments are wrong usage.
fn usage(error: Error) -> Failure {
    if error.kind() == ErrorKind::InvalidArgument { Failure::Usage(error) } else { Failure::Failed(error) }
}

/// Runs the command on the process's arguments.
pub fn run_command() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Encode(arguments) => encode::run(&arguments),
        Command::Decode(arguments) => decode::run(&arguments),
        Command::Info(arguments) => info::run(&arguments),
        Command::Compare(arguments) => compare::run(&arguments),
        Command::View(arguments) => view::run(&arguments),
        Command::Bench(arguments) => bench::run(&arguments),
        Command::Shader(arguments) => shader::run(&arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "texnodal", &mut script);
            console::say(String::from_utf8_lossy(&script)).map_err(Failure::from)
        }
    };
    let (status, error) = match outcome {
        Ok(()) => (0, None),
        Err(Failure::Reported) => (1, None),
        Err(Failure::Failed(error)) => (1, Some(error)),
        Err(Failure::Usage(error)) => (2, Some(error)),
    };
    error.inspect(|error| console::tell("error", console::worded(error)));
    ExitCode::from(status)
}
