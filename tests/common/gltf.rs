//! Small glTF models, and a reader of them that shares no code with the library's.

#![allow(dead_code, reason = "each test program uses a part")]

use serde_json::{Value, json};
use texnodal::Image;

/// A model with its one buffer, as a `.glb` file holds it.
#[derive(Clone, Debug, PartialEq)]
pub struct Glb {
    pub json: Value,
    pub data: Vec<u8>,
}

impl Glb {
    /// A model of these fields, and nothing else.
    pub fn new(mut json: Value) -> Self {
        json["asset"] = json!({ "version": "2.0" });
        Self { json, data: Vec::new() }
    }

    /// Adds an item to one of the root's lists, and returns its index.
    pub fn push(&mut self, list: &str, item: Value) -> usize {
        let mut items = self.json[list].as_array().cloned().unwrap_or_default();
        items.push(item);
        let index = items.len() - 1;
        self.json[list] = items.into();
        index
    }

    /// Adds bytes to the buffer, and returns their offset.
    pub fn append(&mut self, bytes: &[u8]) -> usize {
        let offset = self.data.len().next_multiple_of(4);
        self.data.resize(offset, 0);
        self.data.extend(bytes);
        match self.json["buffers"].is_null() {
            true => self.json["buffers"] = json!([{ "byteLength": self.data.len() }]),
            false => self.json["buffers"][0]["byteLength"] = self.data.len().into(),
        }
        offset
    }

    pub fn add_view(&mut self, bytes: &[u8]) -> usize {
        let offset = self.append(bytes);
        self.push("bufferViews", json!({ "buffer": 0, "byteOffset": offset, "byteLength": bytes.len() }))
    }

    pub fn add_image(&mut self, file: &[u8]) -> usize {
        let view = self.add_view(file);
        self.push("images", json!({ "bufferView": view, "mimeType": "image/png" }))
    }

    pub fn with_images(mut self, images: &[&Image]) -> Self {
        images.iter().for_each(|image| _ = self.add_image(&png(image)));
        self
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut file = b"glTF\x02\0\0\0....".to_vec();
        for (kind, mut chunk, padding) in
            [(b"JSON", self.json.to_string().into_bytes(), b' '), (b"BIN\0", self.data.clone(), 0)]
        {
            chunk.resize(chunk.len().next_multiple_of(4), padding);
            if !chunk.is_empty() {
                file.extend([&(chunk.len() as u32).to_le_bytes()[..], kind, &chunk].concat());
            }
        }
        let length = file.len() as u32;
        file[8..12].copy_from_slice(&length.to_le_bytes());
        file
    }

    pub fn from_bytes(file: &[u8]) -> Self {
        let word = |at: usize| u32::from_le_bytes(file[at..at + 4].try_into().unwrap()) as usize;
        assert_eq!((&file[..4], word(8)), (&b"glTF"[..], file.len()));
        let end = 20 + word(12);
        let has_data = file.get(end + 4..end + 8) == Some(b"BIN\0");
        let data = if has_data { file[end + 8..][..word(end)].to_vec() } else { Vec::new() };
        Self { json: serde_json::from_slice(&file[20..end]).unwrap(), data }
    }

    /// The bytes that a buffer view, or an extension of one, refers to.
    pub fn span(&self, span: &Value) -> &[u8] {
        assert_eq!(span["buffer"], 0);
        &self.data[number(&span["byteOffset"])..][..number(&span["byteLength"])]
    }

    pub fn image(&self, index: &Value) -> &[u8] {
        self.span(&self.json["bufferViews"][number(&self.json["images"][number(index)]["bufferView"])])
    }

    /// The texture in the slot at this JSON pointer.
    pub fn texture(&self, slot: &str) -> &Value {
        &self.json["textures"][number(&self.json.pointer(slot).unwrap()["index"])]
    }

    /// The index of the image that a viewer draws in that slot.
    pub fn drawn(&self, slot: &str) -> &Value {
        let texture = self.texture(slot);
        texture.pointer("/extensions/KHR_texture_basisu/source").unwrap_or(&texture["source"])
    }
}

/// A field that is absent is 0.
fn number(value: &Value) -> usize {
    value.as_f64().unwrap_or(0.0) as usize
}

pub fn png(image: &Image) -> Vec<u8> {
    image.to_png().unwrap()
}
