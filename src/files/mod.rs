//! What images and textures share as files: telling a texture from an image, and writing whole or not at all.

mod container;
mod output;
mod saving;

pub use container::Container;
pub(crate) use output::write_file;
pub use output::{remove_partial_files, save_bytes};
pub use saving::{DdsHeader, Packaging, ZstdLevel};
