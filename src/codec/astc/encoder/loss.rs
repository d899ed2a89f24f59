//! How much of a block's ideal weights each grid cannot hold, for all grids at once.
//!
//! Infill is, but for rounding, an interpolation across and then one down. So the nearest that a grid can come is a
//! projection along each axis in turn. After the projection across, all that the one down needs is the product of each
//! two rows, so a further grid of the same width costs one sum over those.

use super::weights::Lattice;
use crate::runtime::codec::astc::footprint::MAX_SIDE;
use crate::runtime::codec::astc::grid::place;
use crate::runtime::image::Size;
use crate::runtime::simd::{F, Simd, simd};

/// For the two axes of a footprint, and each number of points along them.
pub(super) struct Bases {
    size: Size,
    across: Vec<Span>,
    /// The projection's matrix, on and under its diagonal, with the entries under it doubled.
    down: Vec<Vec<f32>>,
}

/// The rows of weights that some points can make, as an orthonormal basis of those or, if shorter, of all others.
struct Span {
    basis: Vec<Vec<f32>>,
    is_of_others: bool,
}

/// An orthonormal basis of all rows of `texels` weights, whose first vectors span what so many `points` can make.
fn orthonormal_basis(texels: usize, points: usize) -> Vec<Vec<f64>> {
    let share = |point: usize, texel: usize| {
        let (before, sixteenths) = place(texel, texels, points);
        (16.0 - ((16 * before + sixteenths) as f64 - (16 * point) as f64).abs()).max(0.0)
    };
    let tents = (0..points).map(|point| (0..texels).map(|texel| share(point, texel)).collect::<Vec<_>>());
    let units = (0..texels).map(|one| (0..texels).map(|texel| f64::from(texel == one)).collect());
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let mut basis: Vec<Vec<f64>> = Vec::new();
    for mut vector in tents.chain(units) {
        for earlier in &basis {
            let overlap = dot(&vector, earlier);
            vector.iter_mut().zip(earlier).for_each(|(value, earlier)| *value -= overlap * earlier);
        }
        let length = dot(&vector, &vector).sqrt();
        basis.extend((length > 1e-4).then(|| vector.iter().map(|value| value / length).collect()));
    }
    basis
}

/// Each row with each up to itself.
fn pairs(rows: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..rows).flat_map(|row| (0..=row).map(move |other| (row, other)))
}

impl Bases {
    pub(super) fn new(size: Size) -> Self {
        let span = |points: usize| {
            let (basis, is_of_others) = (orthonormal_basis(size.width, points), 2 * points > size.width);
            let basis = if is_of_others { &basis[points..] } else { &basis[..points] };
            Span {
                basis: basis
                    .iter()
                    .map(|vector| vector.iter().map(|&value| value as f32).collect())
                    .collect(),
                is_of_others,
            }
        };
        let projection = |points: usize| {
            let basis = orthonormal_basis(size.height, points);
            let entry = |(a, b): (usize, usize)| {
                let entry: f64 = basis[..points].iter().map(|vector| vector[a] * vector[b]).sum();
                (if a == b { entry } else { 2.0 * entry }) as f32
            };
            pairs(size.height).map(entry).collect()
        };
        Self {
            size,
            across: (2..=size.width).map(span).collect(),
            down: (2..=size.height).map(projection).collect(),
        }
    }
}

/// Room for the products of rows: before the projection across, and after it.
pub(super) struct Projector<S: Simd> {
    whole: Vec<F<S>>,
    kept: Vec<F<S>>,
}

impl<S: Simd> Projector<S> {
    #[inline(always)]
    pub(super) fn new(s: S, bases: &Bases) -> Self {
        let zeros = vec![F::splat(s, 0.0); bases.down[0].len()];
        Self { whole: zeros.clone(), kept: zeros }
    }

    /// Sets the squared error that the `places` have at best in each of the `lattices` of at most `most_points`.
    #[simd]
    pub(super) fn find_losses(
        &mut self,
        s: S,
        (bases, lattices): (&Bases, &[Lattice]),
        most_points: usize,
        places: &[F<S>],
        losses: &mut [F<S>],
    ) {
        let (width, zero) = (bases.size.width, F::splat(s, 0.0));
        let (mut total, mut products) = (zero, self.whole.iter_mut());
        for (y, row) in places.chunks_exact(width).enumerate() {
            let mut product = zero;
            for (other, out) in places.chunks_exact(width).take(y + 1).zip(&mut products) {
                product = zero;
                for (&a, &b) in row.iter().zip(other) {
                    product += a * b;
                }
                *out = product;
            }
            total += product;
        }
        let mut points_across = 0;
        for (lattice, loss) in
            lattices.iter().zip(losses).filter(|(lattice, _)| lattice.size.texels() <= most_points)
        {
            if std::mem::replace(&mut points_across, lattice.size.width) != lattice.size.width {
                self.project_across(s, &bases.across[points_across - 2], width, places);
            }
            // Three sums, so that each addition need not wait for the last. There are 10, 15, 21, 36, 55 or 78 terms.
            let (factors, mut sums) = (&bases.down[lattice.size.height - 2], [zero; 3]);
            let (products, factors) = (self.kept.as_chunks::<3>(), factors.as_chunks::<3>());
            for (products, factors) in products.0.iter().zip(factors.0) {
                for i in 0..3 {
                    sums[i] += products[i] * factors[i];
                }
            }
            for (&product, &factor) in products.1.iter().zip(factors.1) {
                sums[0] += product * factor;
            }
            *loss = (total - (sums[0] + sums[1] + sums[2])).max(0.0);
        }
    }

    #[inline(always)]
    fn project_across(&mut self, s: S, span: &Span, width: usize, places: &[F<S>]) {
        let (zero, sign) = (F::splat(s, 0.0), if span.is_of_others { -1.0 } else { 1.0 });
        match span.is_of_others {
            true => self.kept.copy_from_slice(&self.whole),
            false => self.kept.fill(zero),
        }
        let mut amounts = [zero; MAX_SIDE];
        for vector in &span.basis {
            let mut products = self.kept.iter_mut();
            for (y, row) in places.chunks_exact(width).enumerate() {
                let mut amount = zero;
                for (&place, &factor) in row.iter().zip(vector) {
                    amount += place * factor;
                }
                (amounts[y], amount) = (amount, amount * sign);
                for (&other, product) in amounts[..=y].iter().zip(&mut products) {
                    *product += amount * other;
                }
            }
        }
    }
}
