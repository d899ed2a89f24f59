//! `StandardMaterial`, with a base colour that is sampled in place.

use crate::in_place::TnxTexture;
use bevy::asset::uuid::Uuid;
use bevy::mesh::MeshVertexBufferLayoutRef;
use bevy::pbr::{ExtendedMaterial, MaterialExtension, MaterialExtensionKey, MaterialExtensionPipeline};
use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, RenderPipelineDescriptor, SpecializedMeshPipelineError};
use bevy::render::storage::ShaderBuffer;

/// A [`StandardMaterial`] whose base colour is multiplied by a texture that stays compressed.
pub type TnxMaterial = ExtendedMaterial<StandardMaterial, TnxExtension>;

/// The part of a [`TnxMaterial`] that is its texture. Nothing is drawn until that has loaded.
#[derive(Asset, AsBindGroup, TypePath, Clone, Debug)]
#[bind_group_data(Variant)]
pub struct TnxExtension {
    /// The base colour.
    #[dependency]
    pub texture: Handle<TnxTexture>,
    #[storage(100, read_only)]
    buffer: Handle<ShaderBuffer>,
    variant: Variant,
}

impl TnxExtension {
    /// With this base colour.
    pub fn new(texture: Handle<TnxTexture>) -> Self {
        Self { texture, buffer: Handle::default(), variant: Variant(0) }
    }
}

/// Which of the textures' shaders a material is drawn with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variant(u64);

impl Variant {
    fn shader(self) -> Handle<Shader> {
        Uuid::from_u64_pair(u64::from_be_bytes(*b"texnodal"), self.0).into()
    }
}

impl From<&TnxExtension> for Variant {
    fn from(extension: &TnxExtension) -> Self {
        extension.variant
    }
}

impl MaterialExtension for TnxExtension {
    fn specialize(
        _: &MaterialExtensionPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        _: &MeshVertexBufferLayoutRef,
        key: MaterialExtensionKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        let is_prepass = descriptor.vertex.shader_defs.contains(&"PREPASS_PIPELINE".into());
        if let Some(fragment) = descriptor.fragment.as_mut().filter(|_| !is_prepass) {
            fragment.shader = key.bind_group_data.shader();
        }
        Ok(())
    }
}

/// Gives each material the buffer and the shader of its texture, once that has loaded or changed.
pub(crate) fn bind_loaded_textures(
    textures: Res<Assets<TnxTexture>>,
    mut materials: ResMut<Assets<TnxMaterial>>,
    mut shaders: ResMut<Assets<Shader>>,
) -> Result {
    let stale = materials.iter().filter_map(|(id, TnxMaterial { extension, .. })| {
        let texture = textures.get(&extension.texture)?;
        (extension.buffer != texture.buffer || extension.variant.0 != texture.variant)
            .then_some((id, texture))
    });
    for (id, texture) in stale.collect::<Vec<_>>() {
        let variant = Variant(texture.variant);
        if !shaders.contains(&variant.shader()) {
            shaders.insert(
                &variant.shader(),
                Shader::from_wgsl(texture.wgsl.clone(), format!("texnodal_{}.wgsl", variant.0)),
            )?;
        }
        if let Some(mut material) = materials.get_mut(id) {
            (material.extension.buffer, material.extension.variant) = (texture.buffer.clone(), variant);
        }
    }
    Ok(())
}
