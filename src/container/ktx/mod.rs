//! KTX 2.0.

mod keys;
mod read;
mod supercompression;
mod write;

pub(super) use read::read;
pub(super) use write::write;
