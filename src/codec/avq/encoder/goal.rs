//! What the user asked for: a size, a quality, both or neither.

use super::allocate::Quotas;
use super::candidate::{Aim, Candidate};
use super::search::Search;
use crate::codec::interface::Job;
use crate::metrics::PsnrTarget;
use crate::runtime::error::{Result, ensure};

/// The size of a texture when nothing is asked for, in bits a texel.
const DEFAULT_BITS: f64 = 3.0;

/// Headers take over 500 bytes of any file, and a codebook pays only when many blocks share it. So at the default rate a
/// small texture is poor. It may grow to reach [`SMALL_TARGET`], by up to [`SMALL_ALLOWANCE`] words and to no more than
/// [`SMALL_FILE`], which is the 4 KiB that most file systems would give it anyway.
const SMALL_TARGET: PsnrTarget = PsnrTarget { decibels: 40.0 };
const SMALL_ALLOWANCE: u64 = 512;
const SMALL_FILE: u64 = 1024;

/// With nothing asked for, a file may have this many words however few its texels.
const SMALLEST_DEFAULT: u64 = 256;

/// A size that is at most this many words under the least possible gives the least. A tiny texture cannot meet a rate
/// that suits the rest of a project, and 1 KiB is too little to stop a build for.
const TOLERATED_EXCESS: u64 = 256;

/// With twice the bits of a literal block, any model is exact. A larger size would change nothing.
const MOST_BITS_A_BLOCK: u64 = 1024;

/// Finds the candidate that meets the job's options.
pub(super) fn meet<'a>(job: &Job, search: &Search<'a>) -> Result<Candidate<'a>> {
    let texels: f64 = job.images.iter().map(|image| image.size().texels() as f64).sum();
    let (words_at, least) = (|bits: f64| (bits * texels / 32.0) as u64, search.least_words()?);
    let most_words = job.options.bits.map(|bits| {
        ensure!(
            words_at(bits) + TOLERATED_EXCESS >= least,
            TargetMissed,
            "`bits = {bits}` cannot be met: the least for this texture is {:.2} bits a texel",
            (3200.0 * least as f64 / texels + 0.001).ceil() / 100.0
        );
        Ok(words_at(bits).clamp(least, least + MOST_BITS_A_BLOCK * job.blocks() as u64 / 32 + SMALL_FILE))
    });
    let for_quality = |target: PsnrTarget| search.best(Aim::Quality(&Quotas::new(job, target)));
    match (job.options.target_psnr, most_words.transpose()?) {
        (Some(decibels), Some(words)) => match for_quality(PsnrTarget { decibels })? {
            candidate if candidate.words <= words => Ok(candidate),
            too_large => {
                drop(too_large);
                search.best(Aim::Size(words))
            }
        },
        (Some(decibels), None) => for_quality(PsnrTarget { decibels }),
        (None, Some(words)) => search.best(Aim::Size(words)),
        (None, None) => {
            let usual = words_at(DEFAULT_BITS).max(SMALLEST_DEFAULT);
            // Many thin layers pay more for their padding than the default allows.
            let usual = if usual < least { least + usual } else { usual };
            let roomy = (usual + SMALL_ALLOWANCE).min(SMALL_FILE);
            if roomy <= usual {
                return search.best(Aim::Size(usual));
            }
            match for_quality(SMALL_TARGET)? {
                good if (usual..=roomy).contains(&good.words) => Ok(good),
                good => search.best(Aim::Size(good.words.clamp(usual, roomy))),
            }
        }
    }
}
