//! The `fast` encoder of BC4 and BC5: eight values, from a little above the lowest of a block to a little
//! under its highest.

use super::encode::EIGHT;
use crate::codec::line::{Ends, Ruler};
use crate::codec::pairs::{self, Pairs};
use crate::codec::reading::RunReader;
use crate::runtime::codec::blocks::store_run;
use crate::runtime::image::Image;
use crate::runtime::simd::{I, Simd, each, lanes, simd, twice};

/// The lowest bit of each of eight indices.
const LOW_BITS: i32 = 0o1111_1111;

/// Both ends move inwards by this share of the sum of the texels' distances from the nearer end. For evenly spread
/// values that is a 32nd of their range, which spaces the rest more finely for 0.3 dB. Two values stay exact.
const INSET: f32 = 1.0 / 104.0;

/// How many vectors of blocks are encoded together, a step at a time, so that the processor can overlap them.
const VECTORS: usize = 4;

/// Encodes the first `WORDS / 2` channels of a run of blocks, each as a BC4 block.
#[simd]
pub(super) fn encode_run<S: Simd, const WORDS: usize>(
    s: S,
    image: &Image,
    first: usize,
    out: &mut [[u32; WORDS]],
) {
    let (mut blocks, zero) = (RunReader::new(image, first), I::splat(s, 0));
    // These are indexed by the vector, and then by the channel.
    let mut values = [[[[zero; 8]]; 2]; VECTORS];
    let mut ends = [[[[zero.float()]; 2]; 2]; VECTORS];
    let mut rulers = [[Ruler::new(&ends[0][0], &EIGHT); 2]; VECTORS];
    for out in out.chunks_mut(VECTORS * lanes::<S>()) {
        for (values, ends) in values.iter_mut().zip(&mut ends) {
            let channels = pairs::two_channels(&blocks.next(s), 0);
            for c in 0..WORDS / 2 {
                (values[c], ends[c]) = ([channels[c]], inset_ends(&channels[c]));
            }
        }
        for (rulers, ends) in rulers.iter_mut().zip(&ends) {
            for c in 0..WORDS / 2 {
                rulers[c] = Ruler::new(&ends[c], &EIGHT);
            }
        }
        for (v, out) in out.chunks_mut(lanes::<S>()).enumerate() {
            let mut words = [zero; WORDS];
            for c in 0..WORDS / 2 {
                let places = each!(i in 8 => rulers[v][c].places(&values[v][c], i, &EIGHT));
                [words[2 * c], words[2 * c + 1]] = pack(&ends[v][c], &places);
            }
            store_run(&words, out);
        }
    }
}

#[inline(always)]
fn inset_ends<S: Simd>(values: &Pairs<S>) -> Ends<S, 1> {
    let (low, high) = (pairs::least(values), pairs::greatest(values));
    // With the upper half of the range mirrored onto the lower, the nearer end is always the low one.
    let folded = each!(i in 8 => values[i].min_pairs(twice(low + high).sub_pairs(values[i])));
    let distances = pairs::sum(&folded) - (low << 4);
    let (low, high, inset) = (low.float(), high.float(), (distances.float() * INSET).floor());
    // 0 and 255 stay exact.
    [[(low + inset).when(low.gt(0.0), low)], [(high - inset).when(high.lt(255.0), high)]]
}

#[inline(always)]
fn pack<S: Simd>(ends: &Ends<S, 1>, places: &Pairs<S>) -> [I<S>; 2] {
    let [low, high] = each!(e in 2 => ends[e][0].int());
    // Equal endpoints select the mode of six values, where only the first index is sure to mean them.
    let halves = pairs::packed(places, 3);
    let [left, right] = each!(i in 2 => indices(halves[i]).when(high.gt(low), 0));
    [high | (low << 8) | (left << 16), (left >> 16) | (right << 8)]
}

/// The indices of eight places. From the low endpoint, which is the second, they are 1, 7, 6, 5, 4, 3, 2, 0.
#[inline(always)]
fn indices<S: Simd>(places: I<S>) -> I<S> {
    let from_high = places ^ (7 * LOW_BITS);
    let plus_one = ((from_high & (3 * LOW_BITS)) + LOW_BITS) ^ (from_high & (4 * LOW_BITS));
    let is_end = (((plus_one >> 1) | (plus_one >> 2)) & LOW_BITS) ^ LOW_BITS;
    plus_one ^ is_end
}
