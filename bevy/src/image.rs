//! Loads a texture as an ordinary `Image`, in the best form that the device has.

use crate::in_place::offer_in_place;
use bevy::asset::io::Reader;
use bevy::asset::{AssetLoader, LoadContext, RenderAssetUsages};
use bevy::image::{CompressedImageFormatSupport, CompressedImageFormats, ImageSampler};
use bevy::prelude::*;
use bevy::render::render_resource::{
    AstcBlock, AstcChannel, Extent3d, TextureDataOrder, TextureDimension, TextureFormat,
    TextureViewDescriptor, TextureViewDimension,
};
use serde::{Deserialize, Serialize};
use texnodal_runtime::{ColorSpace, DeviceFormats, DrawOptions, Format, Parameter, Shape, Texture};

pub(crate) const EXTENSIONS: &[&str] = &["tnx"];

/// Loads a `.tnx` file as an [`Image`]: in its own blocks, transcoded to BC7 or ASTC, or else as plain texels.
#[derive(TypePath)]
pub struct TnxImageLoader {
    formats: CompressedImageFormats,
}

/// The settings of a [`TnxImageLoader`].
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct TnxImageSettings {
    /// How the image is sampled.
    pub sampler: ImageSampler,
    /// Where its texels are kept.
    pub asset_usage: RenderAssetUsages,
}

impl TnxImageLoader {
    /// For a device that has these formats.
    pub fn new(formats: CompressedImageFormats) -> Self {
        Self { formats }
    }

    /// A texture with all its levels and layers, as it would be loaded.
    pub fn to_image(&self, texture: &Texture, settings: &TnxImageSettings) -> Result<Image> {
        self.to_image_for(texture, DrawOptions::new(), texture.color_space(), settings)
    }

    /// The same for a shader that can do what the `options` say, and that reads the values as being in `color_space`.
    pub(crate) fn to_image_for(
        &self,
        texture: &Texture,
        options: DrawOptions,
        color_space: ColorSpace,
        settings: &TnxImageSettings,
    ) -> Result<Image> {
        let has = |formats| self.formats.contains(formats);
        let device = DeviceFormats::new()
            .bc(has(CompressedImageFormats::BC))
            .astc(has(CompressedImageFormats::ASTC_LDR));
        // `StandardMaterial` rebuilds Z when it is given BC5, but not from two channels of a wider format.
        let keeps_bc5 = texture.format() == Format::Bc5 && has(CompressedImageFormats::BC);
        let options = if keeps_bc5 { options.rebuilds_z(true) } else { options };
        let mut drawable = texture.for_device(device, options)?;
        if drawable.lacks_z && drawable.texture.format() != Format::Bc5 {
            drawable = texture.for_device(device, options.rebuilds_z(false))?;
        }
        let linear = native_format(&drawable.texture).ok_or("the texture has no form that Bevy draws")?;
        let format = if color_space == ColorSpace::Srgb { linear.add_srgb_suffix() } else { linear };
        image_of(&drawable.texture, format, settings)
    }
}

impl AssetLoader for TnxImageLoader {
    type Asset = Image;
    type Settings = TnxImageSettings;
    type Error = BevyError;

    async fn load(
        &self,
        reader: &mut dyn Reader,
        settings: &TnxImageSettings,
        context: &mut LoadContext<'_>,
    ) -> Result<Image> {
        let texture = read_texture(reader).await?;
        offer_in_place(&texture, &settings.sampler, context)?;
        self.to_image(&texture, settings)
    }

    fn extensions(&self) -> &[&str] {
        EXTENSIONS
    }
}

/// They are known only once the plugins are being finished. An app with no renderer has none.
pub(crate) fn formats_of_device(world: &World) -> CompressedImageFormats {
    let support = world.get_resource::<CompressedImageFormatSupport>();
    support.map_or(CompressedImageFormats::NONE, |support| support.0)
}

pub(crate) async fn read_texture(reader: &mut dyn Reader) -> Result<Texture> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).await?;
    Ok(Texture::from_bytes(&bytes)?)
}

fn astc(block: AstcBlock) -> TextureFormat {
    TextureFormat::Astc { block, channel: AstcChannel::Unorm }
}

/// The linear format whose blocks or texels a texture has, if there is one.
fn native_format(texture: &Texture) -> Option<TextureFormat> {
    use AstcBlock::*;
    let blocks =
        [B4x4, B5x4, B5x5, B6x5, B6x6, B8x5, B8x6, B10x5, B10x6, B8x8, B10x8, B10x10, B12x10, B12x12];
    Some(match texture.format() {
        Format::Bc1 => TextureFormat::Bc1RgbaUnorm,
        Format::Bc3 => TextureFormat::Bc3RgbaUnorm,
        Format::Bc4 => TextureFormat::Bc4RUnorm,
        Format::Bc5 => TextureFormat::Bc5RgUnorm,
        Format::Bc6h if texture.parameters().contains(&Parameter::Signed(true)) => {
            TextureFormat::Bc6hRgbFloat
        }
        Format::Bc6h => TextureFormat::Bc6hRgbUfloat,
        Format::Bc7 => TextureFormat::Bc7RgbaUnorm,
        Format::Rgba8 => TextureFormat::Rgba8Unorm,
        Format::Rgba16f => TextureFormat::Rgba16Float,
        Format::Astc => {
            blocks.map(astc).into_iter().find(|format| format.block_dimensions() == texture.block_size())?
        }
        _ => return None,
    })
}

fn image_of(texture: &Texture, format: TextureFormat, settings: &TnxImageSettings) -> Result<Image> {
    let (levels, layers) = (texture.levels(), texture.layers());
    let size = Extent3d { width: texture.width(), height: texture.height(), depth_or_array_layers: layers };
    let surfaces =
        (0..layers).flat_map(|layer| (0..levels).map(move |level| texture.level_bytes(level, layer)));
    let dimension = match texture.shape() {
        Shape::Cube if layers == 6 => Some(TextureViewDimension::Cube),
        Shape::Cube => Some(TextureViewDimension::CubeArray),
        Shape::Array => Some(TextureViewDimension::D2Array),
        _ => None,
    };
    let mut image = Image {
        data: Some(surfaces.collect::<texnodal_runtime::Result<Vec<_>>>()?.concat()),
        data_order: TextureDataOrder::LayerMajor,
        sampler: settings.sampler.clone(),
        texture_view_descriptor: dimension.map(|_| TextureViewDescriptor { dimension, ..default() }),
        ..Image::new_uninit(size, TextureDimension::D2, format, settings.asset_usage)
    };
    image.texture_descriptor.mip_level_count = levels;
    Ok(image)
}
