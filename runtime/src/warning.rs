//! What a user should know about a file that was read all the same.

use crate::error::worded;
use crate::values::Swizzle;
use std::fmt;

/// Something in an image or texture file that its pixels do not reflect.
///
/// Like an [`Error`](crate::Error), it may name an option in backticks.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// The file has a colour profile other than sRGB. Its values are used unconverted.
    ColorProfile,
    /// The file declares this gamma, which is not sRGB's 0.45455. Its values are used unconverted.
    Gamma(f64),
    /// The file is an animation. Its first frame is used.
    Animation,
    /// The file is high dynamic range, with the PQ curve. Its values are used unconverted.
    PqTransfer,
    /// The file is high dynamic range, with the HLG curve. Its values are used unconverted.
    HlgTransfer,
    /// Alpha is 0 everywhere.
    NothingVisible,
    /// A channel that the file does not call alpha has been read as alpha.
    ExtraChannel,
    /// A channel that the file calls unused has been dropped, although its values vary.
    UnusedChannel,
    /// `KTXorientation` is not right and down. Texels are used in the order that they are stored.
    Orientation {
        /// Rows start at the right.
        leftward: bool,
        /// The first row is the bottom one.
        upward: bool,
    },
    /// `KTXswizzle` asks for this, which has not been applied.
    Swizzle(Swizzle),
    /// The primaries are not BT.709's, but those with this number in the Khronos Data Format Specification.
    Primaries(u8),
    /// The file ends before its last mip levels.
    MissingLevels {
        /// The whole levels, which have been read.
        present: u32,
        /// Those that the header names.
        promised: u32,
    },
    /// Signed values, from -1 to 1, have been mapped to unsigned ones.
    Signed,
    /// Signed whole numbers have been read as fractions of the largest, and so many that were negative have become 0.
    SignedIntegers(u64),
    /// Blocks of ASTC or UASTC that decode to magenta, as they do in hardware of the LDR profile.
    ErrorBlocks {
        /// Those that the specification forbids.
        illegal: u64,
        /// Those that are HDR, in one partition or all.
        hdr: u64,
    },
    /// Pixels of an OpenEXR file lie beyond its display window, and have been left out.
    BeyondDisplayWindow,
    /// So many values were not numbers, and have become 0.
    NotANumber(u64),
    /// So many values were negative, and have become 0 in an unsigned format.
    Negative(u64),
    /// So many values were beyond the range of a half float, and have been clamped to it.
    Clamped(u64),
}

impl Warning {
    /// The text, with options worded as by [`Error::cause_worded`](crate::Error::cause_worded).
    pub fn worded(&self, word: impl Fn(&str, Option<&str>) -> String) -> String {
        worded(&self.to_string(), word)
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const UNCONVERTED: &str = "the values are used unconverted";
        match *self {
            Self::ColorProfile => write!(f, "its colour profile is not sRGB; {UNCONVERTED}"),
            Self::Gamma(gamma) => write!(f, "its gamma is {gamma:.3}, not sRGB's; {UNCONVERTED}"),
            Self::Animation => f.write_str("it is an animation; only the first frame is used"),
            Self::PqTransfer => {
                write!(f, "its cICP chunk says PQ, which is high dynamic range; {UNCONVERTED}")
            }
            Self::HlgTransfer => {
                write!(f, "its cICP chunk says HLG, which is high dynamic range; {UNCONVERTED}")
            }
            Self::NothingVisible => {
                f.write_str("its alpha is 0 everywhere, so nothing will show: see `alpha = ignore`")
            }
            Self::ExtraChannel => f.write_str(
                "its extra channel is not marked as alpha, and is read as alpha: see `alpha = data`",
            ),
            Self::UnusedChannel => f.write_str(
                "it says that it has no alpha, so the channel beside its colours is dropped: `undeclared_alpha` keeps it",
            ),
            Self::Orientation { leftward, upward } => {
                let (x, y) = (if leftward { 'l' } else { 'r' }, if upward { 'u' } else { 'd' });
                let hint = if upward { ": see `flip_y`" } else { "" };
                write!(f, "its KTXorientation is \"{x}{y}\", which is not applied{hint}")
            }
            Self::Swizzle(swizzle) => write!(f, "its KTXswizzle is not applied: see `swizzle = {swizzle}`"),
            Self::Primaries(number) => {
                let name = ktx2::ColorPrimaries::new(number).map(|primaries| format!("{primaries:?}"));
                write!(f, "its colour primaries are {}, not BT.709; {UNCONVERTED}", name.unwrap_or_default())
            }
            Self::MissingLevels { present, promised } => {
                write!(f, "it is truncated: only {present} of its {promised} mip levels are there")
            }
            Self::ErrorBlocks { illegal, hdr } => {
                write!(f, "{illegal} of its blocks are illegal and {hdr} are HDR: they decode to magenta")
            }
            Self::BeyondDisplayWindow => f.write_str("the pixels beyond its display window are left out"),
            Self::NotANumber(count) => write!(f, "NaN becomes 0 in {count} of its values"),
            Self::Negative(count) => {
                write!(f, "a negative number becomes 0 in {count} of its values: see `signed`")
            }
            Self::Clamped(count) => write!(f, "the half float's limit of 65504 clamps {count} of its values"),
            Self::SignedIntegers(negative) => write!(
                f,
                "its signed integers are read as fractions of the largest, and {negative} negative ones become 0"
            ),
            Self::Signed => {
                f.write_str("its signed values, from -1 to 1, are read as unsigned ones from 0 to 1")
            }
        }
    }
}
