//! Everything that touches a device. It is compiled once for each version of wgpu, which its parent names as `wgpu`.

mod bands;
mod conversion;
mod decoded;
mod decoder;
mod encoder;
mod fallible;
mod names;
mod native;
mod passes;
mod readback;
mod staging;
mod textures;
mod transcoded;
mod upload;
mod uploader;

pub use conversion::GpuConversion;
pub use decoder::GpuDecoder;
pub use encoder::GpuEncoder;
pub use native::upload_native;
pub use readback::{read_texture, read_texture_async};
pub use upload::GpuTexture;
pub use uploader::Uploader;

use super::{TEXTURE, is_cube_on_gl, make_bindable, wgpu};
