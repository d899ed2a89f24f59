//! Composes WGSL: the buffer, one format, and the sampler or the compute entry point.
//!
//! In the files of `shaders/`, `NAME_` stands for the caller's name, and `tnx_` marks what is private to one
//! texture, which gets that name as a further prefix.

use crate::error::{Result, ensure};
use crate::options::{Wrap, choices};
use crate::texture::{Descriptor, Layout, ShaderPart, Texture, wgsl};

choices! {
    /// How a sampler blends texels.
    #[derive(Default)]
    Filter, "filter" {
        /// The nearest texel of the nearest level.
        Nearest = "nearest",
        /// Four texels of the nearest level.
        Bilinear = "bilinear",
        /// Four texels from each of two levels.
        #[default]
        Trilinear = "trilinear",
        /// Several trilinear samples along the pixel's footprint.
        Anisotropic = "anisotropic",
    }
}

/// The sampler state that is compiled into a texture's WGSL. The default is trilinear and repeating.
///
/// ```
/// use texnodal::{Filter, SamplerOptions, Wrap};
/// let for_a_floor = SamplerOptions::new().filter(Filter::Anisotropic).max_anisotropy(8).wrap(Wrap::Mirror);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
#[non_exhaustive]
pub struct SamplerOptions {
    filter: Filter,
    wrap: [Wrap; 2],
    max_anisotropy: u32,
}

impl Default for SamplerOptions {
    fn default() -> Self {
        Self { filter: Filter::default(), wrap: [Wrap::Repeat; 2], max_anisotropy: 16 }
    }
}

impl SamplerOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the filter.
    pub fn filter(self, filter: Filter) -> Self {
        Self { filter, ..self }
    }

    /// Sets the address mode of both axes.
    pub fn wrap(self, wrap: Wrap) -> Self {
        self.wrap_uv(wrap, wrap)
    }

    /// Sets the address mode of each axis.
    pub fn wrap_uv(self, u: Wrap, v: Wrap) -> Self {
        Self { wrap: [u, v], ..self }
    }

    /// Sets the most samples that [`Filter::Anisotropic`] takes, held between 1 and the default of 16.
    pub fn max_anisotropy(self, samples: u32) -> Self {
        Self { max_anisotropy: samples.clamp(1, 16), ..self }
    }
}

impl Texture {
    /// WGSL that declares this texture's storage buffer and defines `NAME_sample`, `NAME_load` and the rest,
    /// to be put before the caller's shader. The buffer's content is [`buffer_bytes`](Self::buffer_bytes).
    ///
    /// The text depends on the format and its variant, not on the texture's size. By default an encoder picks the
    /// variant by content: whether there is alpha, and in `vq` how many entries are needed. To draw all textures of a
    /// format with one pipeline, fix it with [`channels`](crate::EncodeOptions::channels) and
    /// [`index_bits`](crate::EncodeOptions::index_bits).
    ///
    /// ```
    /// # use texnodal::*;
    /// # let texture = encode(&Image::from_fn(8, 8, |_, _| [9; 4])?, &EncodeOptions::new(Format::Cd))?;
    /// let wgsl = texture.sampler_wgsl("albedo", 1, 0, SamplerOptions::new())?;
    /// assert!(wgsl.contains("fn albedo_sample(uv: vec2f) -> vec4f"));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn sampler_wgsl(
        &self,
        name: &str,
        group: u32,
        binding: u32,
        options: SamplerOptions,
    ) -> Result<String> {
        sampler(self.descriptor, &*self.layout, name, group, binding, options)
    }

    /// A whole compute shader, with the entry point `decode`, that decodes a level into a storage texture.
    /// `docs/wgpu.md` gives its bindings.
    pub fn decoder_wgsl(&self) -> String {
        decoder(self.descriptor, &*self.layout)
    }
}

/// The buffer and the format, with the default of `part` unless the format replaces it.
fn format_wgsl(
    descriptor: &Descriptor,
    layout: &dyn Layout,
    group: u32,
    binding: u32,
    part: ShaderPart,
) -> String {
    let default = match part {
        _ if descriptor.shader.replaces.contains(&part) => "",
        ShaderPart::Quad => wgsl!("quad"),
        ShaderPart::Rows => wgsl!("rows"),
    };
    format!(
        "{}\n@group({group}) @binding({binding}) var<storage, read> tnx_buffer: tnx_Buffer;\n\n{}{}\n{default}\n",
        wgsl!("buffer"),
        layout.wgsl_constants(),
        descriptor.shader.files.concat(),
    )
}

pub(super) fn decoder(descriptor: &Descriptor, layout: &dyn Layout) -> String {
    format!(
        "{}@group(0) @binding(2) var output: texture_storage_2d<{}, write>;\n\n{}",
        format_wgsl(descriptor, layout, 0, 0, ShaderPart::Rows),
        descriptor.texel.webgpu_name(),
        wgsl!("decode"),
    )
}

pub(super) fn sampler(
    descriptor: &Descriptor,
    layout: &dyn Layout,
    name: &str,
    group: u32,
    binding: u32,
    options: SamplerOptions,
) -> Result<String> {
    ensure!(
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_'),
        InvalidArgument,
        "the name \"{name}\" must start with a letter and have only letters, digits and underscores"
    );
    let SamplerOptions { filter, wrap: [u, v], max_anisotropy } = options;
    let text = format!(
        "{}const tnx_filter = {}u;\nconst tnx_wrap = vec2u({}u, {}u);\nconst tnx_max_anisotropy = {max_anisotropy}u;\n\n{}\n",
        format_wgsl(descriptor, layout, group, binding, ShaderPart::Quad),
        filter as u32,
        u as u32,
        v as u32,
        wgsl!("sample"),
    );
    Ok(text.replace("tnx_", "NAME_tnx_").replace("NAME_", &format!("{name}_")))
}
