//! The figures and the picture that compare an image with its reference.

use super::pairs::{check_same_size, mean_over};
use super::psnr::Tally;
use super::scoring::Scoring;
use super::ssim::plane_ssim;
use crate::runtime::error::{Result, ensure};
use crate::runtime::image::{Image, luma};
use crate::runtime::texture::Texture;

/// How near an image is to its reference.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scores {
    /// In dB, as in [`psnr`](crate::psnr).
    pub psnr: f64,
    /// As in [`ssim`](crate::ssim), over the windows whose middle is not hidden; `None` if there is none.
    pub ssim: Option<f64>,
    /// The largest difference in any channel.
    pub max_error: u8,
    /// The PSNR of alpha alone, if it counts.
    pub alpha_psnr: Option<f64>,
    /// The SSIM of alpha alone, if it counts.
    pub alpha_ssim: Option<f64>,
}

impl Scoring {
    /// Fails if the sizes differ.
    pub fn measure(self, reference: &Image, other: &Image) -> Result<Scores> {
        check_same_size(reference.size(), other.size())?;
        Ok(self.measure_pairs(&[(reference, other)]))
    }

    /// The scores over all the `pairs` of a reference and an image of its size. Each SSIM is the mean of theirs.
    pub(crate) fn measure_pairs(self, pairs: &[(&Image, &Image)]) -> Scores {
        let (tally, has_alpha) = (Tally::of_pairs(pairs, self), self.channels == 4);
        let of_color = |reference: &Image, other: &Image| {
            let lumas = |a, b| [luma(a), luma(if self.shows(a) { b } else { a })];
            plane_ssim(reference, other, |a| self.shows(a), lumas)
        };
        let of_alpha = |reference: &Image, other: &Image| {
            plane_ssim(reference, other, |_| true, |a, b| [a[3].into(), b[3].into()])
        };
        Scores {
            psnr: tally.psnr(),
            ssim: mean_over(pairs, of_color),
            max_error: tally.largest,
            alpha_psnr: has_alpha.then(|| tally.beyond(Tally::of_pairs(pairs, self.without_alpha())).psnr()),
            alpha_ssim: has_alpha.then(|| mean_over(pairs, of_alpha)).flatten(),
        }
    }

    /// The PSNR of level 0 against a reference for each layer, with no decoded copy in memory.
    pub fn texture_psnr(self, references: &[&Image], texture: &Texture) -> Result<f64> {
        let same = references.len() == texture.layers() as usize
            && references.iter().all(|image| image.size() == texture.description().size(0));
        ensure!(same, InvalidArgument, "the texture's size or layers differ from the reference's");
        Ok(Tally::of_texture(references, texture, self).psnr())
    }

    /// A grey image of each texel's largest difference. Fails if the sizes differ.
    pub fn error_map(self, reference: &Image, other: &Image) -> Result<Image> {
        check_same_size(reference.size(), other.size())?;
        Ok(Image::generate(reference.size(), |x, y| {
            let (a, b) = (reference.row(y)[x], other.row(y)[x]);
            let first = if self.shows(a) { 0 } else { 3 };
            let largest = (first..self.channels).map(|c| a[c].abs_diff(b[c])).max().unwrap_or(0);
            [largest, largest, largest, 255]
        }))
    }
}
