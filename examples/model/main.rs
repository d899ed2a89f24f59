//! Draws a glTF model with lit materials and cut-outs, in each of the ways that texnodal has.
//!
//! `cargo run --release --example model -- [MODEL] [--original SOURCE] [--way WAY] [--png OUT.png | --compare]`
//!
//! `MODEL` comes from `texnodal model`, and `--original` names what it was made from. A model with plain images is first
//! compressed for the target `tnx`, and is its own original. With no file it draws `assets/wall.gltf`.
//!
//! In the window, the keys 1 to 6 sample in place with each filter, T draws transcoded textures and O the original. The arrows
//! turn the model. The title shows the textures' memory and the time of a frame.
//!
//! `--way` picks the first way by name: a filter, `transcoded` or `original`. `--png` draws one frame and opens no window.
//! `--compare` prints a table of all the ways.

mod gltf_file;
mod maps;
mod model;
mod offscreen;
mod scene;
mod way;
mod window;

use model::Model;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use texnodal::{ModelRecipe, Progress, Target};
use way::{Models, Way};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const USAGE: &str = "usage: model [MODEL] [--original SOURCE] [--way WAY] [--png OUT.png | --compare]";

fn main() -> ExitCode {
    run().inspect_err(|error| eprintln!("error: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run() -> Result<()> {
    let (mut path, mut original, mut png, mut compares, mut way) = (None, None, None, false, Way::default());
    let mut arguments = std::env::args_os().skip(1);
    while let Some(argument) = arguments.next() {
        let mut value = || arguments.next().ok_or(USAGE);
        match argument.to_str() {
            Some("--original") => original = Some(PathBuf::from(value()?)),
            Some("--way") => way = value()?.to_string_lossy().parse()?,
            Some("--png") => png = Some(PathBuf::from(value()?)),
            Some("--compare") => compares = true,
            Some(flag) if flag.starts_with("--") => return Err(USAGE.into()),
            _ if path.is_none() => path = Some(PathBuf::from(argument)),
            _ => return Err(USAGE.into()),
        }
    }
    let path = path.unwrap_or_else(|| Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/wall.gltf"));
    let models = load(&path, original.as_deref())?;
    match png {
        Some(_) if compares => Err(USAGE.into()),
        Some(png) => offscreen::save_frame(&models, way, &png),
        None if compares => offscreen::compare(&models),
        None => window::run(&models, way),
    }
}

fn load(path: &Path, original: Option<&Path>) -> Result<Models> {
    let model = Model::open(path)?;
    if model.has_compressed_textures || original.is_some() {
        return Ok(Models { compressed: model, original: original.map(Model::open).transpose()? });
    }
    eprintln!("compressing {}", path.display());
    let file = ModelRecipe::new(Target::Tnx).run(path, &Progress::new())?.to_glb()?;
    Ok(Models { compressed: Model::from_bytes(&file, path)?, original: Some(model) })
}
