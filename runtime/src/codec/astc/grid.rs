//! From a grid of weights to a weight for each texel, which the specification calls infill.

use crate::image::Size;

/// One of the four points of the grid around a texel, and its share in sixteenths.
#[derive(Clone, Copy, Debug)]
pub struct Tap {
    pub point: u8,
    pub share: u8,
}

/// The point of the grid before `texel` along one axis, and the sixteenths of the way to the next.
pub fn place(texel: usize, texels: usize, points: usize) -> (usize, usize) {
    let along = texel * ((1024 + texels / 2) / (texels - 1));
    let sixteenths = (along * (points - 1) + 32) >> 6;
    (sixteenths / 16, sixteenths % 16)
}

/// The four grid points that each texel is interpolated from, for the texels in row order.
pub fn taps(footprint: Size, grid: Size) -> Vec<[Tap; 4]> {
    let of_texel = |t: usize| {
        let (column, across) = place(t % footprint.width, footprint.width, grid.width);
        let (row, down) = place(t / footprint.width, footprint.height, grid.height);
        let both = (across * down + 8) >> 4;
        let shares = [16 + both - across - down, across - both, down - both, both];
        std::array::from_fn(|i| {
            // A point beyond the grid has no share.
            let point = ((row + i / 2) * grid.width + column + i % 2).min(grid.texels() - 1);
            Tap { point: point as u8, share: shares[i] as u8 }
        })
    };
    (0..footprint.texels()).map(of_texel).collect()
}
