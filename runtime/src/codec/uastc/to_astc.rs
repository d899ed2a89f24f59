//! From a block of UASTC to the block of ASTC 4x4 with the same endpoints and weights.

use super::block::{Block, Fields};
use super::modes::Channels;
use crate::codec::astc::block::{self as astc, Header, pack_solid};
use crate::codec::astc::endpoints::EndpointMode;
use crate::codec::astc::layout::ERROR_COLOR;
use crate::codec::astc::mode::{MAX_WEIGHTS, MODES_OF_4X4, Mode, TWO_PLANES};
use crate::codec::blocks::FOOTPRINT;

pub(crate) fn transcode(words: [u32; 4]) -> [u32; 4] {
    bytemuck::cast(match Block::unpack(bytemuck::cast(words)) {
        Block::Illegal => pack_solid(ERROR_COLOR),
        Block::Solid(color) => pack_solid(color),
        Block::Lines(fields) => of_lines(fields),
    })
}

fn of_lines(mut fields: Fields) -> u128 {
    let mode = fields.mode;
    // ASTC takes a first endpoint that is the brighter for a sign of blue contraction.
    for subset in 0..mode.family.subsets() {
        let [first, second] =
            fields.ends[subset].map(|[r, g, b, _]| [r, g, b].map(u32::from).iter().sum::<u32>());
        if mode.channels != Channels::GreyAlpha && first > second {
            (0..mode.planes).for_each(|plane| fields.reverse(subset, plane));
        }
    }
    let number = MODES_OF_4X4[mode.weight_bits as usize - 1] | if mode.planes == 2 { TWO_PLANES } else { 0 };
    let endpoint_mode = match mode.channels {
        Channels::Rgb => EndpointMode::RGB,
        Channels::Rgba => EndpointMode::RGBA,
        Channels::GreyAlpha => EndpointMode::GREY_ALPHA,
    };
    let header = Header {
        mode: Mode::new(number, FOOTPRINT).expect("every mode of UASTC is one of ASTC"),
        parts: mode.family.subsets(),
        seed: fields.partition().astc_seed,
        endpoint_modes: [endpoint_mode; 4],
        apart: fields.apart,
        color_range: mode.range,
    };
    let (table, mut weights) = (mode.weights(), [0; MAX_WEIGHTS]);
    for (t, weights) in weights.chunks_mut(mode.planes).take(16).enumerate() {
        for (weight, indices) in weights.iter_mut().zip(&fields.indices) {
            *weight = table[usize::from(indices[t])];
        }
    }
    astc::Fields { header, colors: fields.values().0, weights }.pack()
}
