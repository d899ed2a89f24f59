//! The arguments of `encode`, and the recipe that they come to.

use super::lists::list_named;
use crate::error::{Error, Result, ensure, error};
use crate::input::is_stdin;
use crate::output::{check_not_terminal, is_stdout};
use crate::packing::Packing;
use crate::purposes::{GRADE_HELP, ROLE_HELP, TARGET_HELP, role_parser};
use crate::resources::Resources;
use crate::settings::{OptionParser, Settings, choice};
use crate::wildcards::is_pattern;
use std::path::{Path, PathBuf};
use texnodal::{Arrangement, Container, Grade, Pack, PackChannel, Recipe, Target};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Images, textures or folders. A path may have * and ?, @FILE lists one path on each line, and - is standard input
    #[arg(required = true, value_name = "INPUT")]
    pub(super) inputs: Vec<PathBuf>,
    /// The file or folder to write, or - for standard output. A file's extension picks the container [default: beside each input]
    #[arg(short, long, value_name = "OUT")]
    pub(super) output: Option<PathBuf>,
    #[arg(long, help = ROLE_HELP, value_parser = role_parser())]
    role: Option<String>,
    #[arg(long, help = TARGET_HELP, value_parser = choice!(Target))]
    target: Option<Target>,
    #[arg(long, help = GRADE_HELP, requires = "target", value_parser = choice!(Grade))]
    grade: Option<Grade>,
    /// The format, if you would rather name it yourself. Settings may follow after colons, as in avq:4 or bc7:fast. auto picks the smallest of our own formats that reaches --target-psnr [default: as the target says, or else nvq for .tnx, bc7 for .dds and .ktx2, astc for .astc, bc6h for HDR input]
    #[arg(short, long, value_parser = OptionParser::of_format())]
    pub format: Option<String>,
    #[command(flatten)]
    settings: Settings,

    /// The container, where no file's name says it [default: ktx2 for the hardware formats, else tnx]
    #[arg(long, help_heading = "Files", value_parser = ["tnx", "dds", "ktx2", "astc"])]
    container: Option<String>,
    #[command(flatten)]
    packing: Packing,
    /// Make the inputs the channels of one texture, in the role data. Each is a number from 0 to 1, or a file and then any of :r, :g, :b, :a, :invert and :default=NUMBER
    #[arg(long, help_heading = "Files", requires = "output", conflicts_with_all = ["array", "cubemap"])]
    pack: bool,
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

    #[command(flatten)]
    pub(super) resources: Resources,
    /// Print a line of JSON for each file
    #[arg(long, help_heading = "Running")]
    pub(super) json: bool,
    /// Skip a file whose content, options and encoder version are unchanged
    #[arg(long, help_heading = "Running")]
    pub(super) incremental: bool,
}

impl Arguments {
    /// The one file to write, unless the output is a folder or each file goes beside its input.
    pub(super) fn output_file(&self) -> Option<&PathBuf> {
        let (first, one_texture) = (&self.inputs[0], self.array || self.cubemap || self.pack);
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
        ensure!(
            !self.pack || self.output_file().is_some(),
            InvalidArgument,
            "--pack writes one file: -o must name it"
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
        for (name, value) in [
            ("role", self.role.as_deref()),
            ("target", self.target.map(Target::name)),
            ("grade", self.grade.map(Grade::name)),
            ("exr_layer", self.exr_layer.as_deref()),
            ("format", self.format.as_deref()),
        ] {
            value.iter().try_for_each(|value| recipe.set(name, value))?;
        }
        for (name, value) in &self.settings.0 {
            recipe.set(name, value)?;
        }
        self.packing.apply(&mut recipe)?;
        if let Some(container) = self.container()? {
            recipe = recipe.container(container);
        }
        recipe.validate()?;
        Ok(recipe)
    }

    /// With `--pack`, the channels that the inputs stand for. One input may list them all, with commas between them.
    pub(super) fn pack(&self) -> Result<Option<Pack>> {
        let channels_of = |input: &PathBuf| match input.to_str() {
            Some(text) if !input.is_file() || text.parse::<f32>().is_ok() => {
                let count = if self.inputs.len() == 1 { usize::MAX } else { 1 };
                text.splitn(count, ',').map(str::parse).collect()
            }
            _ => vec![Ok(PackChannel::file(input))],
        };
        let pack =
            || Pack::new(self.inputs.iter().flat_map(channels_of).collect::<texnodal::Result<Vec<_>>>()?);
        Ok(self.pack.then(pack).transpose()?)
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
        Ok(named)
    }
}

pub(super) fn several_for_one(output: &Path) -> Error {
    error!(InvalidArgument, "several inputs need a folder for -o, or --array to make {}", output.display())
}
