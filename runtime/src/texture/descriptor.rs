//! A format as data: all that code outside its own folder may know about it.

use super::layout::ParameterWords;
use crate::image::Size;
use crate::values::{AlphaSupport, ColorSpace};

#[derive(Debug)]
pub struct Descriptor {
    /// The format's number in a `.tnx` header.
    pub id: u16,
    /// The texels of a block: the least that is stored or decoded on its own.
    pub footprint: Size,
    pub texel: TexelType,
    /// How many of R, G, B and A it stores.
    pub channels: usize,
    pub alpha: AlphaSupport,
    /// `None` if no hardware decodes it.
    pub native: Option<NativeNames>,
    pub variation: Variation,
    /// `None` if only hardware and the CPU decode it.
    pub shader: Option<Shader>,
}

impl Descriptor {
    /// The parameters under which a native format's blocks decode as a graphics API would decode them.
    pub(crate) fn plain_parameters(&self) -> ParameterWords {
        let Size { width, height } = self.footprint;
        match self.variation {
            Variation::None => [0; 4],
            Variation::Footprint => [width as u32, height as u32, 0, 0],
            Variation::Sign => [(self.texel == TexelType::SignedHalf).into(), 0, 0, 0],
        }
    }
}

/// What tells apart the variants of a format that graphics APIs have several names for. Each has its own descriptor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variation {
    /// There is only one.
    None,
    /// The size of a block.
    Footprint,
    /// Whether values may be negative.
    Sign,
}

/// What each channel of a decoded texel is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TexelType {
    /// 0 to 255, for 0 to 1.
    Unorm8,
    /// A finite half float that is not negative.
    UnsignedHalf,
    SignedHalf,
}

impl TexelType {
    pub(crate) const fn is_half(self) -> bool {
        !matches!(self, Self::Unorm8)
    }

    /// WebGPU's name for a plain texture of four such channels.
    pub(crate) const fn webgpu_name(self) -> &'static str {
        if self.is_half() { "rgba16float" } else { "rgba8unorm" }
    }
}

/// What graphics APIs, and so their containers, call a format.
#[derive(Debug)]
pub struct NativeNames {
    /// `None` if Direct3D does not have it.
    pub direct3d: Option<Direct3dNames>,
    pub vulkan: ByColorSpace<ktx2::Format>,
    /// Vulkan's second name for it, if it has one that says that there is no alpha.
    pub vulkan_opaque: Option<ByColorSpace<ktx2::Format>>,
    /// As the WebGPU specification spells it, without `-srgb`.
    pub webgpu: &'static str,
}

#[derive(Debug)]
pub struct Direct3dNames {
    pub dxgi: ByColorSpace<ddsfile::DxgiFormat>,
    pub typeless: ddsfile::DxgiFormat,
    /// Its codes in a legacy DDS header.
    pub four_cc: &'static [&'static [u8; 4]],
}

/// A format's two names. They are the same for one that is never sRGB.
#[derive(Clone, Copy, Debug)]
pub struct ByColorSpace<T> {
    pub linear: T,
    pub srgb: T,
}

impl<T: Copy + PartialEq> ByColorSpace<T> {
    pub const fn always(name: T) -> Self {
        Self { linear: name, srgb: name }
    }

    pub fn name_for(self, color_space: ColorSpace) -> T {
        if color_space == ColorSpace::Srgb { self.srgb } else { self.linear }
    }

    /// The colour space that `name` stands for, if it is one of the two.
    pub(crate) fn color_space_of(self, name: T) -> Option<ColorSpace> {
        [ColorSpace::Linear, ColorSpace::Srgb].into_iter().find(|&space| self.name_for(space) == name)
    }
}

/// A format's WGSL, which comes after its layout's constants.
#[derive(Debug)]
pub struct Shader {
    /// Whether its sampler loads words four at a time, as `fours.wgsl` has them, or singly.
    pub loads_fours: bool,
    /// The text of files in `shaders/`: those that it shares, then its own.
    pub files: &'static [&'static str],
    /// The parts that it defines itself, so that their defaults are left out.
    pub replaces: &'static [ShaderPart],
}

/// A part of the shared WGSL that a format may replace, to share loads between texels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ShaderPart {
    /// The fetch of one texel of `one.wgsl`.
    One,
    /// The 2x2 fetch of `quad.wgsl`.
    Quad,
    /// The whole-block decode of `rows.wgsl`.
    Rows,
}
