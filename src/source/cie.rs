//! CIE L\*u\*v\* and L\*a\*b\* from sRGB, under D65.

use crate::runtime::image::{TO_LINEAR, Texel};
use std::sync::LazyLock;

const STEPS: usize = 4096;

/// The CIE lightness curve, a cube root with a straight foot, at even steps from 0 to just over 1.
static CURVE: LazyLock<Vec<f32>> = LazyLock::new(|| {
    let curve = |t: f64| if t > 216.0 / 24389.0 { t.cbrt() } else { t * 841.0 / 108.0 + 4.0 / 29.0 };
    (0..STEPS + 4).map(|step| curve(step as f64 / STEPS as f64) as f32).collect()
});

#[inline(always)]
fn curve(table: &[f32], t: f32) -> f32 {
    let position = t * STEPS as f32;
    let step = position as u32 as usize;
    table[step] + (table[step + 1] - table[step]) * (position - step as f32)
}

#[inline(always)]
fn xyz(texel: Texel) -> [f32; 3] {
    let [r, g, b] = [0, 1, 2].map(|c| f32::from(TO_LINEAR[usize::from(texel[c])]) * (1.0 / 65535.0));
    [
        0.4124 * r + 0.3576 * g + 0.1805 * b,
        0.2126 * r + 0.7152 * g + 0.0722 * b,
        0.0193 * r + 0.1192 * g + 0.9505 * b,
    ]
}

pub(crate) fn luv(texel: Texel) -> [f32; 3] {
    let [x, y, z] = xyz(texel);
    let (lightness, scale) = (116.0 * curve(&CURVE, y) - 16.0, 1.0 / (x + 15.0 * y + 3.0 * z).max(1e-9));
    [
        lightness,
        13.0 * lightness * (4.0 * x * scale - 0.19784),
        13.0 * lightness * (9.0 * y * scale - 0.46832),
    ]
}

#[inline]
pub(crate) fn lab(texel: Texel) -> [f32; 3] {
    let ([x, y, z], table) = (xyz(texel), &CURVE[..]);
    let [x, y, z] = [x * (1.0 / 0.9505), y, z * (1.0 / 1.089)].map(|t| curve(table, t));
    [116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z)]
}

#[cfg(test)]
mod tests {
    #[test]
    fn red_and_white_have_their_published_coordinates() {
        let close = |a: [f32; 3], b: [f32; 3]| (0..3).all(|c| (a[c] - b[c]).abs() < 0.15);
        assert!(close(super::lab([255, 0, 0, 255]), [53.24, 80.09, 67.20]));
        assert!(close(super::luv([255, 0, 0, 255]), [53.24, 175.01, 37.76]));
        assert!(close(super::lab([255; 4]), [100.0, 0.0, 0.0]));
        assert!(close(super::luv([255; 4]), [100.0, 0.0, 0.0]));
    }
}
