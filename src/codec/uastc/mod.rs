//! UASTC. The encoder works as that of BC7 does: it estimates the error of every mode and partition, fits the likely ones,
//! and fits the winner again with more effort. It then searches for each block's hints.

mod candidate;
mod fit;
pub(super) mod hints;
mod mend;
mod rank;
mod run;
mod search;

use super::driver::fill_blocks;
use super::interface::{Codec, Job};
use super::offer::Offer;
use crate::runtime::codec::uastc::layout::Uastc;
use crate::runtime::error::Result;
use crate::runtime::format::Format;
use crate::runtime::texture::Texture;
use crate::source::AlphaStray;
use run::Run;

pub(super) const UASTC: Codec = Codec {
    alpha_stray: AlphaStray::APART,
    offer: Offer::always(19, &[]),
    ..Codec::new(Format::Uastc, encode)
};

fn encode(job: &Job) -> Result<Texture> {
    job.build(Uastc, |image, words| {
        let promise = job.promise(image).filter(|promise| !promise.is_of_ends_only());
        fill_blocks(job.progress, words, |blocks, out: &mut [[u32; 4]]| {
            let mut run = Run::new(image, blocks, job.description.alpha, job.metric());
            search::search(&mut run, job.options.quality.unwrap_or_default());
            promise.inspect(|&promise| mend::keep_promise(&mut run, promise));
            let blocks: &mut [[u8; 16]] = bytemuck::cast_slice_mut(out);
            blocks.iter_mut().enumerate().for_each(|(block, out)| *out = run.packed(block).to_le_bytes());
            hints::fill(blocks, 0.0);
        })
    })
}
