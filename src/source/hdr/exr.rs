//! Writes OpenEXR.

use super::image::HdrImage;
use crate::error::{Result, error};
use crate::files::save_bytes;
use ::exr::prelude::{
    Blocks, Compression, Encoding, Image, LineOrder, SpecificChannels, Vec2, WritableImage, f16,
};
use std::io::Cursor;
use std::path::Path;

const ENCODING: Encoding = Encoding {
    compression: Compression::ZIP16,
    blocks: Blocks::ScanLines,
    line_order: LineOrder::Increasing,
};

impl HdrImage {
    /// Writes an OpenEXR file of the same half floats, whole or not at all. It has alpha only if the image has.
    pub fn save_exr(&self, path: impl AsRef<Path>) -> Result<()> {
        save_bytes(path, &self.to_exr()?)
    }

    /// The content of an OpenEXR file.
    pub fn to_exr(&self) -> Result<Vec<u8>> {
        let (size, mut file) = ((self.size().width, self.size().height), Cursor::new(Vec::new()));
        let pixel = |Vec2(x, y): Vec2<usize>| self.row(y)[x].map(f16::from_bits);
        let written = if self.has_alpha() {
            let channels = SpecificChannels::rgba(|at| <(f16, f16, f16, f16)>::from(pixel(at)));
            Image::from_encoded_channels(size, ENCODING, channels).write().to_buffered(&mut file)
        } else {
            let channels = SpecificChannels::rgb(|at| (pixel(at)[0], pixel(at)[1], pixel(at)[2]));
            Image::from_encoded_channels(size, ENCODING, channels).write().to_buffered(&mut file)
        };
        written.map_err(|cause| error!(Io, "cannot write OpenEXR: {cause}"))?;
        Ok(file.into_inner())
    }
}
