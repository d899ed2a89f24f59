//! Files that may be plain images or compressed textures, and the images in a folder.

use crate::console;
use crate::error::{Error, InFile, Result, as_flag, ensure, error};
use crate::panics::contained;
use std::io::{IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use texnodal::{
    Container, Format, HdrFile, Image, ImageType, InputFile, Reference, Source, Texture, Warning,
};

/// So many of a file's first bytes tell its type.
const SIGNATURE_BYTES: u64 = 32;

pub(crate) enum Input {
    Image(Image),
    Hdr(HdrFile),
    Texture(Texture, Container),
}

impl Input {
    /// Reads a file, and prints any warnings about it.
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let read = || match path.metadata() {
            _ if is_stdin(path) => Ok(InputFile::from_bytes(standard_input()?)?),
            Ok(_) => Ok(InputFile::open(path)?),
            Err(cause) => Err(crate::wildcards::not_opened(path, cause)),
        };
        let file = contained("the decoder", read).in_file(path)?;
        tell_warnings(path, file.warnings());
        Ok(match file {
            InputFile::Standard(file) => Self::Image(file.image),
            InputFile::Hdr(file) => Self::Hdr(file),
            InputFile::Texture(file) => Self::Texture(file.texture, file.container),
        })
    }
}

/// The library's source for a path that the user gave.
pub(crate) fn source_of(path: &Path) -> Result<Source<'static>> {
    Ok(if is_stdin(path) { Source::bytes(standard_input()?).named(path) } else { Source::file(path) })
}

/// Calls `read` with the source for a path. An error names the file, and says so if a wildcard matched nothing.
pub(crate) fn read_source<T>(
    path: &Path,
    read: impl FnOnce(Source<'static>) -> texnodal::Result<T>,
) -> Result<T> {
    let attempt = || match path.metadata() {
        Err(cause) if !is_stdin(path) => Err(crate::wildcards::not_opened(path, cause)),
        _ => Ok(read(source_of(path)?)?),
    };
    contained("the decoder", attempt).in_file(path)
}

/// Reads a file as the reference of a comparison, and prints any warnings about it.
pub(crate) fn open_reference(path: &Path) -> Result<Reference<'static>> {
    let reference = read_source(path, Reference::open)?;
    tell_warnings(path, reference.warnings());
    Ok(reference)
}

pub(crate) fn tell_warnings(path: &Path, warnings: &[Warning]) {
    warnings.iter().for_each(|warning| console::warn(path, warning.worded(as_flag)));
}

/// Whether an input is `-`, which stands for standard input.
pub(crate) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// All of standard input, which is read once.
pub(crate) fn standard_input() -> Result<&'static [u8]> {
    static BYTES: LazyLock<Result<Vec<u8>>> = LazyLock::new(|| {
        let (mut stdin, mut bytes) = (std::io::stdin().lock(), Vec::new());
        ensure!(!stdin.is_terminal(), InvalidArgument, "standard input is a terminal: redirect a file to it");
        // What is no file of ours is refused by its first bytes, so that an endless stream is not read to its end.
        stdin.by_ref().take(SIGNATURE_BYTES).read_to_end(&mut bytes)?;
        if Container::sniff(&bytes)?.is_none() {
            ImageType::sniff(&bytes)?;
        }
        stdin.read_to_end(&mut bytes)?;
        Ok(bytes)
    });
    BYTES.as_deref().map_err(|error| Error::new(error.kind(), error))
}

/// Opens a file that must be a texture.
pub(super) fn open_texture(path: &Path) -> Result<(Texture, Container)> {
    match Input::open(path)? {
        Input::Texture(texture, container) => Ok((texture, container)),
        Input::Image(_) | Input::Hdr(_) => {
            Err(error!(Unsupported, "this is a plain image, not a .tnx, DDS, KTX2 or .astc texture")
                .in_file(path))
        }
    }
}

/// What `format` keeps of an image, as a person expects to see it: one channel is grey, not red.
pub(crate) fn as_shown(mut image: Image, format: Format) -> Image {
    match format.channels() {
        1 => image.pixels_mut().iter_mut().for_each(|texel| *texel = [texel[0], texel[0], texel[0], 255]),
        2 => image.pixels_mut().iter_mut().for_each(|texel| texel[2] = 0),
        _ => {}
    }
    image
}

/// The plain images under `folder` in order, known by their extension or content, and the errors met on the
/// way. Hidden files and folders are passed over.
pub(super) fn images_in(folder: &Path) -> (Vec<PathBuf>, Vec<Error>) {
    files_in(folder, is_image)
}

/// The same, with its textures too.
pub(super) fn images_and_textures_in(folder: &Path) -> (Vec<PathBuf>, Vec<Error>) {
    files_in(folder, |path| is_image(path) || is_texture(path))
}

fn files_in(folder: &Path, is_wanted: fn(&Path) -> bool) -> (Vec<PathBuf>, Vec<Error>) {
    let (mut images, mut errors) = (Vec::new(), Vec::new());
    let walk = walkdir::WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
    for entry in walk
        .filter_entry(|entry| entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b"."))
    {
        match entry {
            Ok(entry) if entry.file_type().is_file() && is_wanted(entry.path()) => {
                images.push(entry.into_path())
            }
            Ok(_) => {}
            Err(cause) => errors.push(error!(Io, "{cause}")),
        }
    }
    if images.is_empty() && errors.is_empty() {
        errors.push(error!(Io, "the folder has no images").in_file(folder));
    }
    (images, errors)
}

fn head_of(path: &Path) -> Option<Vec<u8>> {
    let mut head = Vec::new();
    std::fs::File::open(path).ok()?.take(SIGNATURE_BYTES).read_to_end(&mut head).ok()?;
    Some(head)
}

fn is_texture(path: &Path) -> bool {
    let by_content = || Container::sniff(&head_of(path)?).ok().flatten();
    Container::from_path(path).is_ok() || by_content().is_some()
}

fn is_image(path: &Path) -> bool {
    let by_content = || {
        let head = head_of(path)?;
        // TGA and BMP have too little of a signature to tell them from other files.
        ImageType::sniff(&head).ok().filter(|format| !matches!(format, ImageType::Tga | ImageType::Bmp))
    };
    let extension = path.extension().unwrap_or_default();
    ImageType::EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known)) || by_content().is_some()
}

/// The folder that holds `path`.
pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Refuses to let `output` replace one of `inputs`.
pub(crate) fn check_not_input(output: &Path, inputs: &[PathBuf]) -> Result<()> {
    let Ok(existing) = output.canonicalize() else { return Ok(()) };
    match inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == existing)) {
        true => Err(output_is_input(output)),
        false => Ok(()),
    }
}

pub(super) fn output_is_input(output: &Path) -> Error {
    error!(InvalidArgument, "the output would replace an input: choose another with -o").in_file(output)
}
