//! A run of blocks, and the best that has been found for each. Work on them is regrouped so that vectors stay full.

use super::batch::SHELF_PADDING;
use super::candidate::Candidate;
use super::guard;
use super::plan::Plan;
use crate::codec::weighting::Weighting;
use crate::options::Metric;
use crate::runtime::codec::astc::block::{Fields, pack_solid};
use crate::runtime::image::{Image, Texel};
use crate::runtime::simd::{MAX_LANES, Simd, lanes};
use crate::runtime::values::ColorSpace;
use crate::source::AlphaPromise;
use std::ops::Range;

pub(super) struct Run<'a> {
    pub plan: &'a Plan,
    pub color_space: ColorSpace,
    metric: Metric,
    /// The number of its first block in the image.
    pub first: usize,
    /// Block by block. Beyond the image, the edge repeats. [`SHELF_PADDING`] follows.
    pub texels: Vec<Texel>,
    /// The same of [`guard::packed`] bounds, or empty if there is no promise to keep.
    pub bounds: Vec<Texel>,
    pub is_opaque: Vec<bool>,
    /// For each block, the score of its best fit: its squared error, and what breaches of the promise add.
    pub errors: Vec<f32>,
    /// `None` for a block of one colour, and until a candidate has been fitted.
    best: Vec<Option<(Candidate, Fields)>>,
}

impl<'a> Run<'a> {
    /// The `blocks` of an image, which are numbered in row order.
    pub(super) fn new(
        plan: &'a Plan,
        image: &Image,
        blocks: Range<usize>,
        color_space: ColorSpace,
        metric: Metric,
        promise: Option<AlphaPromise>,
    ) -> Self {
        let (size, first, count) = (plan.footprint.size, blocks.start, blocks.len());
        let (columns, mut texels) =
            (image.size().in_blocks(size).width, Vec::with_capacity(count * size.texels() + SHELF_PADDING));
        for (left, top) in blocks.map(|block| (block % columns * size.width, block / columns * size.height)) {
            for row in (top..top + size.height).map(|y| &image.row(y)[left..]) {
                match row.get(..size.width) {
                    Some(whole) => texels.extend_from_slice(whole),
                    None => texels.extend((0..size.width).map(|x| row[x.min(row.len() - 1)])),
                }
            }
        }
        let blocks = || texels.chunks(size.texels());
        let is_opaque: Vec<bool> =
            blocks().map(|block| block.iter().fold(255, |all, texel| all & texel[3]) == 255).collect();
        let errors = blocks()
            .map(|block| if block.iter().all(|texel| *texel == block[0]) { 0.0 } else { f32::MAX })
            .collect();
        texels.extend([[0; 4]; SHELF_PADDING]);
        let bounds = promise.map_or(Vec::new(), |promise| {
            texels.iter().map(|&texel| guard::packed(promise.of_texel(texel, false))).collect()
        });
        Self { plan, color_space, metric, first, texels, bounds, is_opaque, errors, best: vec![None; count] }
    }

    /// For the first `C` channels.
    pub(super) fn weighting<const C: usize>(&self) -> Option<Weighting<C>> {
        Weighting::new(self.metric, std::array::from_fn(|c| c))
    }

    /// Those of more than one colour.
    pub(super) fn open_blocks(&self) -> Vec<u16> {
        self.above(0.0, &(0..self.errors.len() as u16).collect::<Vec<_>>())
    }

    /// Those of `blocks` whose squared error a texel is above `floor`.
    pub(super) fn above(&self, floor: f32, blocks: &[u16]) -> Vec<u16> {
        let floor = floor * self.plan.texels() as f32;
        blocks.iter().copied().filter(|&block| self.error(block) > floor).collect()
    }

    fn texels_of(&self, block: u16) -> &[Texel] {
        &self.texels[usize::from(block) * self.plan.texels()..][..self.plan.texels()]
    }

    /// Whether a block is opaque and has no hue.
    pub(super) fn is_grey(&self, block: u16) -> bool {
        self.texels_of(block).iter().all(|&[r, g, b, a]| r == g && g == b && a == 255)
    }

    /// Whether a block has few colours, and not just because they are nearly the same.
    pub(super) fn is_drawn(&self, block: u16) -> bool {
        let texels = self.texels_of(block);
        let stands_out = |texel: &Texel| (0..4).any(|c| texel[c].abs_diff(texels[0][c]) > 12);
        // Colours are counted by a hash, so now and then two count as one.
        let (mut seen, mut room) = ([false; 256], 8 + texels.len() as i32 / 8);
        let has_room = |&texel: &Texel| {
            let hash = u32::from_le_bytes(texel).wrapping_mul(0x9e37_79b1) >> 24;
            room -= i32::from(!std::mem::replace(&mut seen[hash as usize], true));
            room >= 0
        };
        texels.iter().all(has_room) && texels.iter().any(stands_out)
    }

    pub(super) fn error(&self, block: u16) -> f32 {
        self.errors[usize::from(block)]
    }

    pub(super) fn winner(&self, block: u16) -> Option<Candidate> {
        self.best[usize::from(block)].as_ref().map(|best| best.0)
    }

    /// The items of opaque blocks, and the others.
    pub(super) fn by_opacity<T: Copy>(&self, items: &[T], block: impl Fn(&T) -> u16) -> [Vec<T>; 2] {
        items.iter().copied().partition(|item| self.is_opaque[usize::from(block(item))]).into()
    }

    pub(super) fn accept(&mut self, candidate: Candidate, fields: Fields, error: f32) {
        let block = usize::from(candidate.block);
        (self.best[block], self.errors[block]) = (Some((candidate, fields)), error);
    }

    pub(super) fn pack(&self, out: &mut [[u32; 4]]) {
        for ((out, best), texels) in
            out.iter_mut().zip(&self.best).zip(self.texels.chunks(self.plan.texels()))
        {
            *out = bytemuck::cast(best.map_or_else(|| pack_solid(texels[0]), |(_, fields)| fields.pack()));
        }
    }
}

/// Some items at a time, and how many. The last of them fills the spare lanes.
#[inline(always)]
pub(super) fn in_lanes<S: Simd, T: Copy>(items: &[T]) -> impl Iterator<Item = ([T; MAX_LANES], usize)> {
    items
        .chunks(lanes::<S>())
        .map(|some| (std::array::from_fn(|lane| some[lane.min(some.len() - 1)]), some.len()))
}
