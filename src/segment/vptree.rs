//! A vantage-point tree (Yianilos, 1993): nearest-neighbour search under any metric.

/// A subtree is a range of nodes: its vantage point, the nearer half of the rest, then the farther half.
pub(crate) struct VpTree<T> {
    nodes: Vec<Node<T>>,
}

struct Node<T> {
    item: T,
    number: usize,
    /// For each half, the least and greatest distance of its items from this one.
    bounds: [(u32, u32); 2],
}

impl<T> VpTree<T> {
    /// Takes at least one item.
    pub(crate) fn new(items: impl IntoIterator<Item = T>, distance: fn(&T, &T) -> u32) -> Self {
        let mut nodes: Vec<_> = items
            .into_iter()
            .zip(0..)
            .map(|(item, number)| Node { item, number, bounds: [(0, 0); 2] })
            .collect();
        Self::arrange(&mut nodes, distance);
        Self { nodes }
    }

    fn arrange(nodes: &mut [Node<T>], distance: fn(&T, &T) -> u32) {
        let Some((vantage, rest)) = nodes.split_first_mut() else { return };
        rest.sort_by_cached_key(|node| distance(&vantage.item, &node.item));
        let (near, far) = rest.split_at_mut(rest.len() / 2);
        for (bounds, half) in vantage.bounds.iter_mut().zip([near, far]) {
            let to = |node: Option<&Node<T>>| node.map_or(0, |node| distance(&vantage.item, &node.item));
            *bounds = (to(half.first()), to(half.last()));
            Self::arrange(half, distance);
        }
    }

    /// The number of an item nearest to a query, and its distance, given the query's distance to any item.
    #[inline(always)]
    pub(crate) fn nearest(&self, distance_to: impl Fn(&T) -> u32) -> (usize, u32) {
        let mut best = (0, u32::MAX);
        // Subtrees to visit, each with the least distance that the triangle inequality leaves it.
        let (mut stack, mut depth) = ([(0, self.nodes.len() as u32, 0); 34], 1);
        while depth > 0 {
            depth -= 1;
            let (start, end, least) = stack[depth];
            if least >= best.1 {
                continue;
            }
            let (node, middle) = (&self.nodes[start as usize], start + 1 + (end - start - 1) / 2);
            let distance = distance_to(&node.item);
            if distance < best.1 {
                best = (node.number, distance);
            }
            let [near, far] = node
                .bounds
                .map(|(low, high)| low.saturating_sub(distance).max(distance.saturating_sub(high)));
            let halves = [(start + 1, middle, near), (middle, end, far)];
            for half in [halves[usize::from(near <= far)], halves[usize::from(near > far)]] {
                stack[depth] = half;
                depth += usize::from(half.0 < half.1);
            }
        }
        best
    }
}
