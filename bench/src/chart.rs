//! A panel of lines as SVG, with a logarithmic axis across.

use std::fmt::{Result, Write};

pub const SIZE: [f64; 2] = [480.0, 360.0];
const MARGIN: f64 = 48.0;

pub struct Line {
    pub name: String,
    pub color: &'static str,
    pub points: Vec<[f64; 2]>,
}

pub struct Chart {
    pub title: String,
    pub across: &'static str,
    /// The marks of the axis across are powers of this.
    pub base: f64,
    pub up: &'static str,
    pub lines: Vec<Line>,
    /// Whether the legend goes at the top left, and not the bottom left.
    pub rises: bool,
}

/// The `charts` in rows of two.
pub fn svg(charts: &[Chart]) -> std::result::Result<String, std::fmt::Error> {
    let (width, height) = (SIZE[0] * charts.len().min(2) as f64, SIZE[1] * charts.len().div_ceil(2) as f64);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {width} {height}' width='{}' font-family='sans-serif' \
         font-size='11'>\n<rect width='{width}' height='{height}' fill='white'/>\n",
        width.max(640.0)
    );
    for (number, chart) in charts.iter().enumerate() {
        let [left, top] = [SIZE[0] * (number % 2) as f64, SIZE[1] * (number / 2) as f64];
        writeln!(svg, "<g transform='translate({left} {top})'>")?;
        chart.draw(&mut svg)?;
        writeln!(svg, "</g>")?;
    }
    Ok(svg + "</svg>\n")
}

/// What the two axes cover: the logarithm across, and the value up.
struct Frame([[f64; 2]; 2]);

impl Frame {
    fn place(&self, [across, up]: [f64; 2]) -> [f64; 2] {
        let share = |axis: usize, value: f64| (value - self.0[axis][0]) / (self.0[axis][1] - self.0[axis][0]);
        [
            MARGIN + share(0, across.ln()) * (SIZE[0] - MARGIN - 16.0),
            SIZE[1] - MARGIN - share(1, up) * (SIZE[1] - MARGIN - 36.0),
        ]
    }
}

fn text(svg: &mut String, [x, y]: [f64; 2], attributes: &str, words: impl std::fmt::Display) -> Result {
    writeln!(svg, "<text x='{x:.1}' y='{y:.1}' {attributes}>{words}</text>")
}

impl Chart {
    fn frame(&self) -> Frame {
        let range = |value: fn(&[f64; 2]) -> f64| {
            let values = self.lines.iter().flat_map(|line| &line.points).map(value);
            let (low, high) =
                values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
            let border = (0.06 * (high - low)).max(0.05);
            [low - border, high + border]
        };
        Frame([range(|point| point[0].ln()), range(|point| point[1])])
    }

    fn draw(&self, svg: &mut String) -> Result {
        let frame = self.frame();
        text(svg, [SIZE[0] / 2.0, 24.0], "text-anchor='middle' font-size='14'", &self.title)?;
        text(svg, [SIZE[0] / 2.0, SIZE[1] - 14.0], "text-anchor='middle'", self.across)?;
        text(svg, [-SIZE[1] / 2.0, 14.0], "text-anchor='middle' transform='rotate(-90)'", self.up)?;
        self.draw_grid(svg, &frame)?;
        for (number, Line { name, color, points }) in self.lines.iter().enumerate() {
            let places: Vec<_> = points.iter().map(|&point| frame.place(point)).collect();
            let path: String = places.iter().map(|[x, y]| format!("{x:.1},{y:.1} ")).collect();
            writeln!(
                svg,
                "<polyline points='{}' fill='none' stroke='{color}' stroke-width='1.5'/>",
                path.trim()
            )?;
            let top = if self.rises { 56.0 } else { SIZE[1] - MARGIN - 15.0 * self.lines.len() as f64 };
            let key = [MARGIN + 14.0, top + 15.0 * number as f64];
            for [x, y] in places.into_iter().chain([key]) {
                writeln!(svg, "<circle cx='{x:.1}' cy='{y:.1}' r='3' fill='{color}'/>")?;
            }
            text(svg, [key[0] + 8.0, key[1] + 4.0], &format!("fill='{color}'"), name)?;
        }
        Ok(())
    }

    fn draw_grid(&self, svg: &mut String, frame: &Frame) -> Result {
        let [[least, most], [low, high]] = frame.0;
        let ([left, bottom], [right, top]) =
            (frame.place([least.exp(), low]), frame.place([most.exp(), high]));
        let step =
            [0.1, 0.2, 0.5, 1.0, 2.0].into_iter().find(|step| (high - low) / step < 9.0).unwrap_or(5.0);
        for value in
            ((low / step).ceil() as i32..=(high / step).floor() as i32).map(|count| f64::from(count) * step)
        {
            let y = frame.place([1.0, value])[1];
            writeln!(svg, "<path d='M{left:.1} {y:.1}H{right:.1}' stroke='#e4e4e4'/>")?;
            text(svg, [left - 4.0, y + 4.0], "text-anchor='end'", value as f32)?;
        }
        let powers = (least / self.base.ln()).ceil() as i32..=(most / self.base.ln()).floor() as i32;
        for value in powers.map(|power| self.base.powi(power)) {
            let x = frame.place([value, low])[0];
            writeln!(svg, "<path d='M{x:.1} {top:.1}V{bottom:.1}' stroke='#e4e4e4'/>")?;
            text(svg, [x, bottom + 15.0], "text-anchor='middle'", value as f32)?;
        }
        Ok(())
    }
}
