//! One output file: runs the recipe on its inputs, saves the texture, and says how it went.

use crate::console;
use crate::error::{InFile, Result};
use crate::input::source_of;
use crate::packing;
use crate::panics::contained;
use serde_json::Value;
use std::path::PathBuf;
use texnodal::{EncodeWarning, Pack, Progress, Recipe, Source};

pub(super) struct Task {
    /// More than one for an array, a cube map or a pack.
    pub inputs: Vec<PathBuf>,
    /// How the inputs become channels, if they do.
    pub pack: Option<Pack>,
    pub output: PathBuf,
}

impl Task {
    /// Returns the record that `--json` prints.
    pub(super) fn run(&self, recipe: &Recipe, progress: &Progress) -> Result<Value> {
        let culprit = if self.inputs.len() == 1 { &self.inputs[0] } else { &self.output };
        self.encode(recipe, progress).in_file(culprit)
    }

    fn encode(&self, recipe: &Recipe, progress: &Progress) -> Result<Value> {
        let subject = if self.pack.is_some() { &self.output } else { &self.inputs[0] };
        let tell = |warning: &EncodeWarning| console::warn_of(warning, subject);
        let encoded = contained("the encoder", || match &self.pack {
            Some(pack) => Ok(recipe.run_pack(pack, progress, tell)?),
            None => {
                let sources: Vec<Source> =
                    self.inputs.iter().map(|path| source_of(path)).collect::<Result<_>>()?;
                Ok(recipe.run_and_tell(sources, progress, tell)?)
            }
        })?;
        let bytes = packing::write(&encoded.texture, &self.output, encoded.packaging)?;
        Ok(texnodal::json::record(&encoded, &self.inputs[0], &self.output, bytes)?)
    }
}
