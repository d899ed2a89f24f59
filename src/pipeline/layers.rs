//! Reads the sources, and gathers their images as the layers of one texture.
//!
//! A source that is a texture says things about itself, such as its colour space. Those stand in for the options that
//! were not given, so that none is lost.

use super::concern::{Concern, EncodeWarning};
use super::findings;
use super::recipe::{Arrangement, Range, Recipe};
use super::source::{Content, Source, blame};
use crate::options::{Alpha, EncodeOptions};
use crate::runtime::error::{Result, ensure, error};
use crate::runtime::format::Format;
use crate::runtime::image::{HdrImage, Image};
use crate::runtime::texture::{Parameter, Texture};
use crate::runtime::values::{AlphaMode, ColorSpace, Shape};
use crate::runtime::warning::Warning;
use std::borrow::Cow;
use std::path::Path;

pub(super) enum Gathered<'a> {
    /// The one source is a texture that is already what was asked for.
    Finished(Texture),
    Layers(Layers<'a>),
}

pub(super) struct Layers<'a> {
    /// One of these two is empty.
    pub images: Vec<Cow<'a, Image>>,
    pub hdr_images: Vec<Cow<'a, HdrImage>>,
    pub options: EncodeOptions,
    pub shape: Shape,
    /// How many of the images come from textures whose colour has been multiplied by alpha.
    premultiplied: usize,
}

/// Reads the `sources` one at a time. The first decides the range, and with it any format that was left open.
pub(super) fn gather<'a>(
    sources: Vec<Source<'a>>,
    recipe: &Recipe,
    warn: &mut dyn FnMut(EncodeWarning),
) -> Result<Gathered<'a>> {
    let labels: Vec<String> =
        sources.iter().enumerate().map(|(place, source)| label(place, source)).collect();
    let (mut layers, mut color_spaces) = (Layers::new(recipe), Vec::new());
    let mut range = Range::Standard;
    for (place, source) in sources.into_iter().enumerate() {
        let name = source.name().map(Path::to_owned);
        let mut tell = |concern: Concern| warn(EncodeWarning { path: name.clone(), concern });
        let (content, warnings) = source.read()?;
        if place == 0 && content.is_hdr() {
            (range, layers.options) = (Range::High, recipe.options_for(Range::High));
            recipe.get_packaging().check_holds(layers.options.format)?;
        }
        let asked = recipe.options_for(range);
        warnings.into_iter().filter_map(|warning| findings::of_source(warning, &asked)).for_each(&mut tell);
        ensure!(
            content.is_hdr() == (range == Range::High),
            InvalidArgument,
            "only one of {} and {} is high dynamic range",
            labels[0],
            labels[place]
        );
        match content {
            Content::Image { image, was_rounded } => {
                // Only the formats of one or two channels have more than 8 bits of precision.
                if was_rounded && asked.format.channels() < 3 {
                    tell(Concern::Rounded(asked.format));
                }
                layers.images.push(image);
                color_spaces.push(ColorSpace::Srgb);
            }
            Content::Hdr { image, is_premultiplied } => layers.add_light(image, is_premultiplied),
            Content::Texture(texture)
                if recipe.arrangement == Arrangement::AsSource && can_be_copied(&texture, &asked) =>
            {
                let mut copy = texture.into_owned();
                if asked.picture.normal_map {
                    copy.label_as_normal_map();
                }
                return Ok(Gathered::Finished(copy));
            }
            Content::Texture(texture) => {
                layers.shape = recipe.arrangement.shape().unwrap_or(texture.shape());
                if texture.is_normal_map() && labels.len() == 1 {
                    layers.inherit_normal_map();
                }
                layers.add_texture(&texture, &mut tell).map_err(|error| blame(error, name.as_deref()))?;
                color_spaces.push(texture.color_space());
            }
        }
    }
    check_one_color_space(&labels, &color_spaces, &recipe.options_for(range))?;
    let are_alike = [0, layers.images.len() + layers.hdr_images.len()].contains(&layers.premultiplied);
    ensure!(are_alike, InvalidArgument, "some of the inputs are premultiplied and some are not");
    Ok(Gathered::Layers(layers))
}

/// What an error calls a source.
fn label(place: usize, source: &Source) -> String {
    source.name().map_or_else(|| format!("source {place}"), |name| name.display().to_string())
}

/// Whether a texture is in the format of hardware that `options` name, and they would change nothing in it.
fn can_be_copied(texture: &Texture, options: &EncodeOptions) -> bool {
    // Plain half floats may be infinite or not numbers, which encoding mends.
    let is_finite = |(level, layer)| {
        texture.decode_hdr(level, layer).is_ok_and(|image| image.pixels().flatten().all(f32::is_finite))
    };
    texture.format().is_native()
        && options.are_met_by(texture)
        && (texture.format() != Format::Rgba16f || texture.levels_and_layers().all(is_finite))
}

/// A plain image counts as sRGB. Values are never converted, so layers that differ cannot share one tag.
fn check_one_color_space(
    labels: &[String],
    color_spaces: &[ColorSpace],
    options: &EncodeOptions,
) -> Result<()> {
    match color_spaces.iter().position(|&other| other != color_spaces[0]) {
        Some(other) if !settles_color_space(options) => Err(error!(
            InvalidArgument,
            "the layers' colour spaces differ: {} is {}, and {} is {}; `color_space` takes them all as one",
            // Backticks would be taken to enclose an option.
            labels[0].replace('`', "'"),
            color_spaces[0],
            labels[other].replace('`', "'"),
            color_spaces[other]
        )),
        _ => Ok(()),
    }
}

fn settles_color_space(options: &EncodeOptions) -> bool {
    options.is_always_linear() || options.picture.color_space.is_some()
}

impl<'a> Layers<'a> {
    fn new(recipe: &Recipe) -> Self {
        Self {
            images: Vec::new(),
            hdr_images: Vec::new(),
            options: recipe.options_for(Range::Standard),
            shape: recipe.arrangement.shape().unwrap_or(Shape::Single),
            premultiplied: 0,
        }
    }

    /// A file's word that it is premultiplied holds, unless the options say that its alpha is no such thing.
    fn add_light(&mut self, image: Cow<'a, HdrImage>, is_premultiplied: bool) {
        let picture = &mut self.options.picture;
        picture.premultiplied |= is_premultiplied && matches!(picture.alpha, None | Some(Alpha::Premultiply));
        self.hdr_images.push(image);
    }

    /// Takes level 0 of each layer of a texture.
    fn add_texture(&mut self, texture: &Texture, tell: &mut dyn FnMut(Concern)) -> Result<()> {
        if texture.format().is_hdr() {
            for layer in 0..texture.layers() {
                self.hdr_images.push(texture.decode_hdr(0, layer)?.into());
            }
        } else {
            let images: Vec<_> =
                (0..texture.layers()).map(|layer| decode_as_source(texture, layer)).collect::<Result<_>>()?;
            if images.iter().all(Image::is_clear) {
                findings::of_source(Warning::NothingVisible, &self.options).into_iter().for_each(tell);
            }
            self.images.extend(images.into_iter().map(Cow::Owned));
        }
        self.inherit_tags(texture)
    }

    /// A normal map stays one, unless the options or the format say otherwise.
    fn inherit_normal_map(&mut self) {
        let as_normal_map = self.options.clone().normal_map(true);
        let keeps_axes = self.options.picture.swizzle.is_none() && !self.options.format.is_hdr();
        if keeps_axes && as_normal_map.validate().is_ok() {
            self.options = as_normal_map;
        }
    }

    fn inherit_tags(&mut self, texture: &Texture) -> Result<()> {
        if !settles_color_space(&self.options) {
            self.options.picture.color_space = Some(texture.color_space());
        }
        let EncodeOptions { format, picture, tuning, .. } = &mut self.options;
        picture.mipmaps |= texture.levels() > 1;
        tuning.signed |=
            *format == texture.format() && texture.parameters().contains(&Parameter::Signed(true));
        match (texture.alpha_mode(), picture.alpha) {
            (AlphaMode::Data, None) => picture.alpha = Some(Alpha::Data),
            (AlphaMode::Premultiplied, Some(Alpha::Straight)) => {
                return Err(error!(
                    InvalidArgument,
                    "the texture is premultiplied, so it cannot be `alpha = straight`"
                ));
            }
            (AlphaMode::Premultiplied, alpha) if alpha != Some(Alpha::Ignore) => {
                self.premultiplied += texture.layers() as usize;
                picture.premultiplied = true;
            }
            _ => {}
        }
        Ok(())
    }
}

/// Level 0 of a layer as an image file would hold it: one channel is grey, and an opaque texture's alpha is 255.
fn decode_as_source(texture: &Texture, layer: u32) -> Result<Image> {
    let mut image = texture.decode(0, layer)?;
    if texture.format().channels() == 1 {
        image.pixels_mut().iter_mut().for_each(|texel| *texel = [texel[0], texel[0], texel[0], 255]);
    } else if texture.alpha_mode() == AlphaMode::Opaque {
        image.pixels_mut().iter_mut().for_each(|texel| texel[3] = 255);
    }
    Ok(image)
}
