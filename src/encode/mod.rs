//! From images and options to a texture: checks the options, prepares the levels and calls the format's codec.

mod describe;
mod encoder;
mod equirect;
mod hdr;
mod layer;
mod prepared;
mod preset;
mod segmentation;
mod smallest;
mod streamed;
mod unrounded;

pub use encoder::{Encoder, encode};
pub(crate) use equirect::faces_of_light;
pub(crate) use hdr::LightLayer;
pub use hdr::{HdrEncoder, encode_hdr};
pub use preset::Preset;
pub use segmentation::Segmentation;
pub use streamed::{Streamed, encode_while_reading};
