//! A BC4 block of eight values. Its head of two bytes is too short to be a match by itself.

use super::interface::{Form, Steps, Syntax, Unit, copy_words, even_weights, looked_up, packed, unpacked};
use crate::codec::rdo::color::Color;
use crate::codec::rdo::ends::{EndsFit, Scale};
use crate::runtime::codec::bc4::layout::decode_values;
use crate::runtime::image::Texel;

const STEP_OF_INDEX: [u8; 8] = [0, 7, 1, 2, 3, 4, 5, 6];
const INDEX_OF_STEP: [u8; 8] = [0, 2, 3, 4, 5, 6, 7, 1];

pub(in crate::codec::rdo) struct Bc4(Scale);

impl Bc4 {
    pub(in crate::codec::rdo) fn new() -> Self {
        Self(Scale::new((0..=255_u8).map(f32::from)))
    }
}

impl Syntax for Bc4 {
    fn form(&self) -> Form {
        let direction = Some(Color([-1.0, 0.0, 0.0, 0.0]));
        Form {
            head_bytes: 2,
            tail_bytes: 6,
            weights: &const { even_weights::<8>() },
            direction,
            surcharge: 0.0,
        }
    }

    fn ends(&self, head: u64) -> Option<[Color; 2]> {
        let [first, second] = (head as u16).to_le_bytes();
        (first > second).then(|| [first, second].map(|value| Color::from([value, 0, 0, 0])))
    }

    fn steps(&self, tail: u64) -> Option<Steps> {
        Some(looked_up(unpacked(tail, 3), STEP_OF_INDEX))
    }

    fn head(&self, fit: &EndsFit) -> Option<u64> {
        let [first, second] = fit.rounded(0, &self.0, |first, second| first > second)?;
        Some((first | second << 8) as u64)
    }

    fn tail(&self, steps: Steps) -> u64 {
        packed(looked_up(steps, INDEX_OF_STEP), 3)
    }

    fn decode(&self, unit: Unit, texels: &mut [Texel]) {
        copy_words(decode_values([unit as u32, (unit >> 32) as u32]), texels);
    }
}
