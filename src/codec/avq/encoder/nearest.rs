//! The nearest entry of a codebook to a tile, a block a lane.
//!
//! An entry of residuals also serves mirrored in x, in y and negated: up to eight vectors for one that is stored. All
//! eight are tried for the price of one. A tile is split into *parts* that are even or odd under each flip, so that a
//! flip only changes the signs of the parts' dot products, and the best signs follow from absolute values.
//!
//! Entries are ranked by `|entry|² - 2 tile·entry` in whole numbers. That is scaled by the number of entries, which
//! leaves the low bits free for an entry's number: the least key is then the nearest entry, with no more to keep.

use super::batch::Colors;
use super::metric::Measure;
use crate::cluster::lane_of;
use crate::runtime::codec::avq::class::{
    Base, Class, FLIP_X, FLIP_Y, NEGATE, SYMMETRY_BITS, entry_texel, mirror,
};
use crate::runtime::simd::{I, Line, Simd, each, lanes, simd};

/// The most texels of a codebook of residuals, and of colours, for which keys fit 32 bits.
pub(super) const LARGEST_RESIDUAL_BOOK: usize = 2048;
pub(super) const LARGEST_PALETTE: usize = 8192;

/// The most entries of either, for which scaled parts fit 16 bits.
const MOST_ENTRIES: usize = 1024;

/// The most that an entry's parts are scaled by. The tile's take the rest.
const ENTRY_SCALE: usize = 64;

/// A tile's values are cut off here, in the codebook's units: at twice its largest.
const REACH: f32 = 255.0;

/// A texel as two pairs of 16 bits, red with green and blue with alpha.
type Pairs<S> = [I<S>; 2];

/// A code for each lane.
pub(super) struct Found<S: Simd> {
    /// The wide index of each tile.
    pub indices: [I<S>; 16],
    /// The codebook's word for each texel.
    pub words: [I<S>; 16],
}

/// A class's entries, split into parts.
pub(super) struct Searchable<'a> {
    class: Class,
    measure: Measure,
    book: &'a [u32],
    /// What a tile's parts are multiplied by.
    tile_scale: i16,
    /// For each entry: its key for a tile of zeros, then its parts as pairs.
    values: Vec<i32>,
}

/// The flips of a wide index for one of a part's members: bit 0 of `member` is x, and bit 1 is y.
const fn flips(member: usize) -> u32 {
    (member as u32 & 1) * FLIP_X + (member as u32 >> 1) * FLIP_Y
}

/// Which texel of a tile is `member` of the set of mirror images that starts at texel `first`.
#[inline(always)]
fn member_of(first: usize, member: usize, entry_texels: usize) -> usize {
    (first ^ mirror(flips(member))) % entry_texels
}

impl<'a> Searchable<'a> {
    /// `shared` are the words of all the codebooks.
    pub(super) fn new(class: Class, shared: &'a [u32], measure: Measure) -> Self {
        let (book, entry_texels) = (&shared[class.words()], 1_usize << class.entry_shift);
        // Colours are matched plainly, so that an exact one is always the nearest.
        let (parts, measure) =
            if class.base() == Base::Nodes { (entry_texels.min(4), measure) } else { (1, Measure::Plain) };
        let entries = book.len() / entry_texels;
        let largest = if class.base() == Base::Nodes { LARGEST_RESIDUAL_BOOK } else { LARGEST_PALETTE };
        assert!(entries <= MOST_ENTRIES && book.len() <= largest, "keys would overflow");
        let entry_scale = entries.min(ENTRY_SCALE);
        let mut values = Vec::with_capacity(entries + 2 * book.len());
        for (number, entry) in book.chunks(entry_texels).enumerate() {
            let square = entry.iter().map(|&word| square_of(entry_texel(word), measure)).sum::<f32>();
            values.push((square * parts as f32 + 0.5) as i32 * entries as i32 + number as i32);
            for part in 0..parts {
                for first in (0..entry_texels).step_by(parts) {
                    let [r, g, b, a] =
                        part_of(entry, parts, part, first).map(|value| value * entry_scale as i16);
                    values.extend([lane_of([r, g]), lane_of([b, a])]);
                }
            }
        }
        Self { class, measure, book, tile_scale: (2 * entries / entry_scale) as i16, values }
    }

    /// The code that comes nearest to adding `wanted` to each block.
    #[simd]
    pub(super) fn search<S: Simd>(&self, s: S, wanted: &Colors<S>, found: &mut Found<S>) {
        let (block, tile_texels) = (self.in_book_units(wanted), 1 << self.class.tile_shift);
        let tiles = block.chunks(tile_texels).zip(found.words.chunks_mut(tile_texels));
        for ((tile, words), index) in tiles.zip(&mut found.indices) {
            *index = match (self.class.base(), self.class.entry_shift) {
                (Base::Nodes, 4) => self.nearest_residual::<S, 4, 4>(s, tile, words),
                (Base::Nodes, 3) => self.nearest_residual::<S, 4, 2>(s, tile, words),
                (Base::Nodes, 2) => self.nearest_residual::<S, 4, 1>(s, tile, words),
                (Base::Nodes, 1) => self.nearest_residual::<S, 2, 1>(s, tile, words),
                (Base::Nodes, _) => self.nearest_residual::<S, 1, 1>(s, tile, words),
                (_, 4) => self.nearest_colors::<S, 16>(s, tile, words),
                (_, 2) => self.nearest_colors::<S, 4>(s, tile, words),
                (_, 1) => self.nearest_colors::<S, 2>(s, tile, words),
                _ => self.nearest_colors::<S, 1>(s, &[mean(tile)], words),
            };
        }
    }

    /// Colours over the gain, and so weighted that their plain dot product with an entry is the measure's.
    #[inline(always)]
    fn in_book_units<S: Simd>(&self, colors: &Colors<S>) -> [Pairs<S>; 16] {
        let (scale, (own, shared)) = (1.0 / self.class.factor(), self.measure.factors());
        let mut block = [[colors[0][0].int(); 2]; 16];
        for (pairs, &[r, g, b, a]) in block.iter_mut().zip(colors) {
            let (own, grey) = (own * scale, (r + g + b) * (shared * scale));
            let weighted = [r * own + grey, g * own + grey, b * own + grey, a * scale];
            let [r, g, b, a] = each!(c in 4 => (weighted[c].clamp(-REACH, REACH) + 256.5).int() - 256);
            *pairs = [r.pair(g), b.pair(a)];
        }
        block
    }

    #[inline(always)]
    fn nearest_colors<S: Simd, const TEXELS: usize>(
        &self,
        s: S,
        tile: &[Pairs<S>],
        words: &mut [I<S>],
    ) -> I<S> {
        let number = self.nearest::<S, 1, TEXELS, false>(s, &split(tile));
        self.gather(s, number, words);
        number << SYMMETRY_BITS as usize
    }

    #[inline(always)]
    fn nearest_residual<S: Simd, const PARTS: usize, const TEXELS: usize>(
        &self,
        s: S,
        tile: &[Pairs<S>],
        words: &mut [I<S>],
    ) -> I<S> {
        let parts = split::<S, PARTS, TEXELS>(tile);
        let number = self.nearest::<S, PARTS, TEXELS, true>(s, &parts);
        self.gather(s, number, words);
        let (mut entry, mut dots) = ([tile[0]; 16], [number.all(0); PARTS]);
        for t in 0..PARTS * TEXELS {
            entry[t] = each!(i in 2 => words[t].signed_byte(2 * i).pair(words[t].signed_byte(2 * i + 1)));
        }
        for (dot, (ours, theirs)) in dots.iter_mut().zip(parts.iter().zip(&split::<S, PARTS, TEXELS>(&entry)))
        {
            for (ours, &theirs) in ours.as_flattened().iter().zip(theirs.as_flattened()) {
                *dot += ours.dot_pairs(theirs);
            }
        }
        let symmetry = best_symmetry(&by_flip_in_x(dots));
        for flip in [FLIP_X, FLIP_Y] {
            let (is_kept, mut before) = ((symmetry & flip as i32).eq(0), [number; 16]);
            before[..PARTS * TEXELS].copy_from_slice(&words[..PARTS * TEXELS]);
            for t in 0..PARTS * TEXELS {
                words[t] = before[t].when(is_kept, before[(t ^ mirror(flip)) % (PARTS * TEXELS)]);
            }
        }
        number << SYMMETRY_BITS as usize | symmetry
    }

    /// The number of the nearest entry.
    #[inline(always)]
    fn nearest<S: Simd, const PARTS: usize, const TEXELS: usize, const SIGNED: bool>(
        &self,
        s: S,
        parts: &[[Pairs<S>; TEXELS]; PARTS],
    ) -> I<S> {
        let (mut scaled, mut least) = (*parts, I::splat(s, i32::MAX));
        for pair in scaled.as_flattened_mut().as_flattened_mut() {
            *pair = pair.scale_pairs(self.tile_scale);
        }
        for entry in self.values.chunks_exact(1 + 2 * PARTS * TEXELS) {
            let mut dots = [least.all(0); PARTS];
            for part in 0..PARTS {
                for pair in 0..2 * TEXELS {
                    dots[part] +=
                        scaled[part][pair / 2][pair % 2].dot_pairs(entry[1 + 2 * TEXELS * part + pair]);
                }
            }
            least =
                least.min(least.all(entry[0]) - if SIGNED { best_dot(&by_flip_in_x(dots)) } else { dots[0] });
        }
        least & ((self.book.len() >> self.class.entry_shift) as i32 - 1)
    }

    /// Fills a tile's `words` from the entry of each lane.
    #[inline(always)]
    fn gather<S: Simd>(&self, s: S, number: I<S>, words: &mut [I<S>]) {
        let (firsts, within) = (number << self.class.entry_shift.into(), (1 << self.class.entry_shift) - 1);
        for (t, word) in words.iter_mut().enumerate() {
            let mut line = Line::default();
            for lane in 0..lanes::<S>() {
                line.0[lane] = self.book[firsts.lane(lane) as usize + (t & within)] as i32;
            }
            *word = I::load(s, &line.0);
        }
    }
}

/// The measure's square of a texel of an entry.
fn square_of(texel: [i16; 4], measure: Measure) -> f32 {
    let ([r, g, b, a], (own, shared)) = (texel.map(f32::from), measure.factors());
    (r * r + g * g + b * b) * own + (r + g + b) * (r + g + b) * shared + a * a
}

/// One texel of a `part` of an entry: the signed sum of the mirror images of its texel `first`.
fn part_of(entry: &[u32], parts: usize, part: usize, first: usize) -> [i16; 4] {
    (0..parts).fold([0; 4], |sum, member| {
        let sign = if (part & member).count_ones().is_multiple_of(2) { 1 } else { -1 };
        let texel = entry_texel(entry[member_of(first, member, entry.len())]);
        each!(c in 4 => sum[c] + sign * texel[c])
    })
}

/// The mean of a tile's texels.
#[inline(always)]
fn mean<S: Simd>(tile: &[Pairs<S>]) -> Pairs<S> {
    let mut sum = tile[0];
    for texel in &tile[1..] {
        sum = each!(i in 2 => sum[i].add_pairs(texel[i]));
    }
    each!(i in 2 => sum[i].shift_pairs(tile.len().ilog2()))
}

/// A tile's parts, as [`part_of`] makes an entry's.
#[inline(always)]
fn split<S: Simd, const PARTS: usize, const TEXELS: usize>(tile: &[Pairs<S>]) -> [[Pairs<S>; TEXELS]; PARTS] {
    let mut parts = [[tile[0]; TEXELS]; PARTS];
    for texel in 0..TEXELS {
        for member in 0..PARTS {
            parts[member][texel] = tile[member_of(texel * PARTS, member, PARTS * TEXELS)];
        }
        // A Hadamard transform over the members.
        for (even, odd) in [(0, 1), (2, 3), (0, 2), (1, 3)] {
            for i in 0..if odd < PARTS { 2 } else { 0 } {
                let (a, b) = (parts[even][texel][i], parts[odd][texel][i]);
                (parts[even][texel][i], parts[odd][texel][i]) = (a.add_pairs(b), a.sub_pairs(b));
            }
        }
    }
    parts
}

/// The dot products of four parts as two terms for the entry unflipped in x, and two for it flipped. The second of
/// each two changes its sign with a flip in y.
#[inline(always)]
fn by_flip_in_x<S: Simd, const PARTS: usize>(mut dots: [I<S>; PARTS]) -> [I<S>; PARTS] {
    if let [a, b, c, d] = &mut dots[..] {
        (*a, *b, *c, *d) = (*a + *b, *c + *d, *a - *b, *c - *d);
    }
    dots
}

/// The largest dot product that any symmetry gives.
#[inline(always)]
fn best_dot<S: Simd>(terms: &[I<S>]) -> I<S> {
    match *terms {
        [a, b, c, d] => (a.abs() + b.abs()).max(c.abs() + d.abs()),
        [a, b] => a.abs() + b.abs(),
        _ => terms[0].abs(),
    }
}

/// The symmetry bits that give [`best_dot`].
#[inline(always)]
fn best_symmetry<S: Simd>(terms: &[I<S>]) -> I<S> {
    let zero = terms[0].all(0);
    let (first, flips) = match *terms {
        [a, b, c, d] => {
            let flipped = (c.abs() + d.abs()).gt(a.abs() + b.abs());
            let (first, second) = (c.when(flipped, a), d.when(flipped, b));
            (
                first,
                zero.all(FLIP_X as i32).when(flipped, 0)
                    | zero.all(FLIP_Y as i32).when((first ^ second).lt(0), 0),
            )
        }
        [a, b] => (a, zero.all(FLIP_X as i32).when((a ^ b).lt(0), 0)),
        _ => (terms[0], zero),
    };
    flips | zero.all(NEGATE as i32).when(first.lt(0), 0)
}
