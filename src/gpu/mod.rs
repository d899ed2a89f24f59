//! Decoding on a GPU. The WGSL text needs no feature; everything that touches wgpu needs `gpu`.

#[cfg(feature = "gpu")]
mod decoder;
#[cfg(feature = "gpu")]
mod names;
#[cfg(feature = "gpu")]
mod native;
mod sampler;
#[cfg(feature = "gpu")]
mod transfer;
#[cfg(feature = "gpu")]
mod upload;
mod wgsl;

pub use sampler::{Filter, SamplerOptions};
#[cfg(feature = "gpu")]
pub use {decoder::GpuDecoder, native::upload_native, transfer::read_texture, upload::GpuTexture};
