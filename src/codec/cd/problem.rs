//! What the encoders that take one block at a time share: the image in a metric's space, and the choice of indices.

use super::metric::{Point, squared_distance};
use crate::options::Metric;
use crate::progress::Progress;
use crate::runtime::codec::cd::layout::{BlockCode, Cd, Solution};
use crate::runtime::image::{Image, Size, Texel};
use rayon::prelude::*;

pub(super) struct Problem<'a> {
    pub image: &'a Image,
    pub layout: &'a Cd,
    pub metric: Metric,
    pub progress: &'a Progress,
    pub size: Size,
    pub grid: Size,
}

impl<'a> Problem<'a> {
    pub(super) fn new(image: &'a Image, layout: &'a Cd, metric: Metric, progress: &'a Progress) -> Self {
        Self { image, layout, metric, progress, size: image.size(), grid: layout.rule.grid(image.size()) }
    }

    pub(super) fn texels(&self, block: usize) -> [Texel; 16] {
        self.image.block(block % self.size.columns(), block / self.size.columns())
    }

    pub(super) fn nodes_of(&self, block: usize, selector: u8) -> impl Iterator<Item = usize> {
        self.layout.rule.nodes(self.grid, block % self.size.columns(), block / self.size.columns(), selector)
    }

    pub(super) fn points(&self, colors: &[Texel]) -> Vec<Point> {
        colors.par_iter().with_min_len(1024).map(|&color| self.metric.point(color)).collect()
    }

    pub(super) fn is_grey(&self, block: usize) -> bool {
        self.texels(block).iter().all(|&[r, g, b, _]| r == g && g == b)
    }

    /// `color` as a node stores it. It is kept from a tint if it `serves_grey`.
    pub(super) fn stored(&self, color: [f32; 4], serves_grey: impl FnOnce() -> bool) -> Texel {
        let (nearest, untinted) =
            (self.layout.color.nearest(color), self.layout.color.nearest_untinted(color));
        if nearest != untinted && serves_grey() { untinted } else { nearest }
    }

    /// The same for a node, which serves grey if one of its blocks is.
    pub(super) fn stored_at(&self, node: usize, color: [f32; 4]) -> Texel {
        self.stored(color, || self.layout.rule.blocks(self.size, node).any(|(block, _)| self.is_grey(block)))
    }

    /// Gives each block its best pattern and each texel its nearest node. Also returns the squared error.
    pub(super) fn index(&self, nodes: Vec<Texel>) -> (Solution, f64) {
        let points = self.points(&nodes);
        let (blocks, errors): (Vec<_>, Vec<f32>) = (0..self.size.blocks())
            .into_par_iter()
            .map(|block| self.nearest_code(block, |node| points[node]))
            .unzip();
        (Solution { nodes, blocks }, errors.into_iter().map(f64::from).sum())
    }

    /// The squared error of some blocks, if they are indexed so.
    pub(super) fn error_of(&self, blocks: &[usize], nodes: &[Texel]) -> f64 {
        let error = |&block: &usize| self.nearest_code(block, |node| self.metric.point(nodes[node])).1;
        blocks.par_iter().with_min_len(256).map(error).collect::<Vec<_>>().into_iter().map(f64::from).sum()
    }

    fn nearest_code(&self, block: usize, point_of: impl Fn(usize) -> Point) -> (BlockCode, f32) {
        let texels = self.texels(block).map(|texel| self.metric.point(texel));
        self.cheapest_code(block, |node| {
            let point = point_of(node);
            texels.map(|texel| squared_distance(texel, point))
        })
    }

    /// A block's code and its cost, given what each of its texels `costs` at a node.
    pub(super) fn cheapest_code(&self, block: usize, costs: impl Fn(usize) -> [f32; 16]) -> (BlockCode, f32) {
        let mut best = (BlockCode::default(), f32::INFINITY);
        for selector in 0..self.layout.rule.patterns.len() as u8 {
            let mut cheapest = [(f32::INFINITY, 0); 16];
            for (index, node) in (0..).zip(self.nodes_of(block, selector)) {
                for (cheapest, cost) in cheapest.iter_mut().zip(costs(node)) {
                    *cheapest = if cost < cheapest.0 { (cost, index) } else { *cheapest };
                }
            }
            let (mut code, mut total) = (BlockCode { selector, ..BlockCode::default() }, 0.0);
            for (t, (cost, index)) in cheapest.into_iter().enumerate() {
                code.low |= (index & 3) << (2 * t);
                code.high |= ((index >> 2) << t) as u16;
                total += cost;
            }
            if total < best.1 {
                best = (code, total);
            }
        }
        best
    }
}
