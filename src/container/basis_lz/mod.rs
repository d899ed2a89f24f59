//! Writes BasisLZ, the supercompression of ETC1S in KTX2. It loses nothing, and keeps the codebooks in their order.

mod bits;
mod codebooks;
mod huffman;
mod slice;

pub(crate) use slice::prediction_of;

use crate::runtime::codec::etc1s::layout::{Etc1s, slices_of};
use crate::runtime::container::basis_lz::syntax::{GlobalHeader, HISTORY_SIZE_BITS, ImageHeader};
use crate::runtime::error::{Result, ensure};
use crate::runtime::texture::Texture;
use bits::Bits;
use huffman::{Counts, Huffman, MOST_SYMBOLS};
use rayon::prelude::*;
use slice::{Alphabet, HISTORY_SIZE, Sink, Slice};

/// The most entries of a codebook. The code of the selectors has symbols for the history and for a run as well.
pub(crate) const MOST_ENTRIES: usize = MOST_SYMBOLS - HISTORY_SIZE - 1;

/// A texture as KTX2 stores it.
pub(crate) struct Packed {
    pub global: Vec<u8>,
    pub levels: Vec<Vec<u8>>,
}

pub(crate) fn pack(texture: &Texture) -> Result<Packed> {
    let layout = Etc1s::of(texture);
    let codebooks = layout.codebooks(&texture.surface(0, 0));
    let (endpoints, selectors) = (codebooks.endpoints.len(), codebooks.selectors.len());
    ensure!(
        endpoints.max(selectors) <= MOST_ENTRIES,
        TooLarge,
        "a codebook of BasisLZ has at most {MOST_ENTRIES} entries"
    );
    let slices_in = |(level, layer)| {
        let surface = texture.surface(level, layer);
        slices_of(&surface).map(move |blocks| Slice {
            blocks,
            columns: surface.size.columns(),
            endpoints,
            selectors,
        })
    };
    let slices: Vec<Slice> = texture.levels_and_layers().flat_map(slices_in).collect();
    let codes = codes_for(&slices);
    let written: Vec<Vec<u8>> = slices.par_iter().map(|slice| written(slice, &codes)).collect();

    let (mut images, mut levels) = (Vec::new(), vec![Vec::new(); texture.levels() as usize]);
    for ((level, _), slices) in texture.levels_and_layers().zip(written.chunks(layout.slices)) {
        let (mut image, level) = (ImageHeader::default(), &mut levels[level as usize]);
        for (place, bytes) in image.slices.iter_mut().zip(slices) {
            *place = [level.len() as u32, bytes.len() as u32];
            level.extend(bytes);
        }
        images.push(image);
    }
    let mut tables = Bits::default();
    codes.iter().for_each(|code| code.write(&mut tables));
    tables.put(HISTORY_SIZE, HISTORY_SIZE_BITS);
    let sections = [
        codebooks::of_endpoints(codebooks.endpoints),
        codebooks::of_selectors(codebooks.selectors),
        tables.finish(),
    ];
    let header = GlobalHeader {
        endpoints: endpoints as u16,
        selectors: selectors as u16,
        endpoint_bytes: sections[0].len() as u32,
        selector_bytes: sections[1].len() as u32,
        table_bytes: sections[2].len() as u32,
        extended_bytes: 0,
    };
    let global = [bytemuck::bytes_of(&header), bytemuck::cast_slice(&images), &sections.concat()].concat();
    Ok(Packed { global, levels })
}

/// The best code for each [`Alphabet`], which all the slices share.
fn codes_for(slices: &[Slice]) -> [Huffman; 4] {
    let count = |mut counts: [Counts; 4], slice: &Slice| {
        slice.write(&mut counts);
        counts
    };
    let merge = |mut all: [Counts; 4], more: [Counts; 4]| {
        all.iter_mut().zip(more).for_each(|(all, more)| all.merge(more));
        all
    };
    slices.par_iter().fold(Default::default, count).reduce(Default::default, merge).map(Huffman::new)
}

fn written(slice: &Slice, codes: &[Huffman; 4]) -> Vec<u8> {
    let mut writer = Writer(Bits::default(), codes);
    slice.write(&mut writer);
    writer.0.finish()
}

/// Counts the symbols of each [`Alphabet`].
impl Sink for [Counts; 4] {
    fn symbol(&mut self, alphabet: Alphabet, symbol: usize) {
        self[alphabet as usize].add(symbol, 1);
    }

    fn number(&mut self, _: usize, _: u32) {}
}

/// Writes them, each in its code.
struct Writer<'a>(Bits, &'a [Huffman; 4]);

impl Sink for Writer<'_> {
    fn symbol(&mut self, alphabet: Alphabet, symbol: usize) {
        self.1[alphabet as usize].put(&mut self.0, symbol);
    }

    fn number(&mut self, number: usize, chunk_bits: u32) {
        self.0.put_chunks(number, chunk_bits);
    }
}
