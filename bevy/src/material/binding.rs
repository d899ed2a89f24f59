//! Gives each material the buffers and the shaders of its textures, once those have loaded or changed.

use super::shader::{Composition, Pass, Sampled};
use super::{Bound, Map, TnxDecalMaterial, TnxMaterial};
use crate::in_place::TnxTexture;
use bevy::asset::{RenderAssetUsages, uuid_handle};
use bevy::prelude::*;
use bevy::render::renderer::RenderDevice;
use bevy::render::storage::ShaderBuffer;
use std::collections::HashSet;

/// The buffer that is bound in place of a map that a material lacks. No shader reads it.
pub(super) const NO_MAP: Handle<ShaderBuffer> = uuid_handle!("7465786e-6f64-416c-806e-6f2d6d617000");

pub(crate) fn register(app: &mut App) {
    app.add_plugins((
        MaterialPlugin::<TnxMaterial>::default(),
        MaterialPlugin::<TnxDecalMaterial>::default(),
    ))
    .add_systems(Startup, add_buffer_for_no_map)
    .add_systems(Update, (bind_textures::<TnxMaterial>, bind_textures::<TnxDecalMaterial>));
}

fn add_buffer_for_no_map(mut buffers: If<ResMut<Assets<ShaderBuffer>>>) -> Result {
    Ok(buffers.insert(&NO_MAP, ShaderBuffer::new(&[0; 16], RenderAssetUsages::RENDER_WORLD))?)
}

/// A material that is a [`TnxMaterial`], or is built on one.
trait HoldsMaps: Asset {
    fn inner(&self) -> &TnxMaterial;
    fn inner_mut(&mut self) -> &mut TnxMaterial;
}

impl HoldsMaps for TnxMaterial {
    fn inner(&self) -> &TnxMaterial {
        self
    }

    fn inner_mut(&mut self) -> &mut TnxMaterial {
        self
    }
}

impl HoldsMaps for TnxDecalMaterial {
    fn inner(&self) -> &TnxMaterial {
        &self.base
    }

    fn inner_mut(&mut self) -> &mut TnxMaterial {
        &mut self.base
    }
}

fn bind_textures<M: HoldsMaps>(
    mut events: MessageReader<AssetEvent<TnxTexture>>,
    textures: Res<Assets<TnxTexture>>,
    device: If<Res<RenderDevice>>,
    mut materials: ResMut<Assets<M>>,
    mut shaders: ResMut<Assets<Shader>>,
) -> Result {
    // A reloaded file keeps its handles, but gets a new buffer on the device if its size has changed. The event comes a
    // frame after the texture, so that buffer is there by the time that the material's bind group is made again.
    let reloaded: HashSet<_> = events
        .read()
        .filter_map(|event| if let AssetEvent::Modified { id } = event { Some(*id) } else { None })
        .collect();
    let (available, mut stale) = (Map::available(&device), Vec::new());
    for (id, material) in materials.iter() {
        let material = material.inner();
        let Some(composition) = composition_of(material, &textures, available) else { continue };
        let buffers = composition.maps.iter().map(|sampled| (sampled.map, sampled.texture.buffer.clone()));
        let bound = Bound { buffers: buffers.collect(), variant: composition.variant() };
        let was_reloaded = material.extension.maps().any(|(_, texture)| reloaded.contains(&texture.id()));
        if bound == material.extension.bound && !was_reloaded {
            continue;
        }
        for pass in [Pass::Main, Pass::Prepass] {
            if !shaders.contains(&bound.variant.shader(pass)) {
                shaders.insert(&bound.variant.shader(pass), composition.shader(pass))?;
            }
        }
        stale.push((id, bound));
    }
    for (id, bound) in stale {
        if let Some(mut material) = materials.get_mut(id) {
            material.inner_mut().extension.bound = bound;
        }
    }
    Ok(())
}

/// Gives `None` while one of the textures has not loaded.
fn composition_of<'a>(
    TnxMaterial { base, extension }: &TnxMaterial,
    textures: &'a Assets<TnxTexture>,
    available: &[Map],
) -> Option<Composition<'a>> {
    let has_packed_occlusion = extension.occlusion_texture.is_some()
        && extension.occlusion_texture == extension.metallic_roughness_texture
        && base.occlusion_channel == base.metallic_roughness_channel
        && available.contains(&Map::MetallicRoughness);
    let mut maps = Vec::new();
    for (map, handle) in extension.maps().filter(|&(map, _)| !(map == Map::Occlusion && has_packed_occlusion))
    {
        if available.contains(&map) {
            maps.push(Sampled {
                map,
                texture: textures.get(handle)?,
                uses_second_uv: map.uses_second_uv(base),
            });
        } else {
            warn_once!(
                "this device has storage buffers for only {} of TnxMaterial's maps, so its {} map is left out: \
                 give that to the StandardMaterial as an Image",
                available.len(),
                map.name()
            );
        }
    }
    Some(Composition { maps, has_packed_occlusion })
}
