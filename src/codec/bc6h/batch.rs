//! Blocks in vector lanes, in the numbers that the decoder blends.
//!
//! Those are a half float's bit pattern, scaled. So they are nearly its logarithm, and an error in them is one in stops.

use crate::runtime::image::{HALF_SIGN, HalfTexel, HdrImage};
use crate::runtime::simd::{F, M, MAX_LANES, Simd, each, lanes, load_records, simd};

pub(super) type Color<S> = [F<S>; 3];

/// How much more a black texel counts than any other: enough to pull an endpoint to zero, and hold it there.
const BLACK_WEIGHT: f32 = 65536.0;

pub(super) struct Batch<S: Simd> {
    pub is_signed: bool,
    /// A texel of each block, and a black one if it has any. Moments around it lose little to cancellation.
    pub origin: Color<S>,
    /// Less the origin.
    pub texels: [Color<S>; 16],
    pub weights: [F<S>; 16],
    /// Room for [`shelve`].
    shelf: [[[i32; 8]; MAX_LANES]; 4],
}

#[inline(always)]
pub(super) fn pick<S: Simd>(mask: M<S>, set: &Color<S>, clear: &Color<S>) -> Color<S> {
    each!(c in 3 => set[c].when(mask, clear[c]))
}

/// For each of four rows, the texels of each of `count` blocks from number `first` on, as two words each.
#[inline(always)]
fn shelve(image: &HdrImage, first: usize, count: usize, shelf: &mut [[[i32; 8]; MAX_LANES]; 4]) {
    let (width, columns) = (image.size().width, image.size().columns());
    let (mut column, mut row) = (first % columns, first / columns);
    if 4 * (column + count) <= width {
        for (y, shelf) in shelf.iter_mut().enumerate() {
            let texels = &image.row(4 * row + y)[4 * column..][..4 * count];
            bytemuck::cast_slice_mut(&mut shelf[..count]).copy_from_slice(texels);
        }
        return;
    }
    for lane in 0..count {
        for (y, shelf) in shelf.iter_mut().enumerate() {
            // Beyond the image, the edge repeats.
            let line = image.row(4 * row + y);
            let texels: [HalfTexel; 4] = match line[4 * column..].first_chunk() {
                Some(&whole) => whole,
                None => std::array::from_fn(|x| line[(4 * column + x).min(width - 1)]),
            };
            shelf[lane] = bytemuck::cast(texels);
        }
        (column, row) = if column + 1 < columns { (column + 1, row) } else { (0, row + 1) };
    }
}

impl<S: Simd> Batch<S> {
    #[inline(always)]
    pub(super) fn new(s: S, is_signed: bool) -> Self {
        let zero = F::splat(s, 0.0);
        Self {
            is_signed,
            origin: [zero; 3],
            texels: [[zero; 3]; 16],
            weights: [zero; 16],
            shelf: Default::default(),
        }
    }

    /// What a half float's bit pattern is multiplied by.
    #[inline(always)]
    pub(super) fn scale(&self) -> f32 {
        if self.is_signed { 32.0 / 31.0 } else { 64.0 / 31.0 }
    }

    /// Takes a block a lane, in row order from block number `first`.
    #[simd]
    pub(super) fn load(&mut self, s: S, image: &HdrImage, first: usize) {
        shelve(image, first, lanes::<S>(), &mut self.shelf);
        if self.is_signed { self.unpack::<true>(s) } else { self.unpack::<false>(s) }
    }

    /// Turns the halves on the shelf into the numbers of the search.
    #[inline(always)]
    fn unpack<const IS_SIGNED: bool>(&mut self, s: S) {
        let (scale, zero) = (self.scale(), F::splat(s, 0.0));
        let mut has_black = M::splat(s, false);
        for (y, shelf) in self.shelf.iter().enumerate() {
            for (x, &[red_green, blue_alpha]) in load_records(s, shelf).as_chunks().0.iter().enumerate() {
                let halves = [red_green, red_green >> 16, blue_alpha];
                let magnitudes = each!(c in 3 => halves[c] & i32::from(!HALF_SIGN));
                let is_black = (magnitudes[0] | magnitudes[1] | magnitudes[2]).eq(0);
                for c in 0..3 {
                    // The decoder truncates, so the aim is the middle of what becomes this half.
                    let aim = zero.when(is_black, (magnitudes[c].float() + 0.5) * scale);
                    self.texels[4 * y + x][c] =
                        if IS_SIGNED { (-aim).when(halves[c].bit(15), aim) } else { aim };
                }
                self.weights[4 * y + x] = zero.all(BLACK_WEIGHT).when(is_black, 1.0);
                has_black |= is_black;
            }
        }
        self.origin = pick(has_black, &[zero; 3], &self.texels[0]);
        for texel in &mut self.texels {
            *texel = each!(c in 3 => texel[c] - self.origin[c]);
        }
    }
}
