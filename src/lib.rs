//! Texture compression for wgpu: formats that shaders sample straight from a storage buffer, and fast encoders
//! for BC1, BC3, BC4, BC5, BC6H, BC7 and ASTC.
//!
//! ```
//! use texnodal::{EncodeOptions, Format, Progress, Recipe, SamplerOptions, Texture};
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("brick.tnx");
//!
//! let recipe = Recipe::new(EncodeOptions::new(Format::Avq).bits(2.5).mipmaps(true));
//! let encoded = recipe.run(["assets/brick.png"], &Progress::new())?;
//! for warning in &encoded.warnings {
//!     eprintln!("warning: {warning}");
//! }
//! encoded.texture.save(&path)?;
//!
//! let texture = Texture::open(&path)?;
//! let storage_buffer: &[u8] = texture.buffer_bytes();
//! let wgsl = texture.sampler_wgsl("albedo", 0, 0, SamplerOptions::new())?; // defines albedo_sample(uv)
//! # Ok::<(), texnodal::Error>(())
//! ```
//!
//! # One way for each job
//!
//! | To | Use |
//! |---|---|
//! | Make a texture from files, bytes or images, of any range and shape | [`Recipe::run`] |
//! | Choose options from what a texture is for | [`Recipe::role`] and [`Recipe::target`] |
//! | Pack the channels of several files | [`Recipe::run_pack`] |
//! | Compress the textures of a glTF model | `ModelRecipe::run` |
//! | Build a tree of images and models | `Project::build` |
//! | Choose options in code | The methods of [`EncodeOptions`] |
//! | Choose options from text, such as a settings file | [`Recipe::set`], and [`OptionInfo`] to list them |
//! | Write a texture's file | [`Texture::save`], or [`Texture::to_bytes`] for its content |
//! | Open one | [`Texture::open`], or [`Texture::from_bytes`] |
//! | Draw it on a wgpu device, sampled in place | `GpuTexture::upload`, then `GpuTexture::try_sampler_wgsl` |
//! | Draw it as an ordinary wgpu texture | `Uploader::upload`, or [`Texture::for_device`] in another engine |
//! | Compress a texture that is on a wgpu device already | `GpuEncoder::encode` |
//! | Read its pixels on the CPU | [`Texture::decode`], or [`Texture::decode_hdr`] |
//! | Judge encodes or files against their source | [`Reference`] |
//! | Compare two images | [`Scoring::measure`] |
//!
//! The rest is for special needs. [`encode`], [`encode_hdr`] and [`encode_while_reading`] are single steps of a recipe,
//! with no warnings. [`Encoder`] and [`HdrEncoder`] take mip levels of your own, and show the prepared images.
//! [`Texture::save_with`] and [`Texture::write_to`] take a container's settings.
//!
//! # Packages and features
//!
//! An app that only draws should depend on `texnodal-runtime`, which has all of the above but the making, writing and
//! comparing, and builds far sooner. This crate re-exports it, so a [`Texture`] is the same type in both.
//!
//! The items that touch a device need the feature `gpu`, for wgpu 30. The feature `wgpu-31` gives the same on wgpu 31,
//! in the module `wgpu_31`. The features `model` and `project` add those two jobs, `json` the command's records,
//! and `ssimulacra2` that score. The features `cli` and `viewer` build the command, and a program needs neither.

#![cfg_attr(not(test), forbid(unsafe_code))]
#![warn(missing_docs, missing_debug_implementations)]
#![expect(clippy::needless_range_loop, reason = "kernels index several small arrays by one channel or texel")]

mod cluster;
mod codec;
mod compare;
mod container;
mod encode;
mod files;
#[cfg(feature = "json")]
pub mod json;
mod metrics;
#[cfg(feature = "model")]
mod model;
mod options;
mod pipeline;
mod progress;
#[cfg(feature = "project")]
mod project;
mod purpose;
mod segment;
mod source;
mod supplies;

/// The runtime's modules, with the parts that it hides from other crates.
use texnodal_runtime::internal as runtime;

pub use compare::{AnyImage, Basis, Measure, Pictures, Reference, Trial, TrialLevel};
pub use encode::{
    Encoder, HdrEncoder, Preset, Segmentation, Streamed, encode, encode_hdr, encode_while_reading,
};
pub use files::{abandon_saves, remove_partial_files, save_bytes};
pub use metrics::{AlphaLeak, Angles, Scores, Scoring, SurfaceScore, mpsnr, psnr, signed_mpsnr, ssim};
#[cfg(feature = "model")]
pub use model::{CompressedModel, Cost, ModelContainer, ModelRecipe, ModelTexture, SavedModel};
pub use options::{
    Alpha, Channels, EncodeOptions, IndexBits, Matching, Method, Metric, MipFilter, OptionInfo, Quality,
    Resize, Split,
};
pub use pipeline::{
    Arrangement, Batch, Component, Concern, EncodeWarning, Encoded, InputFile, Pack, PackChannel, Recipe,
    Report, Route, Score, Source, TextureFile, Workload, sort_cube_faces,
};
pub use progress::Progress;
#[cfg(feature = "project")]
pub use project::{BuildEvent, BuildSummary, BuiltFile, Project};
pub use purpose::{Grade, Role, Target};
pub use source::{HdrFile, ImageFile, ImageType, Pixels, Samples, SourceFile};

#[cfg(feature = "wgpu-31")]
#[doc(inline)]
pub use texnodal_runtime::wgpu_31;
#[doc(inline)]
pub use texnodal_runtime::{
    AlphaMode, AlphaSupport, BlockInfo, BlockSize, ColorSpace, ColorType, Container, DdsHeader,
    DeviceFormats, DrawOptions, Drawable, Error, ErrorKind, Figure, Filter, Format, GpuEncoding, HdrImage,
    Image, MAX_LAYERS, MAX_SIZE, Packaging, Parameter, Pattern, Result, SamplerOptions, Shape, Swizzle,
    Texture, Tile, Warning, Wrap, ZstdLevel,
};
#[cfg(feature = "gpu")]
#[doc(inline)]
pub use texnodal_runtime::{
    GpuConversion, GpuDecoder, GpuEncoder, GpuTexture, Uploader, read_texture, read_texture_async,
    upload_native,
};

#[cfg(all(doctest, feature = "gpu"))]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(all(doctest, feature = "project"))]
#[doc = include_str!("../docs/library.md")]
struct LibraryPage;
