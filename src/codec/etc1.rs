//! The ETC1 block that is nearest to one colour, which both ETC1S and the hints of UASTC need.

use crate::runtime::codec::etc1s::endpoint::{Endpoint, MODIFIERS};
use std::sync::LazyLock;

/// A block whose texels all have one selector.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Flat {
    /// The squared error of one texel.
    pub error: u32,
    pub endpoint: Endpoint,
    pub selector: u8,
}

/// The bits of each channel of a base colour.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precision {
    Five,
    Four,
}

impl Precision {
    pub(super) const ALL: [Self; 2] = [Self::Five, Self::Four];

    pub(super) const fn last_code(self) -> u8 {
        [31, 15][self as usize]
    }

    /// A code times this, rounded down, is the code with its top bits repeated to fill a byte.
    pub(super) const fn factor(self) -> f32 {
        [8.25, 17.0][self as usize]
    }
}

/// How far the nearest code is from a value, and that code, for each of the 32 modifiers.
type Nearest = [(u8, u8); 32];

pub(super) fn nearest_flat(color: [u8; 3], precision: Precision) -> Flat {
    static TABLES: LazyLock<[Vec<Nearest>; 2]> = LazyLock::new(|| {
        Precision::ALL.map(|precision| (0..=255).map(|value| nearest(value, precision)).collect())
    });
    let rows = color.map(|value| &TABLES[precision as usize][usize::from(value)]);
    let error = |modifier: usize| rows.iter().map(|row| u32::from(row[modifier].0).pow(2)).sum();
    let modifier = (0..32).min_by_key(|&modifier| error(modifier)).unwrap_or(0);
    let endpoint = Endpoint { color: rows.map(|row| row[modifier].1), table: modifier as u8 / 4 };
    Flat { error: error(modifier), endpoint, selector: modifier as u8 % 4 }
}

fn nearest(value: u8, precision: Precision) -> Nearest {
    std::array::from_fn(|modifier| {
        let decoded =
            |code: u8| (f32::from(code) * precision.factor()) as i32 + MODIFIERS.as_flattened()[modifier];
        let miss = |code: u8| (value.abs_diff(decoded(code).clamp(0, 255) as u8), code);
        (0..=precision.last_code()).map(miss).min().unwrap_or_default()
    })
}
