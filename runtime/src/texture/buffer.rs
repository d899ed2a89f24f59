//! [`Texture`] itself: the words of the storage buffer, and decoding them on the CPU.

use super::description::{DIRECTORY_WORDS, Description, IS_SRGB_WORD};
use super::descriptor::Descriptor;
use super::figure::Figure;
use super::layout::{Census, Layout, Surface};
use super::parameter::Parameter;
use crate::error::{Result, ensure};
use crate::image::{Image, Size, Texel};
use crate::values::{AlphaMode, ColorSpace, Shape, Swizzle};
use rayon::prelude::*;
use std::sync::Arc;

/// A compressed texture with its mip levels and layers.
///
/// ```
/// use texnodal_runtime::{Format, Texture};
/// # std::env::set_current_dir("../tests/frozen/v1")?;
/// let texture = Texture::open("avq.tnx")?;
/// assert_eq!(texture.format(), Format::Avq);
/// assert_eq!(texture.decode(1, 0)?.width(), texture.width() / 2);
/// # Ok::<(), texnodal_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Texture {
    pub(crate) descriptor: &'static Descriptor,
    pub(crate) layout: Arc<dyn Layout>,
    pub(crate) description: Description,
    words: Vec<u32>,
}

/// Leaves out the megabytes of payload.
impl std::fmt::Debug for Texture {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Texture")
            .field("format_id", &self.descriptor.id)
            .field("parameters", &self.parameters())
            .field("description", &self.description)
            .field("words", &self.words.len())
            .finish()
    }
}

impl PartialEq for Texture {
    fn eq(&self, other: &Self) -> bool {
        // Not every container keeps the label of a normal map, and a texture must equal itself when it is read back.
        let unlabelled = |t: &Self| Description { normals: None, ..t.description };
        let identity = |t: &Self| (t.descriptor.id, t.layout.parameter_words(), unlabelled(t));
        identity(self) == identity(other) && self.words == other.words
    }
}

impl Eq for Texture {}

impl Texture {
    #[doc(hidden)]
    pub fn descriptor(&self) -> &'static Descriptor {
        self.descriptor
    }

    #[doc(hidden)]
    pub fn layout(&self) -> &Arc<dyn Layout> {
        &self.layout
    }

    #[doc(hidden)]
    pub fn description(&self) -> Description {
        self.description
    }

    /// Says what alpha means, without changing it.
    #[doc(hidden)]
    pub fn relabel_alpha(&mut self, alpha: AlphaMode) {
        self.description.alpha = alpha;
    }

    /// A texture whose shared words and surfaces are all zero.
    #[doc(hidden)]
    pub fn blank(
        descriptor: &'static Descriptor,
        layout: Arc<dyn Layout>,
        description: Description,
    ) -> Result<Self> {
        let (directory, length) = description.plan(&*layout)?;
        let mut words = vec![0; length];
        words[..DIRECTORY_WORDS].copy_from_slice(&directory);
        Ok(Self { descriptor, layout, description, words })
    }

    /// Checks a buffer that was read from a file.
    #[doc(hidden)]
    pub fn from_buffer(
        descriptor: &'static Descriptor,
        layout: Arc<dyn Layout>,
        description: Description,
        bytes: &[u8],
    ) -> Result<Self> {
        let (directory, length) = description.plan(&*layout)?;
        let (needed, given) = (length * 4, bytes.len());
        ensure!(needed == given, Malformed, "the header describes {needed} bytes of payload, not {given}");
        let words: Vec<u32> = bytemuck::pod_collect_to_vec(bytes);
        ensure!(words.starts_with(&directory), Malformed, "the payload's directory contradicts the header");
        let texture = Self { descriptor, layout, description, words };
        texture.check_payload()?;
        Ok(texture)
    }

    /// Fails if the words are not ones that a `.tnx` file may have.
    pub(crate) fn check_payload(&self) -> Result<()> {
        let surfaces = self.levels_and_layers().map(|(level, layer)| self.surface(level, layer));
        self.layout.check(&surfaces.collect::<Vec<_>>())
    }

    /// What tells this texture's variant of its format from the others.
    pub fn parameters(&self) -> Vec<Parameter> {
        self.layout.parameters()
    }

    /// The width of level 0, in texels.
    pub fn width(&self) -> u32 {
        self.description.width
    }

    /// The height of level 0, in texels.
    pub fn height(&self) -> u32 {
        self.description.height
    }

    /// The width and height of the blocks in which the texels are stored.
    pub fn block_size(&self) -> (u32, u32) {
        (self.descriptor.footprint.width as u32, self.descriptor.footprint.height as u32)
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

    /// Whether it was encoded as a normal map. X is then in red and Y in green, unless it has a
    /// [`normal_swizzle`](Self::normal_swizzle). `.tnx` and KTX2 files record this, and DDS and `.astc` files cannot. It
    /// is only a label, and does not count when textures are compared.
    pub fn is_normal_map(&self) -> bool {
        self.description.normals.is_some()
    }

    /// The swizzle through which a normal map was stored, if any. With `rrrg`, for example, X is grey and Y is alpha.
    pub fn normal_swizzle(&self) -> Option<Swizzle> {
        self.description.normals.filter(|&swizzle| swizzle != Swizzle::RGBA)
    }

    /// Says that it is a normal map, without changing it.
    #[doc(hidden)]
    pub fn label_as_normal_map(&mut self) {
        self.description.normals.get_or_insert(Swizzle::RGBA);
    }

    /// The size of level 0 with its codebook, over its number of texels.
    pub fn bits_per_texel(&self) -> f64 {
        let bytes: usize = self.parts_of_level(0).iter().map(|part| part.len()).sum();
        bytes as f64 * 8.0 / (self.description.size(0).texels() as f64 * f64::from(self.layers()))
    }

    /// The parts of the buffer that hold one level in all its layers. A codebook counts as a part of level 0.
    #[doc(hidden)]
    pub fn parts_of_level(&self, level: u32) -> Vec<&[u8]> {
        let shared = self.surface(0, 0).shared;
        let start_of = |level| match level {
            0 => 0,
            _ if level == self.levels() => shared.len(),
            _ => self.layout.shared_words_before(&self.surface(level, 0)),
        };
        let layers = (0..self.layers()).map(|layer| self.surface(level, layer).words);
        [&shared[start_of(level)..start_of(level + 1)]]
            .into_iter()
            .chain(layers)
            .map(bytemuck::cast_slice)
            .collect()
    }

    /// The contents of the storage buffer that [`sampler_wgsl`](Self::sampler_wgsl) reads.
    pub fn buffer_bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.words)
    }

    /// One layer of one level. For a native format these are the blocks that a graphics API takes.
    pub fn level_bytes(&self, level: u32, layer: u32) -> Result<&[u8]> {
        self.description.check_surface(level, layer)?;
        Ok(bytemuck::cast_slice(self.surface(level, layer).words))
    }

    /// Decodes one layer of one level on the CPU, to the same bytes as the shaders.
    ///
    /// As on a GPU, `bc4` gives (r, 0, 0, 255) and `bc5` gives (r, g, 0, 255). An [HDR format](crate::Format::is_hdr)
    /// gives only a picture of itself, [`exposed`](crate::HdrImage::exposed) at 0 stops: see [`decode_hdr`](Self::decode_hdr).
    pub fn decode(&self, level: u32, layer: u32) -> Result<Image> {
        self.description.check_surface(level, layer)?;
        let mut image = Image::blank(self.description.size(level));
        self.decode_into(level, layer, image.pixels_mut());
        Ok(image)
    }

    pub(crate) fn decode_into(&self, level: u32, layer: u32, texels: &mut [Texel]) {
        let surface = self.surface(level, layer);
        let bands = texels.par_chunks_mut(self.descriptor.footprint.height * surface.size.width);
        bands.enumerate().for_each(|(row, band)| self.layout.decode_band(&surface, row, band));
    }

    /// One texel of [`decode`](Self::decode)'s image, without decoding all of it.
    pub fn texel(&self, x: u32, y: u32, level: u32, layer: u32) -> Result<[u8; 4]> {
        self.one_texel([x, y, level, layer], |surface, row, band| self.layout.decode_band(surface, row, band))
    }

    pub(super) fn one_texel<T: Copy + Default>(
        &self,
        [x, y, level, layer]: [u32; 4],
        decode_band: impl FnOnce(&Surface, usize, &mut [T]),
    ) -> Result<T> {
        self.description.check_surface(level, layer)?;
        let (surface, x, y) = (self.surface(level, layer), x as usize, y as usize);
        let Size { width, height } = surface.size;
        ensure!(
            x < width && y < height,
            InvalidArgument,
            "({x}, {y}) is beyond level {level}, which is {width}x{height}"
        );
        let band_height = self.descriptor.footprint.height;
        let mut band = vec![T::default(); width * (y % band_height + 1)];
        decode_band(&surface, y / band_height, &mut band);
        Ok(band[y % band_height * width + x])
    }

    /// Pictures of what the first layer of level 0 stores, such as its nodes or its codebook.
    pub fn figures(&self) -> Vec<Figure<'_>> {
        self.layout.figures(self.surface(0, 0))
    }

    /// The [`figures`](Self::figures) of any layer of any level.
    pub fn figures_of(&self, level: u32, layer: u32) -> Result<Vec<Figure<'_>>> {
        self.description.check_surface(level, layer)?;
        Ok(self.layout.figures(self.surface(level, layer)))
    }

    /// Each (level, layer), in the order of the buffer.
    #[doc(hidden)]
    pub fn levels_and_layers(&self) -> impl Iterator<Item = (u32, u32)> + use<> {
        self.description.levels_and_layers()
    }

    /// Over all levels and layers.
    #[doc(hidden)]
    pub fn census(&self) -> Census {
        let each =
            self.levels_and_layers().map(|(level, layer)| self.layout.census(&self.surface(level, layer)));
        each.fold(Census::default(), |a, b| Census { illegal: a.illegal + b.illegal, hdr: a.hdr + b.hdr })
    }

    fn range(&self, level: u32, layer: u32) -> std::ops::Range<usize> {
        let entry = &self.words[4 + 4 * level as usize..];
        let start = DIRECTORY_WORDS + (entry[2] + layer * entry[3]) as usize;
        start..start + self.layout.surface_words(self.description.size(level))
    }

    #[doc(hidden)]
    pub fn surface(&self, level: u32, layer: u32) -> Surface<'_> {
        Surface {
            size: self.description.size(level),
            color_space: self.description.color_space,
            shared: &self.words[DIRECTORY_WORDS..][..self.layout.shared_words()],
            words: &self.words[self.range(level, layer)],
        }
    }

    /// Says what the values mean, without changing them.
    #[doc(hidden)]
    pub fn relabel_color_space(&mut self, color_space: ColorSpace) {
        self.description.color_space = color_space;
        self.words[IS_SRGB_WORD] = (color_space == ColorSpace::Srgb).into();
    }

    #[doc(hidden)]
    pub fn header(&self) -> &[u32] {
        &self.words[DIRECTORY_WORDS..][..self.layout.header_words()]
    }

    #[doc(hidden)]
    pub fn surface_mut(&mut self, level: u32, layer: u32) -> &mut [u32] {
        let range = self.range(level, layer);
        &mut self.words[range]
    }

    #[doc(hidden)]
    pub fn shared_mut(&mut self) -> &mut [u32] {
        &mut self.words[DIRECTORY_WORDS..][..self.layout.shared_words()]
    }
}
