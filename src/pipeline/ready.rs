//! The layers of a texture in the hands of the encoder of their range.

use super::concern::Concern;
use super::findings;
use super::layers::{ByteLayer, Layers};
use super::recipe::Range;
use crate::encode::{Encoder, HdrEncoder, faces_of_light};
use crate::progress::Progress;
use crate::runtime::error::{Result, error};
use crate::runtime::image::HdrImage;
use crate::runtime::texture::{Description, Texture};
use crate::runtime::values::ColorSpace;

/// Images that have been resized, given their mips and had their alpha treated.
#[derive(Debug)]
pub(crate) enum Ready<'a> {
    Bytes {
        encoder: Encoder<'a>,
        /// The light of each layer, if the files had finer values and the format can keep them.
        unrounded: Option<Vec<HdrImage>>,
    },
    Halves(HdrEncoder<'a>),
}

impl<'a> Ready<'a> {
    /// Prepares the `layers`, and adds to the `concerns` any that this brings to light.
    pub(crate) fn new(layers: Layers<'a>, concerns: &mut Vec<Concern>) -> Result<Self> {
        let is_panorama = layers.is_panorama();
        let Layers { range, mut bytes, light, options, shape, .. } = layers;
        let unrounded = take_unrounded(&mut bytes, options.effective_color_space());
        Ok(match (range, is_panorama) {
            (Range::Standard, false) => {
                let levels = bytes.into_iter().map(|layer| layer.levels);
                Self::Bytes { encoder: Encoder::with_levels(levels, shape, &options)?, unrounded }
            }
            (Range::Standard, true) => {
                let panorama = only_layer(bytes)?.levels.swap_remove(0);
                concerns.extend(findings::of_panorama(panorama.width(), panorama.height()));
                let unrounded = unrounded.map(|light| faces_of_light(&light[0], &options).into());
                Self::Bytes { encoder: Encoder::from_equirect(&panorama, &options)?, unrounded }
            }
            (Range::High, false) => Self::Halves(HdrEncoder::of_layers(light, shape, &options)?),
            (Range::High, true) => {
                let panorama = only_layer(light)?;
                let image = &panorama.levels[0];
                concerns.extend(findings::of_panorama(image.width(), image.height()));
                Self::Halves(HdrEncoder::from_panorama(panorama, &options)?)
            }
        })
    }

    /// Compresses the images. Any unrounded light is used up.
    pub(crate) fn encode(&mut self, progress: &Progress) -> Result<Texture> {
        match self {
            Self::Bytes { encoder, unrounded } => match unrounded.take() {
                Some(layers) => encoder.encode_unrounded(layers, progress),
                None => encoder.encode(progress),
            },
            Self::Halves(encoder) => encoder.encode(progress),
        }
    }

    /// What the texture is to be.
    pub(crate) fn description(&self) -> Description {
        match self {
            Self::Bytes { encoder, .. } => encoder.description(),
            Self::Halves(encoder) => encoder.description(),
        }
    }
}

/// The unrounded light of every layer, if any has some.
fn take_unrounded(layers: &mut [ByteLayer], color_space: ColorSpace) -> Option<Vec<HdrImage>> {
    let light_of = |layer: &mut ByteLayer| {
        layer.unrounded.take().unwrap_or_else(|| HdrImage::from_image(&layer.levels[0], color_space))
    };
    layers.iter().any(|layer| layer.unrounded.is_some()).then(|| layers.iter_mut().map(light_of).collect())
}

fn only_layer<T>(images: Vec<T>) -> Result<T> {
    let [panorama] = <[T; 1]>::try_from(images)
        .map_err(|images| error!(InvalidArgument, "`from_equirect` needs one layer, not {}", images.len()))?;
    Ok(panorama)
}
