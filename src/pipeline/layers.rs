//! The layers of a texture that is to be encoded, as its sources bring them.
//!
//! A source that is a texture says things about itself, such as its colour space. Those stand in for the options that
//! were not given, so that none is lost.

use super::concern::Concern;
use super::cross::Unfolding;
use super::findings;
use super::recipe::{Arrangement, Range, Recipe};
use super::source::Content;
use crate::encode::LightLayer;
use crate::options::{Alpha, EncodeOptions};
use crate::runtime::error::{Result, ensure, error};
use crate::runtime::image::{HdrImage, Image, Size};
use crate::runtime::texture::{Parameter, Texture};
use crate::runtime::values::{AlphaMode, Shape, Swizzle};
use crate::runtime::warning::Warning;
use std::borrow::Cow;

/// One layer of 8 bits.
pub(super) struct ByteLayer<'a> {
    /// Level 0, and any mips that its author made.
    pub levels: Vec<Cow<'a, Image>>,
    /// The light of level 0, if its file had finer values and the format can keep them.
    pub unrounded: Option<HdrImage>,
}

pub(crate) struct Layers<'a> {
    /// This says which of `bytes` and `light` is used.
    pub(super) range: Range,
    pub(super) bytes: Vec<ByteLayer<'a>>,
    pub light: Vec<LightLayer<'a>>,
    pub options: EncodeOptions,
    pub shape: Shape,
    arrangement: Arrangement,
    /// Whether the options let a texture's own mips be encoded as they are.
    keeps_mips: bool,
    /// How many of the layers come from textures whose colour has been multiplied by alpha.
    premultiplied: usize,
}

impl<'a> Layers<'a> {
    pub(super) fn new(recipe: &Recipe, range: Range) -> Self {
        let (options, arrangement) = (recipe.options_for(range), recipe.arrangement);
        Self {
            range,
            bytes: Vec::new(),
            light: Vec::new(),
            keeps_mips: !options.picture.rebuilds_mips() && arrangement != Arrangement::CubeFromEquirect,
            options,
            shape: arrangement.shape().unwrap_or(Shape::Single),
            arrangement,
            premultiplied: 0,
        }
    }

    pub(super) fn count(&self) -> usize {
        self.bytes.len() + self.light.len()
    }

    /// The size of level 0 before any option changes it. For a panorama it is that of the faces that are made from it.
    pub(super) fn size(&self) -> Size {
        let (size, _) = self.extents().next().expect("finished layers are at least one");
        let side = size.width.div_ceil(4).next_multiple_of(4);
        if self.is_panorama() { Size { width: side, height: side } } else { size }
    }

    /// Whether any layer has alpha that the options keep.
    pub(super) fn has_alpha(&self) -> bool {
        let is_in_any = self.bytes.iter().any(|layer| layer.levels[0].has_alpha())
            || self.light.iter().any(|layer| layer.levels[0].has_alpha());
        is_in_any && self.options.picture.alpha != Some(Alpha::Ignore)
    }

    /// The same layers, without a copy of their texels.
    pub(super) fn borrowed(&self) -> Layers<'_> {
        fn borrow<'b, I: Clone>(levels: &'b [Cow<I>]) -> Vec<Cow<'b, I>> {
            levels.iter().map(|level| Cow::Borrowed(&**level)).collect()
        }
        Layers {
            bytes: (self.bytes.iter())
                .map(|layer| ByteLayer { levels: borrow(&layer.levels), unrounded: layer.unrounded.clone() })
                .collect(),
            light: (self.light.iter())
                .map(|layer| LightLayer { levels: borrow(&layer.levels), excess: layer.excess.clone() })
                .collect(),
            options: self.options.clone(),
            ..*self
        }
    }

    /// The same layers with other `options`. If those resize them, any mips that they have are made anew.
    pub(super) fn with_options(mut self, options: EncodeOptions) -> Self {
        if options.picture != self.options.picture {
            let kept =
                if options.picture.resize.is_some() { 1 } else { options.picture.most_levels() as usize };
            self.bytes.iter_mut().for_each(|layer| layer.levels.truncate(kept));
            self.light.iter_mut().for_each(|layer| layer.levels.truncate(kept));
        }
        Self { options, ..self }
    }

    pub(super) fn is_panorama(&self) -> bool {
        self.arrangement == Arrangement::CubeFromEquirect
    }

    /// Takes the layers of one of so many `sources`.
    pub(super) fn add(
        &mut self,
        content: Content<'a>,
        sources: usize,
        tell: &mut dyn FnMut(Concern),
    ) -> Result<()> {
        let first = self.count();
        let has_lost_bits = match content {
            Content::Image { image, was_rounded, unrounded } => {
                let has_lost_bits = was_rounded && unrounded.is_none();
                self.bytes.push(ByteLayer { levels: vec![image], unrounded });
                has_lost_bits
            }
            Content::Hdr { image, is_premultiplied, excess } => {
                // A file's word that it is premultiplied holds, unless the options say that its alpha is no such thing.
                let picture = &mut self.options.picture;
                let is_opacity =
                    matches!(picture.alpha, None | Some(Alpha::Premultiply)) && !picture.normal_map;
                picture.premultiplied |= is_premultiplied && is_opacity;
                self.add_light(LightLayer { levels: vec![image], excess })
            }
            Content::Texture(texture) => self.add_texture(&texture, sources, tell)?,
        };
        if has_lost_bits && findings::is_data(&self.options) {
            tell(Concern::Rounded(self.options.format));
        }
        // Six images for one cube are its faces, whatever their proportions.
        let may_be_folded = self.arrangement == Arrangement::CubeArray
            || self.arrangement == Arrangement::Cube && sources == 1;
        if may_be_folded && self.count() == first + 1 {
            self.unfold_last();
        }
        Ok(())
    }

    /// Takes a layer of floats, in the range of the texture. Returns whether it has been rounded to 8 bits.
    fn add_light(&mut self, layer: LightLayer<'a>) -> bool {
        if self.range == Range::High {
            self.light.push(layer);
            return false;
        }
        let color_space = self.options.effective_color_space();
        let levels: Vec<Cow<Image>> =
            layer.levels.iter().map(|light| light.to_image(1.0, color_space).into()).collect();
        let has_lost_bits = HdrImage::from_image(&levels[0], color_space) != *layer.levels[0];
        self.bytes.push(ByteLayer { levels, unrounded: None });
        has_lost_bits
    }

    /// Takes each layer of a texture. Returns whether any has been rounded to 8 bits.
    fn add_texture(
        &mut self,
        texture: &Texture,
        sources: usize,
        tell: &mut dyn FnMut(Concern),
    ) -> Result<bool> {
        self.shape = self.arrangement.shape().unwrap_or(texture.shape());
        let is_swizzled_by_hand = self.options.picture.swizzle.is_some();
        if texture.is_normal_map() && sources == 1 {
            self.inherit_normal_map(texture.normal_swizzle());
        }
        let undone =
            texture.normal_swizzle().filter(|_| self.options.picture.normal_map && !is_swizzled_by_hand);
        self.inherit_tags(texture)?;
        let (levels, first, mut has_lost_bits) = (0..self.levels_to_keep(texture), self.bytes.len(), false);
        for layer in 0..texture.layers() {
            if texture.format().is_hdr() {
                let levels = levels.clone().map(|level| texture.decode_hdr(level, layer).map(Cow::Owned));
                has_lost_bits |=
                    self.add_light(LightLayer { levels: levels.collect::<Result<_>>()?, excess: None });
            } else {
                let levels = levels
                    .clone()
                    .map(|level| decode_as_source(texture, level, layer, undone).map(Cow::Owned));
                self.bytes.push(ByteLayer { levels: levels.collect::<Result<_>>()?, unrounded: None });
            }
        }
        if self.range == Range::Standard && self.bytes[first..].iter().all(|layer| layer.levels[0].is_clear())
        {
            findings::of_source(Warning::NothingVisible, &self.options).into_iter().for_each(tell);
        }
        Ok(has_lost_bits)
    }

    /// How many of a texture's levels are encoded as they are. If it has mips and they are not, new ones are made.
    fn levels_to_keep(&mut self, texture: &Texture) -> u32 {
        let picture = &mut self.options.picture;
        let is_shrunk = picture.max_size.is_some_and(|most| texture.width().max(texture.height()) > most);
        if self.keeps_mips && !is_shrunk {
            return texture.levels().min(picture.mip_levels.unwrap_or(u32::MAX));
        }
        picture.mipmaps |= texture.levels() > 1;
        1
    }

    /// A normal map stays one, unless the options or the format say otherwise. So that the shaders that read it still
    /// work, it keeps its `swizzle` too, unless the format has only two channels or `normal_map` is asked for.
    fn inherit_normal_map(&mut self, swizzle: Option<Swizzle>) {
        let mut as_normal_map = self.options.clone().normal_map(true);
        as_normal_map.picture.swizzle =
            swizzle.filter(|_| !self.options.picture.normal_map && self.options.format.channels() > 2);
        let keeps_axes = self.options.picture.swizzle.is_none() && !self.options.format.is_hdr();
        if keeps_axes && as_normal_map.validate().is_ok() {
            self.options = as_normal_map;
        }
    }

    fn inherit_tags(&mut self, texture: &Texture) -> Result<()> {
        if !self.options.settle_color_space() {
            self.options.picture.color_space = Some(texture.color_space());
        }
        let EncodeOptions { format, picture, tuning, .. } = &mut self.options;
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

    /// Replaces the last layer by its six faces, if it has the proportions of a cross or a strip.
    fn unfold_last(&mut self) {
        let Some((size, levels)) = self.extents().last() else { return };
        let Some(unfolding) = Unfolding::of(size) else { return };
        self.options.picture.mipmaps |= levels > 1;
        self.premultiplied += if self.premultiplied == self.count() { 5 } else { 0 };
        if let Some(ByteLayer { levels, unrounded }) = self.bytes.pop() {
            self.bytes.extend((0..6).map(|face| ByteLayer {
                levels: vec![unfolding.face_of_bytes(&levels[0], face).into()],
                unrounded: unrounded.as_ref().map(|light| unfolding.face_of_light(light, face)),
            }));
        } else if let Some(LightLayer { levels, excess }) = self.light.pop() {
            self.light.extend((0..6).map(|face| {
                LightLayer {
                    levels: vec![unfolding.face_of_light(&levels[0], face).into()],
                    excess: excess
                        .as_ref()
                        .map(|excess| excess.with_image(unfolding.face_of_light(&excess.image, face))),
                }
            }));
        }
    }

    /// The size and the number of levels of each layer.
    fn extents(&self) -> impl Iterator<Item = (Size, usize)> {
        let of_bytes = self.bytes.iter().map(|layer| (layer.levels[0].size(), layer.levels.len()));
        of_bytes.chain(self.light.iter().map(|layer| (layer.levels[0].size(), layer.levels.len())))
    }

    /// Checks that the layers belong together. If their chains of mips differ in length, all are made anew.
    pub(super) fn finish(mut self) -> Result<Self> {
        let (count, extents) = (self.count(), self.extents().collect::<Vec<_>>());
        let are_alike = [0, count].contains(&self.premultiplied);
        ensure!(are_alike, InvalidArgument, "some of the inputs are premultiplied and some are not");
        let (Size { width, height }, levels) = extents[0];
        ensure!(
            self.arrangement != Arrangement::Cube || count > 1,
            InvalidArgument,
            "a cube map needs six faces, a cross of 4:3 or 3:4, or a strip of 6:1 or 1:6, and this is {width}x{height}: a \
             panorama needs `from_equirect`"
        );
        if extents.iter().any(|extent| extent.1 != levels) {
            self.options.picture.mipmaps = true;
            self.bytes.iter_mut().for_each(|layer| layer.levels.truncate(1));
            self.light.iter_mut().for_each(|layer| layer.levels.truncate(1));
        } else if levels > 1 {
            // No layer is larger than that, or it would not have kept its mips.
            self.options.picture.max_size = None;
        }
        Ok(self)
    }
}

/// One surface as an image file would hold it: one channel is grey, and an opaque texture's alpha is 255. A normal map
/// is freed of the swizzle that is to be `undone`.
fn decode_as_source(texture: &Texture, level: u32, layer: u32, undone: Option<Swizzle>) -> Result<Image> {
    let mut image = texture.decode(level, layer)?;
    if texture.format().channels() == 1 {
        image.pixels_mut().iter_mut().for_each(|texel| *texel = [texel[0], texel[0], texel[0], 255]);
    } else if texture.alpha_mode() == AlphaMode::Opaque {
        image.pixels_mut().iter_mut().for_each(|texel| texel[3] = 255);
    }
    if let Some(swizzle) = undone {
        image.unswizzle_normals(swizzle);
    }
    Ok(image)
}
