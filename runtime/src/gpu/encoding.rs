//! What a device is to make of an ordinary texture, and the WGSL that does it.

use crate::error::{Result, error};
use crate::format::Format;
use crate::values::ColorSpace;
use texnodal_shaders::{encode, transcode};

/// What a `GpuEncoder` is to make.
///
/// ```
/// use texnodal_runtime::{Format, GpuEncoding};
/// let for_a_reflection = GpuEncoding::new(Format::Bc6h)?.mipmaps(true);
/// assert!(GpuEncoding::new(Format::Avq).is_err());
/// # Ok::<(), texnodal_runtime::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct GpuEncoding {
    pub(super) format: Format,
    pub(super) mipmaps: bool,
    pub(super) color_space: Option<ColorSpace>,
}

impl GpuEncoding {
    /// Takes `bc1`, `bc4`, `bc5`, `bc7`, `astc`, which has blocks of 4x4, or `bc6h`, which is unsigned. Only `bc7` and
    /// `astc` keep alpha.
    pub fn new(format: Format) -> Result<Self> {
        encoder_of(format).map(|_| Self { format, mipmaps: false, color_space: None })
    }

    /// Makes the levels that the source lacks, down to 1x1. Each texel is the plain mean of its area, in linear light.
    pub fn mipmaps(self, mipmaps: bool) -> Self {
        Self { mipmaps, ..self }
    }

    /// How `bc1`, `bc7` and `astc` store their values. A sampler gives the same either way, but sRGB is finer in the dark.
    /// The default is sRGB for a source in an sRGB format, and otherwise linear. The other formats are always linear.
    pub fn color_space(self, color_space: ColorSpace) -> Self {
        Self { color_space: Some(color_space), ..self }
    }
}

/// The files that turn a surface into blocks of this `format`.
fn encoder_of(format: Format) -> Result<Vec<&'static str>> {
    match (format, format.codec().transcoder) {
        (Format::Bc1, _) => Ok(vec![encode::PLANES, encode::BC1]),
        (Format::Bc4, _) => Ok(vec![encode::PLANES, encode::RGTC, encode::BC4]),
        (Format::Bc5, _) => Ok(vec![encode::PLANES, encode::RGTC, encode::BC5]),
        (Format::Bc6h, _) => Ok(vec![transcode::BITS, encode::BC6H]),
        (_, Some(files)) => Ok([&[transcode::BITS, transcode::BLOCK], files].concat()),
        (_, None) => Err(error!(
            InvalidArgument,
            "a GPU cannot encode {format}: choose from bc1, bc4, bc5, bc6h, bc7, astc"
        )),
    }
}

/// How a shader reads an ordinary texture.
#[cfg(any(feature = "gpu", feature = "wgpu-31"))]
#[derive(Clone, Copy)]
pub(super) struct Loading {
    pub is_array: bool,
    /// That of the blocks which are to be made.
    pub color_space: ColorSpace,
}

#[cfg(any(feature = "gpu", feature = "wgpu-31"))]
impl Loading {
    fn wgsl(self) -> String {
        let (kind, layer) = if self.is_array { ("texture_2d_array", "layer, ") } else { ("texture_2d", "") };
        format!(
            "@group(0) @binding(0) var source: {kind}<f32>;\nconst stores_srgb = {};\n\n\
             fn raw_texel(at: vec2u, level: u32, layer: u32) -> vec4f {{\n    \
             return textureLoad(source, at, {layer}i32(level));\n}}\n\n{}\n",
            self.color_space == ColorSpace::Srgb,
            encode::LOADED,
        )
    }

    /// A whole shader, with the bindings of a transcoder but for its source.
    pub(super) fn encoder(self, format: Format) -> Result<String> {
        Ok([&self.wgsl(), &encoder_of(format)?.join("\n"), transcode::ENTRY].join("\n"))
    }

    /// A whole shader that makes the next mip level.
    pub(super) fn shrinker(self) -> String {
        Self { color_space: ColorSpace::Linear, ..self }.wgsl() + encode::SHRINK
    }
}
