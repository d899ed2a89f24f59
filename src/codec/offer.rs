//! A format's place in comparisons.

use crate::options::Tuning;
use crate::runtime::image::Image;

/// How a format is offered to someone who has named none.
#[derive(Debug)]
pub(crate) struct Offer {
    /// Formats are listed by this: our own from the best, then those of hardware.
    pub place: u8,
    /// Whether it can store all that an image holds, and wastes no channel on it.
    pub suits: fn(&Image) -> bool,
    /// Other settings that are worth a look after the defaults.
    pub variants: &'static [Variant],
    /// The settings that are tried when the smallest of our formats is asked for.
    pub entrants: &'static [Entrant],
}

/// A word for some settings, and what sets them.
pub(crate) type Variant = (&'static str, fn(&mut Tuning));

/// The fewest bits a texel that some settings can take, and what sets them. That function is also told how many bytes
/// beyond those bits a file may have and still be the smallest.
pub(crate) type Entrant = (f64, fn(&mut Tuning, usize));

impl Offer {
    /// For one of our own formats.
    pub(crate) const fn own(
        place: u8,
        variants: &'static [Variant],
        entrants: &'static [Entrant],
    ) -> Option<Self> {
        Some(Self { place, suits: |_| true, variants, entrants })
    }

    /// For a format of hardware that suits any image.
    pub(crate) const fn always(place: u8, variants: &'static [Variant]) -> Option<Self> {
        Self::own(place, variants, &[])
    }

    pub(crate) const fn when(place: u8, suits: fn(&Image) -> bool) -> Option<Self> {
        Some(Self { place, suits, variants: &[], entrants: &[] })
    }
}
