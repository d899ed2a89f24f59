//! A model as it has been read: its JSON, and the bytes of its buffers and images.

use super::fields::{check_shape, extensions, index, list, needed_number, number};
use super::uri::{Access, inline_data};
use crate::pipeline::blame;
use crate::runtime::error::{Error, Result, ensure, error};
use serde_json::Value;
use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

const GLB_MAGIC: &[u8] = b"glTF";
const GLB_HEADER_BYTES: usize = 12;
const CHUNK_HEADER_BYTES: usize = 8;
/// Where the header has the length of the whole file.
pub(super) const GLB_LENGTH_FIELD: Range<usize> = 8..12;
const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// A part of some bytes that others may share.
#[derive(Clone, Debug)]
pub(super) struct Bytes {
    all: Arc<Vec<u8>>,
    range: Range<usize>,
}

impl Bytes {
    fn part(&self, range: Range<usize>) -> Option<Self> {
        let start = self.range.start;
        self.get(range.clone())
            .map(|_| Self { all: self.all.clone(), range: start + range.start..start + range.end })
    }
}

impl From<Vec<u8>> for Bytes {
    fn from(all: Vec<u8>) -> Self {
        Self { range: 0..all.len(), all: Arc::new(all) }
    }
}

impl std::ops::Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.all[self.range.clone()]
    }
}

#[derive(Debug)]
pub(super) struct SourceImage {
    /// Its file, or else the model's with its number and name.
    pub label: PathBuf,
    /// What a file that is made from it is called after.
    pub stem: String,
    pub bytes: Bytes,
    /// The buffer view that held it, if one did.
    pub view: Option<usize>,
}

/// Some bytes of a buffer, which a buffer view or one of its extensions refers to.
#[derive(Clone, Debug)]
pub(super) struct Span {
    pub view: usize,
    /// The name of the extension, such as `EXT_meshopt_compression`, if it is not the view's own span.
    pub extension: Option<String>,
    pub buffer: usize,
    pub range: Range<usize>,
}

#[derive(Debug)]
pub(super) struct Document {
    pub json: Value,
    /// A buffer has no bytes if it only reserves room for what is decompressed from another.
    pub buffers: Vec<Option<Bytes>>,
    pub spans: Vec<Span>,
    pub images: Vec<SourceImage>,
    /// Whatever follows the binary chunk of a `.glb` file. An extension may have chunks of its own.
    pub other_chunks: Vec<u8>,
    /// The other files that have been read.
    pub files: Vec<PathBuf>,
}

impl Document {
    /// Reads the content of a `.gltf` or `.glb` file that has this `name`, and all that it refers to.
    pub(super) fn read(bytes: &[u8], name: &Path, access: &Access) -> Result<Self> {
        let Parts { json, chunk, other_chunks } = split(bytes)?;
        let mut reader = Reader { access, files: HashMap::new() };
        let mut chunk = chunk.map(Bytes::from);
        let read_buffer = |(place, buffer)| reader.buffer(place, buffer, chunk.take());
        let buffers: Vec<_> =
            list(&json, "buffers").iter().enumerate().map(read_buffer).collect::<Result<_>>()?;
        let mut document = Self {
            spans: spans_of(&json, &buffers)?,
            json,
            buffers,
            other_chunks,
            images: Vec::new(),
            files: Vec::new(),
        };
        let read_image = |place| document.image(place, name, &mut reader);
        document.images = (0..list(&document.json, "images").len()).map(read_image).collect::<Result<_>>()?;
        document.files = reader.files.into_keys().collect();
        document.files.sort();
        Ok(document)
    }

    fn image(&self, place: usize, model: &Path, reader: &mut Reader) -> Result<SourceImage> {
        let (image, owner) = (&list(&self.json, "images")[place], format!("image {place}"));
        let view = index(&self.json, "bufferViews", image, "bufferView", &owner)?;
        let (bytes, file) = match (view, image["uri"].as_str()) {
            (Some(view), _) => {
                let span = self.spans.iter().find(|span| span.view == view).expect("each view has a span");
                let bytes =
                    self.buffers[span.buffer].as_ref().and_then(|buffer| buffer.part(span.range.clone()));
                (bytes.ok_or_else(|| error!(Malformed, "{owner} is in a buffer that has no data"))?, None)
            }
            (None, Some(uri)) => reader.read(uri, &owner)?,
            (None, None) => return Err(error!(Malformed, "{owner} has neither a uri nor a bufferView")),
        };
        let name = image["name"].as_str().filter(|name| !name.is_empty());
        let file_stem =
            file.as_ref().and_then(|file| file.file_stem()).map(|stem| stem.to_string_lossy().into());
        let stem = file_stem.or(name.map(String::from)).unwrap_or_else(|| format!("image{place}"));
        let label = file.unwrap_or_else(|| match name {
            Some(name) => format!("{} ({owner}, {name})", model.display()).into(),
            None => format!("{} ({owner})", model.display()).into(),
        });
        Ok(SourceImage { label, stem, bytes, view })
    }
}

/// The other files that a model refers to, whether or not they exist. None of them is read.
pub(super) fn files_of(bytes: &[u8], access: &Access) -> Result<Vec<PathBuf>> {
    let Parts { json, .. } = split(bytes)?;
    let uris = ["buffers", "images"]
        .iter()
        .flat_map(|name| list(&json, name))
        .filter_map(|item| item["uri"].as_str());
    Ok(uris.filter_map(|uri| access.path_of(uri).ok()).collect())
}

/// The JSON of a file of either kind, and the rest of a `.glb` file.
struct Parts {
    json: Value,
    chunk: Option<Vec<u8>>,
    other_chunks: Vec<u8>,
}

fn split(bytes: &[u8]) -> Result<Parts> {
    ensure!(!bytes.is_empty(), Malformed, "the file is empty");
    if !bytes.starts_with(GLB_MAGIC) {
        return Ok(Parts { json: parse(bytes)?, chunk: None, other_chunks: Vec::new() });
    }
    // The crate would overflow on a length that is less than the header's, and would read on beyond a longer one.
    let length =
        bytes.get(GLB_LENGTH_FIELD).map_or(0, |field| bytemuck::pod_read_unaligned::<u32>(field).to_le());
    let whole = bytes.get(..length as usize).filter(|whole| whole.len() >= GLB_HEADER_BYTES);
    let whole = whole.ok_or_else(|| error!(Malformed, "the file is cut short, or its header is damaged"))?;
    let glb = gltf::Glb::from_slice(whole)
        .map_err(|cause| error!(Malformed, "the GLB file is damaged: {cause}"))?;
    let known_bytes: usize =
        [&glb.json].into_iter().chain(&glb.bin).map(|chunk| CHUNK_HEADER_BYTES + chunk.len()).sum();
    let other_chunks = whole[GLB_HEADER_BYTES + known_bytes..].to_vec();
    Ok(Parts { json: parse(&glb.json)?, chunk: glb.bin.map(Into::into), other_chunks })
}

fn parse(text: &[u8]) -> Result<Value> {
    let text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
    ensure!(
        text.trim_ascii_start().starts_with(b"{"),
        Malformed,
        "not a glTF model: expected a .gltf or .glb file"
    );
    // Some exporters pad the chunk with zeros in place of spaces.
    let end = text.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
    let json = serde_json::from_slice(&text[..end])
        .map_err(|cause| error!(Malformed, "its JSON is damaged: {cause}"))?;
    check_shape(&json)?;
    Ok(json)
}

/// The spans of every buffer view, each view's own first.
fn spans_of(json: &Value, buffers: &[Option<Bytes>]) -> Result<Vec<Span>> {
    let mut spans = Vec::new();
    for (view, object) in list(json, "bufferViews").iter().enumerate() {
        let owner = format!("buffer view {view}");
        let of_extensions = extensions(object).filter(|(_, extension)| !extension["buffer"].is_null());
        for (extension, object) in
            [(None, object)].into_iter().chain(of_extensions.map(|(name, x)| (Some(name), x)))
        {
            let buffer = index(json, "buffers", object, "buffer", &owner)?;
            let buffer = buffer.ok_or_else(|| error!(Malformed, "{owner} has no buffer"))?;
            let start = number(object, "byteOffset", &owner)?.unwrap_or(0);
            let range = start..start.saturating_add(needed_number(object, "byteLength", &owner)?);
            let fits = buffers[buffer].as_ref().is_none_or(|bytes| range.end <= bytes.len());
            ensure!(fits, Malformed, "{owner} reaches beyond the end of buffer {buffer}");
            spans.push(Span { view, extension: extension.cloned(), buffer, range });
        }
    }
    Ok(spans)
}

/// Reads each file once, however many URIs name it.
struct Reader<'a> {
    access: &'a Access,
    files: HashMap<PathBuf, Bytes>,
}

impl Reader<'_> {
    /// The bytes of a URI, and its file unless it is a data URI.
    fn read(&mut self, uri: &str, owner: &str) -> Result<(Bytes, Option<PathBuf>)> {
        if let Some(data) = inline_data(uri) {
            let of_owner = |cause: Error| error!(Malformed, "{owner}: {cause}");
            return Ok((data.map_err(of_owner)?.into(), None));
        }
        let path = self.access.path_of(uri)?;
        if !self.files.contains_key(&path) {
            self.files.insert(path.clone(), self.access.read(&path, uri)?.into());
        }
        Ok((self.files[&path].clone(), Some(path)))
    }

    /// The bytes of a buffer. The first of a `.glb` file is its `chunk`.
    fn buffer(&mut self, place: usize, buffer: &Value, chunk: Option<Bytes>) -> Result<Option<Bytes>> {
        let owner = format!("buffer {place}");
        let length = needed_number(buffer, "byteLength", &owner)?;
        let (bytes, file) = match (buffer["uri"].as_str(), chunk) {
            (Some(uri), _) => self.read(uri, &owner)?,
            (None, Some(chunk)) => (chunk, None),
            (None, None) => {
                // An extension, such as meshopt's, says why there is no data.
                ensure!(buffer["extensions"].is_object() || place > 0, Malformed, "{owner} has no data");
                return Ok(None);
            }
        };
        let short = || error!(Malformed, "{owner} should have {length} bytes, and has only {}", bytes.len());
        bytes.part(0..length).map(Some).ok_or_else(|| blame(short(), file.as_deref()))
    }
}
