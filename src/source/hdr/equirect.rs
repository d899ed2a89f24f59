//! The six faces of a cube, from a panorama whose columns are longitudes and whose rows are latitudes.
//!
//! A texel of a face is the mean of a grid of samples, weighted by solid angle. Three things keep the light of a small,
//! bright source, which a coarse grid would miss or count twice: rows near a pole are blurred along their length, a
//! texel of high contrast is sampled more finely, and the rows nearest to a pole are not blended with each other.

use super::resample::Weighting;
use crate::runtime::image::{HdrImage, Size};
use crate::runtime::values::Wrap;
use rayon::prelude::*;
use std::array::from_fn;
use std::f32::consts::{PI, TAU};

/// A row's *crowding* is how many of its texels span the width of one at the equator. Rows of more than this are blurred
/// over that width, so that no texel of a face needs more samples for it.
const MOST_CROWDING: f32 = 4.0;

/// The samples along each side of a texel, for each unit of crowding. They are then under a source's texel apart.
const SAMPLES: f32 = 1.4;

/// If one sample is this many times as bright as another, the texel is sampled again, [`REFINEMENT`] times as finely.
const HIGH_CONTRAST: f32 = 8.0;
const REFINEMENT: usize = 4;

/// A blend lends a row's light to its larger neighbour, which would add 8% to the first row and 0.5% to the ninth. So
/// this many rows at each pole are not blended. Their sharp edges take [`POLAR_SAMPLES`] along each side of a texel.
const POLAR_ROWS: f32 = 8.0;
const POLAR_SAMPLES: usize = 32;

/// Through the point of a face that is so far to the right and down, each from -1 to 1.
fn direction(face: usize, right: f32, down: f32) -> [f32; 3] {
    match face {
        0 => [1.0, -down, -right],
        1 => [-1.0, -down, right],
        2 => [right, 1.0, down],
        3 => [right, -1.0, -down],
        4 => [right, -down, 1.0],
        _ => [-right, -down, -1.0],
    }
}

struct Panorama<'a> {
    image: &'a HdrImage,
    weighting: Weighting,
    /// For each row, its blurred values if it is crowded, and otherwise none.
    blurred: Vec<Vec<[f32; 4]>>,
}

impl<'a> Panorama<'a> {
    fn new(image: &'a HdrImage, weighting: Weighting) -> Self {
        let blur = |y: usize| {
            let crowding = 1.0 / libm::sinf((y as f32 + 0.5) * PI / image.size().height as f32);
            let row = || image.row(y).iter().map(|&texel| weighting.widen(texel)).collect::<Vec<_>>();
            if crowding > MOST_CROWDING { box_blur(&row(), crowding as usize / 2) } else { Vec::new() }
        };
        Self { image, weighting, blurred: (0..image.size().height).into_par_iter().map(blur).collect() }
    }

    /// How many rows a direction is from the top.
    fn rows_down(&self, [x, y, z]: [f32; 3]) -> f32 {
        libm::atan2f((x * x + z * z).sqrt(), y) / PI * self.image.size().height as f32
    }

    fn rows_from_pole(&self, down: f32) -> f32 {
        down.min(self.image.size().height as f32 - down)
    }

    /// The blend of the four texels around a direction. The middle of the panorama is +Z, +X is to its right, and +Y is
    /// up.
    fn sample(&self, direction @ [x, _, z]: [f32; 3]) -> [f32; 4] {
        let (Size { width, height }, down) = (self.image.size(), self.rows_down(direction));
        let across = (libm::atan2f(x, z) / TAU + 0.5) * width as f32 - 0.5;
        let down = if self.rows_from_pole(down) < POLAR_ROWS + 0.5 { down.floor() } else { down - 0.5 };
        let (left, top) = (across.floor(), down.floor());
        let mix = |[a, b]: [[f32; 4]; 2], share: f32| from_fn(|c| a[c] + (b[c] - a[c]) * share);
        let columns = [0, 1].map(|step| Wrap::Repeat.apply(left as i64 + step, width));
        let of_row = |step: i64| {
            let y = Wrap::Clamp.apply(top as i64 + step, height);
            let value = |x: usize| {
                self.blurred[y].get(x).copied().unwrap_or_else(|| self.weighting.widen(self.image.row(y)[x]))
            };
            mix(columns.map(value), across - left)
        };
        mix([0, 1].map(of_row), down - top)
    }

    /// The mean over a texel. `towards` gives the direction through a point of it, with each coordinate from 0 to 1.
    fn texel(&self, towards: impl Fn(f32, f32) -> [f32; 3]) -> [f32; 4] {
        let middle @ [x, y, z] = towards(0.5, 0.5);
        // A texel of a face reaches about one row beyond its middle.
        if self.rows_from_pole(self.rows_down(middle)) < POLAR_ROWS + 2.0 {
            return self.mean(&towards, POLAR_SAMPLES, |_| ());
        }
        let crowding = (1.0 + y * y / (x * x + z * z)).sqrt().min(MOST_CROWDING);
        let (samples, mut darkest, mut brightest) = ((SAMPLES * crowding).ceil() as usize, f32::MAX, 0.0_f32);
        let mut note = |[r, g, b, _]: [f32; 4]| {
            let brightness = r.abs() + g.abs() + b.abs();
            (darkest, brightest) = (darkest.min(brightness), brightest.max(brightness));
        };
        let mean = self.mean(&towards, samples, &mut note);
        // The corners show a light that reaches only the texel's rim.
        [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0)]
            .into_iter()
            .for_each(|(x, y)| note(self.sample(towards(x, y))));
        if brightest > HIGH_CONTRAST * darkest {
            self.mean(&towards, REFINEMENT * samples, |_| ())
        } else {
            mean
        }
    }

    /// The mean of so many `samples` along each side, each of which is also passed to `note`.
    fn mean(
        &self,
        towards: impl Fn(f32, f32) -> [f32; 3],
        samples: usize,
        mut note: impl FnMut([f32; 4]),
    ) -> [f32; 4] {
        let offset = |number: usize| (number as f32 + 0.5) / samples as f32;
        let (mut sum, mut total) = ([0.0; 4], 0.0);
        for number in 0..samples * samples {
            let direction @ [x, y, z] = towards(offset(number % samples), offset(number / samples));
            let (value, square) = (self.sample(direction), x * x + y * y + z * z);
            let solid_angle = 1.0 / (square * square.sqrt());
            (sum, total) = (from_fn(|c| sum[c] + value[c] * solid_angle), total + solid_angle);
            note(value);
        }
        sum.map(|sum: f32| sum / total)
    }
}

/// The mean of each value of a ring and so many on either side of it.
fn box_blur(ring: &[[f32; 4]], reach: usize) -> Vec<[f32; 4]> {
    let (reach, at) =
        (reach.min((ring.len() - 1) / 2), |place: usize| ring[place % ring.len()].map(f64::from));
    // In double precision, a sun that has left the window leaves nothing behind in its sum.
    let window = (ring.len() - reach..=ring.len() + reach).map(at);
    let mut sum = window.fold([0.0; 4], |sum: [f64; 4], value| from_fn(|c| sum[c] + value[c]));
    let step = |place: usize| {
        let mean = sum.map(|sum| (sum / (2 * reach + 1) as f64) as f32);
        let (entering, leaving) = (at(place + reach + 1), at(place + ring.len() - reach));
        sum = from_fn(|c| sum[c] + entering[c] - leaving[c]);
        mean
    };
    (0..ring.len()).map(step).collect()
}

/// In the order +X, -X, +Y, -Y, +Z, -Z. A side is a quarter of the panorama's width, as a whole number of 4x4 blocks.
pub(super) fn faces(panorama: &HdrImage, weighting: Weighting) -> [HdrImage; 6] {
    let (side, panorama) =
        ((panorama.size().width / 4).max(1).next_multiple_of(4), Panorama::new(panorama, weighting));
    let texel = |face: usize, column: usize, row: usize| {
        weighting.narrow(panorama.texel(|x, y| {
            let [right, down] =
                [column as f32 + x, row as f32 + y].map(|place| 2.0 * place / side as f32 - 1.0);
            direction(face, right, down)
        }))
    };
    from_fn(|face| {
        let mut image = HdrImage::blank(Size { width: side, height: side });
        image.halves_mut().par_chunks_mut(side).enumerate().for_each(|(row, out)| {
            out.iter_mut().enumerate().for_each(|(column, out)| *out = texel(face, column, row));
        });
        image
    })
}
