//! Iterated conditional modes, with deterministic annealing.
//!
//! Each pass gives texels to nodes, then moves each node to the mean of its texels. At first a texel is
//! shared among its block's nodes by Gibbs weights, so that a node feels texels that it has not won yet.
//! The temperature falls until each texel has only its nearest node, and passes go on while they help.

use super::areas;
use super::metric::{Point, squared_distance};
use super::problem::Problem;
use crate::runtime::codec::cd::layout::{BlockCode, Solution};
use crate::runtime::error::Result;
use crate::runtime::image::Texel;
use crate::runtime::values::ColorType;
use rayon::prelude::*;

/// The first temperature, as a multiple of each block's own mean squared error.
const FIRST_TEMPERATURE: f32 = 2.5;
const ANNEALING_PASSES: usize = 24;
const MOST_COLD_PASSES: usize = 40;

/// The weighted sum of the colours that a node was given, and their weight.
type Pull = ([f32; 4], f32);

pub(super) fn solve(problem: &Problem) -> Result<Solution> {
    if let Some(nodes) = areas::whole_image(problem.image, problem.layout) {
        return Ok(problem.index(nodes).0);
    }
    let mut nodes = starting_nodes(problem);
    let mut blocks = vec![BlockCode::default(); problem.size.blocks()];
    for pass in 0..ANNEALING_PASSES {
        let temperature = FIRST_TEMPERATURE * (1.0 - pass as f32 / ANNEALING_PASSES as f32);
        nodes = moved(problem, &nodes, &blocks, temperature);
        if problem.layout.rule.is_adaptive() {
            blocks = problem.index(nodes.clone()).0.blocks;
        }
        problem.progress.advance(0.6 * blocks.len() as f64 / ANNEALING_PASSES as f64)?;
    }
    converge(
        problem,
        nodes
            .into_iter()
            .enumerate()
            .map(|(node, color)| problem.stored_at(node, color.map(f32::from)))
            .collect(),
    )
}

/// Runs passes at temperature zero until the error stops falling.
pub(super) fn converge(problem: &Problem, nodes: Vec<Texel>) -> Result<Solution> {
    let (mut best, mut error) = problem.index(nodes);
    for _ in 0..MOST_COLD_PASSES {
        let (next, next_error) = problem.index(moved(problem, &best.nodes, &best.blocks, 0.0));
        if next_error >= error {
            break;
        }
        (best, error) = (next, next_error);
        problem.progress.advance(0.4 * best.blocks.len() as f64 / MOST_COLD_PASSES as f64)?;
    }
    Ok(best)
}

/// Each node takes a texel of its blocks, at a rank in brightness that differs from its neighbours'.
fn starting_nodes(problem: &Problem) -> Vec<Texel> {
    let rule = &problem.layout.rule;
    let start = |node: usize| {
        let mut texels: Vec<Texel> =
            rule.blocks(problem.size, node).flat_map(|(b, _)| problem.texels(b)).collect();
        texels.sort_by_key(|texel| texel.iter().map(|&value| u32::from(value)).sum::<u32>());
        let phase = rule.phase(node % problem.grid.width, node / problem.grid.width);
        texels.get((2 * phase + 1) * texels.len() / (2 * rule.palette())).copied().unwrap_or([0, 0, 0, 255])
    };
    (0..problem.grid.texels()).into_par_iter().map(start).collect()
}

/// One pass. While the temperature is above zero, nodes keep 8 bits a channel.
fn moved(problem: &Problem, nodes: &[Texel], blocks: &[BlockCode], temperature: f32) -> Vec<Texel> {
    let (points, width, columns) = (problem.points(nodes), problem.grid.width, problem.size.columns());
    let reach = problem.layout.rule.reach.1;
    // Each row of blocks pulls on its own copy of the rows of nodes that it reaches.
    let pull_of_row = |row: usize| {
        let mut pulls: Vec<Pull> = vec![Pull::default(); (reach + 1) * width];
        for (block, code) in blocks.iter().enumerate().skip(row * columns).take(columns) {
            pull_block(problem, block, code.selector, &points, temperature, |node, weight, texel| {
                add(&mut pulls[node - row * width], (texel.map(|value| weight * f32::from(value)), weight));
            });
        }
        pulls
    };
    let rows: Vec<Vec<Pull>> = (0..problem.size.rows()).into_par_iter().map(pull_of_row).collect();
    let store = |node: usize, color: [f32; 4]| match temperature > 0.0 {
        true => ColorType::Rgba8888.nearest(color),
        false => problem.stored_at(node, color),
    };
    let mean = |(node, &old): (usize, &Texel)| {
        let mut total = Pull::default();
        for (row, pulls) in
            rows.iter().enumerate().take(node / width + 1).skip((node / width).saturating_sub(reach))
        {
            add(&mut total, pulls[node - row * width]);
        }
        if total.1 > 1e-6 { store(node, total.0.map(|sum| sum / total.1)) } else { old }
    };
    nodes.par_iter().enumerate().map(mean).collect()
}

fn add(total: &mut Pull, (sum, weight): Pull) {
    *total = (std::array::from_fn(|c| total.0[c] + sum[c]), total.1 + weight);
}

/// Shares out each texel of a block, calling `pull(node, weight, texel)`.
fn pull_block(
    problem: &Problem,
    block: usize,
    selector: u8,
    points: &[Point],
    temperature: f32,
    mut pull: impl FnMut(usize, f32, Texel),
) {
    let (nodes, texels): (Vec<usize>, _) =
        (problem.nodes_of(block, selector).collect(), problem.texels(block));
    let distances = texels.map(|texel| {
        let point = problem.metric.point(texel);
        std::array::from_fn::<f32, 8, _>(|i| {
            nodes.get(i).map_or(f32::MAX, |&n| squared_distance(point, points[n]))
        })
    });
    let nearest = distances.map(|to| to.into_iter().fold(f32::MAX, f32::min));
    let coldness = 1.0 / (temperature * nearest.iter().sum::<f32>() / 16.0).max(1e-3);
    for ((texel, to), nearest) in texels.into_iter().zip(distances).zip(nearest) {
        // (1 - x / 8)^8 stands for exp(-x), and is the same on every platform.
        let weights = to.map(|distance| {
            let root = (1.0 - (distance - nearest) * coldness / 8.0).max(0.0);
            let square = root * root;
            (square * square) * (square * square)
        });
        let total: f32 = weights.iter().sum();
        for (&node, weight) in nodes.iter().zip(weights).filter(|(_, weight)| *weight > 0.0) {
            pull(node, weight / total, texel);
        }
    }
}
