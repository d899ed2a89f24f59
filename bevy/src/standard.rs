//! Loads a texture with the settings of Bevy's own image loader.

use crate::image::{TnxImageLoader, TnxImageSettings};
use crate::in_place::offer_in_place;
use bevy::asset::io::{Reader, VecReader};
use bevy::asset::{AssetLoader, LoadContext};
use bevy::image::{CompressedImageFormats, ImageLoader, ImageLoaderSettings};
use bevy::prelude::*;
use texnodal_runtime::{ColorSpace, DrawOptions, Texture};

/// How every `.tnx` file starts.
const TNX_SIGNATURE: &[u8] = b"\x89TNX";

/// As [`TnxImageLoader`], but it takes Bevy's own [`ImageLoaderSettings`]. Those are what the glTF loader, and most other
/// code, passes to say whether an image is in sRGB and how it is sampled.
///
/// It hands any file that is not one of texnodal's textures to Bevy's [`ImageLoader`].
#[derive(TypePath)]
pub struct TnxStandardLoader {
    ours: TnxImageLoader,
    bevys: ImageLoader,
}

impl TnxStandardLoader {
    /// For a device that has these formats.
    pub fn new(formats: CompressedImageFormats) -> Self {
        Self { ours: TnxImageLoader::new(formats), bevys: ImageLoader::new(formats) }
    }

    fn to_image(&self, texture: &Texture, settings: &ImageLoaderSettings) -> Result<Image> {
        if settings.array_layout.is_some() {
            return Err(
                "a compressed texture cannot be cut into layers as it loads: encode it as an array".into()
            );
        }
        let color_space = if settings.is_srgb { ColorSpace::Srgb } else { ColorSpace::Linear };
        let own_settings =
            TnxImageSettings { sampler: settings.sampler.clone(), asset_usage: settings.asset_usage };
        let mut image = self.ours.to_image_for(texture, DrawOptions::new(), color_space, &own_settings)?;
        if let Some(format) = settings.texture_format {
            if format.remove_srgb_suffix() != image.texture_descriptor.format.remove_srgb_suffix() {
                let own = image.texture_descriptor.format;
                return Err(
                    format!("the settings ask for {format:?}, but the texture loads as {own:?}").into()
                );
            }
            image.texture_descriptor.format = format;
        }
        Ok(image)
    }
}

impl AssetLoader for TnxStandardLoader {
    type Asset = Image;
    type Settings = ImageLoaderSettings;
    type Error = BevyError;

    async fn load(
        &self,
        reader: &mut dyn Reader,
        settings: &ImageLoaderSettings,
        context: &mut LoadContext<'_>,
    ) -> Result<Image> {
        let mut bytes = Vec::new();
        reader.read_to_end(&mut bytes).await?;
        match Texture::from_bytes(&bytes) {
            Ok(texture) => {
                offer_in_place(&texture, &settings.sampler, context)?;
                self.to_image(&texture, settings)
            }
            Err(error) if bytes.starts_with(TNX_SIGNATURE) => Err(error.into()),
            // Bevy's loader panics on a name with no extension.
            Err(error) if context.path().path().extension().is_none() && needs_extension(settings) => {
                Err(error.into())
            }
            Err(_) => Ok(self.bevys.load(&mut VecReader::new(bytes), settings, context).await?),
        }
    }
}

fn needs_extension(settings: &ImageLoaderSettings) -> bool {
    matches!(settings.format, bevy::image::ImageFormatSetting::FromExtension)
}
