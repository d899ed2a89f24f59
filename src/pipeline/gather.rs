//! Reads the sources one at a time, and gathers their images as the layers of one texture.

use super::concern::{Concern, EncodeWarning};
use super::findings;
use super::headers::check_layer_count;
use super::layers::Layers;
use super::recipe::{Arrangement, Range, Recipe};
use super::source::{Content, Source, blame};
use crate::options::EncodeOptions;
use crate::runtime::container::Container;
use crate::runtime::error::{Result, ensure, error};
use crate::runtime::format::Format;
use crate::runtime::image::HdrImage;
use crate::runtime::texture::Texture;
use crate::runtime::values::ColorSpace;
use std::borrow::Cow;
use std::path::Path;

/// Light that is this near to the range from 0 to 1 rounds into it in 8 bits. Filters and lossy files stray so far.
const HALF_A_STEP: f32 = 0.5 / 255.0;

pub(crate) enum Gathered<'a> {
    /// The one source is a texture that is already what was asked for.
    Finished(Texture),
    Layers(Layers<'a>),
}

/// The first of the `sources` decides the range, and with it any format that was left open.
pub(crate) fn gather<'a>(
    sources: Vec<Source<'a>>,
    recipe: &Recipe,
    warn: &mut dyn FnMut(EncodeWarning),
) -> Result<Gathered<'a>> {
    let labels: Vec<String> =
        sources.iter().enumerate().map(|(place, source)| label(place, source)).collect();
    let (mut layers, mut color_spaces, reading) =
        (Layers::new(recipe, Range::Standard), Vec::new(), recipe.reading());
    for (place, source) in sources.into_iter().enumerate() {
        let name = source.name().map(Path::to_owned);
        let mut tell = |concern: Concern| warn(EncodeWarning { path: name.clone(), concern });
        let (content, warnings) = source.read(&reading)?;
        let range = range_of(&content, recipe);
        if place == 0 {
            layers = Layers::new(recipe, range);
            recipe.packaging_for(layers.options.format).check_holds(layers.options.format)?;
        }
        let asked = recipe.options_for(layers.range);
        warnings.into_iter().filter_map(|warning| findings::of_source(warning, &asked)).for_each(&mut tell);
        ensure!(
            range == layers.range,
            InvalidArgument,
            "only one of {} and {} is high dynamic range",
            labels[0],
            labels[place]
        );
        if let Content::Image { image, .. } = &content {
            findings::of_role(name.as_deref(), image, recipe).into_iter().for_each(&mut tell);
        }
        let content = match content {
            Content::Texture(texture) if recipe.arrangement == Arrangement::AsSource => {
                let asked = recipe.options_to_copy(&texture).unwrap_or(asked);
                match copied(texture, &asked) {
                    Ok(copy) => return Ok(Gathered::Finished(copy)),
                    Err(texture) => Content::Texture(texture),
                }
            }
            other => other,
        };
        // A plain image counts as sRGB.
        color_spaces.push(if let Content::Texture(texture) = &content {
            texture.color_space()
        } else {
            ColorSpace::Srgb
        });
        layers.add(content, labels.len(), &mut tell).map_err(|error| blame(error, name.as_deref()))?;
        check_layer_count(layers.count())?;
    }
    if layers.range == Range::Standard {
        check_one_color_space(&labels, &color_spaces, &recipe.options_for(layers.range))?;
    }
    layers.finish().map(Gathered::Layers)
}

/// The layers of one source, even if its blocks could be copied.
pub(crate) fn layers_of<'a>(content: Content<'a>, recipe: &Recipe) -> Result<Layers<'a>> {
    let mut layers = Layers::new(recipe, range_of(&content, recipe));
    layers.add(content, 1, &mut |_| ())?;
    layers.finish()
}

/// What an error calls a source.
fn label(place: usize, source: &Source) -> String {
    source.name().map_or_else(|| format!("source {place}"), |name| name.display().to_string())
}

/// Floats count as an ordinary image if the recipe needs one and they all lie from 0 to 1, as masks and heights do.
fn range_of(content: &Content, recipe: &Recipe) -> Range {
    let is_in_range = |light: &HdrImage| {
        light.pixels().flatten().all(|value| (-HALF_A_STEP..=1.0 + HALF_A_STEP).contains(&value))
    };
    let is_ordinary = match content {
        Content::Image { .. } => true,
        Content::Texture(texture) if !texture.format().is_hdr() => true,
        _ if recipe.takes_high_range() => false,
        Content::Hdr { image, .. } => is_in_range(image),
        Content::Texture(texture) => (texture.levels_and_layers())
            .all(|(level, layer)| texture.decode_hdr(level, layer).is_ok_and(|light| is_in_range(&light))),
    };
    if is_ordinary { Range::Standard } else { Range::High }
}

/// The texture with the tags that `options` ask for, if it is in the standard format that they name and they would
/// change none of its blocks. Otherwise it is given back.
fn copied<'a>(texture: Cow<'a, Texture>, options: &EncodeOptions) -> Result<Texture, Cow<'a, Texture>> {
    let (own, format) = (texture.color_space(), texture.format());
    // Mips that are asked for are filtered in the new colour space, and so are made again.
    let can_be_retagged = format.channels() >= 3 && !format.is_hdr() && options.picture.most_levels() == 1;
    let color_space = options.picture.color_space.filter(|_| can_be_retagged).unwrap_or(own);
    let but_for_the_tag = if color_space == own { options.clone() } else { options.clone().color_space(own) };
    // Plain half floats may be infinite or not numbers, which encoding mends.
    let is_finite = |(level, layer)| {
        texture.decode_hdr(level, layer).is_ok_and(|image| image.pixels().flatten().all(f32::is_finite))
    };
    let is_sound = || format != Format::Rgba16f || texture.levels_and_layers().all(is_finite);
    if !(Container::Ktx2.holds(format) && but_for_the_tag.are_met_by(&texture) && is_sound()) {
        return Err(texture);
    }
    let mut copy = texture.into_owned();
    copy.relabel_color_space(color_space);
    if options.picture.normal_map {
        copy.label_as_normal_map();
    }
    Ok(copy)
}

/// Values are never converted, so layers that differ cannot share one tag.
fn check_one_color_space(
    labels: &[String],
    color_spaces: &[ColorSpace],
    options: &EncodeOptions,
) -> Result<()> {
    match color_spaces.iter().position(|&other| other != color_spaces[0]) {
        Some(other) if !options.settle_color_space() => Err(error!(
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
