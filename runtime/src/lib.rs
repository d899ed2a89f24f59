//! What an app needs to draw texnodal's textures, without the encoders or the image loaders.
//!
//! | To | Use |
//! |---|---|
//! | Open a `.tnx`, KTX2, DDS or `.astc` file | [`Texture::open`], or [`Texture::from_bytes`] |
//! | Draw it on a wgpu device, sampled in place | `GpuTexture::upload`, then `GpuTexture::try_sampler_wgsl` |
//! | Draw it as an ordinary wgpu texture | `GpuDecoder::decode_best` for a `.tnx` file, `upload_native` for the others |
//! | Draw it through another graphics library | [`Texture::buffer_bytes`] and [`Texture::sampler_wgsl`], or [`Texture::transcode`] |
//! | Read its pixels on the CPU | [`Texture::decode`] |
//!
//! ```no_run
//! use texnodal_runtime::{SamplerOptions, Texture};
//!
//! let texture = Texture::open("brick.tnx")?;
//! let storage_buffer: &[u8] = texture.buffer_bytes();
//! let wgsl = texture.sampler_wgsl("albedo", 0, 0, SamplerOptions::new())?; // defines albedo_sample(uv)
//! # Ok::<(), texnodal_runtime::Error>(())
//! ```
//!
//! Everything that touches a device needs the feature `gpu`, for wgpu 30. The feature `wgpu-31` gives the same items on
//! wgpu 31, in the module `wgpu_31`.
//!
//! The crate `texnodal` makes textures, and re-exports all of this one. The few methods with the bound
//! `Texnodal: IsLinked<T>`, such as [`Image::open`] and [`Texture::save`], compile only in a program that uses it.

#![forbid(unsafe_code)]
#![warn(missing_docs, missing_debug_implementations)]
#![expect(clippy::needless_range_loop, reason = "kernels index several small arrays by one channel or texel")]

#[cfg(target_endian = "big")]
compile_error!("texnodal needs a little-endian target, as its buffers go to the GPU as they are");

#[allow(missing_docs, missing_debug_implementations, reason = "it is public only through `internal`")]
mod codec;
mod container;
mod drawing;
mod error;
mod format;
mod gpu;
mod image;
#[allow(missing_docs, missing_debug_implementations, reason = "it is public only through `internal`")]
mod simd;
mod supplied;
mod texture;
mod transcode;
mod values;
mod warning;

pub use container::{BlockInfo, Container, DdsHeader, Packaging, ZstdLevel};
pub use drawing::{DeviceFormats, DrawOptions, Drawable};
pub use error::{Error, ErrorKind, Result};
pub use format::Format;
#[cfg(feature = "gpu")]
pub use gpu::wgpu_30::{
    GpuConversion, GpuDecoder, GpuEncoder, GpuTexture, Uploader, read_texture, read_texture_async,
    upload_native,
};
#[cfg(feature = "wgpu-31")]
pub use gpu::wgpu_31;
pub use gpu::{Filter, GpuEncoding, SamplerOptions};
pub use image::{HdrImage, Image, MAX_SIZE};
pub use texture::{Figure, MAX_LAYERS, Parameter, Texture};
pub use values::{
    AlphaMode, AlphaSupport, BlockSize, ColorSpace, ColorType, Pattern, Shape, Swizzle, Tile, Wrap,
};
pub use warning::Warning;

/// What the encoders in the crate `texnodal` build on. This module and every method that is hidden from the
/// documentation may change in any release, so no other crate should use them.
#[doc(hidden)]
pub mod internal {
    macro_rules! share {
        ($($module:ident),+) => {$(
            pub mod $module {
                pub use crate::$module::*;
            }
        )+};
    }

    share!(codec, container, error, format, image, simd, supplied, texture, values, warning);
}
