//! Compresses images when Bevy processes its assets.

use crate::by_name;
use crate::image::TnxImageLoader;
use bevy::asset::io::Writer;
use bevy::asset::processor::{Process, ProcessContext, ProcessError};
use bevy::asset::{AssetLoader, AsyncWriteExt};
use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use std::marker::PhantomData;
use texnodal::{ColorSpace, Container, EncodeOptions, Format, Quality, SourceFile};

/// Turns a PNG, or any image that texnodal reads, into `.tnx`, or into KTX2 if the format is one of hardware. The loader
/// `L` opens the result.
#[derive(TypePath)]
pub struct TnxProcessor<L = TnxImageLoader>(PhantomData<L>);

impl<L> Default for TnxProcessor<L> {
    fn default() -> Self {
        Self(PhantomData)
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
    fn encode(&self, file: &[u8]) -> texnodal::Result<Vec<u8>> {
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
        let texture = match SourceFile::from_bytes(file)? {
            SourceFile::Standard(file) => texnodal::encode(&file.image, &options)?,
            SourceFile::Hdr(file) => {
                texnodal::encode_hdr(&file.image, &options.premultiplied(file.is_premultiplied))?
            }
        };
        texture.to_bytes(if self.format.is_native() { Container::Ktx2 } else { Container::Tnx })
    }
}

impl<L: AssetLoader> Process for TnxProcessor<L> {
    type Settings = EncodeSettings;
    type OutputLoader = L;

    async fn process(
        &self,
        context: &mut ProcessContext<'_>,
        settings: &EncodeSettings,
        writer: &mut Writer,
    ) -> Result<L::Settings, ProcessError> {
        let work = async {
            let mut file = Vec::new();
            context.asset_reader().read_to_end(&mut file).await?;
            Ok(writer.write_all(&settings.encode(&file)?).await?)
        };
        work.await.map(|()| L::Settings::default()).map_err(ProcessError::AssetSaveError)
    }
}
