//! The summary as text: the cells of its table, and the notes that explain them.

use super::row::Row;
use super::summary::{Line, Summary};
use crate::console;

/// The heading, and then a row of cells for each of the summary's lines. A column that no line has is left out.
pub(super) fn cells(summary: &Summary) -> Vec<Vec<String>> {
    let has_mips = summary.lines.iter().any(|line| line.row.levels > 1);
    let fixed = |value: Option<f64>, digits: usize| value.map(|value| format!("{value:.digits$}"));
    // The errors of a normal map's channels depend on how it is stored, so only its angles are shown.
    let of_color = |row: &Row, cell: Option<String>| cell.filter(|_| row.mean_angle.is_none());
    type Cell<'a> = &'a dyn Fn(&Row) -> Option<String>;
    let columns: [(&str, Cell); 16] = [
        ("images", &|row| (summary.images > 1).then(|| row.images.to_string())),
        ("levels", &|row| has_mips.then(|| row.levels.to_string())),
        ("bits/texel", &|row| fixed(Some(row.bits_per_texel), 2)),
        ("bytes", &|row| fixed(Some(row.bytes), 0)),
        ("download", &|row| fixed(Some(row.download_bytes), 0)),
        ("ratio", &|row| Some(format!("{:.1}:1", row.ratio))),
        ("mean angle", &|row| row.mean_angle.map(|degrees| format!("{degrees:.2}°"))),
        ("worst angle", &|row| row.worst_angle.map(|degrees| format!("{degrees:.1}°"))),
        ("PSNR dB", &|row| of_color(row, fixed(row.psnr, 2))),
        ("mPSNR dB", &|row| fixed(row.mpsnr, 2)),
        ("SSIM", &|row| of_color(row, fixed(row.ssim, 4))),
        ("SSIMULACRA 2", &|row| fixed(row.ssimulacra2, 2)),
        ("alpha dB", &|row| of_color(row, fixed(row.alpha_psnr, 2))),
        ("alpha SSIM", &|row| of_color(row, fixed(row.alpha_ssim, 4))),
        ("max error", &|row| of_color(row, row.max_error.map(|error| error.to_string()))),
        ("encode ms", &|row| fixed(row.encode_seconds.map(|seconds| 1e3 * seconds), 1)),
    ];
    let is_used = |(_, cell): &(&str, Cell)| summary.lines.iter().any(|line| cell(&line.row).is_some());
    let shown: Vec<_> = columns.into_iter().filter(is_used).collect();
    let heading =
        ["variant"].into_iter().chain(shown.iter().map(|column| column.0)).map(String::from).collect();
    let of_line = |Line { row, is_best, .. }: &Line| {
        let name = format!("{}{}", row.label, if *is_best { " *" } else { "" });
        [name].into_iter().chain(shown.iter().map(|(_, cell)| cell(row).unwrap_or("-".into()))).collect()
    };
    [heading].into_iter().chain(summary.lines.iter().map(of_line)).collect()
}

/// What a reader of the table should know.
pub(super) fn notes(summary: &Summary) -> Vec<String> {
    let rows = || summary.lines.iter().map(|line| &line.row);
    let mut notes = vec![match &summary.groups[..] {
        [only] => format!("* no other row is both as small and as good. Scored on {}.", only.scored_on),
        _ => "* no other row of its group is both as small and as good. Groups cannot be ranked together."
            .into(),
    }];
    let level = rows().next().map_or(0, |row| row.basis.level);
    notes.push(match rows().any(|row| row.levels > 1) {
        true => format!("Sizes are those of level {level} alone. The download is in bytes, after zstd -19."),
        false => "No row has mips. The download is in bytes, after zstd -19.".into(),
    });
    if summary.images > 1 {
        let maximum = if rows().all(|row| row.mean_angle.is_some()) { "worst angle" } else { "max error" };
        notes.push(format!(
            "The {maximum} is the largest in any image. The other figures are means over the images."
        ));
    }
    let opaque: Vec<_> = rows().filter(|row| row.drops_alpha).map(|row| row.label.as_str()).collect();
    if !opaque.is_empty() {
        notes.push(format!("The source's alpha is dropped, and not scored, in {}.", opaque.join(", ")));
    }
    notes
}

/// The table and its notes. If there are several groups, each has a caption.
pub(super) fn text(summary: &Summary) -> String {
    // A line break in a file's name would part a row from its cells.
    let one_line =
        |row: Vec<String>| row.iter().map(|cell| cell.replace(char::is_control, "\u{fffd}")).collect();
    let table = console::table(&cells(summary).into_iter().map(one_line).collect::<Vec<_>>(), 1);
    let (mut lines, rows): (Vec<String>, Vec<&str>) = (Vec::new(), table.lines().collect());
    lines.push(rows[0].into());
    for (place, group) in summary.groups.iter().enumerate() {
        if summary.groups.len() > 1 {
            lines.push(format!("Scored on {}:", group.scored_on));
        }
        let own = summary.lines.iter().zip(&rows[1..]).filter(|(line, _)| line.group == place);
        lines.extend(own.map(|(_, row)| row.to_string()));
    }
    [lines, notes(summary)].concat().join("\n")
}
