//! `texnodal model`

use crate::console;
use crate::error::{InFile, Result};
use crate::failure::{Outcome, usage};
use crate::input::check_not_input;
use crate::packing::Zstd;
use crate::panics::contained;
use crate::purposes::GRADE_HELP;
use crate::resources::Resources;
use crate::settings::{OptionParser, Settings, choice};
use std::path::PathBuf;
use texnodal::{
    CompressedModel, Cost, Grade, ModelContainer, ModelRecipe, ModelTexture, Progress, Route, Target,
};

#[derive(clap::Args)]
#[command(
    after_help = "The flags under Picture and Format are those of encode. They apply to every texture, and win over what the \
    model says.",
    mut_arg("normal_map", |flag| flag.hide(true)),
    mut_arg("color_space", |flag| flag.hide(true))
)]
pub(super) struct Arguments {
    /// A .gltf or .glb file
    #[arg(value_parser = crate::wildcards::one_input())]
    input: PathBuf,
    /// The .glb file to write, or a .gltf file with its buffers and images beside it
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Where it will be drawn. Only web gives standard glTF
    #[arg(long, value_parser = choice!(Target))]
    target: Target,
    #[arg(long, help = GRADE_HELP, value_parser = choice!(Grade))]
    grade: Option<Grade>,
    /// For the web: also keep a PNG or JPEG image of each texture, for viewers that lack KHR_texture_basisu
    #[arg(long)]
    fallback: bool,
    /// Let the model's URIs lead into this folder, as well as into its own
    #[arg(long, value_name = "FOLDER")]
    allow_folder: Vec<PathBuf>,
    /// The format of every texture [default: as the target and each texture's role say]
    #[arg(short, long, value_parser = OptionParser::of_format())]
    format: Option<String>,
    #[command(flatten)]
    resources: Resources,
    /// Print a line of JSON
    #[arg(long, help_heading = "Running")]
    json: bool,
    #[command(flatten)]
    zstd: Zstd,
    #[command(flatten)]
    settings: Settings,
}

impl Arguments {
    fn recipe(&self) -> Result<ModelRecipe> {
        ModelContainer::from_path(&self.output)?;
        check_not_input(&self.output, std::slice::from_ref(&self.input))?;
        let recipe = ModelRecipe::new(self.target).fallback(self.fallback);
        let mut recipe = self.allow_folder.iter().fold(recipe, ModelRecipe::allow_folder);
        let grade = self.grade.map(Grade::name);
        for (name, value) in
            [("grade", grade), ("format", self.format.as_deref()), ("zstd", self.zstd.value())]
        {
            value.iter().try_for_each(|value| recipe.set(name, value))?;
        }
        self.settings.0.iter().try_for_each(|(name, value)| recipe.set(name, value))?;
        recipe.validate()?;
        Ok(recipe)
    }
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let Arguments { input, output, .. } = arguments;
    let recipe = arguments.recipe().map_err(usage)?;
    let (recipe, progress) = (recipe.batch(arguments.resources.start()?), Progress::new());
    let work = || contained("the encoder", || Ok(recipe.run(input, &progress)?)).in_file(input);
    let model = console::with_bar(|| progress.fraction(), work)?;
    model.warnings().iter().for_each(|warning| console::warn_of(warning, input));
    let record = texnodal::json::model_record(&model, &model.save(output)?)?;
    if !arguments.json && !model.textures().is_empty() {
        console::say(table_of(&model))?;
    }
    console::say(if arguments.json { record.to_string() } else { crate::record::line(&record) })?;
    tell_if_not_standard(arguments.target);
    Ok(())
}

/// Only a model for the web opens in any viewer, so the user of another target is told what does load it.
pub(crate) fn tell_if_not_standard(target: Target) {
    let loader = match target {
        Target::Web => return,
        Target::Tnx => "its images are .tnx files, which need texnodal's runtime",
        _ => "its images are KTX2 files in a hardware format, as Bevy loads them",
    };
    console::tell("note", format_args!("a model for {target} is not standard glTF: {loader}"));
}

fn table_of(model: &CompressedModel) -> String {
    let heading =
        ["image", "role", "format", "size", "quality", "download", "", "GPU memory", ""].map(String::from);
    let total =
        ["all", "", "", "", ""].map(String::from).into_iter().chain(costs(model.before(), model.after()));
    let rows = model.textures().iter().map(row_of);
    console::table(&[heading.into()].into_iter().chain(rows).chain([total.collect()]).collect::<Vec<_>>(), 5)
}

fn row_of(ModelTexture { name, role, encoded, before, after, .. }: &ModelTexture) -> Vec<String> {
    let (texture, report) = (&encoded.texture, &encoded.report);
    let format = match texture.block_size() {
        (across, down) if texture.format() == texnodal::Format::Astc => format!("astc {across}x{down}"),
        _ => texture.format().to_string(),
    };
    let quality = match report.angular_error_degrees {
        _ if report.route == Route::Copied => "copied".into(),
        Some(degrees) => format!("{:.1} dB, {degrees:.1}°", report.score.decibels()),
        None => format!("{:.1} dB", report.score.decibels()),
    };
    let name = name.file_name().unwrap_or_default().to_string_lossy().replace(char::is_control, "\u{fffd}");
    let facts =
        [name, role.to_string(), format, format!("{}x{}", texture.width(), texture.height()), quality];
    facts.into_iter().chain(costs(*before, *after)).collect()
}

fn costs(before: Cost, after: Cost) -> [String; 4] {
    let from = |bytes| format!("{} ->", console::bytes(bytes));
    [
        from(before.download_bytes),
        console::bytes(after.download_bytes),
        from(before.gpu_bytes),
        console::bytes(after.gpu_bytes),
    ]
}
