//! Texture compression for wgpu: formats that shaders sample straight from a storage buffer, and fast encoders
//! for BC1, BC3, BC4, BC5, BC6H, BC7 and ASTC.
//!
//! ```
//! use texnodal::{EncodeOptions, Format, Image, SamplerOptions, Texture};
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("brick.tnx");
//!
//! let image = Image::open("assets/brick.png")?;
//! texnodal::encode(&image, &EncodeOptions::new(Format::Avq).bits(2.5).mipmaps(true))?.save(&path)?;
//!
//! let texture = Texture::open(&path)?;
//! let storage_buffer: &[u8] = texture.buffer_bytes();
//! let wgsl = texture.sampler_wgsl("albedo", 0, 0, SamplerOptions::new())?; // defines albedo_sample(uv)
//! # Ok::<(), texnodal::Error>(())
//! ```
//!
//! [`encode`] and [`Encoder`] make a [`Texture`] from an [`Image`], and [`encode_hdr`] and [`HdrEncoder`] from an
//! [`HdrImage`]. With the `gpu` feature, `GpuTexture` puts
//! one on a wgpu device, `GpuDecoder` decodes or transcodes it there, and `upload_native` hands a native texture to the hardware.
//! That is on wgpu 30, and the `wgpu-31` feature gives the same in the module `wgpu_31`.
//! The `cli` and `viewer` features build the command; a program that uses the library needs neither.

#![cfg_attr(not(test), forbid(unsafe_code))]
#![warn(missing_docs, missing_debug_implementations)]
#![expect(clippy::needless_range_loop, reason = "kernels index several small arrays by one channel or texel")]

mod cluster;
mod codec;
mod container;
mod encode;
mod files;
mod metrics;
mod options;
mod pipeline;
mod progress;
mod segment;
mod source;
mod supplies;

/// The runtime's modules, with the parts that it hides from other crates.
use texnodal_runtime::internal as runtime;

pub use encode::{
    Encoder, HdrEncoder, Preset, Segmentation, Streamed, encode, encode_hdr, encode_while_reading,
};
pub use files::{remove_partial_files, save_bytes};
pub use metrics::{AlphaLeak, Scores, Scoring, mpsnr, psnr, ssim};
pub use options::{
    Alpha, Channels, EncodeOptions, IndexBits, Matching, Method, Metric, MipFilter, OptionInfo, Quality,
    Resize, Split,
};
pub use pipeline::{
    Arrangement, Concern, EncodeWarning, Encoded, InputFile, Recipe, Report, Route, Score, Source,
    TextureFile, Workload, sort_cube_faces,
};
pub use progress::Progress;
pub use source::{HdrFile, ImageFile, ImageType, SourceFile};

#[cfg(feature = "wgpu-31")]
#[doc(inline)]
pub use texnodal_runtime::wgpu_31;
#[doc(inline)]
pub use texnodal_runtime::{
    AlphaMode, AlphaSupport, BlockInfo, BlockSize, ColorSpace, ColorType, Container, DdsHeader, Error,
    ErrorKind, Figure, Filter, Format, HdrImage, Image, MAX_LAYERS, MAX_SIZE, Packaging, Parameter, Pattern,
    Result, SamplerOptions, Shape, Swizzle, Texture, Tile, Warning, Wrap, ZstdLevel,
};
#[cfg(feature = "gpu")]
#[doc(inline)]
pub use texnodal_runtime::{
    GpuConversion, GpuDecoder, GpuTexture, read_texture, read_texture_async, upload_native,
};

#[cfg(all(doctest, feature = "gpu"))]
#[doc = include_str!("../README.md")]
struct Readme;
