//! An entry of the `-f` list of `compare`, `view` and `bench`: a format and settings, such as `vq:gla:1024`.

use crate::error::{Error, Result, ensure, error};
use texnodal::{BlockSize, EncodeOptions, Image, Preset};

pub(super) const HELP: &str = "A format, then settings after colons: a quality, a method, a tile, a block size or a range of them, \
    a number or a doubling range of them (the bits of avq, the PSNR of auto and astc, else a codebook's size), adaptive, signed, or any flag of encode \
    as NAME=VALUE. For example avq:2.5, bc7:fast, cd:greedy, vq:256..8192, astc:4x4..8x8, cd:metric=luv";

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Variant {
    pub label: String,
    pub options: EncodeOptions,
}

impl Variant {
    /// Parses entries, of which one with a range stands for several.
    pub(crate) fn parse_list(entries: &[impl AsRef<str>]) -> Result<Vec<Self>> {
        let mut variants = Vec::new();
        for entry in entries.iter().map(AsRef::as_ref) {
            match entry.split(':').find_map(|word| Some((word, spread(word)?))) {
                Some((word, words)) => {
                    ensure!(!words.is_empty(), InvalidArgument, "-f {entry}: the range is empty");
                    for each in words {
                        variants.push(Self::parse(&entry.replace(word, &each))?);
                    }
                }
                None => variants.push(Self::parse(entry)?),
            }
        }
        Ok(variants)
    }

    pub(crate) fn parse(entry: &str) -> Result<Self> {
        let checked = |options: EncodeOptions| options.validate().map(|()| options);
        match entry.parse().and_then(checked) {
            Ok(options) => Ok(Self { label: entry.into(), options }),
            Err(cause) => Err(error!(InvalidArgument, "-f {entry}: {}", Error::from(cause))),
        }
    }

    /// Every format and layout that can store all that `image` holds.
    pub(crate) fn suiting(image: &Image) -> Vec<Self> {
        Preset::all().iter().filter(|preset| preset.suits(image)).map(Self::from).collect()
    }

    /// The same for an image of high dynamic range. A label says what is dropped.
    pub(crate) fn suiting_hdr(has_alpha: bool) -> Result<Vec<Self>> {
        let opaque = if has_alpha { ":alpha=ignore" } else { "" };
        Self::parse_list(&[format!("bc6h{opaque}"), format!("bc6h:signed{opaque}"), "rgba16f".into()])
    }
}

/// The words that a range stands for, if `word` is one: numbers that double, or every block size.
fn spread(word: &str) -> Option<Vec<String>> {
    let (first, last) = word.split_once("..")?;
    if let (Ok(first), Ok(last)) = (first.parse::<BlockSize>(), last.parse()) {
        let within = BlockSize::ALL.iter().filter(|block| (first..=last).contains(block));
        return Some(within.map(BlockSize::to_string).collect());
    }
    let (first, last) = (first.parse::<u32>().ok()?, last.parse::<u32>().ok()?);
    let doubling = std::iter::successors(Some(first), |number| number.checked_mul(2));
    Some(doubling.take_while(|number| (1..=last).contains(number)).map(|number| number.to_string()).collect())
}

impl From<&Preset> for Variant {
    fn from(preset: &Preset) -> Self {
        Self { label: preset.name().into(), options: preset.options().clone() }
    }
}
