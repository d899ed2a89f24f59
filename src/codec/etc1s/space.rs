//! The space in which errors are measured: brightness and two axes of hue, in whole steps.
//!
//! A modifier moves a colour along the first axis alone, unless it is clamped. The error of a difference is its plain
//! squared length.

use crate::runtime::codec::etc1s::endpoint::Endpoint;
use crate::runtime::simd::{F, I, Simd, dot, each};

/// The steps to one level of a channel. Sixteen differences then still sum within an `i16`.
const STEPS: f32 = 4.0;

/// What a squared error of one level comes to in this space.
pub(super) const UNIT_ERROR: f32 = STEPS * STEPS;

/// How far along the first axis a grey of one level is. It differs by 1 in three channels.
pub(super) const GREY_STEP: f32 = STEPS * 1.732_050_8;

#[derive(Clone, Copy)]
pub(super) struct Space {
    axes: [[f32; 3]; 3],
    /// How many times an error in a block's mean counts.
    pub mean_weight: f32,
}

/// A colour as two pairs of `i16`: brightness with the first hue, and the second hue alone.
pub(super) type Point = [i32; 2];

/// The four colours of an endpoint.
#[derive(Clone, Copy)]
pub(super) struct Palette {
    pub points: [Point; 4],
    /// What each stands for in a slice of alpha.
    pub alphas: [u8; 4],
}

impl Space {
    /// The error is the sum of squares over RGB.
    pub(super) fn plain() -> Self {
        let (first, second) = (0.5_f32.sqrt(), (1.0_f32 / 6.0).sqrt());
        Self::new([1.0 / 3.0; 3], [first, second], 1.0)
    }

    /// These weights were tuned by trial, for SSIMULACRA 2 at equal size on the Kodak photographs.
    pub(super) fn perceptual() -> Self {
        Self::new([0.3, 0.63, 0.07], [0.6, 0.33], 5.0)
    }

    /// From the shares of the channels in brightness, and the scales of red against green and of blue against both.
    fn new(shares: [f32; 3], [first, second]: [f32; 2], mean_weight: f32) -> Self {
        let hues = [[first, -first, 0.0], [-second, -second, 2.0 * second]]
            .map(|axis| axis.map(|part| part * STEPS));
        Self { axes: [shares.map(|share| share * GREY_STEP), hues[0], hues[1]], mean_weight }
    }

    /// How many times the square of an error in a block's mean counts.
    pub(super) fn mean_count(&self) -> f32 {
        16.0 * self.mean_weight
    }

    #[inline(always)]
    pub(super) fn map(&self, color: [f32; 3]) -> [f32; 3] {
        each!(axis in 3 => color[0] * self.axes[axis][0] + color[1] * self.axes[axis][1] + color[2] * self.axes[axis][2])
    }

    /// The whole steps of a colour in each lane. They are those that [`palette`](Self::palette) gives the same colour.
    #[inline(always)]
    pub(super) fn map_lanes<S: Simd>(&self, color: &[F<S>; 3]) -> [I<S>; 3] {
        each!(axis in 3 => dot(color, &each!(c in 3 => color[c].all(self.axes[axis][c]))).round().int())
    }

    pub(super) fn palette(&self, endpoint: Endpoint) -> Palette {
        let colors = endpoint.palette();
        let point = |color: [u8; 3]| {
            let [brightness, first, second] =
                self.map(color.map(f32::from)).map(|value| value.round_ties_even() as i32);
            [brightness | first << 16, second & 0xffff]
        };
        Palette { points: colors.map(point), alphas: colors.map(|color| color[1]) }
    }
}

/// The three coordinates of a point.
#[inline(always)]
pub(super) fn coordinates([first, second]: Point) -> [f32; 3] {
    [f32::from(first as i16), (first >> 16) as f32, f32::from(second as i16)]
}
