//! What the published encoders share: the image in a metric's space, and the choice of indices.

use super::layout::{BlockCode, Cd, Solution};
use super::metric::{Point, squared_distance};
use crate::options::Metric;
use crate::progress::Progress;
use crate::source::{Image, Size, Texel};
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

    /// Gives each block its best pattern and each texel its nearest node. Also returns the squared error.
    pub(super) fn index(&self, nodes: Vec<Texel>) -> (Solution, f64) {
        let points = self.points(&nodes);
        let (blocks, errors): (Vec<_>, Vec<f32>) =
            (0..self.size.blocks()).into_par_iter().map(|block| self.index_block(block, &points)).unzip();
        (Solution { nodes, blocks }, errors.into_iter().map(f64::from).sum())
    }

    fn index_block(&self, block: usize, nodes: &[Point]) -> (BlockCode, f32) {
        let texels = self.texels(block).map(|texel| self.metric.point(texel));
        let mut best = (BlockCode::default(), f32::INFINITY);
        for selector in 0..self.layout.rule.patterns.len() as u8 {
            let mut nearest = [(f32::INFINITY, 0); 16];
            for (index, node) in (0..).zip(self.nodes_of(block, selector)) {
                for (nearest, &texel) in nearest.iter_mut().zip(&texels) {
                    let distance = squared_distance(texel, nodes[node]);
                    *nearest = if distance < nearest.0 { (distance, index) } else { *nearest };
                }
            }
            let (mut code, mut error) = (BlockCode { selector, ..BlockCode::default() }, 0.0);
            for (t, (distance, index)) in nearest.into_iter().enumerate() {
                code.low |= (index & 3) << (2 * t);
                code.high |= ((index >> 2) << t) as u16;
                error += distance;
            }
            if error < best.1 {
                best = (code, error);
            }
        }
        best
    }
}
