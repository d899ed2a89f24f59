//! What the slots of a model's materials use their textures for.

use super::fields::{extensions, index, list};
use crate::options::Alpha;
use crate::purpose::Role;
use crate::runtime::error::Result;
use serde_json::Value;

/// The default of a material's `alphaCutoff`.
const DEFAULT_CUTOFF: f64 = 0.5;

/// One use of a texture by a material.
#[derive(Clone, Debug)]
pub(super) struct Slot {
    /// The JSON pointer to the object that holds the texture's index.
    pub pointer: String,
    pub texture: usize,
    pub role: Role,
    pub alpha: Alpha,
    /// For a cut-out, the least alpha of the texture that passes the test.
    pub cutoff: Option<f32>,
}

/// Every slot of glTF itself and of the `KHR_materials_*` extensions that holds a texture.
pub(super) fn slots_of(root: &Value) -> Result<Vec<Slot>> {
    let mut slots = Vec::new();
    for (place, material) in list(root, "materials").iter().enumerate() {
        let is_known = |name: &str| name.starts_with("KHR_materials_") && !name.contains(['/', '~']);
        let of_extensions = extensions(material).filter(|(name, _)| is_known(name));
        let paths = ["", "/pbrMetallicRoughness"].map(String::from).into_iter();
        for path in paths.chain(of_extensions.map(|(name, _)| format!("/extensions/{name}"))) {
            let Some(holder) = material.pointer(&path) else { continue };
            for (name, info) in holder.as_object().into_iter().flatten() {
                let Some((role, alpha, cutoff)) = use_of(name, material, holder) else { continue };
                let owner = format!("the {name} of material {place}");
                if let Some(texture) = index(root, "textures", info, "index", &owner)? {
                    slots.push(Slot {
                        pointer: format!("/materials/{place}{path}/{name}"),
                        texture,
                        role,
                        alpha,
                        cutoff,
                    });
                }
            }
        }
    }
    Ok(slots)
}

/// The role of the slot with this `name`, what it takes alpha for, and its cutoff. The `holder` is the object that has it.
fn use_of(name: &str, material: &Value, holder: &Value) -> Option<(Role, Alpha, Option<f32>)> {
    let (role, alpha) = match name.strip_suffix("Texture")? {
        slot @ ("baseColor" | "diffuse") => {
            return Some(use_of_base_color(material, &holder[format!("{slot}Factor")]));
        }
        "emissive" | "sheenColor" | "specularColor" | "diffuseTransmissionColor" => {
            (Role::Color, Alpha::Ignore)
        }
        "specularGlossiness" => (Role::Color, Alpha::Data),
        "normal" | "clearcoatNormal" => (Role::Normal, Alpha::Ignore),
        // These read red alone.
        "occlusion" | "clearcoat" | "transmission" | "iridescence" => (Role::Mask, Alpha::Ignore),
        // These read green or blue too.
        "metallicRoughness" | "clearcoatRoughness" | "thickness" | "iridescenceThickness" | "anisotropy" => {
            (Role::Data, Alpha::Ignore)
        }
        // These read alpha.
        "specular" | "sheenRoughness" | "diffuseTransmission" => (Role::Data, Alpha::Data),
        _ => return None,
    };
    Some((role, alpha, None))
}

fn use_of_base_color(material: &Value, factor: &Value) -> (Role, Alpha, Option<f32>) {
    match material["alphaMode"].as_str() {
        Some("BLEND") => (Role::Color, Alpha::Straight, None),
        Some("MASK") => {
            // The test is on the texture's alpha times the factor's.
            let cutoff = material["alphaCutoff"].as_f64().unwrap_or(DEFAULT_CUTOFF)
                / factor[3].as_f64().unwrap_or(1.0);
            // At a cutoff of 0 every texel shows, with the colour that it has.
            match cutoff > 0.0 {
                true => (Role::Cutout, Alpha::Straight, Some((cutoff as f32).clamp(0.001, 0.999))),
                false => (Role::Color, Alpha::Ignore, None),
            }
        }
        _ => (Role::Color, Alpha::Ignore, None),
    }
}
