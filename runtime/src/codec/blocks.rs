//! What the formats of 4x4 blocks share: loading a block a lane, and laying decoded blocks out in rows.

use crate::image::{Image, Size, Texel};
use crate::simd::{I, MAX_LANES, Simd, each, lanes, store_records};

pub const FOOTPRINT: Size = Size { width: 4, height: 4 };

impl Size {
    /// Blocks across.
    #[inline]
    pub fn columns(self) -> usize {
        self.width.div_ceil(FOOTPRINT.width)
    }

    /// Blocks down.
    pub fn rows(self) -> usize {
        self.height.div_ceil(FOOTPRINT.height)
    }

    pub fn blocks(self) -> usize {
        self.columns() * self.rows()
    }
}

impl Image {
    /// The texels of a 4x4 block in row order. Beyond the image, the edge repeats.
    #[inline(always)]
    #[doc(hidden)]
    pub fn block(&self, column: usize, row: usize) -> [Texel; 16] {
        let mut block = [[0; 4]; 16];
        for (y, out) in block.as_chunks_mut::<4>().0.iter_mut().enumerate() {
            let line = self.row(4 * row + y);
            match line.get(4 * column..4 * column + 4) {
                Some(whole) => out.copy_from_slice(whole),
                None => *out = std::array::from_fn(|x| line[(4 * column + x).min(line.len() - 1)]),
            }
        }
        block
    }
}

/// The sixteen texels of a block in row order, each as little-endian RGBA.
pub type DecodedBlock = [u32; 16];

/// Lets `decode` fill one row of blocks, and copies their texels into up to four whole rows of a `band`.
pub fn decode_band(size: Size, band: &mut [Texel], decode: impl FnOnce(&mut [DecodedBlock])) {
    let mut blocks = vec![[0; 16]; size.columns()];
    decode(&mut blocks);
    copy_to_band(&blocks, size.width, band);
}

fn copy_to_band(blocks: &[DecodedBlock], width: usize, band: &mut [Texel]) {
    for (y, line) in band.chunks_mut(width).enumerate() {
        let (whole, rest) = line.as_chunks_mut::<4>();
        for (out, block) in whole.iter_mut().zip(blocks) {
            out.copy_from_slice(bytemuck::cast_slice(&block[4 * y..][..4]));
        }
        rest.copy_from_slice(bytemuck::cast_slice(&blocks[blocks.len() - 1][4 * y..][..width % 4]));
    }
}

/// Texel `t` of a block in each lane, for each `t`, as little-endian RGBA.
pub type BlockLanes<S> = [I<S>; 16];

/// The four rows of texels of a vector's worth of blocks, as they lie in the image.
pub type BlockRows<S> = [[I<S>; 4]; 4];

/// Blocks side by side, to be loaded a block a lane.
#[repr(align(64))]
pub struct Shelf([[Texel; 4 * MAX_LANES]; 4]);

impl Default for Shelf {
    #[inline(always)]
    fn default() -> Self {
        Self([[[0; 4]; 4 * MAX_LANES]; 4])
    }
}

impl Shelf {
    #[inline(always)]
    pub fn put(&mut self, lane: usize, block: &[Texel; 16]) {
        for y in 0..4 {
            self.0[y][4 * lane..][..4].copy_from_slice(&block[4 * y..][..4]);
        }
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, s: S) -> BlockLanes<S> {
        by_lanes(&load_rows(s, self.rows()))
    }

    #[inline(always)]
    pub fn rows(&self) -> [&[Texel]; 4] {
        each!(y in 4 => &self.0[y][..])
    }
}

/// Loads a block a lane, rightwards from (`column`, `row`). Beyond the image, the edge repeats.
#[inline(always)]
pub fn load_across<S: Simd>(s: S, image: &Image, column: usize, row: usize) -> BlockLanes<S> {
    if 4 * (column + lanes::<S>()) <= image.size().width {
        return by_lanes(&load_rows(s, each!(y in 4 => &image.row(4 * row + y)[4 * column..])));
    }
    let mut shelf = Shelf::default();
    for lane in 0..lanes::<S>() {
        shelf.put(lane, &image.block(column + lane, row));
    }
    shelf.load(s)
}

#[inline(always)]
pub fn load_rows<S: Simd>(s: S, rows: [&[Texel]; 4]) -> BlockRows<S> {
    let rows = each!(y in 4 => &rows[y][..4 * lanes::<S>()]);
    each!(y in 4 => each!(i in 4 => I::load_texels(s, &rows[y][i * lanes::<S>()..])))
}

/// Transposes a row of texels as it lies in the image into four vectors, which hold each block's first, second, third
/// and fourth texel.
#[inline(always)]
pub fn by_columns<S: Simd>(row: [I<S>; 4]) -> [I<S>; 4] {
    let (left, right) = (row[0].deinterleave(row[1]), row[2].deinterleave(row[3]));
    let (even, odd) = (left.0.deinterleave(right.0), left.1.deinterleave(right.1));
    [even.0, odd.0, even.1, odd.1]
}

#[inline(always)]
pub fn by_lanes<S: Simd>(rows: &BlockRows<S>) -> BlockLanes<S> {
    let rows = each!(y in 4 => by_columns(rows[y]));
    each!(t in 16 => rows[t / 4][t % 4])
}

/// Stores the `words` of a block a lane, for as many blocks as `out` has. `WORDS` must be a power of two.
#[inline(always)]
pub fn store_run<S: Simd, const WORDS: usize>(words: &[I<S>; WORDS], out: &mut [[u32; WORDS]]) {
    let out: &mut [[i32; WORDS]] = bytemuck::cast_slice_mut(out.as_flattened_mut()).as_chunks_mut().0;
    match out.get_mut(..lanes::<S>()) {
        Some(whole) => store_records(*words, whole),
        None => {
            let mut whole = [[0; WORDS]; MAX_LANES];
            store_records(*words, &mut whole);
            out.copy_from_slice(&whole[..out.len()]);
        }
    }
}
