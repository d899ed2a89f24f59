//! An entry of the `-f` list of `compare`, `view` and `bench`: a format and settings, such as `vq:gla:1024`.

use crate::error::{Result, ensure, error};
use crate::settings::{Settings, Wanted};
use clap::{Args, FromArgMatches};
use texnodal::{EncodeOptions, Format, Image, Method, Preset, Quality, Tile};

pub(super) const HELP: &str = "A format, then settings after colons: a quality, a method, a tile, a number or a \
    doubling range of them (the bits of avq, the PSNR of auto, else a codebook's size), adaptive, or any flag of encode \
    as NAME=VALUE. For example avq:2.5, bc7:fast, cd:greedy, vq:256..8192, cd:metric=luv";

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
            let range = |word: &str| {
                word.split_once("..").and_then(|(a, b)| a.parse::<u32>().ok().zip(b.parse::<u32>().ok()))
            };
            match entry.split(':').find_map(|word| Some((word, range(word)?))) {
                Some((word, (first, last))) => {
                    ensure!(0 < first && first <= last, InvalidArgument, "-f {entry}: the range is empty");
                    for size in std::iter::successors(Some(first), |size| {
                        size.checked_mul(2).filter(|&next| next <= last)
                    }) {
                        variants.push(Self::parse(&entry.replace(word, &size.to_string()))?);
                    }
                }
                None => variants.push(Self::parse(entry)?),
            }
        }
        Ok(variants)
    }

    pub(crate) fn parse(entry: &str) -> Result<Self> {
        let mut words = entry.split(':');
        let format: Wanted = words.next().unwrap_or_default().parse()?;
        let number_flag = match format {
            Wanted::Auto => "target-psnr",
            Wanted::Format(Format::Avq) => "bits",
            Wanted::Format(_) => "codebook",
        };
        let flags = words.map(|word| match word {
            _ if word.parse::<Quality>().is_ok() => format!("--quality={word}"),
            _ if word.parse::<Method>().is_ok() => format!("--method={word}"),
            _ if word.parse::<Tile>().is_ok() => format!("--tile={word}"),
            _ if word.parse::<f64>().is_ok() => format!("--{number_flag}={word}"),
            "adaptive" => format!("--pattern={word}"),
            _ => format!("--{word}"),
        });
        let command =
            Settings::augment_args(clap::Command::new("").no_binary_name(true).disable_help_flag(true));
        let settings =
            command.try_get_matches_from(flags).and_then(|matches| Settings::from_arg_matches(&matches));
        let settings = settings.map_err(|cause| {
            let cause = cause.to_string();
            error!(
                InvalidArgument,
                "-f {entry}: {}",
                cause.lines().next().unwrap_or_default().trim_start_matches("error: ")
            )
        })?;
        let options =
            settings.options(format).map_err(|cause| error!(InvalidArgument, "-f {entry}: {cause}"))?;
        Ok(Self { label: entry.into(), options })
    }

    /// Every format and layout that can store all that `image` holds.
    pub(crate) fn suiting(image: &Image) -> Vec<Self> {
        Preset::all().iter().filter(|preset| preset.suits(image)).map(Self::from).collect()
    }
}

impl From<&Preset> for Variant {
    fn from(preset: &Preset) -> Self {
        Self { label: preset.name().into(), options: preset.options().clone() }
    }
}
