//! Composes a material's fragment shaders from the samplers of its textures.

use super::Map;
use crate::in_place::TnxTexture;
use bevy::asset::uuid::Uuid;
use bevy::prelude::*;
use std::hash::{DefaultHasher, Hash, Hasher};

#[derive(Clone, Copy, Debug)]
pub(super) enum Pass {
    /// The forward pass, or the one that fills the deferred renderer's buffer.
    Main,
    /// Shadows, and the prepasses for depth, normals and motion.
    Prepass,
}

/// Which shaders a material is drawn with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Variant(u64);

impl Variant {
    pub(super) fn shader(self, pass: Pass) -> Handle<Shader> {
        Uuid::from_u64_pair(u64::from_be_bytes(*b"texnodal") + pass as u64, self.0).into()
    }
}

/// One map, as a shader samples it.
pub(super) struct Sampled<'a> {
    pub map: Map,
    pub texture: &'a TnxTexture,
    pub uses_second_uv: bool,
}

/// All that a material's shaders are made from.
pub(super) struct Composition<'a> {
    pub maps: Vec<Sampled<'a>>,
    /// Whether occlusion is the red of the metallic-roughness map, and so needs no sampler of its own.
    pub has_packed_occlusion: bool,
}

impl Composition<'_> {
    pub(super) fn variant(&self) -> Variant {
        let mut hasher = DefaultHasher::new();
        for sampled in &self.maps {
            (sampled.map, sampled.texture.variant, sampled.uses_second_uv).hash(&mut hasher);
        }
        self.has_packed_occlusion.hash(&mut hasher);
        Variant(hasher.finish())
    }

    pub(super) fn shader(&self, pass: Pass) -> Shader {
        let (entry, needs): (_, &[Map]) = match pass {
            Pass::Main => (include_str!("main.wgsl"), &Map::ALL),
            Pass::Prepass => (include_str!("prepass.wgsl"), &[Map::BaseColor, Map::Normal]),
        };
        let mut wgsl = [entry, include_str!("maps.wgsl")].concat();
        let mut definitions = Vec::new();
        for sampled in self.maps.iter().filter(|sampled| needs.contains(&sampled.map)) {
            wgsl += &sampled.wgsl();
            definitions.push(format!("TNX_{}", sampled.map.name().to_uppercase()).into());
            if sampled.map == Map::Normal && sampled.texture.lacks_blue {
                definitions.push("TNX_NORMAL_LACKS_Z".into());
            }
        }
        if self.has_packed_occlusion {
            definitions.push("TNX_PACKED_OCCLUSION".into());
        }
        Shader::from_wgsl_with_defs(wgsl, format!("texnodal_{pass:?}_{}.wgsl", self.variant().0), definitions)
    }
}

impl Sampled<'_> {
    /// Defines `NAME_map(in: VertexOutput) -> vec4f`.
    fn wgsl(&self) -> String {
        let (name, uses_second_uv) = (self.map.name(), self.uses_second_uv);
        format!(
            "{}\nfn {name}_map(in: VertexOutput) -> vec4f {{\n    let at = map_place(in, {uses_second_uv});\n    \
             return {name}_sample_grad(at.uv, at.ddx, at.ddy);\n}}\n",
            self.texture.sampler_wgsl(name, self.map.binding())
        )
    }
}
