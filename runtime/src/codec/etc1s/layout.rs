//! A texture of ETC1S in memory, which is BasisLZ without its entropy coding, and the CPU decoder.
//!
//! The shared words are the codebook of endpoints and then that of selectors. An entry of the second has two bits for each
//! texel, in row order. A surface is a *slice* of colour and then, if it has alpha, a slice whose green is the alpha. A slice
//! has one [`Indices`] for each block.

use super::endpoint::Endpoint;
use crate::codec::blocks;
use crate::error::Result;
use crate::image::{Size, Texel};
use crate::simd::each;
use crate::texture::{Description, Layout, ParameterWords, Surface, Texture};
use std::sync::Arc;

/// One block: its places in the two codebooks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Indices {
    pub endpoint: u16,
    pub selectors: u16,
}

#[derive(Clone, Copy, Debug)]
pub struct Codebooks<'a> {
    pub endpoints: &'a [Endpoint],
    pub selectors: &'a [u32],
}

#[derive(Clone, Copy, Debug)]
pub struct Etc1s {
    endpoints: usize,
    selectors: usize,
    /// 1, or 2 with alpha.
    pub slices: usize,
}

impl Etc1s {
    /// A texture with these codebooks and so many `slices` in a surface, whose indices are all zero.
    pub fn blank(codebooks: Codebooks, slices: usize, description: Description) -> Result<Texture> {
        let layout =
            Self { endpoints: codebooks.endpoints.len(), selectors: codebooks.selectors.len(), slices };
        let mut texture = Texture::blank(&super::DESCRIPTOR, Arc::new(layout), description)?;
        let (endpoints, selectors) = texture.shared_mut().split_at_mut(layout.endpoints);
        endpoints.copy_from_slice(&bytemuck::pod_collect_to_vec(codebooks.endpoints));
        selectors.copy_from_slice(codebooks.selectors);
        Ok(texture)
    }

    /// Fails if a texture with so many `slices` would be too large, whatever its codebooks.
    pub(crate) fn check_size(slices: usize, description: &Description) -> Result<()> {
        description.plan(&Self { endpoints: 0, selectors: 0, slices }).map(drop)
    }

    /// That of a `texture` of this format.
    pub fn of(texture: &Texture) -> Self {
        let [endpoints, selectors, slices, _] = texture.layout().parameter_words().map(|word| word as usize);
        Self { endpoints, selectors, slices }
    }

    pub fn codebooks<'a>(&self, surface: &Surface<'a>) -> Codebooks<'a> {
        let (endpoints, selectors) = surface.shared.split_at(self.endpoints);
        Codebooks { endpoints: bytemuck::cast_slice(endpoints), selectors }
    }
}

/// The slices of a surface.
pub fn slices_of<'a>(surface: &Surface<'a>) -> impl Iterator<Item = &'a [Indices]> + use<'a> {
    bytemuck::cast_slice(surface.words).chunks(surface.size.blocks())
}

impl Codebooks<'_> {
    fn colors_of(&self, block: Indices) -> [[u8; 3]; 16] {
        let palette = self.endpoints[usize::from(block.endpoint)].palette();
        let selectors = self.selectors[usize::from(block.selectors)];
        each!(t in 16 => palette[(selectors >> (2 * t) & 3) as usize])
    }
}

impl Layout for Etc1s {
    fn parameter_words(&self) -> ParameterWords {
        [self.endpoints as u32, self.selectors as u32, self.slices as u32, 0]
    }

    fn shared_words(&self) -> usize {
        self.endpoints + self.selectors
    }

    fn surface_words(&self, size: Size) -> usize {
        self.slices * size.blocks()
    }

    fn decode_band(&self, surface: &Surface, row: usize, band: &mut [Texel]) {
        let (codebooks, mut slices) = (self.codebooks(surface), slices_of(surface));
        let (colors, alphas) = (slices.next().unwrap_or_default(), slices.next());
        blocks::decode_band(surface.size, band, |out| {
            for (block, texels) in (row * out.len()..).zip(out) {
                let colors = codebooks.colors_of(colors[block]);
                let alphas = alphas.map_or([[255; 3]; 16], |alphas| codebooks.colors_of(alphas[block]));
                *texels = each!(t in 16 => u32::from_le_bytes([colors[t][0], colors[t][1], colors[t][2], alphas[t][1]]));
            }
        });
    }
}
