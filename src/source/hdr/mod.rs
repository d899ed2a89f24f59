//! Images of high dynamic range, and what is done to them before a format sees them.

mod equirect;
mod orient;
mod prepare;
mod repair;
mod resample;

pub(super) use orient::oriented;
pub(crate) use prepare::{arranged, cube_faces, levels};
pub(crate) use repair::Repairs;
