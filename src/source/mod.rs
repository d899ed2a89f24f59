//! From a file to the images that an encoder compresses.

mod area;
mod arrange;
mod bleed;
pub(crate) mod cie;
mod coverage;
mod hdr;
mod image;
mod load;
pub(crate) mod normals;
mod prepare;
mod promise;
mod resample;
mod sniff;
mod srgb;
mod warning;

pub(crate) use arrange::Arranged;
pub(crate) use coverage::share_passing;
pub use hdr::HdrImage;
pub(crate) use hdr::{HALF_MAX, HALF_ONE, HALF_SIGN, HalfTexel, Repairs, exposed_texel, light_of, to_floats};
pub use image::{Image, MAX_SIZE};
pub(crate) use image::{Size, Texel, check_size};
pub(crate) use load::{Band, Bands};
pub use load::{HdrFile, ImageFile, SourceFile};
pub(crate) use prepare::{AlphaAbility, Destination, build_levels};
pub(crate) use promise::{AlphaPromise, Bounds};
pub use sniff::ImageType;
pub use warning::Warning;
