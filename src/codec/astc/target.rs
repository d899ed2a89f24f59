//! The largest footprint that reaches a PSNR.
//!
//! A larger one is not always worse, as on art in tiles of its size, so all are tried from the largest down. Each is given
//! up as soon as its errors have used the allowance, which for most is early.

use super::encoder::SurfaceEncoder;
use crate::codec::interface::Job;
use crate::metrics::{Scoring, Tally};
use crate::runtime::codec::astc::layout::Astc;
use crate::runtime::error::{ErrorKind, Result, ensure, error};
use crate::runtime::image::{Image, Size};
use crate::runtime::texture::{Descriptor, Layout, Surface, Texture};
use crate::runtime::values::BlockSize;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// `descriptors` has one for each footprint.
pub(super) fn encode_largest(job: &Job, descriptors: &'static [Descriptor], psnr: f64) -> Result<Texture> {
    let (level_0, scoring) = (
        &job.images[..job.description.layers as usize],
        Scoring::of_stored(job.descriptor, job.description.alpha),
    );
    let allowance: u64 =
        level_0.iter().map(|image| Tally::of_images(image, image, scoring).squares_at(psnr)).sum();
    let superpixels = job.all_superpixels()?;
    // The failures together take about as long as this many whole encodes.
    let share = 1.0 / 5.0;
    for (&block, descriptor) in BlockSize::ALL.iter().zip(descriptors).rev() {
        let attempt =
            Job { descriptor, images: job.images.clone(), segmentation: superpixels.as_deref(), ..*job };
        let (encoder, squares, mut number) = (SurfaceEncoder::new(&attempt, block), AtomicU64::new(0), 0);
        let is_last = block == BlockSize::ALL[0];
        let result = attempt.build(Astc(block), |image, words| {
            number += 1;
            encoder.encode(image, words, &|row, words| {
                job.progress.advance(
                    share * (words.len() / 4 * descriptor.footprint.texels()) as f64
                        / job.descriptor.footprint.texels() as f64,
                )?;
                let more =
                    if number <= level_0.len() { squares_of(&attempt, block, image, row, words) } else { 0 };
                ensure!(
                    is_last || squares.fetch_add(more, Relaxed) + more <= allowance,
                    TargetMissed,
                    "the allowance is used"
                );
                Ok(())
            })
        });
        match result {
            Err(error) if error.kind() == ErrorKind::TargetMissed => {}
            Ok(texture) if is_last => return reached(texture, level_0, scoring, psnr),
            result => return result,
        }
    }
    Err(error!(TargetMissed, "no block size reaches {psnr} dB"))
}

fn reached(texture: Texture, level_0: &[&Image], scoring: Scoring, psnr: f64) -> Result<Texture> {
    let best = Tally::of_texture(level_0, &texture, scoring).psnr();
    ensure!(
        best >= psnr,
        TargetMissed,
        "astc cannot reach {psnr} dB: blocks of 4x4 give {best:.2}, and avq reaches any"
    );
    Ok(texture)
}

/// The squared error of some rows of blocks, from `first_row` on.
fn squares_of(job: &Job, block: BlockSize, image: &Image, first_row: usize, words: &[u32]) -> u64 {
    let (Size { width, .. }, height) = (image.size(), job.descriptor.footprint.height);
    let surface =
        Surface { size: image.size(), color_space: job.description.color_space, shared: &[], words };
    let (scoring, rows) = (
        Scoring::of_stored(job.descriptor, job.description.alpha),
        words.len() / Astc(block).surface_words(Size { width, height }),
    );
    let mut decoded = Vec::new();
    let of_row = |(row, source): (usize, &[_])| {
        decoded.resize(source.len(), [0; 4]);
        Astc(block).decode_band(&surface, row, &mut decoded);
        Tally::of_texels(source, &decoded, scoring).squares
    };
    image.pixels().chunks(width * height).skip(first_row).take(rows).enumerate().map(of_row).sum()
}
