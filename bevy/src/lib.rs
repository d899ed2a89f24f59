#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod by_name;
mod image;
mod in_place;
mod material;
mod processor;

pub use image::{TnxImageLoader, TnxImageSettings};
pub use in_place::{TnxTexture, TnxTextureLoader, TnxTextureSettings};
pub use material::{TnxExtension, TnxMaterial};
pub use processor::{EncodeSettings, TnxProcessor};
pub use texnodal;

use bevy::image::{CompressedImageFormatSupport, CompressedImageFormats};
use bevy::prelude::*;

/// Adds the loaders, the material and the processors. It goes after `DefaultPlugins`.
#[derive(Default)]
pub struct TexnodalPlugin;

impl Plugin for TexnodalPlugin {
    fn build(&self, app: &mut App) {
        app.preregister_asset_loader::<TnxImageLoader>(image::EXTENSIONS)
            .init_asset::<TnxTexture>()
            .register_asset_loader(TnxTextureLoader)
            .register_asset_processor(TnxProcessor::<TnxImageLoader>::default())
            .register_asset_processor(TnxProcessor::<TnxTextureLoader>::default())
            .add_plugins(MaterialPlugin::<TnxMaterial>::default())
            .add_systems(Update, material::bind_loaded_textures);
    }

    /// Only now is it known what the device has.
    fn finish(&self, app: &mut App) {
        let support = app.world().get_resource::<CompressedImageFormatSupport>();
        let formats = support.map_or(CompressedImageFormats::NONE, |support| support.0);
        app.register_asset_loader(TnxImageLoader::new(formats));
    }
}
