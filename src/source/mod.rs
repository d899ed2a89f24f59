//! From a file to the images that an encoder compresses.

mod area;
mod bleed;
pub(crate) mod cie;
mod coverage;
mod image;
mod load;
pub(crate) mod normals;
mod prepare;
mod resample;
mod sniff;
mod srgb;
mod warning;

pub use image::{Image, MAX_SIZE};
pub(crate) use image::{Size, Texel, check_size};
pub use load::ImageFile;
pub(crate) use prepare::{AlphaAbility, Destination, build_levels, rearrange};
pub use sniff::ImageType;
pub use warning::Warning;
