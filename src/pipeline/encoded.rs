//! What a recipe gives back.

use super::concern::EncodeWarning;
use crate::metrics::{AlphaLeak, SurfaceScore};
use crate::purpose::Role;
use crate::runtime::container::Packaging;
use crate::runtime::texture::Texture;
use std::time::Duration;

/// A texture that has just been made, with what a user should know of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Encoded {
    /// The result. [`Texture::save`] writes it.
    pub texture: Texture,
    /// The kind of file that the recipe asks for, to give to [`Texture::save_with`].
    pub packaging: Packaging,
    /// The role that was named or guessed.
    pub role: Option<Role>,
    /// What was lost or is likely to surprise, in the order in which it was found.
    pub warnings: Vec<EncodeWarning>,
    /// How good it is, and how it was made.
    pub report: Report,
    /// Whether its blocks were chosen for a small download.
    #[cfg_attr(not(feature = "json"), expect(dead_code, reason = "only its record tells of it"))]
    pub(crate) has_rdo: bool,
}

/// The figures of one encode.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// How near level 0 is to its source.
    pub score: Score,
    /// The layer and level that is furthest from its source. A mip, one layer among many or a sprite in an empty atlas
    /// may be far worse than the `score`.
    pub worst: SurfaceScore,
    /// For a normal map that was encoded, the mean angle between its normals and the source's, in degrees.
    pub angular_error_degrees: Option<f64>,
    /// What has been lost of the alpha that should be exact.
    pub alpha_leak: AlphaLeak,
    /// How the blocks came to be.
    pub route: Route,
    /// The time from pixels in memory to blocks in memory. For a file that was encoded while it was read, it is the
    /// time in which any thread was encoding. It is zero if nothing was encoded, and in a browser, which has no clock
    /// that the standard library can read.
    pub encode_time: Duration,
}

impl Report {
    /// A report with no angle, no leak and no time.
    pub(super) fn new(score: Score, worst: SurfaceScore, route: Route) -> Self {
        Self {
            score,
            worst,
            angular_error_degrees: None,
            alpha_leak: AlphaLeak::default(),
            route,
            encode_time: Duration::ZERO,
        }
    }
}

/// A measure of quality, in dB. An exact result has 60.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Score {
    /// As [`Encoder::psnr`](crate::Encoder::psnr) takes it, for a source of 8 bits.
    Psnr(f64),
    /// As [`mpsnr`](crate::mpsnr) takes it, for a source of high dynamic range.
    Mpsnr(f64),
}

impl Score {
    /// The figure.
    pub fn decibels(self) -> f64 {
        match self {
            Self::Psnr(decibels) | Self::Mpsnr(decibels) => decibels,
        }
    }

    /// The name of the measure in lower case, as in the command's JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Psnr(_) => "psnr",
            Self::Mpsnr(_) => "mpsnr",
        }
    }
}

/// How a texture's blocks came to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Route {
    /// The sources were read whole, and then encoded.
    Encoded,
    /// The file was encoded band by band while it was read, which gives the same blocks.
    Streamed,
    /// The source was a texture of the very kind that was asked for, so encoding it again could only have lost more.
    Copied,
    /// A real-time encoder made them from another texture's.
    Transcoded,
}
