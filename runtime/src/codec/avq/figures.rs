//! Draws the class of each block, which shows where the encoder spent its bits.

use super::class::Base;
use super::reader::Reader;
use crate::image::{Image, Texel};

pub(super) const CLASS_MAP_CAPTION: &str = "Black blocks are the nodes alone. Codes grow longer from violet through \
    red to yellow, and for palette colours from blue to green. White blocks are stored as they are.";

/// The length at which a code has the last colour of its ramp.
const LONG_CODE: f32 = 160.0;

const RESIDUAL_RAMP: [[f32; 3]; 4] =
    [[0.0; 3], [90.0, 20.0, 130.0], [225.0, 70.0, 50.0], [250.0, 235.0, 70.0]];
const PALETTE_RAMP: [[f32; 3]; 4] =
    [[0.0, 20.0, 70.0], [0.0, 90.0, 200.0], [0.0, 190.0, 190.0], [130.0, 255.0, 130.0]];

fn along(ramp: &[[f32; 3]; 4], bits: u32) -> Texel {
    let place = 3.0 * (bits as f32 / LONG_CODE).min(1.0).sqrt();
    let stop = (place as usize).min(2);
    let [r, g, b] = [0, 1, 2]
        .map(|c| (ramp[stop][c] + (ramp[stop + 1][c] - ramp[stop][c]) * (place - stop as f32)) as u8);
    [r, g, b, 255]
}

/// An image of the surface's size, in which each block has the colour of its class.
pub(super) fn class_map(reader: &Reader) -> Image {
    let colors = reader.header.classes.map(|class| match class.base() {
        Base::Nodes => along(&RESIDUAL_RAMP, class.bits()),
        Base::Absolute => along(&PALETTE_RAMP, class.bits()),
        Base::Literal => [255; 4],
    });
    let size = reader.surface.size;
    Image::generate(size, |x, y| colors[reader.class(y / 4 * size.columns() + x / 4)])
}
