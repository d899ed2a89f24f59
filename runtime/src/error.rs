//! The library's one error type.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::path::{Path, PathBuf};

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What kind of failure an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// The input is truncated, damaged, or not an image or texture at all.
    Malformed,
    /// The input is valid, but of a type or version that this release does not read.
    Unsupported,
    /// An image or texture exceeds [`MAX_SIZE`](crate::MAX_SIZE) or [`MAX_LAYERS`](crate::MAX_LAYERS).
    TooLarge,
    /// An argument is out of range, or contradicts another.
    InvalidArgument,
    /// The format cannot store the image's alpha.
    AlphaLoss,
    /// The size or the PSNR that was asked for cannot be met.
    TargetMissed,
    /// The GPU lacks a feature or a limit is too low.
    Device,
    /// `Progress::cancel` stopped the work.
    Cancelled,
}

/// A failure, displayed as one line that names the file, where there is one, and the cause.
///
/// The cause may name options of `EncodeOptions`, as `` `tile` `` or
/// `` `alpha = ignore` ``. [`cause_worded`](Self::cause_worded) lets a tool call them by its own names.
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    /// Whether the backticks in the message enclose options. Those of another crate's message do not.
    names_options: bool,
    path: Option<PathBuf>,
    /// It is only ever read, so a panic cannot leave it half changed.
    source: Option<AssertUnwindSafe<Box<dyn std::error::Error + Send + Sync>>>,
}

impl Error {
    #[doc(hidden)]
    pub fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        // Decoders' messages may span lines.
        let message = message.to_string().lines().map(str::trim).collect::<Vec<_>>().join(" ");
        Self { kind, message, names_options: false, path: None, source: None }
    }

    /// An error whose message was written from `template`, in which backticks enclose options.
    #[doc(hidden)]
    pub fn from_template(kind: ErrorKind, template: &str, message: impl fmt::Display) -> Self {
        Self { names_options: template.contains('`'), ..Self::new(kind, message) }
    }

    /// Keeps the error of the system or of another crate that this one tells of.
    #[doc(hidden)]
    pub fn caused_by(self, source: impl std::error::Error + Send + Sync + 'static) -> Self {
        Self { source: Some(AssertUnwindSafe(Box::new(source))), ..self }
    }

    /// Names the file that the error is about, unless it already names one.
    #[doc(hidden)]
    pub fn in_file(mut self, path: &Path) -> Self {
        self.path.get_or_insert_with(|| path.to_owned());
        self
    }

    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The file that the error is about.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The cause without the file, with each option that it names replaced by `word(option, value)`.
    ///
    /// ```
    /// use texnodal_runtime::{BlockInfo, Format, Texture};
    /// let error = Texture::from_blocks(BlockInfo::new(Format::Bc1, 4, 4).signed(true), &[0; 8]).unwrap_err();
    /// assert_eq!(error.to_string(), "`signed` does not apply to bc1");
    /// let as_flag = |option: &str, value: Option<&str>| match value {
    ///     Some(value) => format!("--{option} {value}"),
    ///     None => format!("--{option}"),
    /// };
    /// assert_eq!(error.cause_worded(as_flag), "--signed does not apply to bc1");
    /// ```
    pub fn cause_worded(&self, word: impl Fn(&str, Option<&str>) -> String) -> String {
        if self.names_options { worded(&self.message, word) } else { self.message.clone() }
    }
}

/// `text` with each option between backticks replaced by `word(option, value)`.
pub fn worded(text: &str, word: impl Fn(&str, Option<&str>) -> String) -> String {
    let is_option = [false, true].into_iter().cycle();
    let pieces = text.split('`').zip(is_option).map(|(piece, is_option)| match piece.split_once(" = ") {
        _ if !is_option => piece.to_owned(),
        Some((option, value)) => word(option, Some(value)),
        None => word(piece, None),
    });
    pieces.collect()
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(path) = &self.path {
            write!(f, "{}: ", path.display())?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {
    /// The error of the system, a decoder or wgpu behind this one. Its text is part of this one's already.
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.source.as_ref().map(|source| &*source.0 as _)
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::new(ErrorKind::Io, &error).caused_by(error)
    }
}

/// Builds an [`Error`] from a kind and a format string.
#[doc(hidden)]
#[macro_export]
macro_rules! __texnodal_error {
    ($kind:ident, $template:literal $($arguments:tt)*) => {
        $crate::Error::from_template(
            $crate::ErrorKind::$kind,
            $template,
            format_args!($template $($arguments)*),
        )
    };
}

/// Returns an [`Error`] unless the condition holds.
#[doc(hidden)]
#[macro_export]
macro_rules! __texnodal_ensure {
    ($condition:expr, $kind:ident, $($message:tt)+) => {{
        let holds: bool = $condition;
        if !holds {
            return Err($crate::__texnodal_error!($kind, $($message)+));
        }
    }};
}

// An exported macro lands in the crate's root, where these names would clash with those of `log` in a glob import.
pub use {__texnodal_ensure as ensure, __texnodal_error as error};
