//! `--wrap`, whose value is optional and may differ by axis.

use std::ffi::OsString;
use std::path::Path;
use std::str::FromStr;
use texnodal::Wrap;

/// Across and down.
#[derive(Clone, Copy)]
pub(crate) struct Wraps(pub Wrap, pub Wrap);

impl FromStr for Wraps {
    type Err = texnodal::Error;

    fn from_str(text: &str) -> texnodal::Result<Self> {
        // A comma would end an entry of `-f`, so a slash does as well.
        let (across, down) = text.split_once([',', '/']).unwrap_or((text, text));
        Ok(Self(across.parse()?, down.parse()?))
    }
}

/// Gives a bare `--wrap` its value, so that it does not take the path after it for one.
pub(crate) fn with_bare_wraps_filled(arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut arguments: Vec<_> = arguments.collect();
    let has_wrap = arguments
        .get(1)
        .is_some_and(|command| ["encode", "model", "compare", "view"].iter().any(|name| command == name));
    let flags = arguments.iter().take_while(|&argument| has_wrap && argument != "--").count();
    for at in 1..flags {
        let (next, path) = (arguments[at].to_string_lossy(), Path::new(&arguments[at]));
        // A misspelt value is left for the parser to explain.
        let is_path = next.parse::<Wraps>().is_err()
            && (path.exists() || next.contains(['.', '/', '\\', '@', '*', '?']));
        if is_path && arguments[at - 1] == "--wrap" {
            arguments[at - 1] = "--wrap=repeat".into();
        }
    }
    arguments
}
