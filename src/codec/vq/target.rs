//! Finds the smallest codebook that reaches a PSNR: doubles the size until one does, then bisects.

use super::encode::encode;
use super::layout::MOST_ENTRIES;
use crate::codec::interface::Job;
use crate::error::{Result, ensure};
use crate::metrics::{Scoring, Tally};
use crate::texture::Texture;

/// About how many sizes are tried.
const TRIES: f64 = 20.0;

pub(super) fn encode_to(job: &Job, target: f64) -> Result<Texture> {
    let attempt = |entries: usize| {
        let texture = encode(job, entries, 1.0 / TRIES)?;
        let level_0 = &job.images[..job.description.layers as usize];
        Ok::<_, crate::error::Error>((
            Tally::of_texture(level_0, &texture, Scoring::of(&texture)).psnr(),
            texture,
        ))
    };
    let (mut too_few, mut enough) = (1, 2);
    let (mut psnr, mut best) = attempt(enough)?;
    while psnr < target {
        ensure!(
            enough < MOST_ENTRIES,
            TargetMissed,
            "no codebook reaches {target} dB: the largest, of {MOST_ENTRIES} entries, gives {psnr:.2} dB"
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
