//! What the tuned encoder does for drawn art.
//!
//! Where every block needs every colour of an area, only a chessboard serves them all. A search that moves one node at a
//! time ends with patches of it that are out of step, and errors along their borders. So areas of few colours are found
//! afterwards, and get a chessboard in step wherever that does better.

use super::areas::{self, chessboard_colors, distinct};
use super::clusters::cluster;
use super::problem::Problem;
use crate::cluster::sample;
use crate::runtime::image::{Image, Texel};
use rayon::prelude::*;

/// The blocks that a [`Census`] looks at.
const SAMPLE: usize = 1024;

/// A block has an edge if a colour channel spans this much, and is drawn if it also has at most so many colours.
const EDGE_CONTRAST: u8 = 24;
const DRAWN_COLORS: usize = 6;

/// Areas are looked for if one block in so many is drawn.
const RAREST_DRAWING: usize = 200;

/// The search does as well on an area of fewer blocks.
const SMALLEST_AREA: usize = 6;

/// A smaller gain in squared error is not worth the passes that follow.
const LEAST_GAIN: f64 = 4096.0;

/// The share of a chessboard's harm to the blocks around it that is expected to stay after further passes.
const LASTING_HARM: f64 = 0.25;

/// Counts of a sample of blocks.
#[derive(Clone, Copy, Default)]
pub(super) struct Census {
    blocks: usize,
    edges: usize,
    drawn: usize,
}

impl Census {
    pub(super) fn of(image: &Image) -> Self {
        let (size, mut census) = (image.size(), Self::default());
        for block in sample(size.blocks(), SAMPLE) {
            let texels = image.block(block % size.columns(), block / size.columns());
            // Bleeding gives a block with few visible texels few colours.
            let is_seen = texels.iter().filter(|texel| texel[3] > 0).count() > DRAWN_COLORS;
            let has_edge = is_seen
                && texels
                    .iter()
                    .any(|texel| (0..3).any(|c| texel[c].abs_diff(texels[0][c]) >= EDGE_CONTRAST));
            census.blocks += 1;
            census.edges += usize::from(has_edge);
            census.drawn += usize::from(has_edge && distinct(&texels, &mut [[0; 4]; DRAWN_COLORS]).is_some());
        }
        census
    }

    pub(super) fn has_drawing(self) -> bool {
        self.drawn * RAREST_DRAWING >= self.blocks
    }

    /// Whether a third or more of the blocks with an edge are drawn.
    pub(super) fn is_art(self) -> bool {
        self.drawn > 0 && 3 * self.drawn >= self.edges
    }
}

/// `nodes` with a chessboard on each area that it is likely to improve; `None` if there is no such area.
pub(super) fn with_chessboards(problem: &Problem, nodes: &[Texel]) -> Option<Vec<Texel>> {
    let limit = chessboard_colors(problem.layout);
    let has_few = |&block: &usize| distinct(&problem.texels(block), &mut [[0; 4]; 8][..limit]).is_some();
    let blocks = (0..problem.size.blocks()).into_par_iter().with_min_len(1024).filter(has_few);
    let few: Vec<_> = blocks.map(|block| (block, cluster(problem, block, 0.0))).collect();
    let mut areas = areas::find(problem, &few, 0.0);
    areas.retain(|area| area.blocks.len() >= SMALLEST_AREA && area.clusters.len() > 1);
    let (mut nodes, mut has_changed) = (nodes.to_vec(), false);
    for area in areas {
        let own = sorted_set(area.blocks.iter().flat_map(|&block| problem.nodes_of(block, 0)));
        let reached = sorted_set(
            own.iter()
                .flat_map(|&node| problem.layout.rule.blocks(problem.size, node))
                .map(|(block, _)| block),
        );
        let errors = |nodes: &[Texel]| [&area.blocks, &reached].map(|blocks| problem.error_of(blocks, nodes));
        let ([inside, all], old): (_, Vec<_>) =
            (errors(&nodes), own.iter().map(|&node| nodes[node]).collect());
        own.iter().for_each(|&node| nodes[node] = area.color(problem, node));
        let [new_inside, new_all] = errors(&nodes);
        let (gain, harm) = (inside - new_inside, (new_all - new_inside) - (all - inside));
        if gain > LASTING_HARM * harm.max(0.0) + LEAST_GAIN {
            has_changed = true;
        } else {
            own.iter().zip(old).for_each(|(&node, color)| nodes[node] = color);
        }
    }
    has_changed.then_some(nodes)
}

pub(super) fn sorted_set(numbers: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut numbers: Vec<_> = numbers.collect();
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}
