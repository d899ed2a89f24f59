//! What a user should know about an image that was read all the same.

use std::fmt;

/// Something in an image file that its pixels do not reflect.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// The file has a colour profile other than sRGB. Its values are used unconverted.
    ColorProfile,
    /// The file declares this gamma, which is not sRGB's 0.45455. Its values are used unconverted.
    Gamma(f64),
    /// The file is an animation. Its first frame is used.
    Animation,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ColorProfile => {
                f.write_str("its colour profile is not sRGB; the values are used unconverted")
            }
            Self::Gamma(gamma) => {
                write!(f, "its gamma is {gamma:.3}, not sRGB's; the values are used unconverted")
            }
            Self::Animation => f.write_str("it is an animation; only the first frame is used"),
        }
    }
}
