//! Composes WGSL: the buffer, one format, and the sampler or the compute entry point.
//!
//! In the files of `shaders/`, `NAME_` stands for the caller's name, and `tnx_` marks what is private to one
//! texture, which gets that name as a further prefix.

use super::sampler::{Filter, SamplerOptions};
use crate::error::{Result, ensure, error};
use crate::format::Format;
use crate::texture::{Descriptor, Layout, Shader, ShaderPart, Texture};
use crate::transcode::Route;
use crate::values::ColorSpace;
use texnodal_shaders as wgsl;

/// What a texture's WGSL is made from.
#[derive(Clone, Copy)]
pub(super) struct Subject<'a> {
    pub descriptor: &'a Descriptor,
    pub shader: &'a Shader,
    pub layout: &'a dyn Layout,
    /// These two are read only for a specialized sampler.
    pub color_space: ColorSpace,
    pub header: &'a [u32],
}

/// Where in its output a decoder writes the part of a level that it is given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Placement {
    /// From the top left corner on, so that a small output can take any part of a large level.
    AtCorner,
    /// Where that part lies in the level, so that several dispatches can fill one output.
    AsInLevel,
}

/// Fails, and names the ways out, for a format that has no shader.
pub(super) fn shader_of(descriptor: &Descriptor) -> Result<&Shader> {
    descriptor.shader.as_ref().ok_or_else(|| {
        error!(
            Unsupported,
            "{} has no WGSL decoder: upload_native hands it to hardware, and gives a device without any the CPU's \
             decode. To sample from a storage buffer, encode it as avq",
            Format::of(descriptor)
        )
    })
}

impl Texture {
    /// WGSL that declares this texture's storage buffer and defines `NAME_sample`, `NAME_load` and the rest,
    /// to be appended to the caller's shader, whose directives have to come first. The buffer's content is [`buffer_bytes`](Self::buffer_bytes).
    ///
    /// The text depends on the format and its variant, not on the texture's size. By default an encoder picks the
    /// variant by content: whether there is alpha, and in `vq` how many entries are needed. To draw all textures of a
    /// format with one pipeline, fix it with the encoder's options `channels` and
    /// `index_bits`.
    ///
    /// ```
    /// use texnodal_runtime::{SamplerOptions, Texture};
    /// # std::env::set_current_dir("../tests/frozen/v1")?;
    /// let wgsl = Texture::open("avq.tnx")?.sampler_wgsl("albedo", 1, 0, SamplerOptions::new())?;
    /// assert!(wgsl.contains("fn albedo_sample(uv: vec2f) -> vec4f"));
    /// # Ok::<(), texnodal_runtime::Error>(())
    /// ```
    pub fn sampler_wgsl(
        &self,
        name: &str,
        group: u32,
        binding: u32,
        options: SamplerOptions,
    ) -> Result<String> {
        self.subject()?.sampler(name, group, binding, options)
    }

    /// A whole compute shader, with the entry point `decode`, that decodes a level into a storage texture.
    /// `docs/wgpu.md` gives its bindings.
    ///
    /// It fails for a format that [has no shader](Format::has_shader).
    pub fn try_decoder_wgsl(&self) -> Result<String> {
        Ok(self.subject()?.decoder(Placement::AtCorner))
    }

    /// As [`try_decoder_wgsl`](Self::try_decoder_wgsl), which is to be preferred. In place of an error, this returns a
    /// shader that holds the message and does not compile.
    pub fn decoder_wgsl(&self) -> String {
        self.try_decoder_wgsl().unwrap_or_else(|error| format!("const_assert false; // {error}\n"))
    }

    /// A whole compute shader, with the entry point `transcode`, that does what [`transcode`](Self::transcode) does.
    /// `docs/wgpu.md` gives its bindings.
    pub fn transcoder_wgsl(&self, target: Format) -> Result<String> {
        Ok(self.subject()?.transcoder(&Route::new(self.descriptor, &*self.layout, self.description, target)?))
    }

    fn subject(&self) -> Result<Subject<'_>> {
        Ok(Subject {
            descriptor: self.descriptor,
            shader: shader_of(self.descriptor)?,
            layout: &*self.layout,
            color_space: self.color_space(),
            header: self.header(),
        })
    }
}

impl Subject<'_> {
    /// The buffer with its `data`, the `constants`, and the format, with the default of each part that it does not replace.
    fn format(self, group: u32, binding: u32, data: &str, constants: &str) -> String {
        let defaults =
            [(ShaderPart::One, wgsl::ONE), (ShaderPart::Quad, wgsl::QUAD), (ShaderPart::Rows, wgsl::ROWS)];
        let kept = defaults.into_iter().filter(|(part, _)| !self.shader.replaces.contains(part));
        let declaration =
            format!("@group({group}) @binding({binding}) var<storage, read> tnx_buffer: tnx_Buffer;\n");
        let (parameters, files) = (self.layout.wgsl_constants(), self.shader.files.iter().copied());
        let texels = if self.descriptor.texel.is_half() { wgsl::HALVES } else { wgsl::BYTES };
        let start = [wgsl::BUFFER, texels, &declaration, data, constants, &parameters];
        start
            .into_iter()
            .chain(files)
            .chain(kept.map(|(_, text)| text))
            .flat_map(|text| [text, "\n"])
            .collect()
    }

    /// What a compute shader needs to decode whole blocks.
    fn blocks(self) -> String {
        self.format(0, 0, wgsl::FOURS, wgsl::CONSTANTS)
    }

    pub(super) fn decoder(self, placement: Placement) -> String {
        format!(
            "{}@group(0) @binding(2) var output: texture_storage_2d<{}, write>;\nconst keeps_place = {};\n\n{}",
            self.blocks(),
            self.descriptor.texel.webgpu_name(),
            placement == Placement::AsInLevel,
            wgsl::DECODE,
        )
    }

    pub(super) fn transcoder(self, route: &Route) -> String {
        let blocks = match route.encoder {
            Some(encoder) => [&[wgsl::transcode::BITS, wgsl::transcode::BLOCK], encoder].concat(),
            None => vec![wgsl::transcode::COPY],
        };
        [self.blocks().as_str(), &blocks.join("\n"), wgsl::transcode::ENTRY].join("\n")
    }

    pub(super) fn sampler(
        self,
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
        let constants = if options.get_specialized() { &self.compiled_in() } else { wgsl::CONSTANTS };
        let data = if self.shader.loads_fours { wgsl::FOURS } else { wgsl::WORDS };
        let light = if self.descriptor.texel.is_half() { "" } else { wgsl::LIGHT };
        // The quad filter's derivatives would keep the other filters out of every stage but the fragment stage.
        let tap = if options.get_filter() == Filter::Quad { wgsl::SHARED } else { wgsl::TAP };
        let (u, v) = options.get_wrap_uv();
        // It starts on a new line, since the caller's shader may end in a comment.
        let text = format!(
            "\n{}const tnx_filter = {}u;\nconst tnx_wrap = vec2u({}u, {}u);\nconst tnx_max_anisotropy = {}u;\n\n{}\n",
            self.format(group, binding, data, constants),
            options.get_filter() as u32,
            u as u32,
            v as u32,
            options.get_max_anisotropy(),
            [light, wgsl::SAMPLE, wgsl::CUBE, tap].join("\n"),
        );
        Ok(text.replace("tnx_", "NAME_tnx_").replace("NAME_", &format!("{name}_")))
    }

    /// The functions of `constants.wgsl`, for this one texture.
    fn compiled_in(self) -> String {
        let case = |(index, [a, b, c, d]): (usize, &[u32; 4])| {
            format!("        case {index}u: {{ return vec4u({a:#x}u, {b:#x}u, {c:#x}u, {d:#x}u); }}\n")
        };
        format!(
            "fn tnx_is_srgb() -> bool {{\n    return {};\n}}\n\nfn tnx_header(index: u32) -> vec4u {{\n    switch index {{\n{}        \
             default: {{ return vec4u(); }}\n    }}\n}}\n",
            self.color_space == ColorSpace::Srgb,
            self.header.as_chunks().0.iter().enumerate().map(case).collect::<String>(),
        )
    }
}
