//! Areas of so few colours that a chessboard of nodes offers every block all of them, with no search.

use super::clusters::Cluster;
use super::metric::squared_distance;
use super::problem::Problem;
use crate::runtime::codec::cd::layout::Cd;
use crate::runtime::image::{Image, Texel};
use std::cmp::Reverse;

/// In an area of fewer blocks, most nodes lie on the border, and a chessboard only hampers them.
const SMALLEST_PRESET: usize = 48;

/// How many colours a chessboard can offer to every block.
pub(super) fn chessboard_colors(layout: &Cd) -> usize {
    if layout.rule.distinct_phases() == layout.rule.palette() { layout.rule.palette() } else { 1 }
}

/// The different ones of `texels`, in order of appearance, at the start of `colors`. `None` if they do not fit.
#[inline(always)]
pub(super) fn distinct<'a>(texels: &[Texel], colors: &'a mut [Texel]) -> Option<&'a [Texel]> {
    let mut count = 0;
    for texel in texels {
        if !colors[..count].contains(texel) {
            *colors.get_mut(count)? = *texel;
            count += 1;
        }
    }
    Some(&colors[..count])
}

/// All nodes, if the whole image is one such area.
pub(super) fn whole_image(image: &Image, layout: &Cd) -> Option<Vec<Texel>> {
    let (mut room, grid) = ([[0; 4]; 8], layout.rule.grid(image.size()));
    let colors = distinct(image.pixels(), &mut room[..chessboard_colors(layout)])?;
    let stored: Vec<_> =
        colors.iter().map(|color| layout.color.nearest_untinted(color.map(f32::from))).collect();
    let color = |node: usize| stored[layout.rule.phase(node % grid.width, node / grid.width) % stored.len()];
    Some((0..grid.texels()).map(color).collect())
}

/// Connected blocks, and the clusters that they have between them.
#[derive(Default)]
pub(super) struct Area {
    pub blocks: Vec<usize>,
    pub clusters: Vec<Cluster>,
}

impl Area {
    /// Takes in a block's `clusters`, unless that would make more than `limit`. One joins a cluster whose mean is
    /// within half a `diameter` of its own.
    fn take(&mut self, clusters: &[Cluster], limit: usize, diameter: f32) -> bool {
        let mut merged = self.clusters.clone();
        for new in clusters {
            let is_near =
                |old: &&mut Cluster| 4.0 * squared_distance(old.point, new.point) <= diameter * diameter;
            match merged.iter_mut().find(is_near) {
                Some(old) => {
                    old.count += new.count;
                    let mean = |a: [f32; 4], b: [f32; 4]| {
                        std::array::from_fn(|c| a[c] + (b[c] - a[c]) * new.count / old.count)
                    };
                    (old.point, old.mean) = (mean(old.point, new.point), mean(old.mean, new.mean));
                }
                None => merged.push(*new),
            }
        }
        let fits = merged.len() <= limit;
        if fits {
            self.clusters = merged;
        }
        fits
    }

    /// The chessboard's colour at a node.
    pub(super) fn color(&self, problem: &Problem, node: usize) -> Texel {
        let phase = problem.layout.rule.phase(node % problem.grid.width, node / problem.grid.width);
        problem.layout.color.nearest_untinted(self.clusters[phase % self.clusters.len()].mean)
    }
}

/// Floods blocks into areas. `few` has each block of few clusters with those clusters, in order.
pub(super) fn find(problem: &Problem, few: &[(usize, impl AsRef<[Cluster]>)], diameter: f32) -> Vec<Area> {
    let (columns, limit) = (problem.size.columns(), chessboard_colors(problem.layout));
    let mut waiting: Vec<Option<u32>> = vec![None; problem.size.blocks()];
    (0..).zip(few).for_each(|(place, &(block, _))| waiting[block] = Some(place));
    let flood = |seed: usize| {
        let (mut area, mut frontier) = (Area::default(), vec![seed]);
        while let Some(block) = frontier.pop() {
            let Some(&Some(place)) = waiting.get(block) else { continue };
            if area.take(few[place as usize].1.as_ref(), limit, diameter) {
                waiting[block] = None;
                area.blocks.push(block);
                frontier.extend((block % columns > 0).then(|| block - 1));
                frontier.extend(Some(block + 1).filter(|next| next % columns > 0));
                frontier.extend(block.checked_sub(columns));
                frontier.push(block + columns);
            }
        }
        area
    };
    seeds(few).into_iter().map(flood).filter(|area| !area.blocks.is_empty()).collect()
}

/// The blocks with the most colours, and of those the commonest sets, come first. An area that began with a stray colour,
/// or on a plain background, would fill up with colours that most of its neighbours lack.
fn seeds(few: &[(usize, impl AsRef<[Cluster]>)]) -> Vec<usize> {
    // A sum does not depend on the order of the colours.
    let scrambled = |cluster: &Cluster| u64::from(u32::from_le_bytes(cluster.stored)).pow(2) >> 3;
    let key = |clusters: &[Cluster]| (clusters.len(), clusters.iter().map(scrambled).sum::<u64>());
    let mut sets: Vec<_> = few.iter().map(|(block, clusters)| (key(clusters.as_ref()), *block)).collect();
    sets.sort_unstable();
    let mut alike: Vec<_> = sets.chunk_by(|a, b| a.0 == b.0).collect();
    alike.sort_by_key(|blocks| Reverse((blocks[0].0.0, blocks.len())));
    alike.into_iter().flatten().map(|&(_, block)| block).collect()
}

/// The paper's preprocessing: a node whose blocks are all one cluster takes it, and the nodes inside an area get its
/// chessboard. `clusters` are those of each block.
pub(super) fn preset_nodes(
    problem: &Problem,
    clusters: &[Vec<Cluster>],
    diameter: f32,
) -> Vec<Option<Texel>> {
    let limit = chessboard_colors(problem.layout);
    let few: Vec<_> = clusters.iter().enumerate().filter(|(_, clusters)| clusters.len() <= limit).collect();
    let areas = find(problem, &few, diameter);
    let mut area_of = vec![None; clusters.len()];
    for (number, area) in
        areas.iter().enumerate().filter(|(_, area)| area.blocks.len() >= SMALLEST_PRESET.min(clusters.len()))
    {
        area.blocks.iter().for_each(|&block| area_of[block] = Some(number));
    }
    let preset = |node: usize| {
        let blocks = || problem.layout.rule.blocks(problem.size, node).map(|(block, _)| block);
        let (area, mut only) = (area_of[blocks().next()?], Area::default());
        if blocks().all(|block| clusters[block].len() == 1 && only.take(&clusters[block], 1, diameter)) {
            return Some(only.color(problem, node));
        }
        area.filter(|_| blocks().all(|block| area_of[block] == area))
            .map(|area| areas[area].color(problem, node))
    };
    (0..problem.grid.texels()).map(preset).collect()
}
