//! KTX 2.0.

mod keys;
mod read;
mod supercompression;

pub use keys::{ALPHA_KEY, NORMAL_MAP_ENTRY};
pub(super) use read::read;
pub use supercompression::from_zstd;
