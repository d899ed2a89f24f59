//! One output of a build, and the making of it.

use super::settings::Settings;
use crate::files::make_folder_for;
use crate::json;
use crate::model::ModelRecipe;
use crate::pipeline::{EncodeWarning, Encoded, Pack, Recipe, Workload};
use crate::progress::Progress;
use crate::runtime::error::Result;
use serde_json::Value;
use std::path::PathBuf;
use std::sync::Arc;

/// What is done, and with which recipe. Most tasks share theirs with many others.
#[derive(Clone)]
pub(super) enum Work {
    Image(Arc<Recipe>),
    Pack(Arc<Recipe>, Pack),
    Model(Arc<ModelRecipe>),
}

pub(super) struct Task {
    /// The name of its table under `targets`.
    pub target: Arc<str>,
    pub settings: Arc<Settings>,
    pub work: Work,
    /// Every file that it reads, or would read if it existed. The first is the image or the model itself.
    pub inputs: Vec<PathBuf>,
    pub output: PathBuf,
}

/// What a task has written.
pub(super) struct Written {
    /// The output, and any files beside it.
    pub files: Vec<PathBuf>,
    pub record: Value,
}

impl Task {
    pub(super) fn workload(&self) -> Workload {
        match &self.work {
            Work::Image(recipe) => recipe.workload(&self.inputs),
            Work::Pack(recipe, pack) => recipe.workload_of_pack(pack),
            Work::Model(recipe) => recipe.workload(&self.inputs[0]),
        }
    }

    /// Makes and writes the output. The `warnings` may explain a failure, so they are gathered even then.
    pub(super) fn run(&self, progress: &Progress, warnings: &mut Vec<EncodeWarning>) -> Result<Written> {
        let (input, output) = (&self.inputs[0], &self.output);
        // A pack has no one input to be about.
        let tell = |warning: &EncodeWarning| {
            warnings.push(EncodeWarning { path: warning.path.clone().or(Some(output.clone())), ..*warning });
        };
        match &self.work {
            Work::Image(recipe) => self.save(&recipe.run_and_tell([input], progress, tell)?),
            Work::Pack(recipe, pack) => {
                self.save(&recipe.run_pack(pack, progress, tell).map_err(|error| error.in_file(output))?)
            }
            Work::Model(recipe) => {
                let model = recipe.run(input, progress)?;
                model.warnings().iter().for_each(tell);
                let saved = model.save(output)?;
                Ok(Written { record: json::model_record(&model, &saved)?, files: saved.files })
            }
        }
    }

    fn save(&self, encoded: &Encoded) -> Result<Written> {
        make_folder_for(&self.output)?;
        encoded.texture.save_with(&self.output, encoded.packaging)?;
        let record = json::record(encoded, &self.inputs[0], &self.output, self.output.metadata()?.len())?;
        Ok(Written { files: vec![self.output.clone()], record })
    }

    /// All that decides the output but the content of the inputs, as text.
    pub(super) fn description(&self) -> String {
        let channels = match &self.work {
            // The files are among the inputs, under names that stay the same when the project is moved.
            Work::Pack(_, pack) => {
                pack.channels.iter().map(|channel| channel.without_path().to_string()).collect()
            }
            _ => Vec::new(),
        };
        format!("{:?} {channels:?}", self.settings.last_values(matches!(self.work, Work::Model(_))))
    }
}
