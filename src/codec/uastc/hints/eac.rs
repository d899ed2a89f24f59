//! The table and the multiplier of EAC that suit a block's alpha. A transcoder works out the base value from those.

use crate::runtime::codec::blocks::BlockLanes;
use crate::runtime::simd::{F, I, Simd, each, simd};

/// The sizes of the negative modifiers of each table. Each positive one is 1 smaller than its counterpart.
const TABLES: [[f32; 4]; 16] = [
    [3.0, 6.0, 9.0, 15.0],
    [3.0, 7.0, 10.0, 13.0],
    [2.0, 5.0, 8.0, 13.0],
    [2.0, 4.0, 6.0, 13.0],
    [3.0, 6.0, 8.0, 12.0],
    [3.0, 7.0, 9.0, 11.0],
    [4.0, 7.0, 8.0, 11.0],
    [3.0, 5.0, 8.0, 11.0],
    [2.0, 6.0, 8.0, 10.0],
    [2.0, 5.0, 8.0, 10.0],
    [2.0, 4.0, 8.0, 10.0],
    [2.0, 5.0, 7.0, 10.0],
    [3.0, 4.0, 7.0, 10.0],
    [1.0, 2.0, 3.0, 10.0],
    [4.0, 6.0, 8.0, 9.0],
    [3.0, 5.0, 7.0, 9.0],
];

const LARGEST_MULTIPLIER: f32 = 15.0;

/// The table and the multiplier that the specification asks for where alpha does not vary.
const FOR_CONSTANT: [i32; 2] = [13, 1];

/// How many times an error counts in a texel whose alpha is 0 or 255, where it is haze or a hole.
const END_WEIGHT: f32 = 8.0;

#[simd]
pub(super) fn search<S: Simd>(s: S, texels: &BlockLanes<S>) -> [I<S>; 2] {
    let alphas = each!(t in 16 => texels[t].byte(3).float());
    let (mut low, mut high) = (alphas[0], alphas[0]);
    for alpha in alphas {
        (low, high) = (low.min(alpha), high.max(alpha));
    }
    let (varies, mut best) = (high.gt(low), each!(field in 2 => I::splat(s, FOR_CONSTANT[field])));
    if !varies.any() {
        return best;
    }
    let mut least = F::splat(s, f32::MAX);
    for (table, sizes) in (0..).zip(&TABLES) {
        // This is the multiplier at which the table just spans the alphas.
        let exact = (high - low) / (2.0 * sizes[3] - 1.0);
        let base = (low + exact * sizes[3] + 0.5).floor();
        for offset in [0.0, 1.0, 2.0] {
            let multiplier = (exact.floor() + offset).clamp(1.0, LARGEST_MULTIPLIER);
            let error = error_of(&alphas, base, multiplier, sizes);
            let is_better = error.lt(least) & varies;
            best = [I::splat(s, table).when(is_better, best[0]), multiplier.int().when(is_better, best[1])];
            least = least.min(error);
        }
    }
    best
}

#[inline(always)]
fn error_of<S: Simd>(alphas: &[F<S>; 16], base: F<S>, multiplier: F<S>, sizes: &[f32; 4]) -> F<S> {
    let modifiers = each!(i in 8 => if i < 4 { -sizes[i] } else { sizes[i - 4] - 1.0 });
    let values = each!(i in 8 => multiplier.exact_mul_add(modifiers[i], base).clamp(0.0, 255.0));
    let mut error = base.all(0.0);
    for &alpha in alphas {
        let mut least = alpha.all(f32::MAX);
        for value in values {
            least = least.min((alpha - value) * (alpha - value));
        }
        error += (least * END_WEIGHT).when(alpha.eq(0.0) | alpha.eq(255.0), least);
    }
    error
}
