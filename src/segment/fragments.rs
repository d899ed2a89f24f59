//! Makes every segment connected, as k-means does not.

use super::labels::Labels;

/// Marks a label as final.
const DONE: u32 = 1 << 31;

/// Gives each connected piece a label of its own, but joins one of fewer than `smallest` pixels to the
/// piece on its left or above.
pub(super) fn merge_fragments(Labels { size, labels }: &mut Labels, smallest: usize) {
    let (width, mut next, mut piece) = (size.width, DONE, Vec::new());
    for start in 0..labels.len() {
        let old = labels[start];
        if old & DONE != 0 {
            continue;
        }
        piece.clear();
        piece.push((start, start % width));
        labels[start] = next;
        let mut visited = 0;
        while let Some(&(at, x)) = piece.get(visited) {
            visited += 1;
            let left = (x > 0).then(|| (at - 1, x - 1));
            let right = (x + 1 < width).then_some((at + 1, x + 1));
            for (at, x) in
                [left, right, Some((at.wrapping_sub(width), x)), Some((at + width, x))].into_iter().flatten()
            {
                if labels.get(at) == Some(&old) {
                    labels[at] = next;
                    piece.push((at, x));
                }
            }
        }
        if piece.len() < smallest && start > 0 {
            let neighbour = labels[if start % width > 0 { start - 1 } else { start - width }];
            piece.iter().for_each(|&(at, _)| labels[at] = neighbour);
        } else {
            next += 1;
        }
    }
}
