//! Compresses images when Bevy processes its assets.

use crate::by_name;
use crate::image::TnxImageLoader;
use crate::in_place::TnxTextureLoader;
use crate::standard::TnxStandardLoader;
use bevy::asset::io::Writer;
use bevy::asset::processor::{Process, ProcessContext, ProcessError};
use bevy::asset::{AssetLoader, AsyncWriteExt};
use bevy::image::ImageLoaderSettings;
use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use std::any::Any;
use std::collections::BTreeMap;
use std::marker::PhantomData;
use std::path::Path;
use texnodal::{ColorSpace, EncodeOptions, Encoded, Format, Progress, Quality, Recipe, Source, Texture};

pub(crate) fn register(app: &mut App) {
    app.register_asset_processor(TnxProcessor::<TnxImageLoader>::default())
        .register_asset_processor(TnxProcessor::<TnxTextureLoader>::default())
        .register_asset_processor(TnxProcessor::<TnxStandardLoader>::default())
        .register_asset_processor(TnxRecipeProcessor::<TnxStandardLoader>::default())
        .register_asset_processor(TnxRecipeProcessor::<TnxImageLoader>::default())
        .register_asset_processor(TnxRecipeProcessor::<TnxTextureLoader>::default());
}

/// Turns a PNG, or any file that texnodal reads, into `.tnx`, or into KTX2 if the format is one of hardware. The loader
/// `L` opens the result. It takes every option of `texnodal encode` by name.
#[derive(TypePath)]
pub struct TnxRecipeProcessor<L = TnxImageLoader>(PhantomData<L>);

/// As [`TnxRecipeProcessor`], with a few of the options as typed fields.
#[derive(TypePath)]
pub struct TnxProcessor<L = TnxImageLoader>(PhantomData<L>);

/// The settings of a [`TnxRecipeProcessor`].
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct RecipeSettings {
    /// Names and values, as [`Recipe::set`] takes them. They apply over the default, which is `avq` with mips.
    /// A `target` picks the format instead, and a `role` or a `target` decides on the mips.
    pub options: BTreeMap<String, String>,
}

impl RecipeSettings {
    fn recipe(&self) -> texnodal::Result<Recipe> {
        let has = |name| self.options.contains_key(name);
        let mut recipe = match has("target") {
            true => Recipe::default(),
            false => Recipe::new(EncodeOptions::new(Format::Avq).mipmaps(!has("role"))),
        };
        // The format may bring settings of its own, which the other options are to override.
        let (format, others): (Vec<_>, Vec<_>) = self.options.iter().partition(|(name, _)| *name == "format");
        for (name, value) in format.into_iter().chain(others) {
            recipe.set(name, value)?;
        }
        Ok(recipe)
    }
}

/// The settings of a [`TnxProcessor`].
#[derive(Debug, Serialize, Deserialize)]
#[serde(default)]
pub struct EncodeSettings {
    /// Default: `avq`. An image of high dynamic range needs `bc6h` or `rgba16f`.
    #[serde(with = "by_name")]
    pub format: Format,
    /// Default: balanced.
    #[serde(with = "by_name")]
    pub quality: Quality,
    /// For `avq`, the bits a texel.
    pub bits: Option<f64>,
    /// Default: true.
    pub mipmaps: bool,
    /// Whether the values are data, such as roughness, and not light in sRGB.
    pub is_data: bool,
    /// Whether RGB is a unit vector.
    pub normal_map: bool,
}

impl Default for EncodeSettings {
    fn default() -> Self {
        Self {
            format: Format::Avq,
            quality: Quality::Balanced,
            bits: None,
            mipmaps: true,
            is_data: false,
            normal_map: false,
        }
    }
}

impl EncodeSettings {
    fn recipe(&self) -> texnodal::Result<Recipe> {
        let mut options = EncodeOptions::new(self.format)
            .quality(self.quality)
            .mipmaps(self.mipmaps)
            .normal_map(self.normal_map);
        if let Some(bits) = self.bits {
            options = options.bits(bits);
        }
        if self.is_data {
            options = options.color_space(ColorSpace::Linear);
        }
        Ok(Recipe::new(options))
    }
}

/// Runs the recipe on the asset, logs its warnings, and writes the texture's file.
async fn process(
    recipe: texnodal::Result<Recipe>,
    context: &mut ProcessContext<'_>,
    writer: &mut Writer,
) -> Result<Texture> {
    let (recipe, mut file) = (recipe?, Vec::new());
    context.asset_reader().read_to_end(&mut file).await?;
    let encoded = encode(recipe, &file, context.path().path())?;
    for warning in &encoded.warnings {
        warn!("{warning}");
    }
    let mut output = Vec::new();
    encoded.texture.write_to(&mut output, encoded.packaging)?;
    writer.write_all(&output).await?;
    Ok(encoded.texture)
}

/// Hardware draws only whole blocks, and ASTC's usual block of 6x6 divides no power of two. Resampling would move the sprites
/// of an atlas, so such an image gets blocks of 4x4, unless the recipe names a block.
fn encode(mut recipe: Recipe, file: &[u8], name: &Path) -> texnodal::Result<Encoded> {
    let run = |recipe: &Recipe| {
        // A warning about the source may explain a failure, which has no result to carry it.
        let (source, mut warnings) = (Source::bytes(file).named(name), Vec::new());
        let result =
            recipe.run_and_tell([source], &Progress::new(), |warning| warnings.push(warning.clone()));
        result.inspect_err(|_| warnings.iter().for_each(|warning| warn!("{warning}")))
    };
    let encoded = run(&recipe)?;
    let texture = &encoded.texture;
    let fits =
        |(across, down)| texture.width().is_multiple_of(across) && texture.height().is_multiple_of(down);
    let may_choose = texture.format() == Format::Astc && recipe.get_options().get_block().is_none();
    if !may_choose || fits(texture.block_size()) || !fits((4, 4)) {
        return Ok(encoded);
    }
    recipe.set("block", "4x4")?;
    run(&recipe)
}

/// The settings with which the loader `L` is to open a texture, unless whoever loads it passes others.
fn settings_for<L: AssetLoader>(texture: &Texture) -> L::Settings {
    let mut settings = L::Settings::default();
    // Bevy's own settings take every image for sRGB.
    if let Some(standard) = (&mut settings as &mut dyn Any).downcast_mut::<ImageLoaderSettings>() {
        standard.is_srgb = texture.color_space() == ColorSpace::Srgb;
    }
    settings
}

macro_rules! processors {
    ($($Processor:ident with $Settings:ty),+) => {$(
        impl<L> Default for $Processor<L> {
            fn default() -> Self {
                Self(PhantomData)
            }
        }

        impl<L: AssetLoader> Process for $Processor<L> {
            type Settings = $Settings;
            type OutputLoader = L;

            async fn process(
                &self,
                context: &mut ProcessContext<'_>,
                settings: &$Settings,
                writer: &mut Writer,
            ) -> Result<L::Settings, ProcessError> {
                let texture = process(settings.recipe(), context, writer).await;
                Ok(settings_for::<L>(&texture.map_err(ProcessError::AssetSaveError)?))
            }
        }
    )+};
}

processors!(TnxProcessor with EncodeSettings, TnxRecipeProcessor with RecipeSettings);
