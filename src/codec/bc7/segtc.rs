//! SegTC (Krajcevski and Manocha, 2014).
//!
//! The image is segmented once into superpixels. The labels within a block are the partition that it would
//! like, and the nearest that BC7 has, of two subsets and of three, are looked up in vantage-point trees.

use super::published::{EFFORT, propose_partition, propose_single_subsets};
use super::run::Run;
use crate::options::Matching;
use crate::runtime::codec::bptc::SHAPES;
use crate::runtime::simd::with_simd;
use crate::segment::{Labels, PShape, VpTree};
use std::sync::LazyLock;

/// Indexed by [approximate][three subsets].
static TREES: LazyLock<[[VpTree<PShape<1>>; 2]; 2]> = LazyLock::new(|| {
    let shape = |bits: u32| PShape::new(&std::array::from_fn::<_, 16, _>(|t| bits >> (2 * t) & 3));
    [PShape::exact_distance, PShape::approximate_distance]
        .map(|distance| SHAPES.map(|shapes| VpTree::new(shapes.map(shape), distance)))
});

pub(super) fn search(run: &mut Run, superpixels: &Labels, matching: Matching) {
    propose_single_subsets(run);
    // The distances count bits, which has an instruction only in the wider instruction sets.
    with_simd!(_s => propose_shapes(run, superpixels, matching));
    run.fit_proposals(EFFORT);
}

#[inline(always)]
fn propose_shapes(run: &mut Run, superpixels: &Labels, matching: Matching) {
    let (trees, columns) =
        (&TREES[usize::from(matching == Matching::Approximate)], superpixels.size.columns());
    for (block, opaque) in run.open_blocks() {
        let number = run.first + usize::from(block);
        let target = PShape::new(&std::array::from_fn::<_, 16, _>(|t| {
            superpixels.at(number % columns * 4 + t % 4, number / columns * 4 + t / 4)
        }));
        // A block within one superpixel asks for no partition.
        for (subsets, tree) in (2..).zip(trees).take(target.labels().min(if opaque { 3 } else { 2 }) - 1) {
            propose_partition(run, block, opaque, subsets, target.nearest_in(tree, matching));
        }
    }
}
