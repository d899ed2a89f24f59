//! The flags that become [`EncodeOptions`]. They are made from the library's list of options.

use crate::error::{Error, Result, as_flag, ensure, error};
use crate::variant::Variant;
use clap::builder::{PossibleValue, PossibleValuesParser, StringValueParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Command};
use std::ffi::OsStr;
use texnodal::{EncodeOptions, Format, MAX_SIZE, OptionInfo, Quality, Recipe};

/// A parser for one of the library's named choices, which also lists them in help and completions.
macro_rules! choice {
    ($Enum:ty) => {
        clap::builder::TypedValueParser::try_map(
            clap::builder::PossibleValuesParser::new(<$Enum>::ALL.iter().map(|choice| choice.name())),
            |name| name.parse::<$Enum>(),
        )
    };
}

pub(super) use choice;

/// Takes the text of an option's value if the library does, and lists its choices in help and completions.
#[derive(Clone)]
pub(super) struct OptionParser {
    name: &'static str,
    choices: Vec<&'static str>,
}

impl OptionParser {
    /// For an option that has no list of choices.
    pub(super) fn free(name: &'static str) -> Self {
        Self { name, choices: Vec::new() }
    }

    /// For `-f`, which takes an entry.
    pub(super) fn of_format() -> Self {
        Self {
            name: "format",
            choices: Format::ALL.iter().map(|format| format.name()).chain(["auto"]).collect(),
        }
    }
}

impl TypedValueParser for OptionParser {
    type Value = String;

    fn parse_ref(&self, command: &Command, flag: Option<&Arg>, text: &OsStr) -> Result<String, clap::Error> {
        let name = self.name;
        let check = move |text: String| match Recipe::default().set(name, &text) {
            Ok(()) => Ok(text),
            Err(error) => Err(Error::from(error).to_string()),
        };
        let parsed = StringValueParser::new().try_map(check).parse_ref(command, flag, text);
        let is_one_word = !text.as_encoded_bytes().contains(&b':');
        if parsed.is_err() && is_one_word && !self.choices.is_empty() {
            // This error also suggests the choice that was probably meant.
            PossibleValuesParser::new(&self.choices).parse_ref(command, flag, text)?;
        }
        parsed
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let values = self.choices.iter().map(PossibleValue::new);
        (!self.choices.is_empty()).then(|| Box::new(values) as _)
    }
}

/// The options that were given as flags: each one's name, and the text of its value.
#[derive(Clone)]
pub(crate) struct Settings(pub Vec<(&'static str, String)>);

impl Settings {
    pub(crate) fn has(&self, name: &str) -> bool {
        self.0.iter().any(|setting| setting.0 == name)
    }

    /// The same with a default for one option.
    pub(crate) fn or(mut self, name: &'static str, value: impl ToString) -> Self {
        if !self.has(name) {
            self.0.push((name, value.to_string()));
        }
        self
    }

    /// The same with all mips by default. Unlike `--mipmaps`, this keeps those that a source has.
    pub(crate) fn or_all_levels(self) -> Self {
        self.or("mip_levels", MAX_SIZE.ilog2() + 1)
    }

    /// The options that they set, with no format in mind.
    pub(crate) fn options(&self) -> Result<EncodeOptions> {
        let mut options = EncodeOptions::default();
        self.0.iter().try_for_each(|(name, value)| options.set(name, value))?;
        Ok(options)
    }

    /// Refuses a flag for an encoder if none of the `variants` has that encoder, since it would be passed over.
    pub(crate) fn check_taken_by(&self, variants: &[Variant]) -> Result<()> {
        for &(name, _) in self.0.iter().filter(|setting| setting.0 != "quality") {
            let option = OptionInfo::named(name)?;
            let is_taken = variants.iter().any(|variant| option.applies_to(variant.options.get_format()));
            let flag = as_flag(name, None);
            ensure!(
                is_taken || option.changes_picture(),
                InvalidArgument,
                "{flag} applies to no entry of -f"
            );
        }
        Ok(())
    }
}

fn flag_of(option: OptionInfo) -> Arg {
    let name = option.name();
    let flag = Arg::new(name)
        .long(name.replace('_', "-"))
        .help(option.help(as_flag))
        .help_heading(if option.changes_picture() { "Picture" } else { "Format" })
        .action(ArgAction::Set)
        .value_name(option.placeholder().map_or_else(|| name.to_uppercase(), str::to_owned))
        .value_parser(OptionParser { name, choices: option.choices() });
    match option.value_when_alone() {
        // A role or a target turns this switch on, so it needs a way to be turned off.
        Some(on) if name == "mipmaps" => {
            flag.num_args(0..=1).require_equals(true).default_missing_value(on).value_name("BOOL")
        }
        Some(on) if option.is_switch() => flag.num_args(0).default_missing_value(on).value_names([""; 0]),
        Some(value) => flag.num_args(0..=1).default_missing_value(value),
        None => flag,
    }
}

impl clap::Args for Settings {
    fn augment_args(command: Command) -> Command {
        command.args(OptionInfo::all().map(flag_of))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Settings {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |name| Some((name, matches.get_one::<String>(name)?.clone()));
        Ok(Self(OptionInfo::all().map(OptionInfo::name).filter_map(given).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.0.extend(Self::from_arg_matches(matches)?.0);
        Ok(())
    }
}

/// Sets the number of threads that encoders use.
pub(super) fn use_threads(threads: Option<u16>) -> Result<()> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0).into());
    pool.build_global().map_err(|cause| error!(Io, "cannot start threads: {cause}"))
}

/// `options` at `quality`, unless they name a quality or a method themselves.
pub(crate) fn or_quality(options: EncodeOptions, quality: Quality) -> EncodeOptions {
    let is_open = options.get_quality().is_none() && options.get_method().is_none();
    if is_open { options.quality(quality) } else { options }
}
