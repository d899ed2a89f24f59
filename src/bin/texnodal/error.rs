//! The command's errors: its own, and the library's with options worded as flags.

use std::fmt;
use std::path::{Path, PathBuf};
use texnodal::ErrorKind;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// A failure, displayed as one line that names the file, where there is one, and the cause.
#[derive(Debug)]
pub(crate) struct Error {
    kind: ErrorKind,
    cause: String,
    path: Option<PathBuf>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, cause: impl fmt::Display) -> Self {
        // A driver's messages may span lines.
        Self {
            kind,
            cause: cause.to_string().lines().map(str::trim).collect::<Vec<_>>().join(" "),
            path: None,
        }
    }

    /// Names the file that the error is about, unless it already names one.
    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        self.path.get_or_insert_with(|| path.to_owned());
        self
    }

    /// The file that it is about, if any.
    pub(crate) fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub(crate) fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.path {
            Some(path) => write!(f, "{}: {}", path.display(), self.cause),
            None => f.write_str(&self.cause),
        }
    }
}

/// An option of the library, as the command calls it.
pub(crate) fn as_flag(option: &str, value: Option<&str>) -> String {
    let flag = if option == "format" { "-f".into() } else { format!("--{}", option.replace('_', "-")) };
    value.map_or(flag.clone(), |value| format!("{flag} {value}"))
}

impl From<texnodal::Error> for Error {
    fn from(error: texnodal::Error) -> Self {
        Self::from(&error)
    }
}

impl From<&texnodal::Error> for Error {
    fn from(error: &texnodal::Error) -> Self {
        Self {
            kind: error.kind(),
            cause: error.cause_worded(as_flag),
            path: error.path().map(Path::to_owned),
        }
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::new(ErrorKind::Io, error)
    }
}

/// [`Error::in_file`] for a result, the library's or our own.
pub(crate) trait InFile<T> {
    fn in_file(self, path: &Path) -> Result<T>;
}

impl<T, E: Into<Error>> InFile<T> for Result<T, E> {
    fn in_file(self, path: &Path) -> Result<T> {
        self.map_err(|error| error.into().in_file(path))
    }
}

/// Builds an [`Error`] from a kind and a format string.
macro_rules! error {
    ($kind:ident, $($cause:tt)+) => {
        $crate::error::Error::new(texnodal::ErrorKind::$kind, format_args!($($cause)+))
    };
}

/// Returns an [`Error`] unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($error:tt)+) => {
        if !$condition {
            return Err($crate::error::error!($($error)+));
        }
    };
}

pub(crate) use {ensure, error};
