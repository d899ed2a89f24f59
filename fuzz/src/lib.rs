//! What each parser and decoder must do with any bytes: give an error or a right result, and never panic, hang, or take
//! far more memory than its input explains.
//!
//! Each public function is one property, and panics where it does not hold. `fuzz/run` searches with libFuzzer,
//! and the tests here try a few thousand mutations of the same seeds.

mod blocks;
#[path = "../../tests/common/mod.rs"]
mod common;
#[cfg(feature = "targets")]
mod device;
mod format_list;
#[path = "../../tests/common/gltf.rs"]
mod gltf;
mod images;
mod memory;
mod models;
mod seeds;
#[cfg(test)]
mod tests;
mod textures;

// The command's own source, which names these modules from its root.
#[path = "../../src/bin/texnodal"]
#[allow(dead_code, unused_imports, reason = "only the parser of -f is used")]
mod command {
    pub(crate) mod error;
    pub(crate) mod variant;
}
use command::error;

pub use blocks::{astc_blocks, bc_blocks, uastc_blocks};
pub use format_list::format_list;
pub use images::{hdr_files, psd, tga, tiff};
pub use models::{gltf, project};
pub use textures::{astc_file, basis_lz, dds, ktx1, ktx2, tnx};

/// Whether the input was taken. Either keeps the property.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Read,
    Refused,
}

/// A property, and inputs to start from.
pub struct Target {
    pub name: &'static str,
    pub check: fn(&[u8]) -> Outcome,
    pub seeds: fn() -> Vec<Vec<u8>>,
}

/// Declares [`TARGETS`], and a test of each.
macro_rules! targets {
    ($($name:ident),*) => {
        pub const TARGETS: &[Target] = &[$(Target { name: stringify!($name), check: $name, seeds: seeds::$name }),*];

        #[cfg(test)]
        mod each_target {$(
            #[test]
            fn $name() {
                crate::tests::holds(stringify!($name));
            }
        )*}
    };
}

targets![
    tnx,
    dds,
    ktx1,
    ktx2,
    basis_lz,
    astc_file,
    bc_blocks,
    astc_blocks,
    uastc_blocks,
    tga,
    tiff,
    psd,
    hdr_files,
    format_list,
    gltf,
    project
];

/// An error is one line, and is not a panic that the library caught.
fn refused(error: impl std::fmt::Display) -> Outcome {
    let message = error.to_string();
    assert!(!message.is_empty() && !message.contains('\n'), "not one line: {message:?}");
    assert!(!message.contains("the decoder failed on this file"), "{message}");
    Outcome::Refused
}
