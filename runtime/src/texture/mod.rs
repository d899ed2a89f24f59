//! A compressed texture: its description, and the buffer that shaders read. It knows no codec.
//!
//! The buffer is a 64-word directory, then the words that all levels share (a codebook), then each layer
//! of each level, largest level first. Every part starts at a multiple of four words.

mod buffer;
#[allow(missing_docs, missing_debug_implementations, reason = "it is public only through `internal`")]
mod description;
#[allow(missing_docs, missing_debug_implementations, reason = "it is public only through `internal`")]
mod descriptor;
mod figure;
mod halves;
#[allow(missing_docs, missing_debug_implementations, reason = "it is public only through `internal`")]
mod layout;
mod parameter;

pub use buffer::Texture;
pub use description::{Description, MAX_LAYERS};
pub use descriptor::{
    ByColorSpace, Descriptor, Direct3dNames, NativeNames, Shader, ShaderPart, TexelType, Variation,
};
pub use figure::Figure;
pub(crate) use layout::decode_exposed_band;
pub use layout::{Census, Layout, ParameterWords, Surface};
pub use parameter::Parameter;
