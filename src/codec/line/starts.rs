//! The places from which a cluster fit starts again.

use crate::runtime::simd::each;

/// How many indices from either end of the line the extreme texels start. Moving them inwards reaches
/// colours between those that an endpoint can store; outwards, it spaces the rest more finely.
/// The third number moves the first endpoints apart, so that rounding them cuts off no texel.
pub(in crate::codec) type Start = (f32, f32, f32);

/// A search takes the first few, so those that gain most come first.
pub(super) const STARTS: [Start; 16] = [
    (0.0, 0.0, 0.0),
    (-0.4, -0.4, 0.0),
    (0.0, 0.0, 1.0),
    (1.0, 0.0, 0.0),
    (0.0, 1.0, 0.0),
    (0.3, -0.4, 0.0),
    (-0.4, 0.3, 0.0),
    (1.0, 1.0, 0.0),
    (0.0, 0.0, 2.5),
    (-0.9, 0.0, 0.0),
    (0.0, -0.9, 0.0),
    (2.0, 0.0, 0.0),
    (0.0, 2.0, 0.0),
    (0.35, 0.35, 0.0),
    (2.0, 1.0, 0.0),
    (1.0, 2.0, 0.0),
];

/// The same in the order that suits BC7. Its subsets have few texels for their indices, so moving inwards gains more.
pub(super) const BPTC_STARTS: [Start; 16] = each!(i in 16 => {
    const FIRST: [usize; 8] = [0, 3, 4, 1, 7, 2, 5, 6];
    STARTS[if i < FIRST.len() { FIRST[i] } else { i }]
});
