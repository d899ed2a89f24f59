//! Scans the codebook of endpoints for the entry that suits a block. Each entry takes a lane.

use super::levels::{Pattern, Summary};
use super::target::Target;
use crate::codec::keys::Key;
use crate::runtime::simd::{F, I, MAX_LANES, Simd, each, lanes, simd};

/// What an endpoint should be, for a block with given selectors.
#[derive(Clone, Copy)]
pub(super) struct Wish {
    /// The block's mean, and how many times the square of a miss counts on each axis.
    pub mean: [f32; 3],
    pub mean_counts: [f32; 3],
    /// The mean of the selectors' levels.
    pub level: f32,
    /// The best scale, and how many times the square of a miss in that counts.
    pub scale: f32,
    pub scale_count: f32,
}

impl Wish {
    #[inline(always)]
    pub(super) fn of(target: &Target, selectors: u32, mean_count: f32) -> Self {
        let Pattern { levels, mean: level, spread } = Pattern::of(selectors);
        let product = (0..16).map(|t| levels[t] * target.contrasts[t]).sum::<i32>() as f32;
        let scale = product / spread.max(1.0);
        Self { mean: target.mean, mean_counts: [mean_count; 3], level, scale, scale_count: spread }
    }
}

/// The centre of an empty slot, which is too far away to win.
const FAR: f32 = 1e9;

#[derive(Default)]
pub(super) struct EndpointBook {
    /// The three coordinates of each centre, each scale, and the bits that each costs wherever it is used. They are padded
    /// to whole vectors.
    fields: [Vec<f32>; 5],
    count: usize,
}

impl EndpointBook {
    pub(super) fn push(&mut self, Summary { centre, scale }: Summary, bits: f32) {
        for (field, value) in self.fields.iter_mut().zip([centre[0], centre[1], centre[2], scale, bits]) {
            field.resize((self.count + 1).next_multiple_of(MAX_LANES), FAR);
            field[self.count] = value;
        }
        self.count += 1;
    }

    /// The entry with the least miss of a `wish`, plus `lambda` times its own bits and its `more_bits`. Those must go on to
    /// the end of the last vector.
    #[simd]
    pub(super) fn scan<S: Simd>(&self, s: S, wish: &Wish, lambda: f32, more_bits: &[f32]) -> Key {
        let (mut best, mut slots) = (I::splat(s, Key::NONE.0), I::lane_numbers(s));
        let length = self.fields[0].len();
        let (fields, more_bits) = (each!(i in 5 => &self.fields[i][..length]), &more_bits[..length]);
        for first in (0..length / lanes::<S>()).map(|vector| vector * lanes::<S>()) {
            let [brightness, first_hue, second_hue, scale, bits] =
                each!(i in 5 => F::load(s, &fields[i][first..]));
            let of_brightness = brightness + scale * wish.level - wish.mean[0];
            let (first_hue, second_hue, of_scale) =
                (first_hue - wish.mean[1], second_hue - wish.mean[2], scale - wish.scale);
            let score = (of_brightness * of_brightness * wish.mean_counts[0]
                + of_scale * of_scale * wish.scale_count)
                + (first_hue * first_hue + second_hue * second_hue) * wish.mean_counts[1]
                + (bits + F::load(s, &more_bits[first..])) * lambda;
            best = best.min(Key::of(score, slots));
            slots += lanes::<S>() as i32;
        }
        Key((0..lanes::<S>()).map(|lane| best.lane(lane)).min().unwrap_or(Key::NONE.0))
    }
}
