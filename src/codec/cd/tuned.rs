//! The tuned Color Distribution encoder.
//!
//! Nodes start spread over the brightness of their texels, laid out as a chessboard so that each block
//! has a dark, a bright and two middle colours. Each pass then visits every node once, holding the others
//! still. The node moves to the mean of the texels that it wins; then it tries the colours of a few badly
//! served texels, and jumps if one does better. Early passes also accept jumps that are a little worse,
//! which lets neighbours trade roles. Adaptive blocks choose their patterns anew after each pass.

use super::flat;
use super::layout::{BlockCode, Cd, Solution};
use super::node::{self, ABSENT, Client, Pairs, Scorer, UNWINNABLE};
use super::rule::positions;
use super::strips::{Place, Row, Strips};
use crate::codec::rows::sweep;
use crate::error::Result;
use crate::options::Quality;
use crate::progress::Progress;
use crate::simd::{F, I, MAX_LANES, Simd, each, lanes, simd, with_simd};
use crate::source::Image;
use rayon::prelude::*;

/// The search limits of a quality.
struct Budget {
    passes: usize,
    /// Texels whose colour a node tries in each pass.
    tries: usize,
    /// How much worse a jump may be in the first pass, as a share of the local error.
    temperature: f32,
}

impl Budget {
    fn of(quality: Quality) -> Self {
        match quality {
            Quality::Fast => Self { passes: 2, tries: 4, temperature: 0.0 },
            Quality::Balanced => Self { passes: 12, tries: 4, temperature: 0.45 },
            Quality::Best => Self { passes: 80, tries: 4, temperature: 0.7 },
        }
    }
}

/// The share of the passes, at the end, that accept only improvements.
const COLD_SHARE: f32 = 0.15;

/// What each node does in one pass.
#[derive(Clone, Copy)]
enum Pass {
    Start,
    Improve { number: usize, tries: usize, temperature: f32 },
}

struct Search<'a> {
    layout: &'a Cd,
    strips: Strips,
    /// Each block's mask of cells; empty unless the rule is adaptive.
    patterns: Vec<Row>,
}

pub(super) fn solve(image: &Image, layout: &Cd, quality: Quality, progress: &Progress) -> Result<Solution> {
    let (size, grid, budget) = (image.size(), layout.rule.grid(image.size()), Budget::of(quality));
    let mut search = Search { layout, strips: Strips::new(image, &layout.rule), patterns: Vec::new() };
    let mut nodes: Vec<Row>;
    if let Some(exact) = flat::whole_image(image, layout) {
        let row =
            |row: &[[u8; 4]]| search.strips.row(|x| row.get(x).map_or(0, |&node| i32::from_le_bytes(node)));
        nodes = exact.chunks(grid.width).map(row).collect();
    } else {
        nodes = vec![search.strips.row(|_| 0); grid.height];
        let share = size.blocks() as f64 / (grid.height * (budget.passes + 1)) as f64;
        for number in 0..=budget.passes {
            let left = (budget.passes - number) as f32 / budget.passes as f32;
            let pass = match number {
                0 => Pass::Start,
                _ if number == budget.passes => Pass::Improve { number, tries: 0, temperature: 0.0 },
                _ => Pass::Improve {
                    number,
                    tries: budget.tries,
                    temperature: budget.temperature * (left - COLD_SHARE).max(0.0),
                },
            };
            if number > 0 && layout.rule.is_adaptive() {
                search.choose_patterns(&nodes);
            }
            sweep(&mut nodes, layout.rule.reach.1 + 1, |y, nodes| {
                progress.advance(share)?;
                Ok(with_simd!(s => search.update_row(s, nodes, y, pass)))
            })?;
        }
    }
    let mut blocks = vec![BlockCode::default(); size.blocks()];
    let rows = blocks.par_chunks_mut(size.columns()).enumerate();
    rows.for_each(|(y, codes)| with_simd!(s => search.index_row(s, &nodes, y, codes)));
    let mut colors = Vec::with_capacity(grid.texels());
    for row in &nodes {
        search.strips.columns(row, grid.width).for_each(|node| colors.push(node.to_le_bytes()));
    }
    Ok(Solution { nodes: colors, blocks })
}

impl Search<'_> {
    #[simd]
    fn update_row<S: Simd>(&self, s: S, nodes: &[Row], y: usize, pass: Pass) -> Row {
        let (rule, zero) = (&self.layout.rule, I::splat(s, 0));
        let mut row = nodes[y].clone();
        let mut scratch = [[Client { texel: Pairs::new(zero), rival: zero }; 16]; 9];
        for place in self.strips.places::<S>() {
            let blocks = self.gather(s, nodes, &row, place, y, &mut scratch, matches!(pass, Pass::Start));
            let clients = scratch[..blocks].as_flattened();
            let color = match pass {
                _ if clients.is_empty() => continue,
                Pass::Start => {
                    let mut deviations = [0.0; MAX_LANES];
                    for (lane, deviation) in deviations[..lanes::<S>()].iter_mut().enumerate() {
                        let rank = rule.phase(self.strips.column(place, lane), y) as f32 + 0.5;
                        *deviation = (rank / rule.palette() as f32 - 0.5) * 3.2;
                    }
                    node::spread(clients, F::load(s, &deviations), self.layout.color)
                }
                Pass::Improve { number, tries, temperature } => {
                    let color = self.layout.color;
                    let settled = node::settle(clients, place.load(s, &row), color);
                    if tries == 0 {
                        settled
                    } else {
                        let seed = number * 37 + place.step * 11 + y * 23;
                        let proposal = node::propose(clients, tries, seed, color);
                        proposal.when(node::accepts(clients, settled, proposal, temperature), settled)
                    }
                }
            };
            place.store(color, &mut row);
        }
        row
    }

    /// Collects the texels of the blocks that use the nodes at `place` of row `y`, whose current state is
    /// `row`. Returns the number of blocks.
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
    ) -> usize {
        let (strips, cells) = (&self.strips, &self.layout.rule.cells);
        let mut count = 0;
        for &own in cells {
            let Some(block_row) = y.checked_sub(own.1).filter(|&r| r < strips.size.rows()) else { continue };
            let at = strips.beside(place, -(own.0 as isize));
            let pattern = match self.patterns.get(block_row) {
                Some(patterns) => at.load(s, patterns),
                None => I::splat(s, -1),
            };
            let present = strips.has_block(s, at) & pattern.bit(3 * own.1 + own.0);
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
        count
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

    /// Gives each block of row `y` its best pattern, and each texel its nearest node.
    #[simd]
    fn index_row<S: Simd>(&self, s: S, nodes: &[Row], y: usize, codes: &mut [BlockCode]) {
        let (rule, zero) = (&self.layout.rule, I::splat(s, 0));
        let mut scores = [[zero; 16]; 9];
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
            }
        }
    }
}
