//! Writers of other people's image files, for the tests and for the fuzzers' seeds.

pub mod psd;
pub mod radiance;
pub mod tga;
pub mod tiff;
