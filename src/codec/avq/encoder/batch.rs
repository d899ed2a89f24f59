//! Blocks side by side, a block a lane, with the colour that their nodes give them.
//!
//! Colours are floats in steps of 8-bit colour. The format keeps their sums exact, so a block
//! decodes here as it does in a shader.

use super::metric::{Measure, Variance};
use super::nodes::{Nodes, Pull};
use super::source::{Source, Spot};
use crate::runtime::codec::avq::axes::NODE_ONE;
use crate::runtime::codec::avq::class::{place, z_order};
use crate::runtime::codec::avq::geometry::WHOLE_WEIGHT;
use crate::runtime::image::Image;
use crate::runtime::simd::{F, MAX_LANES, Simd, each, load_records, simd, store_records};

/// The squared error of a block that is as wrong as it can be.
const MOST_SQUARES: f32 = 16.0 * 4.0 * 255.0 * 255.0;

/// A value for each channel of each texel, along the Z curve.
pub(super) type Colors<S> = [[F<S>; 4]; 16];

pub(super) struct Batch<S: Simd> {
    /// The source's count of channels. If it is 3, no error in alpha counts, and the passes over channels skip alpha.
    pub channels: usize,
    pub source: Colors<S>,
    /// The true blue of each texel, if it is a Z that the decoder rebuilds.
    true_z: Option<[F<S>; 16]>,
    pub nodes: Colors<S>,
    /// For each texel, 1 or 0: whether its colour counts, whether its alpha does, and whether they count in PSNR.
    cares: [[F<S>; 3]; 16],
    /// The weight of the right nodes at each column, and of the lower ones at each row.
    across: [F<S>; 4],
    down: [F<S>; 4],
    pub importance: F<S>,
    strictness: F<S>,
    alpha_drift: F<S>,
    /// Of the source's luma.
    variance: F<S>,
}

/// How near a block's decoded colours come.
#[derive(Clone, Copy)]
pub(super) struct Judgement<S: Simd> {
    /// By the measure, with the weight.
    pub error: F<S>,
    /// The plain squares that count in PSNR, and in a mip the drift of its alpha.
    pub squares: F<S>,
    /// What the block's squares were multiplied by.
    pub weight: F<S>,
}

impl<S: Simd> Batch<S> {
    /// Room for blocks.
    #[inline(always)]
    pub(super) fn new(s: S) -> Self {
        let zero = F::splat(s, 0.0);
        Self {
            channels: 4,
            source: black(s),
            true_z: None,
            nodes: black(s),
            cares: [[zero; 3]; 16],
            across: [zero; 4],
            down: [zero; 4],
            importance: zero,
            strictness: zero,
            alpha_drift: zero,
            variance: zero,
        }
    }

    /// Takes the blocks at `spots`, of which there are at most as many as lanes. `nodes` are those of each surface.
    #[simd]
    pub(super) fn load(&mut self, s: S, source: &Source, nodes: &[Nodes], spots: &[Spot]) {
        self.channels = source.channels;
        self.load_source(s, source, spots);
        self.load_nodes(s, nodes, spots);
        if let Some(images) = source.with_z {
            self.load_true_z(s, images, spots);
        }
    }

    #[inline(always)]
    fn load_true_z(&mut self, s: S, images: &[&Image], spots: &[Spot]) {
        let mut texels = [[[0; 4]; 16]; MAX_LANES];
        for (texels, spot) in texels.iter_mut().zip(spots) {
            *texels = images[usize::from(spot.surface)].block(spot.column.into(), spot.row.into());
        }
        let texels = load_records::<S, 16>(s, &bytemuck::cast(texels));
        self.true_z = Some(each!(t in 16 => texels[4 * place(t).1 + place(t).0].byte(2).float()));
    }

    /// Whether a block that stores each texel as it is still has an error.
    #[inline(always)]
    pub(super) fn literals_can_err(&self) -> bool {
        self.true_z.is_some()
    }

    #[inline(always)]
    fn load_source(&mut self, s: S, source: &Source, spots: &[Spot]) {
        // A loop that does nothing else lets the processor wait for many blocks at once.
        let mut texels = [[0_i32; 16]; MAX_LANES];
        for (texels, &spot) in texels.iter_mut().zip(spots) {
            *texels = bytemuck::cast(source.texels(spot));
        }
        let mut sets = [[0; 4]; MAX_LANES];
        let [mut importance, mut strictness, mut alpha_drift] = [[0.0; MAX_LANES]; 3];
        for (lane, (texels, &spot)) in texels.iter().zip(spots).enumerate() {
            let cares = source.cares(spot, bytemuck::cast_ref(texels));
            sets[lane] = [cares.color, cares.alpha, cares.scored, 0].map(i32::from);
            (importance[lane], strictness[lane]) = (cares.importance, cares.strictness);
            alpha_drift[lane] = cares.alpha_drift;
        }
        let (texels, sets) = (load_records::<S, 16>(s, &texels), load_records(s, &sets));
        let mut luma = Variance::new(F::splat(s, 0.0));
        for t in 0..16 {
            let texel = texels[4 * place(t).1 + place(t).0];
            self.source[t] = each!(c in 4 => texel.byte(c).float());
            self.cares[t] = each!(i in 3 => ((sets[i] >> t) & 1).float());
            luma.add(&self.source[t]);
        }
        (self.importance, self.strictness) = (F::load(s, &importance), F::load(s, &strictness));
        (self.alpha_drift, self.variance) = (F::load(s, &alpha_drift), luma.get());
    }

    #[inline(always)]
    fn load_nodes(&mut self, s: S, nodes: &[Nodes], spots: &[Spot]) {
        let (mut corners, mut across, mut down) =
            ([[[0; 4]; 4]; MAX_LANES], [[0; 4]; MAX_LANES], [[0; 4]; MAX_LANES]);
        for (lane, spot) in spots.iter().enumerate().take(MAX_LANES) {
            let (nodes, column, row) =
                (&nodes[usize::from(spot.surface)], spot.column.into(), spot.row.into());
            nodes.copy_corners(column, row, &mut corners[lane]);
            (across[lane], down[lane]) = nodes.weights(column, row);
        }
        let (across, down) = (load_records(s, &across), load_records(s, &down));
        self.across = each!(x in 4 => across[x].float() * (1.0 / WHOLE_WEIGHT as f32));
        self.down = each!(y in 4 => down[y].float() * (1.0 / WHOLE_WEIGHT as f32));
        let corners = load_records::<S, 16>(s, bytemuck::cast_ref(&corners));
        for c in 0..self.channels.min(4) {
            let [a, b, below_a, below_b] = each!(i in 4 => corners[4 * i + c].float() * (1.0 / NODE_ONE));
            for y in 0..4 {
                let (left, right) = (a + (below_a - a) * self.down[y], b + (below_b - b) * self.down[y]);
                for x in 0..4 {
                    self.nodes[z_order(x, y)][c] = left + (right - left) * self.across[x];
                }
            }
        }
    }

    /// Fills `misses` with the source less `colors`: zero where it does not count, or where clamping will make it so.
    #[simd]
    pub(super) fn misses(&self, s: S, colors: &Colors<S>, misses: &mut Colors<S>) {
        let zero = F::splat(s, 0.0);
        for c in 0..self.channels.min(4) {
            for t in 0..16 {
                let source = self.source[t][c];
                let (low, high) = (zero.when(source.eq(255.0), -255.0), zero.when(source.eq(0.0), 255.0));
                misses[t][c] = (source - colors[t][c]).max(low).min(high) * self.cares[t][c / 3];
            }
        }
    }

    /// Rounds `colors` as a decoder does, and compares them with the source.
    #[simd]
    pub(super) fn judge(&self, s: S, colors: &Colors<S>, measure: Measure) -> Judgement<S> {
        let zero = F::splat(s, 0.0);
        let (mut color, mut greys, mut alpha, mut scored) = (zero, zero, zero, zero);
        let (mut luma, mut alpha_sum) = (Variance::new(zero), zero);
        for t in 0..16 {
            let decoded = each!(c in 4 => if c < 3 { to_byte(colors[t][c]) } else { zero });
            let [r, g, b] = each!(c in 3 => decoded[c] - self.source[t][c]);
            let b = match &self.true_z {
                Some(true_z) => rebuilt_z(decoded[0], decoded[1]) - true_z[t],
                None => b,
            };
            let (squares, grey) = (r * r + g * g + b * b, r + g + b);
            color = squares.exact_mul_add(self.cares[t][0], color);
            greys = (grey * grey).exact_mul_add(self.cares[t][0], greys);
            scored = squares.exact_mul_add(self.cares[t][2], scored);
            luma.add(&decoded);
        }
        for t in 0..if self.channels == 4 { 16 } else { 0 } {
            let a = (to_byte(colors[t][3]) - self.source[t][3]) * self.cares[t][1];
            (alpha, alpha_sum) = (a.exact_mul_add(a, alpha), alpha_sum + a);
            scored = (a * a).exact_mul_add(self.cares[t][2], scored);
        }
        let weight = self.importance * measure.weight(color, self.variance + luma.get());
        let drift = alpha_sum * alpha_sum * self.alpha_drift;
        let error = (measure.color_error(color, greys) + alpha + drift) * weight * self.strictness
            + measure.lost_color(color, greys) * self.importance;
        // The ledger sums squares in 31 bits, which allows a block no more than it could have without the drift.
        Judgement { error, squares: (scored + drift).min(MOST_SQUARES), weight }
    }

    /// Fills `pulls` with each block's pull on its nodes: that of its `misses` at a `weight`, on nodes that it holds
    /// with this `stiffness`.
    #[simd]
    pub(super) fn pull(&self, s: S, misses: &Colors<S>, weight: F<S>, stiffness: F<S>, pulls: &mut [Pull]) {
        let zero = F::splat(s, 0.0);
        let mut forces = [[zero; 4]; 4];
        // The weights of the nodes are products, so each row is summed first, and then the rows.
        for c in 0..self.channels.min(4) {
            for y in 0..4 {
                let (mut whole, mut right) = (zero, zero);
                for x in 0..4 {
                    let miss = misses[z_order(x, y)][c];
                    (whole, right) = (whole + miss, right + miss * self.across[x]);
                }
                let (sides, lower) = ([whole - right, right], self.down[y] * weight);
                for (side, sum) in sides.into_iter().enumerate() {
                    forces[side][c] += sum * (weight - lower);
                    forces[2 + side][c] += sum * lower;
                }
            }
        }
        let (across, down) = (overlaps(&self.across, stiffness), overlaps(&self.down, zero.all(1.0)));
        let mut records = [[0; 16]; MAX_LANES];
        store_records(each!(i in 16 => forces[i / 4][i % 4].bits()), &mut records);
        for (lane, (pull, forces)) in pulls.iter_mut().zip(records).enumerate() {
            pull.forces = bytemuck::cast(forces);
            pull.across = each!(i in 3 => across[i].lane(lane));
            pull.down = each!(i in 3 => down[i].lane(lane));
        }
    }
}

/// Rounds and clamps a value as a decoder does.
#[inline(always)]
fn to_byte<S: Simd>(value: F<S>) -> F<S> {
    (value.clamp(0.0, 255.0) + 0.5).int().float()
}

/// The blue that a decoder rebuilds, as `with_z` of the runtime does for one texel.
#[inline(always)]
fn rebuilt_z<S: Simd>(red: F<S>, green: F<S>) -> F<S> {
    let (x, y) = (red + red - 255.0, green + green - 255.0);
    ((-(x * x + y * y) + 255.0 * 255.0).max(1.0).sqrt() * 0.5 + 128.0).floor()
}

/// Along one axis of a block, times `scale`: the sums of the first node's squared weights, of the products of both
/// nodes' weights, and of the second's squares.
#[inline(always)]
fn overlaps<S: Simd>(weights: &[F<S>; 4], scale: F<S>) -> [F<S>; 3] {
    let mut sums = [scale.all(0.0); 3];
    for &second in weights {
        let first = second.all(1.0) - second;
        sums = [sums[0] + first * first, sums[1] + first * second, sums[2] + second * second];
    }
    each!(i in 3 => sums[i] * scale)
}

/// The squared length of a texel.
#[inline(always)]
pub(super) fn square<S: Simd>([r, g, b, a]: &[F<S>; 4]) -> F<S> {
    (*r * *r + *g * *g) + (*b * *b + *a * *a)
}

/// Room for colours.
#[inline(always)]
pub(super) fn black<S: Simd>(s: S) -> Colors<S> {
    [[F::splat(s, 0.0); 4]; 16]
}
