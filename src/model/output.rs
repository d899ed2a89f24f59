//! Lays a model out as one `.glb` file, or as a `.gltf` file with its buffers and images beside it.

use super::buffers::Buffers;
use super::document::{Bytes, Document, GLB_LENGTH_FIELD};
use super::fields::{list, remove, set_list};
use super::rewrite::{ImageContent, OutputImage, Rewritten};
use super::uri::uri_of;
use crate::runtime::container::Container;
use crate::runtime::error::{Result, ensure, error};
use crate::runtime::values::choices;
use crate::source::ImageType;
use serde_json::Value;
use std::collections::HashSet;
use std::path::Path;

/// File systems allow 255 bytes in a name, and a letter may take four.
const LONGEST_STEM: usize = 56;

choices! {
    /// The two kinds of file that hold a glTF model.
    ModelContainer, "model container" {
        /// One binary file with everything in it.
        Glb = "glb",
        /// JSON, with the buffers beside it and the images in a folder of their own.
        Gltf = "gltf",
    }
}

impl ModelContainer {
    /// The kind that a file name's extension stands for, in either case.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self> {
        let extension = path.as_ref().extension().unwrap_or_default().to_string_lossy();
        let unknown =
            |_| error!(InvalidArgument, "a model's name must end in .glb or .gltf").in_file(path.as_ref());
        extension.parse().map_err(unknown)
    }
}

/// The content of a `.glb` file.
pub(super) fn glb(document: &Document, model: &Rewritten) -> Result<Vec<u8>> {
    let mut buffers = Buffers::without_images(document, true);
    let mut json = with_images(document, model, |image, file| {
        ("bufferView", buffers.embed(file, document.images[image.origin].view).into())
    });
    let chunk = buffers.finish(&mut json, |_| None).pop();
    let text = json.to_string().into_bytes();
    // Three headers and the padding of two chunks come to less than this.
    let length = 64 + text.len() + chunk.as_ref().map_or(0, Vec::len) + document.other_chunks.len();
    ensure!(
        u32::try_from(length).is_ok(),
        TooLarge,
        "a .glb file holds at most 4 GiB: write a .gltf file instead"
    );
    // The crate works the length out itself.
    let header = gltf::binary::Header { magic: *b"glTF", version: 2, length: 0 };
    let glb = gltf::Glb { header, json: text.into(), bin: chunk.map(Into::into) };
    let mut file = glb.to_vec().map_err(|cause| error!(Io, "{cause}"))?;
    file.extend(&document.other_chunks);
    let length = file.len() as u32;
    file[GLB_LENGTH_FIELD].copy_from_slice(&length.to_le_bytes());
    Ok(file)
}

/// The files of a `.gltf` model that is called `stem`.
pub(super) struct Loose {
    pub json: Vec<u8>,
    /// The others, each with its path from the model's folder.
    pub files: Vec<(String, Bytes)>,
    /// For each image, its path.
    pub image_paths: Vec<String>,
}

pub(super) fn gltf(document: &Document, model: &Rewritten, stem: &str) -> Loose {
    let (mut files, mut taken) = (Vec::new(), HashSet::new());
    let mut json = with_images(document, model, |image, file| {
        let name = free_name(&document.images[image.origin].stem, image, type_of(file).1, &mut taken);
        files.push((format!("{stem}_textures/{name}"), file.clone()));
        ("uri", uri_of(&files[files.len() - 1].0).into())
    });
    let path_of =
        |image: &Value| files.iter().map(|(path, _)| path).find(|path| image["uri"] == uri_of(path)).cloned();
    let image_paths = list(&json, "images").iter().filter_map(path_of).collect();
    let buffer_name =
        |place: usize| if place == 0 { format!("{stem}.bin") } else { format!("{stem}.{place}.bin") };
    let buffers =
        Buffers::without_images(document, false).finish(&mut json, |place| Some(uri_of(&buffer_name(place))));
    files.extend(buffers.into_iter().enumerate().map(|(place, bytes)| (buffer_name(place), bytes.into())));
    Loose { json: format!("{json:#}\n").into_bytes(), files, image_paths }
}

/// The file of an image, unless it shares another's.
pub(super) fn file_of<'a>(image: &'a OutputImage, document: &'a Document) -> Option<&'a Bytes> {
    match &image.content {
        ImageContent::Kept => Some(&document.images[image.origin].bytes),
        ImageContent::New(file, _) => Some(file),
        ImageContent::SameAs(_) => None,
    }
}

/// The model's JSON with its `images`. The function stores a file, and returns the key and value that lead to it.
fn with_images(
    document: &Document,
    model: &Rewritten,
    mut store: impl FnMut(&OutputImage, &Bytes) -> (&'static str, Value),
) -> Value {
    let stored = |image| file_of(image, document).map(|file| (store(image, file), type_of(file).0));
    let places: Vec<_> = model.images.iter().map(stored).collect();
    let object_of = |(place, image): (usize, &OutputImage)| {
        let owner = if let ImageContent::SameAs(other) = image.content { other } else { place };
        let ((key, value), mime_type) = places[owner].clone().expect("an image that is shared has a file");
        let mut object = list(&document.json, "images")[image.origin].clone();
        remove(&mut object, if key == "uri" { "bufferView" } else { "uri" });
        object[key] = value;
        if let Some(mime_type) = mime_type {
            object["mimeType"] = mime_type.into();
        } else if key == "bufferView" && object["mimeType"].is_null() {
            // An image in a buffer must have one.
            object["mimeType"] = "application/octet-stream".into();
        }
        object
    };
    let mut json = model.json.clone();
    set_list(&mut json, "images", model.images.iter().enumerate().map(object_of).collect());
    json
}

/// The media type of a file if it is one that we know, and its extension.
fn type_of(file: &[u8]) -> (Option<&'static str>, &'static str) {
    match (Container::sniff(file).ok().flatten(), ImageType::sniff(file)) {
        (Some(Container::Tnx), _) => (Some("image/x-tnx"), "tnx"),
        (Some(Container::Ktx2 | Container::Ktx2Zstd), _) => (Some("image/ktx2"), "ktx2"),
        (Some(Container::Dds), _) => (Some("image/vnd-ms.dds"), "dds"),
        (_, Ok(ImageType::Png)) => (Some("image/png"), "png"),
        (_, Ok(ImageType::Jpeg)) => (Some("image/jpeg"), "jpg"),
        (_, Ok(ImageType::WebP)) => (Some("image/webp"), "webp"),
        _ if file.get(4..12) == Some(b"ftypavif") => (Some("image/avif"), "avif"),
        _ => (None, "bin"),
    }
}

/// A file name that is safe on every system, and that no other image has `taken`, even in another case. The `stem` comes
/// from the model, so only its letters and digits are trusted.
fn free_name(stem: &str, image: &OutputImage, extension: &str, taken: &mut HashSet<String>) -> String {
    let safe = |letter: char| if letter.is_alphanumeric() || letter == '-' { letter } else { '_' };
    let mut stem: String = stem.chars().take(LONGEST_STEM).map(safe).collect();
    // Windows keeps these names for devices, whatever their extension.
    let device = stem.trim_end_matches(|letter: char| letter.is_ascii_digit()).to_lowercase();
    if ["aux", "com", "con", "lpt", "nul", "prn"].contains(&device.as_str()) {
        stem.push('_');
    }
    let with_role =
        if let ImageContent::New(_, Some(role)) = image.content { Some(format!("_{role}")) } else { None };
    let suffixes =
        [String::new()].into_iter().chain(with_role).chain((2_usize..).map(|number| format!("_{number}")));
    let mut names = suffixes.map(|suffix| format!("{stem}{suffix}.{extension}"));
    names.find(|name| taken.insert(name.to_lowercase())).expect("the numbers do not end")
}
