//! Images of high dynamic range, and what is done to them before a format sees them.

mod equirect;
mod excess;
pub(crate) mod normals;
mod orient;
mod prepare;
mod repair;
mod resample;

pub(crate) use excess::Excess;
pub(super) use excess::Overflows;
pub(super) use orient::oriented;
pub(crate) use prepare::{arranged, cube_faces, levels};
pub(crate) use repair::Repairs;
