//! The colours that nodes can store.

use super::source::Source;
use crate::codec::basis::{Basis, Cloud};
use crate::runtime::codec::avq::axes::{Axes, NODE_ONE, WIDEST_FIELD};
use crate::runtime::codec::basis::PackedBasis;
use crate::runtime::image::Texel;
use crate::runtime::simd::each;

/// The fewest bits of a node that still give a picture.
pub(super) const FEWEST_NODE_BITS: u32 = 9;

/// How far beyond 0 and 255 a lattice reaches for a node that overshoots. Its far corners are then within four times
/// 192 of the middle, which at the fewest bits is always exact.
const OVERSHOOT: f32 = 64.0;

#[derive(Clone, Copy)]
pub(super) struct Lattice {
    basis: Basis,
    projections: [[f32; 4]; 4],
    packed: PackedBasis,
}

/// A node's colour from units of 1 / [`NODE_ONE`].
#[inline(always)]
pub(super) fn to_float(color: [i32; 4]) -> [f32; 4] {
    color.map(|value| value as f32 * (1.0 / NODE_ONE))
}

/// The spread of some nodes' `colors`, from which a lattice is made.
pub(super) fn cloud_of(colors: &[[i32; 4]], channels: usize) -> Cloud {
    let within = |&color| to_float(color).map(|value| value.clamp(-OVERSHOOT, 255.0 + OVERSHOOT));
    Cloud::new(&colors.iter().map(within).collect::<Vec<_>>(), channels)
}

impl Lattice {
    fn new(basis: Basis) -> Self {
        Self { basis, projections: basis.projections(), packed: basis.packed() }
    }

    /// For nodes of no bits.
    pub(super) fn only(color: Texel) -> Self {
        Self::new(Basis::only(color.map(f32::from)))
    }

    /// One that spans the `cloud` in at most `bits`. It has the commonest flat colour of the `source`.
    pub(super) fn spanning(cloud: &Cloud, source: &Source, bits: u32) -> Self {
        let flat = source
            .flats
            .first()
            .map(|color| each!(c in 4 => if c < source.channels { color[c].into() } else { 0.0 }));
        let plain = |bits: u32| cloud.basis(bits as usize, WIDEST_FIELD);
        let of_bits = |bits: u32| Self::new(flat.map_or(plain(bits), |color| plain(bits).through(color)));
        (FEWEST_NODE_BITS..=bits)
            .rev()
            .map(of_bits)
            .find(|lattice| lattice.axes().is_exact())
            .unwrap_or_else(|| Self::new(plain(FEWEST_NODE_BITS)))
    }

    pub(super) fn axes(&self) -> Axes {
        Axes::new(&self.packed)
    }

    pub(super) fn bits(&self) -> u32 {
        self.packed.widths.into_iter().map(u32::from).sum()
    }

    /// The stored node that is nearest to `color`.
    #[inline]
    pub(super) fn pack(&self, color: [f32; 4]) -> u32 {
        let (fields, limits) = (self.basis.fields(&self.projections, color), self.basis.limits());
        (0..4).fold(0, |node, k| {
            node | ((fields[k].min(limits[k]) + 0.5) as u32) << (self.packed.shifts[k] % 32)
        })
    }

    /// That node's colour, in units of 1 / [`NODE_ONE`].
    #[inline]
    pub(super) fn nearest(&self, color: [f32; 4]) -> [i32; 4] {
        self.packed.absolute_color(self.pack(color))
    }

    /// The colour that is so many `steps` along a `field` from `color`, or as near to that as there is one.
    pub(super) fn moved(&self, color: [i32; 4], field: usize, steps: i32) -> [i32; 4] {
        self.nearest(to_float(each!(c in 4 => color[c] + steps * i32::from(self.packed.axes[field][c]))))
    }
}
