//! The tuned Color Distribution encoder.
//!
//! Nodes start spread over the brightness of their texels, laid out as a chessboard so that each block
//! has a dark, a bright and two middle colours. Each pass then visits every node once, holding the others
//! still. The node moves to the mean of the texels that it wins; then it tries the colours of a few badly
//! served texels, and jumps if one does better. Early passes also accept jumps that are a little worse,
//! which lets neighbours trade roles. Adaptive blocks choose their patterns anew after each pass.
//!
//! `art.rs` has what is done beyond that for areas of few colours.

use super::areas;
use super::art::{self, Census};
use super::budget::{Budget, Pass};
use super::node::{self, ABSENT, Client, Pairs, Scorer, Storage, UNWINNABLE};
use super::problem::Problem;
use super::strips::{Place, Row, Strips};
use crate::codec::rows::sweep;
use crate::options::Quality;
use crate::progress::Progress;
use crate::runtime::codec::cd::layout::{BlockCode, Cd, Solution};
use crate::runtime::codec::cd::rule::positions;
use crate::runtime::error::Result;
use crate::runtime::image::Texel;
use crate::runtime::simd::{F, I, M, MAX_LANES, Simd, each, lanes, simd, with_simd};
use rayon::prelude::*;

/// The rows of nodes on either side of a new chessboard that are searched again.
const REPAIR_REACH: usize = 2;

struct Search<'a> {
    layout: &'a Cd,
    progress: &'a Progress,
    keeps_ends: bool,
    strips: Strips,
    /// Each block's mask of cells; empty unless the rule is adaptive.
    patterns: Vec<Row>,
}

/// With `keeps_ends`, nodes lean to alpha 0 and 255.
pub(super) fn solve(problem: &Problem, quality: Quality, keeps_ends: bool) -> Result<Solution> {
    let Problem { image, layout, progress, size, grid, .. } = *problem;
    let mut search = Search {
        layout,
        progress,
        keeps_ends,
        strips: Strips::new(image, &layout.rule),
        patterns: Vec::new(),
    };
    if let Some(exact) = areas::whole_image(image, layout) {
        return Ok(search.solution(&search.rows(&exact)).0);
    }
    let (budget, census) = (Budget::of(quality), Census::of(image));
    let budget = if census.is_art() { budget.for_art(size.blocks()) } else { budget };
    let share = size.blocks() as f64 / (grid.height * (budget.passes + 1)) as f64;
    let blank = vec![search.strips.row(|_| 0); grid.height];
    let (solution, cost) =
        search.run(blank, [Pass::Start].into_iter().chain(budget.improvements()), |_| true, share)?;
    let with_chessboards = census.has_drawing().then(|| art::with_chessboards(problem, &solution.nodes));
    let Some(nodes) = with_chessboards.flatten() else { return Ok(solution) };
    let rows = nodes.chunks(grid.width).zip(solution.nodes.chunks(grid.width));
    let changed: Vec<bool> = rows.map(|(new, old)| new != old).collect();
    let is_upset = |y: usize| {
        changed[y.saturating_sub(REPAIR_REACH)..].iter().take(2 * REPAIR_REACH + 1).any(|&row| row)
    };
    let (other, other_cost) =
        search.run(search.rows(&nodes), Budget::REPAIR.improvements(), is_upset, 0.0)?;
    Ok(if other_cost < cost { other } else { solution })
}

impl Search<'_> {
    fn rows(&self, nodes: &[Texel]) -> Vec<Row> {
        let row = |row: &[Texel]| self.strips.row(|x| row.get(x).map_or(0, |&node| i32::from_le_bytes(node)));
        nodes.chunks(self.layout.rule.grid(self.strips.size).width).map(row).collect()
    }

    /// Makes `passes` over each row of nodes that `is_open`, as this `share` of the progress. Returns as
    /// [`Self::solution`] does.
    fn run(
        &mut self,
        mut nodes: Vec<Row>,
        passes: impl Iterator<Item = Pass>,
        is_open: impl Fn(usize) -> bool + Sync,
        share: f64,
    ) -> Result<(Solution, i64)> {
        for pass in passes {
            if self.layout.rule.is_adaptive() && !matches!(pass, Pass::Start) {
                self.choose_patterns(&nodes);
            }
            sweep(&mut nodes, self.layout.rule.reach.1 + 1, |y, nodes| {
                self.progress.advance(share)?;
                Ok(if is_open(y) {
                    with_simd!(s => self.update_row(s, nodes, y, pass))
                } else {
                    nodes[y].clone()
                })
            })?;
        }
        Ok(self.solution(&nodes))
    }

    /// The nodes with their indices, and the squared error less a constant.
    fn solution(&self, nodes: &[Row]) -> (Solution, i64) {
        let (size, grid) = (self.strips.size, self.layout.rule.grid(self.strips.size));
        let mut blocks = vec![BlockCode::default(); size.blocks()];
        let rows = blocks.par_chunks_mut(size.columns()).enumerate();
        let cost = rows.map(|(y, codes)| with_simd!(s => self.index_row(s, nodes, y, codes))).sum();
        let mut colors = Vec::with_capacity(grid.texels());
        for row in nodes {
            self.strips.columns(row, grid.width).for_each(|node| colors.push(node.to_le_bytes()));
        }
        (Solution { nodes: colors, blocks }, cost)
    }

    #[simd]
    fn update_row<S: Simd>(&self, s: S, nodes: &[Row], y: usize, pass: Pass) -> Row {
        let (rule, zero) = (&self.layout.rule, I::splat(s, 0));
        let mut row = nodes[y].clone();
        let mut scratch = [[Client { texel: Pairs::new(zero), rival: zero }; 16]; 9];
        for place in self.strips.places::<S>() {
            let (blocks, serves_grey) =
                self.gather(s, nodes, &row, place, y, &mut scratch, matches!(pass, Pass::Start));
            let clients = scratch[..blocks].as_flattened();
            let storage = Storage { color: self.layout.color, serves_grey, keeps_ends: self.keeps_ends };
            let color = match pass {
                _ if clients.is_empty() => continue,
                Pass::Start => {
                    let mut deviations = [0.0; MAX_LANES];
                    for (lane, deviation) in deviations[..lanes::<S>()].iter_mut().enumerate() {
                        let rank = rule.phase(self.strips.column(place, lane), y) as f32 + 0.5;
                        *deviation = (rank / rule.palette() as f32 - 0.5) * 3.2;
                    }
                    node::spread(clients, F::load(s, &deviations), storage)
                }
                Pass::Improve { number, tries, temperature } => {
                    let settled = node::settle(clients, place.load(s, &row), storage);
                    if tries == 0 {
                        settled
                    } else {
                        let seed = number * 37 + place.step * 11 + y * 23;
                        let proposal = node::propose(clients, tries, seed, storage);
                        proposal.when(node::accepts(clients, settled, proposal, temperature), settled)
                    }
                }
            };
            place.store(color, &mut row);
        }
        row
    }

    /// Collects the texels of the blocks that use the nodes at `place` of row `y`, whose current state is
    /// `row`. Returns the number of blocks, and whether any of them is grey.
    #[inline(always)]
    #[expect(clippy::too_many_arguments, reason = "a struct would only rename them")]
    fn gather<S: Simd>(
        &self,
        s: S,
        nodes: &[Row],
        row: &Row,
        place: Place,
        y: usize,
        clients: &mut [[Client<S>; 16]; 9],
        unrivalled: bool,
    ) -> (usize, M<S>) {
        let (strips, cells) = (&self.strips, &self.layout.rule.cells);
        let (mut count, mut any_grey) = (0, M::splat(s, false));
        for &own in cells {
            let Some(block_row) = y.checked_sub(own.1).filter(|&r| r < strips.size.rows()) else { continue };
            let at = strips.beside(place, -(own.0 as isize));
            let pattern = match self.patterns.get(block_row) {
                Some(patterns) => at.load(s, patterns),
                None => I::splat(s, -1),
            };
            let present = strips.has_block(s, at) & pattern.bit(3 * own.1 + own.0);
            any_grey |= present & strips.is_grey(s, at, block_row);
            let block = strips.block(s, at, block_row);
            let texels = each!(t in 16 => Pairs::new(block[t]));
            let mut rivals = [I::splat(s, ABSENT).when(present, UNWINNABLE); 16];
            for &cell in cells.iter().filter(|&&cell| cell != own && !unrivalled) {
                let source = if cell.1 == own.1 { row } else { &nodes[block_row + cell.1] };
                let mut other =
                    Scorer::new(strips.beside(place, cell.0 as isize - own.0 as isize).load(s, source));
                other.square = other.square.when(pattern.bit(3 * cell.1 + cell.0), ABSENT);
                for t in 0..16 {
                    rivals[t] = rivals[t].min(other.score(texels[t]));
                }
            }
            for t in 0..16 {
                clients[count][t] = Client { texel: texels[t], rival: rivals[t] };
            }
            count += 1;
        }
        (count, any_grey)
    }

    fn choose_patterns(&mut self, nodes: &[Row]) {
        let (columns, patterns) = (self.strips.size.columns(), &self.layout.rule.patterns);
        let choose = |y: usize| {
            let mut codes = vec![BlockCode::default(); columns];
            with_simd!(s => self.index_row(s, nodes, y, &mut codes));
            self.strips.row(|x| codes.get(x).map_or(0, |code| patterns[usize::from(code.selector)].into()))
        };
        self.patterns = (0..self.strips.size.rows()).into_par_iter().map(choose).collect();
    }

    /// Gives each block of row `y` its best pattern, and each texel its nearest node. Returns their summed scores.
    #[simd]
    fn index_row<S: Simd>(&self, s: S, nodes: &[Row], y: usize, codes: &mut [BlockCode]) -> i64 {
        let (rule, zero) = (&self.layout.rule, I::splat(s, 0));
        let (mut scores, mut total) = ([[zero; 16]; 9], 0);
        for place in self.strips.places::<S>() {
            let block = self.strips.block(s, place, y);
            for &(dx, dy) in &rule.cells {
                let scorer = Scorer::new(self.strips.beside(place, dx as isize).load(s, &nodes[y + dy]));
                scores[3 * dy + dx] = each!(t in 16 => scorer.score(Pairs::new(block[t])) << 3);
            }
            let (mut best_cost, mut best) = (zero.all(i32::MAX), [zero; 3]);
            for (selector, &pattern) in rule.patterns.iter().enumerate() {
                // The index rides in the low bits of the score.
                let mut nearest = [zero.all(i32::MAX); 16];
                for (index, (dx, dy)) in positions(pattern).enumerate() {
                    for t in 0..16 {
                        nearest[t] = nearest[t].min(scores[3 * dy + dx][t] | index as i32);
                    }
                }
                let (mut cost, mut code) = (zero, [zero, zero, zero.all(selector as i32)]);
                for (t, &nearest) in nearest.iter().enumerate() {
                    cost += nearest >> 3;
                    code[0] |= (nearest & 3) << (2 * t);
                    code[1] |= ((nearest >> 2) & 1) << t;
                }
                best = each!(i in 3 => code[i].when(cost.lt(best_cost), best[i]));
                best_cost = best_cost.min(cost);
            }
            for lane in self.strips.has_block(s, place).set_lanes() {
                let [low, high, selector] = each!(i in 3 => best[i].lane(lane));
                codes[self.strips.column(place, lane)] =
                    BlockCode { low: low as u32, high: high as u16, selector: selector as u8 };
                total += i64::from(best_cost.lane(lane));
            }
        }
        total
    }
}
