//! The library's errors and warnings, as Python is given them.

use pyo3::prelude::*;
use std::path::Path;
use texnodal::{EncodeWarning, Error, ErrorKind};

/// The exception for an error, of a class from `texnodal._errors`.
pub(crate) fn exception(py: Python<'_>, error: &Error) -> PyErr {
    let class = match error.kind() {
        ErrorKind::Io => "FileError",
        ErrorKind::Malformed => "MalformedError",
        ErrorKind::Unsupported => "UnsupportedError",
        ErrorKind::TooLarge => "TooLargeError",
        ErrorKind::InvalidArgument => "ArgumentError",
        ErrorKind::AlphaLoss => "AlphaLossError",
        ErrorKind::TargetMissed => "TargetMissedError",
        _ => "Error",
    };
    let message = in_file(error.path(), error.cause_worded(worded));
    let made =
        py.import("texnodal._errors").and_then(|errors| errors.call_method1(class, (message, error.path())));
    made.map_or_else(|other| other, PyErr::from_value)
}

pub(crate) fn note(warning: &EncodeWarning) -> String {
    in_file(warning.path.as_deref(), warning.concern.worded(worded))
}

pub(crate) fn in_file(name: Option<&Path>, text: String) -> String {
    match name {
        Some(name) => format!("{}: {text}", name.display()),
        None => text,
    }
}

/// An option as a caller would write it, such as `color_space='linear'`.
fn worded(name: &str, value: Option<&str>) -> String {
    match value {
        Some("true") => format!("`{name}=True`"),
        Some("false") => format!("`{name}=False`"),
        Some(number) if number.parse::<f64>().is_ok() => format!("`{name}={number}`"),
        Some(word) => format!("`{name}='{word}'`"),
        None => format!("`{name}`"),
    }
}
