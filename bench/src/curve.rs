//! Reads a value off a curve of which some points have been measured.

/// The `y` where `x` is `at`, on the straight line through the two `points` that are nearest to that.
pub fn read_off(points: impl Iterator<Item = (f64, f64)>, at: f64) -> Option<f64> {
    let mut points: Vec<_> = points.collect();
    points.sort_by(|a, b| (a.0 - at).abs().total_cmp(&(b.0 - at).abs()));
    let (a, b) = (points.first()?, points.get(1)?);
    Some(a.1 + (b.1 - a.1) * (at - a.0) / (b.0 - a.0))
}
