//! An entry of the `-f` list of `compare`, `view` and `bench`: a format and settings, such as `vq:gla:1024`.

use crate::error::{Error, Result, ensure, error};
use texnodal::{BlockSize, EncodeOptions, Format, OptionInfo, Progress, Reference, Trial};

pub(super) const HELP: &str = "A format, then settings after colons: a quality, a method, a tile, a block size or a range of them, \
    a number or a doubling range of them (the bits of avq, the PSNR of auto and astc, else a codebook's size), adaptive, signed, any flag of encode \
    as NAME=VALUE, or to=FORMAT for the result of transcoding. For example avq:2.5, bc7:fast, cd:greedy, vq:256..8192, astc:4x4..8x8, \
    cd:metric=luv, avq:2:to=bc7";

/// Flags of `encode`, each as its option's name and the text of its value.
pub(crate) type Flags = [(&'static str, String)];

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Variant {
    pub label: String,
    pub options: EncodeOptions,
    /// The format of hardware that it is transcoded to after it is encoded.
    pub target: Option<Format>,
}

impl Variant {
    /// Parses entries, of which one with a range stands for several.
    pub(crate) fn parse_list(entries: &[impl AsRef<str>], flags: &Flags) -> Result<Vec<Self>> {
        let mut variants = Vec::new();
        for entry in entries.iter().map(AsRef::as_ref) {
            match entry.split(':').find_map(|word| Some((word, spread(word)?))) {
                Some((word, words)) => {
                    ensure!(!words.is_empty(), InvalidArgument, "-f {entry}: the range is empty");
                    for each in words {
                        variants.push(Self::parse(&entry.replace(word, &each), flags)?);
                    }
                }
                None => variants.push(Self::parse(entry, flags)?),
            }
        }
        Ok(variants)
    }

    /// Parses one entry. It takes each of the `flags` that applies to its format, unless it names that option itself.
    pub(crate) fn parse(entry: &str, flags: &Flags) -> Result<Self> {
        let parse = || -> Result<_> {
            let (targets, words): (Vec<_>, Vec<_>) =
                entry.split(':').partition(|word| word.starts_with("to="));
            ensure!(targets.len() < 2, InvalidArgument, "to is given twice");
            let target = targets.first().map(|word| parse_target(&word["to=".len()..])).transpose()?;
            Ok(Self { label: entry.into(), options: options_of(&words.join(":"), flags)?, target })
        };
        parse().map_err(|cause| error!(InvalidArgument, "-f {entry}: {cause}"))
    }

    /// Those of the `entries` that can take the `flags`. It fails only if none can.
    pub(crate) fn those_that_take(entries: &[String], flags: &Flags) -> Result<Vec<Self>> {
        let variants: Vec<_> = entries.iter().filter_map(|entry| Self::parse(entry, flags).ok()).collect();
        if variants.is_empty() { Self::parse_list(entries, flags) } else { Ok(variants) }
    }

    /// The entries that are worth trying on an image of high dynamic range. A label says what is dropped.
    pub(crate) fn entries_for_hdr(has_alpha: bool) -> Vec<String> {
        let opaque = if has_alpha { ":alpha=ignore" } else { "" };
        vec![format!("bc6h{opaque}"), format!("bc6h:signed{opaque}"), "rgba16f".into()]
    }

    /// Encodes the reference, and transcodes the result if the entry says so.
    pub(crate) fn try_on<'a>(&self, reference: &'a Reference, progress: &Progress) -> Result<Trial<'a>> {
        let trial = reference.encode(&self.options, progress)?;
        Ok(if let Some(target) = self.target { trial.transcoded(target)? } else { trial })
    }
}

fn options_of(entry: &str, flags: &Flags) -> Result<EncodeOptions> {
    let (alone, mut options) = (entry.parse::<EncodeOptions>()?, EncodeOptions::default());
    for (name, value) in flags {
        // A published method has no qualities.
        let is_moot = *name == "quality" && alone.get_method().is_some();
        if OptionInfo::named(name)?.applies_to(alone.get_format()) && !is_moot {
            options.set(name, value)?;
        }
    }
    options.set("format", entry)?;
    // One channel cannot hold a normal map, but it can be scored as one.
    let is_normal_map = options.get_normal_map() && options.get_format().channels() > 1;
    options.clone().normal_map(is_normal_map).validate().map_err(Error::from)?;
    Ok(options)
}

fn parse_target(name: &str) -> Result<Format> {
    let targets = || Format::ALL.iter().copied().filter(|format| format.is_transcode_target());
    targets().find(|format| format.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
        let names: Vec<_> = targets().map(Format::name).collect();
        error!(InvalidArgument, "nothing transcodes to \"{name}\": choose from {}", names.join(", "))
    })
}

/// The words that a range stands for, if `word` is one: numbers that double, or every block size. It may follow a name.
fn spread(word: &str) -> Option<Vec<String>> {
    if let Some((name, range)) = word.split_once('=') {
        return Some(spread(range)?.iter().map(|value| format!("{name}={value}")).collect());
    }
    let (first, last) = word.split_once("..")?;
    if let (Ok(first), Ok(last)) = (first.parse::<BlockSize>(), last.parse()) {
        let within = BlockSize::ALL.iter().filter(|block| (first..=last).contains(block));
        return Some(within.map(BlockSize::to_string).collect());
    }
    let (first, last) = (first.parse::<u32>().ok()?, last.parse::<u32>().ok()?);
    let doubling = std::iter::successors(Some(first), |number| number.checked_mul(2));
    Some(doubling.take_while(|number| (1..=last).contains(number)).map(|number| number.to_string()).collect())
}
