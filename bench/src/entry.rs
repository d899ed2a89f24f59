//! An encoder with one setting, ours or a peer's.

use texnodal::{BlockSize, Format, HdrImage, Image, Result};
pub use texnodal_bench::timed;

/// The entries of one race write the same kind of block, and aim at the same measure.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Race {
    pub format: Format,
    pub block: Option<BlockSize>,
    pub perceptual: bool,
}

impl Race {
    pub fn of(format: Format) -> Self {
        Self { format, block: None, perceptual: false }
    }
}

impl std::fmt::Display for Race {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let block = self.block.map(|block| format!(" {block}")).unwrap_or_default();
        write!(
            f,
            "{}{block}{}",
            self.format.name().to_uppercase(),
            if self.perceptual { ", perceptual" } else { "" }
        )
    }
}

/// One timed encode. Only one of an image's runs is decoded.
pub struct Encoded<T> {
    pub seconds: f64,
    pub bits_per_texel: f64,
    pub decode: Box<dyn FnOnce() -> Result<T>>,
}

pub type Encode<T> = Box<dyn Fn(&T) -> Result<Encoded<T>>>;

pub enum Encoder {
    Standard(Encode<Image>),
    Hdr(Encode<HdrImage>),
}

pub struct Entry {
    /// Ours have colons, as in `bc7:fast`, and the peers' have dashes.
    pub name: String,
    /// What it has in common with the other presets of its encoder. `None` if it is not one of our three qualities.
    pub curve: Option<String>,
    pub race: Race,
    pub encoder: Encoder,
}

impl Entry {
    pub fn peer(
        curve: &str,
        preset: &str,
        race: Race,
        encode: impl Fn(&Image) -> Encoded<Image> + 'static,
    ) -> Self {
        let parts = [curve, preset, if race.perceptual { "perceptual" } else { "" }];
        let name = parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("-");
        let encoder = Encoder::Standard(Box::new(move |image| Ok(encode(image))));
        Self { name, curve: Some(curve.into()), race, encoder }
    }

    pub fn is_ours(&self) -> bool {
        self.name.contains(':')
    }
}
