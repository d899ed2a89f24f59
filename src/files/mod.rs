//! Writes files, whole or not at all.

mod images;
mod output;
mod unfinished;

pub(crate) use images::{to_exr, write_png};
pub(crate) use output::write_file;
#[cfg(feature = "model")]
pub(crate) use output::{make_folder_for, write_files};
pub use output::{remove_partial_files, save_bytes};
pub use unfinished::abandon_saves;
