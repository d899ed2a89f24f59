//! The encoder of BC1, the colour format of S3TC.

mod encode;
mod pack;
mod quick;
mod solid;

pub(super) use encode::{Modes, Search, encode_lanes};
pub(super) use pack::FOUR;

use super::driver::build_blocks;
use super::interface::{Codec, Job};
use super::offer::Offer;
use super::reading::RunReader;
use crate::runtime::codec::bc1::layout::LAYOUT;
use crate::runtime::error::Result;
use crate::runtime::format::Format;
use crate::runtime::image::Image;
use crate::runtime::simd::{Simd, lanes, simd, with_simd};
use crate::runtime::texture::Texture;

pub(super) const BC1: Codec = Codec {
    offer: Offer::when(11, |image| image.pixels().iter().all(|&texel| texel[3] == 255 || texel == [0; 4])),
    ..Codec::new(Format::Bc1, encode)
};

fn encode(job: &Job) -> Result<Texture> {
    let search = Search::new(job.options, if job.is_opaque() { Modes::Opaque } else { Modes::CutOut });
    build_blocks(
        job,
        LAYOUT,
        |image, blocks, out| with_simd!(s => encode_run(s, image, blocks.start, search, out)),
    )
}

#[simd]
fn encode_run<S: Simd>(s: S, image: &Image, first: usize, search: Search, out: &mut [[u32; 2]]) {
    let mut blocks = RunReader::new(image, first);
    for out in out.chunks_mut(lanes::<S>()) {
        out.copy_from_slice(&encode_lanes(s, &blocks.next(s), search)[..out.len()]);
    }
}
