//! The arguments of `encode`, and the recipe that they come to.

use super::lists::list_named;
use crate::error::{Error, Result, ensure, error};
use crate::input::is_stdin;
use crate::output::{check_not_terminal, is_stdout};
use crate::packing::Packing;
use crate::settings::{OptionParser, Settings};
use crate::wildcards::is_pattern;
use std::path::{Path, PathBuf};
use texnodal::{Arrangement, Container, Recipe};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Images, textures, folders of images, patterns with * and ?, @FILE for a list of them, a path a line, or - for standard input
    #[arg(required = true, value_name = "INPUT")]
    pub(super) inputs: Vec<PathBuf>,
    /// The file to write, whose extension picks the container; a folder; or - for standard output [default: beside each input]
    #[arg(short, long, value_name = "OUT")]
    pub(super) output: Option<PathBuf>,
    /// The format, or auto for the smallest of ours that reaches --target-psnr. Settings may follow after colons, as in avq:4 or bc7:fast, and a flag overrides them [default: nvq for .tnx, bc7 for .dds and .ktx2, astc for .astc, bc6h for HDR input]
    #[arg(short, long, value_parser = OptionParser::of_format())]
    pub format: Option<String>,
    /// Threads to use [default: one a core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(super) threads: Option<u16>,
    /// Print a line of JSON for each file
    #[arg(long)]
    pub(super) json: bool,
    #[command(flatten)]
    settings: Settings,

    /// The container, where no file's name says it [default: ktx2 for the hardware formats, else tnx]
    #[arg(long, help_heading = "Files", value_parser = ["tnx", "dds", "ktx2", "astc"])]
    container: Option<String>,
    #[command(flatten)]
    packing: Packing,
    /// Make the inputs the layers of one texture
    #[arg(long, help_heading = "Files", requires = "output")]
    array: bool,
    /// Make a cube map of one cross or strip, or of six faces: by their names, or else in the order +X, -X, +Y, -Y, +Z, -Z. With --array, make several
    #[arg(long, help_heading = "Files", requires = "output")]
    cubemap: bool,
    /// With --cubemap: make the faces from one panorama, whose middle becomes +Z
    #[arg(long, help_heading = "Files", requires = "cubemap", conflicts_with = "array")]
    from_equirect: bool,
    /// The layer of an OpenEXR file to read [default: the one with no name, or else a beauty pass]
    #[arg(long, help_heading = "Files", value_name = "NAME")]
    exr_layer: Option<String>,
    /// Take the unused bits of a TGA file, or the first saved selection of a PSD file, for alpha
    #[arg(long, help_heading = "Files")]
    undeclared_alpha: bool,
    /// Skip a file whose content, options and encoder version are unchanged
    #[arg(long, help_heading = "Files")]
    pub(super) incremental: bool,
    /// About how much memory the files that are encoded at one time may take
    #[arg(long, help_heading = "Files", value_name = "MIB", default_value_t = 2048, value_parser = clap::value_parser!(u32).range(1..))]
    pub(super) memory_budget: u32,
}

impl Arguments {
    /// The one file to write, unless the output is a folder or each file goes beside its input.
    pub(super) fn output_file(&self) -> Option<&PathBuf> {
        let (first, one_texture) = (&self.inputs[0], self.array || self.cubemap);
        self.output.as_ref().filter(|output| {
            let may_be_many = list_named(first).is_some() || is_pattern(first);
            let is_list = may_be_many && Container::from_path(output).is_err();
            let many = !one_texture && (self.inputs.len() > 1 || first.is_dir() || is_list);
            let ends_in_slash = output.to_string_lossy().ends_with(std::path::is_separator);
            is_stdout(output) || !many && !output.is_dir() && !ends_in_slash
        })
    }

    pub(super) fn arrangement(&self) -> Arrangement {
        match self {
            Self { from_equirect: true, .. } => Arrangement::CubeFromEquirect,
            Self { cubemap: true, array: true, .. } => Arrangement::CubeArray,
            Self { cubemap: true, .. } => Arrangement::Cube,
            Self { array: true, .. } => Arrangement::Array,
            _ => Arrangement::AsSource,
        }
    }

    /// Whether the one file goes to standard output.
    pub(super) fn writes_to_stdout(&self) -> bool {
        self.output.as_deref().is_some_and(is_stdout)
    }

    pub(super) fn recipe(&self) -> Result<Recipe> {
        ensure!(
            self.arrangement() == Arrangement::AsSource || self.output_file().is_some(),
            InvalidArgument,
            "--array and --cubemap write one file: -o must name it"
        );
        if self.writes_to_stdout() {
            ensure!(!self.incremental, InvalidArgument, "--incremental needs a file, not standard output");
            check_not_terminal()?;
        }
        ensure!(
            !self.inputs.iter().any(|input| is_stdin(input)) || self.output_file().is_some(),
            InvalidArgument,
            "standard input has no name to give a file: -o must name it"
        );
        let mut recipe =
            Recipe::default().arrangement(self.arrangement()).undeclared_alpha(self.undeclared_alpha);
        if let Some(name) = &self.exr_layer {
            recipe = recipe.exr_layer(name);
        }
        if let Some(entry) = &self.format {
            recipe.set("format", entry)?;
        }
        for (name, value) in &self.settings.0 {
            recipe.set(name, value)?;
        }
        let container = self.container()?.unwrap_or(recipe.get_packaging().container());
        let recipe = recipe.packaging(self.packing.packaging(container)?);
        recipe.validate()?;
        Ok(recipe)
    }

    /// The container that the output's name or the flags ask for, if any.
    fn container(&self) -> Result<Option<Container>> {
        let named =
            self.container.as_ref().map(|name| Container::from_path(format!("x.{name}"))).transpose()?;
        if let Some(file) =
            self.output_file().filter(|file| !self.writes_to_stdout() || file.extension().is_some())
        {
            let container = Container::from_path(file).or_else(|error| named.ok_or(error))?;
            ensure!(
                named.is_none_or(|named| named == container),
                InvalidArgument,
                "--container contradicts {}",
                file.display()
            );
            return Ok(Some(container));
        }
        if let Some(folder) =
            self.output.as_ref().filter(|folder| !folder.is_dir() && Container::from_path(folder).is_ok())
        {
            return Err(several_for_one(folder));
        }
        Ok(named.or(self.packing.container()))
    }
}

pub(super) fn several_for_one(output: &Path) -> Error {
    error!(InvalidArgument, "several inputs need a folder for -o, or --array to make {}", output.display())
}
