//! The settled form of the arguments, which every task shares.

use texnodal::{EncodeOptions, Packaging, Shape};

/// What is done to every file.
#[derive(Debug)]
pub(super) struct Recipe {
    pub options: EncodeOptions,
    /// What takes their place for input of high dynamic range, whose default format differs.
    pub for_hdr: EncodeOptions,
    pub packaging: Packaging,
    /// Whether the one file goes to standard output.
    pub to_stdout: bool,
    /// `None` where each input becomes a texture of its own.
    pub shape: Option<Shape>,
    /// Whether the faces of the cube come from one panorama.
    pub from_equirect: bool,
}
