//! Fits the polynomial of `shaders/light.wgsl`. To see its coefficients: `cargo test --test library srgb -- --nocapture`.

use crate::common::root;

const TERMS: usize = 6;

/// The value at which the straight toe ends.
const KNEE: f64 = 10.5;

/// The light of a value beyond the toe, in the toe's steps.
fn steps(value: f64) -> f64 {
    ((value / 255.0 + 0.055) / 1.055).powf(2.4) * 255.0 * 12.92
}

/// For each value: the powers of its place beyond the knee, then what they should add up to, all over one step there.
fn equations() -> Vec<[f64; TERMS + 1]> {
    let row = |value: f64| {
        let (x, step) = ((value - KNEE) / (255.0 - KNEE), steps(value + 0.5) - steps(value - 0.5));
        std::array::from_fn(|n| if n < TERMS { x.powi(n as i32 + 1) } else { steps(value) - value } / step)
    };
    (11..=255).map(f64::from).map(row).collect()
}

fn misses(terms: &[f64]) -> Vec<f64> {
    equations()
        .iter()
        .map(|row| terms.iter().zip(row).map(|(a, b)| a * b).sum::<f64>() - row[TERMS])
        .collect()
}

fn least_squares(weights: &[f64]) -> [f64; TERMS] {
    let rows = equations();
    let sum =
        |i: usize, j: usize| rows.iter().zip(weights).map(|(row, weight)| weight * row[i] * row[j]).sum();
    let mut system: [[f64; TERMS + 1]; TERMS] = std::array::from_fn(|i| std::array::from_fn(|j| sum(i, j)));
    for i in 0..TERMS {
        let pivot = system[i].map(|value| value / system[i][i]);
        system = system.map(|row| std::array::from_fn(|j| row[j] - row[i] * pivot[j]));
        system[i] = pivot;
    }
    system.map(|row| row[TERMS])
}

#[test]
fn the_shaders_curve_is_near_the_best_and_reaches_white() {
    // Lawson's iteration turns least squares into the least largest error.
    let mut weights = vec![1.0; 245];
    for _ in 0..60 {
        let misses = misses(&least_squares(&weights));
        weights.iter_mut().zip(misses).for_each(|(weight, miss)| *weight *= 200.0 * miss.abs());
        // White must be hit, and is then clamped.
        weights[244] = 1e4 * weights[..244].iter().sum::<f64>();
    }
    let best = least_squares(&weights);
    println!("{best:.4?}");
    let text = std::fs::read_to_string(root().join("shaders/light.wgsl")).unwrap();
    let line = text.lines().find(|line| line.contains("let excess")).unwrap();
    let terms: Vec<f64> = line.split([' ', '(', ')', ';']).filter_map(|word| word.parse().ok()).collect();
    let [ours, least] =
        [&terms[..], &best].map(|terms| misses(terms).iter().fold(0.0, |most, miss| miss.abs().max(most)));
    assert!(terms.len() == TERMS && ours < 0.005 && ours < 1.1 * least, "{ours} against {least}");
    assert!(misses(&terms)[244] > 1e-5);
}
