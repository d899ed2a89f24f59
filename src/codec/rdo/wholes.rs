//! Finds the earlier units that decode to nearly a block's texels, and so can be copied whole with one match.
//!
//! A block is summed up in sixteen numbers: its mean colour, the lowest frequencies of its brightness, and how much it
//! varies beyond those. They lie along perpendicular directions, so the distance between two such summaries is at most
//! the error between the blocks.

use super::color::{Color, Space};
use super::part::{Kind, mean_of};
use super::shelf::{SHORTLIST, Shelf, Toll, WORDS, in_pairs};
use crate::codec::keys::Key;
use crate::runtime::image::{Size, Texel};
use crate::runtime::simd::{F, I, Simd, dot, each, lanes, simd, with_simd};

/// The frequencies across and down, from the lowest.
const FREQUENCIES: [(usize, usize); 14] = [
    (1, 0),
    (0, 1),
    (1, 1),
    (2, 0),
    (0, 2),
    (2, 1),
    (1, 2),
    (3, 0),
    (0, 3),
    (2, 2),
    (3, 1),
    (1, 3),
    (3, 2),
    (2, 3),
];

/// A summary is stored in so many steps to 1. The sum of the squares of a difference then stays within 31 bits, even
/// between clear black and opaque white in a block of 12x12, under the perceptual metric.
const STEPS: f32 = 2.0;

/// For each texel, the value there of each cosine wave, in the place that the wave has in a summary.
pub(super) struct Waves(Vec<[f32; 16]>);

impl Waves {
    pub(super) fn new(kind: &Kind) -> Self {
        let (Size { width, height }, channels) = (kind.grid.footprint, kind.space.channels);
        let wave = |frequency: usize, place: usize, side: usize| {
            let angle = std::f32::consts::PI * (frequency * (2 * place + 1)) as f32 / (2 * side) as f32;
            libm::cosf(angle) * (if frequency == 0 { 1.0 } else { 2.0 } / side as f32).sqrt()
        };
        let of_texel = |texel: usize| {
            std::array::from_fn(|place| {
                match FREQUENCIES.get(place.wrapping_sub(channels)).filter(|_| place < 15) {
                    Some(&(across, down)) => {
                        wave(across, texel % width, width) * wave(down, texel / width, height)
                    }
                    None => 0.0,
                }
            })
        };
        Self((0..width * height).map(of_texel).collect())
    }

    /// The words of a block with these texels.
    pub(super) fn describe(&self, kind: &Kind, texels: &[Texel]) -> [i32; WORDS] {
        let mean = mean_of(texels);
        let mut summary = with_simd!(s => self.summed(s, &kind.space, texels, mean));
        summary[15] =
            (std::mem::take(&mut summary[15]) - super::grid::dot(&summary, &summary)).max(0.0).sqrt();
        let channels = kind.space.channels;
        summary[..channels].copy_from_slice(&(kind.space.map(mean) * kind.mean_count().sqrt()).0[..channels]);
        let pairs = in_pairs(summary, STEPS);
        each!(word in WORDS => pairs.get(word).copied().unwrap_or(0))
    }

    /// How much of each wave the texels' brightness has, and in the last place their spread about their `mean`.
    #[simd]
    fn summed<S: Simd>(&self, s: S, space: &Space, texels: &[Texel], mean: Color) -> [f32; 16] {
        let (grey, mut sums, mut spread) = (space.map(Color([1.0, 1.0, 1.0, 0.0])).unit(), [0.0; 16], 0.0);
        for (texels, waves) in texels.chunks(16).zip(self.0.chunks(16)) {
            let padded =
                texels.try_into().unwrap_or_else(|_| std::array::from_fn(|t| texels[t % texels.len()]));
            let [brightness, squares] = along_and_squared(s, space, &padded, mean, grey);
            for (t, waves) in waves.iter().enumerate() {
                sums = each!(place in 16 => sums[place] + brightness[t] * waves[place]);
                spread += squares[t];
            }
        }
        sums[15] = spread;
        sums
    }
}

/// For each texel's difference from the `mean`: its length along a `direction`, and its whole squared length.
#[inline(always)]
fn along_and_squared<S: Simd>(
    s: S,
    space: &Space,
    texels: &[Texel; 16],
    mean: Color,
    direction: Color,
) -> [[f32; 16]; 2] {
    let (mut along, mut squared) = ([0.0; 16], [0.0; 16]);
    for first in (0..16).step_by(lanes::<S>()) {
        let words = I::load_texels(s, &texels[first..]);
        let difference = space.map_lanes(each!(c in 4 => words.byte(c).float() - mean.0[c]));
        dot(&difference, &each!(c in 4 => F::splat(s, direction.0[c]))).store(&mut along[first..]);
        dot(&difference, &difference).store(&mut squared[first..]);
    }
    [along, squared]
}

/// Scores each unit by the least error that it can have for a block with these `own` words.
pub(super) fn shortlist(shelf: &Shelf, own: [i32; WORDS], toll: Toll) -> [Key; SHORTLIST] {
    with_simd!(s => scan(s, shelf, own, toll))
}

#[simd]
fn scan<S: Simd>(s: S, shelf: &Shelf, own: [i32; WORDS], toll: Toll) -> [Key; SHORTLIST] {
    shelf.scan(
        s,
        toll,
        #[inline(always)]
        |words: &[I<S>; WORDS]| {
            let mut squares = I::splat(s, 0);
            for word in 0..8 {
                let difference = words[word].sub_pairs(I::splat(s, own[word]));
                squares += difference.dot_pairs(difference);
            }
            squares.float() * (1.0 / (STEPS * STEPS))
        },
    )
}
