//! Blocks in vectors, a block a lane, and the lines that their texels lie nearest to.

use super::candidate::Shape;
use super::moments::{Color, Moments, Scatter};
use crate::runtime::codec::astc::footprint::Footprint;
use crate::runtime::codec::astc::partitions::MAX_PARTS;
use crate::runtime::image::Texel;
use crate::runtime::simd::{F, I, MAX_LANES, Simd, dot, each, lanes, load_records, simd};

/// Words are moved so many at a time, so as many must follow the last record.
pub(super) const SHELF_PADDING: usize = 16;

/// Turns a record of words for each lane into a vector for each word.
pub(super) struct Shelf<S: Simd> {
    length: usize,
    pub words: Vec<I<S>>,
}

impl<S: Simd> Shelf<S> {
    #[inline(always)]
    pub(super) fn new(s: S, length: usize) -> Self {
        Self { length, words: vec![I::splat(s, 0); length.next_multiple_of(SHELF_PADDING)] }
    }

    /// Fills it from the record of each lane's block.
    #[simd]
    pub(super) fn fill(&mut self, s: S, records: &[Texel], blocks: &[u16; MAX_LANES]) {
        let mut pieces = [[0; SHELF_PADDING]; MAX_LANES];
        for (number, words) in self.words.as_chunks_mut().0.iter_mut().enumerate() {
            for (piece, &block) in pieces[..lanes::<S>()].iter_mut().zip(blocks) {
                let start = usize::from(block) * self.length + number * SHELF_PADDING;
                bytemuck::cast_slice_mut(piece).copy_from_slice(&records[start..][..SHELF_PADDING]);
            }
            *words = load_records(s, &pieces);
        }
    }
}

/// `C` is 3 if every block is opaque, else 4.
pub(super) struct Batch<S: Simd, const C: usize> {
    shelf: Shelf<S>,
    /// Each block's first texel. Moments around it lose little to cancellation.
    pub origin: Color<S, C>,
    /// Less the origin.
    pub texels: Vec<Color<S, C>>,
    pub whole: Moments<S, C>,
    /// For each partition and texel: 1 if it belongs there, else 0.
    members: [Vec<F<S>>; MAX_PARTS],
}

/// The line of one partition. A channel that is apart has an axis of 1, and a plane of its own.
#[derive(Clone, Copy)]
pub(super) struct Line<S: Simd, const C: usize> {
    pub count: F<S>,
    pub mean: Color<S, C>,
    pub scatter: Scatter<S, C>,
    pub axis: Color<S, C>,
    /// For each plane, the places of the outermost texels, from the mean.
    pub extents: [[F<S>; 2]; 2],
}

impl<S: Simd, const C: usize> Batch<S, C> {
    #[inline(always)]
    pub(super) fn new(s: S, texels: usize) -> Self {
        let zero = F::splat(s, 0.0);
        Self {
            shelf: Shelf::new(s, texels),
            origin: [zero; C],
            texels: vec![[zero; C]; texels],
            whole: Moments::new(s),
            members: std::array::from_fn(|_| vec![zero; texels]),
        }
    }

    /// Takes `blocks` from the `texels` of a run.
    #[simd]
    pub(super) fn load(&mut self, s: S, texels: &[Texel], blocks: &[u16; MAX_LANES]) {
        self.shelf.fill(s, texels, blocks);
        let (origin, mut whole) = (each!(c in C => self.shelf.words[0].byte(c).float()), Moments::new(s));
        for (texel, word) in self.texels.iter_mut().zip(&self.shelf.words) {
            *texel = each!(c in C => word.byte(c).float() - origin[c]);
            whole.add(texel, F::splat(s, 1.0));
        }
        (self.origin, self.whole) = (origin, whole);
    }

    #[inline(always)]
    pub(super) fn members(&self, part: usize) -> &[F<S>] {
        &self.members[part]
    }

    /// Shares the texels out by each lane's shape, all of one family, and fits `lines` to them. Each plane of `places`
    /// gets each texel's place along its line, from the mean.
    #[simd]
    pub(super) fn fit_lines(
        &mut self,
        s: S,
        footprint: &Footprint,
        shapes: &[Shape; MAX_LANES],
        lines: &mut Vec<Line<S, C>>,
        places: &mut [Vec<F<S>>; 2],
    ) {
        let (shape, zero, mut rest) = (shapes[0], F::splat(s, 0.0), self.whole);
        self.share_out(s, footprint, shapes);
        lines.clear();
        places.iter_mut().take(shape.planes()).for_each(|places| places.fill(zero));
        for (part, members) in self.members[..shape.parts()].iter().enumerate() {
            let mut moments = rest;
            if part + 1 < shape.parts() {
                moments = Moments::new(s);
                for (texel, &member) in self.texels.iter().zip(members) {
                    moments.add(texel, member);
                }
                rest.remove(&moments);
            }
            let (mean, scatter) = moments.centred();
            let mut axes = [match shape.apart {
                Some(channel) => scatter.without(channel.into()).axis(),
                None => scatter.axis(),
            }; 2];
            axes[1] = each!(c in C => zero.all(shape.plane_of(c) as f32));
            let mut extents = [[zero; 2]; 2];
            for plane in 0..shape.planes() {
                let (axis, [mut low, mut high]) = (axes[plane], [zero; 2]);
                let middle = dot(&mean, &axis);
                for ((texel, &member), out) in self.texels.iter().zip(members).zip(&mut places[plane]) {
                    let place = (dot(texel, &axis) - middle) * member;
                    (low, high, *out) = (low.min(place), high.max(place), *out + place);
                }
                extents[plane] = [low, high];
            }
            let axis = each!(c in C => axes[0][c] + axes[1][c]);
            lines.push(Line { count: moments.count, mean, scatter, axis, extents });
        }
    }

    #[inline(always)]
    fn share_out(&mut self, s: S, footprint: &Footprint, shapes: &[Shape; MAX_LANES]) {
        let (parts, one) = (shapes[0].parts(), F::splat(s, 1.0));
        let patterns = footprint.patterns(parts);
        for word in 0..self.texels.len().div_ceil(16) {
            let labels = I::load(s, &shapes.map(|shape| patterns[usize::from(shape.seed)].0[word] as i32));
            for (part, members) in (0..).zip(&mut self.members[..parts]) {
                let mut labels = labels;
                for member in members[16 * word..].iter_mut().take(16) {
                    (*member, labels) = (one.when((labels & 3).eq(part), 0.0), labels >> 2);
                }
            }
        }
    }
}
