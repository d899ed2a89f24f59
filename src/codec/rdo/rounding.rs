//! Rounds the weights of a new tail with an eye to the price of its bytes.
//!
//! Literal bytes have an entropy code, so a weight that is a little further off may be worth its cheaper byte. That
//! makes common bytes commoner still, which is entropy-constrained quantization.

use super::grid::Grid;
use super::prices::LiteralBits;
use super::syntax::{Form, Syntax};
use crate::runtime::simd::each;

pub(super) struct Rounding {
    form: Form,
    /// For each point and step, the bits by which its tail differs from that of all first steps.
    changes: [[u64; 16]; 16],
    first_tail: u64,
    /// For each point, the last step that it can store.
    pub last_steps: [u8; 16],
    /// For each two points in turn, the bytes that hold them.
    bytes: [std::ops::Range<usize>; 8],
    /// For each point, the sum over the texels of its squared share in them.
    masses: [f32; 16],
}

impl Rounding {
    pub(super) fn new(syntax: &dyn Syntax, grid: &Grid) -> Self {
        let (form, first_tail) = (syntax.form(), syntax.tail([0; 16]));
        let last = form.weights.len() as u8 - 1;
        let tail_with = |point: usize, step: u8| {
            syntax.tail(std::array::from_fn(|other| if other == point { step.min(last) } else { 0 }))
        };
        let changes: [[u64; 16]; 16] = std::array::from_fn(|point| {
            std::array::from_fn(|step| tail_with(point, step as u8) ^ first_tail)
        });
        let bytes_of = |pair: usize| {
            let bits = changes[2 * pair..][..2].as_flattened().iter().fold(0, |all, change| all | change);
            bits.trailing_zeros() as usize / 8..bits.ilog2() as usize / 8 + 1
        };
        Self {
            form,
            changes,
            first_tail,
            last_steps: std::array::from_fn(|point| {
                syntax.steps(tail_with(point, last)).map_or(last, |steps| steps[point])
            }),
            bytes: std::array::from_fn(bytes_of),
            masses: grid.masses(),
        }
    }

    /// The tail whose steps are the nibbles of two words.
    #[inline(always)]
    pub(super) fn tail_of_nibbles(&self, words: [i32; 2]) -> u64 {
        let pairs: [u8; 8] = bytemuck::cast(words.map(i32::to_le));
        (0..8).fold(self.first_tail, |tail, pair| {
            tail ^ self.changes[2 * pair][usize::from(pairs[pair] & 15)]
                ^ self.changes[2 * pair + 1][usize::from(pairs[pair] >> 4)]
        })
    }

    /// The tail with the least cost. A weight that is off its `ideal` by 1 has an error of `stiffness`, in bits.
    pub(super) fn tail(&self, ideal: [f32; 16], stiffness: f32, prices: &LiteralBits) -> u64 {
        let last = self.form.last_step();
        // For each point, its nearer and its further step, as the change to the tail and what the further one costs more.
        let options: [(u64, u64, f32); 16] = each!(point in 16 => {
            let below = usize::from(((ideal[point] * last) as u8).min(self.last_steps[point] - 1));
            let [low, high] = [self.form.weights[below] - ideal[point], self.form.weights[below + 1] - ideal[point]];
            let [low, high] = [low * low, high * high];
            let nearer = below + usize::from(high < low);
            let flip = self.changes[point][below] ^ self.changes[point][below + 1];
            (self.changes[point][nearer], flip, (high - low).abs() * stiffness * self.masses[point])
        });
        let mut tail = options.iter().fold(self.first_tail, |tail, option| tail ^ option.0);
        for ([(_, first, first_cost), (_, second, second_cost)], bytes) in
            options.as_chunks().0.iter().zip(&self.bytes)
        {
            let cost = |tail: u64, error: f32| {
                error + bytes.clone().map(|byte| prices[usize::from((tail >> (8 * byte)) as u8)]).sum::<f32>()
            };
            let mut best = (cost(tail, 0.0), tail);
            for (flip, error) in
                [(*first, *first_cost), (*second, *second_cost), (first ^ second, first_cost + second_cost)]
            {
                let own = cost(tail ^ flip, error);
                best = if own < best.0 { (own, tail ^ flip) } else { best };
            }
            tail = best.1;
        }
        tail
    }
}
