//! The simple model that both scans rely on: every table of modifiers has about the same shape, at its own scale.

use super::space::{Palette, coordinates};
use crate::runtime::simd::each;

/// The level of each selector. A table's small modifier is about three tenths of its large one.
pub(super) const LEVELS: [i32; 4] = [-10, -3, 3, 10];

/// What the scans need to know of an entry of selectors.
#[derive(Clone, Copy)]
pub(super) struct Pattern {
    pub levels: [i32; 16],
    pub mean: f32,
    /// The sum of the levels' squares about their mean.
    pub spread: f32,
}

impl Pattern {
    #[inline(always)]
    pub(super) fn of(selectors: u32) -> Self {
        let levels = each!(t in 16 => {
            let selector = (selectors >> (2 * t) & 3) as i32;
            // This is `LEVELS[selector]` in a form that vectorizes.
            LEVELS[0] + selector * (LEVELS[1] - LEVELS[0]) - (selector >> 1)
        });
        let (sum, squares) =
            (levels.iter().sum::<i32>() as f32, levels.iter().map(|level| level * level).sum::<i32>());
        Self { levels, mean: sum / 16.0, spread: squares as f32 - sum * sum / 16.0 }
    }
}

/// The straight line that is nearest to a palette: its colours are about the `centre`, and `scale` times each of the
/// [`LEVELS`] brighter.
#[derive(Clone, Copy, Default)]
pub(super) struct Summary {
    pub centre: [f32; 3],
    pub scale: f32,
}

impl Summary {
    pub(super) fn of(palette: &Palette) -> Self {
        let (points, levels) = (palette.points.map(coordinates), LEVELS.map(|level| level as f32));
        let along: f32 = points.iter().zip(levels).map(|(point, level)| point[0] * level).sum();
        Self {
            centre: each!(axis in 3 => points.iter().map(|point| point[axis]).sum::<f32>() / 4.0),
            scale: along / levels.iter().map(|level| level * level).sum::<f32>(),
        }
    }
}
