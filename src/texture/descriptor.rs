//! A format as data: all that code outside its own folder may know about it.

use super::layout::ParameterWords;
use super::offer::Offer;
use crate::options::{ColorSpace, Method, Metric, Tile};
use crate::source::{AlphaAbility, Size};

#[derive(Debug)]
pub(crate) struct Descriptor {
    /// The format's number in a `.tnx` header.
    pub id: u16,
    /// The texels of a block: the least that is stored or decoded on its own.
    pub footprint: Size,
    pub texel: TexelType,
    /// How many of R, G, B and A it stores.
    pub channels: usize,
    pub alpha: AlphaAbility,
    /// `None` if no hardware decodes it.
    pub native: Option<NativeNames>,
    pub options: Accepted,
    /// `None` if only hardware and the CPU decode it.
    pub shader: Option<Shader>,
    /// `None` if it is used only when it is asked for.
    pub offer: Option<Offer>,
}

impl Descriptor {
    /// Those of a native format's blocks, as a graphics API takes them.
    pub(crate) fn plain_parameters(&self) -> ParameterWords {
        let Size { width, height } = self.footprint;
        let is_signed = self.options.signed && self.texel == TexelType::SignedHalf;
        if self.options.block { [width as u32, height as u32, 0, 0] } else { [is_signed.into(), 0, 0, 0] }
    }
}

/// What each channel of a decoded texel is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TexelType {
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
pub(crate) struct NativeNames {
    /// `None` if Direct3D does not have it.
    pub direct3d: Option<Direct3dNames>,
    pub vulkan: ByColorSpace<ktx2::Format>,
    /// Vulkan's second name for it, if it has one that says that there is no alpha.
    pub vulkan_opaque: Option<ByColorSpace<ktx2::Format>>,
    /// As the WebGPU specification spells it, without `-srgb`.
    #[cfg_attr(
        not(any(feature = "gpu", feature = "wgpu-31")),
        expect(dead_code, reason = "only a device needs it")
    )]
    pub webgpu: &'static str,
}

#[derive(Debug)]
pub(crate) struct Direct3dNames {
    pub dxgi: ByColorSpace<ddsfile::DxgiFormat>,
    pub typeless: ddsfile::DxgiFormat,
    /// Its codes in a legacy DDS header.
    pub four_cc: &'static [&'static [u8; 4]],
}

/// A format's two names. They are the same for one that is never sRGB.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ByColorSpace<T> {
    pub linear: T,
    pub srgb: T,
}

impl<T: Copy + PartialEq> ByColorSpace<T> {
    pub(crate) const fn always(name: T) -> Self {
        Self { linear: name, srgb: name }
    }

    pub(crate) fn name_for(self, color_space: ColorSpace) -> T {
        if color_space == ColorSpace::Srgb { self.srgb } else { self.linear }
    }

    /// The colour space that `name` stands for, if it is one of the two.
    pub(crate) fn color_space_of(self, name: T) -> Option<ColorSpace> {
        [ColorSpace::Linear, ColorSpace::Srgb].into_iter().find(|&space| self.name_for(space) == name)
    }
}

/// The options that a format takes, beyond a quality and those of the picture.
#[derive(Debug)]
pub(crate) struct Accepted {
    pub methods: &'static [Method],
    pub metrics: &'static [Metric],
    pub tiles: &'static [Tile],
    /// Whether it has a variant with alpha and one without.
    pub channels: bool,
    /// Whether it has several footprints.
    pub block: bool,
    /// Whether it has a signed variant and an unsigned one.
    pub signed: bool,
    pub index_bits: bool,
    pub color: bool,
    /// The number of cells in a fixed pattern.
    pub pattern_cells: Option<u32>,
    /// The most entries of a codebook.
    pub largest_codebook: Option<u32>,
    pub bits: bool,
    pub target_psnr: bool,
}

impl Accepted {
    pub(crate) const NOTHING: Self = Self {
        methods: &[],
        metrics: &[],
        tiles: &[],
        channels: false,
        block: false,
        signed: false,
        index_bits: false,
        color: false,
        pattern_cells: None,
        largest_codebook: None,
        bits: false,
        target_psnr: false,
    };
}

/// A format's WGSL, which comes after its layout's constants.
#[derive(Debug)]
pub(crate) struct Shader {
    /// Whether its sampler loads words four at a time, as `fours.wgsl` has them, or singly.
    pub loads_fours: bool,
    /// The text of files in `shaders/`: those that it shares, then its own.
    pub files: &'static [&'static str],
    /// The parts that it defines itself, so that their defaults are left out.
    pub replaces: &'static [ShaderPart],
}

/// A part of the shared WGSL that a format may replace, to share loads between texels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ShaderPart {
    /// The fetch of one texel of `one.wgsl`.
    One,
    /// The 2x2 fetch of `quad.wgsl`.
    Quad,
    /// The whole-block decode of `rows.wgsl`.
    Rows,
}
