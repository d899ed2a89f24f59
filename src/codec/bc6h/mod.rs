//! The encoder of BC6H (BPTC float), unsigned and signed.

mod batch;
mod fit;
mod grid;
mod moments;
mod search;

use super::driver::fill_blocks;
use super::halves::encode_light;
use super::interface::{Codec, Job};
use crate::options::Tuning;
use crate::progress::Progress;
use crate::runtime::codec::bc6h::layout::Bc6h;
use crate::runtime::error::Result;
use crate::runtime::format::Format;
use crate::runtime::image::HdrImage;
use crate::runtime::texture::Texture;

pub(super) const BC6H: Codec = Codec { fill_hdr: Some(fill), ..Codec::new(Format::Bc6h, encode) };

fn encode(job: &Job) -> Result<Texture> {
    encode_light(job, Bc6h { is_signed: job.options.signed }, fill)
}

fn fill(image: &HdrImage, tuning: &Tuning, progress: &Progress, words: &mut [u32]) -> Result<()> {
    let quality = tuning.quality.unwrap_or_default();
    fill_blocks(progress, words, |blocks, out| {
        search::encode_run(image, blocks.start, tuning.signed, quality, out)
    })
}
