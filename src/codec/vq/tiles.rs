//! Cuts images into tiles, as vectors.

use crate::cluster::Vector;
use crate::runtime::image::{Image, Texel};
use crate::runtime::values::Tile;

/// Reads tiles as vectors of `P` pairs: three channels a texel if `P` is 6, else four.
#[derive(Clone, Copy)]
pub(super) struct Cutter<const P: usize> {
    pub tile: Tile,
}

impl<const P: usize> Cutter<P> {
    const CHANNELS: usize = if P == 6 { 3 } else { 4 };
    const TEXELS: usize = 2 * P / Self::CHANNELS;

    /// Tiles across and down.
    pub(super) fn grid(self, image: &Image) -> (usize, usize) {
        let (w, h) = self.tile.size();
        (image.size().width.div_ceil(w), image.size().height.div_ceil(h))
    }

    /// The tile in a column and row of the grid. Beyond the image, the edge repeats.
    #[inline(always)]
    pub(super) fn cut(self, image: &Image, column: usize, row: usize) -> Vector<P> {
        let ((w, h), mut vector) = (self.tile.size(), [[0; 2]; P]);
        for t in 0..Self::TEXELS {
            let (x, y) = if h == 2 { (t % 2, t / 2) } else { (t, 0) };
            let texel = image.row(row * h + y)[(column * w + x).min(image.size().width - 1)];
            for c in 0..Self::CHANNELS {
                vector.as_flattened_mut()[t * Self::CHANNELS + c] = texel[c].into();
            }
        }
        vector
    }

    /// The tiles of a 4x4 block, in row order.
    pub(super) fn of_block(self, block: [Texel; 16]) -> impl Iterator<Item = Vector<P>> {
        let (w, h) = self.tile.size();
        let corners = (0..4).step_by(h).flat_map(move |y| (0..4).step_by(w).map(move |x| 4 * y + x));
        corners.map(move |corner| {
            let texel = |t: usize| block[corner + if h == 2 { t % 2 + t / 2 * 4 } else { t }];
            let coordinate = |d: usize| i16::from(texel(d / Self::CHANNELS)[d % Self::CHANNELS]);
            std::array::from_fn(|p| [coordinate(2 * p), coordinate(2 * p + 1)])
        })
    }

    /// Every tile of an image, in row order.
    pub(super) fn all(self, image: &Image) -> impl Iterator<Item = Vector<P>> {
        let (across, down) = self.grid(image);
        (0..down).flat_map(move |row| (0..across).map(move |column| self.cut(image, column, row)))
    }

    /// Passes each texel of a vector through `store`.
    pub(super) fn snap(vector: [[f32; 2]; P], store: impl Fn([f32; 4]) -> Texel) -> Vector<P> {
        let mut out = [[0; 2]; P];
        for (from, to) in vector
            .as_flattened()
            .chunks(Self::CHANNELS)
            .zip(out.as_flattened_mut().chunks_mut(Self::CHANNELS))
        {
            let stored = store(std::array::from_fn(|c| from.get(c).copied().unwrap_or(255.0)));
            to.iter_mut().zip(stored).for_each(|(to, value)| *to = value.into());
        }
        out
    }

    pub(super) fn texels(vector: &Vector<P>) -> impl Iterator<Item = Texel> {
        let texel = |values: &[i16]| std::array::from_fn(|c| values.get(c).map_or(255, |&value| value as u8));
        vector.as_flattened().chunks(Self::CHANNELS).map(texel)
    }
}
