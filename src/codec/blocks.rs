//! What the formats of 4x4 blocks share: loading a block a lane, and laying decoded blocks out in rows.

use crate::simd::{F, I, MAX_LANES, Simd, each, lanes};
use crate::source::{Image, Size, Texel};

pub(super) const FOOTPRINT: Size = Size { width: 4, height: 4 };

impl Size {
    /// Blocks across.
    pub(super) fn columns(self) -> usize {
        self.width.div_ceil(FOOTPRINT.width)
    }

    /// Blocks down.
    pub(super) fn rows(self) -> usize {
        self.height.div_ceil(FOOTPRINT.height)
    }

    pub(super) fn blocks(self) -> usize {
        self.columns() * self.rows()
    }
}

impl Image {
    /// The texels of a 4x4 block in row order. Beyond the image, the edge repeats.
    #[inline(always)]
    pub(super) fn block(&self, column: usize, row: usize) -> [Texel; 16] {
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
pub(super) type DecodedBlock = [u32; 16];

/// Lets `decode` fill one row of blocks, and copies their texels into up to four whole rows of a `band`.
pub(super) fn decode_band(size: Size, band: &mut [Texel], decode: impl FnOnce(&mut [DecodedBlock])) {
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
pub(super) type BlockLanes<S> = [I<S>; 16];

/// Blocks side by side, to be loaded a block a lane.
#[repr(align(64))]
pub(super) struct Shelf([[Texel; 4 * MAX_LANES]; 4]);

impl Shelf {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self([[[0; 4]; 4 * MAX_LANES]; 4])
    }

    #[inline(always)]
    pub(super) fn put(&mut self, lane: usize, block: &[Texel; 16]) {
        for y in 0..4 {
            self.0[y][4 * lane..][..4].copy_from_slice(&block[4 * y..][..4]);
        }
    }

    #[inline(always)]
    pub(super) fn load<S: Simd>(&self, s: S) -> BlockLanes<S> {
        transpose(s, each!(y in 4 => &self.0[y][..]))
    }
}

/// Loads a block a lane, rightwards from (`column`, `row`). Beyond the image, the edge repeats.
#[inline(always)]
pub(super) fn load_across<S: Simd>(s: S, image: &Image, column: usize, row: usize) -> BlockLanes<S> {
    if 4 * (column + lanes::<S>()) <= image.size().width {
        return transpose(s, each!(y in 4 => &image.row(4 * row + y)[4 * column..]));
    }
    let mut shelf = Shelf::new();
    for lane in 0..lanes::<S>() {
        shelf.put(lane, &image.block(column + lane, row));
    }
    shelf.load(s)
}

#[inline(always)]
fn transpose<S: Simd>(s: S, rows: [&[Texel]; 4]) -> BlockLanes<S> {
    let mut block = [I::splat(s, 0); 16];
    for (row, out) in rows.into_iter().zip(block.as_chunks_mut::<4>().0) {
        let parts = each!(i in 4 => I::load_texels(s, &row[i * lanes::<S>()..]));
        let (left, right) = (parts[0].deinterleave(parts[1]), parts[2].deinterleave(parts[3]));
        (out[0], out[2]) = left.0.deinterleave(right.0);
        (out[1], out[3]) = left.1.deinterleave(right.1);
    }
    block
}

/// Loads a block a lane, in row order from block number `first`.
#[inline(always)]
pub(super) fn load_run<S: Simd>(s: S, image: &Image, first: usize) -> BlockLanes<S> {
    let columns = image.size().columns();
    let (mut column, mut row) = (first % columns, first / columns);
    if column + lanes::<S>() <= columns {
        return load_across(s, image, column, row);
    }
    let mut shelf = Shelf::new();
    for lane in 0..lanes::<S>() {
        shelf.put(lane, &image.block(column, row));
        (column, row) = if column + 1 < columns { (column + 1, row) } else { (0, row + 1) };
    }
    shelf.load(s)
}

/// Some channels of each texel, in the given order.
#[inline(always)]
pub(super) fn channels<S: Simd, const C: usize>(block: &BlockLanes<S>, which: [usize; C]) -> [[F<S>; C]; 16] {
    each!(t in 16 => each!(c in C => block[t].byte(which[c]).float()))
}

/// Two bits for each texel, of which the lower is set where `test` holds.
macro_rules! texel_flags {
    ($s:expr, $t:ident => $test:expr) => {{
        let mut flags = $crate::simd::I::splat($s, 0);
        for $t in 0..16 {
            flags.add_when($test, 1 << (2 * $t));
        }
        flags
    }};
}

pub(super) use texel_flags;
