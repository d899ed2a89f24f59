//! Sets options from text: one by its name, or several from an entry such as `avq:2.5:mipmaps`.

use super::choices::{Method, Quality};
use super::declared::EncodeOptions;
use super::info::OptionInfo;
use super::rules::Wanted;
use crate::runtime::error::{Error, Result, ensure, error};
use crate::runtime::format::Format;
use crate::runtime::values::Tile;
use std::str::FromStr;

/// The name by which the format is set.
pub(crate) const FORMAT: &str = "format";

impl EncodeOptions {
    /// Sets an option by the name of its method or its flag, from the text that the command would take. A switch
    /// takes `true` or `false`. The name `format` takes a whole [entry](#impl-FromStr-for-EncodeOptions), and leaves
    /// the options that the entry does not mention as they are.
    ///
    /// It fails, and changes nothing, if the name is unknown or the text is not a value of the option's type. Whether
    /// the options go together is for [`validate`](Self::validate) to say.
    ///
    /// ```
    /// use texnodal::{EncodeOptions, Format};
    /// let mut options = EncodeOptions::default();
    /// for (name, value) in [("format", "avq"), ("bits", "2.5"), ("flip-y", "true")] {
    ///     options.set(name, value)?;
    /// }
    /// assert_eq!(options, EncodeOptions::new(Format::Avq).bits(2.5).flip_y(true));
    /// # Ok::<(), texnodal::Error>(())
    /// ```
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        match name {
            FORMAT => *self = self.clone().with_entry(value)?,
            _ => OptionInfo::named(name)?.0.set_from_text(self, value)?,
        }
        Ok(())
    }

    fn with_entry(self, entry: &str) -> Result<Self> {
        let mut words = entry.split(':');
        let defaults = match words.next().unwrap_or_default() {
            name if name.eq_ignore_ascii_case(Wanted::AUTO_NAME) => Self::auto(),
            name => Self::new(name.parse()?),
        };
        let mut options = Self { format: defaults.format, auto: defaults.auto, ..self };
        let mut given = Vec::new();
        for word in words {
            let (option, value) = setting_of(word, options.wanted())?;
            ensure!(!given.contains(&option.name()), InvalidArgument, "`{}` is given twice", option.name());
            given.push(option.name());
            option.0.set_from_text(&mut options, value)?;
        }
        Ok(options)
    }
}

/// Reads an entry, as the command's `-f` does. It is a format or `auto`, and then any of these after colons:
///
/// - `NAME=VALUE` for any option, or the name alone for a switch.
/// - A quality, a method, a tile, a block size, or `adaptive` for the pattern.
/// - A number, which is the `bits` of `avq`, the `target_psnr` of `auto` and `astc`, and otherwise the `codebook`.
///
/// Examples are `avq:2.5`, `bc7:fast:mipmaps` and `cd:metric=luv`.
impl FromStr for EncodeOptions {
    type Err = Error;

    fn from_str(entry: &str) -> Result<Self> {
        Self::default().with_entry(entry)
    }
}

/// The option and the value that one word of an entry stands for.
fn setting_of(word: &str, wanted: Wanted) -> Result<(OptionInfo, &str)> {
    if let Some((name, value)) = word.split_once('=').or_else(|| Some((owner_of(word, wanted)?, word))) {
        return Ok((OptionInfo::named(name)?, value));
    }
    let option = OptionInfo::named(word).map_err(|_| {
        error!(
            InvalidArgument,
            "\"{word}\" is not a quality, a method, a size, a number or the name of an option"
        )
    })?;
    let value = option.value_when_alone();
    Ok((option, value.ok_or_else(|| error!(InvalidArgument, "`{}` needs a value after =", option.name()))?))
}

/// The name of the option that a value belongs to when it stands alone.
fn owner_of(value: &str, wanted: Wanted) -> Option<&'static str> {
    let is_size = value.starts_with(|first: char| first.is_ascii_digit()) && value.contains(['x', 'X']);
    let is_number = value.parse::<f64>().is_ok();
    Some(match wanted {
        _ if value.parse::<Quality>().is_ok() => "quality",
        _ if value.parse::<Method>().is_ok() => "method",
        _ if value == "adaptive" => "pattern",
        Wanted::Of(Format::Astc) if is_size => "block",
        _ if value.parse::<Tile>().is_ok() => "tile",
        Wanted::Auto | Wanted::Of(Format::Astc) if is_number => "target_psnr",
        Wanted::Of(Format::Avq) if is_number => "bits",
        _ if is_number => "codebook",
        _ => return None,
    })
}
