//! Reads an image's blocks: those of 4x4 into vectors, with a block in each lane, and those of any size one at a time.

use crate::runtime::codec::blocks::{BlockLanes, BlockRows, Shelf, load_rows};
use crate::runtime::image::{Image, Size, Texel};
use crate::runtime::simd::{F, Simd, each, lanes};

/// Loads the blocks of an image in row order, a vector's worth at a time.
pub(super) struct RunReader<'a> {
    image: &'a Image,
    column: usize,
    row: usize,
    /// Where blocks that reach an edge of the image are put together.
    shelf: Shelf,
}

impl<'a> RunReader<'a> {
    /// From block number `first`.
    #[inline(always)]
    pub(super) fn new(image: &'a Image, first: usize) -> Self {
        let columns = image.size().columns();
        Self { image, column: first % columns, row: first / columns, shelf: Shelf::default() }
    }

    #[inline(always)]
    pub(super) fn next<S: Simd>(&mut self, s: S) -> BlockRows<S> {
        // Both cases share one set of loads. With a set each, the compiler passes the vectors through scalar registers.
        let Size { width, height } = self.image.size();
        let rows = if 4 * (self.column + lanes::<S>()) > width || 4 * self.row + 4 > height {
            self.shelve(lanes::<S>());
            self.shelf.rows()
        } else {
            let texels = &self.image.pixels()[4 * (self.row * width + self.column)..];
            self.advance(lanes::<S>());
            each!(y in 4 => &texels[y * width..])
        };
        load_rows(s, rows)
    }

    fn shelve(&mut self, blocks: usize) {
        for lane in 0..blocks {
            self.shelf.put(lane, &self.image.block(self.column, self.row));
            self.advance(1);
        }
    }

    /// By no more blocks than the row has left.
    #[inline(always)]
    fn advance(&mut self, blocks: usize) {
        self.column += blocks;
        if self.column == self.image.size().columns() {
            (self.column, self.row) = (0, self.row + 1);
        }
    }
}

/// Replaces `texels` with those of a `block` of any footprint. Beyond the image, its edge repeats.
pub(super) fn load_block(image: &Image, Size { width, height }: Size, block: usize, texels: &mut Vec<Texel>) {
    let across = image.size().width.div_ceil(width);
    let (left, top) = (block % across * width, block / across * height);
    texels.clear();
    // A copy of a known length is much the quicker.
    if width * height == 16 {
        return texels.extend_from_slice(&image.block(left / 4, top / 4));
    }
    for row in (top..top + height).map(|y| &image.row(y)[left..]) {
        match row.get(..width) {
            Some(within) => texels.extend_from_slice(within),
            None => texels.extend((0..width).map(|x| row[x.min(row.len() - 1)])),
        }
    }
}

/// Some channels of each texel, in the given order.
#[inline(always)]
pub(super) fn channels<S: Simd, const C: usize>(block: &BlockLanes<S>, which: [usize; C]) -> [[F<S>; C]; 16] {
    each!(t in 16 => each!(c in C => block[t].byte(which[c]).float()))
}

/// Two bits for each texel, of which the lower is set where `test` holds.
macro_rules! texel_flags {
    ($s:expr, $t:ident => $test:expr) => {{
        let mut flags = $crate::runtime::simd::I::splat($s, 0);
        for $t in 0..16 {
            flags.add_when($test, 1 << (2 * $t));
        }
        flags
    }};
}

pub(super) use texel_flags;
