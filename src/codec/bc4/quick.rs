//! The `fast` encoder of BC4 and BC5: eight values, from a little above the lowest of a block to a little
//! under its highest.

use super::encode::EIGHT;
use crate::codec::line::Sketch;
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

/// Encodes the first `WORDS / 2` channels of a run of blocks, each as a BC4 block.
#[simd]
pub(super) fn encode_run<S: Simd, const WORDS: usize>(
    s: S,
    image: &Image,
    first: usize,
    out: &mut [[u32; WORDS]],
) {
    let mut blocks = RunReader::new(image, first);
    for out in out.chunks_mut(lanes::<S>()) {
        let channels = pairs::two_channels(&blocks.next(s), 0);
        let mut words = [I::splat(s, 0); WORDS];
        for (words, values) in words.as_chunks_mut().0.iter_mut().zip(channels) {
            *words = encode(values);
        }
        store_run(&words, out);
    }
}

#[inline(always)]
fn encode<S: Simd>(values: Pairs<S>) -> [I<S>; 2] {
    let values = [values];
    let sketch = Sketch::whole(&values);
    let [[[low], [high]]] = sketch.extremes;
    let [lows, highs] = [twice(low.int()), twice(high.int())];
    let distances = each!(i in 8 => values[0][i].sub_pairs(lows).min_pairs(highs.sub_pairs(values[0][i])));
    let inset = (pairs::sum(&distances).float() * INSET).floor();
    // 0 and 255 stay exact.
    let ends = [[(low + inset).when(low.gt(0.0), low)], [(high - inset).when(high.lt(255.0), high)]];
    let places = sketch.lines([ends], &EIGHT).places;
    let [low, high] = each!(e in 2 => ends[e][0].int());
    // Equal endpoints select the mode of six values, where only the first index is sure to mean them.
    let halves = pairs::packed(&places, 3);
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
