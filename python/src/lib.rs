//! `texnodal._native`. The Python files beside it are its only callers, and have the documentation.
//!
//! Options arrive as names and text, which the library reads. Records go back as JSON. Each function adds its warnings to a
//! list of `notes`, so that Python can issue them also after a failure.

mod failure;
mod input;
mod jobs;
mod texture;
mod work;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::jobs::{build, compare, encode, model, open};
    #[pymodule_export]
    use crate::texture::Texture;
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
