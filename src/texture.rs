//! A compressed texture: its description, and the buffer that shaders read.
//!
//! The buffer is a 64-word directory, then the words that all levels share (a codebook), then each layer
//! of each level, largest level first. Every part starts at a multiple of four words.

use crate::codec::{Layout, Surface};
use crate::error::{Result, ensure};
use crate::source::{Image, Size, Texel, check_size};
use crate::{AlphaMode, ColorSpace, Format, Shape};
use rayon::prelude::*;
use std::sync::Arc;

/// The most layers that a texture has. A cube face counts as a layer.
pub const MAX_LAYERS: u32 = 2048;

const DIRECTORY_WORDS: usize = 64;

/// What a texture is, apart from its format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Description {
    pub width: u32,
    pub height: u32,
    pub levels: u32,
    pub layers: u32,
    pub shape: Shape,
    pub color_space: ColorSpace,
    pub alpha: AlphaMode,
}

impl Description {
    pub(crate) fn check(&self) -> Result<()> {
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

    pub(crate) fn size(&self, level: u32) -> Size {
        Size::new(self.width, self.height).level(level)
    }

    /// The buffer's directory and its whole length in words, both known before it is allocated.
    pub(crate) fn plan(&self, layout: &dyn Layout) -> Result<([u32; DIRECTORY_WORDS], usize)> {
        self.check()?;
        let mut directory = [0; DIRECTORY_WORDS];
        directory[..3].copy_from_slice(&[
            self.levels,
            self.layers,
            (self.color_space == ColorSpace::Srgb).into(),
        ]);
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
}

/// A compressed texture with its mip levels and layers.
///
/// ```
/// use texnodal::{Container, EncodeOptions, Format, Image, Texture};
/// let image = Image::from_fn(64, 64, |x, y| [x as u8 * 4, y as u8 * 4, 128, 255])?;
/// let texture = texnodal::encode(&image, &EncodeOptions::new(Format::Cd).mipmaps(true))?;
/// let again = Texture::from_bytes(&texture.to_bytes(Container::Tnx)?)?;
/// assert_eq!(again.levels(), 7);
/// assert_eq!(again.decode(1, 0)?.width(), 32);
/// # Ok::<(), texnodal::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Texture {
    pub(crate) layout: Arc<dyn Layout>,
    pub(crate) description: Description,
    words: Words,
}

/// Keeps megabytes of payload out of `Debug` output.
#[derive(Clone, PartialEq)]
struct Words(Vec<u32>);

impl std::fmt::Debug for Words {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} words", self.0.len())
    }
}

impl PartialEq for Texture {
    fn eq(&self, other: &Self) -> bool {
        let identity = |t: &Self| (t.format(), t.layout.parameters(), t.description);
        identity(self) == identity(other) && self.words == other.words
    }
}

impl Eq for Texture {}

impl Texture {
    /// A texture whose shared words and surfaces are all zero.
    pub(crate) fn blank(layout: Arc<dyn Layout>, description: Description) -> Result<Self> {
        let (directory, length) = description.plan(&*layout)?;
        let mut words = vec![0; length];
        words[..DIRECTORY_WORDS].copy_from_slice(&directory);
        Ok(Self { layout, description, words: Words(words) })
    }

    /// Checks a buffer that was read from a file.
    pub(crate) fn from_buffer(
        layout: Arc<dyn Layout>,
        description: Description,
        bytes: &[u8],
    ) -> Result<Self> {
        let (directory, length) = description.plan(&*layout)?;
        let (needed, given) = (length * 4, bytes.len());
        ensure!(needed == given, Malformed, "the header describes {needed} bytes of payload, not {given}");
        let words = Words(bytemuck::pod_collect_to_vec(bytes));
        ensure!(words.0.starts_with(&directory), Malformed, "the payload's directory contradicts the header");
        let texture = Self { layout, description, words };
        for (level, layer) in texture.levels_and_layers() {
            texture.layout.check(&texture.surface(level, layer))?;
        }
        Ok(texture)
    }

    /// The format.
    pub fn format(&self) -> Format {
        self.layout.format()
    }

    /// The width of level 0, in texels.
    pub fn width(&self) -> u32 {
        self.description.width
    }

    /// The height of level 0, in texels.
    pub fn height(&self) -> u32 {
        self.description.height
    }

    /// The number of mip levels. Each is half as wide and high as the one before, rounded down to at least 1.
    pub fn levels(&self) -> u32 {
        self.description.levels
    }

    /// The number of layers. A cube face counts as a layer.
    pub fn layers(&self) -> u32 {
        self.description.layers
    }

    /// How the layers are arranged.
    pub fn shape(&self) -> Shape {
        self.description.shape
    }

    /// What the colour values mean.
    pub fn color_space(&self) -> ColorSpace {
        self.description.color_space
    }

    /// What alpha means.
    pub fn alpha_mode(&self) -> AlphaMode {
        self.description.alpha
    }

    /// The size of level 0 with its codebook, over its number of texels.
    pub fn bits_per_texel(&self) -> f64 {
        let (size, layers) = (self.description.size(0), self.layers() as usize);
        let words = self.layout.shared_words() + layers * self.layout.surface_words(size);
        words as f64 * 32.0 / (size.texels() as f64 * layers as f64)
    }

    /// The contents of the storage buffer that [`sampler_wgsl`](Self::sampler_wgsl) reads.
    pub fn buffer_bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.words.0)
    }

    /// One layer of one level. For the BC formats these are the blocks that a graphics API takes.
    pub fn level_bytes(&self, level: u32, layer: u32) -> Result<&[u8]> {
        self.description.check_surface(level, layer)?;
        Ok(bytemuck::cast_slice(self.surface(level, layer).words))
    }

    /// Decodes one layer of one level on the CPU, to the same bytes as the shaders.
    ///
    /// As on a GPU, `bc4` gives (r, 0, 0, 255) and `bc5` gives (r, g, 0, 255).
    pub fn decode(&self, level: u32, layer: u32) -> Result<Image> {
        self.description.check_surface(level, layer)?;
        let surface = self.surface(level, layer);
        let mut image = Image::blank(surface.size);
        let bands = image.texels_mut().par_chunks_mut(4 * surface.size.width);
        bands.enumerate().for_each(|(row, band)| self.decode_band(&surface, row, band));
        Ok(image)
    }

    /// Decodes one row of blocks into up to four whole rows of texels.
    pub(crate) fn decode_band(&self, surface: &Surface, row: usize, band: &mut [Texel]) {
        let width = surface.size.width;
        let mut blocks = vec![[0; 16]; surface.size.columns()];
        self.layout.decode_row(surface, row, &mut blocks);
        for (y, line) in band.chunks_mut(width).enumerate() {
            let (whole, rest) = line.as_chunks_mut::<4>();
            for (out, block) in whole.iter_mut().zip(&blocks) {
                out.copy_from_slice(bytemuck::cast_slice(&block[4 * y..][..4]));
            }
            rest.copy_from_slice(bytemuck::cast_slice(&blocks[blocks.len() - 1][4 * y..][..width % 4]));
        }
    }

    /// Each (level, layer), in the order of the buffer.
    pub(crate) fn levels_and_layers(&self) -> impl Iterator<Item = (u32, u32)> + use<> {
        let layers = self.layers();
        (0..self.levels()).flat_map(move |level| (0..layers).map(move |layer| (level, layer)))
    }

    fn range(&self, level: u32, layer: u32) -> std::ops::Range<usize> {
        let entry = &self.words.0[4 + 4 * level as usize..];
        let start = DIRECTORY_WORDS + (entry[2] + layer * entry[3]) as usize;
        start..start + self.layout.surface_words(self.description.size(level))
    }

    pub(crate) fn surface(&self, level: u32, layer: u32) -> Surface<'_> {
        Surface {
            size: self.description.size(level),
            shared: &self.words.0[DIRECTORY_WORDS..][..self.layout.shared_words()],
            words: &self.words.0[self.range(level, layer)],
        }
    }

    pub(crate) fn surface_mut(&mut self, level: u32, layer: u32) -> &mut [u32] {
        let range = self.range(level, layer);
        &mut self.words.0[range]
    }

    pub(crate) fn shared_mut(&mut self) -> &mut [u32] {
        &mut self.words.0[DIRECTORY_WORDS..][..self.layout.shared_words()]
    }
}

impl Description {
    /// Fails unless the texture has this level and layer.
    pub(crate) fn check_surface(&self, level: u32, layer: u32) -> Result<()> {
        let Self { levels, layers, .. } = *self;
        ensure!(level < levels, InvalidArgument, "there is no level {level}: the last is {}", levels - 1);
        ensure!(layer < layers, InvalidArgument, "there is no layer {layer}: the last is {}", layers - 1);
        Ok(())
    }
}
