//! A rearrangement of the four channels.

use crate::error::{Error, Result, error};
use std::fmt;
use std::str::FromStr;

/// Where each of the four channels comes from, parsed from four of the letters `r g b a 0 1`.
///
/// ```
/// let swap_red_and_blue: texnodal_runtime::Swizzle = "bgra".parse()?;
/// # Ok::<(), texnodal_runtime::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Swizzle([u8; 4]);

impl Swizzle {
    #[doc(hidden)]
    pub const RGBA: Self = Self([0, 1, 2, 3]);

    /// From the source of each channel: 0 to 3 for `r g b a`, 4 for `0` and 5 for `1`.
    pub(crate) fn from_sources(sources: [u8; 4]) -> Option<Self> {
        sources.iter().all(|&source| source < 6).then_some(Self(sources))
    }

    /// What [`from_sources`](Self::from_sources) takes.
    pub(crate) fn sources(self) -> [u8; 4] {
        self.0
    }

    #[doc(hidden)]
    pub fn apply(self, texel: [u8; 4]) -> [u8; 4] {
        self.apply_with(texel, [0, 255])
    }

    /// For values of any type, given its 0 and 1.
    #[doc(hidden)]
    pub fn apply_with<T: Copy>(self, [r, g, b, a]: [T; 4], [zero, one]: [T; 2]) -> [T; 4] {
        self.0.map(|source| [r, g, b, a, zero, one][usize::from(source)])
    }

    /// The same, with 1 for alpha.
    #[doc(hidden)]
    pub fn without_alpha(self) -> Self {
        Self([self.0[0], self.0[1], self.0[2], 5])
    }

    /// The channels of the result that are the source's channel `source`.
    #[doc(hidden)]
    pub fn places_of(self, source: usize) -> impl Iterator<Item = usize> {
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
