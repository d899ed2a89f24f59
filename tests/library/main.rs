//! The library through its public API, with no GPU.

mod alpha;
mod astc;
mod astc_files;
mod avq;
mod avq_format;
mod bc;
mod bc6h;
mod casts;
mod cd;
mod codebooks;
#[path = "../common/mod.rs"]
mod common;
mod containers;
mod every_format;
mod foreign;
mod frozen;
mod fxc;
mod hdr;
mod hdr_files;
mod imports;
mod loading;
mod metrics;
mod options;
mod pictures;
mod pipeline;
mod psd;
mod quality;
mod rgba8;
mod shaders;
mod srgb;
mod streaming;
mod tga;
mod tiff;
mod transcode;
mod vectors;
mod web;
