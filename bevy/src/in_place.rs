//! Loads a texture as a storage buffer, with the shader that samples it there.

use crate::by_name;
use crate::image::read_texture;
use bevy::asset::io::Reader;
use bevy::asset::{AssetLoader, LoadContext, RenderAssetUsages};
use bevy::prelude::*;
use bevy::render::storage::ShaderBuffer;
use serde::{Deserialize, Serialize};
use std::hash::{DefaultHasher, Hash, Hasher};
use texnodal_runtime::{Filter, SamplerOptions, Wrap};

/// The binding of the buffer, after all of `StandardMaterial`'s. `TnxExtension` has the same.
const BINDING: u32 = 100;

/// A texture that stays compressed on the device, for a [`TnxExtension`](crate::TnxExtension).
#[derive(Asset, TypePath, Debug)]
pub struct TnxTexture {
    #[dependency]
    pub(crate) buffer: Handle<ShaderBuffer>,
    /// The material's whole fragment shader, and a hash of it. Textures that have the same share a pipeline.
    pub(crate) wgsl: String,
    pub(crate) variant: u64,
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
        let (texture, mut hasher) = (read_texture(reader).await?, DefaultHasher::new());
        let sampler = texture.sampler_wgsl(
            "base",
            0,
            BINDING,
            SamplerOptions::new().filter(settings.filter).wrap(settings.wrap),
        )?;
        let wgsl = include_str!("material.wgsl").to_owned()
            + &sampler.replace("@group(0)", "@group(#{MATERIAL_BIND_GROUP})");
        wgsl.hash(&mut hasher);
        let buffer = ShaderBuffer::new(texture.buffer_bytes(), RenderAssetUsages::RENDER_WORLD);
        Ok(TnxTexture { buffer: context.add_labeled_asset("buffer", buffer), wgsl, variant: hasher.finish() })
    }
}
