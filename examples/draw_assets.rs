//! Draws the textures in `assets/`: `cargo run --example draw_assets -- assets`

use std::f32::consts::TAU;
use texnodal::Image;

const SIDE: u32 = 256;

type Color = [f32; 3];
type Drawing = fn(f32, f32) -> [u8; 4];

fn main() -> texnodal::Result<()> {
    let folder = std::path::PathBuf::from(std::env::args_os().nth(1).unwrap_or("assets".into()));
    let drawings: [(&str, Drawing); 4] = [
        ("brick.png", brick),
        ("brick_normal.png", brick_normal),
        ("foliage.png", foliage),
        ("flowers.png", flowers),
    ];
    drawings.into_iter().try_for_each(|(name, draw)| {
        Image::from_fn(SIDE, SIDE, |x, y| draw(x as f32 + 0.5, y as f32 + 0.5))?.save_png(folder.join(name))
    })
}

/// A number from 0 to 1 for each pair.
fn random(a: i32, b: i32) -> f32 {
    let mut bits = (a as u32).wrapping_mul(0x9e37_79b1) ^ (b as u32).wrapping_mul(0x85eb_ca6b) ^ 0x68e3_1da4;
    for _ in 0..2 {
        bits = (bits ^ bits >> 15).wrapping_mul(0x2c1b_3c6d);
    }
    (bits >> 8) as f32 / 16_777_216.0
}

fn smooth(from: f32, to: f32, value: f32) -> f32 {
    let t = ((value - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

fn mix(a: Color, b: Color, share: f32) -> Color {
    [0, 1, 2].map(|c| a[c] + (b[c] - a[c]) * share)
}

fn texel(color: Color, alpha: f32) -> [u8; 4] {
    [color[0], color[1], color[2], 255.0 * alpha].map(|value| value.round() as u8)
}

/// Tiling noise from -0.5 to 0.5, with features of `cell` texels and smaller.
fn noise(x: f32, y: f32, cell: f32, seed: i32) -> f32 {
    let at = |i: f32, j: f32| {
        let wrap = |place: f32| place.floor().rem_euclid(SIDE as f32 / cell) as i32;
        random(wrap(x / cell + i) + 1000 * seed, wrap(y / cell + j) + 1000 * cell as i32) - 0.5
    };
    let [u, v] = [x, y].map(|place| smooth(0.0, 1.0, (place / cell).rem_euclid(1.0)));
    let value = (at(0.0, 0.0) * (1.0 - u) + at(1.0, 0.0) * u) * (1.0 - v)
        + (at(0.0, 1.0) * (1.0 - u) + at(1.0, 1.0) * u) * v;
    if cell > 2.0 { 0.6 * value + 0.55 * noise(x, y, cell / 2.0, seed) } else { value }
}

/// Which brick a place is in, how much of it is brick rather than mortar, and its height in texels.
fn wall(x: f32, y: f32) -> (i32, f32, f32) {
    let row = (y / 32.0).floor();
    let along = x + 32.0 * row.rem_euclid(2.0);
    let edge = (32.0 - (along.rem_euclid(64.0) - 32.0).abs()).min(16.0 - (y.rem_euclid(32.0) - 16.0).abs());
    let face = smooth(1.2, 4.0, edge + 3.5 * noise(x, y, 16.0, 1));
    let number = (along / 64.0).floor().rem_euclid(4.0) + 4.0 * row.rem_euclid(8.0);
    (number as i32, face, 2.2 * face + 2.5 * noise(x, y, 16.0, 2))
}

fn slope(x: f32, y: f32) -> [f32; 2] {
    [wall(x + 0.5, y).2 - wall(x - 0.5, y).2, wall(x, y + 0.5).2 - wall(x, y - 0.5).2]
}

fn brick(x: f32, y: f32) -> [u8; 4] {
    let ((number, face, _), [dx, dy]) = (wall(x, y), slope(x, y));
    let clay = mix(
        mix([170.0, 74.0, 50.0], [205.0, 125.0, 80.0], random(number, 1)),
        [105.0, 58.0, 55.0],
        0.8 * random(number, 2).powi(2),
    );
    let mossy = smooth(0.08, 0.3, noise(x, y, 64.0, 3)) * (1.0 - 0.55 * face);
    let color = mix(mix([176.0, 168.0, 152.0], clay, face), [84.0, 104.0, 52.0], mossy);
    texel(color.map(|value| value * (1.0 + 0.12 * dx + 0.24 * dy + 0.4 * noise(x, y, 32.0, 4))), 1.0)
}

fn brick_normal(x: f32, y: f32) -> [u8; 4] {
    let [dx, dy] = slope(x, y);
    texel([-dx, dy, 1.0].map(|value| 127.5 + 127.5 * value / (dx * dx + dy * dy + 1.0).sqrt()), 1.0)
}

/// A spray of leaves on nothing.
fn foliage(x: f32, y: f32) -> [u8; 4] {
    let (mut color, mut alpha) = ([0.0; 3], 0.0_f32);
    for leaf in 0..46 {
        let turn = leaf as f32 * 2.39996;
        let (reach, length) = (72.0 * (1.0 - leaf as f32 / 46.0).sqrt(), 38.0 + 16.0 * random(leaf, 3));
        let (dx, dy) = (x - 128.0 - reach * turn.cos(), y - 128.0 - reach * turn.sin());
        let (sin, cos) = (turn + random(leaf, 4) - 0.5).sin_cos();
        let (along, across) = ((dx * cos + dy * sin) / length, dy * cos - dx * sin);
        let half_width = 0.24 * length * (along.clamp(0.0, 1.0).powf(0.75) * TAU / 2.0).sin();
        let cover = smooth(0.0, 1.2, half_width - across.abs());
        let vein =
            (1.0 - across.abs()).max(0.5 * smooth(0.75, 1.0, (along * 44.0 - 0.8 * across.abs()).sin()));
        let green = mix(
            [34.0, 92.0, 40.0],
            [132.0, 168.0, 52.0],
            0.6 * random(leaf, 5) + 0.4 * along.clamp(0.0, 1.0),
        );
        let shaded = mix(green, [190.0, 212.0, 120.0], 0.6 * vein)
            .map(|value| value * (0.72 + leaf as f32 / 140.0 + 0.08 * across.signum()));
        alpha += cover * (1.0 - alpha);
        color = mix(color, shaded, cover / alpha.max(1e-6));
    }
    texel(color, alpha)
}

/// Four colours that RGB565 holds exactly and that lie on no line, which BC1 cannot put in one block.
fn flowers(x: f32, y: f32) -> [u8; 4] {
    let [grass, red, blue, yellow] =
        [[24, 105, 49, 255], [239, 48, 66, 255], [99, 146, 255, 255], [255, 223, 41, 255]];
    let cells = (-1..=1).flat_map(|j| (-1..=1).map(move |i| ((x / 16.0) as i32 + i, (y / 16.0) as i32 + j)));
    let mut petals = cells.filter_map(|(i, j)| {
        let chance = |seed: i32| random(i.rem_euclid(16) + 16 * seed, j.rem_euclid(16));
        let (dx, dy) = (x - 16.0 * (i as f32 + chance(0)), y - 16.0 * (j as f32 + chance(1)));
        let (distance, size) = (dx.hypot(dy), 4.0 + 6.0 * chance(2));
        let outline = size * (0.55 + 0.45 * (2.5 * dy.atan2(dx) + TAU * chance(3)).cos().abs());
        (distance < outline).then(|| {
            if distance < 0.3 * size {
                yellow
            } else if chance(4) < 0.5 {
                red
            } else {
                blue
            }
        })
    });
    petals.next().unwrap_or(grass)
}
