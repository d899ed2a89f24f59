//! A compressed texture: its description, and the buffer that shaders read. It knows no codec.
//!
//! The buffer is a 64-word directory, then the words that all levels share (a codebook), then each layer
//! of each level, largest level first. Every part starts at a multiple of four words.

mod buffer;
mod description;
mod descriptor;
mod figure;
mod halves;
mod layout;
mod offer;
mod parameter;

pub use buffer::Texture;
pub(crate) use description::Description;
pub use description::MAX_LAYERS;
pub(crate) use descriptor::{
    Accepted, ByColorSpace, Descriptor, Direct3dNames, NativeNames, Shader, ShaderPart, TexelType,
};
pub use figure::Figure;
pub(crate) use layout::{Census, Layout, ParameterWords, Surface, decode_exposed_band};
pub(crate) use offer::{Entrant, Offer};
pub use parameter::Parameter;
