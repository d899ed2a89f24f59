//! The Bevy plugin as the third release offers it. The plugin's own tests include this file.

use bevy::asset::processor::Process;
use bevy::asset::{AssetLoader, RenderAssetUsages};
use bevy::image::{CompressedImageFormats, ImageLoaderSettings, ImageSampler};
use bevy::pbr::ExtendedMaterial;
use bevy::pbr::decal::ForwardDecalMaterial;
use bevy::prelude::*;
use bevy_texnodal::texnodal::Quality;
use bevy_texnodal::texnodal_runtime::{Filter, Format, Texture, Wrap};
use bevy_texnodal::*;
use std::collections::BTreeMap;

type Map = Handle<TnxTexture>;

const _: fn(CompressedImageFormats) -> TnxImageLoader = TnxImageLoader::new;
const _: fn(CompressedImageFormats) -> TnxStandardLoader = TnxStandardLoader::new;
const _: fn(&TnxImageLoader, &Texture, &TnxImageSettings) -> Result<Image> = TnxImageLoader::to_image;
const _: fn(Filter) -> TnxModelPlugin = TnxModelPlugin::in_place;
const _: (TexnodalPlugin, TnxTextureLoader) = (TexnodalPlugin, TnxTextureLoader);

const _: fn(TnxMaterial) -> ExtendedMaterial<StandardMaterial, TnxExtension> = |it| it;
const _: fn(TnxDecalMaterial) -> ForwardDecalMaterial<TnxMaterial> = |it| it;
const _: fn(Map) -> TnxExtension = TnxExtension::new;
const _: [fn(TnxExtension, Map) -> TnxExtension; 4] = [
    TnxExtension::with_normal_map,
    TnxExtension::with_metallic_roughness,
    TnxExtension::with_occlusion,
    TnxExtension::with_emissive,
];
const _: fn(TnxExtension) -> (Map, [Option<Map>; 4]) = |it| {
    (
        it.texture,
        [it.normal_map_texture, it.metallic_roughness_texture, it.occlusion_texture, it.emissive_texture],
    )
};

// A program may build the settings field by field, so they cannot gain one.
const _: fn(ImageSampler, RenderAssetUsages) -> TnxImageSettings =
    |sampler, asset_usage| TnxImageSettings { sampler, asset_usage };
const _: fn(Filter, Wrap) -> TnxTextureSettings = |filter, wrap| TnxTextureSettings { filter, wrap };
const _: fn(BTreeMap<String, String>) -> RecipeSettings = |options| RecipeSettings { options };
const _: fn(Format, Quality, Option<f64>, [bool; 3]) -> EncodeSettings =
    |format, quality, bits, [mipmaps, is_data, normal_map]| EncodeSettings {
        format,
        quality,
        bits,
        mipmaps,
        is_data,
        normal_map,
    };

const fn is_plugin<P: Plugin + Default>() {}
const fn loads<L: AssetLoader<Asset = A, Settings = S>, A, S>() {}
const fn processes<P: Process<OutputLoader = L, Settings = S> + Default, L, S>() {}

const _: () = {
    is_plugin::<TexnodalPlugin>();
    is_plugin::<TnxModelPlugin>();
    loads::<TnxImageLoader, Image, TnxImageSettings>();
    loads::<TnxStandardLoader, Image, ImageLoaderSettings>();
    loads::<TnxTextureLoader, TnxTexture, TnxTextureSettings>();
    processes::<TnxProcessor, TnxImageLoader, EncodeSettings>();
    processes::<TnxProcessor<TnxTextureLoader>, TnxTextureLoader, EncodeSettings>();
    processes::<TnxRecipeProcessor, TnxImageLoader, RecipeSettings>();
    processes::<TnxRecipeProcessor<TnxStandardLoader>, TnxStandardLoader, RecipeSettings>();
    processes::<TnxRecipeProcessor<TnxTextureLoader>, TnxTextureLoader, RecipeSettings>();
};

/// A `.meta` file names its loader and its processor by their paths, and an asset's path names its label.
#[test]
fn the_names_in_stored_files_stay() {
    assert_eq!(TnxImageLoader::type_path(), "bevy_texnodal::image::TnxImageLoader");
    assert_eq!(TnxStandardLoader::type_path(), "bevy_texnodal::standard::TnxStandardLoader");
    assert_eq!(TnxTextureLoader::type_path(), "bevy_texnodal::in_place::TnxTextureLoader");
    assert!(<TnxProcessor>::type_path().starts_with("bevy_texnodal::processor::TnxProcessor<"));
    assert!(<TnxRecipeProcessor>::type_path().starts_with("bevy_texnodal::processor::TnxRecipeProcessor<"));
    assert_eq!(TnxTexture::LABEL, "InPlace");
}

#[test]
fn the_defaults_stay() {
    let TnxTextureSettings { filter, wrap } = default();
    assert_eq!((filter, wrap), (Filter::Trilinear, Wrap::Clamp));
    let EncodeSettings { format, quality, bits, mipmaps, is_data, normal_map } = default();
    assert_eq!((format, quality, bits), (Format::Avq, Quality::Balanced, None));
    assert_eq!([mipmaps, is_data, normal_map], [true, false, false]);
}
