//! The six faces of a cube map in one image, as a cross or a strip.

use crate::runtime::image::{HdrImage, Image, Size};

/// Where the faces lie in an image, in the order +X, -X, +Y, -Y, +Z, -Z.
#[derive(Clone, Copy)]
pub(super) struct Unfolding {
    side: usize,
    /// The column and row of each face.
    cells: [(usize, usize); 6],
    /// Whether -Z is upside down, as it is at the foot of an upright cross.
    turns_last: bool,
}

impl Unfolding {
    /// The layout that an image of this `size` must have, if its proportions are those of any.
    pub(super) fn of(size: Size) -> Option<Self> {
        let layouts = [
            ((4, 3), [(2, 1), (0, 1), (1, 0), (1, 2), (1, 1), (3, 1)]),
            ((3, 4), [(2, 1), (0, 1), (1, 0), (1, 2), (1, 1), (1, 3)]),
            ((6, 1), std::array::from_fn(|face| (face, 0))),
            ((1, 6), std::array::from_fn(|face| (0, face))),
        ];
        layouts.into_iter().find_map(|((across, down), cells)| {
            let side = size.width / across;
            let fits = (size.width, size.height) == (side * across, side * down);
            fits.then_some(Self { side, cells, turns_last: (across, down) == (3, 4) })
        })
    }

    pub(super) fn face_of_bytes(self, image: &Image, face: usize) -> Image {
        let mut out = Image::blank(Size { width: self.side, height: self.side });
        self.cut(image.pixels(), image.size().width, face, out.pixels_mut());
        out
    }

    pub(super) fn face_of_light(self, image: &HdrImage, face: usize) -> HdrImage {
        let mut out = HdrImage::blank(Size { width: self.side, height: self.side });
        self.cut(image.halves(), image.size().width, face, out.halves_mut());
        out
    }

    fn cut<T: Copy>(self, texels: &[T], width: usize, face: usize, out: &mut [T]) {
        let (column, row) = self.cells[face];
        for (line, out) in texels.chunks(width).skip(row * self.side).zip(out.chunks_mut(self.side)) {
            out.copy_from_slice(&line[column * self.side..][..self.side]);
        }
        if self.turns_last && face == self.cells.len() - 1 {
            out.reverse();
        }
    }
}
