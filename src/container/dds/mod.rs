//! DDS, with a DX10 header or a legacy one.

mod header;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::{check_legacy_format, write};
