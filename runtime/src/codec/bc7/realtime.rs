//! Encodes BC7 in real time. It is the CPU twin of `shaders/transcode/bc7.wgsl`.

use super::layout::{Fields, MODES, NIBBLE_ONES};
use crate::codec::bptc::SHAPES;
use crate::codec::realtime::traits::{ANY, OPAQUE, WITH_ALPHA};
use crate::codec::realtime::{Choice, Grid, Patterns, RowEncoder, Search, Shape, Way, second_subset_of};
use crate::simd::each;
use texnodal_shaders::transcode as wgsl;

pub(super) const TRANSCODER: &[&str] = &[wgsl::LINE, wgsl::SEARCH, wgsl::BC7];
pub(crate) const ENCODE_ROW: RowEncoder = |image, row, words| SEARCH.encode_row(image, row, words);

/// The partitions of two subsets, by their numbers.
pub static PATTERNS: Patterns = Patterns::new(|| SHAPES[0].map(second_subset_of).into());

static SEARCH: Search = Search { ways: &WAYS, patterns: &PATTERNS, solid, pack };

/// Endpoints of 5 or 6 bits add about this much error to a block by themselves, so one with less does not try them.
const COARSE: i32 = 48;

const WAYS: [Way; 7] = [
    way(6, ANY, 0, false),
    way(5, ANY, 0, false),
    way(4, ANY, COARSE, true),
    way(4, WITH_ALPHA, COARSE, false),
    way(3, OPAQUE, 0, false),
    way(1, OPAQUE, COARSE, false),
    way(7, WITH_ALPHA, COARSE, false),
];

/// With `selection`, mode 4 gives its finer indices to the three channels, and not to the one apart.
const fn way(form: u8, traits: i32, above: i32, selection: bool) -> Way {
    let mode = MODES[form as usize];
    let first = Grid::new(mode.precision() as usize, mode.parity, mode.index_bits[selection as usize]);
    let (shape, second) = match (mode.subsets, mode.index_bits[1]) {
        (2, _) => (Shape::Subsets, first),
        (_, 0) => (Shape::Whole, first),
        _ => (
            Shape::Planes,
            Grid::new(mode.alpha_bits as usize, mode.parity, mode.index_bits[!selection as usize]),
        ),
    };
    Way { form, traits, above, shape, grids: [first, second] }
}

/// Mode 5 stores one colour exactly. Its 7-bit endpoints reach only every other value, and index 1 between a code and its
/// neighbour gives the rest.
fn solid([red, green, blue, alpha]: [u8; 4]) -> [u32; 4] {
    let widened = |code: u8| code << 1 | code >> 6;
    let near = |value: u8| widened(value / 2);
    let other = |value: u8| widened((value / 2).wrapping_add(value.wrapping_sub(near(value))));
    let ends = [[near(red), near(green), near(blue), alpha], [other(red), other(green), other(blue), alpha]];
    Fields {
        mode: 5,
        ends: [ends.map(u32::from_le_bytes); 3],
        indices: [NIBBLE_ONES, 0],
        ..Fields::default()
    }
    .pack()
}

fn pack(&Choice { way, pattern, apart, ends, places, .. }: &Choice) -> [u32; 4] {
    let (first, second) = (nibbles_of(places[0]), nibbles_of(places[1]));
    let mut fields = Fields { mode: way.form, indices: [first | second, 0], ..Fields::default() };
    let mut ends = ends;
    match way.shape {
        Shape::Whole => {}
        Shape::Subsets => fields.partition = pattern as u8,
        Shape::Planes => {
            // The channel apart trades places with alpha.
            for e in 0..2 {
                (ends[0][e][apart], ends[0][e][3]) = (ends[0][e][3], ends[1][e][apart]);
            }
            (fields.rotation, fields.indices) = ((apart as u8 + 1) % 4, [first, second]);
            fields.selection = way.grids[0].steps > way.grids[1].steps;
        }
    }
    fields.ends[..2].copy_from_slice(&each!(line in 2 => each!(e in 2 => u32::from_le_bytes(ends[line][e]))));
    fields.pack()
}

/// Sixteen values of four bits, with the first lowest.
fn nibbles_of(places: [u8; 16]) -> u64 {
    u64::from_le_bytes(each!(pair in 8 => places[2 * pair] | places[2 * pair + 1] << 4))
}
