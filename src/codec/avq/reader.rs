//! Reads a surface: the CPU twin of `shaders/avq.wgsl`.

use super::bits::{bits_from, low_bits};
use super::class::{Base, CLASSES, Class, MIDDLE, NEGATE, entry_texel, place};
use super::geometry::{AlphaKind, GROUP, Geometry, MASK_BITS, RECORD_WORDS, WHOLE_WEIGHT};
use super::header::Header;
use crate::codec::blocks::DecodedBlock;
use crate::simd::each;
use crate::texture::Surface;

pub(super) struct Reader<'a> {
    pub geometry: Geometry,
    pub header: Header,
    pub surface: Surface<'a>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(geometry: Geometry, surface: Surface<'a>) -> Self {
        Self { geometry, header: Header::read(surface.shared), surface }
    }

    /// The number that has one bit of `block` from each of its group's `planes`.
    #[inline(always)]
    fn gather(planes: &[u32], block: usize) -> usize {
        planes.iter().rev().fold(0, |number, plane| number << 1 | (plane >> (block % GROUP) & 1) as usize)
    }

    #[inline(always)]
    pub(super) fn record(&self, group: usize) -> &[u32] {
        &self.surface.words[RECORD_WORDS * group..][..RECORD_WORDS]
    }

    #[inline(always)]
    fn kind_planes(&self, group: usize) -> &[u32] {
        match self.geometry.alpha {
            true => &self.surface.words[Geometry::kinds_start(self.surface.size) + 2 * group..][..2],
            false => &[0; 2],
        }
    }

    #[inline(always)]
    pub(super) fn class(&self, block: usize) -> usize {
        Self::gather(&self.record(block / GROUP)[1..], block)
    }

    #[inline(always)]
    fn kind(&self, block: usize) -> AlphaKind {
        use AlphaKind::{Clear, Graded, Masked, Solid};
        [Solid, Graded, Clear, Masked][Self::gather(self.kind_planes(block / GROUP), block)]
    }

    /// The length of the masks and codes of those blocks of a group whose bits are set in `blocks`.
    #[inline(always)]
    pub(super) fn length(&self, group: usize, blocks: u32) -> usize {
        let (planes, kinds) = (&self.record(group)[1..], self.kind_planes(group));
        let term = |k: usize| {
            let having = (0..3).filter(|bit| k >> bit & 1 == 1).fold(blocks, |all, bit| all & planes[bit]);
            having.count_ones() as i32 * self.header.length_terms[k]
        };
        let masks = (kinds[0] & kinds[1] & blocks).count_ones() * MASK_BITS;
        (1..CLASSES).map(term).sum::<i32>() as usize + masks as usize
    }

    #[inline(always)]
    fn node(&self, number: usize) -> [f32; 4] {
        let nodes = &self.surface.words[self.geometry.nodes_start(self.surface.size)..];
        self.header.axes.color(bits_from(nodes, number * self.geometry.node_bits as usize))
    }

    #[inline(always)]
    pub(super) fn decode_blocks(&self, row: usize, out: &mut [DecodedBlock]) {
        let (geometry, size) = (self.geometry, self.surface.size);
        let width = geometry.grid(size).width;
        let first_node = ((4 * row) >> geometry.grid_shift) * width;
        let nodes: Vec<_> = (first_node..first_node + 2 * width).map(|node| self.node(node)).collect();
        let down = each!(y in 4 => geometry.weight(4 * row + y, size.height));
        for (column, out) in out.iter_mut().enumerate() {
            let cell = (4 * column) >> geometry.grid_shift;
            let corners = each!(i in 4 => nodes[cell + i % 2 + i / 2 * width]);
            let across = each!(x in 4 => geometry.weight(4 * column + x, size.width));
            for (t, texel) in self
                .decode_block(row * size.columns() + column, &corners, across, down)
                .into_iter()
                .enumerate()
            {
                out[4 * place(t).1 + place(t).0] = texel;
            }
        }
    }

    /// A block's texels, along the Z curve.
    #[inline(always)]
    fn decode_block(
        &self,
        block: usize,
        corners: &[[f32; 4]; 4],
        across: [i32; 4],
        down: [i32; 4],
    ) -> [u32; 16] {
        let group = block / GROUP;
        let mut position = self.record(group)[0] as usize + self.length(group, (1 << (block % GROUP)) - 1);
        let (shown, solid) = match self.kind(block) {
            AlphaKind::Solid => (0xffff, true),
            AlphaKind::Graded => (0xffff, false),
            AlphaKind::Clear => (0, false),
            AlphaKind::Masked => {
                let mask = bits_from(self.surface.shared, position);
                position += MASK_BITS as usize;
                (mask, mask >> 16 & 1 == 1)
            }
        };
        let class = &self.header.classes[self.class(block)];
        let bases =
            if class.base() == Base::Nodes { bilinear(corners, across, down) } else { [[MIDDLE; 4]; 16] };
        let texels = self.add_code(class, position, bases);
        each!(t in 16 => match shown >> t & 1 == 1 {
            true => texels[t] | if solid { 0xff00_0000 } else { 0 },
            false => texels[t] & self.header.hidden_keep | self.header.hidden_fill,
        })
    }

    /// Adds the code at `position` to `sums`, and rounds them.
    #[inline(always)]
    fn add_code(&self, class: &Class, position: usize, mut sums: [[f32; 4]; 16]) -> [u32; 16] {
        let shared = self.surface.shared;
        for (t, sum) in sums.iter_mut().enumerate().filter(|_| class.gain != 0) {
            let bits = bits_from(shared, position + (t >> class.tile_shift) * usize::from(class.index_bits));
            let (word, gain) = if class.base() == Base::Literal {
                (bits, 1.0)
            } else {
                let index = low_bits(bits, class.index_bits) << class.lacking;
                (
                    shared[class.word(index, t)],
                    if index & NEGATE == 0 { class.factor() } else { -class.factor() },
                )
            };
            *sum = each!(c in 4 => sum[c] + gain * f32::from(entry_texel(word)[c]));
        }
        each!(t in 16 => u32::from_le_bytes(each!(c in 4 => (sums[t][c] + 0.5) as u8)))
    }
}

/// The nodes' colour at each texel.
#[inline(always)]
fn bilinear(corners: &[[f32; 4]; 4], across: [i32; 4], down: [i32; 4]) -> [[f32; 4]; 16] {
    #[inline(always)]
    fn mix(a: [f32; 4], b: [f32; 4], weight: i32) -> [f32; 4] {
        let after = weight as f32 / WHOLE_WEIGHT as f32;
        each!(c in 4 => a[c] * (1.0 - after) + b[c] * after)
    }
    let sides = each!(y in 4 => [mix(corners[0], corners[2], down[y]), mix(corners[1], corners[3], down[y])]);
    each!(t in 16 => {
        let (x, y) = place(t);
        mix(sides[y][0], sides[y][1], across[x])
    })
}
