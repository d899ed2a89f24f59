//! A block a lane, with two texels in each vector as a pair of `i16`. That halves the instructions of a fit, and one
//! instruction multiplies both and adds them.

use crate::runtime::codec::blocks::{BlockRows, by_columns};
use crate::runtime::simd::{I, ONES, Simd, each, twice};

/// One value for each texel. Pair `i` has texel `i` as its low `i16`, and texel `i + 8` as its high one.
pub(super) type Pairs<S> = [I<S>; 8];

/// Red and green if `half` is 0, and blue and alpha if it is 1.
#[inline(always)]
pub(super) fn two_channels<S: Simd>(rows: &BlockRows<S>, half: usize) -> [Pairs<S>; 2] {
    let both = each!(y in 2 => by_columns(each!(i in 4 => match half {
        0 => rows[y][i].pair(rows[y + 2][i]),
        _ => rows[y][i].high_halves(rows[y + 2][i]),
    })));
    each!(c in 2 => each!(i in 8 => (both[i / 4][i % 4] >> (8 * c)) & (255 * ONES)))
}

#[inline(always)]
pub(super) fn rgba<S: Simd>(rows: &BlockRows<S>) -> [Pairs<S>; 4] {
    let ([red, green], [blue, alpha]) = (two_channels(rows, 0), two_channels(rows, 1));
    [red, green, blue, alpha]
}

/// All ones for each texel whose two-bit flag has its lower bit set, and zero for the others.
#[inline(always)]
pub(super) fn masks<S: Simd>(flags: I<S>) -> Pairs<S> {
    each!(i in 8 => (flags << (15 - 2 * i)).shift_pairs(15))
}

/// The sum over the block, of values within ±4095.
#[inline(always)]
pub(super) fn sum<S: Simd>(values: &Pairs<S>) -> I<S> {
    let mut sum = values[0];
    for &pair in &values[1..] {
        sum = sum.add_pairs(pair);
    }
    sum.dot_pairs(ONES)
}

/// The sum over the block of each texel's product.
#[inline(always)]
pub(super) fn dot<S: Simd>(a: &Pairs<S>, b: &Pairs<S>) -> I<S> {
    let mut sum = a[0].dot_pairs(b[0]);
    for i in 1..8 {
        sum += a[i].dot_pairs(b[i]);
    }
    sum
}

#[inline(always)]
pub(super) fn least<S: Simd>(values: &Pairs<S>) -> I<S> {
    let mut least = values[0];
    for &pair in &values[1..] {
        least = least.min_pairs(pair);
    }
    least.min_pairs(least << 16) >> 16
}

#[inline(always)]
pub(super) fn greatest<S: Simd>(values: &Pairs<S>) -> I<S> {
    let mut greatest = values[0];
    for &pair in &values[1..] {
        greatest = greatest.max_pairs(pair);
    }
    greatest.max_pairs(greatest << 16) >> 16
}

/// Zero if all texels have one value.
#[inline(always)]
pub(super) fn variety<S: Simd>(values: &Pairs<S>) -> I<S> {
    let first = twice(values[0]);
    let mut differences = values[0] ^ first;
    for &pair in &values[1..] {
        differences |= pair ^ first;
    }
    differences
}

/// Values of up to four `bits` side by side: those of texels 0 to 7 in one word, and of 8 to 15 in another.
#[inline(always)]
pub(super) fn packed<S: Simd>(values: &Pairs<S>, bits: usize) -> [I<S>; 2] {
    let [first, second] = each!(half in 2 => {
        let mut four = values[4 * half];
        for i in 1..4 {
            four |= values[4 * half + i] << (bits * i);
        }
        four
    });
    [
        (first & 0xffff) | ((second & 0xffff) << (4 * bits)),
        first.shift_unsigned(16) | (second.shift_unsigned(16) << (4 * bits)),
    ]
}
