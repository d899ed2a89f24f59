//! A texture, with the kind of file that it was made for or read from.

use crate::work::Context;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes};
use serde_json::{Map, Value};
use std::path::{Path, PathBuf};
use texnodal::{AlphaMode, Container, Packaging, json};

#[pyclass(frozen, module = "texnodal._native")]
pub(crate) struct Texture {
    pub texture: texnodal::Texture,
    pub packaging: Packaging,
    /// As JSON.
    #[pyo3(get)]
    pub report: Option<String>,
}

impl Texture {
    /// That for a file of this name. If it is the texture's own kind, it has its settings, such as Zstandard.
    fn packaging_for(&self, path: &Path) -> texnodal::Result<Packaging> {
        let container = Container::from_path(path)?;
        Ok(if container.extension() == self.extension() { self.packaging } else { container.into() })
    }
}

#[pymethods]
impl Texture {
    #[getter]
    fn extension(&self) -> &'static str {
        self.packaging.container().extension()
    }

    #[getter]
    fn is_hdr(&self) -> bool {
        self.texture.format().is_hdr()
    }

    #[getter]
    fn channels(&self) -> u32 {
        self.texture.format().channels()
    }

    /// As JSON.
    fn description(&self, py: Python<'_>) -> PyResult<String> {
        Context::default().run(py, |_, _| json::description(&self.texture).map(object))
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        Context::default().run(py, |_, _| self.texture.save_with(&path, self.packaging_for(&path)?))
    }

    fn to_bytes<'py>(&self, py: Python<'py>, extension: &str) -> PyResult<Bound<'py, PyBytes>> {
        let mut file = Vec::new();
        let name = PathBuf::from(format!("texture.{extension}"));
        Context::default().run(py, |_, _| self.texture.write_to(&mut file, self.packaging_for(&name)?))?;
        Ok(PyBytes::new(py, &file))
    }

    /// RGBA, as floats for a format of high dynamic range and otherwise as bytes.
    fn decode<'py>(&self, py: Python<'py>, level: u32, layer: u32) -> PyResult<Bound<'py, PyByteArray>> {
        let bytes = Context::default().run(py, |_, _| match self.is_hdr() {
            true => Ok(self
                .texture
                .decode_hdr(level, layer)?
                .pixels()
                .flatten()
                .flat_map(f32::to_ne_bytes)
                .collect()),
            false => Ok(self.texture.decode(level, layer)?.into_bytes()),
        })?;
        Ok(PyByteArray::new(py, &bytes))
    }

    /// Level 0 as an image file would have it: RGBA in bytes, with straight alpha, and a normal's Z.
    fn picture<'py>(&self, py: Python<'py>, layer: u32) -> PyResult<Bound<'py, PyBytes>> {
        let image = Context::default().run(py, |_, _| {
            let mut image = self.texture.decode(0, layer)?;
            if self.texture.alpha_mode() == AlphaMode::Premultiplied {
                image.make_alpha_straight(self.texture.color_space());
            } else if self.texture.is_normal_map() && self.channels() == 2 {
                image.rebuild_normal_z();
            }
            Ok(image)
        })?;
        Ok(PyBytes::new(py, image.as_bytes()))
    }
}

pub(crate) fn object(facts: Vec<(&str, Value)>) -> String {
    Value::from(Map::from_iter(facts.into_iter().map(|(key, value)| (key.into(), value)))).to_string()
}
