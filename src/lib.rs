//! Texture compression for wgpu.

#![forbid(unsafe_code)]
#![warn(missing_docs, missing_debug_implementations)]
#![expect(clippy::needless_range_loop, reason = "kernels index several small arrays by one channel or texel")]

#[cfg(target_endian = "big")]
compile_error!("texnodal needs a little-endian target, as its buffers go to the GPU as they are");

#[cfg(feature = "cli")]
mod cli;
mod cluster;
mod codec;
mod container;
mod encoder;
mod error;
mod gpu;
mod metrics;
mod options;
mod output;
mod progress;
mod segment;
mod simd;
mod source;
mod texture;
#[cfg(feature = "viewer")]
mod viewer;

pub use container::Container;
pub use encoder::{Encoder, encode};
pub use error::{Error, ErrorKind, Result};
pub use gpu::{Filter, SamplerOptions};
#[cfg(feature = "gpu")]
pub use gpu::{GpuDecoder, GpuTexture, upload_native};
pub use metrics::{psnr, ssim};
pub use options::{
    Alpha, AlphaMode, ColorSpace, ColorType, EncodeOptions, Format, Matching, Method, Metric, MipFilter,
    Pattern, Quality, Resize, Shape, Split, Swizzle, Tile, Wrap,
};
pub use progress::Progress;
pub use source::{Image, MAX_SIZE, Warning};
pub use texture::{MAX_LAYERS, Texture};

/// The `texnodal` command. It lives here to reach the encoders' internals, and is not part of the API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command;
