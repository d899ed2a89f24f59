//! How far a decoded image is from its source.

mod angle;
mod leak;
mod mpsnr;
mod pairs;
mod psnr;
mod scores;
mod scoring;
mod smoothness;
mod ssim;
#[cfg(feature = "ssimulacra2")]
mod ssimulacra;
mod surfaces;
mod target;

pub use angle::Angles;
pub use leak::AlphaLeak;
pub use mpsnr::mpsnr;
pub use mpsnr::signed_mpsnr;
pub(crate) use mpsnr::{mpsnr_of_pairs, mpsnr_of_surfaces, texture_mpsnr};
pub(crate) use pairs::check_same_size;
pub use psnr::psnr;
pub(crate) use psnr::{EXACT, POOR, Tally};
pub use scores::Scores;
pub use scoring::Scoring;
pub(crate) use smoothness::smoothness;
pub use ssim::ssim;
pub use surfaces::SurfaceScore;
pub(crate) use surfaces::score_surfaces;
pub(crate) use target::{PsnrTarget, lowest_of_layers};
