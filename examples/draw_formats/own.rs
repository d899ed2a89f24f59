//! The formats that shaders decode.

use crate::sheet::{CELL, Color, INK, Sheet, mix};

/// Those of a block's corners, in row order.
const NODES: [Color; 4] =
    [[236.0, 196.0, 96.0], [196.0, 96.0, 64.0], [104.0, 160.0, 96.0], [56.0, 88.0, 152.0]];

/// Tiles of 2x2 differences in brightness.
const RESIDUALS: [[f32; 4]; 4] =
    [[0.0; 4], [30.0, -30.0, 30.0, -30.0], [-30.0, -30.0, 30.0, 30.0], [45.0, 0.0, 0.0, -45.0]];

/// The entries of a block's four tiles.
const INDICES: [usize; 4] = [3, 1, 0, 2];

const BLOCK: f32 = 4.0 * CELL;
const GREY: Color = [150.0; 3];

fn blend(x: usize, y: usize) -> Color {
    let [across, down] = [x, y].map(|place| (place as f32 + 0.5) / 4.0);
    mix(mix(NODES[0], NODES[1], across), mix(NODES[2], NODES[3], across), down)
}

fn residual(x: usize, y: usize) -> f32 {
    RESIDUALS[INDICES[y / 2 * 2 + x / 2]][y % 2 * 2 + x % 2]
}

fn lighter(color: Color, step: f32) -> (Color, String) {
    (color.map(|value| value + step), String::new())
}

fn corners(sheet: &mut Sheet, x: f32, y: f32, is_numbered: bool) {
    for (i, color) in NODES.into_iter().enumerate() {
        let label = if is_numbered { i.to_string() } else { String::new() };
        sheet.dot(x + (i % 2) as f32 * BLOCK, y + (i / 2) as f32 * BLOCK, color, &label);
    }
}

pub fn cd() -> String {
    let (mut sheet, indices) = (Sheet::default(), [[0, 0, 1, 1], [0, 2, 1, 3], [2, 0, 3, 1], [2, 2, 3, 3]]);
    sheet.cells(30.0, 30.0, (12, 8), |_, _| ([228.0; 3], String::new()));
    sheet.cells(30.0 + BLOCK, 30.0, (4, 4), |x, y| (NODES[indices[y][x]], indices[y][x].to_string()));
    [30.0, 30.0 + BLOCK].into_iter().for_each(|x| sheet.frames(x, 30.0, 2, 4));
    for i in 0..12 {
        sheet.dot(30.0 + (i % 4) as f32 * BLOCK, 30.0 + (i / 4) as f32 * BLOCK, [200.0; 3], "");
    }
    corners(&mut sheet, 30.0 + BLOCK, 30.0, true);
    let words = "Each texel has the colour of\none of its block's four nodes.\n\nFour blocks share a node, so a\nblock pays for only one colour.";
    sheet.text(490.0, 98.0, INK, words);
    sheet.finish(620.0, 268.0)
}

pub fn vq() -> String {
    let mut sheet = Sheet::default();
    let entry =
        |number: usize, x: usize, y: usize| lighter(NODES[number], RESIDUALS[number][y % 2 * 2 + x % 2]);
    for number in 0..4 {
        let left = 20.0 + 66.0 * number as f32;
        sheet.cells(left, 46.0, (2, 2), |x, y| entry(number, x, y));
        sheet.text(left + CELL, 112.0, INK, &number.to_string());
    }
    sheet.text(145.0, 146.0, INK, "The codebook: tiles that\nthe whole texture shares");
    sheet.cells(330.0, 46.0, (2, 2), |x, y| ([228.0; 3], INDICES[2 * y + x].to_string()));
    sheet.text(356.0, 146.0, INK, "A block: an index\nfor each tile");
    sheet.sign(425.0, 72.0, '→');
    sheet.cells(470.0, 20.0, (4, 4), |x, y| entry(INDICES[y / 2 * 2 + x / 2], x, y));
    sheet.frames(470.0, 20.0, 2, 2);
    sheet.text(522.0, 146.0, INK, "Its texels");
    sheet.finish(600.0, 185.0)
}

pub fn nvq() -> String {
    let (mut sheet, gain) = (Sheet::default(), 0.7);
    sheet.cells(30.0, 24.0, (4, 4), |x, y| lighter(blend(x, y), 0.0));
    corners(&mut sheet, 30.0, 24.0, false);
    sheet.text(82.0, 156.0, INK, "A blend of\nfour nodes");
    sheet.sign(172.0, 76.0, '+');
    sheet.text(218.0, 76.0, INK, &gain.to_string());
    sheet.text(218.0, 156.0, INK, "The block's\ngain");
    sheet.sign(262.0, 76.0, '×');
    sheet.cells(295.0, 24.0, (4, 4), |x, y| lighter(GREY, residual(x, y)));
    sheet.frames(295.0, 24.0, 2, 2);
    sheet.text(347.0, 156.0, INK, "Four tiles of detail\nfrom the codebook");
    sheet.sign(435.0, 76.0, '=');
    sheet.cells(470.0, 24.0, (4, 4), |x, y| lighter(blend(x, y), gain * residual(x, y)));
    sheet.text(522.0, 156.0, INK, "The texels");
    sheet.finish(600.0, 195.0)
}

pub fn avq() -> String {
    type Detail = fn(usize, usize) -> f32;
    let classes: [(usize, Detail, &str); 4] = [
        (0, |_, _| 0.0, "Smooth: nodes alone,\nand no index"),
        (1, |x, y| 12.0 * (x + y).abs_diff(3) as f32 - 15.0, "Quiet: one tile,\nand one index"),
        (2, residual, "Busy: four tiles,\nand four indices"),
        (4, |x, y| ((x * 7 + y * y * 3 + x * y) % 5) as f32 * 28.0 - 56.0, "Sharp: an index\nfor each texel"),
    ];
    let mut sheet = Sheet::default();
    for (number, (tiles, detail, words)) in classes.into_iter().enumerate() {
        let left = 30.0 + 150.0 * number as f32;
        sheet.cells(left, 24.0, (4, 4), |x, y| lighter(blend(x, y), detail(x, y)));
        sheet.frames(left, 24.0, tiles, 4 / tiles.max(1));
        corners(&mut sheet, left, 24.0, false);
        sheet.text(left + BLOCK / 2.0, 156.0, INK, words);
    }
    sheet.finish(615.0, 195.0)
}
