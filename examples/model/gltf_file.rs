//! A glTF file, and the bytes of its buffers and images.

use crate::Result;
use base64::Engine;
use std::path::Path;

/// Files that need these can be drawn all the same. Each is read here, or changes only the look.
const UNDERSTOOD: [&str; 2] = ["KHR_texture_basisu", "KHR_materials_"];

pub struct GltfFile<'a> {
    pub document: gltf::Document,
    pub buffers: Vec<Vec<u8>>,
    path: &'a Path,
}

impl<'a> GltfFile<'a> {
    /// Other files are looked for beside `path`.
    pub fn new(bytes: &[u8], path: &'a Path) -> Result<Self> {
        let gltf::Gltf { document, mut blob } = gltf::Gltf::from_slice_without_validation(bytes)?;
        let mut json = document.into_json();
        json.extensions_required.retain(|name| !UNDERSTOOD.iter().any(|start| name.starts_with(start)));
        let document = gltf::Document::from_json(json)?;
        let content = |buffer: gltf::Buffer| match buffer.source() {
            gltf::buffer::Source::Bin => Ok(blob.take().ok_or("a buffer has no content")?),
            gltf::buffer::Source::Uri(uri) => read(uri, path),
        };
        let buffers = document.buffers().map(content).collect::<Result<_>>()?;
        Ok(Self { document, buffers, path })
    }

    /// A texture's image, which is the compressed one if it has two.
    pub fn image_of(&self, texture: &gltf::Texture<'_>) -> Result<usize> {
        let basis =
            texture.extension_value("KHR_texture_basisu").and_then(|extension| extension["source"].as_u64());
        let index = basis.map(|index| index as usize).or_else(|| Some(texture.source()?.index()));
        Ok(index.ok_or_else(|| format!("texture {} has no image", texture.index()))?)
    }

    pub fn image_bytes(&self, index: usize) -> Result<Vec<u8>> {
        let image = self.document.as_json().images.get(index).ok_or("there is no such image")?;
        if let Some(uri) = &image.uri {
            return read(uri, self.path);
        }
        let view = image
            .buffer_view
            .and_then(|view| self.document.views().nth(view.value()))
            .ok_or("it has no content")?;
        let bytes = self.buffers[view.buffer().index()]
            .get(view.offset()..)
            .and_then(|rest| rest.get(..view.length()));
        Ok(bytes.ok_or("it lies beyond its buffer")?.to_vec())
    }
}

fn read(uri: &str, model: &Path) -> Result<Vec<u8>> {
    if let Some((_, text)) = uri.strip_prefix("data:").and_then(|rest| rest.split_once(";base64,")) {
        return Ok(base64::prelude::BASE64_STANDARD.decode(text)?);
    }
    let name = percent_encoding::percent_decode_str(uri).decode_utf8_lossy();
    let path = model.parent().unwrap_or(model).join(&*name);
    Ok(std::fs::read(&path).map_err(|error| format!("{}: {error}", path.display()))?)
}
