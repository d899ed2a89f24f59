//! Finds the smallest codebook that reaches a PSNR: doubles the size until one does, then bisects.

use super::encode::encode;
use crate::codec::interface::Job;
use crate::metrics::{Scoring, Tally};
use crate::options::IndexBits;
use crate::runtime::codec::vq::layout::{MOST_ENTRIES, MOST_NARROW_ENTRIES};
use crate::runtime::error::{Result, ensure};
use crate::runtime::texture::Texture;

/// About how many sizes are tried.
const TRIES: f64 = 20.0;

/// What doubling a large codebook may gain, in dB. On photographs it is about 1.
const MOST_GAIN: f64 = 3.0;

pub(super) fn encode_to(job: &Job, target: f64) -> Result<Texture> {
    let attempt = |entries: usize| {
        let texture = encode(job, entries, 1.0 / TRIES)?;
        let level_0 = &job.images[..job.description.layers as usize];
        Ok::<_, crate::runtime::error::Error>((
            Tally::of_texture(level_0, &texture, Scoring::of(&texture)).psnr(),
            texture,
        ))
    };
    let is_narrow = job.options.index_bits == Some(IndexBits::Eight);
    let most = job
        .options
        .codebook
        .map_or(if is_narrow { MOST_NARROW_ENTRIES } else { MOST_ENTRIES }, |entries| entries as usize);
    let (mut too_few, mut enough) = (1, 2);
    let (mut psnr, mut best) = attempt(enough)?;
    while psnr < target {
        ensure!(
            enough < most,
            TargetMissed,
            "no codebook reaches {target} dB: the largest, of {most} entries, gives {psnr:.2} dB"
        );
        // Only `auto` caps the codebook, and it has no use for the figure of the largest.
        let is_hopeless = psnr + MOST_GAIN * f64::from((most / enough).ilog2()) < target;
        ensure!(
            job.options.codebook.is_none() || enough < 256 || !is_hopeless,
            TargetMissed,
            "no codebook reaches {target} dB"
        );
        (too_few, enough) = (enough, 2 * enough);
        (psnr, best) = attempt(enough)?;
    }
    while enough - too_few > 1 {
        let middle = too_few.midpoint(enough);
        match attempt(middle)? {
            (psnr, texture) if psnr >= target => (enough, best) = (middle, texture),
            _ => too_few = middle,
        }
    }
    Ok(best)
}
