//! Decoding on a GPU. The WGSL text needs no feature; everything that touches wgpu needs `gpu`.

#[cfg(feature = "gpu")]
mod decoded;
#[cfg(feature = "gpu")]
mod decoder;
#[cfg(feature = "gpu")]
mod fallible;
#[cfg(feature = "gpu")]
mod names;
#[cfg(feature = "gpu")]
mod native;
#[cfg(feature = "gpu")]
mod passes;
#[cfg(feature = "gpu")]
mod readback;
mod sampler;
#[cfg(feature = "gpu")]
mod textures;
#[cfg(feature = "gpu")]
mod transcoder;
#[cfg(feature = "gpu")]
mod upload;
mod wgsl;

pub use sampler::{Filter, SamplerOptions};
#[cfg(feature = "gpu")]
pub use {
    decoder::GpuDecoder,
    native::upload_native,
    readback::{read_texture, read_texture_async},
    upload::GpuTexture,
};
