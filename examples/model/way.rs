//! The ways to draw a model's textures.

use crate::Result;
use crate::model::Model;
use std::fmt;
use std::str::FromStr;
use texnodal::Filter;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Way {
    /// Sampled from a storage buffer by our WGSL. A format that has none, such as `uastc`, is transcoded.
    InPlace(Filter),
    /// In the best format that the device's own sampler draws.
    Transcoded,
    /// The source's images, as RGBA8 with mips.
    Original,
}

impl Way {
    pub fn all() -> impl Iterator<Item = Self> {
        [Self::Original, Self::Transcoded].into_iter().chain(Filter::ALL.iter().copied().map(Self::InPlace))
    }

    /// The one that a key of the window picks.
    pub fn of_key(key: &str) -> Option<Self> {
        match key {
            "t" | "T" => Some(Self::Transcoded),
            "o" | "O" => Some(Self::Original),
            digit => {
                Filter::ALL.get(digit.parse::<usize>().ok()?.checked_sub(1)?).copied().map(Self::InPlace)
            }
        }
    }
}

impl Default for Way {
    fn default() -> Self {
        Self::InPlace(Filter::Trilinear)
    }
}

impl fmt::Display for Way {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InPlace(filter) => f.pad(&format!("in place, {filter}")),
            Self::Transcoded => f.pad("transcoded"),
            Self::Original => f.pad("original"),
        }
    }
}

impl FromStr for Way {
    type Err = String;

    fn from_str(name: &str) -> std::result::Result<Self, String> {
        match name {
            "transcoded" => Ok(Self::Transcoded),
            "original" => Ok(Self::Original),
            filter => {
                filter.parse().map(Self::InPlace).map_err(|error| format!("{error}, transcoded or original"))
            }
        }
    }
}

pub struct Models {
    pub compressed: Model,
    pub original: Option<Model>,
}

impl Models {
    pub fn for_way(&self, way: Way) -> Result<&Model> {
        match way {
            Way::Original => {
                Ok(self.original.as_ref().ok_or("there is no original: name it with --original")?)
            }
            _ => Ok(&self.compressed),
        }
    }
}
