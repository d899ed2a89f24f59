//! What a texture is apart from its texels, and where each part of it lies in the buffer.

use super::layout::Layout;
use crate::error::{Result, ensure};
use crate::image::{Size, check_size};
use crate::values::{AlphaMode, ColorSpace, Shape, Swizzle};

/// The most layers that a texture has. A cube face counts as a layer.
pub const MAX_LAYERS: u32 = 2048;

pub(super) const DIRECTORY_WORDS: usize = 64;
pub(super) const IS_SRGB_WORD: usize = 2;

/// What a texture is, apart from its format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Description {
    pub width: u32,
    pub height: u32,
    pub levels: u32,
    pub layers: u32,
    pub shape: Shape,
    pub color_space: ColorSpace,
    pub alpha: AlphaMode,
    /// For a normal map, the swizzle that its X, Y and Z went through. That is [`Swizzle::RGBA`] for a plain one.
    pub normals: Option<Swizzle>,
}

impl Description {
    pub fn check(&self) -> Result<()> {
        let Self { width, height, levels, layers, shape, .. } = *self;
        check_size(width, height)?;
        let most = self.size(0).full_levels();
        ensure!(
            (1..=most).contains(&levels),
            Malformed,
            "{width}x{height} has 1 to {most} levels, not {levels}"
        );
        ensure!(layers > 0, Malformed, "a texture needs at least one layer");
        ensure!(layers <= MAX_LAYERS, TooLarge, "{layers} layers are beyond the limit of {MAX_LAYERS}");
        ensure!(
            shape != Shape::Single || layers == 1,
            Malformed,
            "a single texture has one layer, not {layers}"
        );
        if shape == Shape::Cube {
            ensure!(layers.is_multiple_of(6), Malformed, "a cube map needs six faces, not {layers}");
            ensure!(width == height, Malformed, "a cube map needs square faces, not {width}x{height}");
        }
        Ok(())
    }

    /// Whether red, green and any blue are the X, Y and Z of a unit vector.
    pub fn is_plain_normal_map(&self) -> bool {
        self.normals == Some(Swizzle::RGBA)
    }

    /// The texels of every level and layer.
    pub fn all_texels(&self) -> usize {
        self.levels_and_layers().map(|(level, _)| self.size(level).texels()).sum()
    }

    pub fn size(&self, level: u32) -> Size {
        Size::new(self.width, self.height).level(level)
    }

    /// Each (level, layer), in the order of the buffer.
    pub fn levels_and_layers(&self) -> impl Iterator<Item = (u32, u32)> + use<> {
        let layers = self.layers;
        (0..self.levels).flat_map(move |level| (0..layers).map(move |layer| (level, layer)))
    }

    /// The buffer's directory and its whole length in words, both known before it is allocated.
    pub fn plan(&self, layout: &dyn Layout) -> Result<([u32; DIRECTORY_WORDS], usize)> {
        self.check()?;
        let mut directory = [0; DIRECTORY_WORDS];
        directory[..2].copy_from_slice(&[self.levels, self.layers]);
        directory[IS_SRGB_WORD] = (self.color_space == ColorSpace::Srgb).into();
        let mut offset = layout.shared_words().next_multiple_of(4) as u64;
        for (level, entry) in (0..self.levels).zip(directory[4..].chunks_mut(4)) {
            let size = self.size(level);
            let stride = layout.surface_words(size).next_multiple_of(4);
            entry.copy_from_slice(&[size.width as u32, size.height as u32, offset as u32, stride as u32]);
            offset += stride as u64 * u64::from(self.layers);
        }
        for word in 4 + 4 * self.levels as usize..DIRECTORY_WORDS {
            directory[word] = directory[word - 4];
        }
        let words = offset + DIRECTORY_WORDS as u64;
        ensure!(
            words < 1 << 30,
            TooLarge,
            "the texture takes {} MiB, beyond the limit of 4 GiB",
            words >> 18
        );
        Ok((directory, words as usize))
    }

    /// Fails unless the texture has this level and layer.
    pub fn check_surface(&self, level: u32, layer: u32) -> Result<()> {
        let Self { levels, layers, .. } = *self;
        ensure!(level < levels, InvalidArgument, "there is no level {level}: the last is {}", levels - 1);
        ensure!(layer < layers, InvalidArgument, "there is no layer {layer}: the last is {}", layers - 1);
        Ok(())
    }
}
