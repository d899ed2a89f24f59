//! The box filter: each texel of the result is the mean of the area that it covers, parts of texels included.

use crate::runtime::image::Size;
use rayon::prelude::*;

/// Shrinks an image of 16-bit channels, of which `add_row(y, weight, sums)` adds a multiple of a row to `sums`.
pub(super) fn shrink(
    from: Size,
    to: Size,
    add_row: impl Fn(usize, u32, &mut [[u32; 4]]) + Sync,
) -> Vec<[u16; 4]> {
    let (across, down) = (Axis::new(from.width, to.width), Axis::new(from.height, to.height));
    let share = 1.0 / f64::from(across.whole * down.whole);
    let mut result = vec![[0; 4]; to.texels()];
    let rows = result.par_chunks_mut(to.width).zip(&down.spans).with_min_len(1 + 4096 / from.width);
    rows.for_each_init(Vec::new, |sums, (out, rows)| {
        sums.clear();
        sums.resize(from.width, [0; 4]);
        rows.iter().for_each(|&(y, weight)| add_row(y, weight, sums));
        for (out, columns) in out.iter_mut().zip(&across.spans) {
            // Whole numbers under 2^44, so no sum is rounded.
            let mut total = [0.0; 4];
            for &(x, weight) in columns {
                total = std::array::from_fn(|c| total[c] + f64::from(sums[x][c] as i32) * f64::from(weight));
            }
            *out = total.map(|sum| (sum * share + 0.5) as u16);
        }
    });
    result
}

/// For each texel of the result along one axis, the source's texels under it, and how much it covers of each.
struct Axis {
    spans: Vec<Vec<(usize, u32)>>,
    /// The sum of a span's weights.
    whole: u32,
}

impl Axis {
    /// Lengths are in units that make a source texel `to` long, and a texel of the result `from`.
    fn new(from: usize, to: usize) -> Self {
        let span = |index: usize| {
            let (start, end) = (index * from, (index + 1) * from);
            let overlap =
                |source: usize| (source, (end.min((source + 1) * to) - start.max(source * to)) as u32);
            (start / to..end.div_ceil(to)).map(overlap).collect()
        };
        Self { spans: (0..to).map(span).collect(), whole: from as u32 }
    }
}
