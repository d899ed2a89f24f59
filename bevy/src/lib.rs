#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod by_name;
mod image;
mod in_place;
mod material;
#[cfg(feature = "gltf")]
mod model;
#[cfg(feature = "processor")]
mod processor;
mod standard;

pub use image::{TnxImageLoader, TnxImageSettings};
pub use in_place::{TnxTexture, TnxTextureLoader, TnxTextureSettings};
pub use material::{TnxDecalMaterial, TnxExtension, TnxMaterial};
#[cfg(feature = "gltf")]
pub use model::TnxModelPlugin;
#[cfg(feature = "processor")]
pub use processor::{EncodeSettings, RecipeSettings, TnxProcessor, TnxRecipeProcessor};
pub use standard::TnxStandardLoader;
#[cfg(feature = "processor")]
pub use texnodal;
pub use texnodal_runtime;

use bevy::prelude::*;

/// Adds the loaders, the material and, with the feature `processor`, the processors. It goes after `DefaultPlugins`.
#[derive(Default)]
pub struct TexnodalPlugin;

impl Plugin for TexnodalPlugin {
    fn build(&self, app: &mut App) {
        // Bevy gives a file whose extension no loader has, such as `photo.JPG`, to the last loader of images. That has to be
        // the one that behaves as Bevy's own.
        app.preregister_asset_loader::<TnxImageLoader>(image::EXTENSIONS)
            .preregister_asset_loader::<TnxStandardLoader>(&[])
            .init_asset::<TnxTexture>()
            .register_asset_loader(TnxTextureLoader);
        material::register(app);
        #[cfg(feature = "processor")]
        processor::register(app);
    }

    /// Only now is it known what the device has.
    fn finish(&self, app: &mut App) {
        let formats = image::formats_of_device(app.world());
        app.register_asset_loader(TnxImageLoader::new(formats))
            .register_asset_loader(TnxStandardLoader::new(formats));
    }
}
