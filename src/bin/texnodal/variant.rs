//! An entry of the `-f` list of `compare`, `view` and `bench`: a format and settings, such as `vq:gla:1024`.

use crate::error::{Result, ensure, error};
use crate::settings::{Settings, Wanted};
use clap::{Args, FromArgMatches};
use texnodal::{BlockSize, EncodeOptions, Format, Image, Method, Preset, Quality, Tile};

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
        let mut words = entry.split(':');
        let format: Wanted = words.next().unwrap_or_default().parse()?;
        let number_flag = match format {
            Wanted::Auto | Wanted::Format(Format::Astc) => "target-psnr",
            Wanted::Format(Format::Avq) => "bits",
            Wanted::Format(_) => "codebook",
        };
        let has_blocks = matches!(format, Wanted::Format(Format::Astc));
        let flags = words.map(|word| match word {
            _ if word.parse::<Quality>().is_ok() => format!("--quality={word}"),
            _ if word.parse::<Method>().is_ok() => format!("--method={word}"),
            _ if word.starts_with(|c: char| c.is_ascii_digit())
                && word.contains(['x', 'X'])
                && has_blocks =>
            {
                format!("--block={word}")
            }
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
