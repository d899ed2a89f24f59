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

pub use encoder::{Encoder, encode};
pub use hdr::{HdrEncoder, encode_hdr};
pub use preset::Preset;
pub use segmentation::Segmentation;
pub use streamed::{Streamed, encode_while_reading};
