//! The partitions that SegTC has given the blocks.

use crate::codec::segtc;
use crate::options::Tuning;
use crate::runtime::codec::bc7::layout::MODES;
use crate::runtime::codec::bptc::partition;
use crate::runtime::image::Image;
use crate::runtime::texture::{Figure, Texture};

pub(super) fn explain<'a>(image: &'a Image, options: &'a Tuning, texture: &'a Texture) -> Vec<Figure<'a>> {
    let (blocks, size) = (texture.surface(0, 0).words, image.size());
    segtc::figures(image, options, move |x, y| {
        let head = blocks[4 * (y / 4 * size.columns() + x / 4)];
        let number = head.trailing_zeros().min(7);
        let mode = MODES[number as usize];
        let chosen = head >> (number + 1) & ((1 << mode.partition_bits) - 1);
        let subset = partition(mode.subsets, chosen as usize).0 >> (2 * (y % 4 * 4 + x % 4)) & 3;
        (mode.subsets > 1).then_some(subset as usize)
    })
}
