//! The library through its public API, with no GPU.

mod alpha;
mod arrays;
mod astc;
mod astc_files;
mod avq;
mod avq_format;
mod basis;
mod bc;
mod bc6h;
mod casts;
mod cd;
mod codebooks;
#[path = "../common/mod.rs"]
mod common;
mod containers;
mod drawing;
mod every_format;
mod foreign;
mod frozen;
mod fxc;
#[path = "../common/gltf.rs"]
mod gltf;
mod hdr;
mod hdr_files;
mod imports;
mod loading;
mod metrics;
#[cfg(feature = "model")]
mod models;
mod normal_maps;
mod options;
mod pictures;
mod pipeline;
mod pixel_formats;
mod psd;
mod purposes;
mod quality;
mod rate_control;
mod rdo;
mod rgba8;
mod shaders;
mod sources;
mod srgb;
mod streaming;
mod tga;
mod tiff;
mod transcode;
mod vectors;
mod web;
