//! Replaces the colour under transparent texels, which filtering would otherwise blend in as a fringe.
//!
//! A hidden texel takes the colour of the nearest visible one, by preference from its own block, where a
//! repeated colour costs an encoder nothing. Out of reach of any, it takes the mean visible colour. Each
//! mip level is treated on its own, so a short reach is enough.

use crate::runtime::image::{Image, Size, Texel};
use crate::runtime::values::Wrap;
use rayon::prelude::*;

const REACH: i64 = 3;

/// Rows that are recoloured at a time, to bound the copy.
const BAND: usize = 256;

/// For each texel of a block, the offsets to search, best first.
struct Search {
    footprint: Size,
    offsets: Vec<Vec<(i64, i64)>>,
}

impl Search {
    fn new(footprint: Size) -> Self {
        let (width, height) = (footprint.width as i64, footprint.height as i64);
        let from_texel = |t: i64| {
            let mut offsets: Vec<_> =
                (-REACH..=REACH).flat_map(|y| (-REACH..=REACH).map(move |x| (x, y))).collect();
            let outside = |x: i64, y: i64| {
                !(0..width).contains(&(t % width + x)) || !(0..height).contains(&(t / width + y))
            };
            offsets.sort_by_key(|&(x, y)| 2 * (x * x + y * y) + 3 * i64::from(outside(x, y)));
            offsets
        };
        Self { footprint, offsets: (0..width * height).map(from_texel).collect() }
    }

    fn around(&self, x: usize, y: usize) -> &[(i64, i64)] {
        let Size { width, height } = self.footprint;
        &self.offsets[y % height * width + x % width]
    }
}

pub(super) fn bleed(image: &mut Image, wrap: [Wrap; 2], footprint: Size) {
    let (size, fill, search) = (image.size(), mean_visible(image), Search::new(footprint));
    for top in (0..size.height).step_by(BAND) {
        let rows: Vec<_> = (top..size.height.min(top + BAND))
            .into_par_iter()
            .map(|y| bled_row(image, y, wrap, fill, &search))
            .collect();
        for (out, row) in image.pixels_mut().chunks_mut(size.width).skip(top).zip(rows) {
            out.copy_from_slice(&row);
        }
    }
}

fn bled_row(image: &Image, y: usize, wrap: [Wrap; 2], fill: Texel, search: &Search) -> Vec<Texel> {
    let (size, mut row) = (image.size(), image.row(y).to_vec());
    if row.iter().all(|texel| texel[3] > 0) {
        return row;
    }
    let lines: Vec<_> =
        (-REACH..=REACH).map(|dy| image.row(wrap[1].apply(y as i64 + dy, size.height))).collect();
    let column =
        |x: i64| if (0..size.width as i64).contains(&x) { x as usize } else { wrap[0].apply(x, size.width) };
    let visible_in_column: Vec<bool> = (-REACH..size.width as i64 + REACH)
        .map(column)
        .map(|x| lines.iter().any(|line| line[x][3] > 0))
        .collect();
    for (x, texel) in row.iter_mut().enumerate().filter(|(_, texel)| texel[3] == 0) {
        *texel = fill;
        if visible_in_column[x..=x + 2 * REACH as usize].contains(&true) {
            let mut near = search
                .around(x, y)
                .iter()
                .map(|(dx, dy)| lines[(dy + REACH) as usize][column(x as i64 + dx)]);
            *texel = near.find(|near| near[3] > 0).map_or(fill, |[r, g, b, _]| [r, g, b, 0]);
        }
    }
    row
}

fn mean_visible(image: &Image) -> Texel {
    let add = |a: [u64; 4], b: [u64; 4]| std::array::from_fn(|c| a[c] + b[c]);
    let weighted =
        |texel: &Texel| [texel[0], texel[1], texel[2], 1].map(|v| u64::from(v) * u64::from(texel[3]));
    let runs = image.pixels().par_chunks(1 << 16).map(|run| run.iter().map(weighted).fold([0; 4], add));
    let [r, g, b, weight] = runs.reduce(|| [0; 4], add);
    [r, g, b, 0].map(|sum| ((sum + weight / 2) / weight.max(1)) as u8)
}
