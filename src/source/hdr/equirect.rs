//! The six faces of a cube, from a panorama whose columns are longitudes and whose rows are latitudes.

use super::resample::Weighting;
use crate::runtime::image::{HdrImage, Size};
use crate::runtime::values::Wrap;
use rayon::prelude::*;
use std::array::from_fn;
use std::f32::consts::{PI, TAU};

/// The most samples along each side of a texel.
const MOST_SAMPLES: usize = 8;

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

/// The blend of the four texels around a direction. The middle of the panorama is +Z, +X is to its right, and +Y is up.
fn sample(panorama: &HdrImage, [x, y, z]: [f32; 3], weighting: Weighting) -> [f32; 4] {
    let Size { width, height } = panorama.size();
    let across = (libm::atan2f(x, z) / TAU + 0.5) * width as f32 - 0.5;
    let down = libm::atan2f((x * x + z * z).sqrt(), y) / PI * height as f32 - 0.5;
    let (left, top) = (across.floor(), down.floor());
    let mix = |[a, b]: [[f32; 4]; 2], share: f32| from_fn(|c| a[c] + (b[c] - a[c]) * share);
    let columns = [0, 1].map(|step| Wrap::Repeat.apply(left as i64 + step, width));
    let rows = [0, 1].map(|step| panorama.row(Wrap::Clamp.apply(top as i64 + step, height)));
    mix(rows.map(|row| mix(columns.map(|column| weighting.widen(row[column])), across - left)), down - top)
}

/// In the order +X, -X, +Y, -Y, +Z, -Z. A side is a quarter of the panorama's width, as a whole number of 4x4 blocks.
pub(super) fn faces(panorama: &HdrImage, weighting: Weighting) -> [HdrImage; 6] {
    let side = (panorama.size().width / 4).max(1).next_multiple_of(4);
    let texel = |face: usize, column: usize, row: usize| {
        let towards = |x: f32, y: f32| {
            let [right, down] =
                [column as f32 + x, row as f32 + y].map(|place| 2.0 * place / side as f32 - 1.0);
            direction(face, right, down)
        };
        // Longitudes crowd together near a pole, where fewer samples would miss a small light.
        let [x, y, z] = towards(0.5, 0.5);
        let crowding = (1.0 + y * y / (x * x + z * z)).sqrt();
        let samples = ((1.4 * crowding).ceil() as usize).min(MOST_SAMPLES);
        let offset = |number: usize| (number as f32 + 0.5) / samples as f32;
        let sum = (0..samples * samples).fold([0.0; 4], |sum: [f32; 4], number| {
            let value =
                sample(panorama, towards(offset(number % samples), offset(number / samples)), weighting);
            from_fn(|c| sum[c] + value[c])
        });
        weighting.narrow(sum.map(|sum| sum / (samples * samples) as f32))
    };
    from_fn(|face| {
        let mut image = HdrImage::blank(Size { width: side, height: side });
        image.halves_mut().par_chunks_mut(side).enumerate().for_each(|(row, out)| {
            out.iter_mut().enumerate().for_each(|(column, out)| *out = texel(face, column, row));
        });
        image
    })
}
