//! KTX 2.0, and a reader of KTX 1.

pub mod basis;
mod keys;
mod opengl;
mod read;
mod supercompression;
mod version_1;

pub use keys::{ALPHA_KEY, NORMAL_MAP_KEY, SWIZZLE_KEY};
pub(super) use read::read;
pub use supercompression::from_zstd;
pub(super) use version_1::read as read_version_1;
