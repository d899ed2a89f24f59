//! The sRGB transfer function, between 8-bit codes and 16-bit linear light.

use std::sync::LazyLock;

fn linear(code: f64) -> f64 {
    let value = code / 255.0;
    65535.0 * if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}

/// The light, from 0 to 65535, that each code stands for.
pub static TO_LINEAR: LazyLock<[u16; 256]> =
    LazyLock::new(|| std::array::from_fn(|code| linear(code as f64).round() as u16));

/// The nearest code to each amount of light from 0 to 65535.
pub static FROM_LINEAR: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let mut table = Vec::new();
    for code in 0..=255 {
        table.resize((linear(f64::from(code) + 0.5).ceil() as usize).min(65536), code);
    }
    table
});
