//! One pass over a row of blocks, a block a lane: the best gain and indices, and what they leave for the
//! nodes and the codebook to improve.
//!
//! The error of entry `c` at gain `g` is `|x|² + 2|g| (|g||c|²/2 ∓ x·c)`. One dot product therefore serves
//! all the gains, at an add and a minimum each.

use super::codebook::{Candidate, SCALE, Statistics, is_negative};
use super::nodes::{Nodes, Sums, WEIGHTS, stride};
use super::variant::Variant;
use crate::codec::basis::Basis;
use crate::runtime::codec::blocks::load_across;
use crate::runtime::codec::nvq::layout::{BlockCode, GAINS};
use crate::runtime::image::Image;
use crate::runtime::simd::{F, I, MAX_LANES, Simd, each, lanes, simd};

/// A colour for each texel of a block.
type Block<S> = [[F<S>; 4]; 16];

pub(super) struct Pass<'a, const P: usize> {
    pub basis: &'a Basis,
    /// Empty for the first fit of the nodes, when there is no codebook yet.
    pub candidates: &'a [Candidate<P>],
    pub gains: [f32; GAINS],
    /// How many times its error a node is asked to move.
    pub stride: f32,
    /// Alpha 0 and 255 are aimed at from this far beyond, so that they come out exact after clamping.
    pub overshoot: f32,
}

impl<const P: usize> Pass<'_, P> {
    const CHANNELS: usize = Variant::<P>::CHANNELS;
    const TILES: usize = Variant::<P>::TILES;

    /// Fills `codes` for one row of blocks. Unless this is the `last` pass, returns what the nodes should fit.
    #[simd]
    pub(super) fn row<S: Simd>(
        &self,
        s: S,
        (image, nodes, row): (&Image, &Nodes, usize),
        codes: &mut [BlockCode],
        mut statistics: Option<&mut Statistics<P>>,
        last: bool,
    ) -> Sums {
        let line = vec![0.0; stride(image.size())];
        let mut sums = vec![[line.clone(), line]; if last { 0 } else { Self::CHANNELS }];
        let projections = self.basis.projections();
        for (column, codes) in (0..).step_by(lanes::<S>()).zip(codes.chunks_mut(lanes::<S>())) {
            let (source, base) = self.load(s, image, nodes, column, row);
            let mut decoded = base;
            if !self.candidates.is_empty() {
                let gain = self.choose(s, &source, &base, codes);
                if last {
                    continue;
                }
                self.add_detail(s, codes, gain, &mut decoded);
            }
            let errors = each!(t in 16 => each!(c in 4 => Self::difference(source[t][c], decoded[t][c], c)));
            if let Some(statistics) = &mut statistics {
                Self::record(&base, &decoded, &errors, codes, statistics);
            }
            self.add_sums(s, &base, &errors, column..column + codes.len(), &projections, &mut sums);
        }
        sums
    }

    /// The residual of each tile of one vector's worth of blocks.
    #[simd]
    pub(super) fn residuals<S: Simd>(
        &self,
        s: S,
        image: &Image,
        nodes: &Nodes,
        column: usize,
        row: usize,
    ) -> Vec<[[f32; 2]; P]> {
        let (source, base) = self.load(s, image, nodes, column, row);
        let mut tiles = vec![[[0.0; 2]; P]; Self::TILES];
        for (tile, coordinates) in tiles.iter_mut().zip(&Variant::<P>::COORDINATES) {
            for (value, &(t, c)) in tile.as_flattened_mut().iter_mut().zip(coordinates) {
                *value = Self::difference(source[t][c], base[t][c], c).lane(0);
            }
        }
        tiles
    }

    /// `source - decoded`, which is zero where clamping will make them equal.
    #[inline(always)]
    fn difference<S: Simd>(source: F<S>, decoded: F<S>, channel: usize) -> F<S> {
        if channel >= Self::CHANNELS {
            return source.all(0.0);
        }
        let difference = source - decoded;
        difference.max(0.0).when(source.gt(254.5), difference.min(0.0).when(source.lt(0.5), difference))
    }

    /// The source, and the nodes' bilinear colour.
    #[inline(always)]
    fn load<S: Simd>(
        &self,
        s: S,
        image: &Image,
        nodes: &Nodes,
        column: usize,
        row: usize,
    ) -> (Block<S>, Block<S>) {
        let (texels, zero) = (load_across(s, image, column, row), F::splat(s, 0.0));
        let (mut source, mut base) = ([[zero; 4]; 16], [[zero; 4]; 16]);
        for c in 0..Self::CHANNELS {
            let mut corners = [F::splat(s, self.basis.origin[c]); 4];
            for field in 0..Self::CHANNELS {
                for (i, corner) in corners.iter_mut().enumerate() {
                    *corner += F::load(s, &nodes.row(field, row + i / 2)[column + i % 2..])
                        * self.basis.axes[field][c];
                }
            }
            for y in 0..4 {
                let [left, right] = each!(i in 2 => corners[i] + (corners[i + 2] - corners[i]) * WEIGHTS[y]);
                for x in 0..4 {
                    let mut value = texels[4 * y + x].byte(c).float();
                    if c == 3 {
                        value.add_when(value.eq(0.0), -self.overshoot);
                        value.add_when(value.eq(255.0), self.overshoot);
                    }
                    (source[4 * y + x][c], base[4 * y + x][c]) = (value, left + (right - left) * WEIGHTS[x]);
                }
            }
        }
        (source, base)
    }

    /// Sets each block's gain and indices, and returns the gain's value.
    #[inline(always)]
    fn choose<S: Simd>(&self, s: S, source: &Block<S>, base: &Block<S>, codes: &mut [BlockCode]) -> F<S> {
        let (mut costs, mut indices) = ([I::splat(s, 0); GAINS], [I::splat(s, 0); GAINS]);
        for (tile, coordinates) in Variant::<P>::COORDINATES.iter().enumerate().take(Self::TILES) {
            let residual = each!(p in P => {
                let [low, high] = each!(i in 2 => {
                    let (t, c) = coordinates[2 * p + i];
                    (Self::difference(source[t][c], base[t][c], c).clamp(-511.0, 511.0) * f32::from(SCALE)).int()
                });
                low.pair(high)
            });
            let mut best = [I::splat(s, i32::MAX); GAINS];
            for candidate in self.candidates {
                let mut dot = residual[0].dot_pairs(candidate.pairs[0]);
                for p in 1..P {
                    dot += residual[p].dot_pairs(candidate.pairs[p]);
                }
                let dot = dot & !0xff;
                for gain in 0..GAINS {
                    let bias = dot.all(candidate.biases[gain]);
                    best[gain] = best[gain].min(if is_negative(gain) { bias + dot } else { bias - dot });
                }
            }
            for gain in 0..GAINS {
                costs[gain] += best[gain] >> 8;
                indices[gain] |= (best[gain] & 0xff) << (8 * tile);
            }
        }
        let (mut lowest, mut value, mut chosen) =
            (F::splat(s, f32::MAX), F::splat(s, 0.0), [I::splat(s, 0); 2]);
        for gain in 0..GAINS {
            let cost = costs[gain].float() * self.gains[gain].abs();
            let better = cost.lt(lowest);
            chosen =
                [indices[gain].when(better, chosen[0]), I::splat(s, gain as i32).when(better, chosen[1])];
            (lowest, value) = (lowest.min(cost), value.all(self.gains[gain]).when(better, value));
        }
        for (lane, code) in codes.iter_mut().enumerate() {
            *code =
                BlockCode { indices: chosen[0].lane(lane).to_le_bytes(), gain: chosen[1].lane(lane) as u8 };
        }
        value
    }

    #[inline(always)]
    fn add_detail<S: Simd>(&self, s: S, codes: &[BlockCode], gain: F<S>, decoded: &mut Block<S>) {
        let gain = gain * (1.0 / f32::from(SCALE));
        for (tile, coordinates) in Variant::<P>::COORDINATES.iter().enumerate().take(Self::TILES) {
            let mut pairs = [[0; MAX_LANES]; P];
            for (lane, code) in codes.iter().enumerate().take(MAX_LANES) {
                let candidate = &self.candidates[usize::from(code.indices[tile])];
                for p in 0..P {
                    pairs[p][lane] = candidate.pairs[p];
                }
            }
            for (i, &(t, c)) in coordinates.iter().enumerate().take(2 * P) {
                decoded[t][c] += ((I::load(s, &pairs[i / 2]) << (16 - i % 2 * 16)) >> 16).float() * gain;
            }
        }
    }

    #[inline(always)]
    fn record<S: Simd>(
        base: &Block<S>,
        decoded: &Block<S>,
        errors: &Block<S>,
        codes: &[BlockCode],
        statistics: &mut Statistics<P>,
    ) {
        for (tile, coordinates) in Variant::<P>::COORDINATES.iter().enumerate().take(Self::TILES) {
            let mut square = errors[0][0].all(0.0);
            let wanted = each!(p in P => each!(i in 2 => {
                let (t, c) = coordinates[2 * p + i];
                square += errors[t][c] * errors[t][c];
                ((decoded[t][c] - base[t][c] + errors[t][c]) * 4.0).clamp(-2047.0, 2047.0).round().int()
            }));
            let square = square.min(1e9).int();
            for (lane, code) in codes.iter().enumerate() {
                let usage = &mut statistics.0[usize::from(code.indices[tile])][usize::from(code.gain)];
                for (sum, value) in usage.sum.as_flattened_mut().iter_mut().zip(wanted.as_flattened()) {
                    *sum += value.lane(lane);
                }
                usage.count += 1;
                usage.error += i64::from(square.lane(lane));
            }
        }
    }

    /// Adds to the right-hand sides of the nodes' normal equations.
    #[inline(always)]
    fn add_sums<S: Simd>(
        &self,
        s: S,
        base: &Block<S>,
        errors: &Block<S>,
        columns: std::ops::Range<usize>,
        projections: &[[f32; 4]; 4],
        sums: &mut Sums,
    ) {
        let zero = F::splat(s, 0.0);
        let mut corners = [[zero; 4]; 4];
        for c in 0..Self::CHANNELS {
            for y in 0..4 {
                let (mut all, mut right) = (zero, zero);
                for x in 0..4 {
                    let target =
                        base[4 * y + x][c] - self.basis.origin[c] + errors[4 * y + x][c] * self.stride;
                    (all, right) = (all + target, right + target * WEIGHTS[x]);
                }
                for (i, corner) in corners.iter_mut().enumerate() {
                    let weight = if i < 2 { 1.0 - WEIGHTS[y] } else { WEIGHTS[y] };
                    corner[c] += if i % 2 == 0 { all - right } else { right } * weight;
                }
            }
        }
        let present = I::lane_numbers(s).lt(columns.len() as i32);
        for (sums, projection) in sums.iter_mut().zip(projections) {
            for (i, corner) in corners.iter().enumerate() {
                let mut field = zero;
                for c in 0..Self::CHANNELS {
                    field += corner[c] * projection[c];
                }
                // A node gets two terms, and their sum is the same in either order.
                let line = &mut sums[i / 2][columns.start + i % 2..];
                (F::load(s, line) + field.when(present, 0.0)).store(line);
            }
        }
    }
}
