//! An ASTC block of one partition, with a grid of 4x4 weights of four bits each.
//!
//! Those weights fill exactly the upper half of a block, whatever its footprint. The lower half has the endpoints, in the
//! direct mode with the fewest channels that the block needs.

use super::interface::{Form, Steps, Syntax, Unit, packed, unpacked};
use crate::codec::rdo::color::Color;
use crate::codec::rdo::ends::{EndsFit, Scale};
use crate::runtime::codec::astc::block::{Block, Fields, Header, MAX_COLOR_VALUES};
use crate::runtime::codec::astc::endpoints::EndpointMode;
use crate::runtime::codec::astc::layout::Astc;
use crate::runtime::codec::astc::mode::{MAX_WEIGHTS, Mode};
use crate::runtime::image::{Size, Texel};
use crate::runtime::simd::each;
use crate::runtime::values::{BlockSize, ColorSpace};

/// The number of the block mode with that grid. The two bits above it are 0 for one partition.
const BLOCK_MODE: u16 = 0x242;
const MODE_AND_PARTITIONS: u64 = (1 << 13) - 1;

/// What each weight of four bits stands for.
pub(super) const WEIGHTS: [f32; 16] =
    each!(step in 16 => [0, 4, 8, 12, 17, 21, 25, 29, 35, 39, 43, 47, 52, 56, 60, 64][step] as f32 / 64.0);

/// An endpoint mode, and how it stores its channels.
struct Storage {
    header: Header,
    channels: &'static [usize],
    scale: Scale,
}

pub(in crate::codec::rdo) struct AstcLine {
    layout: Astc,
    color_space: ColorSpace,
    /// Indexed by whether it has colour, and then by whether it has alpha.
    storages: [[Storage; 2]; 2],
}

impl AstcLine {
    pub(in crate::codec::rdo) fn new(block: BlockSize, color_space: ColorSpace) -> Self {
        let mode = Mode::new(BLOCK_MODE, Size::new(4, 4)).expect("the grid fits the smallest footprint");
        let storage = |endpoints: EndpointMode, channels| {
            let color_range = mode.color_range(1, false, endpoints.values()).expect("eight values fit");
            let header =
                Header { mode, parts: 1, seed: 0, endpoint_modes: [endpoints; 4], apart: None, color_range };
            Storage {
                header,
                channels,
                scale: Scale::new(color_range.colors().sorted().into_iter().map(f32::from)),
            }
        };
        let grey = [storage(EndpointMode::GREY, &[1]), storage(EndpointMode::GREY_ALPHA, &[1, 3])];
        let colored = [storage(EndpointMode::RGB, &[0, 1, 2]), storage(EndpointMode::RGBA, &[0, 1, 2, 3])];
        Self { layout: Astc(block), color_space, storages: [grey, colored] }
    }
}

impl Syntax for AstcLine {
    fn form(&self) -> Form {
        // The other order of the endpoints would mean blue contraction.
        let direction = Some(Color([1.0, 1.0, 1.0, 0.0]));
        Form { head_bytes: 8, tail_bytes: 8, weights: &WEIGHTS, direction, surcharge: 0.0 }
    }

    fn ends(&self, head: u64) -> Option<[Color; 2]> {
        if head & MODE_AND_PARTITIONS != u64::from(BLOCK_MODE) {
            return None;
        }
        let Block::Lines(fields) = Block::unpack(head.into(), Size::new(4, 4)) else { return None };
        Some(fields.header.endpoint_modes[0].ends(&fields.colors)?.map(Color::from))
    }

    fn steps(&self, tail: u64) -> Option<Steps> {
        Some(unpacked(tail.reverse_bits(), 4))
    }

    fn head(&self, fit: &EndsFit) -> Option<u64> {
        let has_color = fit.ideal.iter().any(|&Color([r, g, b, _])| (r - g).abs().max((b - g).abs()) > 0.5);
        let has_alpha = fit.ideal.iter().any(|end| end.0[3] < 254.5);
        let Storage { header, channels, scale } =
            &self.storages[usize::from(has_color)][usize::from(has_alpha)];
        let mut colors = [0; MAX_COLOR_VALUES];
        for (pair, &channel) in colors.chunks_mut(2).zip(*channels) {
            pair.copy_from_slice(
                &fit.rounded(channel, scale, |_, _| true)?.map(|code| scale.value(code) as u8),
            );
        }
        let rise: i32 = colors[..6].chunks(2).map(|pair| i32::from(pair[1]) - i32::from(pair[0])).sum();
        (!has_color || rise >= 0)
            .then(|| Fields { header: *header, colors, weights: [0; MAX_WEIGHTS] }.pack() as u64)
    }

    fn tail(&self, steps: Steps) -> u64 {
        packed(steps, 4).reverse_bits()
    }

    fn decode(&self, unit: Unit, texels: &mut [Texel]) {
        self.layout.decode_block(&bytemuck::cast(unit), self.color_space, texels);
    }
}
