//! Partitions of a block, which the SegTC paper calls P-shapes, and the distance between two.

use super::vptree::VpTree;
use crate::options::Matching;

/// Texels of further parts are in none, and so match nothing.
const MAX_PARTS: usize = 16;

/// Some texels, a bit each.
type Part<const WORDS: usize> = [u64; WORDS];

#[inline(always)]
fn shared<const WORDS: usize>(a: &Part<WORDS>, b: &Part<WORDS>) -> u32 {
    (0..WORDS).map(|word| (a[word] & b[word]).count_ones()).sum()
}

/// A partition of up to `64 * WORDS` texels, with its parts numbered in order of first appearance.
#[derive(Clone, Debug)]
pub(crate) struct PShape<const WORDS: usize> {
    parts: [Part<WORDS>; MAX_PARTS],
    labels: usize,
    texels: u32,
}

impl<const WORDS: usize> PShape<WORDS> {
    /// From a label for each texel.
    #[inline(always)]
    pub(crate) fn new(labels: &[u32]) -> Self {
        let mut shape = Self { parts: [[0; WORDS]; MAX_PARTS], labels: 0, texels: labels.len() as u32 };
        let mut seen = [0; MAX_PARTS];
        for (t, &label) in labels.iter().enumerate() {
            let number =
                seen[..shape.labels].iter().position(|&other| other == label).unwrap_or(shape.labels);
            if number < MAX_PARTS {
                (seen[number], shape.labels) = (label, shape.labels.max(number + 1));
                shape.parts[number][t / 64] |= 1 << (t % 64);
            }
        }
        shape
    }

    /// The number of parts.
    pub(crate) fn labels(&self) -> usize {
        self.labels
    }

    /// The number of the nearest shape in a tree that was built with the distance of this `matching`.
    #[inline(always)]
    pub(crate) fn nearest_in(&self, tree: &VpTree<Self>, matching: Matching) -> usize {
        let (number, _) = match matching {
            Matching::Exact => tree.nearest(
                #[inline(always)]
                |shape| self.exact_distance(shape),
            ),
            Matching::Approximate => tree.nearest(
                #[inline(always)]
                |shape| self.approximate_distance(shape),
            ),
        };
        number
    }

    /// The Hamming distance with both numbered in order of first appearance.
    #[inline(always)]
    pub(crate) fn approximate_distance(&self, other: &Self) -> u32 {
        let pairs = self.parts.iter().zip(&other.parts).take(self.labels.min(other.labels));
        self.texels - pairs.map(|(a, b)| shared(a, b)).sum::<u32>()
    }

    /// The Hamming distance under the best one-to-one relabelling.
    #[inline(always)]
    pub(crate) fn exact_distance(&self, other: &Self) -> u32 {
        let (few, many) = if other.labels <= self.labels { (other, self) } else { (self, other) };
        let (few, many) = (&few.parts[..few.labels], &many.parts[..many.labels]);
        // The sizes that formats have are unrolled.
        self.texels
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
fn best_matching<const WORDS: usize>(few: &[Part<WORDS>], many: &[Part<WORDS>], best: &mut [u32]) -> u32 {
    for part in many {
        // Downwards, so that the smaller sets have not used this part yet.
        for set in (1..best.len()).rev() {
            for (i, partner) in few.iter().enumerate() {
                if set >> i & 1 == 1 {
                    best[set] = best[set].max(best[set ^ 1 << i] + shared(part, partner));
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

    /// Blocks of 10x8, which take two words.
    type Labels = [u32; 80];
    const DISTANCES: [fn(&PShape<2>, &PShape<2>) -> u32; 2] =
        [PShape::exact_distance, PShape::approximate_distance];

    fn shape(labels: Labels) -> PShape<2> {
        PShape::new(&labels)
    }

    fn labels() -> impl Strategy<Value = Labels> {
        (1..=4_u32).prop_flat_map(|count| prop::array::uniform(0..count))
    }

    proptest! {
        #[test]
        fn exact_distance_is_the_least_over_all_relabellings(a in labels(), b in labels()) {
            let maps = (0..256_u32).map(|code| [0, 2, 4, 6].map(|shift| code >> shift & 3));
            let permutations = maps.filter(|map| (0..4).all(|label| map.contains(&label)));
            let least = permutations.map(|map| (0..80).filter(|&t| map[a[t] as usize] != b[t]).count() as u32).min();
            prop_assert_eq!(Some(shape(a).exact_distance(&shape(b))), least);
        }

        #[test]
        fn both_distances_are_metrics(a in labels(), b in labels(), c in labels()) {
            let relabelled = shape(a.map(|label| 9 - label));
            let [a, b, c] = [a, b, c].map(shape);
            for distance in DISTANCES {
                prop_assert_eq!(distance(&a, &relabelled), 0);
                prop_assert_eq!(distance(&a, &b), distance(&b, &a));
                prop_assert!(distance(&a, &c) <= distance(&a, &b) + distance(&b, &c));
            }
        }

        #[test]
        fn the_tree_agrees_with_brute_force(shapes in prop::collection::vec(labels(), 1..70), query in labels()) {
            let (shapes, query): (Vec<_>, _) = (shapes.into_iter().map(shape).collect(), shape(query));
            for distance in DISTANCES {
                let (found, how_far) = VpTree::new(shapes.clone(), distance).nearest(|shape| distance(&query, shape));
                prop_assert_eq!(Some(how_far), shapes.iter().map(|shape| distance(&query, shape)).min());
                prop_assert_eq!(how_far, distance(&query, &shapes[found]));
            }
        }
    }
}
