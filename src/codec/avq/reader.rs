//! Reads a surface: the CPU twin of `shaders/avq.wgsl`.

use super::bits::{bits_from, low_bits};
use super::class::{Base, CLASSES, Class, MIDDLE, NEGATE, place, z_order};
use super::geometry::{AlphaKind, GROUP, Geometry, MASK_BITS, RECORD_WORDS, WHOLE_WEIGHT};
use super::header::Header;
use crate::codec::blocks::DecodedBlock;
use crate::simd::{F, I, Simd, each, lanes, simd};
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

    /// Decodes a row of blocks, a texel a lane.
    #[simd]
    pub(super) fn decode_blocks<S: Simd>(&self, s: S, row: usize, out: &mut [DecodedBlock]) {
        let (geometry, size) = (self.geometry, self.surface.size);
        let (width, first_block) = (geometry.grid(size).width, row * size.columns());
        let first_node = ((4 * row) >> geometry.grid_shift) * width;
        let nodes: Vec<_> = (first_node..first_node + 2 * width).map(|node| self.node(node)).collect();
        let weight = |position, side| geometry.weight(position, side) as f32 * (1.0 / WHOLE_WEIGHT as f32);
        let down = each!(i in 16 => weight(4 * row + i / 4, size.height));
        let (group, earlier) = (first_block / GROUP, (1 << (first_block % GROUP)) - 1);
        let mut position = self.record(group)[0] as usize + self.length(group, earlier);
        for (column, out) in out.iter_mut().enumerate() {
            let (mask, class) = (
                self.mask(first_block + column, &mut position),
                &self.header.classes[self.class(first_block + column)],
            );
            let cell = (4 * column) >> geometry.grid_shift;
            let corners = if class.base() == Base::Nodes {
                each!(i in 4 => nodes[cell + i % 2 + i / 2 * width])
            } else {
                [[MIDDLE; 4]; 4]
            };
            let across = each!(i in 16 => weight(4 * column + i % 4, size.width));
            *out = blend(s, &corners, [&across, &down], &self.code(class, position));
            self.apply_mask(mask, out);
            position += class.bits() as usize;
        }
    }

    /// A bit for each texel of a block that shows, then one that says that those are solid. Moves `position` past any
    /// that is stored there.
    #[inline(always)]
    fn mask(&self, block: usize, position: &mut usize) -> u32 {
        match self.kind(block) {
            AlphaKind::Solid => 0x1ffff,
            AlphaKind::Graded => 0xffff,
            AlphaKind::Clear => 0,
            AlphaKind::Masked => {
                bits_from(self.surface.shared, std::mem::replace(position, *position + MASK_BITS as usize))
            }
        }
    }

    #[inline(always)]
    fn apply_mask(&self, mask: u32, texels: &mut DecodedBlock) {
        let solid = if mask >> 16 & 1 == 1 { 0xff00_0000 } else { 0 };
        for (i, texel) in texels.iter_mut().enumerate() {
            let is_shown = mask & 1 << z_order(i % 4, i / 4) != 0;
            *texel = if is_shown {
                *texel | solid
            } else {
                *texel & self.header.hidden_keep | self.header.hidden_fill
            };
        }
    }

    /// What the code at `position` adds to each texel.
    #[inline(always)]
    fn code(&self, class: &Class, position: usize) -> Code {
        let (shared, mut code) =
            (self.surface.shared, Code { entries: [0; 16], gains: [class.factor(); 16] });
        for tile in 0..if class.gain == 0 { 0 } else { class.tiles() } {
            let bits = bits_from(shared, position + tile * usize::from(class.index_bits));
            for t in tile << class.tile_shift..(tile + 1) << class.tile_shift {
                let at = (4 * place(t).1 + place(t).0) % 16;
                if class.base() == Base::Literal {
                    code.entries[at] = bits as i32;
                } else {
                    let index = low_bits(bits, class.index_bits) << class.lacking;
                    code.entries[at] = shared[class.word(index, t)] as i32;
                    code.gains[at] *= [1.0, -1.0][usize::from(index & NEGATE != 0)];
                }
            }
        }
        code
    }
}

/// For each texel in row order, a word of a codebook and what it is multiplied by.
struct Code {
    entries: [i32; 16],
    gains: [f32; 16],
}

/// The bilinear colour of `corners` at the weights of the right and the lower ones, plus a code.
#[inline(always)]
fn blend<S: Simd>(
    s: S,
    corners: &[[f32; 4]; 4],
    [across, down]: [&[f32; 16]; 2],
    code: &Code,
) -> DecodedBlock {
    let mut texels = [0; 16];
    for first in (0..16).step_by(lanes::<S>()) {
        let (across, down) = (F::load(s, &across[first..]), F::load(s, &down[first..]));
        let (entries, gains, mut packed) =
            (I::load(s, &code.entries[first..]), F::load(s, &code.gains[first..]), I::splat(s, 0));
        for c in 0..4 {
            let [left, right] =
                each!(i in 2 => (down.all(1.0) - down) * corners[i][c] + down * corners[i + 2][c]);
            let sum =
                left * (across.all(1.0) - across) + right * across + entries.signed_byte(c).float() * gains;
            packed |= (sum.clamp(0.0, 255.0) + 0.5).int() << (8 * c);
        }
        packed.store(&mut texels[first..]);
    }
    bytemuck::cast(texels)
}
