//! Loads the glTF models that `texnodal model` writes.
//!
//! Bevy's own loader does nearly all of it. It is given the model with a blank image in place of each compressed texture, and
//! the images that it makes of those are then replaced.

mod document;
mod materials;

use crate::image::{TnxImageLoader, TnxImageSettings, formats_of_device};
use crate::in_place::{TnxTexture, options_like};
use crate::material::Map;
use bevy::asset::io::Reader;
use bevy::asset::{AssetLoader, LoadContext};
use bevy::gltf::extensions::GltfExtensionHandlers;
use bevy::gltf::{DefaultGltfImageSampler, GltfLoader, GltfLoaderSettings, GltfPlugin};
use bevy::prelude::*;
use bevy::render::renderer::RenderDevice;
use document::{Compressed, Document};
use materials::{InPlaceMaterials, map_of, texture_label};
use texnodal_runtime::{ColorSpace, DrawOptions, Filter};

/// Lets Bevy load a `.glb` or `.gltf` file from `texnodal model`, for any target, on any device. It goes after
/// [`TexnodalPlugin`](crate::TexnodalPlugin).
///
/// It takes the place of Bevy's glTF loader, with the same settings and labels, and passes other models on to it. Bevy logs one
/// warning that there are now two loaders.
#[derive(Debug, Default)]
pub struct TnxModelPlugin {
    filter: Option<Filter>,
}

impl TnxModelPlugin {
    /// Keeps the `.tnx` textures of models compressed, and samples them with this filter. By default they become images.
    ///
    /// The entities of a scene then have a [`TnxMaterial`](crate::TnxMaterial), whose label is such as `Material0/tnx`. The
    /// `StandardMaterial` at `Material0/std` has blank images in place of those textures.
    pub fn in_place(filter: Filter) -> Self {
        Self { filter: Some(filter) }
    }
}

impl Plugin for TnxModelPlugin {
    fn build(&self, _: &mut App) {}

    fn finish(&self, app: &mut App) {
        let world = app.world();
        let (Some(plugin), Some(sampler)) =
            (app.get_added_plugins::<GltfPlugin>().pop(), world.get_resource::<DefaultGltfImageSampler>())
        else {
            panic!("TnxModelPlugin needs Bevy's GltfPlugin, and must be added after it");
        };
        let bevys = GltfLoader {
            supported_compressed_formats: formats_of_device(world),
            custom_vertex_attributes: plugin.custom_vertex_attributes.clone(),
            default_sampler: sampler.get_internal(),
            default_convert_coordinates: plugin.convert_coordinates,
            extensions: world.resource::<GltfExtensionHandlers>().0.clone(),
            default_skinned_mesh_bounds_policy: plugin.skinned_mesh_bounds_policy,
        };
        let device = world.get_resource::<RenderDevice>().filter(|_| self.filter.is_some());
        let maps = device.map_or(&[][..], Map::available);
        app.register_asset_loader(TnxModelLoader { bevys, maps, filter: self.filter.unwrap_or_default() });
    }
}

#[derive(TypePath)]
struct TnxModelLoader {
    bevys: GltfLoader,
    /// The maps that are to be sampled in place, and their filter.
    maps: &'static [Map],
    filter: Filter,
}

impl TnxModelLoader {
    /// Whether a texture is sampled in place where it fills a material's `slot`.
    fn is_in_place(&self, compressed: &Compressed, slot: &str) -> bool {
        compressed.is_tnx && map_of(slot).is_some_and(|map| self.maps.contains(&map))
    }

    /// Bevy's loader, with one more handler if this model has textures to sample in place.
    async fn loader_for(&self, textures: &[Compressed]) -> GltfLoader {
        let in_place =
            textures.iter().filter(|each| each.slots.iter().any(|slot| self.is_in_place(each, slot)));
        let textures: Vec<usize> = in_place.map(|each| each.index).collect();
        let mut handlers = self.bevys.extensions.read().await.clone();
        if !textures.is_empty() {
            handlers.push(Box::new(InPlaceMaterials { textures, maps: self.maps }));
        }
        let extensions = GltfExtensionHandlers::default().0;
        *extensions.write().await = handlers;
        GltfLoader {
            extensions,
            custom_vertex_attributes: self.bevys.custom_vertex_attributes.clone(),
            default_sampler: self.bevys.default_sampler.clone(),
            ..self.bevys
        }
    }

    /// Replaces the blank image that Bevy has made for a texture. That has the sampler, which the texture is to have too.
    fn fill_in(&self, compressed: &Compressed, may_lack_z: bool, context: &mut LoadContext<'_>) -> Result {
        let Compressed { index, texture, slots, .. } = compressed;
        let label = GltfAssetLabel::Texture(*index).to_string();
        let blank = context.get_labeled(&label).and_then(|asset| asset.get::<Image>());
        let blank = blank.ok_or_else(|| format!("Bevy has made no image of texture {index}"))?;
        let settings = TnxImageSettings { sampler: blank.sampler.clone(), asset_usage: blank.asset_usage };
        // glTF goes by the slot, whatever a file says of itself. Bevy knows which slots are data, but not all of them.
        let is_color = slots.iter().any(|slot| matches!(map_of(slot), Some(Map::BaseColor | Map::Emissive)));
        let color_space = match blank.texture_descriptor.format.is_srgb() {
            true if is_color => ColorSpace::Srgb,
            true => texture.color_space(),
            false => ColorSpace::Linear,
        };

        let (in_place, as_image): (Vec<_>, Vec<_>) =
            slots.iter().partition(|slot| self.is_in_place(compressed, slot));
        if !in_place.is_empty() {
            let options = options_like(&settings.sampler, self.filter);
            let asset = TnxTexture::new(texture, options, format!("{label}/buffer"), context)?;
            context.add_labeled_asset(texture_label(*index), asset);
        }
        if in_place.is_empty() || !as_image.is_empty() {
            let is_only = |map| !as_image.is_empty() && as_image.iter().all(|slot| map_of(slot) == Some(map));
            let options = DrawOptions::new()
                .rebuilds_z(may_lack_z && is_only(Map::Normal))
                .reads_only_red(is_only(Map::Occlusion));
            let images = TnxImageLoader::new(self.bevys.supported_compressed_formats);
            context.add_labeled_asset(label, images.to_image_for(texture, options, color_space, &settings)?);
        }
        Ok(())
    }
}

impl AssetLoader for TnxModelLoader {
    type Asset = Gltf;
    type Settings = GltfLoaderSettings;
    type Error = BevyError;

    async fn load(
        &self,
        reader: &mut dyn Reader,
        settings: &GltfLoaderSettings,
        context: &mut LoadContext<'_>,
    ) -> Result<Gltf> {
        let mut bytes = Vec::new();
        reader.read_to_end(&mut bytes).await?;
        let mut document = Document::parse(&bytes)?;
        let textures = document.take_compressed(context).await?;
        if textures.is_empty() {
            return Ok(GltfLoader::load_gltf(&self.bevys, &bytes, context, settings).await?);
        }
        let model = GltfLoader::load_gltf(
            &self.loader_for(&textures).await,
            &document.to_bytes()?,
            context,
            settings,
        )
        .await?;
        // `StandardMaterial` takes a clear coat's normals to have as many channels as the main ones.
        let may_lack_z = !document.fills_slot("clearcoatNormalTexture");
        for texture in &textures {
            self.fill_in(texture, may_lack_z, context)?;
        }
        Ok(model)
    }

    fn extensions(&self) -> &[&str] {
        &["gltf", "glb"]
    }
}
