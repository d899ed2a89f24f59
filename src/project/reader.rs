//! Reads the values of a TOML file, with errors that give the line of a wrong one.

use crate::runtime::error::{Error, ErrorKind, Result};
use std::fmt::Display;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// An error in a project's file, on this `line`.
pub(super) fn on_line(line: usize, cause: impl Display) -> Error {
    Error::new(ErrorKind::InvalidArgument, format_args!("line {line}: {cause}"))
}

/// The same for one of the library's errors, with its options spelt as keys.
pub(super) fn error_on_line(line: usize, error: &Error) -> Error {
    let as_key = |name: &str, value: Option<&str>| match value {
        Some(value) => format!("{} = \"{value}\"", name.replace('_', "-")),
        None => name.replace('_', "-"),
    };
    on_line(line, error.cause_worded(as_key))
}

/// The line on which this byte of the `text` is, from 1.
fn line_of(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

/// The root table of a file's `text`.
pub(super) fn parse(text: &str) -> Result<Spanned<DeValue<'_>>> {
    let wrong = |cause: toml::de::Error| {
        on_line(line_of(text, cause.span().map_or(0, |span| span.start)), cause.message())
    };
    let table = DeTable::parse(text).map_err(wrong)?;
    Ok(Spanned::new(table.span(), DeValue::Table(table.into_inner())))
}

/// A key and its value, or an item of a list with the list's key.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    text: &'a str,
    pub key: &'a str,
    value: &'a Spanned<DeValue<'a>>,
}

impl<'a> Field<'a> {
    pub(super) fn root(text: &'a str, value: &'a Spanned<DeValue<'a>>) -> Self {
        Self { text, key: "the file", value }
    }

    pub(super) fn line(self) -> usize {
        line_of(self.text, self.value.span().start)
    }

    /// The key as the library spells it. The file may have hyphens, as flags do.
    pub(super) fn name(self) -> String {
        self.key.replace('-', "_")
    }

    pub(super) fn error(self, cause: impl Display) -> Error {
        on_line(self.line(), cause)
    }

    /// Puts the line into the error of something that was done with the value.
    pub(super) fn blame<T>(self, result: Result<T>) -> Result<T> {
        result.map_err(|error| error_on_line(self.line(), &error))
    }

    fn expected(self, what: &str) -> Error {
        self.error(format_args!(
            "{} takes {what}, not a value of the type {}",
            self.key,
            self.value.get_ref().type_str()
        ))
    }

    pub(super) fn is_table(self) -> bool {
        self.value.get_ref().is_table()
    }

    /// The fields of a table.
    pub(super) fn fields(self) -> Result<impl Iterator<Item = Self>> {
        let table = self.value.get_ref().as_table().ok_or_else(|| self.expected("a table"))?;
        Ok(table.iter().map(move |(key, value)| Self { key: key.get_ref(), value, ..self }))
    }

    /// The items of a list. Any other value is a list of one.
    pub(super) fn items(self) -> Vec<Self> {
        match self.value.get_ref().as_array() {
            Some(items) => items.iter().map(|value| Self { value, ..self }).collect(),
            None => vec![self],
        }
    }

    pub(super) fn string(self) -> Result<&'a str> {
        self.value.get_ref().as_str().ok_or_else(|| self.expected("a string"))
    }

    pub(super) fn switch(self) -> Result<bool> {
        self.value.get_ref().as_bool().ok_or_else(|| self.expected("true or false"))
    }

    /// A string, a number or a boolean, as the text that a flag would take.
    pub(super) fn text(self) -> Result<String> {
        match self.value.get_ref() {
            DeValue::String(text) => Ok(text.to_string()),
            DeValue::Float(number) => Ok(number.as_str().into()),
            DeValue::Boolean(is_on) => Ok(is_on.to_string()),
            DeValue::Integer(number) => (i64::from_str_radix(number.as_str(), number.radix()))
                .map(|number| number.to_string())
                .map_err(|cause| self.error(cause)),
            _ => Err(self.expected("a string, a number, true or false")),
        }
    }
}
