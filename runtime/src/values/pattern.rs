//! The neighbourhood from which a block of `cd` or `cd8` takes its colours.

use crate::error::{Error, Result, ensure};
use std::fmt;
use std::str::FromStr;

/// Which of the 3x3 colours around a block make up its palette, in `cd` and `cd8`.
///
/// ```
/// use texnodal_runtime::Pattern;
/// let tee: Pattern = "010/111/000".parse()?;
/// assert_eq!(tee, Pattern::fixed([[false, true, false], [true; 3], [false; 3]])?);
/// assert_eq!("adaptive".parse::<Pattern>()?, Pattern::ADAPTIVE);
/// # Ok::<(), texnodal_runtime::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pattern(u16);

impl Pattern {
    /// Each block chooses among eight patterns.
    pub const ADAPTIVE: Self = Self(0);

    /// The same cells for every block, row by row: four for `cd`, eight for `cd8`.
    pub fn fixed(cells: [[bool; 3]; 3]) -> Result<Self> {
        Self::from_cells(cells.as_flattened().iter().rev().fold(0, |mask, &cell| mask << 1 | u32::from(cell)))
    }

    /// From a mask in which cell (x, y) is bit `3 * y + x`.
    pub(crate) fn from_cells(mask: u32) -> Result<Self> {
        let count = mask.count_ones();
        ensure!(
            mask < 512 && matches!(count, 4 | 8),
            InvalidArgument,
            "a pattern has 4 of the 3x3 cells (cd) or 8 (cd8), not {count}"
        );
        Ok(Self(mask as u16))
    }

    /// The mask of a fixed pattern.
    #[doc(hidden)]
    pub fn cells(self) -> Option<u16> {
        (self != Self::ADAPTIVE).then_some(self.0)
    }
}

impl FromStr for Pattern {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text {
            "adaptive" => return Ok(Self::ADAPTIVE),
            "nodal" => return "110/110/000".parse(),
            _ => {}
        }
        let digits: String = text.chars().filter(|&c| c != '/').rev().collect();
        ensure!(
            digits.len() == 9 && digits.bytes().all(|digit| matches!(digit, b'0' | b'1')),
            InvalidArgument,
            "unknown pattern \"{text}\": give adaptive, nodal, or three rows of cells such as 010/111/000"
        );
        Self::from_cells(digits.bytes().fold(0, |mask, digit| mask << 1 | u32::from(digit - b'0')))
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(mask) = self.cells() else { return f.write_str("adaptive") };
        let row = |y: u16| (0..3).map(|x| (mask >> (3 * y + x) & 1).to_string()).collect::<String>();
        write!(f, "{}/{}/{}", row(0), row(1), row(2))
    }
}
