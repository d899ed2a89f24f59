//! How a transcoder should cut a block into ETC1's two halves, and the base colour and the table of each.
//!
//! The transcoder takes each half's mean, rounds it, and moves it by the block's *bias*. It then gives each texel the
//! modifier that is nearest in luma. For each cut and each precision, the bias is the one that comes nearest to the base
//! colours that would be ideal. Every table is then tried with it, just as the transcoder would use it.
//!
//! That ideal leaves out clamping, which black on white lives by. Such a block also tries every bias along grey.

use crate::codec::etc1::Precision;
use crate::runtime::codec::etc1s::endpoint::MODIFIERS;
use crate::runtime::simd::{F, I, M, Simd, each, simd};
use std::ops::Range;

/// The texels of each half: side by side, and then one above the other.
const HALVES: [[[usize; 8]; 2]; 2] = [
    [[0, 1, 4, 5, 8, 9, 12, 13], [2, 3, 6, 7, 10, 11, 14, 15]],
    [[0, 1, 2, 3, 4, 5, 6, 7], [8, 9, 10, 11, 12, 13, 14, 15]],
];

/// The weights of the luma by which Basis Universal's transcoder picks modifiers.
const LUMA: [f32; 3] = [54.0, 183.0, 19.0];

/// What each bias adds to the codes of the two halves. Most move both alike, by the digits of their number in base 3.
const BIASES: [[[i32; 3]; 2]; 32] = each!(bias in 32 => {
    const NONE: [i32; 3] = [0; 3];
    match bias {
        2 => [[-1, 0, 0], NONE],
        5 => [[0, -1, 0], NONE],
        6 => [[0, 0, -1], NONE],
        7 => [[1, 0, 0], NONE],
        11 => [[0, 1, 0], NONE],
        15 => [[0, 0, 1], NONE],
        18 => [NONE, [-1, 0, 0]],
        19 => [NONE, [0, -1, 0]],
        20 => [NONE, [0, 0, -1]],
        21 => [NONE, [1, 0, 0]],
        24 => [NONE, [0, 1, 0]],
        8 => [NONE, [0, 0, 1]],
        10 => [[-2; 3]; 2],
        27 => [[-1; 3], NONE],
        28 => [[1; 3], [-1; 3]],
        29 => [NONE, [1; 3]],
        30 => [NONE, [-1; 3]],
        31 => [[1; 3], NONE],
        _ => [[bias as i32 % 3 - 1, bias as i32 / 3 % 3 - 1, bias as i32 / 9 - 1]; 2],
    }
});

/// The biases that have the same top three bits as the one that moves nothing. Those bits lie in a block's third byte.
const USUAL_BIASES: Range<usize> = 12..16;

/// The share that a base colour's miss along grey counts for. The modifiers can make up for the rest.
const GREY_SHARE: f32 = 0.5;

/// The biases that move all three channels of a half alike.
const GREY_BIASES: [usize; 9] = [0, 10, 13, 26, 27, 28, 29, 30, 31];

/// A block tries all those if its greens span more than this. Only the largest table reaches so far, and it is then clamped.
const HARSH_SPAN: f32 = 224.0;

/// The hints of a block a lane.
#[derive(Clone, Copy)]
pub(super) struct Choice<S: Simd> {
    pub is_flipped: I<S>,
    pub is_differential: I<S>,
    pub bias: I<S>,
    pub tables: [I<S>; 2],
}

type Color<S> = [F<S>; 3];

#[derive(Clone, Copy)]
struct Half<S: Simd> {
    texels: [Color<S>; 8],
    /// Twice the luma of each.
    lumas: [F<S>; 8],
    sums: Color<S>,
    /// The best base colour, if any could be stored.
    ideal: Color<S>,
}

/// A bias, with its price and the two base colours that it gives.
struct Bases<S: Simd> {
    bias: I<S>,
    price: F<S>,
    colors: [Color<S>; 2],
}

/// Only the blocks that `has_bias` marks can store one. One that is not usual costs `bias_price`.
#[simd]
pub(super) fn search<S: Simd>(s: S, texels: &[Color<S>; 16], has_bias: M<S>, bias_price: f32) -> Choice<S> {
    let zero = I::splat(s, 0);
    let mut best = Choice { is_flipped: zero, is_differential: zero, bias: zero, tables: [zero; 2] };
    let mut least = F::splat(s, f32::MAX);
    let (mut low, mut high) = (texels[0][1], texels[0][1]);
    for texel in texels {
        (low, high) = (low.min(texel[1]), high.max(texel[1]));
    }
    let is_harsh = (high - low).gt(HARSH_SPAN) & has_bias;
    let more = if is_harsh.any() { &GREY_BIASES[..] } else { &[] };
    for (flip, members) in (0..).zip(&HALVES) {
        let halves = each!(half in 2 => Half::new(s, each!(t in 8 => texels[members[half][t]])));
        for precision in Precision::ALL {
            let singles = more.iter().map(|&bias| (bias..bias + 1, is_harsh));
            for (biases, is_tried) in [(0..BIASES.len(), M::splat(s, true))].into_iter().chain(singles) {
                let bases = best_bases(&halves, precision, biases, has_bias, bias_price);
                let [(first_error, first), (second_error, second)] =
                    each!(half in 2 => halves[half].best_table(s, &bases.colors[half]));
                let cost = first_error + second_error + bases.price;
                let is_better = cost.lt(least) & is_tried;
                least = cost.when(is_better, least);
                best = Choice {
                    is_flipped: zero.all(flip).when(is_better, best.is_flipped),
                    is_differential: zero
                        .all((precision == Precision::Five).into())
                        .when(is_better, best.is_differential),
                    bias: bases.bias.when(is_better, best.bias),
                    tables: [first.when(is_better, best.tables[0]), second.when(is_better, best.tables[1])],
                };
            }
        }
    }
    best
}

#[inline(always)]
fn luma_of<S: Simd>(color: &Color<S>) -> F<S> {
    color[0].exact_mul_add(LUMA[0], color[1].exact_mul_add(LUMA[1], color[2] * LUMA[2]))
}

impl<S: Simd> Half<S> {
    #[simd]
    fn new(s: S, texels: [Color<S>; 8]) -> Self {
        let mut sums = texels[0];
        for texel in &texels[1..] {
            sums = each!(c in 3 => sums[c] + texel[c]);
        }
        let mean = (sums[0] + sums[1] + sums[2]) * (1.0 / 24.0);
        let greys = each!(t in 8 => (texels[t][0] + texels[t][1] + texels[t][2]) * (1.0 / 3.0) - mean);
        // About the mean, the best table leaves the texels too bright or too dark on the whole. The base should follow.
        let (mut least, mut shift) = (F::splat(s, f32::MAX), F::splat(s, 0.0));
        for [.., small, large] in MODIFIERS {
            let (small, large, mut squares, mut misses) =
                (small as f32, large as f32, mean.all(0.0), mean.all(0.0));
            for grey in greys {
                let size = mean.all(large).when(grey.max(-grey).gt(0.5 * (small + large)), small);
                let miss = grey - (-size).when(grey.lt(0.0), size);
                (squares, misses) = (squares + miss * miss, misses + miss);
            }
            let error = squares - misses * misses * 0.125;
            (shift, least) = (misses.when(error.lt(least), shift), least.min(error));
        }
        let lumas = each!(t in 8 => luma_of(&texels[t]) * 2.0);
        Self { texels, lumas, sums, ideal: each!(c in 3 => (sums[c] + shift) * 0.125) }
    }

    /// The least error of any table with this `base`, and that table.
    #[simd]
    fn best_table(&self, s: S, base: &Color<S>) -> (F<S>, I<S>) {
        let (mut least, mut best) = (F::splat(s, f32::MAX), I::splat(s, 0));
        for (table, modifiers) in (0..).zip(MODIFIERS) {
            let palette = each!(k in 4 => each!(c in 3 => (base[c] + modifiers[k] as f32).clamp(0.0, 255.0)));
            let lumas = each!(k in 4 => luma_of(&palette[k]));
            let limits = each!(k in 3 => lumas[k] + lumas[k + 1]);
            let mut error = F::splat(s, 0.0);
            for (texel, luma) in self.texels.iter().zip(self.lumas) {
                let is_under = each!(k in 3 => luma.lt(limits[k]));
                let upper = F::splat(s, modifiers[2] as f32).when(is_under[2], modifiers[3] as f32);
                let lower = F::splat(s, modifiers[0] as f32).when(is_under[0], modifiers[1] as f32);
                let modifier = lower.when(is_under[1], upper);
                for c in 0..3 {
                    let miss = (base[c] + modifier).clamp(0.0, 255.0) - texel[c];
                    error = miss.exact_mul_add(miss, error);
                }
            }
            (best, least) = (I::splat(s, table).when(error.lt(least), best), least.min(error));
        }
        (least, best)
    }
}

/// A `code` moved by `change`. The specification first takes a code at either end one step inwards, and turns back a move
/// that would leave the range.
#[inline(always)]
fn biased<S: Simd>(code: F<S>, change: f32, last: f32) -> F<S> {
    let start = code.clamp(1.0, last - 1.0);
    (start - change).when((start + change).lt(0.0), start + change)
}

/// Of some `biases`, the one whose base colours are nearest to the ideal.
#[inline(always)]
fn best_bases<S: Simd>(
    halves: &[Half<S>; 2],
    precision: Precision,
    biases: Range<usize>,
    has_bias: M<S>,
    bias_price: f32,
) -> Bases<S> {
    let last = f32::from(precision.last_code());
    // For each half and channel, its code after each change from -2 to 1.
    let codes = each!(half in 2 => each!(c in 3 => {
        let code = (halves[half].sums[c].exact_mul_add(last, 1020.5) * (1.0 / 2040.0)).floor();
        each!(change in 4 => biased(code, change as f32 - 2.0, last).when(has_bias, code))
    }));
    let zero = codes[0][0][0].all(0.0);
    let (mut least, mut best) =
        (zero.all(f32::MAX), Bases { bias: zero.int(), price: zero, colors: [[zero; 3]; 2] });
    for (bias, changes) in biases.clone().zip(&BIASES[biases]) {
        let [first, mut second] =
            each!(half in 2 => each!(c in 3 => codes[half][c][(changes[half][c] + 2) as usize % 4]));
        if precision == Precision::Five {
            second = each!(c in 3 => first[c] + (second[c] - first[c]).clamp(-4.0, 3.0));
        }
        let colors =
            each!(half in 2 => each!(c in 3 => ([first, second][half][c] * precision.factor()).floor()));
        let price = zero.all(if USUAL_BIASES.contains(&bias) { 0.0 } else { bias_price });
        let mut cost = price;
        for (color, half) in colors.iter().zip(halves) {
            let [r, g, b] = each!(c in 3 => color[c] - half.ideal[c]);
            cost +=
                (r * r + g * g + b * b) * 8.0 - (r + g + b) * (r + g + b) * (8.0 / 3.0 * (1.0 - GREY_SHARE));
        }
        let is_better = cost.lt(least);
        least = least.min(cost);
        best = Bases {
            bias: best.bias.all(bias as i32).when(is_better, best.bias),
            price: price.when(is_better, best.price),
            colors: each!(half in 2 => each!(c in 3 => colors[half][c].when(is_better, best.colors[half][c]))),
        };
    }
    best
}
