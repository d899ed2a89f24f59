//! The partitions that SegTC has given the blocks.

use crate::codec::segtc;
use crate::options::Tuning;
use crate::runtime::codec::astc::block::Block;
use crate::runtime::codec::astc::footprint::Footprint;
use crate::runtime::image::Image;
use crate::runtime::texture::{Figure, Texture};
use crate::runtime::values::BlockSize;

pub(super) fn explain<'a>(image: &'a Image, options: &'a Tuning, texture: &'a Texture) -> Vec<Figure<'a>> {
    let (size, words) = (texture.descriptor().footprint, texture.surface(0, 0).words);
    let (across, down) = texture.block_size();
    let Ok(footprint) = BlockSize::new(across, down).map(Footprint::of) else { return Vec::new() };
    segtc::figures(image, options, move |x, y| {
        let number = y / size.height * image.size().in_blocks(size).width + x / size.width;
        match Block::unpack(bytemuck::cast(words.as_chunks::<4>().0[number]), size) {
            Block::Lines(fields) if fields.header.parts > 1 => {
                let pattern = &footprint.patterns(fields.header.parts)[usize::from(fields.header.seed)];
                Some(pattern.part(y % size.height * size.width + x % size.width))
            }
            _ => None,
        }
    })
}
