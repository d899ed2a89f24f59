//! Takes the compressed textures out of a glTF document, so that Bevy's loader can read the rest.

use bevy::asset::LoadContext;
use bevy::prelude::*;
use gltf::Glb;
use serde_json::{Value, json};
use std::borrow::Cow;
use texnodal_runtime::{ErrorKind, Texture};

const BASISU: &str = "KHR_texture_basisu";

/// A PNG file of one white texel.
const BLANK: &str = "data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAAC0lEQVR4nGP4DwQACfsD/fteaysAAAAASUVORK5CYII=";

/// One of the model's textures whose image is a `.tnx` or KTX2 file.
pub(super) struct Compressed {
    /// Its place among the document's textures.
    pub index: usize,
    pub texture: Texture,
    pub is_tnx: bool,
    /// The keys under which materials refer to it, such as `normalTexture`.
    pub slots: Vec<String>,
}

pub(super) struct Document<'a> {
    json: Value,
    /// It is `None` for a `.gltf` file.
    container: Option<Glb<'a>>,
}

impl<'a> Document<'a> {
    pub(super) fn parse(bytes: &'a [u8]) -> Result<Self> {
        let container = bytes.starts_with(b"glTF").then(|| Glb::from_slice(bytes)).transpose()?;
        let json = serde_json::from_slice(container.as_ref().map_or(bytes, |container| &container.json))?;
        Ok(Self { json, container })
    }

    pub(super) fn to_bytes(&self) -> Result<Vec<u8>> {
        let json = serde_json::to_vec(&self.json)?;
        match &self.container {
            Some(Glb { header, bin, .. }) => {
                Ok(Glb { header: *header, json: json.into(), bin: bin.as_deref().map(Cow::Borrowed) }
                    .to_vec()?)
            }
            None => Ok(json),
        }
    }

    pub(super) fn fills_slot(&self, slot: &str) -> bool {
        slots_in(&self.json["materials"]).iter().any(|(name, _)| name == slot)
    }

    /// Reads every texture that texnodal opens, and points the document's at a blank image instead.
    pub(super) async fn take_compressed(&mut self, context: &mut LoadContext<'_>) -> Result<Vec<Compressed>> {
        let (slots, mut taken) = (slots_in(&self.json["materials"]), Vec::new());
        for (index, entry) in list(&self.json["textures"]).iter().enumerate() {
            let source = entry["extensions"][BASISU].get("source").unwrap_or(&entry["source"]);
            let image = item(&self.json["images"], source);
            let is_tnx = has_type(image, "image/x-tnx", ".tnx");
            if !is_tnx && !has_type(image, "image/ktx2", ".ktx2") {
                continue;
            }
            let name = image["uri"].as_str().map_or_else(|| format!("image {source}"), str::to_owned);
            let bytes = self.bytes_of(image, context).await.map_err(|cause| format!("{name}: {cause}"))?;
            let texture = match bytes.map(|bytes| Texture::from_bytes(&bytes)) {
                Some(Ok(texture)) => texture,
                // Bevy reads some formats that texnodal does not, such as ETC2.
                Some(Err(error)) if is_tnx || error.kind() != ErrorKind::Unsupported => {
                    return Err(format!("{name}: {error}").into());
                }
                _ => continue,
            };
            let slots = slots.iter().filter(|(_, texture)| *texture == index).map(|(slot, _)| slot.clone());
            taken.push(Compressed { index, texture, is_tnx, slots: slots.collect() });
        }
        self.blank_out(&taken);
        Ok(taken)
    }

    fn blank_out(&mut self, taken: &[Compressed]) {
        let blank = list(&self.json["images"]).len();
        if let Some(images) = self.json.get_mut("images").and_then(Value::as_array_mut) {
            images.push(json!({ "uri": BLANK }));
        }
        for texture in taken {
            self.json["textures"][texture.index]["source"] = blank.into();
        }
        if let Some(required) = self.json.get_mut("extensionsRequired").and_then(Value::as_array_mut) {
            required.retain(|name| name != BASISU);
        }
    }

    /// The file that an image refers to. It is `None` if that is within a data URI, which is left to Bevy.
    async fn bytes_of(
        &self,
        image: &Value,
        context: &mut LoadContext<'_>,
    ) -> Result<Option<Vec<u8>>, String> {
        if let Some(uri) = image["uri"].as_str() {
            return read_beside(uri, context).await;
        }
        let view = item(&self.json["bufferViews"], &image["bufferView"]);
        let buffer = match item(&self.json["buffers"], &view["buffer"])["uri"].as_str() {
            Some(uri) => read_beside(uri, context).await?.map(Cow::Owned),
            None => Some(Cow::Borrowed(
                self.container.as_ref().and_then(|glb| glb.bin.as_deref()).unwrap_or_default(),
            )),
        };
        let [start, length] = ["byteOffset", "byteLength"].map(|key| number(&view[key]).unwrap_or(0));
        let part = |buffer: Cow<[u8]>| Some(buffer.get(start..)?.get(..length)?.to_vec());
        buffer.map(|buffer| part(buffer).ok_or_else(|| "it lies beyond its buffer".into())).transpose()
    }
}

async fn read_beside(uri: &str, context: &mut LoadContext<'_>) -> Result<Option<Vec<u8>>, String> {
    if uri.starts_with("data:") {
        return Ok(None);
    }
    let name = percent_encoding::percent_decode_str(uri).decode_utf8_lossy();
    let path = context.path().resolve_embed_str(&name).map_err(|cause| cause.to_string())?;
    context.read_asset_bytes(path).await.map(Some).map_err(|cause| cause.to_string())
}

fn has_type(image: &Value, media_type: &str, extension: &str) -> bool {
    image["mimeType"] == media_type
        || image["uri"].as_str().is_some_and(|uri| uri.to_lowercase().ends_with(extension))
}

/// Each reference to a texture at any depth, as its key and the texture's index. In glTF and in all of Khronos's extensions
/// such a key ends in `Texture`.
fn slots_in(value: &Value) -> Vec<(String, usize)> {
    let of_field = |(key, field): (&String, &Value)| match number(&field["index"]) {
        Some(texture) if key.ends_with("Texture") => vec![(key.clone(), texture)],
        _ => slots_in(field),
    };
    match value {
        Value::Array(items) => items.iter().flat_map(slots_in).collect(),
        Value::Object(fields) => fields.iter().flat_map(of_field).collect(),
        _ => Vec::new(),
    }
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn number(value: &Value) -> Option<usize> {
    value.as_u64()?.try_into().ok()
}

/// It is null if there is no such item. Bevy's loader then reports the mistake.
fn item<'a>(items: &'a Value, index: &Value) -> &'a Value {
    number(index).and_then(|index| items.get(index)).unwrap_or(&Value::Null)
}
