//! Decoding on a GPU. The WGSL text needs no feature; everything that touches wgpu needs `gpu` or `wgpu-31`.

mod encoding;
mod sampler;
#[cfg(feature = "gpu")]
pub(crate) mod wgpu_30;
#[cfg(feature = "wgpu-31")]
pub mod wgpu_31;
mod wgsl;

pub use encoding::GpuEncoding;
pub use sampler::{Filter, SamplerOptions};
