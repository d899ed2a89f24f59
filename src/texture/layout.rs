//! What a codec tells a texture about its bits.

use super::parameter::Parameter;
use crate::Format;
use crate::error::Result;
use crate::source::{Size, Texel};

/// The four words of a `.tnx` header that tell a format's variants apart.
pub(crate) type ParameterWords = [u32; 4];

/// One layer of one level, with the words that the whole texture shares.
pub(crate) struct Surface<'a> {
    pub size: Size,
    pub shared: &'a [u32],
    pub words: &'a [u32],
}

/// A format with its parameters: all that a decoder needs to know.
pub(crate) trait Layout: std::fmt::Debug + Send + Sync + std::panic::RefUnwindSafe {
    fn format(&self) -> Format;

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

    fn surface_words(&self, size: Size) -> usize;

    /// Refuses a surface that would make a decoder read out of bounds.
    fn check(&self, _: &Surface) -> Result<()> {
        Ok(())
    }

    /// The CPU twin of the shader: decodes one row of blocks into the whole rows of texels that it covers.
    fn decode_band(&self, surface: &Surface, row: usize, band: &mut [Texel]);

    /// The format's shader, with its parameters as constants.
    fn wgsl(&self) -> String;
}
