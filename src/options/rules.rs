//! The vocabulary in which an option's declaration says who takes it and what it does.

use super::choices::Method;
use super::value::Value;
use crate::runtime::error::{Result, ensure};
use crate::runtime::format::Format;
use crate::runtime::texture::Texture;
use std::fmt;
use std::ops::RangeInclusive;

/// What an encode is asked to make.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Of(Format),
    /// The smallest of our own formats that reaches a quality.
    Auto,
}

impl Wanted {
    pub(super) const AUTO_NAME: &str = "auto";

    pub(super) fn all() -> impl Iterator<Item = Self> {
        Format::ALL.iter().copied().map(Self::Of).chain([Self::Auto])
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Of(format) => format.name(),
            Self::Auto => Self::AUTO_NAME,
        }
    }
}

impl fmt::Display for Wanted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// What giving an option does. Two shortcuts depend on it: encoding a file band by band while it is read, and copying
/// the blocks of a texture that is in the right format already.
#[derive(Clone, Copy)]
pub(super) enum Effect<T> {
    /// It only steers the search for each block's bits. Both shortcuts stay open.
    Search,
    /// It asks for a property that a texture records. Bands can be encoded apart, and a texture is copied if the
    /// function finds that it has the property.
    Property(fn(T, &Texture) -> bool),
    /// It sets the number of mip levels. Bands can be encoded apart if there is to be one level, and a texture is
    /// copied if it has the levels that are asked for.
    Levels,
    /// It changes the picture's texels. Neither shortcut is open.
    Texels,
    /// As `Texels`, but a texture is copied if the function finds that the option would leave it as it is.
    TexelsUnless(fn(T, &Texture) -> bool),
    /// The encoder meets it by looking at the whole texture. Neither shortcut is open.
    WholeTexture,
}

/// The values of an option that one format takes.
pub(super) struct Limit<T: 'static> {
    values: Values<T>,
    /// The option belongs to this method, and needs it to be chosen.
    pub method: Option<Method>,
}

enum Values<T: 'static> {
    Any,
    OneOf(&'static [T]),
    /// The function is the range's own `contains`, which only numbers have.
    Within(RangeInclusive<T>, fn(&RangeInclusive<T>, &T) -> bool),
    Checked(fn(T, Wanted) -> Result<()>),
}

pub(super) fn any<T>() -> Limit<T> {
    Limit { values: Values::Any, method: None }
}

pub(super) fn one_of<T>(values: &'static [T]) -> Limit<T> {
    Limit { values: Values::OneOf(values), method: None }
}

pub(super) fn within<T: PartialOrd>(range: RangeInclusive<T>) -> Limit<T> {
    Limit { values: Values::Within(range, RangeInclusive::contains), method: None }
}

pub(super) fn checked_by<T>(check: fn(T, Wanted) -> Result<()>) -> Limit<T> {
    Limit { values: Values::Checked(check), method: None }
}

impl<T: Value> Limit<T> {
    pub(super) fn with_method(self, method: Method) -> Self {
        Self { method: Some(method), ..self }
    }

    /// Fails unless `value` is one that the option called `name` may have.
    pub(super) fn check(&self, name: &str, value: T, wanted: Wanted) -> Result<()> {
        let allowed = self.describe().unwrap_or_default();
        match &self.values {
            Values::Any => {}
            Values::OneOf(values) => ensure!(
                values.contains(&value),
                InvalidArgument,
                "`{name} = {value}` does not apply to {wanted}, which has {allowed}"
            ),
            Values::Within(range, contains) => {
                ensure!(
                    contains(range, &value),
                    InvalidArgument,
                    "`{name}` must be from {allowed}, not {value}"
                )
            }
            Values::Checked(check) => check(value, wanted)?,
        }
        Ok(())
    }

    /// The values in words, such as `2 to 256`, unless the type's own are all allowed.
    pub(super) fn describe(&self) -> Option<String> {
        match &self.values {
            Values::Any | Values::Checked(_) => None,
            Values::OneOf(values) => Some(values.iter().map(T::to_string).collect::<Vec<_>>().join(", ")),
            Values::Within(range, _) => Some(format!("{} to {}", range.start(), range.end())),
        }
    }
}
