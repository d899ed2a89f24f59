//! Normal maps, whose Z need not be stored.
//!
//! In tangent space Z is never negative, so a decoder can compute it from X and Y. The encoder then works on copies of
//! the images with a constant blue, which costs no bits. Blocks are still judged against the true Z.

use crate::codec::interface::Job;
use crate::metrics::{PsnrTarget, Scoring};
use crate::runtime::image::normals::with_z;
use crate::runtime::image::{Image, Texel};
use rayon::prelude::*;

/// The blue that is stored. A shader that does not rebuild Z still gets a vector that points the right way.
const STORED_BLUE: u8 = 255;

/// Z is left out only if rebuilding it alone would leave every surface at this PSNR or better. Unit vectors give over 55.
/// A map in object space, half of whose Z is negative, gives under 20.
const LEAST_PSNR: f64 = 45.0;

/// It must also be this far above any target, which leaves half of the allowed error to the codes.
const HEADROOM: f64 = 3.0;

/// The job's images with a constant blue, if it is a normal map whose Z can be rebuilt.
pub(super) fn without_z(job: &Job) -> Option<Vec<Image>> {
    let decibels = job.options.target_psnr.map_or(LEAST_PSNR, |target| LEAST_PSNR.max(target + HEADROOM));
    let scoring = Scoring::of_stored(job.descriptor, job.description.alpha);
    let can_be_rebuilt = |image: &&Image| {
        let square = |&texel: &Texel| u64::from(with_z(texel)[2].abs_diff(texel[2])).pow(2);
        image.pixels().par_iter().map(square).sum::<u64>()
            <= PsnrTarget { decibels }.allowances(image, scoring)[0]
    };
    let flattened = |&image: &&Image| {
        let mut copy = image.clone();
        copy.pixels_mut().iter_mut().for_each(|texel| texel[2] = STORED_BLUE);
        copy
    };
    (job.description.is_plain_normal_map() && job.images.iter().all(can_be_rebuilt))
        .then(|| job.images.iter().map(flattened).collect())
}
