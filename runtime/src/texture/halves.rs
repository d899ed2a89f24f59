//! Decodes a [`Texture`] to half floats on the CPU.

use super::buffer::Texture;
use crate::error::Result;
use crate::image::{HalfTexel, HdrImage, to_floats};
use rayon::prelude::*;

impl Texture {
    /// Decodes one layer of one level to linear light. For an [HDR format](crate::Format::is_hdr), the bits are those that
    /// the shaders give.
    pub fn decode_hdr(&self, level: u32, layer: u32) -> Result<HdrImage> {
        self.description.check_surface(level, layer)?;
        let mut image = HdrImage::blank(self.description.size(level));
        self.decode_hdr_into(level, layer, image.halves_mut());
        Ok(image)
    }

    pub(crate) fn decode_hdr_into(&self, level: u32, layer: u32, texels: &mut [HalfTexel]) {
        let surface = self.surface(level, layer);
        let bands = texels.par_chunks_mut(self.descriptor.footprint.height * surface.size.width);
        bands.enumerate().for_each(|(row, band)| self.layout.decode_hdr_band(&surface, row, band));
    }

    /// One texel of [`decode_hdr`](Self::decode_hdr)'s image, without decoding all of it.
    pub fn hdr_texel(&self, x: u32, y: u32, level: u32, layer: u32) -> Result<[f32; 4]> {
        self.one_texel([x, y, level, layer], |surface, row, band| {
            self.layout.decode_hdr_band(surface, row, band)
        })
        .map(to_floats)
    }
}
