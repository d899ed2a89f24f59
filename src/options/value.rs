//! The types that an option's value may have, and how each is read from text.

use super::choices::{Alpha, Channels, IndexBits, Matching, Method, Metric, MipFilter, Quality, Split};
use super::resize::Resize;
use crate::runtime::error::{Result, error};
use crate::runtime::values::{BlockSize, ColorSpace, ColorType, Pattern, Swizzle, Tile, Wrap};
use std::fmt::Display;

pub(super) trait Value: Copy + Display + PartialEq + Sync + 'static {
    /// Whether the option is only on or off.
    const IS_SWITCH: bool = false;

    /// Reads the value of the option called `name`.
    fn parse(name: &str, text: &str) -> Result<Self>;

    /// The name of every value, if there are only a few.
    fn choices() -> Vec<&'static str> {
        Vec::new()
    }

    /// A switch that is off counts as not given, and any other value as given.
    fn is_given(self) -> bool {
        true
    }
}

impl Value for bool {
    const IS_SWITCH: bool = true;

    fn parse(name: &str, text: &str) -> Result<Self> {
        let lower_case = text.to_ascii_lowercase();
        lower_case
            .parse()
            .map_err(|_| error!(InvalidArgument, "`{name}` takes true or false, not \"{text}\""))
    }

    fn is_given(self) -> bool {
        self
    }
}

/// Reads the value of a switch that is called `name`.
pub(crate) fn parse_switch(name: &str, text: &str) -> Result<bool> {
    <bool as Value>::parse(name, text)
}

macro_rules! numbers {
    ($($Number:ty => $what:literal),+) => {$(
        impl Value for $Number {
            fn parse(name: &str, text: &str) -> Result<Self> {
                text.parse().map_err(|_| error!(InvalidArgument, "`{name}` takes {}, not \"{text}\"", $what))
            }
        }
    )+};
}

macro_rules! enums {
    ($($Enum:ty),+) => {$(
        impl Value for $Enum {
            fn parse(_: &str, text: &str) -> Result<Self> {
                text.parse()
            }

            fn choices() -> Vec<&'static str> {
                Self::ALL.iter().map(|choice| choice.name()).collect()
            }
        }
    )+};
}

macro_rules! with_own_syntax {
    ($($Type:ty),+) => {$(
        impl Value for $Type {
            fn parse(_: &str, text: &str) -> Result<Self> {
                text.parse()
            }
        }
    )+};
}

numbers!(u32 => "a whole number", f32 => "a number", f64 => "a number");
enums!(
    Alpha, BlockSize, Channels, ColorSpace, ColorType, IndexBits, Matching, Method, Metric, MipFilter,
    Quality, Split, Tile, Wrap
);
with_own_syntax!(Pattern, Resize, Swizzle);
