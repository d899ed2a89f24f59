//! The CPU decoder of the LDR profile, to 8 bits a channel.

use super::block::{Block, Fields};
use super::footprint::Footprint;
use super::partitions::{MAX_PARTS, MAX_TEXELS};
use crate::image::{Size, Texel};
use crate::texture::{Census, Layout, Parameter, ParameterWords, Surface};
use crate::values::{BlockSize, ColorSpace};

/// What an illegal block decodes to, and so does anything that is HDR.
pub(crate) const ERROR_COLOR: Texel = [255, 0, 255, 255];

#[derive(Clone, Copy, Debug)]
pub struct Astc(pub BlockSize);

impl Layout for Astc {
    fn parameter_words(&self) -> ParameterWords {
        [self.0.width(), self.0.height(), 0, 0]
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::Block(self.0)]
    }

    fn surface_words(&self, size: Size) -> usize {
        4 * size.in_blocks(Footprint::of(self.0).size).texels()
    }

    fn census(&self, surface: &Surface) -> Census {
        let mut census = Census::default();
        for words in surface.words.as_chunks().0 {
            match self.unpack(words) {
                Block::Illegal => census.illegal += 1,
                Block::SolidHdr => census.hdr += 1,
                Block::Solid(_) => {}
                Block::Lines(Fields { header, .. }) => {
                    census.hdr += u64::from(header.endpoint_modes().iter().any(|mode| mode.is_hdr()))
                }
            }
        }
        census
    }

    fn decode_band(&self, surface: &Surface, row: usize, band: &mut [Texel]) {
        let (footprint, width) = (Footprint::of(self.0), surface.size.width);
        let (across, mut texels) = (footprint.size.width, [[0; 4]; MAX_TEXELS]);
        let (blocks, texels) = (
            &surface.words.as_chunks().0[row * width.div_ceil(across)..],
            &mut texels[..footprint.size.texels()],
        );
        for (left, words) in (0..width).step_by(across).zip(blocks) {
            self.decode_block(words, surface.color_space, texels);
            let visible = across.min(width - left);
            for (line, decoded) in band.chunks_mut(width).zip(texels.chunks(across)) {
                line[left..][..visible].copy_from_slice(&decoded[..visible]);
            }
        }
    }
}

impl Astc {
    /// Fills the `texels` of one whole block.
    pub fn decode_block(self, words: &[u32; 4], color_space: ColorSpace, texels: &mut [Texel]) {
        match self.unpack(words) {
            Block::Illegal | Block::SolidHdr => texels.fill(ERROR_COLOR),
            Block::Solid(color) => texels.fill(color),
            Block::Lines(fields) => interpolate(&fields, Footprint::of(self.0), color_space, texels),
        }
    }

    pub fn unpack(self, words: &[u32; 4]) -> Block {
        Block::unpack(bytemuck::cast(*words), Footprint::of(self.0).size)
    }
}

/// The `factor` and `addend` that widen an endpoint from 8 bits to 16, as `factor * end + addend`. A linear texture
/// repeats the byte, and one in sRGB appends 0x80.
pub fn widening(color_space: ColorSpace) -> (u32, u32) {
    if color_space == ColorSpace::Srgb { (256, 128) } else { (257, 0) }
}

pub(super) fn interpolate(
    fields: &Fields,
    footprint: &Footprint,
    color_space: ColorSpace,
    texels: &mut [Texel],
) {
    let (Fields { header, weights, .. }, (factor, addend)) = (fields, widening(color_space));
    let (mut lines, mut values) = ([[[0; 4]; 2]; MAX_PARTS], &fields.colors[..]);
    for (line, mode) in lines.iter_mut().zip(header.endpoint_modes()) {
        let ends = mode.ends(values).unwrap_or([ERROR_COLOR; 2]);
        *line = ends.map(|end| end.map(|value| factor * u32::from(value) + addend));
        values = &values[mode.values()..];
    }
    let pattern = &footprint.patterns(header.parts)[usize::from(header.seed)];
    for (t, (texel, taps)) in texels.iter_mut().zip(footprint.taps(header.mode.grid)).enumerate() {
        let of_plane = |plane: usize| {
            let weight = |point: u8| u32::from(weights[usize::from(point) * header.mode.planes + plane]);
            (taps.iter().map(|tap| u32::from(tap.share) * weight(tap.point)).sum::<u32>() + 8) >> 4
        };
        let (mut weights, [from, to]) = ([of_plane(0); 4], lines[pattern.part(t)]);
        if let Some(channel) = header.apart {
            weights[channel] = of_plane(1);
        }
        *texel =
            std::array::from_fn(|c| ((from[c] * (64 - weights[c]) + to[c] * weights[c] + 32) >> 14) as u8);
    }
}
