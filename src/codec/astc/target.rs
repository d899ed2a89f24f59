//! Finds the largest block size that reaches a PSNR.
//!
//! A larger size is not always worse, as on art that is drawn in tiles of that size, so all are tried from the largest
//! down. The PSNR allows each layer a certain sum of squared errors. A size is given up as soon as a layer's errors pass
//! that sum, which for most sizes is early.
//!
//! Mips have no say. They must share the block size of level 0, and the smallest of them would always ask for 4x4.

use super::encoder::SurfaceEncoder;
use crate::codec::interface::Job;
use crate::metrics::{PsnrTarget, Scoring, Tally, lowest_of_layers};
use crate::runtime::codec::astc::layout::Astc;
use crate::runtime::error::{ErrorKind, Result, ensure, error};
use crate::runtime::image::{Image, Size};
use crate::runtime::texture::{Descriptor, Layout, Surface, Texture};
use crate::runtime::values::BlockSize;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The search usually takes about as long as this many whole encodes. It only paces the progress bar.
const USUAL_ENCODES: f64 = 5.0;

/// `descriptors` has one for each footprint.
pub(super) fn encode_largest(job: &Job, descriptors: &'static [Descriptor], psnr: f64) -> Result<Texture> {
    let (level_0, scoring) = (
        &job.images[..job.description.layers as usize],
        Scoring::of_stored(job.descriptor, job.description.alpha),
    );
    let allowances: Vec<u64> =
        level_0.iter().map(|image| PsnrTarget { decibels: psnr }.allowances(image, scoring)[0]).collect();
    let superpixels = job.all_superpixels()?;
    for (&block, descriptor) in BlockSize::ALL.iter().zip(descriptors).rev() {
        let attempt =
            Job { descriptor, images: job.images.clone(), segmentation: superpixels.as_deref(), ..*job };
        let (encoder, mut allowances) = (SurfaceEncoder::new(&attempt, block), allowances.iter());
        let area_ratio = descriptor.footprint.texels() as f64 / job.descriptor.footprint.texels() as f64;
        let progress_per_block = area_ratio / USUAL_ENCODES;
        let is_last = block == BlockSize::ALL[0];
        let result = attempt.build(Astc(block), |image, words| {
            let (allowance, squares) = (allowances.next().filter(|_| !is_last), AtomicU64::new(0));
            encoder.encode(image, words, |blocks, bits| {
                job.progress.advance(progress_per_block * blocks.len() as f64)?;
                let Some(&allowance) = allowance else { return Ok(()) };
                let more = squared_error(&attempt, block, image, blocks.start, bits);
                ensure!(
                    squares.fetch_add(more, Relaxed) + more <= allowance,
                    TargetMissed,
                    "the allowance is used"
                );
                Ok(())
            })
        });
        match result {
            Err(error) if error.kind() == ErrorKind::TargetMissed => {}
            Ok(texture) if is_last => return reached(texture, level_0, psnr),
            result => return result,
        }
    }
    Err(error!(TargetMissed, "no block size reaches {psnr} dB"))
}

fn reached(texture: Texture, level_0: &[&Image], psnr: f64) -> Result<Texture> {
    let best = lowest_of_layers(level_0, &texture);
    ensure!(
        best >= psnr,
        TargetMissed,
        "astc cannot reach {psnr} dB: blocks of 4x4 give {best:.2}, and avq reaches any"
    );
    Ok(texture)
}

/// The squared error of consecutive blocks of `image`, of which the first has the number `first`.
fn squared_error(job: &Job, block: BlockSize, image: &Image, first: usize, mut bits: &[[u32; 4]]) -> u64 {
    let (footprint, scoring) =
        (job.descriptor.footprint, Scoring::of_stored(job.descriptor, job.description.alpha));
    let columns = image.size().in_blocks(footprint).width;
    let (mut number, mut squares, mut decoded) = (first, 0, Vec::new());
    // The blocks that lie in one row are decoded together, as a surface of their own.
    while !bits.is_empty() {
        let (in_row, later) = bits.split_at(bits.len().min(columns - number % columns));
        let (left, top) = (number % columns * footprint.width, number / columns * footprint.height);
        let size = Size {
            width: (in_row.len() * footprint.width).min(image.size().width - left),
            height: footprint.height.min(image.size().height - top),
        };
        let surface = Surface {
            size,
            color_space: job.description.color_space,
            shared: &[],
            words: in_row.as_flattened(),
        };
        decoded.resize(size.texels(), [0; 4]);
        Astc(block).decode_band(&surface, 0, &mut decoded);
        for (y, line) in (top..).zip(decoded.chunks(size.width)) {
            squares += Tally::of_texels(&image.row(y)[left..][..size.width], line, scoring).squares;
        }
        (number, bits) = (number + in_row.len(), later);
    }
    squares
}
