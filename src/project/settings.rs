//! The options that a project gives one output, and the recipe that they come to.

use super::reader::{Field, error_on_line};
use crate::model::{ModelContainer, ModelRecipe, NOT_FOR_MODELS};
use crate::options::{FORMAT, OptionInfo};
use crate::pipeline::Recipe;
use crate::purpose::Target;
use crate::runtime::error::Result;

/// The key that says whether a model becomes a `.glb` or a `.gltf` file. It has no flag, since a file's name says that.
pub(super) const MODEL_CONTAINER: &str = "model_container";

/// The keys that only a model takes.
const ONLY_FOR_MODELS: [&str; 2] = ["fallback", MODEL_CONTAINER];

/// One option, by the name of its flag.
#[derive(Clone, Debug)]
pub(super) struct Setting {
    pub name: String,
    pub value: String,
    /// Where the file gives it.
    pub line: usize,
}

impl Setting {
    /// Fails if the name is unknown, or the value is not of the option's type.
    pub(super) fn read(field: Field) -> Result<Self> {
        let (name, mut value) = (field.name(), field.text()?);
        // `wrap = true` means what `--wrap` alone does.
        if let Some(alone) = OptionInfo::named(&name).ok().and_then(OptionInfo::value_when_alone)
            && value == "true"
        {
            value = alone.into();
        }
        field.blame(match name.as_str() {
            MODEL_CONTAINER => value.parse::<ModelContainer>().map(drop),
            "fallback" => ModelRecipe::new(Target::Web).set(&name, &value),
            _ => Recipe::default().set(&name, &value),
        })?;
        Ok(Self { name, value, line: field.line() })
    }
}

/// Options in the order in which they were given, so that a later one wins. The first names the target.
#[derive(Clone, Debug, Default)]
pub(super) struct Settings(pub Vec<Setting>);

impl Settings {
    pub(super) fn value_of(&self, name: &str) -> Option<&str> {
        self.0.iter().rfind(|setting| setting.name == name).map(|setting| setting.value.as_str())
    }

    /// The last value of each option that images take, or that models do. The format comes first, as it does for the
    /// command, since its entry may hold options that the others are to override.
    pub(super) fn last_values(&self, is_for_model: bool) -> Vec<(&str, &str)> {
        let is_taken = |name: &&str| match is_for_model {
            true => !NOT_FOR_MODELS.contains(name) && *name != MODEL_CONTAINER,
            false => !ONLY_FOR_MODELS.contains(name),
        };
        let mut names: Vec<&str> =
            self.0.iter().map(|setting| setting.name.as_str()).filter(is_taken).collect();
        names.sort_by_key(|&name| (name != FORMAT, name));
        names.dedup();
        names.into_iter().filter_map(|name| Some((name, self.value_of(name)?))).collect()
    }

    pub(super) fn recipe(&self) -> Result<Recipe> {
        self.blaming_a_line(|settings| {
            let mut recipe = Recipe::default();
            settings.last_values(false).into_iter().try_for_each(|(name, value)| recipe.set(name, value))?;
            recipe.validate().map(|()| recipe)
        })
    }

    pub(super) fn model_recipe(&self) -> Result<ModelRecipe> {
        self.blaming_a_line(|settings| {
            // The settings name the real target.
            let mut recipe = ModelRecipe::new(Target::Web);
            settings.last_values(true).into_iter().try_for_each(|(name, value)| recipe.set(name, value))?;
            recipe.validate().map(|()| recipe)
        })
    }

    /// If `make` fails, the error gets the line of the first setting with which it fails in that way.
    fn blaming_a_line<T>(&self, make: impl Fn(&Self) -> Result<T>) -> Result<T> {
        make(self).map_err(|error| {
            let fails_alike = |&last: &usize| {
                make(&Self(self.0[..=last].to_vec()))
                    .is_err_and(|other| other.to_string() == error.to_string())
            };
            let culprit = (0..self.0.len()).find(fails_alike).unwrap_or(0);
            error_on_line(self.0[culprit].line, &error)
        })
    }
}
