//! The maps of a material that can be sampled in place.

use bevy::mesh::UvChannel;
use bevy::prelude::*;
use bevy::render::renderer::RenderDevice;

/// The binding of the first map's buffer, which is after all of `StandardMaterial`'s.
const FIRST_BINDING: u32 = 100;

/// The most storage buffers that Bevy itself shows to a fragment shader: one for meshes, three for lights, three for
/// order-independent transparency, and one each for visibility ranges, decals and the atmosphere.
const BEVYS_STORAGE_BUFFERS: u32 = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Map {
    BaseColor,
    Normal,
    MetallicRoughness,
    Occlusion,
    Emissive,
}

impl Map {
    /// In the order of their bindings.
    pub(crate) const ALL: [Self; 5] =
        [Self::BaseColor, Self::Normal, Self::MetallicRoughness, Self::Occlusion, Self::Emissive];

    /// Those for which a device has a storage buffer to spare. Vulkan, Metal and Direct3D 12 have enough for all.
    pub(crate) fn available(device: &RenderDevice) -> &'static [Self] {
        let spare =
            device.limits().max_storage_buffers_per_shader_stage.saturating_sub(BEVYS_STORAGE_BUFFERS);
        &Self::ALL[..(spare as usize).clamp(1, Self::ALL.len())]
    }

    pub(crate) fn binding(self) -> u32 {
        FIRST_BINDING + self as u32
    }

    /// Its name in WGSL.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::BaseColor => "base_color",
            Self::Normal => "normal",
            Self::MetallicRoughness => "metallic_roughness",
            Self::Occlusion => "occlusion",
            Self::Emissive => "emissive",
        }
    }

    /// Whether the material samples it at the mesh's second coordinates.
    pub(crate) fn uses_second_uv(self, material: &StandardMaterial) -> bool {
        let channel = match self {
            Self::BaseColor => &material.base_color_channel,
            Self::Normal => &material.normal_map_channel,
            Self::MetallicRoughness => &material.metallic_roughness_channel,
            Self::Occlusion => &material.occlusion_channel,
            Self::Emissive => &material.emissive_channel,
        };
        *channel == UvChannel::Uv1
    }
}
