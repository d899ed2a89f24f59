//! Encodes ASTC 4x4 in real time. It is the CPU twin of `shaders/transcode/astc.wgsl`.

use super::block::{Fields, Header, MAX_COLOR_VALUES, pack_solid};
use super::endpoints::EndpointMode;
use super::mode::{MAX_WEIGHTS, MODES_OF_4X4, Mode, TWO_PLANES};
use super::partitions::Pattern;
use crate::codec::blocks::FOOTPRINT;
use crate::codec::bptc::Parity;
use crate::codec::realtime::traits::{GREY, OPAQUE, VARYING_ALPHA, WITH_ALPHA, WITH_HUE};
use crate::codec::realtime::{Choice, Grid, Patterns, RowEncoder, Search, Shape, Way, second_subset_of};
use std::sync::LazyLock;
use texnodal_shaders::transcode as wgsl;

pub(super) const TRANSCODER: &[&str] = &[wgsl::LINE, wgsl::SEARCH, wgsl::ASTC];
pub(crate) const ENCODE_ROW: RowEncoder = |image, row, words| SEARCH.encode_row(image, row, words);

/// The seeds of the partitions into two subsets that are tried. They are those of UASTC, which are simple shapes.
const SEEDS: [u16; 49] = [
    28, 20, 16, 29, 91, 9, 107, 72, 149, 204, 50, 114, 496, 17, 78, 39, 252, 828, 43, 156, 116, 210, 476,
    273, 684, 359, 246, 195, 694, 524, 36, 48, 61, 137, 161, 183, 226, 281, 302, 307, 479, 495, 593, 594,
    605, 799, 812, 988, 993,
];

static PATTERNS: Patterns =
    Patterns::new(|| SEEDS.map(|seed| second_subset_of(Pattern::new(FOOTPRINT, 2, seed).0[0])).into());

static SEARCH: Search =
    Search { ways: &WAYS, patterns: &PATTERNS, solid: |color| bytemuck::cast(pack_solid(color)), pack };

/// The format leaves no choice of the endpoints' range: it is the finest that fits beside the weights. These are the
/// ranges of 256, 192, 160, 48, 40 and 16 values, each as its bits and its spacing. A test shows that they are right.
const OF_256: (usize, i32) = (8, 0);
const OF_192: (usize, i32) = (8, 341);
const OF_160: (usize, i32) = (8, 409);
const OF_48: (usize, i32) = (8, 1387);
const OF_40: (usize, i32) = (8, 1664);
const OF_16: (usize, i32) = (4, 0);

/// Endpoints of 48 values or fewer add about this much error to a block by themselves, so one with less does not try them.
const COARSE: i32 = 48;

/// A way's form is its endpoint mode. Every block is of exactly one of the first four, which are single lines.
const WAYS: [Way; 11] = [
    way(EndpointMode::GREY, GREY | OPAQUE, 0, Shape::Whole, OF_256, 5),
    way(EndpointMode::GREY_ALPHA, GREY | WITH_ALPHA, 0, Shape::Whole, OF_256, 4),
    way(EndpointMode::RGB, WITH_HUE | OPAQUE, 0, Shape::Whole, OF_192, 4),
    way(EndpointMode::RGBA, WITH_HUE | WITH_ALPHA, 0, Shape::Whole, OF_192, 3),
    way(EndpointMode::GREY_ALPHA, GREY | VARYING_ALPHA, 0, Shape::Planes, OF_256, 2),
    way(EndpointMode::RGB, WITH_HUE | OPAQUE, 0, Shape::Planes, OF_160, 2),
    way(EndpointMode::RGBA, WITH_HUE | WITH_ALPHA, COARSE, Shape::Planes, OF_48, 2),
    way(EndpointMode::RGBA, WITH_HUE | WITH_ALPHA, COARSE, Shape::Whole, OF_48, 4),
    way(EndpointMode::RGB, WITH_HUE | OPAQUE, COARSE, Shape::Subsets, OF_40, 2),
    way(EndpointMode::GREY_ALPHA, GREY, 0, Shape::Subsets, OF_256, 2),
    way(EndpointMode::RGBA, WITH_HUE | WITH_ALPHA, COARSE, Shape::Subsets, OF_16, 2),
];

const fn way(
    mode: EndpointMode,
    traits: i32,
    above: i32,
    shape: Shape,
    range: (usize, i32),
    weight_bits: u32,
) -> Way {
    let grid = Grid { spacing: range.1, ..Grid::new(range.0, Parity::Free, weight_bits) };
    Way { form: mode.0, traits, above, shape, grids: [grid; 2] }
}

/// What all the blocks of one way share.
struct Form {
    header: Header,
    /// The channels that an endpoint stores. Red stands for grey.
    channels: &'static [usize],
    /// The weight at each place.
    weights: Vec<u8>,
}

impl Form {
    fn of(way: &Way) -> Self {
        let planes = if way.shape == Shape::Planes { TWO_PLANES } else { 0 };
        let mode = Mode::new(MODES_OF_4X4[way.grids[0].steps.ilog2() as usize] | planes, FOOTPRINT);
        let (mode, parts) =
            (mode.expect("it is a mode of 4x4"), if way.shape == Shape::Subsets { 2 } else { 1 });
        let channels: &[usize] = match EndpointMode(way.form) {
            EndpointMode::GREY => &[0],
            EndpointMode::GREY_ALPHA => &[0, 3],
            EndpointMode::RGB => &[0, 1, 2],
            _ => &[0, 1, 2, 3],
        };
        let color_range =
            mode.color_range(parts, false, 2 * parts * channels.len()).expect("the endpoints fit");
        let header = Header {
            mode,
            parts,
            seed: 0,
            endpoint_modes: [EndpointMode(way.form); 4],
            apart: None,
            color_range,
        };
        Self { header, channels, weights: mode.range.weights().sorted() }
    }
}

fn pack(choice: &Choice) -> [u32; 4] {
    static FORMS: LazyLock<[Form; WAYS.len()]> = LazyLock::new(|| WAYS.each_ref().map(Form::of));
    let (form, shape) = (&FORMS[choice.number], choice.way.shape);
    let second_subset = if shape == Shape::Subsets { PATTERNS.second_subset(choice.pattern) } else { 0 };
    let mut fields = Fields { header: form.header, colors: [0; MAX_COLOR_VALUES], weights: [0; MAX_WEIGHTS] };
    let mut ends = choice.ends;
    match shape {
        Shape::Whole => {}
        Shape::Subsets => fields.header.seed = SEEDS[choice.pattern],
        Shape::Planes => {
            fields.header.apart = Some(choice.apart);
            (0..2).for_each(|e| ends[0][e][choice.apart] = choice.ends[1][e][choice.apart]);
        }
    }
    // A decoder takes a first endpoint that is the brighter for a sign of blue contraction, so such a line is turned.
    let brightness = |[r, g, b, _]: [u8; 4]| u32::from(r) + u32::from(g) + u32::from(b);
    let turns = ends.map(|[first, second]| brightness(first) > brightness(second));
    for (part, values) in
        fields.colors.chunks_mut(2 * form.channels.len()).take(form.header.parts).enumerate()
    {
        for (i, value) in values.iter_mut().enumerate() {
            *value = ends[part][(i % 2) ^ usize::from(turns[part])][form.channels[i / 2]];
        }
    }
    let flips = turns.map(|turns| if turns { choice.way.grids[0].steps as u8 } else { 0 });
    let weight = |place: u8| form.weights[usize::from(place)];
    for t in 0..16 {
        let (first, second) = (choice.places[0][t], choice.places[1][t]);
        let flip = flips[usize::from(second_subset >> t & 1)];
        match shape {
            Shape::Planes => {
                fields.weights[2 * t..][..2].copy_from_slice(&[weight(first ^ flip), weight(second ^ flip)])
            }
            _ => fields.weights[t] = weight((first | second) ^ flip),
        }
    }
    bytemuck::cast(fields.pack())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_grid_has_the_values_of_the_range_that_its_way_must_have() {
        for way in &WAYS {
            let (grid, range) = (way.grids[0], Form::of(way).header.color_range);
            if grid.spacing == 0 {
                assert_eq!(range.count(), 1 << grid.bits[0]);
                continue;
            }
            let lower_half: Vec<u8> =
                (0..range.count() as i32 / 2).map(|rung| grid.value_of_rung(rung) as u8).collect();
            assert_eq!(lower_half, range.colors().sorted()[..range.count() / 2]);
        }
    }
}
