//! A few shapes in SVG.

pub type Color = [f32; 3];

pub const INK: Color = [40.0; 3];
pub const PAPER: Color = [255.0; 3];

/// The side of a texel.
pub const CELL: f32 = 26.0;

pub fn mix(a: Color, b: Color, share: f32) -> Color {
    std::array::from_fn(|c| a[c] + (b[c] - a[c]) * share)
}

fn legible_on([r, g, b]: Color) -> Color {
    if r + 2.0 * g + b < 560.0 { PAPER } else { INK }
}

fn css(color: Color) -> String {
    let [r, g, b] = color.map(|value| value.round() as u8);
    format!("#{r:02x}{g:02x}{b:02x}")
}

#[derive(Default)]
pub struct Sheet(String);

impl Sheet {
    pub fn finish(self, width: f32, height: f32) -> String {
        format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' font-family='sans-serif' \
             font-size='13' text-anchor='middle'>\n<rect width='100%' height='100%' fill='#fff'/>\n{}</svg>\n",
            self.0
        )
    }

    /// Lines of text, centred on `x`.
    pub fn text(&mut self, x: f32, y: f32, color: Color, text: &str) {
        for (row, line) in text.lines().enumerate() {
            let y = y + 4.5 + 17.0 * row as f32;
            self.0 += &format!("<text x='{x}' y='{y}' fill='{}'>{line}</text>\n", css(color));
        }
    }

    /// A sign between two pictures.
    pub fn sign(&mut self, x: f32, y: f32, sign: char) {
        self.0 +=
            &format!("<text x='{x}' y='{}' font-size='26' fill='{}'>{sign}</text>\n", y + 9.0, css(INK));
    }

    /// A square, with a label that shows on its colour.
    pub fn cell(&mut self, x: f32, y: f32, color: Color, label: &str) {
        self.0 += &format!(
            "<rect x='{x}' y='{y}' width='{CELL}' height='{CELL}' fill='{}' stroke='#fff'/>\n",
            css(color)
        );
        self.text(x + CELL / 2.0, y + CELL / 2.0, legible_on(color), label);
    }

    /// Squares whose colour and label `texel` gives by column and row.
    pub fn cells(
        &mut self,
        x: f32,
        y: f32,
        size: (usize, usize),
        texel: impl Fn(usize, usize) -> (Color, String),
    ) {
        for (column, row) in (0..size.1).flat_map(|row| (0..size.0).map(move |column| (column, row))) {
            let (color, label) = texel(column, row);
            self.cell(x + column as f32 * CELL, y + row as f32 * CELL, color, &label);
        }
    }

    /// Outlines around `count` by `count` squares, each `side` texels wide.
    pub fn frames(&mut self, x: f32, y: f32, count: usize, side: usize) {
        let side = side as f32 * CELL;
        for i in 0..count * count {
            let (x, y) = (x + (i % count) as f32 * side, y + (i / count) as f32 * side);
            self.0 += &format!(
                "<rect x='{x}' y='{y}' width='{side}' height='{side}' fill='none' stroke='{}'/>\n",
                css(INK)
            );
        }
    }

    pub fn dot(&mut self, x: f32, y: f32, color: Color, label: &str) {
        self.0 += &format!(
            "<circle cx='{x}' cy='{y}' r='10' fill='{}' stroke='{}' stroke-width='2'/>\n",
            css(color),
            css(INK)
        );
        self.text(x, y, legible_on(color), label);
    }
}
