//! Gives the entities of a model a `TnxMaterial` in place of the `StandardMaterial` that Bevy has made.

use crate::in_place::TnxTexture;
use crate::material::{Map, TnxExtension, TnxMaterial};
use bevy::asset::LoadContext;
use bevy::gltf::GltfMaterial;
use bevy::gltf::extensions::{ErasedGltfExtensionHandler, GltfExtensionHandler};
use bevy::prelude::*;

/// The map that is filled by a material's key in glTF.
pub(super) fn map_of(slot: &str) -> Option<Map> {
    Some(match slot {
        "baseColorTexture" => Map::BaseColor,
        "normalTexture" => Map::Normal,
        "metallicRoughnessTexture" => Map::MetallicRoughness,
        "occlusionTexture" => Map::Occlusion,
        "emissiveTexture" => Map::Emissive,
        _ => return None,
    })
}

pub(super) fn texture_label(index: usize) -> String {
    format!("{}/{}", GltfAssetLabel::Texture(index), TnxTexture::LABEL)
}

#[derive(Clone)]
pub(super) struct InPlaceMaterials {
    /// The indices of the textures that can be sampled in place.
    pub textures: Vec<usize>,
    pub maps: &'static [Map],
}

impl InPlaceMaterials {
    /// The index of the material's texture for a map, if that is to be sampled in place.
    fn texture_of(&self, material: &gltf::Material, map: Map) -> Option<usize> {
        let surface = material.pbr_metallic_roughness();
        let texture = match map {
            Map::BaseColor => surface.base_color_texture()?.texture(),
            Map::Normal => material.normal_texture()?.texture(),
            Map::MetallicRoughness => surface.metallic_roughness_texture()?.texture(),
            Map::Occlusion => material.occlusion_texture()?.texture(),
            Map::Emissive => material.emissive_texture()?.texture(),
        };
        Some(texture.index()).filter(|index| self.textures.contains(index) && self.maps.contains(&map))
    }

    fn applies_to(&self, material: &gltf::Material) -> bool {
        Map::ALL.into_iter().any(|map| self.texture_of(material, map).is_some())
    }
}

impl GltfExtensionHandler for InPlaceMaterials {
    fn dyn_clone(&self) -> Box<dyn ErasedGltfExtensionHandler> {
        Box::new(self.clone())
    }

    fn on_material(
        &mut self,
        context: &mut LoadContext<'_>,
        material: &gltf::Material,
        _: Handle<GltfMaterial>,
        _: &GltfMaterial,
        label: &str,
    ) {
        let standard =
            context.get_labeled(format!("{label}/std")).and_then(|asset| asset.get::<StandardMaterial>());
        let Some(mut base) = standard.filter(|_| self.applies_to(material)).cloned() else { return };
        let mut take = |map, image: &mut Option<Handle<Image>>| {
            let index = self.texture_of(material, map)?;
            *image = None;
            Some(context.get_label_handle(texture_label(index)))
        };
        let mut extension =
            TnxExtension::new(take(Map::BaseColor, &mut base.base_color_texture).unwrap_or_default());
        extension.normal_map_texture = take(Map::Normal, &mut base.normal_map_texture);
        extension.metallic_roughness_texture =
            take(Map::MetallicRoughness, &mut base.metallic_roughness_texture);
        extension.occlusion_texture = take(Map::Occlusion, &mut base.occlusion_texture);
        extension.emissive_texture = take(Map::Emissive, &mut base.emissive_texture);
        context.add_labeled_asset(format!("{label}/tnx"), TnxMaterial { base, extension });
    }

    fn on_spawn_mesh_and_material(
        &mut self,
        context: &mut LoadContext<'_>,
        _: &gltf::Primitive,
        _: &gltf::Mesh,
        material: &gltf::Material,
        entity: &mut EntityWorldMut,
        label: &str,
    ) {
        if self.applies_to(material) && entity.take::<MeshMaterial3d<StandardMaterial>>().is_some() {
            entity.insert(MeshMaterial3d::<TnxMaterial>(context.get_label_handle(format!("{label}/tnx"))));
        }
    }
}
