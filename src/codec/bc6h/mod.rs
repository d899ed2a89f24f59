//! The encoder of BC6H (BPTC float), unsigned and signed.

mod batch;
mod fit;
mod grid;
mod guard;
mod moments;
mod search;
mod suspects;

use super::driver::fill_blocks;
use super::halves::{Light, build_from_light};
use super::interface::{Codec, Job};
use crate::runtime::codec::bc6h::layout::Bc6h;
use crate::runtime::error::Result;
use crate::runtime::format::Format;
use crate::runtime::texture::Texture;

pub(super) const BC6H: Codec = Codec { encode_hdr: Some(encode), ..Codec::new(Format::Bc6h, encode) };

fn encode(job: &Job<impl Light>) -> Result<Texture> {
    let (is_signed, quality, progress) =
        (job.options.signed, job.options.quality.unwrap_or_default(), job.progress);
    build_from_light(job, Bc6h { is_signed }, |image, words| {
        fill_blocks(progress, words, |blocks, out| {
            search::encode_run(image, blocks.start, is_signed, quality, out)
        })
    })
}
