//! Fits the constants of `estimate.rs`: encodes seeded blocks whose colours lie on a line in one mode at a time,
//! and regresses their error on their variance. The intercept is the mode's rounding, and the slope the share that
//! its indices leave unresolved.
//!
//! `cargo test --lib calibration -- --nocapture` prints the fit.

use super::candidate::{Candidate, Variant};
use super::estimate::{rounding, unresolved};
use super::run::Run;
use crate::codec::line::Effort;
use crate::options::Metric;
use crate::runtime::codec::bc7::layout::MODES;
use crate::runtime::codec::bptc::partition;
use crate::runtime::image::{Image, Size, Texel};
use crate::runtime::values::AlphaMode;

const BLOCKS: usize = 4096;

/// The effort with which the tuned encoder refits a block at its default quality.
const EFFORT: Effort = Effort { starts: 5, ..Effort::LEAST };

/// How many times too large or too small a constant may be.
const TOLERANCE: f64 = 2.1;

/// A number from -1 to 1, by a linear congruential generator.
fn random(state: &mut u64) -> f64 {
    *state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
    (*state >> 32) as f64 / f64::from(1_u32 << 31) - 1.0
}

/// Texels at random places of a random line in the first `channels`. As in images, most lines are short.
fn block_on_a_line(state: &mut u64, channels: usize) -> [Texel; 16] {
    let reach = 20.0 * 5.0_f64.powf(random(state));
    let line: [_; 4] = std::array::from_fn(|_| (128.0 + 25.0 * random(state), reach * random(state)));
    std::array::from_fn(|_| {
        let place = random(state);
        std::array::from_fn(
            |c| if c < channels { (line[c].0 + line[c].1 * place).round() as u8 } else { 255 },
        )
    })
}

/// What `Spread::along` is for a block on a line, summed over the subsets of the mode's first partition.
fn along(block: &[Texel; 16], subsets: usize) -> f64 {
    let of_channel = |subset: u32, c: usize| {
        let members = (0..16).filter(|t| partition(subsets, 0).0 >> (2 * t) & 3 == subset);
        let values: Vec<f64> = members.map(|t| block[t][c].into()).collect();
        let (count, sum) = (values.len() as f64, values.iter().sum::<f64>());
        values.iter().map(|value| (value - sum / count).powi(2)).sum::<f64>() * (count - 2.0) / count
    };
    (0..subsets as u32).flat_map(|subset| (0..4).map(move |c| of_channel(subset, c))).sum()
}

/// The intercept and the slope of the least-squares line through `points`. Errors scatter in proportion to their
/// size, so a point counts by the inverse square of what the `guess` of intercept and slope expects there.
fn regress(points: &[(f64, f64)], guess: (f64, f64)) -> (f64, f64) {
    let sum = |value: fn(&(f64, f64)) -> f64| {
        points.iter().map(|point| value(point) / (guess.0 + guess.1 * point.0).powi(2)).sum::<f64>()
    };
    let mean = |value| sum(value) / sum(|_| 1.0);
    let (x, y) = (mean(|p| p.0), mean(|p| p.1));
    let slope = (mean(|p| p.0 * p.1) - x * y) / (mean(|p| p.0 * p.0) - x * x);
    (y - slope * x, slope)
}

fn fit_mode(mode: usize) -> (f64, f64) {
    let (mut state, opaque) = (1, mode != 7);
    let blocks: Vec<_> =
        (0..BLOCKS).map(|_| block_on_a_line(&mut state, if opaque { 3 } else { 4 })).collect();
    let image = Image::generate(Size { width: 4, height: 4 * BLOCKS }, |x, y| blocks[y / 4][y % 4 * 4 + x]);
    let mut run = Run::new(&image, 0..BLOCKS, AlphaMode::Data, Metric::Rgb);
    for (block, opaque) in run.open_blocks() {
        run.propose(block, opaque, Candidate::new(Variant(mode as u8), 0));
    }
    run.fit_proposals(EFFORT);
    let alongs = blocks.iter().map(|block| along(block, MODES[mode].subsets));
    let points: Vec<_> = alongs.zip(run.errors.into_iter().map(f64::from)).collect();
    (0..8).fold((1.0, 0.01), |guess, _| regress(&points, guess))
}

#[test]
fn the_estimates_constants_are_near_their_fit() {
    let is_near =
        |constant: f32, fitted: f64| (1.0 / TOLERANCE..TOLERANCE).contains(&(f64::from(constant) / fitted));
    let mut all_near = true;
    for mode in 0..MODES.len() {
        let (intercept, slope) = fit_mode(mode);
        let (rounding, unresolved) = (rounding(mode), unresolved(MODES[mode].index_bits[0]));
        println!(
            "mode {mode}: rounding {intercept:.1} for {rounding}, unresolved 1/{:.0} for 1/{:.0}",
            1.0 / slope,
            1.0 / unresolved
        );
        all_near &= is_near(rounding, intercept) && is_near(unresolved, slope);
    }
    assert!(all_near);
}
