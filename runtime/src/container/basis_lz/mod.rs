//! Reads BasisLZ, the supercompression of ETC1S in KTX2.
//!
//! The file's global data has the two codebooks, four Huffman codes, and where each image's slices lie in its level. A
//! slice is the entropy-coded indices of its blocks. The writer is in the crate `texnodal`, and shares [`syntax`].

mod bits;
mod codebooks;
mod huffman;
mod slice;
pub mod syntax;

use crate::codec::etc1s::layout::{Codebooks, Etc1s, Indices};
use crate::error::{Error, Result, ensure, error};
use crate::texture::{Description, Texture};
use bits::Flaw;
use rayon::prelude::*;
use slice::SliceReader;
use syntax::{GlobalHeader, IS_P_FRAME, ImageHeader};

fn damaged(part: impl std::fmt::Display, flaw: Flaw) -> Error {
    error!(Malformed, "the BasisLZ data is damaged in {part}: {flaw}")
}

/// Makes a texture with so many `slices` in an image, from a file's `global` data and the bytes of its `levels`.
pub(super) fn read(
    mut global: &[u8],
    levels: &[&[u8]],
    slices: usize,
    description: Description,
) -> Result<Texture> {
    Etc1s::check_size(slices, &description)?;
    let mut take =
        |length: usize| global.split_off(..length).ok_or_else(|| damaged("its header", "it is cut short"));
    let header: GlobalHeader = bytemuck::pod_read_unaligned(take(size_of::<GlobalHeader>())?);
    let count = description.levels_and_layers().count();
    let images: Vec<ImageHeader> = bytemuck::pod_collect_to_vec(take(count * size_of::<ImageHeader>())?);
    let endpoints = codebooks::read_endpoints(take(header.endpoint_bytes as usize)?, header.endpoints.into())
        .map_err(|flaw| damaged("the endpoints", flaw))?;
    let selectors = codebooks::read_selectors(take(header.selector_bytes as usize)?, header.selectors.into())
        .map_err(|flaw| damaged("the selectors", flaw))?;
    let codebooks = Codebooks { endpoints: &endpoints, selectors: &selectors };
    let reader = SliceReader::new(take(header.table_bytes as usize)?, codebooks)
        .map_err(|flaw| damaged("the Huffman tables", flaw))?;

    // Every slice is decoded before the texture is allocated, so a header alone cannot claim memory.
    let of_level =
        |(level, images)| read_level(&reader, levels[level], images, slices, &description, level as u32);
    let decoded: Vec<_> = images.par_chunks(description.layers as usize).enumerate().map(of_level).collect();
    let decoded: Vec<_> = decoded.into_iter().collect::<Result<_>>()?;
    let mut texture = Etc1s::blank(codebooks, slices, description)?;
    for ((level, layer), blocks) in description.levels_and_layers().zip(decoded.into_iter().flatten()) {
        bytemuck::cast_slice_mut(texture.surface_mut(level, layer)).copy_from_slice(&blocks);
    }
    Ok(texture)
}

/// For each layer of one level, the blocks of all its slices. In a video, a layer may refer to the one before it.
fn read_level(
    reader: &SliceReader,
    bytes: &[u8],
    images: &[ImageHeader],
    slices: usize,
    description: &Description,
    level: u32,
) -> Result<Vec<Vec<Indices>>> {
    let (size, mut layers) = (description.size(level), Vec::<Vec<Indices>>::new());
    for (layer, image) in images.iter().enumerate() {
        let is_p_frame = image.flags & IS_P_FRAME != 0;
        ensure!(layer > 0 || !is_p_frame, Malformed, "the first frame of the video refers to one before it");
        let mut blocks = Vec::new();
        for (slice, &[offset, length]) in image.slices[..slices].iter().enumerate() {
            let before = layers.last().filter(|_| is_p_frame).map(|blocks| &blocks[slice * size.blocks()..]);
            let own = bytes.get(offset as usize..).and_then(|rest| rest.get(..length as usize));
            own.ok_or("it lies beyond its level")
                .and_then(|own| reader.read(own, size, before, &mut blocks))
                .map_err(|flaw| damaged(format_args!("level {level}, layer {layer}"), flaw))?;
        }
        layers.push(blocks);
    }
    Ok(layers)
}
