//! Uncompressed images in memory, which decoders return and encoders read. Nothing here reads or writes a file.

mod bytes;
mod half;
mod hdr;
mod light;
pub mod normals;
mod size;
mod srgb;

pub use bytes::{Image, Texel, luma};
pub use half::{HALF_MAX, HALF_ONE, HALF_SIGN, HalfTexel, to_floats, to_half, to_halves};
pub use hdr::HdrImage;
pub(crate) use light::{exposed_texel, light_of};
pub use size::{MAX_SIZE, Size, check_size};
pub use srgb::{FROM_LINEAR, TO_LINEAR};
