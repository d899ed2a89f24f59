//! Makes any encoder's result keep the promise on alpha.
//!
//! A texel may take only a node within its bounds. The nodes of each block that has no such node then search again, one
//! at a time, with a breach costing more than any error. If a block is still left without, it falls back on stripes of
//! nodes that are clear and solid in turn, in which every block has one of each.

use super::art::sorted_set;
use super::metric::{Point, squared_distance};
use super::problem::Problem;
use crate::runtime::codec::cd::layout::{BlockCode, Solution};
use crate::runtime::codec::cd::rule::positions;
use crate::runtime::error::Result;
use crate::runtime::image::Texel;
use crate::source::{AlphaPromise, Bounds};
use rayon::prelude::*;

/// More than the errors of all the texels of a block, in any metric.
const BREACH: f32 = 1e8;

/// The most visits to each node, before the stripes and again after them.
const SWEEPS: usize = 2;

struct Mender<'a> {
    problem: &'a Problem<'a>,
    promise: AlphaPromise,
    solution: Solution,
}

/// A texel that could use a node.
#[derive(Clone, Copy)]
struct Client {
    texel: Texel,
    point: Point,
    bounds: Bounds,
    /// Its least cost at the other nodes of its block.
    rival: f32,
}

impl Client {
    #[inline(always)]
    fn cost(&self, color: Texel, point: Point) -> f32 {
        squared_distance(self.point, point) + if self.bounds.admit(color) { 0.0 } else { BREACH }
    }
}

pub(super) fn keep_promise(problem: &Problem, solution: Solution, promise: AlphaPromise) -> Result<Solution> {
    let mut mender = Mender { problem, promise, solution };
    let leaking = mender.leaking();
    if leaking.is_empty() {
        return Ok(mender.solution);
    }
    mender.search(leaking)?;
    let striped = mender.stripe(mender.leaking());
    mender.search(striped)?;
    Ok(mender.solution)
}

impl Mender<'_> {
    fn leaking(&self) -> Vec<usize> {
        (0..self.problem.size.blocks()).into_par_iter().filter(|&block| self.leaks(block)).collect()
    }

    fn leaks(&self, block: usize) -> bool {
        let (code, mut palette) = (self.solution.blocks[block], [[0; 4]; 8]);
        for (color, node) in palette.iter_mut().zip(self.problem.nodes_of(block, code.selector)) {
            *color = self.solution.nodes[node];
        }
        let bounds = self.promise.of_block(&self.problem.texels(block));
        (0..16).any(|t| !bounds[t].admit(palette[code.index(t)]))
    }

    /// A block's texels, with no rivals yet.
    fn clients(&self, block: usize) -> [Client; 16] {
        let texels = self.problem.texels(block);
        let bounds = self.promise.of_block(&texels);
        std::array::from_fn(|t| Client {
            texel: texels[t],
            point: self.problem.metric.point(texels[t]),
            bounds: bounds[t],
            rival: f32::INFINITY,
        })
    }

    fn costs(&self, clients: &[Client; 16], node: usize) -> [f32; 16] {
        let color = self.solution.nodes[node];
        let point = self.problem.metric.point(color);
        clients.map(|client| client.cost(color, point))
    }

    fn code(&self, block: usize) -> BlockCode {
        let clients = self.clients(block);
        self.problem.cheapest_code(block, |node| self.costs(&clients, node)).0
    }

    fn blocks_near(&self, nodes: &[usize]) -> impl Iterator<Item = usize> {
        let Problem { layout, size, .. } = self.problem;
        nodes.iter().flat_map(|&node| layout.rule.blocks(*size, node)).map(|(block, _)| block)
    }

    /// Improves the nodes of `blocks`, then those of the blocks that this changes, and so on. All are indexed again.
    fn search(&mut self, mut blocks: Vec<usize>) -> Result<()> {
        let (width, reach) = (self.problem.grid.width, self.problem.layout.rule.reach);
        // Nodes of one class share no block.
        let class = |node: &usize| (node % width % (reach.0 + 1), node / width % (reach.1 + 1));
        self.index(&blocks);
        for _ in 0..SWEEPS {
            let of_block =
                |&block: &usize| self.problem.nodes_of(block, self.solution.blocks[block].selector);
            let (mut nodes, mut changed) = (sorted_set(blocks.iter().flat_map(of_block)), Vec::new());
            nodes.sort_by_cached_key(class);
            for alike in nodes.chunk_by(|a, b| class(a) == class(b)) {
                self.problem.progress.advance(0.0)?;
                let moves: Vec<_> =
                    alike.par_iter().filter_map(|&node| Some((node, self.better_color(node)?))).collect();
                moves.iter().for_each(|&(node, color)| self.solution.nodes[node] = color);
                changed.extend(moves.into_iter().map(|(node, _)| node));
            }
            blocks = sorted_set(self.blocks_near(&changed));
            self.index(&blocks);
        }
        Ok(())
    }

    fn index(&mut self, blocks: &[usize]) {
        let codes: Vec<_> = blocks.par_iter().map(|&block| self.code(block)).collect();
        blocks.iter().zip(codes).for_each(|(&block, code)| self.solution.blocks[block] = code);
    }

    /// The texels of the blocks whose pattern has `node`.
    fn clients_of(&self, node: usize) -> Vec<Client> {
        let (rule, mut all) = (&self.problem.layout.rule, Vec::with_capacity(16 * 9));
        for (block, cell) in rule.blocks(self.problem.size, node) {
            let selector = self.solution.blocks[block].selector;
            if rule.patterns[usize::from(selector)] & cell != 0 {
                let mut clients = self.clients(block);
                for other in self.problem.nodes_of(block, selector).filter(|&other| other != node) {
                    let costs = self.costs(&clients, other);
                    clients
                        .iter_mut()
                        .zip(costs)
                        .for_each(|(client, cost)| client.rival = client.rival.min(cost));
                }
                all.extend(clients);
            }
        }
        all
    }

    /// The node settled from where it is, and from the texel that is served worst. `None` if neither is better.
    fn better_color(&self, node: usize) -> Option<Texel> {
        let (clients, current) = (self.clients_of(node), self.solution.nodes[node]);
        let total = |clients: &[Client], color: Texel| {
            let point = self.problem.metric.point(color);
            clients.iter().map(|client| f64::from(client.cost(color, point).min(client.rival))).sum::<f64>()
        };
        let mut best = (total(&clients, current), current);
        let point = self.problem.metric.point(current);
        let worst =
            clients.iter().max_by_key(|client| client.cost(current, point).min(client.rival).to_bits());
        for start in [worst?.texel, current] {
            let color = self.settled(&clients, start);
            let cost = total(&clients, color);
            if cost < best.0 {
                best = (cost, color);
            }
        }
        (best.1 != current).then_some(best.1)
    }

    /// The mean of the texels that `color` wins, within the bounds of them all.
    fn settled(&self, clients: &[Client], color: Texel) -> Texel {
        let point = self.problem.metric.point(color);
        let (mut sums, mut count, mut bounds) = ([0.0; 4], 0.0, Bounds::FREE);
        for client in clients.iter().filter(|client| client.cost(color, point) < client.rival.min(BREACH)) {
            sums = std::array::from_fn(|c| sums[c] + f32::from(client.texel[c]));
            (count, bounds) = (count + 1.0, bounds.and(client.bounds));
        }
        if count > 0.0 {
            bounds.nearest(self.problem.layout.color.nearest(sums.map(|sum| sum / count)))
        } else {
            color
        }
    }

    /// Gives each of `blocks` that still leaks the stripes' nodes, and so on for any that this upsets. A node only ever
    /// moves towards its own stripe's end of alpha, so that comes to an end. Returns the blocks that it has changed.
    fn stripe(&mut self, blocks: Vec<usize>) -> Vec<usize> {
        let (mut waiting, mut changed) = (blocks, Vec::new());
        while let Some(block) = waiting.pop() {
            self.solution.blocks[block] = self.code(block);
            if !self.leaks(block) {
                continue;
            }
            let (clients, nodes) =
                (self.clients(block), self.problem.nodes_of(block, 0).take(2).collect::<Vec<_>>());
            for &node in &nodes {
                let (is_solid, color) = (self.is_on_solid_stripe(node), &mut self.solution.nodes[node]);
                color[3] = if is_solid { 255 } else { 0 };
                for client in clients.iter().filter(|client| !is_solid && client.bounds.high[3] == 0) {
                    *color = client.bounds.nearest(*color);
                }
            }
            changed.extend(self.blocks_near(&nodes));
            waiting.extend(self.blocks_near(&nodes));
        }
        sorted_set(changed.into_iter())
    }

    /// Stripes are as wide as the step between the first two cells of a pattern, so those two always differ.
    fn is_on_solid_stripe(&self, node: usize) -> bool {
        let cells: Vec<_> = positions(self.problem.layout.rule.patterns[0]).take(2).collect();
        let (x, y) = (node % self.problem.grid.width, node / self.problem.grid.width);
        match cells[0].0.abs_diff(cells[1].0) {
            0 => y / (cells[1].1 - cells[0].1) % 2 == 1,
            step => x / step % 2 == 1,
        }
    }
}
