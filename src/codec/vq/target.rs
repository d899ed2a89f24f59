//! Finds the smallest codebook with which each layer reaches a PSNR.

use super::encode::{encode, holds_every_tile};
use crate::codec::interface::Job;
use crate::metrics::lowest_of_layers;
use crate::options::IndexBits;
use crate::runtime::codec::vq::layout::{MOST_ENTRIES, MOST_NARROW_ENTRIES};
use crate::runtime::error::{Result, ensure};
use crate::runtime::texture::Texture;

/// About how many sizes are tried. It only paces the progress bar.
const TRIES: f64 = 20.0;

/// Doubles the size until one is enough, and then bisects.
pub(super) fn encode_to(job: &Job, target: f64) -> Result<Texture> {
    let is_narrow = job.options.index_bits == Some(IndexBits::Eight);
    let most = if is_narrow { MOST_NARROW_ENTRIES } else { MOST_ENTRIES };
    let (mut too_few, mut entries) = (1, 2);
    loop {
        let (psnr, texture) = attempt(job, entries)?;
        if psnr >= target {
            return bisect(job, target, too_few, entries, texture);
        }
        ensure!(
            entries < most,
            TargetMissed,
            "no codebook reaches {target} dB: the largest, of {most} entries, gives {psnr:.2} dB"
        );
        (too_few, entries) = (entries, 2 * entries);
    }
}

/// The same for a contest of formats, which `vq` loses with more than `most` entries. It gives up as early as it can.
///
/// A codebook of over 256 entries takes seconds to train, and then has indices of 4 bits a texel, at which `avq` is far
/// better. It wins only on art whose every tile it can hold, and that needs no training.
pub(super) fn encode_within(job: &Job, target: f64, most: usize) -> Result<Texture> {
    let is_wide = most > MOST_NARROW_ENTRIES;
    ensure!(!is_wide || holds_every_tile(job, most), TargetMissed, "{most} entries do not hold every tile");
    let (psnr, texture) = attempt(job, most)?;
    ensure!(psnr >= target, TargetMissed, "{most} entries give {psnr:.2} dB");
    if is_wide { Ok(texture) } else { bisect(job, target, 0, most, texture) }
}

/// Narrows down a size that is `too_few` and one that is `enough`, whose texture is `best`.
fn bisect(
    job: &Job,
    target: f64,
    mut too_few: usize,
    mut enough: usize,
    mut best: Texture,
) -> Result<Texture> {
    while enough - too_few > 1 {
        let middle = too_few.midpoint(enough);
        match attempt(job, middle)? {
            (psnr, texture) if psnr >= target => (enough, best) = (middle, texture),
            _ => too_few = middle,
        }
    }
    Ok(best)
}

/// A texture of so many `entries`, and the PSNR of its worst layer.
fn attempt(job: &Job, entries: usize) -> Result<(f64, Texture)> {
    let texture = encode(job, entries, 1.0 / TRIES)?;
    Ok((lowest_of_layers(&job.images[..job.description.layers as usize], &texture), texture))
}
