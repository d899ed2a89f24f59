//! The error of a normal map, as an angle.

use crate::runtime::image::normals::{Axes, direction};
use crate::runtime::image::{Image, Texel};
use crate::runtime::texture::Texture;
use rayon::prelude::*;

/// How far the normals of a texture point from those of its source, in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Angles {
    /// The mean over all texels.
    pub mean: f64,
    /// The largest of any texel.
    pub worst: f64,
}

impl Angles {
    /// Level 0 of `texture`, which holds its normals in these `axes`, against those of each of the `layers`.
    pub(crate) fn of_texture(layers: &[&Image], texture: &Texture, axes: Axes) -> Self {
        let runs = super::pairs::by_bands(layers, texture, |source, stored| Run::of(source, stored, axes));
        Self::of_runs(&runs)
    }

    /// The same for `pairs` of a source and its decoded texels, which are of one size.
    pub(crate) fn of_pairs(pairs: &[(&Image, &Image)], axes: Axes) -> Self {
        let runs = pairs.par_iter().flat_map(|(source, stored)| {
            let width = source.size().width;
            source.pixels().par_chunks(width).zip(stored.pixels().par_chunks(width))
        });
        Self::of_runs(&runs.map(|(source, stored)| Run::of(source, stored, axes)).collect::<Vec<_>>())
    }

    fn of_runs(runs: &[Run]) -> Self {
        let (sum, texels) = runs.iter().fold((0.0, 0), |all, run| (all.0 + run.sum, all.1 + run.texels));
        let worst = runs.iter().map(|run| run.largest).fold(0.0, f64::max);
        Self { mean: (sum / texels as f64).to_degrees(), worst: worst.to_degrees() }
    }
}

/// The angles of some texels, in radians.
struct Run {
    sum: f64,
    largest: f64,
    texels: usize,
}

impl Run {
    fn of(source: &[Texel], stored: &[Texel], axes: Axes) -> Self {
        let angles =
            source.iter().zip(stored).map(|(&a, &b)| angle_between(direction(a, 3), axes.direction(b)));
        let (sum, largest) =
            angles.fold((0.0, 0.0), |(sum, largest), angle| (sum + angle, angle.max(largest)));
        Self { sum, largest, texels: source.len() }
    }
}

/// It is found from the chord, since the cosine of a small angle has no precision left.
fn angle_between(a: [f32; 3], b: [f32; 3]) -> f64 {
    let chord = (0..3).map(|c| (a[c] - b[c]) * (a[c] - b[c])).sum::<f32>().sqrt();
    f64::from(2.0 * (chord / 2.0).min(1.0).asin())
}
