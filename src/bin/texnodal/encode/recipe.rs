//! The settled form of the arguments, which every task shares.

use texnodal::{Container, EncodeOptions, Shape};

/// What is done to every file.
#[derive(Debug)]
pub(super) struct Recipe {
    pub options: EncodeOptions,
    pub container: Container,
    /// `None` where each input becomes a texture of its own.
    pub shape: Option<Shape>,
}
