//! Loads a texture as a storage buffer, with the WGSL that samples it there.

use crate::by_name;
use crate::image::read_texture;
use bevy::asset::io::Reader;
use bevy::asset::{AssetLoader, LoadContext, RenderAssetUsages};
use bevy::image::{ImageAddressMode, ImageFilterMode, ImageSampler};
use bevy::prelude::*;
use bevy::render::storage::ShaderBuffer;
use serde::{Deserialize, Serialize};
use std::hash::{DefaultHasher, Hash, Hasher};
use texnodal_runtime::{Filter, Format, SamplerOptions, Texture, Wrap};

/// The name under which a texture's WGSL is kept until a material says which of its maps the texture is.
const PLACEHOLDER: &str = "UNNAMED";

/// A texture that stays compressed on the device, for a [`TnxExtension`](crate::TnxExtension).
#[derive(Asset, TypePath, Clone, Debug)]
pub struct TnxTexture {
    #[dependency]
    pub(crate) buffer: Handle<ShaderBuffer>,
    wgsl: String,
    /// A hash of all that the texture puts into a shader. Materials whose textures have the same share a pipeline.
    pub(crate) variant: u64,
    /// Whether it has only two channels, so that a normal's Z has to be worked out.
    pub(crate) lacks_blue: bool,
}

impl TnxTexture {
    /// The label under which every loaded `.tnx` file offers itself as a `TnxTexture`, as in `brick.tnx#InPlace`.
    ///
    /// In `AssetMode::Processed` a file has one loader, which is that of images unless its `.meta` file names another.
    /// The label works with either.
    pub const LABEL: &str = "InPlace";

    /// Adds its buffer to the asset that is being loaded, under `buffer_label`.
    pub(crate) fn new(
        texture: &Texture,
        options: SamplerOptions,
        buffer_label: String,
        context: &mut LoadContext<'_>,
    ) -> Result<Self> {
        let (wgsl, lacks_blue) =
            (texture.sampler_wgsl(PLACEHOLDER, 0, 0, options)?, texture.format() == Format::Bc5);
        let mut hasher = DefaultHasher::new();
        (&wgsl, lacks_blue).hash(&mut hasher);
        let buffer = ShaderBuffer::new(texture.buffer_bytes(), RenderAssetUsages::RENDER_WORLD);
        Ok(Self {
            buffer: context.add_labeled_asset(buffer_label, buffer),
            wgsl,
            variant: hasher.finish(),
            lacks_blue,
        })
    }

    /// The texture of a whole file, which is also added under its [label](Self::LABEL).
    pub(crate) fn of_file(
        texture: &Texture,
        options: SamplerOptions,
        context: &mut LoadContext<'_>,
    ) -> Result<Self> {
        let in_place = Self::new(texture, options, "buffer".into(), context)?;
        context.add_labeled_asset(Self::LABEL, in_place.clone());
        Ok(in_place)
    }

    /// WGSL that binds the buffer in the material's group, and defines `NAME_sample_grad` and the rest.
    pub(crate) fn sampler_wgsl(&self, name: &str, binding: u32) -> String {
        let place = format!("@group(#{{MATERIAL_BIND_GROUP}}) @binding({binding})");
        self.wgsl.replace("@group(0) @binding(0)", &place).replace(PLACEHOLDER, name)
    }
}

/// Adds the [label](TnxTexture::LABEL) to a file that is being loaded as an image. Bevy drops the texture if nobody asks for it.
pub(crate) fn offer_in_place(
    texture: &Texture,
    sampler: &ImageSampler,
    context: &mut LoadContext<'_>,
) -> Result {
    if texture.format().has_shader() {
        TnxTexture::of_file(texture, options_like(sampler, Filter::Trilinear), context)?;
    }
    Ok(())
}

/// What comes nearest to one of Bevy's samplers. One that blends texels is given the filter `smooth`.
pub(crate) fn options_like(sampler: &ImageSampler, smooth: Filter) -> SamplerOptions {
    let ImageSampler::Descriptor(sampler) = sampler else {
        return SamplerOptions::new().filter(smooth).wrap(Wrap::Clamp);
    };
    let wrap = |mode| match mode {
        ImageAddressMode::Repeat => Wrap::Repeat,
        ImageAddressMode::MirrorRepeat => Wrap::Mirror,
        ImageAddressMode::ClampToEdge | ImageAddressMode::ClampToBorder => Wrap::Clamp,
    };
    let filter = if sampler.mag_filter == ImageFilterMode::Nearest { Filter::Nearest } else { smooth };
    SamplerOptions::new().filter(filter).wrap_uv(wrap(sampler.address_mode_u), wrap(sampler.address_mode_v))
}

/// Loads a `.tnx` file as a [`TnxTexture`].
#[derive(TypePath)]
pub struct TnxTextureLoader;

/// The settings of a [`TnxTextureLoader`], which are compiled into the shader.
#[derive(Debug, Serialize, Deserialize)]
#[serde(default)]
pub struct TnxTextureSettings {
    /// Default: trilinear.
    #[serde(with = "by_name")]
    pub filter: Filter,
    /// Default: clamp, as for Bevy's images.
    #[serde(with = "by_name")]
    pub wrap: Wrap,
}

impl Default for TnxTextureSettings {
    fn default() -> Self {
        Self { filter: Filter::Trilinear, wrap: Wrap::Clamp }
    }
}

impl AssetLoader for TnxTextureLoader {
    type Asset = TnxTexture;
    type Settings = TnxTextureSettings;
    type Error = BevyError;

    async fn load(
        &self,
        reader: &mut dyn Reader,
        settings: &TnxTextureSettings,
        context: &mut LoadContext<'_>,
    ) -> Result<TnxTexture> {
        let options = SamplerOptions::new().filter(settings.filter).wrap(settings.wrap);
        TnxTexture::of_file(&read_texture(reader).await?, options, context)
    }
}
