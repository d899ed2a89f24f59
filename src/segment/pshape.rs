//! Partitions of a block, which the SegTC paper calls P-shapes, and the distance between two.

/// A partition of `N` texels, with its parts numbered in order of first appearance.
#[derive(Clone, Debug)]
pub(crate) struct PShape<const N: usize> {
    /// The texels of each part, a bit each.
    parts: [u64; N],
    labels: usize,
}

impl<const N: usize> PShape<N> {
    #[inline(always)]
    pub(crate) fn new(labels: [u32; N]) -> Self {
        const { assert!(N > 0 && N <= 64) };
        let (mut shape, mut left) = (Self { parts: [0; N], labels: 0 }, u64::MAX >> (64 - N));
        while left != 0 {
            let label = labels[left.trailing_zeros() as usize];
            let part = (0..N).fold(0, |part, t| part | u64::from(labels[t] == label) << t);
            shape.parts[shape.labels] = part;
            shape.labels += 1;
            left &= !part;
        }
        shape
    }

    /// The number of parts.
    pub(crate) fn labels(&self) -> usize {
        self.labels
    }

    /// The Hamming distance with both numbered in order of first appearance.
    #[inline(always)]
    pub(crate) fn approximate_distance(&self, other: &Self) -> u32 {
        let shared = self.parts.iter().zip(&other.parts).take(self.labels.min(other.labels));
        N as u32 - shared.map(|(a, b)| (a & b).count_ones()).sum::<u32>()
    }

    /// The Hamming distance under the best one-to-one relabelling.
    #[inline(always)]
    pub(crate) fn exact_distance(&self, other: &Self) -> u32 {
        let (few, many) = if other.labels <= self.labels { (other, self) } else { (self, other) };
        let (few, many) = (&few.parts[..few.labels], &many.parts[..many.labels]);
        // The sizes that formats have are unrolled.
        N as u32
            - match *few {
                [a, b] => best_matching(&[a, b], many, &mut [0; 4]),
                [a, b, c] => best_matching(&[a, b, c], many, &mut [0; 8]),
                _ => best_matching(few, many, &mut vec![0; 1 << few.len()]),
            }
    }
}

/// The weight of a maximum bipartite matching, where an edge weighs the texels that its two parts share.
/// `best[set]` is the most that the parts of `many` so far can get from that set of `few`.
#[inline(always)]
fn best_matching(few: &[u64], many: &[u64], best: &mut [u32]) -> u32 {
    for part in many {
        // Downwards, so that the smaller sets have not used this part yet.
        for set in (1..best.len()).rev() {
            for (i, partner) in few.iter().enumerate() {
                if set >> i & 1 == 1 {
                    best[set] = best[set].max(best[set ^ 1 << i] + (part & partner).count_ones());
                }
            }
        }
    }
    best[best.len() - 1]
}

#[cfg(test)]
mod tests {
    use super::PShape;
    use crate::segment::vptree::VpTree;
    use proptest::prelude::*;

    /// Blocks of 5x4, to show that nothing assumes 16 texels.
    type Labels = [u32; 20];
    const DISTANCES: [fn(&PShape<20>, &PShape<20>) -> u32; 2] =
        [PShape::exact_distance, PShape::approximate_distance];

    fn labels() -> impl Strategy<Value = Labels> {
        (1..=4_u32).prop_flat_map(|count| prop::array::uniform20(0..count))
    }

    proptest! {
        #[test]
        fn exact_distance_is_the_least_over_all_relabellings(a in labels(), b in labels()) {
            let maps = (0..256_u32).map(|code| [0, 2, 4, 6].map(|shift| code >> shift & 3));
            let permutations = maps.filter(|map| (0..4).all(|label| map.contains(&label)));
            let least = permutations.map(|map| (0..20).filter(|&t| map[a[t] as usize] != b[t]).count() as u32).min();
            prop_assert_eq!(Some(PShape::new(a).exact_distance(&PShape::new(b))), least);
        }

        #[test]
        fn both_distances_are_metrics(a in labels(), b in labels(), c in labels()) {
            let relabelled = PShape::new(a.map(|label| 9 - label));
            let [a, b, c] = [a, b, c].map(PShape::new);
            for distance in DISTANCES {
                prop_assert_eq!(distance(&a, &relabelled), 0);
                prop_assert_eq!(distance(&a, &b), distance(&b, &a));
                prop_assert!(distance(&a, &c) <= distance(&a, &b) + distance(&b, &c));
            }
        }

        #[test]
        fn the_tree_agrees_with_brute_force(shapes in prop::collection::vec(labels(), 1..70), query in labels()) {
            let (shapes, query): (Vec<_>, _) = (shapes.into_iter().map(PShape::new).collect(), PShape::new(query));
            for distance in DISTANCES {
                let (found, how_far) = VpTree::new(shapes.clone(), distance).nearest(|shape| distance(&query, shape));
                prop_assert_eq!(Some(how_far), shapes.iter().map(|shape| distance(&query, shape)).min());
                prop_assert_eq!(how_far, distance(&query, &shapes[found]));
            }
        }
    }
}
