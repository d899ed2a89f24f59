//! What a texture file is measured against, so that it gets the figure that `encode` gave it.

use crate::error::Result;
use std::borrow::Cow;
use texnodal::{Alpha, AlphaMode, ColorSpace, EncodeOptions, Encoder, Format, Image, Scoring, Texture};

/// How to measure a texture or an image against a source.
#[derive(Clone, Copy)]
pub(crate) struct Yardstick {
    pub scoring: Scoring,
    /// If the source has yet to be multiplied by its alpha: what its values mean.
    multiplied_in: Option<ColorSpace>,
}

/// What is known of a source's alpha.
#[derive(Clone, Copy)]
pub(crate) struct SourceAlpha {
    pub is_present: bool,
    pub is_multiplied: bool,
}

impl Yardstick {
    /// For a texture, by its own alpha mode unless `alpha` overrules that.
    pub(crate) fn of_texture(texture: &Texture, source: SourceAlpha, alpha: Option<Alpha>) -> Result<Self> {
        let scoring = match alpha {
            Some(alpha) => Scoring::new(texture.format().channels())?.alpha_mode(mode_of(alpha)),
            None => Scoring::of(texture),
        };
        let multiplies = alpha.map_or(texture.alpha_mode(), mode_of) == AlphaMode::Premultiplied;
        Ok(Self::new(scoring, source, multiplies.then_some(texture.color_space())))
    }

    /// For a plain image, which does not say what its alpha means.
    pub(crate) fn of_image(source: SourceAlpha, alpha: Alpha) -> Result<Self> {
        let multiplied_in = (alpha == Alpha::Premultiply).then_some(ColorSpace::Srgb);
        Ok(Self::new(Scoring::new(4)?.alpha_mode(mode_of(alpha)), source, multiplied_in))
    }

    fn new(scoring: Scoring, source: SourceAlpha, multiplied_in: Option<ColorSpace>) -> Self {
        Self {
            scoring: if source.is_present { scoring } else { scoring.without_alpha() },
            multiplied_in: multiplied_in.filter(|_| source.is_present && !source.is_multiplied),
        }
    }

    /// What a layer of the source should have become.
    pub(crate) fn reference(self, source: &Image) -> Result<Cow<'_, Image>> {
        let Some(color_space) = self.multiplied_in else { return Ok(source.into()) };
        let options = EncodeOptions::new(Format::Rgba8).alpha(Alpha::Premultiply).color_space(color_space);
        Ok(Encoder::new(source, &options)?.reference(0, 0)?.clone().into())
    }
}

fn mode_of(alpha: Alpha) -> AlphaMode {
    match alpha {
        Alpha::Premultiply => AlphaMode::Premultiplied,
        Alpha::Data => AlphaMode::Data,
        Alpha::Ignore => AlphaMode::Opaque,
        _ => AlphaMode::Straight,
    }
}
