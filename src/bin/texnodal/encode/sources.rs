//! A task's inputs, with what those that are textures say about themselves.

use super::recipe::Recipe;
use crate::console;
use crate::error::{InFile, Result, as_flag, ensure, error};
use crate::input::{Input, as_shown, is_answered};
use crate::settings::{or_alpha, or_color_space, or_premultiplied};
use std::path::{Path, PathBuf};
use texnodal::{
    Alpha, AlphaMode, ColorSpace, EncodeOptions, Format, HdrImage, Image, Parameter, Shape, Texture, Warning,
};

pub(super) enum Sources {
    /// A texture that is already what was asked for. Compressing it again would only lose more.
    Finished(Texture),
    Layers(Layers),
}

pub(super) struct Layers {
    /// One of the two is empty.
    pub images: Vec<Image>,
    pub hdr_images: Vec<HdrImage>,
    pub options: EncodeOptions,
    pub shape: Shape,
    /// How many of the images have had their colour multiplied by alpha already.
    premultiplied: usize,
}

impl Sources {
    pub(super) fn read(paths: &[PathBuf], recipe: &Recipe) -> Result<Self> {
        let shape = recipe.shape.unwrap_or(Shape::Single);
        let mut inputs = paths
            .iter()
            .map(|path| Input::open_for(path, &recipe.options).map(|input| (path, input)))
            .peekable();
        let is_hdr = matches!(inputs.peek(), Some(Ok((_, input))) if input.is_hdr());
        let options = if is_hdr { &recipe.for_hdr } else { &recipe.options };
        recipe.packaging.check_holds(options.get_format())?;
        let mut color_spaces = Vec::new();
        let mut layers = Layers {
            images: Vec::new(),
            hdr_images: Vec::new(),
            options: options.clone(),
            shape,
            premultiplied: 0,
        };
        for opened in inputs {
            let (path, input) = opened?;
            ensure!(
                input.is_hdr() == is_hdr,
                InvalidArgument,
                "only one of {} and {} is high dynamic range",
                paths[0].display(),
                path.display()
            );
            match input {
                Input::Image(image) => {
                    layers.images.push(image);
                    color_spaces.push(ColorSpace::Srgb);
                }
                Input::Hdr(file) => {
                    layers.options = or_premultiplied(layers.options, file.is_premultiplied);
                    layers.hdr_images.push(file.image);
                }
                Input::Texture(texture, _) if recipe.shape.is_none() && is_as_asked(&texture, options) => {
                    return Ok(Self::Finished(texture));
                }
                Input::Texture(texture, _) => {
                    layers.shape = recipe.shape.unwrap_or(texture.shape());
                    layers.add_texture(path, &texture).in_file(path)?;
                    color_spaces.push(texture.color_space());
                }
            }
        }
        check_one_color_space(paths, &color_spaces, &recipe.options)?;
        let alike = [0, layers.images.len() + layers.hdr_images.len()].contains(&layers.premultiplied);
        ensure!(alike, InvalidArgument, "some of the inputs are premultiplied and some are not");
        Ok(Self::Layers(layers))
    }
}

/// Whether a texture is in the native format that `options` name, and they would change nothing in its picture.
fn is_as_asked(texture: &Texture, options: &EncodeOptions) -> bool {
    let has_same_alpha = match (options.get_alpha(), texture.alpha_mode()) {
        (None, _) | (_, AlphaMode::Opaque) => true,
        (Some(alpha), mode) => matches!(
            (alpha, mode),
            (Alpha::Straight, AlphaMode::Straight)
                | (Alpha::Premultiply, AlphaMode::Premultiplied)
                | (Alpha::Data, AlphaMode::Data)
        ),
    };
    let implied = options.get_normal_map().then_some(ColorSpace::Linear);
    let wanted_levels =
        options.get_mip_levels().map(|most| most.min(texture.width().max(texture.height()).ilog2() + 1));
    let changes_texels = options.get_flip_y()
        || options.get_invert_green()
        || options.get_swizzle().is_some()
        || options.get_resize().is_some()
        || options.get_max_size().is_some_and(|most| most < texture.width().max(texture.height()));
    let changes_mips = wanted_levels
        .map_or(options.get_mipmaps() && texture.levels() == 1, |levels| levels != texture.levels())
        || options.get_mip_filter().is_some()
        || options.get_wrap().is_some()
        || options.get_alpha_coverage().is_some();
    texture.format() == options.get_format()
        && texture.format().is_native()
        && options.get_block().is_none_or(|block| (block.width(), block.height()) == texture.block_size())
        && options.get_target_psnr().is_none()
        && options
            .get_color_space()
            .or(implied)
            .is_none_or(|color_space| color_space == texture.color_space())
        && (!options.get_signed() || is_signed(texture))
        && (texture.format() != Format::Rgba16f || is_finite(texture))
        && has_same_alpha
        && !changes_texels
        && !changes_mips
}

fn is_signed(texture: &Texture) -> bool {
    texture.parameters().contains(&Parameter::Signed(true))
}

fn is_finite(texture: &Texture) -> bool {
    let mut surfaces =
        (0..texture.levels()).flat_map(|level| (0..texture.layers()).map(move |layer| (level, layer)));
    surfaces.all(|(level, layer)| {
        texture.decode_hdr(level, layer).is_ok_and(|image| image.pixels().flatten().all(f32::is_finite))
    })
}

/// A plain image counts as sRGB. Values are never converted, so layers that differ cannot share one tag.
fn check_one_color_space(
    paths: &[PathBuf],
    color_spaces: &[ColorSpace],
    options: &EncodeOptions,
) -> Result<()> {
    let is_settled = or_color_space(options.clone(), ColorSpace::Srgb) == *options;
    match color_spaces.iter().position(|&other| other != color_spaces[0]) {
        Some(other) if !is_settled => Err(error!(
            InvalidArgument,
            "the layers' colour spaces differ: {} is {}, and {} is {}; --color-space takes them all as one",
            paths[0].display(),
            color_spaces[0],
            paths[other].display(),
            color_spaces[other]
        )),
        _ => Ok(()),
    }
}

impl Layers {
    fn add_decoded(&mut self, path: &Path, texture: &Texture) -> Result<()> {
        for layer in 0..texture.layers() {
            let mut image = as_shown(texture.decode(0, layer)?, texture.format());
            if texture.alpha_mode() == AlphaMode::Opaque {
                image.pixels_mut().iter_mut().for_each(|texel| texel[3] = 255);
            }
            self.images.push(image);
        }
        let added = &self.images[self.images.len() - texture.layers() as usize..];
        if added.iter().all(Image::is_clear) && !is_answered(&Warning::NothingVisible, &self.options) {
            console::warn(path, Warning::NothingVisible.worded(as_flag));
        }
        Ok(())
    }

    /// Takes a texture's layers. Its tags stand in for the flags that were not given, so that none is lost.
    fn add_texture(&mut self, path: &Path, texture: &Texture) -> Result<()> {
        if texture.format().is_hdr() {
            for layer in 0..texture.layers() {
                self.hdr_images.push(texture.decode_hdr(0, layer)?);
            }
        } else {
            self.add_decoded(path, texture)?;
        }
        let mipmaps = self.options.get_mipmaps() || texture.levels() > 1;
        let signed =
            self.options.get_signed() || is_signed(texture) && self.options.get_format() == texture.format();
        let options =
            or_color_space(self.options.clone().mipmaps(mipmaps).signed(signed), texture.color_space());
        self.options = match (texture.alpha_mode(), options.get_alpha()) {
            (AlphaMode::Data, _) => or_alpha(options, Alpha::Data),
            (AlphaMode::Premultiplied, Some(Alpha::Straight)) => {
                return Err(error!(
                    InvalidArgument,
                    "the texture is premultiplied, so it cannot be --alpha straight"
                ));
            }
            (AlphaMode::Premultiplied, alpha) if alpha != Some(Alpha::Ignore) => {
                self.premultiplied += texture.layers() as usize;
                options.premultiplied(true)
            }
            _ => options,
        };
        Ok(())
    }
}
