//! Turns scrolling into zoom, so that each notch of a mouse counts and a trackpad's flick does not run away.

/// At the start of a stroke, the zoom doubles at the rate of once in so many points of scrolling.
const POINTS_TO_DOUBLE: f32 = 120.0;

/// Scrolling that pauses for longer than this, in seconds, starts a new stroke.
const LONGEST_PAUSE: f64 = 0.08;

/// One unbroken movement of a wheel or a trackpad. The zoom grows only with the logarithm of its length, since a flick
/// goes on for thousands of points after the fingers have left.
#[derive(Default)]
pub(super) struct Stroke {
    length: f32,
    last_time: f64,
}

impl Stroke {
    /// The factor of zoom for so many more `points` at this `time`.
    pub(super) fn zoom_for(&mut self, points: f32, time: f64) -> f32 {
        if points == 0.0 {
            return 1.0;
        }
        let is_unbroken = time - self.last_time <= LONGEST_PAUSE && points * self.length > 0.0;
        let before = if is_unbroken { self.length } else { 0.0 };
        *self = Self { length: before + points, last_time: time };
        let doublings = |length: f32| (length.abs() / POINTS_TO_DOUBLE).ln_1p().copysign(length);
        (doublings(self.length) - doublings(before)).exp2()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn zoom_of(count: u32, points: f32, seconds_apart: f64) -> f32 {
        let mut stroke = Stroke::default();
        (0..count).map(|number| stroke.zoom_for(points, f64::from(number) * seconds_apart)).product()
    }

    #[test]
    fn a_flick_zooms_less_than_separate_notches() {
        assert!((4.0..8.0).contains(&zoom_of(60, 30.0, 0.016)));
        assert!(zoom_of(15, 120.0, 0.3) > 64.0);
        assert!((zoom_of(60, 30.0, 0.016) * zoom_of(60, -30.0, 0.016) - 1.0).abs() < 1e-4);
    }
}
