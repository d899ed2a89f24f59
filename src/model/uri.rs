//! Turns a model's URI into bytes. It reads only data URIs, and regular files in the folders that are allowed.
//!
//! A model may come from anyone. Without this limit it could have any file that its reader can open copied into the output.

use crate::runtime::error::{Error, Result, ensure, error};
use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use std::path::{Component, Path, PathBuf};

/// Exporters differ in whether they pad.
const BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::STANDARD,
    GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

/// What a relative URI may not hold as it is.
const RESERVED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b'/');

/// The URI of a relative path that has `/` between its parts.
pub(super) fn uri_of(path: &str) -> String {
    utf8_percent_encode(path, RESERVED).to_string()
}

/// The content of a data URI, if `uri` is one.
pub(super) fn inline_data(uri: &str) -> Option<Result<Vec<u8>>> {
    let rest = scheme_of(uri)
        .filter(|scheme| scheme.eq_ignore_ascii_case("data"))
        .map(|scheme| &uri[scheme.len()..])?;
    Some(match rest.split_once(',') {
        Some((head, data)) if head.ends_with(";base64") => {
            let text: Vec<u8> = percent_decode_str(data).filter(|byte| !byte.is_ascii_whitespace()).collect();
            BASE64.decode(text).map_err(|cause| error!(Malformed, "its data URI is damaged: {cause}"))
        }
        Some((_, data)) => Ok(percent_decode_str(data).collect()),
        None => Err(error!(Malformed, "its data URI has no comma")),
    })
}

/// One letter before a colon is a drive of Windows, and no scheme.
fn scheme_of(uri: &str) -> Option<&str> {
    let (scheme, _) = uri.split_once(':')?;
    let is_valid = scheme.chars().all(|letter| letter.is_ascii_alphanumeric() || "+-.".contains(letter));
    (is_valid && scheme.len() > 1).then_some(scheme)
}

/// Where a model's files may be.
pub(super) struct Access {
    /// What URIs are relative to. A model that is given as bytes has none.
    folder: Option<PathBuf>,
    /// Each folder that is allowed, both as it is spelt and as its links resolve.
    allowed: Vec<PathBuf>,
}

impl Access {
    pub(super) fn new(folder: Option<&Path>, others: &[PathBuf]) -> Self {
        let folders = folder.into_iter().chain(others.iter().map(PathBuf::as_path));
        let spellings = |folder: &Path| [Some(without_dots(folder)), folder.join(".").canonicalize().ok()];
        Self { folder: folder.map(Path::to_owned), allowed: folders.flat_map(spellings).flatten().collect() }
    }

    /// The path that `uri` names, if it is within the folders. The file system is not asked about any other.
    pub(super) fn path_of(&self, uri: &str) -> Result<PathBuf> {
        ensure!(
            scheme_of(uri).is_none(),
            Unsupported,
            "the URI \"{uri}\" is not the path of a file, and nothing is fetched"
        );
        let no_folder =
            || error!(Unsupported, "\"{uri}\" is another file, and a model in memory must hold all its data");
        let folder = self.folder.as_ref().ok_or_else(no_folder)?;
        // Exporters on Windows write backslashes, and some leave a percent sign in a name as it is.
        let [decoded, literal] = [&*percent_decode_str(uri).decode_utf8_lossy(), uri]
            .map(|name| folder.join(name.replace('\\', "/")));
        self.check_within(&without_dots(&decoded), uri)?;
        let is_literal =
            !decoded.exists() && self.check_within(&without_dots(&literal), uri).is_ok() && literal.exists();
        Ok(if is_literal { literal } else { decoded })
    }

    /// Reads the file at the `path` that [`path_of`](Self::path_of) gave for `uri`.
    pub(super) fn read(&self, path: &Path, uri: &str) -> Result<Vec<u8>> {
        let of_file = |cause: std::io::Error| Error::from(cause).in_file(path);
        let real = path.canonicalize().map_err(of_file)?;
        self.check_within(&real, uri)?;
        ensure!(real.is_file(), Unsupported, "the URI \"{uri}\" is not a regular file");
        std::fs::read(real).map_err(of_file)
    }

    fn check_within(&self, path: &Path, uri: &str) -> Result<()> {
        ensure!(
            self.allowed.iter().any(|folder| path.starts_with(folder)),
            Unsupported,
            "the URI \"{}\" leads out of the model's folder: if you trust the model, name the other with `allow_folder`",
            // Backticks would be taken to enclose an option.
            uri.replace('`', "'")
        );
        Ok(())
    }
}

/// The absolute path, with each `..` taken by its spelling alone.
pub(crate) fn without_dots(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(Path::new(".").join(path)).unwrap_or(path.into());
    absolute.components().fold(PathBuf::new(), |mut path, component| {
        match component {
            Component::ParentDir => _ = path.pop(),
            other => path.push(other),
        }
        path
    })
}
