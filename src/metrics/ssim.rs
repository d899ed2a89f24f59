//! The structural similarity index of Wang, Bovik, Sheikh and Simoncelli (2004).

use crate::runtime::error::{Result, error};
use crate::runtime::image::{Image, Texel, luma};
use rayon::prelude::*;

const WINDOW: usize = 11;
const SIGMA: f64 = 1.5;
const C1: f64 = (0.01 * 255.0) * (0.01 * 255.0);
const C2: f64 = (0.03 * 255.0) * (0.03 * 255.0);

/// Rows of windows that one task covers.
const BAND: usize = 64;

/// Mean SSIM on Rec. 601 grey, over every 11x11 Gaussian window that lies within the images.
///
/// Fails if the sizes differ, or a side is under 11.
pub fn ssim(reference: &Image, other: &Image) -> Result<f64> {
    super::pairs::check_same_size(reference.size(), other.size())?;
    plane_ssim(reference, other, |_| true, |a, b| [luma(a), luma(b)])
        .ok_or_else(|| error!(InvalidArgument, "SSIM needs at least {WINDOW}x{WINDOW} pixels"))
}

/// SSIM between the two planes that `values` makes of each pair of texels, over the windows in whose middle `a`
/// has a texel that `counts`.
pub(super) fn plane_ssim(
    a: &Image,
    b: &Image,
    counts: impl Fn(Texel) -> bool + Sync,
    values: impl Fn(Texel, Texel) -> [f64; 2] + Sync,
) -> Option<f64> {
    let (across, down) = (a.size().width.checked_sub(WINDOW)? + 1, a.size().height.checked_sub(WINDOW)? + 1);
    let bell: [f64; WINDOW] = std::array::from_fn(|i| (-0.5 * ((i as f64 - 5.0) / SIGMA).powi(2)).exp());
    let weights = bell.map(|weight| weight / bell.iter().sum::<f64>());
    let blur = |taps: &mut dyn Iterator<Item = &[[f64; 4]]>| {
        let mut sums = vec![[0.0; 4]; across];
        for (tap, weight) in taps.zip(weights) {
            sums.as_flattened_mut()
                .iter_mut()
                .zip(tap.as_flattened())
                .for_each(|(sum, value)| *sum += weight * value);
        }
        sums
    };
    let blurred_row = |y: usize| {
        let pairs = a.row(y).iter().zip(b.row(y)).map(|(&a, &b)| values(a, b));
        let moments: Vec<_> = pairs.map(|[x, y]| [x, y, x * x + y * y, x * y]).collect();
        blur(&mut moments.windows(across))
    };
    let similarity = |[x, y, squares, product]: [f64; 4]| {
        let means = x * x + y * y;
        (2.0 * x * y + C1) * (2.0 * (product - x * y) + C2) / ((means + C1) * (squares - means + C2))
    };
    let band_sum = |top: usize| {
        let rows: Vec<_> = (top..down.min(top + BAND) + WINDOW - 1).map(blurred_row).collect();
        let windows = rows.windows(WINDOW).flat_map(|taps| blur(&mut taps.iter().map(Vec::as_slice)));
        let middles = (top..).flat_map(|y| &a.row(y + WINDOW / 2)[WINDOW / 2..][..across]);
        let counted = windows.zip(middles).filter(|&(_, &middle)| counts(middle));
        counted.fold((0.0, 0), |(sum, count), (moments, _)| (sum + similarity(moments), count + 1))
    };
    let sums: Vec<(f64, usize)> = (0..down).into_par_iter().step_by(BAND).map(band_sum).collect();
    let (sum, count) = sums.iter().fold((0.0, 0), |all, band| (all.0 + band.0, all.1 + band.1));
    (count > 0).then(|| sum / count as f64)
}
