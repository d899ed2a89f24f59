//! The `texnodal` command: a file or folder for each subcommand, and what they share. It uses only the
//! library's public API.

#![deny(unsafe_code)]

mod allocator;
mod bench;
mod build;
mod compare;
mod console;
mod decode;
mod decoder;
mod device;
mod encode;
mod error;
mod failure;
mod help;
mod info;
mod input;
mod interrupt;
mod model;
mod order;
mod output;
mod packing;
mod panics;
mod purposes;
mod record;
mod resources;
mod screen;
mod settings;
mod shader;
mod transcode;
mod variant;
mod view;
#[cfg(feature = "viewer")]
mod viewer;
mod wildcards;
mod wrap;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use failure::Failure;
use std::process::ExitCode;

/// Compresses the textures of an image, a folder of art or a glTF model, for desktops, phones, the web and wgpu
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
    /// Compress the textures of a glTF model
    Model(Box<model::Arguments>),
    /// Build a project's images and models for each of its targets
    Build(build::Arguments),
    /// Decode a texture to a PNG or OpenEXR file
    Decode(decode::Arguments),
    /// Turn a texture into a hardware format, as a GPU does at load time
    Transcode(transcode::Arguments),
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

fn main() -> ExitCode {
    let mut parser = help::with_examples(Arguments::command());
    let matches = parser
        .try_get_matches_from_mut(wrap::with_bare_wraps_filled(std::env::args_os()))
        .unwrap_or_else(|error| error.exit());
    let command = Arguments::from_arg_matches(&matches)
        .unwrap_or_else(|error| error.format(&mut parser).exit())
        .command;
    interrupt::clean_up_on_interrupt();
    let outcome = match command {
        Command::Encode(arguments) => encode::run(&arguments),
        Command::Model(arguments) => model::run(&arguments),
        Command::Build(arguments) => build::run(&arguments),
        Command::Decode(arguments) => decode::run(&arguments),
        Command::Transcode(arguments) => transcode::run(&arguments),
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
    error.inspect(|error| console::tell("error", error));
    ExitCode::from(status)
}
