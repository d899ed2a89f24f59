//! The signatures and fields of the features `model`, `project` and `json`. These checks are made by the compiler.

use serde_json::Value;
use std::path::{Path, PathBuf};
use texnodal::*;

const _: fn(Target) -> ModelRecipe = ModelRecipe::new;
const _: fn(ModelRecipe, Grade) -> ModelRecipe = ModelRecipe::grade;
const _: fn(ModelRecipe, bool) -> ModelRecipe = ModelRecipe::fallback;
const _: fn(ModelRecipe, PathBuf) -> ModelRecipe = ModelRecipe::allow_folder;
const _: fn(ModelRecipe, Batch) -> ModelRecipe = ModelRecipe::batch;
const _: fn(&mut ModelRecipe, &str, &str) -> Result<()> = ModelRecipe::set;
const _: fn(&ModelRecipe) -> Target = ModelRecipe::get_target;
const _: fn(&ModelRecipe) -> Result<()> = ModelRecipe::validate;
const _: fn(&ModelRecipe, PathBuf, &Progress) -> Result<CompressedModel> = ModelRecipe::run;
const _: fn(&ModelRecipe, &[u8], &Progress) -> Result<CompressedModel> = ModelRecipe::run_on_bytes;
const _: fn(&ModelRecipe, PathBuf) -> Result<Vec<PathBuf>> = ModelRecipe::files_of;
const _: fn(&ModelRecipe, PathBuf) -> Workload = ModelRecipe::workload;
const _: fn(PathBuf) -> Result<ModelContainer> = ModelContainer::from_path;

const _: fn(&CompressedModel) -> &[ModelTexture] = CompressedModel::textures;
const _: fn(&CompressedModel) -> &[EncodeWarning] = CompressedModel::warnings;
const _: fn(&CompressedModel) -> &[PathBuf] = CompressedModel::inputs;
const _: [fn(&CompressedModel) -> Cost; 2] = [CompressedModel::before, CompressedModel::after];
const _: fn(&CompressedModel) -> Result<Vec<u8>> = CompressedModel::to_glb;
const _: fn(&CompressedModel, PathBuf) -> Result<SavedModel> = CompressedModel::save;
const _: fn(Cost) -> [u64; 2] = |it| [it.download_bytes, it.gpu_bytes];
const _: fn(ModelTexture) -> (usize, PathBuf, Role, Encoded, [Cost; 2]) =
    |it| (it.image, it.name, it.role, it.encoded, [it.before, it.after]);
const _: fn(SavedModel) -> ([Vec<PathBuf>; 2], u64) = |it| ([it.files, it.texture_files], it.bytes);

const _: fn(PathBuf) -> Result<Project> = Project::open;
const _: fn(&str, PathBuf) -> Result<Project> = Project::from_toml;
const _: fn(&Project) -> Vec<(&str, Target)> = Project::targets;
const _: fn(Project, &str) -> Result<Project> = Project::choose_target;
const _: fn(Project, Batch) -> Project = Project::batch;
const _: fn(Project, PathBuf) -> Project = Project::made_by;
const _: fn(&Project, &Progress, fn(BuildEvent)) -> Result<BuildSummary> = Project::build;
const _: fn(&Project, PathBuf) -> Result<String> = Project::ninja;
const _: fn(BuildSummary) -> ([usize; 3], Vec<Error>, Vec<(String, u64)>) =
    |it| ([it.built, it.up_to_date, it.removed], it.failures, it.bytes_by_target);
const _: fn(BuiltFile) -> (String, [PathBuf; 2], u64, Value) =
    |it| (it.target, [it.input, it.output], it.bytes, it.record);
const _: for<'a> fn(
    BuildEvent<'a>,
) -> (
    Option<&'a BuiltFile>,
    Option<&'a Path>,
    Option<&'a Error>,
    Option<&'a EncodeWarning>,
) = |event| match event {
    BuildEvent::Built(file) | BuildEvent::UpToDate(file) => (Some(file), None, None, None),
    BuildEvent::Failed { input, error, .. } => (None, Some(input), Some(error), None),
    BuildEvent::Removed(path) => (None, Some(path), None, None),
    BuildEvent::Warning(warning) => (None, None, None, Some(warning)),
    _ => (None, None, None, None),
};

type Keys = Vec<(&'static str, Value)>;

const _: fn(&Encoded, &Path, &Path, u64) -> Result<Value> = json::record;
const _: fn(&CompressedModel, &SavedModel) -> Result<Value> = json::model_record;
const _: fn(&Encoded) -> Keys = json::report;
const _: fn(&Texture) -> Result<Keys> = json::description;
const _: fn(&Texture) -> Keys = |texture| json::parameters(texture).collect();
const _: fn(&Path) -> Value = json::path;
const _: fn(&Report) -> Value = json::worst;
const _: fn(&Texture, u64) -> f64 = json::bits_per_texel;
