//! The part of `texnodal/encoder` that is in WebAssembly. `web/src/encoder.js` is its only caller, and has the documentation.

mod failure;
mod progress;

use failure::{Failure, worded};
use js_sys::Function;
use serde_json::{Map, Value};
use texnodal::{
    AlphaMode, Container, Encoded, Image, InputFile, Packaging, Pixels, Recipe, Samples, Source, json,
};
use wasm_bindgen::prelude::*;

type Result<T> = std::result::Result<T, Failure>;

enum Content {
    File(Vec<u8>),
    U8(Vec<u8>),
    U16(Vec<u16>),
    F32(Vec<f32>),
}

struct Input {
    name: Option<String>,
    /// A file has none.
    size: (u32, u32),
    content: Content,
}

impl Input {
    fn source(&self) -> texnodal::Result<Source<'_>> {
        let pixels = |samples| Pixels::new(self.size.0, self.size.1, samples).map(Source::from);
        let source = match &self.content {
            Content::File(bytes) => Source::bytes(bytes),
            Content::U8(values) => pixels(Samples::U8(values))?,
            Content::U16(values) => pixels(Samples::U16(values))?,
            Content::F32(values) => pixels(Samples::F32(values))?,
        };
        Ok(match &self.name {
            Some(name) => source.named(name),
            None => source,
        })
    }
}

/// One encode, while its options and sources are gathered.
#[wasm_bindgen]
#[derive(Default)]
pub struct Job {
    recipe: Recipe,
    inputs: Vec<Input>,
}

#[wasm_bindgen]
impl Job {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        Ok(self.recipe.set(name, value)?)
    }

    pub fn add_file(&mut self, name: Option<String>, bytes: Vec<u8>) {
        self.inputs.push(Input { name, size: (0, 0), content: Content::File(bytes) });
    }

    pub fn add_u8(&mut self, name: Option<String>, width: u32, height: u32, values: Vec<u8>) {
        self.inputs.push(Input { name, size: (width, height), content: Content::U8(values) });
    }

    pub fn add_u16(&mut self, name: Option<String>, width: u32, height: u32, values: Vec<u16>) {
        self.inputs.push(Input { name, size: (width, height), content: Content::U16(values) });
    }

    pub fn add_f32(&mut self, name: Option<String>, width: u32, height: u32, values: Vec<f32>) {
        self.inputs.push(Input { name, size: (width, height), content: Content::F32(values) });
    }

    /// `tell` is given the fraction that is done, and returns whether to go on.
    pub fn run(&self, tell: Function) -> Result<Texture> {
        let sources = self.inputs.iter().map(Input::source).collect::<texnodal::Result<Vec<_>>>()?;
        let encoded = progress::telling(tell, |progress| self.recipe.run(sources, progress))?;
        let report = Some(object(json::report(&encoded)));
        let Encoded { texture, packaging, warnings, .. } = encoded;
        let warnings = warnings
            .iter()
            .map(|warning| failure::in_file(warning.path.as_deref(), warning.concern.worded(worded)));
        Ok(Texture { texture, packaging, report, warnings: warnings.collect() })
    }
}

#[wasm_bindgen]
pub struct Texture {
    texture: texnodal::Texture,
    /// The kind of file that it was made for, or was read from.
    packaging: Packaging,
    report: Option<String>,
    warnings: Vec<String>,
}

#[wasm_bindgen]
impl Texture {
    pub fn open(bytes: &[u8]) -> Result<Self> {
        let InputFile::Texture(file) = InputFile::from_bytes(bytes)? else {
            let cause = "it is an image, and not a texture: encode it first";
            return Err(texnodal::Error::new(texnodal::ErrorKind::Unsupported, cause).into());
        };
        let warnings = file.warnings.iter().map(ToString::to_string).collect();
        Ok(Self { texture: file.texture, packaging: file.container.into(), report: None, warnings })
    }

    /// As JSON.
    pub fn description(&self) -> Result<String> {
        Ok(object(json::description(&self.texture)?))
    }

    /// As JSON.
    pub fn report(&self) -> Option<String> {
        self.report.clone()
    }

    pub fn warnings(&self) -> Vec<String> {
        self.warnings.clone()
    }

    pub fn extension(&self) -> String {
        self.packaging.container().extension().into()
    }

    pub fn to_bytes(&self, extension: &str) -> Result<Vec<u8>> {
        let container = Container::from_path(format!("texture.{extension}"))?;
        let packaging =
            if container.extension() == self.extension() { self.packaging } else { container.into() };
        let mut file = Vec::new();
        self.texture.write_to(&mut file, packaging)?;
        Ok(file)
    }

    pub fn is_hdr(&self) -> bool {
        self.texture.format().is_hdr()
    }

    pub fn decode(&self, level: u32, layer: u32) -> Result<Vec<u8>> {
        Ok(self.texture.decode(level, layer)?.into_bytes())
    }

    pub fn decode_hdr(&self, level: u32, layer: u32) -> Result<Vec<f32>> {
        Ok(self.texture.decode_hdr(level, layer)?.pixels().flatten().collect())
    }
}

/// An image or texture file as it is to be shown.
#[wasm_bindgen]
pub struct Picture(Image);

#[wasm_bindgen]
impl Picture {
    #[wasm_bindgen(constructor)]
    pub fn new(file: &[u8]) -> Result<Self> {
        Ok(Self(match InputFile::from_bytes(file)? {
            InputFile::Standard(file) => file.image,
            InputFile::Hdr(file) => file.image.exposed(0.0),
            InputFile::Texture(texnodal::TextureFile { texture, .. }) => {
                let mut image = texture.decode(0, 0)?;
                match texture.format().channels() {
                    1 => image
                        .pixels_mut()
                        .iter_mut()
                        .for_each(|texel| *texel = [texel[0], texel[0], texel[0], 255]),
                    2 if texture.is_normal_map() => image.rebuild_normal_z(),
                    _ if texture.alpha_mode() == AlphaMode::Premultiplied => {
                        image.make_alpha_straight(texture.color_space())
                    }
                    _ => {}
                }
                image
            }
        }))
    }

    pub fn width(&self) -> u32 {
        self.0.width()
    }

    pub fn height(&self) -> u32 {
        self.0.height()
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.0.into_bytes()
    }
}

fn object(facts: Vec<(&str, Value)>) -> String {
    Value::from(Map::from_iter(facts.into_iter().map(|(key, value)| (key.into(), value)))).to_string()
}
