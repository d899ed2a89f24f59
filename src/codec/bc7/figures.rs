//! The two figures of the SegTC paper: the superpixels, and the partitions that blocks were given.

use super::layout::MODES;
use super::partitions::partition;
use super::segtc::segment;
use crate::error::Result;
use crate::options::{Method, Tuning};
use crate::progress::Progress;
use crate::source::{Image, Texel};
use crate::texture::{Figure, Texture};

/// Blue, orange and green, which colour-blind readers can tell apart.
const SUBSET_TINTS: [Texel; 3] = [[0, 114, 178, 0], [230, 159, 0, 0], [0, 190, 115, 0]];

pub(super) fn explain<'a>(image: &'a Image, options: &'a Tuning, texture: &'a Texture) -> Vec<Figure<'a>> {
    if options.method != Some(Method::SegTc) {
        return Vec::new();
    }
    vec![
        Figure::new(
            "superpixels",
            "Each segment has a tint of its own. Those within a block are the partition that it asks for.",
            || superpixels(image, options),
        ),
        Figure::new(
            "chosen partitions",
            "Blue, orange and green are a block's subsets. Dark blocks have only one.",
            || Ok(partitions(image, texture)),
        ),
    ]
}

/// `color`, this many `quarters` of the way to `tint`.
fn tinted(color: Texel, tint: Texel, quarters: u32) -> Texel {
    let mixed = |c: usize| ((u32::from(color[c]) * (4 - quarters) + u32::from(tint[c]) * quarters) / 4) as u8;
    [mixed(0), mixed(1), mixed(2), 255]
}

fn superpixels(image: &Image, options: &Tuning) -> Result<Image> {
    let labels = segment(image, options, &Progress::new())?;
    let scrambled = |label: u32| label.wrapping_mul(0x9e37_79b1).to_be_bytes();
    Ok(Image::generate(image.size(), |x, y| tinted(image.row(y)[x], scrambled(labels.at(x, y)), 2)))
}

fn partitions(image: &Image, texture: &Texture) -> Image {
    let (blocks, size) = (texture.surface(0, 0).words, image.size());
    Image::generate(size, |x, y| {
        let head = blocks[4 * (y / 4 * size.columns() + x / 4)];
        let number = head.trailing_zeros().min(7);
        let mode = MODES[number as usize];
        let chosen = head >> (number + 1) & ((1 << mode.partition_bits) - 1);
        let subset = partition(mode.subsets, chosen as usize).0 >> (2 * (y % 4 * 4 + x % 4)) & 3;
        match mode.subsets {
            1 => tinted(image.row(y)[x], [0; 4], 2),
            _ => tinted(image.row(y)[x], SUBSET_TINTS[subset as usize], 3),
        }
    })
}
