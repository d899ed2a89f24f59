//! One block that is to be encoded, and the exact error of a choice for it. Each texel takes a lane.

use super::space::{Palette, Point, Space, coordinates};
use crate::runtime::image::Texel;
use crate::runtime::simd::{I, Simd, each, lanes};

/// What a texel that breaks the promise on alpha adds to the error. It is more than any block's that keeps it.
pub(super) const BREACH: f32 = 1e12;

/// The lower bit of each texel's selector.
const LOW_BITS: [i32; 16] = each!(t in 16 => 1 << (2 * t));

/// For each texel of a block of alpha, the least and the most that it may decode to.
pub(super) type Limits = [[u8; 2]; 16];

pub(super) struct Target {
    /// The two words of each texel's [`Point`].
    points: [[i32; 16]; 2],
    pub mean: [f32; 3],
    /// Each texel's brightness less the mean's, and the sum of the squares of those.
    pub contrasts: [i32; 16],
    pub spread: f32,
    /// `None` if all texels are free.
    pub limits: Option<Limits>,
    /// How many times its error counts.
    pub importance: f32,
    mean_weight: f32,
}

/// The sum of the points in sixteen lanes, or of their differences from others.
#[inline(always)]
fn sum_of(points: &[[i32; 16]; 2]) -> [f32; 3] {
    let halves = each!(word in 2 => bytemuck::cast::<_, [[i16; 2]; 16]>(points[word]));
    let sum =
        |word: usize, half: usize| halves[word].iter().map(|pair| i32::from(pair[half])).sum::<i32>() as f32;
    [sum(0, 0), sum(0, 1), sum(1, 0)]
}

impl Target {
    #[inline(always)]
    pub(super) fn new<S: Simd>(
        s: S,
        space: &Space,
        texels: &[Texel; 16],
        limits: Option<Limits>,
        importance: f32,
    ) -> Self {
        let mut points = [[0; 16]; 2];
        for first in (0..16).step_by(lanes::<S>()) {
            let words = I::load_texels(s, &texels[first..]);
            let [brightness, first_hue, second_hue] =
                space.map_lanes(&each!(c in 3 => words.byte(c).float()));
            brightness.pair(first_hue).store(&mut points[0][first..]);
            (second_hue & 0xffff).store(&mut points[1][first..]);
        }
        let sums = sum_of(&points);
        let (mean, middle) = (each!(axis in 3 => sums[axis] / 16.0), (sums[0] as i32 + 8) / 16);
        let contrasts = each!(t in 16 => (points[0][t] & 0xffff) - middle);
        let spread = contrasts.iter().map(|contrast| contrast * contrast).sum::<i32>() as f32;
        Self { points, mean, contrasts, spread, limits, importance, mean_weight: space.mean_weight }
    }

    /// Whether no texel has any hue. A tinted endpoint could come nearer to its brightness, but the tint would show.
    #[inline(always)]
    pub(super) fn is_grey(&self) -> bool {
        (0..16).fold(0, |hues, t| hues | self.points[0][t] >> 16 | self.points[1][t]) == 0
    }

    /// The error with these `selectors` of a `palette`.
    #[inline(always)]
    pub(super) fn error<S: Simd>(&self, s: S, palette: &Palette, selectors: u32) -> f32 {
        let (mut differences, mut squares) = ([[0; 16]; 2], [0; 16]);
        for first in (0..16).step_by(lanes::<S>()) {
            let low_bits = I::load(s, &LOW_BITS[first..]);
            let [is_even, is_dark] = each!(bit in 2 => (low_bits & (selectors >> bit) as i32).eq(0));
            let mut sum = I::splat(s, 0);
            for word in 0..2 {
                let pairs = each!(k in 2 => I::splat(s, palette.points[2 * k][word]).when(is_even, palette.points[2 * k + 1][word]));
                let difference =
                    I::load(s, &self.points[word][first..]).sub_pairs(pairs[0].when(is_dark, pairs[1]));
                difference.store(&mut differences[word][first..]);
                sum += difference.dot_pairs(difference);
            }
            sum.store(&mut squares[first..]);
        }
        let mut error = squares.iter().sum::<i32>() as f32;
        if self.mean_weight > 1.0 {
            let [a, b, c] = sum_of(&differences);
            error += (a * a + b * b + c * c) * ((self.mean_weight - 1.0) / 16.0);
        }
        if self.limits.is_some() { error + self.breaches(palette, selectors) } else { error }
    }

    fn breaches(&self, palette: &Palette, selectors: u32) -> f32 {
        (0..16).map(|t| self.breach(t, palette.alphas[(selectors >> (2 * t) & 3) as usize])).sum()
    }

    fn breach(&self, t: usize, alpha: u8) -> f32 {
        let is_beyond = self.limits.is_some_and(|limits| !(limits[t][0]..=limits[t][1]).contains(&alpha));
        if is_beyond { BREACH } else { 0.0 }
    }

    #[inline(always)]
    fn distances<S: Simd>(&self, s: S, point: Point) -> [i32; 16] {
        let mut squares = [0; 16];
        for first in (0..16).step_by(lanes::<S>()) {
            let [a, b] = each!(word in 2 => I::load(s, &self.points[word][first..]).sub_pairs(I::splat(s, point[word])));
            (a.dot_pairs(a) + b.dot_pairs(b)).store(&mut squares[first..]);
        }
        squares
    }

    /// For each selector and each texel, the error of that texel alone.
    #[inline(always)]
    pub(super) fn texel_errors<S: Simd>(&self, s: S, palette: &Palette) -> [[f32; 16]; 4] {
        each!(k in 4 => {
            let distances = self.distances(s, palette.points[k]);
            let errors = each!(t in 16 => distances[t] as f32);
            if self.limits.is_none() { errors } else { std::array::from_fn(|t| errors[t] + self.breach(t, palette.alphas[k])) }
        })
    }

    /// The error that is left if each texel has its nearest colour of a `palette`, whatever its limits.
    #[inline(always)]
    pub(super) fn least_error<S: Simd>(&self, s: S, palette: &Palette) -> f32 {
        let [a, b, c, d] = each!(k in 4 => self.distances(s, palette.points[k]));
        let of_texels = each!(t in 16 => a[t].min(b[t]).min(c[t].min(d[t]))).iter().sum::<i32>() as f32;
        // The colours of a palette have about one hue.
        let [_, first, second] = coordinates(palette.points[1]);
        let (first, second) = (first - self.mean[1], second - self.mean[2]);
        of_texels + 16.0 * (self.mean_weight - 1.0) * (first * first + second * second)
    }

    /// The same for a palette in each lane, without the weight of the mean.
    #[inline(always)]
    pub(super) fn least_errors<S: Simd>(&self, palette: &[[I<S>; 3]; 4]) -> I<S> {
        // A squared distance is the colour's own square, less twice its product with the texel, plus the texel's square.
        let doubled = each!(k in 4 => [palette[k][0].pair(palette[k][1]).scale_pairs(-2), (palette[k][2] * -2) & 0xffff]);
        let squares = each!(k in 4 => palette[k][0] * palette[k][0] + palette[k][1] * palette[k][1] + palette[k][2] * palette[k][2]);
        let mut sum = squares[0].all(0);
        for t in 0..16 {
            let [a, b, c, d] = each!(k in 4 => squares[k] + doubled[k][0].dot_pairs(self.points[0][t]) + doubled[k][1].dot_pairs(self.points[1][t]));
            sum += a.min(b).min(c.min(d));
        }
        sum
    }

    /// Each texel's best selector for a `palette`.
    #[inline(always)]
    pub(super) fn own_selectors<S: Simd>(&self, s: S, palette: &Palette) -> u32 {
        best_selectors(&self.texel_errors(s, palette))
    }

    /// For each selector, how many texels have it, and the sum of their points.
    #[inline(always)]
    pub(super) fn classes(&self, selectors: u32) -> [(f32, [f32; 3]); 4] {
        let mut classes = [(0.0, [0.0; 3]); 4];
        // Sixteen coordinates sum within an `i16`, so a word sums two at once. A texel's count goes beside its second hue.
        for (k, class) in classes.iter_mut().enumerate() {
            let masks = each!(t in 16 => -i32::from(selectors >> (2 * t) & 3 == k as u32));
            let first: i32 = (0..16).map(|t| self.points[0][t] & masks[t]).sum();
            let second: i32 = (0..16).map(|t| (self.points[1][t] << 16 | 1) & masks[t]).sum();
            *class = (
                (second & 0xffff) as f32,
                [(first & 0xffff) as f32, (first >> 16) as f32, (second >> 16) as f32],
            );
        }
        classes
    }
}

/// For each texel, the selector with the least of these `errors`. Of equals it is the one nearest to an end, which is the
/// only kind that a cut-out has.
#[inline(always)]
pub(super) fn best_selectors(errors: &[[f32; 16]; 4]) -> u32 {
    let fields = each!(t in 16 => {
        let [darkest, dark, bright, brightest] = each!(k in 4 => errors[k][t]);
        let (lower, upper) = (u32::from(dark < darkest), 2 + u32::from(brightest <= bright));
        let least = |a: f32, b: f32| if a < b { a } else { b };
        (if least(darkest, dark) <= least(bright, brightest) { lower } else { upper }) << (2 * t)
    });
    fields.iter().sum()
}
