//! Makes flat areas exact.
//!
//! The nodes of such an area are all held at the one nearest to its colour. What that misses is then the same at every
//! texel, and an entry of the codebook is set aside to make it up.

use super::nodes::Nodes;
use super::variant::Variant;
use crate::cluster::Vector;
use crate::codec::basis::Basis;
use crate::codec::flat::solid_color;
use crate::runtime::codec::nvq::layout::{BlockCode, GAINS};
use crate::runtime::image::{Image, Texel};

/// One flat colour, and the fields of its nodes.
#[derive(Clone, Copy)]
pub(super) struct Flat {
    color: Texel,
    fields: [f32; 4],
}

impl Flat {
    pub(super) fn new(color: Texel, basis: &Basis) -> Self {
        let (fields, limits) = (basis.fields(&basis.projections(), color.map(f32::from)), basis.limits());
        Self { color, fields: std::array::from_fn(|k| fields[k].clamp(0.0, limits[k]).round()) }
    }

    /// The entry, and the number of the gain, that come nearest to its colour from its nodes.
    pub(super) fn entry<const P: usize>(&self, basis: &Basis, gains: &[f32; GAINS]) -> (Vector<P>, u8) {
        let (base, channels) = (basis.color(self.fields), Variant::<P>::CHANNELS);
        let at_gain = |number: usize| {
            let miss = |c: usize, value: i16| {
                ((base[c] + gains[number] * f32::from(value)).clamp(0.0, 255.0) - f32::from(self.color[c]))
                    .abs()
            };
            let best = |c: usize| {
                (-127..=127).min_by_key(|&value| (miss(c, value).to_bits(), value.abs())).unwrap_or(0)
            };
            let texel = [0, 1, 2, 3].map(best);
            ((0..channels).map(|c| miss(c, texel[c]).to_bits()).max(), number, texel)
        };
        let (_, gain, texel) = (0..GAINS).map(at_gain).min().unwrap_or_default();
        (std::array::from_fn(|p| [texel[2 * p % channels], texel[(2 * p + 1) % channels]]), gain as u8)
    }
}

/// The nodes of one surface that are held, and the blocks that have only such nodes: each with its flat's number.
#[derive(Default)]
pub(super) struct Pins {
    nodes: Vec<(u16, u16, u8)>,
    blocks: Vec<(u32, u8)>,
}

impl Pins {
    /// A node is held if its blocks have one of the flat colours, and no other.
    pub(super) fn new(image: &Image, flats: &[Flat]) -> Self {
        let (columns, rows, mut pins) = (image.size().columns(), image.size().rows(), Self::default());
        let flat_of = |x: usize, y: usize| {
            let color = solid_color(image, x, y).filter(|_| y < rows)?;
            flats.iter().position(|flat| flat.color == color).map(|number| number as u8)
        };
        let (mut above, mut held_above) = (vec![None; columns], vec![None; columns + 1]);
        for y in (0..=rows).filter(|_| !flats.is_empty()) {
            let below: Vec<_> = (0..columns).map(|x| flat_of(x, y)).collect();
            let flat_at = |x: usize| {
                let beside = x.saturating_sub(1)..columns.min(x + 1);
                let mut around = above[beside.clone()].iter().chain(&below[beside]).flatten().copied();
                around.next().filter(|&first| around.all(|other| other == first))
            };
            let held: Vec<_> = (0..=columns).map(flat_at).collect();
            pins.nodes.extend((0..).zip(&held).filter_map(|(x, &flat)| Some((x, y as u16, flat?))));
            for (x, &flat) in above.iter().enumerate() {
                let is_held = |_: &u8| [held_above[x], held_above[x + 1], held[x], held[x + 1]] == [flat; 4];
                pins.blocks.extend(flat.filter(is_held).map(|flat| (((y - 1) * columns + x) as u32, flat)));
            }
            (above, held_above) = (below, held);
        }
        pins
    }

    pub(super) fn hold(&self, nodes: &mut Nodes, flats: &[Flat]) {
        self.nodes
            .iter()
            .for_each(|&(x, y, flat)| nodes.set(x.into(), y.into(), flats[usize::from(flat)].fields));
    }

    /// Gives the blocks the code of their flat.
    pub(super) fn set_codes(&self, codes: &mut [BlockCode], of_flats: &[BlockCode]) {
        self.blocks.iter().for_each(|&(block, flat)| codes[block as usize] = of_flats[usize::from(flat)]);
    }
}
