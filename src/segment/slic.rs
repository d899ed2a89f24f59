//! SLIC superpixels (Achanta et al., 2012).
//!
//! Seeds start on a grid. Each pixel joins the nearest of the nine seeds that started around it, by
//! `compactness * (distance in xy) / spacing + (distance in CIE Lab and alpha)`, and each seed moves to the
//! mean of its pixels. After a few rounds, disconnected fragments are merged away.

use super::fragments::merge_fragments;
use super::labels::Labels;
use crate::runtime::error::Result;
use crate::runtime::image::{Image, Size, Texel};
use crate::runtime::simd::{F, I, MAX_LANES, Simd, each, lanes, simd, with_simd};
use crate::source::cie;
use rayon::prelude::*;

const ROUNDS: usize = 3;

/// What one step of each byte of a feature is in Lab units. Alpha weighs as lightness does.
const FEATURE_UNITS: [f32; 4] = [0.4, 1.0, 1.0, 0.4];

/// L, a, b and alpha in the bytes of a feature, then x and y.
type Seed = [f32; 6];

/// The sums of a seed's coordinates over its pixels, and their count.
type Total = [u32; 8];

struct Field {
    size: Size,
    spacing: usize,
    /// The cost of one pixel of distance.
    stiffness: f32,
    /// Row by row, with padding at the end for one vector.
    features: Vec<Texel>,
    /// Seeds in a row of the grid.
    across: usize,
}

/// Segments `image` from seeds `spacing` apart. `check` may stop the work.
pub(crate) fn slic(
    image: &Image,
    spacing: usize,
    compactness: f32,
    check: &(dyn Fn() -> Result<()> + Sync),
) -> Result<Labels> {
    let size = image.size();
    let mut features = vec![[0; 4]; size.texels() + MAX_LANES];
    features.par_iter_mut().zip(image.pixels()).with_min_len(4096).for_each(|(feature, &texel)| {
        let [l, a, b] = cie::lab(texel);
        *feature = [(l / FEATURE_UNITS[0] + 0.5) as u8, (a + 128.5) as u8, (b + 128.5) as u8, texel[3]];
    });
    let (across, down) = (size.width.div_ceil(spacing), size.height.div_ceil(spacing));
    let field = Field { size, spacing, stiffness: compactness / spacing as f32, features, across };
    let start = |cell: usize| {
        let centre = |cell: usize, side: usize| (cell * spacing + spacing / 2).min(side - 1);
        let (x, y) = (centre(cell % across, size.width), centre(cell / across, size.height));
        let [l, a, b, alpha] = field.features[y * size.width + x].map(f32::from);
        [l, a, b, alpha, x as f32, y as f32]
    };
    let mut seeds: Vec<Seed> = (0..across * down).map(start).collect();
    let mut labels = vec![0; size.texels()];
    for round in 1..=ROUNDS {
        labels.par_chunks_mut(spacing * size.width).enumerate().try_for_each(|(row, labels)| {
            with_simd!(s => field.assign(s, &seeds, row, labels));
            check()
        })?;
        if round < ROUNDS {
            field.recentre(&labels, &mut seeds);
        }
    }
    let mut labels = Labels { size, labels };
    merge_fragments(&mut labels, spacing * spacing / 12);
    Ok(labels)
}

impl Field {
    /// Labels the pixels of one row of the grid, a pixel a lane.
    #[simd]
    fn assign<S: Simd>(&self, s: S, seeds: &[Seed], row: usize, labels: &mut [u32]) {
        let (width, spacing) = (self.size.width, self.spacing);
        let seed_rows = row.saturating_sub(1)..(row + 2).min(seeds.len() / self.across);
        // Each coordinate of a row of seeds, repeated for every pixel of its cell, after a cell of padding.
        let length = (self.across + 2) * spacing + MAX_LANES;
        let (mut spread, mut cells) = (vec![1e6; 6 * length * seed_rows.len()], vec![0; length]);
        for (planes, seed_row) in spread.chunks_mut(6 * length).zip(seed_rows.clone()) {
            for (i, plane) in planes.chunks_mut(length).enumerate() {
                for (cell, seed) in
                    plane[spacing..].chunks_mut(spacing).zip(&seeds[seed_row * self.across..][..self.across])
                {
                    cell.fill(seed[i] * FEATURE_UNITS.get(i).unwrap_or(&self.stiffness));
                }
            }
        }
        cells.chunks_mut(spacing).zip(-1..).for_each(|(cell, number)| cell.fill(number));
        for (y, labels) in (row * spacing..).zip(labels.chunks_mut(width)) {
            for (x, labels) in (0..).step_by(lanes::<S>()).zip(labels.chunks_mut(lanes::<S>())) {
                let feature = I::load_texels(s, &self.features[y * width + x..]);
                let color = each!(c in 4 => feature.byte(c).float() * FEATURE_UNITS[c]);
                let place = [
                    (I::lane_numbers(s) + x as i32).float() * self.stiffness,
                    F::splat(s, y as f32 * self.stiffness),
                ];
                let (mut nearest, mut label) = (F::splat(s, f32::MAX), I::splat(s, 0));
                for (planes, seed_row) in spread.chunks(6 * length).zip(seed_rows.clone()) {
                    for at in [x, x + spacing, x + 2 * spacing] {
                        let d = each!(i in 6 => F::load(s, &planes[i * length + at..]) - if i < 4 { color[i] } else { place[i - 4] });
                        let distance = (d[0] * d[0] + d[1] * d[1] + d[2] * d[2] + d[3] * d[3]).sqrt()
                            + (d[4] * d[4] + d[5] * d[5]).sqrt();
                        label = (I::load(s, &cells[at..]) + (seed_row * self.across) as i32)
                            .when(distance.lt(nearest), label);
                        nearest = nearest.min(distance);
                    }
                }
                for (lane, out) in labels.iter_mut().enumerate() {
                    *out = label.lane(lane) as u32;
                }
            }
        }
    }

    /// Moves each seed to the mean of its pixels.
    fn recentre(&self, labels: &[u32], seeds: &mut [Seed]) {
        /// Rows of seeds in one task, which also reads the pixels of the rows on either side.
        const BAND: usize = 32;
        let width = self.size.width;
        seeds.par_chunks_mut(BAND * self.across).enumerate().for_each(|(band, seeds)| {
            let mut totals = vec![Total::default(); seeds.len()];
            let rows = (band * BAND).saturating_sub(1) * self.spacing
                ..self.size.height.min((band * BAND + BAND + 1) * self.spacing);
            for y in rows {
                for (x, (&label, feature)) in
                    (0..).zip(labels[y * width..][..width].iter().zip(&self.features[y * width..]))
                {
                    if let Some(total) =
                        totals.get_mut((label as usize).wrapping_sub(band * BAND * self.across))
                    {
                        let [l, a, b, alpha] = feature.map(u32::from);
                        total
                            .iter_mut()
                            .zip([l, a, b, alpha, x, y as u32, 1, 0])
                            .for_each(|(sum, value)| *sum += value);
                    }
                }
            }
            for (seed, total) in seeds.iter_mut().zip(totals).filter(|(_, total)| total[6] > 0) {
                *seed = std::array::from_fn(|i| total[i] as f32 / total[6] as f32);
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use crate::runtime::image::Image;

    #[test]
    fn superpixels_stop_at_edges_in_colour_and_in_alpha() {
        for other in [[200, 40, 40, 255], [40, 90, 200, 0]] {
            let beyond = |x: u32, y: u32| 2 * x + y > 50;
            let image =
                Image::from_fn(45, 37, |x, y| if beyond(x, y) { other } else { [40, 90, 200, 255] }).unwrap();
            let labels = super::slic(&image, 6, 2.0, &|| Ok(())).unwrap();
            let mut sides = std::collections::HashMap::new();
            let places = (0..37).flat_map(|y| (0..45).map(move |x| (x, y)));
            let strays = places.filter(|&(x, y)| {
                *sides.entry(labels.at(x as usize, y as usize)).or_insert(beyond(x, y)) != beyond(x, y)
            });
            assert!(strays.count() < 8);
            assert!((30..80).contains(&sides.len()), "{} superpixels", sides.len());
        }
    }
}
