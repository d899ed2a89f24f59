//! Writers of other people's image files, for the tests and for the fuzzers' seeds.

pub mod ktx1;
pub mod psd;
pub mod radiance;
pub mod tga;
pub mod tiff;
pub mod uncompressed;
