//! One option's declaration, and a view of it that hides the type of its value so that all fit in one table.

use super::choices::Method;
use super::rules::{Effect, Limit, Wanted};
use super::value::Value;
use crate::runtime::error::{Result, ensure, error};
use crate::runtime::texture::Texture;
use std::panic::RefUnwindSafe;

/// What a person is told about an option.
#[derive(Debug)]
pub(super) struct Facts {
    pub name: &'static str,
    /// The lines of its doc comment.
    pub description: &'static [&'static str],
    /// What stands for its value in a line of usage, if that is not its name.
    pub placeholder: Option<&'static str>,
    /// The value that it has when it is named without one.
    pub alone: Option<&'static str>,
    /// Whether it acts on the picture, before any format sees it.
    pub changes_picture: bool,
}

/// Reads an option from text and stores it.
type Parser<Options> = fn(&mut Options, &str) -> Result<()>;

/// An option whose value is a `T`, and which is stored in `Options`.
pub(super) struct Declaration<Options, T: 'static> {
    pub facts: Facts,
    /// It gives `None` for a format that does not take the option.
    pub limit: fn(Wanted) -> Option<Limit<T>>,
    pub effect: Effect<T>,
    pub get: fn(&Options) -> Option<T>,
    pub set: fn(&mut Options, T),
    pub clear: fn(&mut Options),
    /// It takes the place of the type's own parser.
    pub parser: Option<Parser<Options>>,
}

/// A [`Declaration`] of any type.
pub(super) trait Declared<Options>: Sync + RefUnwindSafe {
    fn facts(&self) -> &Facts;

    fn is_switch(&self) -> bool;

    /// The names of its values, if it has only a few.
    fn choices(&self) -> Vec<&'static str>;

    fn is_taken_by(&self, wanted: Wanted) -> bool;

    /// In words, the method that it needs in this format and the values that it may have, as far as those are limited.
    fn limit_in_words(&self, wanted: Wanted) -> Option<String>;

    fn set_from_text(&self, options: &mut Options, text: &str) -> Result<()>;

    /// Makes it as if it had not been given.
    fn clear(&self, options: &mut Options);

    /// Fails if it is given, and does not suit the format or the method.
    fn check(&self, options: &Options, wanted: Wanted, method: Option<Method>) -> Result<()>;

    /// Whether, as far as this option goes, each band of an image can be encoded as an image of its own.
    fn allows_bands(&self, options: &Options, has_one_level: bool) -> bool;

    /// Whether, as far as this option goes, `texture` is what was asked for.
    fn is_met_by(&self, options: &Options, texture: &Texture, has_right_levels: bool) -> bool;
}

impl<Options, T: Value> Declaration<Options, T> {
    fn given(&self, options: &Options) -> Option<T> {
        (self.get)(options).filter(|value| value.is_given())
    }
}

impl<Options, T: Value> Declared<Options> for Declaration<Options, T> {
    fn facts(&self) -> &Facts {
        &self.facts
    }

    fn is_switch(&self) -> bool {
        T::IS_SWITCH
    }

    fn choices(&self) -> Vec<&'static str> {
        if self.parser.is_some() { Vec::new() } else { T::choices() }
    }

    fn is_taken_by(&self, wanted: Wanted) -> bool {
        (self.limit)(wanted).is_some()
    }

    fn limit_in_words(&self, wanted: Wanted) -> Option<String> {
        let limit = (self.limit)(wanted)?;
        let method = limit.method.map(|method| format!("with `method = {method}`"));
        method.into_iter().chain(limit.describe()).reduce(|method, values| format!("{method}, {values}"))
    }

    fn set_from_text(&self, options: &mut Options, text: &str) -> Result<()> {
        match self.parser {
            Some(parser) => parser(options, text),
            None => T::parse(self.facts.name, text).map(|value| (self.set)(options, value)),
        }
    }

    fn clear(&self, options: &mut Options) {
        (self.clear)(options);
    }

    fn check(&self, options: &Options, wanted: Wanted, method: Option<Method>) -> Result<()> {
        let Some(value) = self.given(options) else { return Ok(()) };
        let name = self.facts.name;
        let limit = (self.limit)(wanted)
            .ok_or_else(|| error!(InvalidArgument, "`{name}` does not apply to {wanted}"))?;
        if let Some(needed) = limit.method {
            ensure!(method == Some(needed), InvalidArgument, "`{name}` needs `method = {needed}`");
        }
        limit.check(name, value, wanted)
    }

    fn allows_bands(&self, options: &Options, has_one_level: bool) -> bool {
        self.given(options).is_none()
            || match self.effect {
                Effect::Search | Effect::Property(_) => true,
                Effect::Levels => has_one_level,
                Effect::Texels | Effect::TexelsUnless(_) | Effect::WholeTexture => false,
            }
    }

    fn is_met_by(&self, options: &Options, texture: &Texture, has_right_levels: bool) -> bool {
        self.given(options).is_none_or(|value| match self.effect {
            Effect::Search => true,
            Effect::Property(holds) | Effect::TexelsUnless(holds) => holds(value, texture),
            Effect::Levels => has_right_levels,
            Effect::Texels | Effect::WholeTexture => false,
        })
    }
}
