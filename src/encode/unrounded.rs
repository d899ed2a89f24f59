//! Sources of up to 16 bits for a format of half floats, which can keep more than 8 of them.
//!
//! The [`Encoder`] has prepared the rounded images as always. Here the unrounded ones are taken through the same steps
//! in floating point. What only the 8-bit steps can make is taken from their result: the colour that is bled under
//! transparent texels, and the alpha of mips that keep their coverage.

use super::encoder::Encoder;
use super::hdr::HdrEncoder;
use crate::options::{Alpha, EncodeOptions, Picture};
use crate::progress::Progress;
use crate::runtime::error::Result;
use crate::runtime::image::HdrImage;
use crate::runtime::texture::Texture;
use crate::runtime::values::AlphaMode;
use crate::source::hdr::{self, normals};
use std::borrow::Cow;

impl EncodeOptions {
    /// Whether values of more than 8 bits can reach the texture. A swizzled normal map is packed in 8 bits.
    pub(crate) fn keep_unrounded_values(&self) -> bool {
        self.format.is_hdr() && !(self.picture.normal_map && self.picture.swizzle.is_some())
    }
}

impl Encoder<'_> {
    /// As [`encode`](Self::encode), from the unrounded light of the images that it was given, one for each layer.
    pub(crate) fn encode_unrounded(&self, layers: Vec<HdrImage>, progress: &Progress) -> Result<Texture> {
        let (options, description) = (self.options(), self.description());
        let layers = (0..).zip(layers).map(|(layer, light)| self.unrounded_levels(layer, light));
        let as_they_are = EncodeOptions { picture: Picture::default(), ..options.clone() }.alpha(Alpha::Data);
        let encoder =
            HdrEncoder::with_levels(layers.collect::<Result<Vec<_>>>()?, description.shape, &as_they_are)?;
        let mut texture = encoder.encode(progress)?;
        texture.relabel_alpha(description.alpha);
        if description.is_plain_normal_map() {
            texture.label_as_normal_map();
        }
        Ok(texture)
    }

    fn unrounded_levels(&self, layer: u32, mut light: HdrImage) -> Result<Vec<HdrImage>> {
        let (options, description) = (self.options(), self.description());
        if options.picture.invert_green {
            normals::invert_green(&mut light);
        }
        let mut light = hdr::arranged(Cow::Owned(light), &options.picture);
        if options.picture.normal_map {
            normals::normalise(light.to_mut());
        }
        let levels = hdr::levels(vec![light], &options.picture, options.descriptor().footprint);
        let mut levels: Vec<HdrImage> = levels.into_iter().map(Cow::into_owned).collect();
        for (level, light) in (0..).zip(&mut levels) {
            if options.picture.normal_map {
                normals::normalise(light);
            }
            let rounded = HdrImage::from_image(self.reference(level, layer)?, description.color_space);
            let takes_alpha = description.alpha == AlphaMode::Opaque
                || level > 0 && options.picture.alpha_coverage.is_some();
            for (texel, rounded) in light.halves_mut().iter_mut().zip(rounded.halves()) {
                texel[3] = if takes_alpha { rounded[3] } else { texel[3] };
                if description.alpha == AlphaMode::Straight && texel[3] == 0 {
                    texel[..3].copy_from_slice(&rounded[..3]);
                }
            }
        }
        Ok(levels)
    }
}
