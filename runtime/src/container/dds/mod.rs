//! DDS, with a DX10 header or a legacy one.

#[allow(missing_docs, missing_debug_implementations, reason = "it is public only through `internal`")]
pub mod header;
mod read;

pub(super) use read::read;
