//! A BC1 block of four colours.

use super::interface::{Form, Steps, Syntax, Unit, copy_words, even_weights, looked_up, packed, unpacked};
use crate::codec::rdo::color::Color;
use crate::codec::rdo::ends::{EndsFit, Scale};
use crate::runtime::codec::bc1::layout::decode_colors;
use crate::runtime::image::Texel;

/// The lowest bit and the largest code of red, green and blue in RGB565.
const FIELDS: [(u32, u32); 3] = [(11, 31), (5, 63), (0, 31)];

const STEP_OF_INDEX: [u8; 4] = [0, 3, 1, 2];
const INDEX_OF_STEP: [u8; 4] = [0, 2, 3, 1];

pub(in crate::codec::rdo) struct Bc1 {
    /// Within BC3 a block has four colours whatever the order of its endpoints. Alone, the first must be the larger.
    is_within_bc3: bool,
    scales: [Scale; 3],
}

impl Bc1 {
    pub(in crate::codec::rdo) fn new(is_within_bc3: bool) -> Self {
        let scale = |(_, largest): (u32, u32)| Scale::new((0..=largest).map(|code| value_of(code, largest)));
        Self { is_within_bc3, scales: FIELDS.map(scale) }
    }

    fn has_four_colors(&self, head: u64) -> bool {
        self.is_within_bc3 || head & 0xffff > head >> 16
    }
}

fn value_of(code: u32, largest: u32) -> f32 {
    code as f32 * 255.0 / largest as f32
}

impl Syntax for Bc1 {
    fn form(&self) -> Form {
        // Red has the highest bits, and so nearly always decides the order.
        let direction = (!self.is_within_bc3).then_some(Color([-1.0, -0.1, 0.0, 0.0]));
        Form {
            head_bytes: 4,
            tail_bytes: 4,
            weights: &const { even_weights::<4>() },
            direction,
            surcharge: 0.0,
        }
    }

    fn ends(&self, head: u64) -> Option<[Color; 2]> {
        let color = |end: u32| {
            let [red, green, blue] = FIELDS.map(|(shift, largest)| value_of(end >> shift & largest, largest));
            Color([red, green, blue, 255.0])
        };
        self.has_four_colors(head).then(|| [head as u32 & 0xffff, head as u32 >> 16].map(color))
    }

    fn steps(&self, tail: u64) -> Option<Steps> {
        Some(looked_up(unpacked(tail, 2), STEP_OF_INDEX))
    }

    fn head(&self, fit: &EndsFit) -> Option<u64> {
        let mut head = 0;
        for (channel, (shift, _)) in FIELDS.into_iter().enumerate() {
            let is_order_settled = self.has_four_colors(head);
            let is_allowed = |first: usize, second: usize| is_order_settled || first >= second;
            let [first, second] = fit.rounded(channel, &self.scales[channel], is_allowed)?;
            head |= (first as u64 | (second as u64) << 16) << shift;
        }
        self.has_four_colors(head).then_some(head)
    }

    fn tail(&self, steps: Steps) -> u64 {
        packed(looked_up(steps, INDEX_OF_STEP), 2)
    }

    fn decode(&self, unit: Unit, texels: &mut [Texel]) {
        copy_words(decode_colors([unit as u32, (unit >> 32) as u32], self.is_within_bc3), texels);
    }
}
