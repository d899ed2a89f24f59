//! The five jobs, each of which is one call of the library.

use crate::failure::{exception, in_file, note};
use crate::input::Input;
use crate::texture::{Texture, object};
use crate::work::Context;
use pyo3::prelude::*;
use serde_json::{Value, json};
use std::path::PathBuf;
use texnodal::{
    BuildEvent, EncodeOptions, Error, ErrorKind, InputFile, ModelRecipe, Project, Recipe, Reference, json,
};

/// Names and values, as the library's `set` methods take them.
type Options = Vec<(String, String)>;

#[pyfunction]
pub(crate) fn encode(
    py: Python<'_>,
    inputs: Vec<Input>,
    options: Options,
    context: Context,
) -> PyResult<Texture> {
    context.run(py, |progress, notes| {
        let mut recipe = Recipe::default();
        options.iter().try_for_each(|(name, value)| recipe.set(name, value))?;
        let sources = inputs.iter().map(Input::source).collect::<texnodal::Result<Vec<_>>>()?;
        let encoded = recipe.run_and_tell(sources, progress, |warning| notes.push(note(warning)))?;
        let report = Some(object(json::report(&encoded)));
        Ok(Texture { texture: encoded.texture, packaging: encoded.packaging, report })
    })
}

#[pyfunction]
pub(crate) fn open(py: Python<'_>, input: Input, context: Context) -> PyResult<Texture> {
    context.run(py, |_, notes| {
        let (file, name) = match &input {
            Input::Path(path) => (InputFile::open(path), Some(path.as_path())),
            Input::Bytes(bytes, name) => (InputFile::from_bytes(bytes), name.as_deref()),
            _ => return Err(Error::new(ErrorKind::InvalidArgument, "only a file can be opened")),
        };
        let named = |error: Error| if let Some(name) = name { error.in_file(name) } else { error };
        let InputFile::Texture(file) = file.map_err(named)? else {
            return Err(named(Error::new(
                ErrorKind::Unsupported,
                "it is an image, and not a texture: encode it first",
            )));
        };
        notes.extend(file.warnings.iter().map(|warning| in_file(name, warning.to_string())));
        Ok(Texture { texture: file.texture, packaging: file.container.into(), report: None })
    })
}

/// The scores, as JSON.
#[pyfunction]
pub(crate) fn compare(
    py: Python<'_>,
    inputs: [Input; 2],
    level: u32,
    ssimulacra2: bool,
    options: Options,
    context: Context,
) -> PyResult<String> {
    context.run(py, |_, notes| {
        let mut settings = EncodeOptions::default();
        options.iter().try_for_each(|(name, value)| settings.set(name, value))?;
        let reference = Reference::open(inputs[0].source()?)?;
        notes.extend(reference.warnings().iter().map(ToString::to_string));
        let trial = reference.compare(inputs[1].source()?, &settings)?;
        notes.extend(trial.warnings().iter().map(ToString::to_string));
        let level = trial.level(level)?;
        let (scores, angles) = (level.scores(), level.angles());
        let record = json!({
            "psnr": scores.map(|scores| scores.psnr),
            "mpsnr": scores.is_none().then(|| level.score().decibels()),
            "ssim": scores.and_then(|scores| scores.ssim),
            "max_error": scores.map(|scores| scores.max_error),
            "alpha_psnr": level.alpha_psnr(),
            "ssimulacra2": ssimulacra2.then(|| level.ssimulacra2()).flatten(),
            "angular_error_degrees": angles.map(|angles| angles.mean),
            "drops_alpha": trial.drops_alpha(),
            "scored_on": level.basis().to_string(),
        });
        Ok(record.to_string())
    })
}

/// The model's record, as JSON.
#[pyfunction]
pub(crate) fn model(
    py: Python<'_>,
    paths: [PathBuf; 2],
    target: &str,
    allowed_folders: Vec<PathBuf>,
    options: Options,
    context: Context,
) -> PyResult<String> {
    let [source, output] = paths;
    context.run(py, |progress, notes| {
        texnodal::ModelContainer::from_path(&output)?;
        let mut recipe =
            allowed_folders.iter().fold(ModelRecipe::new(target.parse()?), ModelRecipe::allow_folder);
        options.iter().try_for_each(|(name, value)| recipe.set(name, value))?;
        let model = recipe.run(&source, progress)?;
        notes.extend(model.warnings().iter().map(note));
        Ok(json::model_record(&model, &model.save(&output)?)?.to_string())
    })
}

/// The outputs' records and the removed files as JSON, and an exception for each output that has failed.
#[pyfunction]
pub(crate) fn build(
    py: Python<'_>,
    path: PathBuf,
    targets: Vec<String>,
    program: PathBuf,
    context: Context,
) -> PyResult<(String, Vec<PyErr>)> {
    let (mut outputs, mut removed) = (Vec::<Value>::new(), Vec::new());
    let summary = context.run(py, |progress, notes| {
        let project =
            targets.iter().try_fold(Project::open(&path)?, |project, name| project.choose_target(name))?;
        project.made_by(program).build(progress, |event| match event {
            BuildEvent::Built(file) | BuildEvent::UpToDate(file) => outputs.push(file.record.clone()),
            BuildEvent::Removed(path) => removed.push(json::path(path)),
            BuildEvent::Warning(warning) => notes.push(note(warning)),
            _ => {}
        })
    })?;
    let record = json!({ "outputs": outputs, "removed": removed, "built": summary.built, "up_to_date": summary.up_to_date });
    Ok((record.to_string(), summary.failures.iter().map(|error| exception(py, error)).collect()))
}
