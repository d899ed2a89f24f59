//! The arguments of `encode`, and the format and container that they come to.

use super::recipe::Recipe;
use crate::error::{Result, ensure, error};
use crate::settings::{Settings, Wanted};
use std::path::PathBuf;
use texnodal::{Container, Format, Shape};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Images, textures, or folders of images
    #[arg(required = true, value_name = "INPUT")]
    pub(super) inputs: Vec<PathBuf>,
    /// The file to write, whose extension picks the container; or a folder [default: beside each input]
    #[arg(short, long, value_name = "OUT")]
    pub(super) output: Option<PathBuf>,
    /// The format, or auto for the smallest of ours that reaches --target-psnr [default: nvq for .tnx, bc7 for .dds and .ktx2]
    #[arg(short, long, value_parser = Wanted::parser())]
    format: Option<Wanted>,
    /// Threads to use [default: one a core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(super) threads: Option<u16>,
    /// Print a line of JSON for each file
    #[arg(long)]
    pub(super) json: bool,
    #[command(flatten)]
    settings: Settings,

    /// The container, where no file's name says it [default: ktx2 for the BC formats, else tnx]
    #[arg(long, help_heading = "Files", value_parser = ["tnx", "dds", "ktx2"])]
    container: Option<String>,
    /// Compress the levels of a KTX2 file with Zstandard
    #[arg(long, help_heading = "Files")]
    zstd: bool,
    /// Make the inputs the layers of one texture
    #[arg(long, help_heading = "Files", requires = "output")]
    array: bool,
    /// Make six inputs the faces +X, -X, +Y, -Y, +Z and -Z of one texture
    #[arg(long, help_heading = "Files", requires = "output", conflicts_with = "array")]
    cubemap: bool,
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
        let one_texture = self.array || self.cubemap;
        let many = !one_texture && (self.inputs.len() > 1 || self.inputs[0].is_dir());
        self.output.as_ref().filter(|output| {
            let ends_in_slash = output.to_string_lossy().ends_with(std::path::is_separator);
            !many && !output.is_dir() && !ends_in_slash
        })
    }

    pub(super) fn recipe(&self) -> Result<Recipe> {
        let shape = [(self.array, Shape::Array), (self.cubemap, Shape::Cube)]
            .into_iter()
            .find(|choice| choice.0)
            .map(|choice| choice.1);
        let named =
            self.container.as_ref().map(|name| Container::from_path(format!("x.{name}"))).transpose()?;
        let container = match (self.output_file(), &self.output) {
            (Some(file), _) => {
                let container = Container::from_path(file).or_else(|error| named.ok_or(error))?;
                ensure!(
                    named.is_none_or(|named| named == container),
                    InvalidArgument,
                    "--container contradicts {}",
                    file.display()
                );
                container
            }
            (None, folder) => {
                ensure!(
                    shape.is_none(),
                    InvalidArgument,
                    "--array and --cubemap write one file: -o must name it"
                );
                if let Some(folder) =
                    folder.as_ref().filter(|folder| !folder.is_dir() && Container::from_path(folder).is_ok())
                {
                    let name = folder.display();
                    return Err(error!(
                        InvalidArgument,
                        "several inputs need a folder for -o, or --array to make {name}"
                    ));
                }
                let is_native = matches!(self.format, Some(Wanted::Format(format)) if format.is_native());
                named.unwrap_or(if self.zstd || is_native { Container::Ktx2 } else { Container::Tnx })
            }
        };
        ensure!(
            !self.zstd || container == Container::Ktx2,
            InvalidArgument,
            "--zstd needs a .ktx2 output, not .{container}"
        );
        let format = self.format.unwrap_or(Wanted::Format(match container {
            Container::Tnx => Format::Nvq,
            _ if self.settings.normal_map => Format::Bc5,
            _ => Format::Bc7,
        }));
        ensure!(
            container == Container::Tnx || !matches!(format, Wanted::Auto),
            InvalidArgument,
            "-f auto chooses among formats that .{container} cannot hold: write a .tnx file instead"
        );
        container.check_holds(format.defaults().get_format())?;
        Ok(Recipe {
            options: self.settings.options(format)?,
            container: if self.zstd { Container::Ktx2Zstd } else { container },
            shape,
        })
    }
}
