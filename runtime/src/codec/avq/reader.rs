//! Finds a block's class, mask and code in a surface.

use super::bits::bits_from;
use super::class::CLASSES;
use super::geometry::{AlphaKind, GROUP, Geometry, MASK_BITS, RECORD_WORDS};
use super::header::Header;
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

    /// Gathers a block's class or kind. Each of its group's `planes` holds one bit of that number for all 32 blocks.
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
            having.count_ones() as i32 * self.header.length_terms[k - 1]
        };
        let masks = (kinds[0] & kinds[1] & blocks).count_ones() * MASK_BITS;
        (1..CLASSES).map(term).sum::<i32>() as usize + masks as usize
    }

    /// Returns a block's mask, which has a bit for each texel that shows and then one that makes those opaque. If the
    /// mask is stored, it lies at `position`, which is moved past it.
    #[inline(always)]
    pub(super) fn mask(&self, block: usize, position: &mut usize) -> u32 {
        match self.kind(block) {
            AlphaKind::Solid => 0x1ffff,
            AlphaKind::Graded => 0xffff,
            AlphaKind::Clear => 0,
            AlphaKind::Masked => {
                bits_from(self.surface.shared, std::mem::replace(position, *position + MASK_BITS as usize))
            }
        }
    }
}
