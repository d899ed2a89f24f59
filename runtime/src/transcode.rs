//! From any texture to the blocks of a hardware format, in real time: which pairs go together, and the CPU twin of the
//! shaders that do it.

use crate::codec::realtime::RowEncoder;
use crate::error::{Result, ensure, error};
use crate::format::{Format, plain_layout};
use crate::image::normals::Axes;
use crate::image::{Image, Size};
use crate::texture::{Description, Descriptor, Layout, Texture};
use crate::values::{AlphaMode, AlphaSupport, ColorSpace};
use rayon::prelude::*;
use std::sync::Arc;

/// How one texture becomes another.
pub(crate) struct Route {
    /// The descriptor of the result's format.
    pub target: &'static Descriptor,
    pub description: Description,
    /// The files of the shader that encodes. It is `None` if the blocks are the target's already, and are copied.
    pub encoder: Option<&'static [&'static str]>,
}

impl Route {
    pub(crate) fn new(
        source: &'static Descriptor,
        layout: &dyn Layout,
        mut description: Description,
        target: Format,
    ) -> Result<Self> {
        if target.is_native()
            && target.descriptor().id == source.id
            && source.footprint.texels() > 1
            && layout.parameter_words() == source.plain_parameters()
        {
            return Ok(Self { target: source, description, encoder: None });
        }
        ensure!(
            !source.texel.is_half(),
            Unsupported,
            "the texture is high dynamic range, which transcoding to {target} would clip: hardware takes {} as it is",
            Format::of(source)
        );
        let encoder = target.codec().transcoder.ok_or_else(|| {
            let names: Vec<_> = Format::ALL
                .iter()
                .filter(|format| format.is_transcode_target())
                .map(|format| format.name())
                .collect();
            error!(InvalidArgument, "nothing transcodes to {target}: choose from {}", names.join(", "))
        })?;
        // A device cannot tell a cut-out from soft alpha without reading back.
        let has_alpha = description.alpha != AlphaMode::Opaque && source.alpha != AlphaSupport::None;
        ensure!(
            !has_alpha || target.alpha_support() == AlphaSupport::Full,
            AlphaLoss,
            "the texture has alpha, which transcoding to {target} would drop: use bc7 or astc"
        );
        if !has_alpha {
            description.alpha = AlphaMode::Opaque;
        }
        if target.channels() < 3 {
            description.color_space = ColorSpace::Linear;
        }
        description
            .normals
            .take_if(|&mut swizzle| !Axes::new(swizzle, target.channels() as usize).has_x_and_y());
        Ok(Self { target: &target.descriptors()[0], description, encoder: Some(encoder) })
    }

    /// The layout of the result.
    pub(crate) fn layout(&self) -> Result<Arc<dyn Layout>> {
        plain_layout(self.target)
    }

    /// The result, with all its blocks zero.
    pub(crate) fn blank(&self) -> Result<Texture> {
        Texture::blank(self.target, self.layout()?, self.description)
    }
}

impl Format {
    /// Whether [`Texture::transcode`] can make it from any other.
    pub fn is_transcode_target(self) -> bool {
        self.codec().transcoder.is_some()
    }
}

impl Texture {
    /// Every level and layer, decoded on the CPU, as a texture of `rgba8`, or of `rgba16f` for an HDR format.
    pub fn decompress(&self) -> Result<Self> {
        let is_hdr = self.format().is_hdr();
        let descriptor = if is_hdr { Format::Rgba16f } else { Format::Rgba8 }.descriptor();
        let mut plain = Self::blank(descriptor, plain_layout(descriptor)?, self.description)?;
        for (level, layer) in self.levels_and_layers() {
            let words = plain.surface_mut(level, layer);
            match is_hdr {
                true => self.decode_hdr_into(level, layer, bytemuck::cast_slice_mut(words)),
                false => self.decode_into(level, layer, bytemuck::cast_slice_mut(words)),
            }
        }
        Ok(plain)
    }

    /// Turns every level and layer into blocks of `bc7`, `bc1`, `bc4`, `bc5` or `astc` 4x4, to the same bytes as a GPU does.
    ///
    /// It is made for load time: with the source at hand, an offline encoder does better. Only `bc7` and `astc` take a
    /// texture with alpha. `bc4` and `bc5` keep the first channels as they are, and call them linear. An HDR format is refused.
    /// `uastc` keeps its endpoints and weights: all of them in `astc`, and nearly all in `bc7`.
    ///
    /// ```
    /// use texnodal_runtime::{Format, Texture};
    /// # std::env::set_current_dir("../tests/frozen/v1")?;
    /// let small = Texture::open("avq.tnx")?;
    /// let native = small.transcode(Format::Bc7)?;
    /// assert_eq!((native.format(), native.levels()), (Format::Bc7, small.levels()));
    /// # Ok::<(), texnodal_runtime::Error>(())
    /// ```
    pub fn transcode(&self, target: Format) -> Result<Self> {
        crate::simd::check_level()?;
        let route = Route::new(self.descriptor, &*self.layout, self.description, target)?;
        if route.encoder.is_none() {
            return Ok(self.clone());
        }
        let mut result = route.blank()?;
        match self.format().block_transcoder(target) {
            Some(transcode) => self.convert_blocks(transcode, &mut result),
            None => {
                self.encode_rows(target.row_encoder().expect("every transcoder has a CPU twin"), &mut result)
            }
        }
        Ok(result)
    }

    fn convert_blocks(&self, transcode: fn([u32; 4]) -> [u32; 4], result: &mut Self) {
        for (level, layer) in self.levels_and_layers() {
            let (from, to) = (self.surface(level, layer).words, result.surface_mut(level, layer));
            to.as_chunks_mut()
                .0
                .par_iter_mut()
                .zip(from.as_chunks().0)
                .for_each(|(to, &from)| *to = transcode(from));
        }
    }

    fn encode_rows(&self, encode_row: RowEncoder, result: &mut Self) {
        let [from, to] = [self.descriptor, result.descriptor].map(|format| format.footprint.height);
        // A stripe is whole rows of blocks on both sides.
        let stripe = if from.is_multiple_of(to) { from } else { from * to };
        for (level, layer) in self.levels_and_layers() {
            let (surface, words) = (self.surface(level, layer), result.surface_mut(level, layer));
            let Size { width, height } = surface.size;
            let row_words = words.len() / height.div_ceil(to);
            words.par_chunks_mut(stripe / to * row_words).enumerate().for_each(|(number, words)| {
                let mut image = Image::blank(Size { width, height: stripe.min(height - number * stripe) });
                for (row, band) in (number * stripe / from..).zip(image.pixels_mut().chunks_mut(from * width))
                {
                    self.layout.decode_band(&surface, row, band);
                }
                for (row, words) in words.chunks_mut(row_words).enumerate() {
                    encode_row(&image, row, words);
                }
            });
        }
    }
}
