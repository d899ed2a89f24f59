//! The formats that hardware decodes.

use crate::sheet::{CELL, Color, INK, Sheet, mix};

const WARM: [Color; 2] = [[120.0, 44.0, 32.0], [250.0, 208.0, 120.0]];
const COOL: [Color; 2] = [[24.0, 56.0, 120.0], [160.0, 216.0, 240.0]];

/// The colour at `index` of `count` between two endpoints, with the index as its label.
fn on_line([first, second]: [Color; 2], index: usize, count: usize) -> (Color, String) {
    (mix(first, second, index as f32 / (count - 1) as f32), index.to_string())
}

/// Two endpoints, and the colours from one to the other.
fn line(sheet: &mut Sheet, x: f32, y: f32, ends: [Color; 2], count: usize) {
    sheet.cells(x + 20.0, y, (count, 1), |index, _| on_line(ends, index, count));
    sheet.dot(x, y + CELL / 2.0, ends[0], "");
    sheet.dot(x + 40.0 + count as f32 * CELL, y + CELL / 2.0, ends[1], "");
}

pub fn bc1() -> String {
    let (mut sheet, greys) = (Sheet::default(), [[50.0; 3], [220.0; 3]]);
    line(&mut sheet, 82.0, 40.0, WARM, 4);
    sheet.text(154.0, 86.0, INK, "BC1: two endpoints, and four\ncolours on the line between them");
    sheet.cells(380.0, 20.0, (4, 4), |x, y| on_line(WARM, (x + y).div_ceil(2), 4));
    line(&mut sheet, 30.0, 170.0, greys, 8);
    sheet.text(154.0, 216.0, INK, "BC4: eight values of one channel");
    sheet.cells(380.0, 150.0, (4, 4), |x, y| on_line(greys, (2 * x + y).min(7), 8));
    [72.0, 202.0].into_iter().for_each(|y| sheet.sign(335.0, y, '→'));
    sheet.text(432.0, 274.0, INK, "A block: an index a texel");
    sheet.finish(540.0, 295.0)
}

pub fn bc7() -> String {
    let (mut sheet, subset) = (Sheet::default(), |x: usize, y: usize| usize::from(x + y > 3));
    sheet.cells(20.0, 20.0, (4, 4), |x, y| {
        ([[228.0; 3], [120.0; 3]][subset(x, y)], ["A", "B"][subset(x, y)].into())
    });
    sheet.text(72.0, 146.0, INK, "A partition:\none of 64");
    line(&mut sheet, 175.0, 35.0, WARM, 8);
    line(&mut sheet, 175.0, 83.0, COOL, 8);
    sheet.text(299.0, 146.0, INK, "A line for each of its subsets");
    sheet.sign(465.0, 72.0, '→');
    sheet.cells(500.0, 20.0, (4, 4), |x, y| on_line([WARM, COOL][subset(x, y)], (3 * x + 5 * y * y) % 8, 8));
    sheet.text(552.0, 146.0, INK, "An index a texel");
    sheet.finish(625.0, 185.0)
}

pub fn bc6h() -> String {
    let mut sheet = Sheet::default();
    sheet.cells(76.0, 24.0, (16, 1), |index, _| {
        on_line([[50.0, 36.0, 70.0], [255.0, 244.0, 200.0]], index, 16)
    });
    for (index, light) in [(0.0, "1/8"), (5.0, "1"), (10.0, "8"), (15.0, "64")] {
        sheet.text(76.0 + (index + 0.5) * CELL, 66.0, INK, light);
    }
    sheet.text(38.0, 37.0, INK, "Index");
    sheet.text(38.0, 66.0, INK, "Light");
    sheet.text(
        270.0,
        100.0,
        INK,
        "Even steps along the line multiply the light, so one block can span many stops",
    );
    sheet.finish(540.0, 122.0)
}

pub fn astc() -> String {
    const GRID: [[f32; 3]; 3] = [[0.0, 1.0, 4.0], [2.0, 6.0, 7.0], [5.0, 7.0, 3.0]];
    let weight = |x: usize, y: usize| {
        let pull = |texel: usize, point: usize| (1.0 - (texel as f32 * 0.4 - point as f32).abs()).max(0.0);
        (0..9).map(|i| GRID[i / 3][i % 3] * pull(x, i % 3) * pull(y, i / 3)).sum::<f32>() / 7.0
    };
    let (mut sheet, greys) = (Sheet::default(), [[40.0; 3], [235.0; 3]]);
    sheet.cells(30.0, 59.0, (3, 3), |x, y| on_line(greys, GRID[y][x] as usize, 8));
    sheet.text(69.0, 198.0, INK, "A grid of 3x3\nweights");
    sheet.cells(180.0, 20.0, (6, 6), |x, y| (mix(greys[0], greys[1], weight(x, y)), String::new()));
    sheet.text(258.0, 198.0, INK, "Stretched over a\nblock of 6x6");
    sheet.cells(410.0, 20.0, (6, 6), |x, y| (mix(WARM[0], WARM[1], weight(x, y)), String::new()));
    sheet.text(488.0, 198.0, INK, "Each weight blends\nthe two endpoints");
    [145.0, 373.0].into_iter().for_each(|x| sheet.sign(x, 98.0, '→'));
    sheet.finish(590.0, 237.0)
}
