//! How little detail a picture has, which tells how well it hides errors.

use super::psnr::decibels;
use crate::runtime::image::{Image, Texel};
use rayon::prelude::*;

/// The side of the blocks whose variance is taken.
const SIDE: usize = 4;

/// The PSNR that a picture would have if each block of 4x4 texels were flat, with the geometric mean of the blocks'
/// errors in place of their sum. That mean follows the quiet parts, which are where errors show.
///
/// It is about 24 dB for grass, 37 for a portrait, and 48 for one flat colour. Where alpha `is_opacity`, blocks that are
/// wholly transparent are left out.
pub(crate) fn smoothness(image: &Image, is_opacity: bool) -> f64 {
    let width = image.size().width;
    // The sums of the bands are added in order, so that the result is the same on any number of threads.
    let bands: Vec<(f64, usize)> = image
        .pixels()
        .par_chunks(SIDE * width)
        .map(|band| sum_of_logarithms(band, width, is_opacity))
        .collect();
    let (sum, blocks) = bands.iter().fold((0.0, 0), |all, band| (all.0 + band.0, all.1 + band.1));
    decibels(libm::exp(sum / blocks.max(1) as f64), 1.0)
}

/// The sum over a band's blocks of the logarithm of their variance, and their number. The variance is raised by 1, the
/// least step of a value, so that a flat block has a logarithm.
fn sum_of_logarithms(band: &[Texel], width: usize, is_opacity: bool) -> (f64, usize) {
    let block_at = |x: usize| band.chunks(width).flat_map(move |row| &row[x..width.min(x + SIDE)]);
    let blocks = (0..width).step_by(SIDE).map(block_at);
    let shown = blocks.filter(|block| !is_opacity || block.clone().any(|texel| texel[3] > 0));
    shown.fold((0.0, 0), |(sum, count), block| (sum + libm::log(1.0 + variance(block)), count + 1))
}

/// The mean of the variances of red, green and blue.
fn variance<'a>(texels: impl Iterator<Item = &'a Texel>) -> f64 {
    let (mut count, mut sums, mut squares) = (0, [0; 3], 0);
    for texel in texels {
        count += 1;
        for (sum, &value) in sums.iter_mut().zip(texel) {
            *sum += u32::from(value);
            squares += u32::from(value).pow(2);
        }
    }
    let spread = count * squares - sums.iter().map(|sum| sum * sum).sum::<u32>();
    f64::from(spread) / f64::from(3 * count * count)
}
