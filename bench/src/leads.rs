//! Where each of our presets stands on the curve of all its peers' presets.
//!
//! A lead in speed is claimed only over a preset whose quality we reach, and that no other peer's preset beats in
//! both quality and speed.

use crate::rows::Row;
use std::io::{self, Write};

/// The peers in the race of `ours` that no other beats in both quality and speed, worst first.
fn frontier<'a>(rows: &'a [Row], ours: &Row) -> Vec<&'a Row> {
    let peers = || rows.iter().filter(|row| !row.entry.is_ours() && row.entry.race == ours.entry.race);
    let is_beaten =
        |row: &Row| peers().any(|other| other.quality() >= row.quality() && other.speed() > row.speed());
    let mut frontier: Vec<_> = peers().filter(|row| !is_beaten(row)).collect();
    frontier.sort_by(|a, b| a.quality().total_cmp(&b.quality()));
    frontier
}

pub fn print(out: &mut impl Write, rows: &[Row]) -> io::Result<()> {
    writeln!(
        out,
        "\n| Encoder | The best preset that it reaches | Lead | Speed | The next better | Lead | Speed |"
    )?;
    writeln!(out, "|---|---|---|---|---|---|---|")?;
    for ours in rows.iter().filter(|row| row.entry.is_ours() && row.entry.curve.is_some()) {
        let frontier = frontier(rows, ours);
        let (reached, better) =
            frontier.split_at(frontier.partition_point(|peer| peer.quality() <= ours.quality()));
        let against = |peer: Option<&&Row>| {
            peer.map_or("| |".into(), |peer| {
                let lead = match ours.entry.race.perceptual {
                    true => format!(
                        "{:+.5} SSIM, {:+.2} dB",
                        ours.ssim() - peer.ssim(),
                        ours.psnr() - peer.psnr()
                    ),
                    false => format!("{:+.2} dB", ours.psnr() - peer.psnr()),
                };
                format!("{} | {lead} | {:.2}x", peer.name(), ours.speed() / peer.speed())
            })
        };
        if !frontier.is_empty() {
            writeln!(out, "| {} | {} | {} |", ours.name(), against(reached.last()), against(better.first()))?;
        }
    }
    Ok(())
}
