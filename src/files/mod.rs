//! What images and textures share as files: telling a texture from an image, and writing whole or not at all.

mod container;
mod output;

pub use container::Container;
pub(crate) use output::write_file;
pub use output::{remove_partial_files, save_bytes};
