//! Draws quality against speed as an SVG file.

use crate::rows::Row;
use std::fmt::Write;

const PANEL: [f64; 2] = [520.0, 420.0];
const MARGIN: f64 = 52.0;

/// Two panels, since formats of 8 bits a texel and of 4 or fewer lie far apart.
pub fn svg(rows: &[Row]) -> Result<String, std::fmt::Error> {
    let (width, height) = (2.0 * PANEL[0], PANEL[1]);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {width} {height}' font-family='sans-serif' \
         font-size='11'>\n<rect width='{width}' height='{height}' fill='white'/>\n"
    );
    let tuned =
        |row: &&Row| !row.is_ours() || [":fast", ":balanced", ":best"].iter().any(|q| row.name.ends_with(q));
    let shown: Vec<&Row> = rows.iter().filter(tuned).filter(|row| !row.images.is_empty()).collect();
    let (bc7, small): (Vec<&Row>, Vec<&Row>) = shown.into_iter().partition(|row| row.name.contains("bc7"));
    let small: Vec<&Row> = small
        .into_iter()
        .filter(|row| row.mean(|m| Some(m.bits_per_texel)) < 4.5 && !row.name.contains("bc4"))
        .filter(|row| !row.name.starts_with("astc") || row.name.contains("6x6"))
        .collect();
    panel(&mut svg, 0.0, "BC7, 8 bits a texel", &bc7)?;
    panel(&mut svg, PANEL[0], "About 4 bits a texel or fewer", &small)?;
    Ok(svg + "</svg>\n")
}

fn panel(svg: &mut String, left: f64, title: &str, rows: &[&Row]) -> std::fmt::Result {
    if rows.is_empty() {
        return Ok(());
    }
    let range = |value: fn(&Row) -> f64| {
        rows.iter().fold((f64::MAX, f64::MIN), |(low, high), row| (low.min(value(row)), high.max(value(row))))
    };
    let ((slow, fast), (worst, best)) = (range(|row| row.speed().log10()), range(Row::psnr));
    let (slow, fast, worst, best) = (slow - 0.2, fast + 0.8, (worst - 0.2).floor(), (best + 0.2).ceil());
    let x = |speed: f64| left + MARGIN + (speed.log10() - slow) / (fast - slow) * (PANEL[0] - MARGIN - 12.0);
    let y = |psnr: f64| PANEL[1] - MARGIN - (psnr - worst) / (best - worst) * (PANEL[1] - 2.0 * MARGIN);
    let (middle, start, end) = (left + PANEL[0] / 2.0, left + MARGIN, left + PANEL[0] - 12.0);
    writeln!(svg, "<text x='{middle}' y='28' text-anchor='middle' font-size='15'>{title}</text>")?;
    writeln!(
        svg,
        "<text x='{middle}' y='{}' text-anchor='middle'>Mtexel/s on one thread; our lines run best, balanced, fast</text>",
        PANEL[1] - 14.0
    )?;
    for db in worst as i32..=best as i32 {
        let y = y(db.into());
        writeln!(svg, "<path d='M{start} {y:.1}H{end}' stroke='#ddd'/>")?;
        writeln!(svg, "<text x='{}' y='{:.1}' text-anchor='end'>{db} dB</text>", start - 4.0, y + 4.0)?;
    }
    for speed in (slow.ceil() as i32..=fast.floor() as i32).map(|power| 10_f64.powi(power)) {
        writeln!(svg, "<path d='M{:.1} {MARGIN}V{:.1}' stroke='#ddd'/>", x(speed), y(worst))?;
        writeln!(
            svg,
            "<text x='{:.1}' y='{:.1}' text-anchor='middle'>{speed}</text>",
            x(speed),
            y(worst) + 16.0
        )?;
    }
    for (i, row) in rows.iter().enumerate() {
        let (color, at) =
            (if row.is_ours() { "#0b62c4" } else { "#b3480b" }, (x(row.speed()), y(row.psnr())));
        let family = |row: &Row| row.name.split_once(':').map(|(format, _)| format);
        if let Some(next) = rows.get(i + 1).filter(|next| row.is_ours() && family(next) == family(row)) {
            let to = (x(next.speed()), y(next.psnr()));
            writeln!(
                svg,
                "<path d='M{:.1} {:.1}L{:.1} {:.1}' stroke='{color}' opacity='.4'/>",
                at.0, at.1, to.0, to.1
            )?;
        }
        let label = at.1 + if row.is_ours() || row.name.starts_with("astc") { -5.0 } else { 13.0 };
        writeln!(svg, "<circle cx='{:.1}' cy='{:.1}' r='3.5' fill='{color}'/>", at.0, at.1)?;
        // A line is named once, at its fast end.
        if let Some(name) = if row.is_ours() { row.name.strip_suffix(":fast") } else { Some(row.name) } {
            writeln!(svg, "<text x='{:.1}' y='{label:.1}' fill='{color}'>{name}</text>", at.0 + 4.0)?;
        }
    }
    Ok(())
}
