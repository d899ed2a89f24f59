//! The options that are parsed from more than a name.

use crate::error::{Error, Result, ensure, error};
use std::fmt;
use std::str::FromStr;

/// Which of the 3x3 colours around a block make up its palette, in `cd` and `cd8`.
///
/// ```
/// use texnodal::Pattern;
/// let tee: Pattern = "010/111/000".parse()?;
/// assert_eq!(tee, Pattern::fixed([[false, true, false], [true; 3], [false; 3]])?);
/// assert_eq!("adaptive".parse::<Pattern>()?, Pattern::ADAPTIVE);
/// # Ok::<(), texnodal::Error>(())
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
    pub(crate) fn cells(self) -> Option<u16> {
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

/// Where each of the four channels comes from, parsed from four of the letters `r g b a 0 1`.
///
/// ```
/// let swap_red_and_blue: texnodal::Swizzle = "bgra".parse()?;
/// # Ok::<(), texnodal::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Swizzle([u8; 4]);

impl Swizzle {
    pub(crate) const RGBA: Self = Self([0, 1, 2, 3]);

    pub(crate) fn apply(self, texel: [u8; 4]) -> [u8; 4] {
        self.apply_with(texel, [0, 255])
    }

    /// For values of any type, given its 0 and 1.
    pub(crate) fn apply_with<T: Copy>(self, [r, g, b, a]: [T; 4], [zero, one]: [T; 2]) -> [T; 4] {
        self.0.map(|source| [r, g, b, a, zero, one][usize::from(source)])
    }

    /// The same, with 1 for alpha.
    pub(crate) fn without_alpha(self) -> Self {
        Self([self.0[0], self.0[1], self.0[2], 5])
    }

    /// The channels of the result that are the source's channel `source`.
    pub(crate) fn places_of(self, source: usize) -> impl Iterator<Item = usize> {
        (0..4).filter(move |&place| usize::from(self.0[place]) == source)
    }
}

impl fmt::Display for Swizzle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.iter().map(|&source| char::from(b"rgba01"[usize::from(source)])).collect::<String>())
    }
}

impl FromStr for Swizzle {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let source = |letter: char| "rgba01".find(letter.to_ascii_lowercase()).map(|place| place as u8);
        let sources: Option<Vec<u8>> = text.chars().map(source).collect();
        sources.and_then(|sources| sources.try_into().ok()).map(Self).ok_or_else(|| {
            error!(
                InvalidArgument,
                "unknown swizzle \"{text}\": give four of r, g, b, a, 0 and 1, such as bgr1"
            )
        })
    }
}

/// The size to resample an image to before it is encoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Resize {
    /// This width and height; parsed from `WIDTHxHEIGHT`.
    Exact(u32, u32),
    /// Each side up to the next multiple of 4, as native BC textures need; parsed from `mult4`.
    MultipleOf4,
    /// Each side to the nearest power of two; parsed from `pow2`.
    PowerOfTwo,
    /// Each side up to a whole number of the format's blocks, as any native texture needs; parsed from `blocks`.
    WholeBlocks,
}

impl FromStr for Resize {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let size = || {
            let (width, height) = text.split_once(['x', 'X']).unwrap_or((text, text));
            Some(Self::Exact(width.parse().ok()?, height.parse().ok()?))
        };
        match text {
            "mult4" => Ok(Self::MultipleOf4),
            "blocks" => Ok(Self::WholeBlocks),
            "pow2" => Ok(Self::PowerOfTwo),
            _ => size().ok_or_else(|| {
                error!(InvalidArgument, "unknown size \"{text}\": give WIDTHxHEIGHT, mult4, blocks or pow2")
            }),
        }
    }
}
