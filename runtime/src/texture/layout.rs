//! What a codec tells a texture about its bits.

use super::figure::Figure;
use super::parameter::Parameter;
use crate::error::Result;
use crate::image::{HalfTexel, Size, Texel, exposed_texel, light_of};
use crate::values::ColorSpace;

/// The four words of a `.tnx` header that tell a format's variants apart.
pub type ParameterWords = [u32; 4];

/// One layer of one level, with the words that the whole texture shares.
#[derive(Clone, Copy)]
pub struct Surface<'a> {
    pub size: Size,
    pub color_space: ColorSpace,
    pub shared: &'a [u32],
    pub words: &'a [u32],
}

/// The blocks that decode, wholly or in part, to an error colour.
#[derive(Clone, Copy, Default)]
pub struct Census {
    pub illegal: u64,
    pub hdr: u64,
}

/// A format's parameters, and its bits as they then lie: all that a decoder needs to know.
pub trait Layout: std::fmt::Debug + Send + Sync + std::panic::RefUnwindSafe {
    fn parameter_words(&self) -> ParameterWords {
        [0; 4]
    }

    /// The same as typed values.
    fn parameters(&self) -> Vec<Parameter> {
        Vec::new()
    }

    fn shared_words(&self) -> usize {
        0
    }

    /// How many of the shared words are a header, which a specialized sampler has compiled in.
    fn header_words(&self) -> usize {
        0
    }

    /// How many of the shared words the surfaces before this one need.
    fn shared_words_before(&self, _: &Surface) -> usize {
        self.shared_words()
    }

    fn surface_words(&self, size: Size) -> usize;

    /// Refuses what would make a decoder read out of bounds or differ from its twin, given all surfaces in the order of the buffer.
    fn check(&self, _: &[Surface]) -> Result<()> {
        Ok(())
    }

    fn census(&self, _: &Surface) -> Census {
        Census::default()
    }

    /// The CPU twin of the shader: decodes one row of blocks into the whole rows of texels that it covers.
    fn decode_band(&self, surface: &Surface, row: usize, band: &mut [Texel]);

    /// The same as linear light. A format of half floats does its decoding here.
    fn decode_hdr_band(&self, surface: &Surface, row: usize, band: &mut [HalfTexel]) {
        let mut texels = vec![[0; 4]; band.len()];
        self.decode_band(surface, row, &mut texels);
        band.iter_mut().zip(texels).for_each(|(out, texel)| *out = light_of(texel, surface.color_space));
    }

    /// Pictures of what a surface stores.
    fn figures<'a>(&'a self, _: Surface<'a>) -> Vec<Figure<'a>> {
        Vec::new()
    }

    /// The parameters, and any tables, as the WGSL constants that the format's shader reads.
    fn wgsl_constants(&self) -> String {
        String::new()
    }
}

/// [`Layout::decode_band`] for a format of half floats: its light from 0 to 1, in sRGB.
pub(crate) fn decode_exposed_band(layout: &dyn Layout, surface: &Surface, row: usize, band: &mut [Texel]) {
    let mut halves = vec![[0; 4]; band.len()];
    layout.decode_hdr_band(surface, row, &mut halves);
    band.iter_mut().zip(halves).for_each(|(out, texel)| *out = exposed_texel(texel, 1.0, ColorSpace::Srgb));
}
