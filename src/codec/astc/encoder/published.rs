//! SegTC (Krajcevski and Manocha, 2014), and the search of all seeds that it stands in for.
//!
//! The superpixels within a block are the partition that it would like. The nearest that the footprint has, of two
//! partitions and of three, are looked up in vantage-point trees. The superpixels know nothing of blocks, so one
//! segmentation serves every footprint. Both methods try one line and two planes as the tuned encoder does.

use super::candidate::Shape;
use super::fit::Effort;
use super::plan::Plan;
use super::run::Run;
use super::search::{Trial, mend, refit, try_one_line, try_shapes, try_two_planes};
use super::tour::distinct_seeds;
use crate::options::Matching;
use crate::runtime::codec::astc::partitions::MAX_TEXELS;
use crate::runtime::simd::with_simd;
use crate::segment::{Labels, PShape, VpTree};

const PARTS: [u8; 2] = [2, 3];
const TRIAL: Trial = Trial { modes: 3, slack: 1.2, effort: Effort { starts: 1, passes: 2 } };
const REFIT: Effort = Effort { starts: 9, passes: 3 };

/// The seeds that are ranked at a time, which bounds the memory for their candidates.
const SEEDS_AT_ONCE: usize = 8;

type Partition = PShape<{ MAX_TEXELS.div_ceil(64) }>;

/// For each of [`PARTS`], a footprint's distinct patterns and their seeds.
pub(super) struct Trees {
    trees: [(VpTree<Partition>, Vec<u16>); 2],
    matching: Matching,
}

impl Trees {
    pub(super) fn new(plan: &Plan, matching: Matching) -> Self {
        let distance = if matching == Matching::Exact {
            Partition::exact_distance
        } else {
            Partition::approximate_distance
        };
        let tree = |parts: u8| {
            let (patterns, seeds) =
                (plan.footprint.patterns(parts.into()), distinct_seeds(plan.footprint, parts.into()));
            let labels =
                |seed: u16| (0..plan.texels()).map(move |t| patterns[usize::from(seed)].part(t) as u32);
            let shapes = seeds.iter().map(|&seed| Partition::new(&labels(seed).collect::<Vec<_>>()));
            (VpTree::new(shapes, distance), seeds)
        };
        Self { trees: PARTS.map(tree), matching }
    }

    #[inline(always)]
    fn nearest_shapes(&self, run: &Run, blocks: &[u16], superpixels: &Labels) -> Vec<(u16, Shape)> {
        let (size, mut shapes, mut labels) = (run.plan.footprint.size, Vec::new(), Vec::new());
        let columns = superpixels.size.in_blocks(size).width;
        for &block in blocks {
            let number = run.first + usize::from(block);
            let (left, top) = (number % columns * size.width, number / columns * size.height);
            labels.clear();
            for y in top..top + size.height {
                labels.extend((left..left + size.width).map(|x| superpixels.at(x, y)));
            }
            let target = Partition::new(&labels);
            // A block within one superpixel asks for no partition.
            for (parts, (tree, seeds)) in PARTS.into_iter().zip(&self.trees).take(target.labels() - 1) {
                shapes.push((
                    block,
                    Shape { parts, apart: None, seed: seeds[target.nearest_in(tree, self.matching)] },
                ));
            }
        }
        shapes
    }
}

pub(super) fn segtc(run: &mut Run, trees: &Trees, superpixels: &Labels) {
    search(run, |run, blocks| {
        // The distances count bits, which has an instruction only in the wider instruction sets.
        let shapes = with_simd!(_s => trees.nearest_shapes(run, blocks, superpixels));
        try_shapes(run, &shapes, TRIAL);
    });
}

pub(super) fn exhaustive(run: &mut Run) {
    search(run, |run, blocks| {
        for parts in PARTS {
            for seeds in distinct_seeds(run.plan.footprint, parts.into()).chunks(SEEDS_AT_ONCE) {
                let of_block =
                    |&block: &u16| seeds.iter().map(move |&seed| (block, Shape { parts, apart: None, seed }));
                try_shapes(run, &blocks.iter().flat_map(of_block).collect::<Vec<_>>(), TRIAL);
            }
        }
    });
}

fn search(run: &mut Run, try_partitions: impl FnOnce(&mut Run, &[u16])) {
    let blocks = run.open_blocks();
    try_one_line(run, &blocks, TRIAL);
    try_two_planes(run, &run.above(0.0, &blocks), 1, TRIAL);
    try_partitions(run, &run.above(0.0, &blocks));
    mend(run, &blocks, TRIAL.effort);
    refit(run, &run.above(0.0, &blocks), REFIT);
}
