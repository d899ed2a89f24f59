//! Which differences count.

use crate::error::{Result, ensure};
use crate::options::AlphaMode;
use crate::texture::Texture;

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
    /// Whether colour counts where the reference is transparent.
    pub(super) hidden_counts: bool,
}

impl Scoring {
    /// Counts the first `channels` of red, green, blue and alpha, in every texel.
    pub fn new(channels: u32) -> Result<Self> {
        ensure!((1..=4).contains(&channels), InvalidArgument, "an image has 1 to 4 channels, not {channels}");
        Ok(Self { channels: channels as usize, hidden_counts: true })
    }

    /// Counts the channels that `texture` stores, but with straight alpha no colour that is hidden.
    pub fn of(texture: &Texture) -> Self {
        Self::of_stored(texture.descriptor.channels, texture.alpha_mode())
    }

    /// [`of`](Self::of) a texture that is yet to be made.
    pub(crate) fn of_stored(channels: usize, alpha: AlphaMode) -> Self {
        Self {
            channels: channels.min(if alpha == AlphaMode::Opaque { 3 } else { 4 }),
            hidden_counts: alpha != AlphaMode::Straight,
        }
    }

    /// Sets whether colour counts where the reference is transparent.
    #[must_use]
    pub fn hidden_color(self, counts: bool) -> Self {
        Self { hidden_counts: counts, ..self }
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
