//! Pictures of how the encoders think, after the figures in their papers.

use super::entry::Entry;
use crate::codec::{bc7, cd, vq};
use crate::error::Result;
use crate::source::Texel;
use crate::{Format, Image, Method};

pub(super) struct Figure {
    pub title: &'static str,
    pub caption: &'static str,
    pub image: Image,
}

/// The figures of an entry. Color Distribution's are left out unless `with_nodes`.
pub(super) fn figures(entry: &Entry, with_nodes: bool) -> Result<Vec<Figure>> {
    let Some((texture, options)) = &entry.made else { return Ok(Vec::new()) };
    let (source, mut figures) = (&entry.reference, Vec::new());
    let mut add = |title, caption, image| figures.push(Figure { title, caption, image });
    if matches!(texture.format(), Format::Cd | Format::Cd8)
        && with_nodes
        && let Some((nodes, distances)) = cd::explain(source, texture)
    {
        let mut sorted = distances.clone();
        sorted.sort_by(f32::total_cmp);
        let priorities = Image::generate(nodes.size(), |x, y| {
            let earlier = sorted.partition_point(|&other| other < distances[y * nodes.size().width + x]);
            let grey = (255 - 255 * earlier / sorted.len()) as u8;
            [grey, grey, grey, 255]
        });
        add("node colours", "One pixel a node. Every texel is one of the nodes around its block.", nodes);
        add(
            "starting priorities",
            "The greedy encoder's queue before any node is set: the brightest go first.",
            priorities,
        );
    }
    if texture.format() == Format::Vq
        && let Some(sheet) = vq::explain(texture)
    {
        add("codebook", "Every tile of the image is one of these entries, shown from dark to bright.", sheet);
    }
    if options.get_method() == Some(Method::SegTc) {
        let (labels, subsets) = bc7::explain(source, &options.tuning, texture)?;
        let tinted = |x: usize, y: usize, tint: Texel, share: u32| {
            let mixed = |c: usize| {
                ((u32::from(source.row(y)[x][c]) * (4 - share) + u32::from(tint[c]) * share) / 4) as u8
            };
            [mixed(0), mixed(1), mixed(2), 255]
        };
        let superpixels = Image::generate(source.size(), |x, y| {
            tinted(x, y, labels.at(x, y).wrapping_mul(0x9e37_79b1).to_be_bytes(), 2)
        });
        add(
            "superpixels",
            "Each segment has a tint of its own. Those within a block are the partition that it asks for.",
            superpixels,
        );
        let partitions = Image::generate(source.size(), |x, y| match subsets[y * source.size().width + x] {
            (_, 1) => tinted(x, y, [0; 4], 2),
            (subset, _) => {
                tinted(x, y, [[0, 114, 178, 0], [230, 159, 0, 0], [0, 190, 115, 0]][usize::from(subset)], 3)
            }
        });
        add(
            "chosen partitions",
            "Blue, orange and green are a block's subsets. Dark blocks have only one.",
            partitions,
        );
    }
    Ok(figures)
}
