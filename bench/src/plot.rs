//! The two plots of the manual.

use crate::Result;
use crate::chart::{Chart, Line, svg};
use crate::entry::Race;
use crate::rows::Row;
use texnodal::Format;

const OURS: &str = "#0b62c4";
const OTHERS: [&str; 4] = ["#c2480b", "#2c8a3e", "#8a4fb5", "#666666"];

fn line<'a>(
    name: &str,
    color: &'static str,
    rows: impl Iterator<Item = &'a Row>,
    point: fn(&Row) -> [f64; 2],
) -> Line {
    let mut points: Vec<_> = rows.map(point).collect();
    points.sort_by(|a, b| a[0].total_cmp(&b[0]));
    Line { name: name.into(), color, points }
}

fn distinct<T: PartialEq>(values: impl Iterator<Item = T>) -> Vec<T> {
    values.fold(Vec::new(), |mut kept, value| {
        kept.extend((!kept.contains(&value)).then_some(value));
        kept
    })
}

/// For each race that has both sides, every encoder's curve of presets.
pub fn quality_against_speed(rows: &[Row]) -> Result<String> {
    let chart = |race: Race| {
        let entrants = || rows.iter().filter(move |row| row.entry.race == race);
        let curves = distinct(entrants().filter_map(|row| row.entry.curve.as_deref()));
        let lines = curves.iter().zip([OURS].into_iter().chain(OTHERS)).map(|(&curve, color)| {
            let presets = entrants().filter(|row| row.entry.curve.as_deref() == Some(curve));
            line(curve, color, presets, |row| [row.speed(), row.quality()])
        });
        let up = match race.format {
            _ if race.perceptual => "SSIM in dB: -10 log(1 - SSIM)",
            Format::Bc6h => "mPSNR in dB",
            _ => "PSNR in dB",
        };
        let has_both =
            curves.first() == Some(&"texnodal") && entrants().filter(|row| !row.entry.is_ours()).count() > 1;
        let across = "Mtexel/s on one thread";
        has_both.then(|| Chart {
            title: race.to_string(),
            across,
            base: 10.0,
            up,
            lines: lines.collect(),
            rises: false,
        })
    };
    let charts: Vec<_> =
        distinct(rows.iter().map(|row| row.entry.race)).into_iter().filter_map(chart).collect();
    if charts.is_empty() {
        return Err("nothing to plot: a chart needs one of our presets, and two of its peers'".into());
    }
    Ok(svg(&charts)?)
}

/// Each line of that plot, and its rows. A name may have one `*`.
const BY_SIZE: [(&str, &str); 5] = [
    ("avq", "avq:1 avq:2 avq:3 avq:3.56:balanced avq:5 avq:8"),
    ("ASTC, by astcenc medium", "astc-*-medium"),
    ("BC1 and BC7, by texnodal", "bc1:balanced bc7:balanced"),
    ("nvq, with tiles of 4x2 and 2x2", "nvq:4x2 nvq:balanced"),
    ("cd and cd8", "cd:balanced cd8:balanced"),
];

pub fn quality_against_bits(rows: &[Row]) -> Result<String> {
    let matches = |name: &str, pattern: &str| {
        pattern
            .split_once('*')
            .map_or(name == pattern, |(start, end)| name.starts_with(start) && name.ends_with(end))
    };
    let lines = BY_SIZE.into_iter().zip([OURS].into_iter().chain(OTHERS)).map(|((name, patterns), color)| {
        let chosen =
            rows.iter().filter(|row| patterns.split(' ').any(|pattern| matches(row.name(), pattern)));
        line(name, color, chosen, |row| [row.bits(), row.psnr()])
    });
    let lines: Vec<_> = lines.filter(|line| !line.points.is_empty()).collect();
    if lines.is_empty() {
        let names = BY_SIZE.map(|(_, patterns)| patterns).join(" ");
        return Err(format!("nothing to plot: it needs some of {names}").into());
    }
    let title = "Quality against size".into();
    Ok(svg(&[Chart { title, across: "Bits a texel", base: 2.0, up: "PSNR in dB", lines, rises: true }])?)
}
