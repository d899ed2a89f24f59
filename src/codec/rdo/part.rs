//! What one unit of a block stands for, and how a candidate for it is judged.

use super::color::{Color, Space};
use super::ends::EndsSums;
use super::grid::{Grid, Pattern};
use super::prices::LiteralBits;
use super::rounding::Rounding;
use super::syntax::{Form, Syntax, Unit};
use crate::runtime::image::Texel;
use crate::runtime::simd::each;
use crate::source::Bounds;

/// The most texels that a block has, which are those of ASTC 12x12.
pub(super) const MOST_TEXELS: usize = 144;

/// One kind of unit.
pub(super) struct Kind {
    pub syntax: Box<dyn Syntax>,
    pub form: Form,
    pub space: Space,
    pub grid: Grid,
    pub rounding: Rounding,
    /// Whether every texel must decode as opaque.
    is_opaque: bool,
}

/// The source of one unit.
pub(super) struct Target {
    pub texels: Vec<Texel>,
    /// What each texel may decode to. It is empty if all are free.
    pub bounds: Vec<Bounds>,
    pub mean: Color,
    /// The texels' differences from their mean, as [`Grid::gathered`] sums them.
    pub gathered: [Color; 16],
}

impl Target {
    pub(super) fn new() -> Self {
        Self {
            texels: Vec::new(),
            bounds: Vec::new(),
            mean: Color::default(),
            gathered: [Color::default(); 16],
        }
    }

    /// Takes the sums of its texels, once those have been loaded.
    pub(super) fn sum_up(&mut self, grid: &Grid) {
        self.mean = mean_of(&self.texels);
        self.gathered = grid.gathered(|texel| Color::from(self.texels[texel]) - self.mean);
    }
}

pub(super) fn mean_of(texels: &[Texel]) -> Color {
    // Two channels are summed in the halves of each word, which the texels of a block cannot overflow.
    const EVEN_BYTES: u32 = 0x00ff_00ff;
    let words = || texels.iter().map(|&texel| u32::from_le_bytes(texel));
    let [even, odd] = [0, 8].map(|shift| words().map(|word| word >> shift & EVEN_BYTES).sum::<u32>());
    Color([even & 0xffff, odd & 0xffff, even >> 16, odd >> 16].map(|sum| sum as f32))
        * (1.0 / texels.len() as f32)
}

/// A line of colours, in the space of errors.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub start: Color,
    /// From the start to the end.
    pub step: Color,
}

impl Kind {
    pub(super) fn new(syntax: impl Syntax + 'static, space: Space, grid: Grid, is_opaque: bool) -> Self {
        Self {
            form: syntax.form(),
            rounding: Rounding::new(&syntax, &grid),
            syntax: Box::new(syntax),
            space,
            grid,
            is_opaque,
        }
    }

    /// How many times the square of an error in a block's mean counts.
    pub(super) fn mean_count(&self) -> f32 {
        self.grid.footprint.texels() as f32 * self.space.mean_weight
    }

    pub(super) fn line(&self, head: u64) -> Option<Line> {
        let [first, second] = self.syntax.ends(head)?;
        Some(Line { start: self.space.map(first), step: self.space.map(second - first) })
    }

    pub(super) fn pattern(&self, tail: u64) -> Option<Pattern> {
        Some(self.grid.pattern(self.form, self.syntax.steps(tail)?))
    }

    /// The equations of the endpoints that suit a pattern.
    pub(super) fn ends_for(&self, target: &Target, pattern: &Pattern) -> EndsSums {
        EndsSums::new(
            target.mean,
            self.mean_count(),
            (pattern.mean, pattern.spread),
            pattern.times(&target.gathered),
        )
    }

    /// The weights that suit a line, each times the line's squared length. Sums of those can be taken over blocks.
    pub(super) fn pulls_along(&self, target: &Target, line: Line) -> [f32; 16] {
        // The map to the space of errors is symmetric, so it can be applied to the line twice in place of to each texel.
        let (direction, of_mean) =
            (self.space.map(line.step), line.step.dot(self.space.map(target.mean) - line.start));
        let points = self.grid.fitted(target.gathered);
        each!(point in 16 => points[point].dot(direction) + of_mean)
    }

    /// The tail whose weights are nearest to `pulls` over `squared_length`.
    pub(super) fn tail_of(&self, pulls: [f32; 16], squared_length: f32) -> u64 {
        let factor = 1.0 / squared_length.max(1e-6);
        self.syntax.tail(each!(point in 16 => self.form.step_of(pulls[point] * factor)))
    }

    /// The same, but weighing each bit of its bytes as an error of `lambda`.
    pub(super) fn cheap_tail_of(
        &self,
        pulls: [f32; 16],
        squared_length: f32,
        lambda: f32,
        prices: &LiteralBits,
    ) -> u64 {
        let factor = 1.0 / squared_length.max(1e-6);
        self.rounding.tail(each!(point in 16 => pulls[point] * factor), squared_length / lambda, prices)
    }

    /// Decodes a unit, and calls `then` with its texels.
    #[inline(always)]
    pub(super) fn with_decoded<T>(&self, unit: Unit, then: impl FnOnce(&[Texel]) -> T) -> T {
        let (mut few, mut many);
        let texels: &mut [Texel] = match self.grid.footprint.texels() {
            16 => {
                few = [[0; 4]; 16];
                &mut few
            }
            count => {
                many = [[0; 4]; MOST_TEXELS];
                &mut many[..count]
            }
        };
        self.syntax.decode(unit, texels);
        then(texels)
    }

    /// The error of a unit as it decodes, and whether every texel is within its bounds.
    pub(super) fn judge(&self, target: &Target, unit: Unit) -> (f32, bool) {
        self.with_decoded(unit, |decoded| {
            let has_hole = self.is_opaque && decoded.iter().fold(255, |all, texel| all & texel[3]) < 255;
            let is_admitted =
                !has_hole && target.bounds.iter().zip(decoded).all(|(bounds, &texel)| bounds.admit(texel));
            (self.space.error(&target.texels, decoded), is_admitted)
        })
    }
}
