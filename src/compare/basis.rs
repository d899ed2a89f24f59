//! [`Basis`]: what a score was taken on.

use crate::metrics::Scoring;
use std::fmt;

/// The figure by which a trial is ranked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// PSNR, for a source of 8 bits.
    Psnr,
    /// mPSNR, for a source of high dynamic range.
    Mpsnr,
    /// The mean angle, for a normal map. Its PSNR depends on which channels store the normals, and the angle does not.
    Angle,
}

/// What a score was taken on. Two scores can be ranked together only if their bases are equal.
///
/// It is displayed in words, as in `RGB, in level 2`. Bases with the same words still differ if their options made
/// different pictures of the source, as flipping it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Basis {
    /// The figure to rank by.
    pub measure: Measure,
    /// Which differences count in that figure.
    pub scoring: Scoring,
    /// The mip level.
    pub level: u32,
    /// The width and height of that level.
    pub size: (u32, u32),
    /// How many layers were scored, from the first.
    pub layers: u32,
    /// Whether the source or the texture has more layers than those.
    pub omits_layers: bool,
    /// Whether the source was resampled to another size.
    pub is_resized: bool,
    /// A checksum of all that counts in the reference.
    pub(super) picture: u32,
}

impl fmt::Display for Basis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { level, size: (width, height), layers, .. } = *self;
        match self.measure {
            Measure::Angle => f.write_str("the angles of normals")?,
            _ => write!(f, "{}", self.scoring)?,
        }
        if level > 0 {
            write!(f, ", in level {level}")?;
        }
        match layers {
            1 if self.omits_layers => f.write_str(", in the first layer")?,
            1 => {}
            _ => write!(f, ", in {layers} layers")?,
        }
        if self.is_resized {
            write!(f, ", of the source resized to {width}x{height}")?;
        }
        Ok(())
    }
}
