//! The bits of `cd` and `cd8`, and the CPU twin of `shaders/cd.wgsl`.
//!
//! A surface is up to four arrays, each padded to a whole word: the low two bits of each texel's index, a
//! word a block; the third bits (`cd8`), two blocks a word; the selectors (adaptive), ten blocks a word; and
//! the nodes.

use super::rule::{Rule, positions};
use crate::codec::blocks::{self, DecodedBlock};
use crate::codec::color::half;
use crate::image::{Size, Texel};
use crate::texture::{Figure, Layout, Parameter, ParameterWords, Surface};
use crate::values::{ColorType, Pattern};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Cd {
    pub rule: Rule,
    pub color: ColorType,
}

/// What a block stores.
#[derive(Clone, Copy, Default)]
pub struct BlockCode {
    /// Bits 0 and 1 of each texel's index.
    pub low: u32,
    /// Bit 2 of each texel's index.
    pub high: u16,
    pub selector: u8,
}

impl BlockCode {
    pub fn index(self, t: usize) -> usize {
        (self.low >> (2 * t) & 3 | u32::from(self.high >> t & 1) << 2) as usize
    }
}

/// An encoder's result for one surface.
pub struct Solution {
    pub nodes: Vec<Texel>,
    pub blocks: Vec<BlockCode>,
}

/// Where each array after the first starts, in words.
struct Starts {
    high: usize,
    selectors: usize,
    nodes: usize,
}

impl Cd {
    pub fn from_parameters(palette: usize, parameters: ParameterWords) -> Option<Self> {
        let pattern = match parameters[1] {
            0 => Pattern::ADAPTIVE,
            mask if mask.count_ones() as usize == palette => Pattern::from_cells(mask).ok()?,
            _ => return None,
        };
        Some(Self { rule: Rule::new(palette, Some(pattern)), color: ColorType::from_bits(parameters[0])? })
    }

    pub fn parse(palette: usize, parameters: ParameterWords) -> Option<Arc<dyn Layout>> {
        Some(Arc::new(Self::from_parameters(palette, parameters)?))
    }

    fn starts(&self, size: Size) -> Starts {
        let high = size.blocks();
        let selectors = high + if self.rule.palette() == 8 { size.blocks().div_ceil(2) } else { 0 };
        let nodes = selectors + if self.rule.is_adaptive() { size.blocks().div_ceil(10) } else { 0 };
        Starts { high, selectors, nodes }
    }

    /// Writes a solution into a zeroed surface.
    pub fn write(&self, size: Size, solution: &Solution, words: &mut [u32]) {
        let starts = self.starts(size);
        for (block, code) in solution.blocks.iter().enumerate() {
            words[block] = code.low;
            if starts.high < starts.selectors {
                words[starts.high + block / 2] |= u32::from(code.high) << (block % 2 * 16);
            }
            if starts.selectors < starts.nodes {
                words[starts.selectors + block / 10] |= u32::from(code.selector) << (block % 10 * 3);
            }
        }
        self.color.write(&solution.nodes, &mut words[starts.nodes..]);
    }

    /// The nodes of a surface, a pixel each.
    fn node_image(&self, surface: &Surface) -> crate::image::Image {
        let (grid, nodes) = (self.rule.grid(surface.size), &surface.words[self.starts(surface.size).nodes..]);
        crate::image::Image::generate(grid, |x, y| self.color.read(nodes, y * grid.width + x).to_le_bytes())
    }

    fn decode_blocks(&self, surface: &Surface, row: usize, out: &mut [DecodedBlock]) {
        let (words, starts, grid) = (surface.words, self.starts(surface.size), self.rule.grid(surface.size));
        let reachable = row * grid.width..(row + self.rule.reach.1 + 1) * grid.width;
        let nodes: Vec<u32> = reachable.map(|node| self.color.read(&words[starts.nodes..], node)).collect();
        for (column, texels) in out.iter_mut().enumerate() {
            let block = row * surface.size.columns() + column;
            let high = if starts.high < starts.selectors { half(&words[starts.high..], block) } else { 0 };
            let selector = if self.rule.is_adaptive() {
                words[starts.selectors + block / 10] >> (block % 10 * 3) & 7
            } else {
                0
            };
            let mut palette = [0; 8];
            for (color, node) in palette.iter_mut().zip(self.rule.nodes(grid, column, 0, selector as u8)) {
                *color = nodes[node];
            }
            *texels = std::array::from_fn(|t| {
                palette[(words[block] >> (2 * t) & 3 | (high >> t & 1) << 2) as usize]
            });
        }
    }
}

impl Layout for Cd {
    fn parameter_words(&self) -> ParameterWords {
        [self.color.bits(), if self.rule.is_adaptive() { 0 } else { self.rule.patterns[0].into() }, 0, 0]
    }

    fn parameters(&self) -> Vec<Parameter> {
        let pattern = Pattern::from_cells(self.parameter_words()[1]).unwrap_or(Pattern::ADAPTIVE);
        vec![Parameter::Color(self.color), Parameter::Pattern(pattern)]
    }

    fn surface_words(&self, size: Size) -> usize {
        self.starts(size).nodes + self.color.words(self.rule.grid(size).texels())
    }

    fn decode_band(&self, surface: &Surface, row: usize, band: &mut [Texel]) {
        blocks::decode_band(surface.size, band, |out| self.decode_blocks(surface, row, out));
    }

    fn figures<'a>(&'a self, surface: Surface<'a>) -> Vec<Figure<'a>> {
        let caption = "One pixel a node. Every texel is one of the nodes around its block.";
        vec![Figure::new("node colours", caption, move || Ok(self.node_image(&surface)))]
    }

    fn wgsl_constants(&self) -> String {
        // A nibble an index: the cell's x in the low two bits, its y in the high two.
        let nibbles =
            |&mask: &u16| positions(mask).enumerate().map(|(i, (x, y))| (x | y << 2) << (4 * i)).sum();
        let cells: Vec<usize> = self.rule.patterns.iter().map(nibbles).collect();
        let [a, b] = [0, 4].map(|half| {
            let words = (half..half + 4).map(|selector| format!("{:#x}u", cells[selector % cells.len()]));
            words.collect::<Vec<_>>().join(", ")
        });
        format!(
            "const tnx_565 = {};\nconst tnx_eight = {};\nconst tnx_adaptive = {};\nconst tnx_reach = {}u;\n\
             const tnx_cells_0to3 = vec4u({a});\nconst tnx_cells_4to7 = vec4u({b});\n",
            self.color == ColorType::Rgb565,
            self.rule.palette() == 8,
            self.rule.is_adaptive(),
            self.rule.reach.0,
        )
    }
}
