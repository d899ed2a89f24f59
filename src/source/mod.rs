//! From a file to the images that an encoder compresses.

mod area;
mod arrange;
mod bleed;
pub(crate) mod cie;
mod coverage;
pub(crate) mod hdr;
mod load;
mod prepare;
mod promise;
mod resample;
mod sniff;

pub(crate) use arrange::Arranged;
pub(crate) use coverage::share_passing;
#[cfg(feature = "model")]
pub(crate) use load::size_in_header;
pub(crate) use load::{Band, Bands, Reading, contained, size_of_file};
pub use load::{HdrFile, ImageFile, Pixels, Samples, SourceFile};
pub(crate) use prepare::{AlphaStray, Destination, Levels, build_levels, target_size};
pub(crate) use promise::{AlphaPromise, Bounds};
pub(crate) use resample::resized_data;
pub use sniff::ImageType;
