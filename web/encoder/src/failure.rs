//! The library's errors, as JavaScript is given them.

use std::path::Path;
use texnodal::{Error, ErrorKind};
use wasm_bindgen::JsValue;

/// It is thrown as an array of its kind and its message, of which `encoder.js` makes a `TnxError`.
pub struct Failure(Error);

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self(error)
    }
}

impl From<Failure> for JsValue {
    fn from(Failure(error): Failure) -> Self {
        let kind = match error.kind() {
            ErrorKind::Malformed | ErrorKind::Io => "malformed",
            ErrorKind::TooLarge => "too-large",
            ErrorKind::InvalidArgument => "invalid-argument",
            ErrorKind::AlphaLoss => "alpha-loss",
            ErrorKind::TargetMissed => "target-missed",
            _ => "unsupported",
        };
        js_sys::Array::of2(&kind.into(), &in_file(error.path(), error.cause_worded(worded)).into()).into()
    }
}

pub(crate) fn in_file(name: Option<&Path>, text: String) -> String {
    match name {
        Some(name) => format!("{}: {text}", name.display()),
        None => text,
    }
}

/// An option as a caller would write it, such as `colorSpace: 'linear'`.
pub(crate) fn worded(name: &str, value: Option<&str>) -> String {
    let mut words = name.split('_');
    let first = words.next().unwrap_or_default().to_owned();
    let name = words.fold(first, |name, word| name + &word[..1].to_uppercase() + &word[1..]);
    match value {
        Some(value) if value.parse::<f64>().is_ok() || value.parse::<bool>().is_ok() => {
            format!("`{name}: {value}`")
        }
        Some(value) => format!("`{name}: '{value}'`"),
        None => format!("`{name}`"),
    }
}
