//! The encoders of ASTC, and the search for the largest block size that reaches a quality.

mod encoder;
mod figures;
mod target;

use super::interface::{Codec, Job, Reach};
use super::offer::Offer;
use crate::options::Method;
use crate::runtime::codec::astc::layout::Astc;
use crate::runtime::error::Result;
use crate::runtime::format::Format;
use crate::runtime::texture::Texture;
use crate::runtime::values::BlockSize;
use crate::source::AlphaStray;

pub(super) const ASTC: Codec = Codec {
    alpha_stray: AlphaStray::WITH_COLOR,
    offer: Offer::always(
        18,
        &[
            ("4x4", |tuning| tuning.block = Some(BlockSize::B4x4)),
            ("8x8", |tuning| tuning.block = Some(BlockSize::B8x8)),
        ],
    ),
    explain: Some(figures::explain),
    reach: |tuning| if tuning.method == Some(Method::SegTc) { Reach::Image } else { Reach::Block },
    ..Codec::new(Format::Astc, encode)
};

fn encode(job: &Job) -> Result<Texture> {
    if let Some(psnr) = job.options.target_psnr {
        return target::encode_largest(job, Format::Astc.descriptors(), psnr);
    }
    let block = job.options.block.unwrap_or_default();
    let encoder = encoder::SurfaceEncoder::new(job, block);
    job.build(Astc(block), |image, words| {
        encoder.encode(image, words, |blocks, _| job.progress.advance(blocks.len() as f64))
    })
}
