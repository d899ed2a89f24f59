//! Which differences count.

use crate::runtime::error::{Result, ensure};
use crate::runtime::image::Texel;
use crate::runtime::texture::{Descriptor, Texture};
use crate::runtime::values::{AlphaMode, AlphaSupport};
use std::fmt;

/// Alpha in a little-endian texel.
pub(super) const ALPHA_BITS: u32 = 0xff00_0000;

/// Which differences between two images count, for a whole set of [`Scores`](crate::Scores).
///
/// ```
/// use texnodal::{EncodeOptions, Format, Image, Scoring};
/// let image = Image::open("assets/foliage.png")?;
/// let texture = texnodal::encode(&image, &EncodeOptions::new(Format::Bc3))?;
/// let scores = Scoring::of(&texture).measure(&image, &texture.decode(0, 0)?)?;
/// assert!(scores.psnr > 35.0 && scores.alpha_psnr.is_some());
/// # Ok::<(), texnodal::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scoring {
    /// How many of R, G, B and A.
    pub(super) channels: usize,
    /// The bits of a little-endian texel of the reference that make its colour count, if any is set. `None` if
    /// all colour counts.
    shown_by: Option<u32>,
}

impl Scoring {
    /// RGB in every texel, and alpha if asked for.
    pub(crate) fn plain(alpha: bool) -> Self {
        Self { channels: 3 + usize::from(alpha), shown_by: None }
    }

    /// Counts the first `channels` of red, green, blue and alpha, in every texel.
    pub fn new(channels: u32) -> Result<Self> {
        ensure!((1..=4).contains(&channels), InvalidArgument, "an image has 1 to 4 channels, not {channels}");
        Ok(Self { channels: channels as usize, shown_by: None })
    }

    /// Counts the channels that `texture` stores, but where alpha is opacity, no colour that is hidden.
    pub fn of(texture: &Texture) -> Self {
        Self::of_stored(texture.descriptor(), texture.alpha_mode())
    }

    /// [`of`](Self::of) a texture that is yet to be made.
    pub(crate) fn of_stored(format: &Descriptor, alpha: AlphaMode) -> Self {
        // A cut-out format stores no colour under a transparent texel, whatever its alpha stands for.
        let is_cut_out = format.alpha == AlphaSupport::CutOut && alpha != AlphaMode::Opaque;
        Self { channels: format.channels, shown_by: None }.alpha_mode(if is_cut_out {
            AlphaMode::Straight
        } else {
            alpha
        })
    }

    /// Sets what alpha means. Straight alpha of 0 hides a texel's colour. Premultiplied alpha of 0 hides only black,
    /// since any other colour would still be added to what lies behind. Opaque alpha does not count.
    #[must_use]
    pub fn alpha_mode(self, alpha: AlphaMode) -> Self {
        match alpha {
            AlphaMode::Opaque => Self { shown_by: None, ..self.without_alpha() },
            AlphaMode::Straight => Self { shown_by: Some(ALPHA_BITS), ..self },
            AlphaMode::Premultiplied => Self { shown_by: Some(u32::MAX), ..self },
            // Alpha that is data hides nothing.
            _ => Self { shown_by: None, ..self },
        }
    }

    /// Whether the colour of this texel of the reference counts.
    #[inline(always)]
    pub(super) fn shows(self, texel: Texel) -> bool {
        self.shown_by.is_none_or(|bits| u32::from_le_bytes(texel) & bits != 0)
    }

    /// What counts of a texel of the reference, with 0 in place of the rest.
    pub(crate) fn counted(self, texel: Texel) -> Texel {
        std::array::from_fn(|c| if c < self.channels && (c == 3 || self.shows(texel)) { texel[c] } else { 0 })
    }

    /// What alpha is taken to mean. It is opaque if it neither counts nor hides anything.
    pub fn get_alpha_mode(self) -> AlphaMode {
        match self.shown_by {
            Some(ALPHA_BITS) => AlphaMode::Straight,
            Some(_) => AlphaMode::Premultiplied,
            None if self.channels == 4 => AlphaMode::Data,
            None => AlphaMode::Opaque,
        }
    }

    /// Leaves alpha out.
    #[must_use]
    pub fn without_alpha(self) -> Self {
        Self { channels: self.channels.min(3), ..self }
    }

    /// How many of red, green, blue and alpha count.
    pub fn channels(self) -> u32 {
        self.channels as u32
    }
}

/// Says what counts, as in `RGB` or `RGBA with alpha as data`.
impl fmt::Display for Scoring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let channels = ["red", "red and green", "RGB", "RGBA"][self.channels - 1];
        match self.get_alpha_mode() {
            AlphaMode::Straight => write!(f, "{channels} without hidden colour"),
            AlphaMode::Premultiplied => write!(f, "premultiplied {channels}"),
            AlphaMode::Data => write!(f, "{channels} with alpha as data"),
            _ => f.write_str(channels),
        }
    }
}
