//! Files that may be plain images or compressed textures, and the images in a folder.

use crate::console;
use crate::error::{Error, InFile, Result, as_flag, ensure, error};
use crate::panics::contained;
use std::io::{IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use texnodal::{
    AlphaMode, ColorSpace, Container, Format, HdrFile, HdrImage, Image, ImageType, InputFile, Texture,
};

const IMAGE_EXTENSIONS: [&str; 13] =
    ["png", "jpg", "jpeg", "tga", "webp", "tif", "tiff", "psd", "psb", "bmp", "gif", "hdr", "exr"];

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
        file.warnings().iter().for_each(|warning| console::warn(path, warning.worded(as_flag)));
        Ok(match file {
            InputFile::Standard(file) => Self::Image(file.image),
            InputFile::Hdr(file) => Self::Hdr(file),
            InputFile::Texture(file) => Self::Texture(file.texture, file.container),
        })
    }

    pub(crate) fn is_hdr(&self) -> bool {
        match self {
            Self::Image(_) => false,
            Self::Hdr(_) => true,
            Self::Texture(texture, _) => texture.format().is_hdr(),
        }
    }

    /// Whether its colour has been multiplied by its alpha.
    pub(crate) fn is_multiplied(&self) -> bool {
        match self {
            Self::Image(_) => false,
            Self::Hdr(file) => file.is_premultiplied,
            Self::Texture(texture, _) => texture.alpha_mode() == AlphaMode::Premultiplied,
        }
    }

    /// The image, or level 0 of the texture's first layer.
    pub(crate) fn into_image(self) -> Result<Image> {
        match self {
            Self::Image(image) => Ok(image),
            Self::Hdr(_) => {
                Err(error!(Unsupported, "the image is high dynamic range, and the reference is not"))
            }
            Self::Texture(texture, _) => Ok(as_shown(texture.decode(0, 0)?, texture.format())),
        }
    }

    /// The same as linear light.
    pub(crate) fn into_light(self) -> Result<HdrImage> {
        match self {
            Self::Image(image) => Ok(HdrImage::from_image(&image, ColorSpace::Srgb)),
            Self::Hdr(file) => Ok(file.image),
            Self::Texture(texture, _) => Ok(texture.decode_hdr(0, 0)?),
        }
    }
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
    let (mut images, mut errors) = (Vec::new(), Vec::new());
    let walk = walkdir::WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
    for entry in walk
        .filter_entry(|entry| entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b"."))
    {
        match entry {
            Ok(entry) if entry.file_type().is_file() && is_image(entry.path()) => {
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

fn is_image(path: &Path) -> bool {
    let by_content = || {
        let head = head_of(path)?;
        // TGA and BMP have too little of a signature to tell them from other files.
        ImageType::sniff(&head).ok().filter(|format| !matches!(format, ImageType::Tga | ImageType::Bmp))
    };
    let extension = path.extension().unwrap_or_default();
    IMAGE_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known)) || by_content().is_some()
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
