//! Images of high dynamic range, and what is done to them before a format sees them.

mod equirect;
mod exr;
mod half;
mod image;
mod light;
mod prepare;
mod repair;
mod resample;

pub(crate) use half::{HALF_MAX, HALF_ONE, HALF_SIGN, HalfTexel, to_floats};
pub(super) use half::{to_half, to_halves};
pub use image::HdrImage;
pub(crate) use light::{exposed_texel, light_of};
pub(crate) use repair::Repairs;
