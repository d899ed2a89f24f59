//! What the formats with SegTC share: the segmentation, and the paper's two figures.

use crate::options::{Method, Tuning};
use crate::progress::Progress;
use crate::runtime::error::Result;
use crate::runtime::image::{Image, Texel};
use crate::runtime::texture::Figure;
use crate::segment::{Labels, slic};

const SUPERPIXEL_SIZE: u32 = 5;
const COMPACTNESS: f32 = 2.0;

/// Blue, orange, green and pink, which colour-blind readers can tell apart.
const SUBSET_TINTS: [Texel; 4] = [[0, 114, 178, 0], [230, 159, 0, 0], [0, 190, 115, 0], [204, 121, 167, 0]];

pub(super) fn segment(image: &Image, options: &Tuning, progress: &Progress) -> Result<Labels> {
    let size = options.superpixel_size.unwrap_or(SUPERPIXEL_SIZE) as usize;
    slic(image, size, options.compactness.unwrap_or(COMPACTNESS), &|| progress.advance(0.0))
}

/// None unless the method is SegTC. `subset_at` is `None` in a block that has only one.
pub(super) fn figures<'a>(
    image: &'a Image,
    options: &'a Tuning,
    subset_at: impl Fn(usize, usize) -> Option<usize> + Sync + 'a,
) -> Vec<Figure<'a>> {
    if options.method != Some(Method::SegTc) {
        return Vec::new();
    }
    let partitions = move || {
        Ok(Image::generate(image.size(), |x, y| match subset_at(x, y) {
            Some(subset) => tinted(image.row(y)[x], SUBSET_TINTS[subset], 3),
            None => tinted(image.row(y)[x], [0; 4], 2),
        }))
    };
    vec![
        Figure::new(
            "superpixels",
            "Each segment has a tint of its own. Those within a block are the partition that it asks for.",
            || superpixels(image, options),
        ),
        Figure::new(
            "chosen partitions",
            "Blue, orange and green are a block's subsets. Dark blocks have only one.",
            partitions,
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
