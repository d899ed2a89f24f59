//! Nodes whose colour needs no search, because the blocks around them hold few colours.

use super::layout::Cd;
use super::problem::Problem;
use crate::source::{Image, Size, Texel};

/// Adds the new ones of `texels` to `colors`, unless that would make more than `limit`.
fn merge(colors: &mut Vec<Texel>, texels: &[Texel], limit: usize) -> bool {
    let before = colors.len();
    for texel in texels {
        if !colors.contains(texel) {
            if colors.len() == limit {
                colors.truncate(before);
                return false;
            }
            colors.push(*texel);
        }
    }
    true
}

fn chessboard_node(layout: &Cd, grid: Size, colors: &[Texel], node: usize) -> Texel {
    let phase = layout.rule.phase(node % grid.width, node / grid.width);
    layout.color.nearest(colors[phase % colors.len()].map(f32::from))
}

/// How many colours a chessboard can offer to every block.
fn chessboard_colors(layout: &Cd) -> usize {
    if layout.rule.distinct_phases() == layout.rule.palette() { layout.rule.palette() } else { 1 }
}

/// All nodes, if the whole image has so few colours that a chessboard of them serves every block.
pub(super) fn whole_image(image: &Image, layout: &Cd) -> Option<Vec<Texel>> {
    let (mut colors, grid) = (Vec::new(), layout.rule.grid(image.size()));
    merge(&mut colors, image.pixels(), chessboard_colors(layout))
        .then(|| (0..grid.texels()).map(|node| chessboard_node(layout, grid, &colors, node)).collect())
}

/// The paper's preprocessing: a node whose blocks hold one colour takes it, and the nodes inside a
/// connected area of few colours get them as a chessboard.
pub(super) fn preset_nodes(problem: &Problem) -> Vec<Option<Texel>> {
    let (area_of, areas) = areas(problem);
    let preset = |node: usize| {
        let blocks: Vec<usize> =
            problem.layout.rule.blocks(problem.size, node).map(|(block, _)| block).collect();
        let area = area_of[*blocks.first()?]?;
        let mut only = Vec::new();
        let colors = if blocks.iter().all(|&block| merge(&mut only, &problem.texels(block), 1)) {
            &only
        } else if blocks.iter().all(|&block| area_of[block] == Some(area)) {
            &areas[area]
        } else {
            return None;
        };
        Some(chessboard_node(problem.layout, problem.grid, colors, node))
    };
    (0..problem.grid.texels()).map(preset).collect()
}

/// Floods the blocks into areas of few colours. Returns each block's area and each area's colours.
fn areas(problem: &Problem) -> (Vec<Option<usize>>, Vec<Vec<Texel>>) {
    let (columns, blocks, limit) =
        (problem.size.columns(), problem.size.blocks(), chessboard_colors(problem.layout));
    let (mut area_of, mut areas) = (vec![None; blocks], Vec::new());
    for seed in 0..blocks {
        let (mut colors, mut frontier) = (Vec::new(), vec![seed]);
        while let Some(block) = frontier.pop() {
            if area_of[block].is_none() && merge(&mut colors, &problem.texels(block), limit) {
                area_of[block] = Some(areas.len());
                frontier.extend((block % columns > 0).then(|| block - 1));
                frontier.extend(Some(block + 1).filter(|next| next % columns > 0));
                frontier.extend(block.checked_sub(columns));
                frontier.extend(Some(block + columns).filter(|&below| below < blocks));
            }
        }
        if !colors.is_empty() {
            areas.push(colors);
        }
    }
    (area_of, areas)
}
