//! The flags `--role`, `--target` and `--grade`.

use crate::error::Result;
use crate::settings::choice;
use crate::variant::{Flags, Variant};
use clap::builder::PossibleValuesParser;
use texnodal::{Grade, Progress, Recipe, Reference, Role, Target};

pub(crate) const ROLE_HELP: &str = "What the texture holds, which sets its colour space, alpha and mips. auto guesses it from each file's name and texels";
pub(crate) const TARGET_HELP: &str = "Where it will be drawn, which sets its format, container and size";
pub(crate) const GRADE_HELP: &str = "How good it must look on its target [default: medium]";

pub(crate) fn role_parser() -> PossibleValuesParser {
    PossibleValuesParser::new(Role::ALL.iter().map(|role| role.name()).chain(["auto"]))
}

/// The flags as `compare`, `view` and `bench` take them, where each target at each grade is one more entry.
#[derive(clap::Args)]
pub(crate) struct Purposes {
    #[arg(long, help = ROLE_HELP, value_parser = role_parser())]
    role: Option<String>,
    /// Also try what encode makes for each of these targets
    #[arg(long, value_delimiter = ',', value_parser = choice!(Target))]
    target: Vec<Target>,
    /// The grades at which each target is tried [default: medium]
    #[arg(long, value_delimiter = ',', requires = "target", value_parser = choice!(Grade))]
    grade: Vec<Grade>,
}

impl Purposes {
    pub(crate) fn is_empty(&self) -> bool {
        self.role.is_none() && self.target.is_empty()
    }

    /// How many entries the targets and grades make.
    pub(crate) fn count(&self) -> usize {
        self.target.len() * self.grade.len().max(1)
    }

    /// The `variant` with the options that the role adds for this `reference`.
    pub(crate) fn with_role(&self, variant: Variant, reference: &Reference) -> Result<Variant> {
        let Some(role) = &self.role else { return Ok(variant) };
        let mut recipe = Recipe::new(variant.options);
        recipe.set("role", role)?;
        Ok(Variant { options: reference.options_of(&recipe, &Progress::new())?, ..variant })
    }

    /// The `variants` in the role, and then what each target and grade comes to for this `reference`, after the `flags`.
    pub(crate) fn added_to(
        &self,
        variants: Vec<Variant>,
        flags: &Flags,
        reference: &Reference,
    ) -> Result<Vec<Variant>> {
        let mut all: Vec<_> =
            variants.into_iter().map(|variant| self.with_role(variant, reference)).collect::<Result<_>>()?;
        let mut recipe = Recipe::default();
        flags.iter().try_for_each(|(name, value)| recipe.set(name, value))?;
        self.role.iter().try_for_each(|role| recipe.set("role", role))?;
        for &target in &self.target {
            for &grade in if self.grade.is_empty() { &[Grade::Medium][..] } else { &self.grade } {
                let options =
                    reference.options_of(&recipe.clone().target(target).grade(grade), &Progress::new())?;
                all.push(Variant { label: format!("{target}:{grade}"), options, target: None });
            }
        }
        Ok(all)
    }
}
