//! The best endpoints for a block of one colour, which seldom are that colour.

use crate::runtime::codec::bc1::layout::{LOW_BITS, blend};
use crate::runtime::image::Texel;
use std::sync::LazyLock;

/// For each 8-bit value: the codes whose blend comes nearest, and the squared error.
type Table = [(u32, u32, u32); 256];

/// Indexed by [half way rather than a third][6 bits rather than 5].
static TABLES: LazyLock<[[Table; 2]; 2]> =
    LazyLock::new(|| [2, 3].map(|sixths| [31, 63].map(|largest| table(sixths, largest))));

fn table(sixths: u32, largest: u32) -> Table {
    // Of pairs with one blend, the closest together depends least on a vendor's rounding.
    let mut exact: [Option<(u32, u32)>; 256] = [None; 256];
    for (a, b) in (0..=largest).flat_map(|a| (0..=largest).map(move |b| (a, b))) {
        let slot = &mut exact[blend(a, b, sixths, largest) as usize];
        if slot.is_none_or(|(x, y)| a.abs_diff(b) < x.abs_diff(y)) {
            *slot = Some((a, b));
        }
    }
    std::array::from_fn(|value| {
        let near =
            (value.saturating_sub(4)..256.min(value + 5)).filter_map(|other| Some((other, exact[other]?)));
        let pairs = near.map(|(other, (a, b))| (a, b, other.abs_diff(value).pow(2) as u32));
        pairs.min_by_key(|&(a, b, error)| (error, a.abs_diff(b))).unwrap_or_default()
    })
}

/// The block for one opaque colour. `three_colors` allows the mode with a colour half way.
pub(super) fn block(color: Texel, three_colors: bool) -> [u32; 2] {
    let [third, half] = TABLES.each_ref().map(|tables| {
        let [r, g, b] = [0, 1, 2].map(|c| tables[c % 2][usize::from(color[c])]);
        (r.0 << 11 | g.0 << 5 | b.0, r.1 << 11 | g.1 << 5 | b.1, r.2 + g.2 + b.2)
    });
    match third {
        (.., error) if three_colors && half.2 < error => {
            [half.0.min(half.1) | half.0.max(half.1) << 16, 2 * LOW_BITS]
        }
        (a, b, _) if a < b => [b | a << 16, 3 * LOW_BITS],
        (a, b, _) => [a | b << 16, 2 * LOW_BITS],
    }
}
