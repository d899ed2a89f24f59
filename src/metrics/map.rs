//! Where the error is.

use super::Scoring;
use crate::Image;

/// A grey image of each texel's largest difference in any channel that counts.
pub(crate) fn error_map(reference: &Image, other: &Image, scoring: Scoring) -> Image {
    Image::generate(reference.size(), |x, y| {
        let (a, b) = (reference.row(y)[x], other.row(y)[x]);
        let first = if scoring.hidden_counts || a[3] > 0 { 0 } else { 3 };
        let largest = (first..scoring.channels).map(|c| a[c].abs_diff(b[c])).max().unwrap_or(0);
        [largest, largest, largest, 255]
    })
}
