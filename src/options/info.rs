//! [`OptionInfo`]: what a client needs to offer an option that it does not know by name.

use super::declaration::Declared;
use super::declared::{EncodeOptions, OPTIONS};
use super::rules::Wanted;
use crate::runtime::error::{Result, error, worded};
use crate::runtime::format::Format;
use std::fmt;

/// One option of [`EncodeOptions`]. A command, a settings file or a binding can offer them all from this list, and
/// pass what the user gives to [`EncodeOptions::set`].
///
/// ```
/// use texnodal::{Format, OptionInfo};
/// let bits = OptionInfo::named("bits")?;
/// assert!(bits.applies_to(Format::Avq) && !bits.applies_to(Format::Bc7) && !bits.changes_picture());
/// assert!(OptionInfo::all().any(|option| option.name() == "flip_y" && option.is_switch()));
/// # Ok::<(), texnodal::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct OptionInfo(pub(super) &'static dyn Declared<EncodeOptions>);

impl OptionInfo {
    /// Every option but `format`, starting with those that change the picture.
    pub fn all() -> impl Iterator<Item = Self> {
        OPTIONS.iter().copied().map(Self)
    }

    /// The option with this name, in which a hyphen may stand for an underscore.
    pub fn named(name: &str) -> Result<Self> {
        let snake_case = name.replace('-', "_");
        Self::all().find(|option| option.name() == snake_case).ok_or_else(|| {
            let names: Vec<_> = Self::all().map(Self::name).collect();
            error!(InvalidArgument, "unknown option \"{name}\": choose from {}", names.join(", "))
        })
    }

    /// The name in snake case, which is also that of the method that sets it.
    pub fn name(self) -> &'static str {
        self.0.facts().name
    }

    /// Says what it does, which formats take it and with what values. Other options are worded as by
    /// [`Error::cause_worded`](crate::Error::cause_worded).
    pub fn help(self, word: impl Fn(&str, Option<&str>) -> String) -> String {
        let sentences = self.0.facts().description.iter().map(|line| line.trim().to_owned());
        worded(&sentences.chain(self.limits_in_words()).collect::<Vec<_>>().join(" "), word)
    }

    /// Whether it is only on or off. As text, those are `true` and `false`.
    pub fn is_switch(self) -> bool {
        self.0.is_switch()
    }

    /// The names of its values, if it has only a few. Otherwise the list is empty.
    pub fn choices(self) -> Vec<&'static str> {
        self.0.choices()
    }

    /// What should stand for its value in a line of usage, such as `N`, if that is not its name.
    pub fn placeholder(self) -> Option<&'static str> {
        self.0.facts().placeholder
    }

    /// The value that it has when it is named without one, if that is allowed.
    pub fn value_when_alone(self) -> Option<&'static str> {
        if self.is_switch() { Some("true") } else { self.0.facts().alone }
    }

    /// Whether it acts on the picture, before any format sees it. The others steer a format's encoder.
    pub fn changes_picture(self) -> bool {
        self.0.facts().changes_picture
    }

    /// Whether `format` takes it, with some value and some method.
    pub fn applies_to(self, format: Format) -> bool {
        self.0.is_taken_by(Wanted::Of(format))
    }

    /// A sentence such as "For vq (2 to 8192); nvq (2 to 256).", unless every format takes every value.
    fn limits_in_words(self) -> Option<String> {
        let mut groups: Vec<(Option<String>, Vec<&str>)> = Vec::new();
        for wanted in Wanted::all().filter(|&wanted| self.0.is_taken_by(wanted)) {
            let limit = self.0.limit_in_words(wanted);
            match groups.iter_mut().find(|group| group.0 == limit) {
                Some((_, formats)) => formats.push(wanted.name()),
                None => groups.push((limit, vec![wanted.name()])),
            }
        }
        if let [(limit, formats)] = &groups[..]
            && formats.len() == Wanted::all().count()
        {
            return limit.as_ref().map(|limit| format!("Values: {limit}."));
        }
        let in_words = |(limit, formats): &(Option<String>, Vec<&str>)| match limit {
            Some(limit) => format!("{} ({limit})", formats.join(", ")),
            None => formats.join(", "),
        };
        Some(format!("For {}.", groups.iter().map(in_words).collect::<Vec<_>>().join("; ")))
    }
}

impl fmt::Debug for OptionInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "OptionInfo({})", self.name())
    }
}
