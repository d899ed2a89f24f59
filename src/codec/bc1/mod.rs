//! The encoder of BC1, the colour format of S3TC.

mod encode;
mod pack;
mod quick;
mod solid;

pub(super) use encode::{Modes, Search, encode_run};
pub(super) use pack::FOUR;

use super::driver::build_blocks;
use super::interface::{Codec, Job};
use super::offer::Offer;
use crate::runtime::codec::bc1::layout::LAYOUT;
use crate::runtime::error::Result;
use crate::runtime::format::Format;
use crate::runtime::texture::Texture;

pub(super) const BC1: Codec = Codec {
    offer: Offer::when(11, |image| image.pixels().iter().all(|&texel| texel[3] == 255 || texel == [0; 4])),
    ..Codec::new(Format::Bc1, encode)
};

fn encode(job: &Job) -> Result<Texture> {
    let search = Search::new(job.options, if job.is_opaque() { Modes::Opaque } else { Modes::CutOut });
    build_blocks(job, LAYOUT, |image, blocks, out| encode_run(image, blocks.start, search, out))
}
