//! One source, in a form that can be read without the GIL.

use crate::texture::Texture;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use std::path::PathBuf;
use texnodal::{Pixels, Samples, Source};

#[derive(FromPyObject)]
pub(crate) enum Input {
    Texture(Py<Texture>),
    /// The content of a file, and its name.
    Bytes(PyBackedBytes, Option<PathBuf>),
    /// The width, the height, the values and any name.
    Pixels(u32, u32, #[pyo3(from_py_with = values_of)] Values, Option<PathBuf>),
    Path(PathBuf),
}

pub(crate) enum Values {
    U8(PyBackedBytes),
    U16(Vec<u16>),
    F32(Vec<f32>),
}

/// From the bytes of the values, and how many each has. Wider ones are copied, since Python does not promise to align them.
fn values_of(pair: &Bound<'_, PyAny>) -> PyResult<Values> {
    let (bytes, width): (PyBackedBytes, usize) = pair.extract()?;
    Ok(match width {
        1 => Values::U8(bytes),
        2 => Values::U16(bytemuck::pod_collect_to_vec(&bytes)),
        _ => Values::F32(bytemuck::pod_collect_to_vec(&bytes)),
    })
}

impl Input {
    pub(crate) fn source(&self) -> texnodal::Result<Source<'_>> {
        let (source, name) = match self {
            Self::Texture(texture) => return Ok((&texture.get().texture).into()),
            Self::Path(path) => return Ok(path.into()),
            Self::Bytes(bytes, name) => (Source::bytes(bytes), name),
            Self::Pixels(width, height, values, name) => {
                let samples = match values {
                    Values::U8(values) => Samples::U8(values),
                    Values::U16(values) => Samples::U16(values),
                    Values::F32(values) => Samples::F32(values),
                };
                (Pixels::new(*width, *height, samples)?.into(), name)
            }
        };
        Ok(match name {
            Some(name) => source.named(name),
            None => source,
        })
    }
}
