//! The shape of a block's colours, in the space of errors.

use super::color::Color;
use super::part::{Kind, Target};
use crate::runtime::simd::each;

pub(super) struct Cloud {
    pub mean: Color,
    /// The sum of the texels' squared distances from the mean.
    pub spread: f32,
    /// The principal axis, which points the way that a line must run if the format has one, and the spread along it.
    pub axis: Color,
    pub spread_along: f32,
    /// [`Target::gathered`], in this space.
    pub gathered: [Color; 16],
}

impl Cloud {
    pub(super) fn new(kind: &Kind, target: &Target) -> Self {
        let mut covariance = [Color::default(); 4];
        for &texel in &target.texels {
            let difference = kind.space.map(Color::from(texel) - target.mean);
            (0..4).for_each(|c| covariance[c] += difference * difference.0[c]);
        }
        let times = |vector: Color| (0..4).fold(Color::default(), |sum, c| sum + covariance[c] * vector.0[c]);
        // Power iteration, from the channel that varies most.
        let widest = (0..4)
            .fold(0, |widest, c| if covariance[c].0[c] > covariance[widest].0[widest] { c } else { widest });
        let axis = times(times(covariance[widest].unit()).unit()).unit();
        let is_reversed = kind.form.direction.is_some_and(|direction| direction.dot(axis) < 0.0);
        Self {
            mean: kind.space.map(target.mean),
            spread: (0..4).map(|c| covariance[c].0[c]).sum(),
            axis: if is_reversed { axis * -1.0 } else { axis },
            spread_along: axis.dot(times(axis)),
            gathered: each!(point in 16 => kind.space.map(target.gathered[point])),
        }
    }

    /// The error that is left by any line, which is the spread across the axis.
    pub(super) fn least_error(&self) -> f32 {
        (self.spread - self.spread_along).max(0.0)
    }
}
