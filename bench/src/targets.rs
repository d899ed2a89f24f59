//! The project's targets for quality and speed, judged against the peers of the same run.

use crate::rows::Row;
use std::io::{self, Write};

/// What kind of images were measured.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Set {
    Kodak,
    OnceCompressed,
    Other,
}

/// The least mean quality.
enum Floor {
    /// In dB. These were set on twelve of the Kodak photographs, and say little about other images.
    Kodak(f64),
    /// Another row's PSNR plus this many dB, over the images that both take.
    Row(&'static str, f64),
    /// Another row's SSIM.
    Ssim(&'static str),
    /// For a second target of speed, whose floor is in the first.
    Nothing,
}

/// Our row, its floor, and a row with the multiple of its speed to reach.
type Target = (&'static str, Floor, Option<(&'static str, f64)>);

const TARGETS: &[Target] = &[
    ("avq:2", Floor::Row("astc-8x8-medium", 1.5), Some(("astc-8x8-medium", 1.5))),
    ("avq:2", Floor::Ssim("astc-8x8-medium"), None),
    ("avq:2:rgb", Floor::Row("astc-8x8-medium", 2.2), Some(("astc-8x8-medium", 1.5))),
    ("avq:3.56:balanced", Floor::Row("astc-6x6-medium", 2.4), Some(("astc-6x6-medium", 3.0))),
    ("avq:3.56:balanced", Floor::Ssim("astc-6x6-medium"), None),
    ("avq:3.56:rgb", Floor::Row("astc-6x6-medium", 3.0), Some(("astc-6x6-medium", 1.5))),
    ("avq:3.56:fast", Floor::Row("avq:3.56:balanced", -0.5), Some(("astc-6x6-medium", 5.0))),
    ("avq:3.56:fast", Floor::Nothing, Some(("avq:3.56:balanced", 3.0))),
    ("avq:3.56:best", Floor::Row("avq:3.56:balanced", 0.3), None),
    ("nvq:fast", Floor::Kodak(36.6), Some(("bc7e-slow", 2.0))),
    ("nvq:balanced", Floor::Kodak(37.2), Some(("astc-6x6-medium", 3.0))),
    ("nvq:balanced", Floor::Row("texpresso-bc1", 0.0), None),
    ("nvq:balanced", Floor::Row("texpresso-bc1", 1.0), None),
    ("nvq:best", Floor::Kodak(37.6), None),
    ("cd:fast", Floor::Kodak(33.4), Some(("bc7f-default", 2.0))),
    ("cd:balanced", Floor::Kodak(34.2), Some(("bc7e-veryfast", 1.0))),
    ("cd:best", Floor::Kodak(34.4), Some(("bc7e-slowest", 1.0))),
    ("cd:greedy", Floor::Kodak(33.3), None),
    ("cd:adaptive", Floor::Row("cd:balanced", 0.7), None),
    ("cd8:balanced", Floor::Row("texpresso-bc1", 0.7), Some(("texpresso-bc1", 3.0))),
    ("vq:fast", Floor::Kodak(31.7), Some(("bc7f-default", 1.0))),
    ("vq:balanced", Floor::Kodak(32.15), Some(("bc7e-slow", 1.0))),
    ("vq:best", Floor::Kodak(32.25), None),
    ("vq:gla", Floor::Kodak(31.7), None),
    ("vq:neuquant", Floor::Kodak(30.5), None),
    ("bc1:fast", Floor::Row("ispc-bc1", 0.0), Some(("ispc-bc1", 1.5))),
    ("bc1:balanced", Floor::Kodak(36.4), Some(("texpresso-bc1", 50.0))),
    ("bc1:best", Floor::Kodak(36.55), Some(("texpresso-bc1", 10.0))),
    ("bc3:balanced", Floor::Row("ispc-bc3", 0.0), None),
    ("bc4:fast", Floor::Row("ispc-bc4", 0.0), Some(("ispc-bc4", 1.3))),
    ("bc5:fast", Floor::Row("ispc-bc5", 0.0), Some(("ispc-bc5", 1.0))),
    ("bc4:balanced", Floor::Row("ispc-bc4", 0.0), None),
    ("bc5:balanced", Floor::Row("ispc-bc5", 0.0), None),
    ("bc7:fast", Floor::Row("bc7f-default", 0.0), Some(("bc7f-default", 2.0))),
    ("bc7:balanced", Floor::Row("bc7e-slow", 0.0), Some(("bc7e-slow", 6.0))),
    ("bc7:best", Floor::Row("bc7e-slowest", 0.0), Some(("bc7e-slowest", 1.5))),
    ("bc7:segtc", Floor::Row("bc7:exhaustive", -1.5), Some(("bc7:exhaustive", 10.0))),
    ("astc:6x6:fast", Floor::Row("astc-6x6-fast", 0.0), Some(("astc-6x6-fast", 2.0))),
    ("astc:4x4:balanced", Floor::Row("astc-4x4-medium", 0.0), Some(("astc-4x4-medium", 3.0))),
    ("astc:6x6:balanced", Floor::Row("astc-6x6-medium", 0.0), Some(("astc-6x6-medium", 3.0))),
    ("astc:8x8:balanced", Floor::Row("astc-8x8-medium", 0.0), Some(("astc-8x8-medium", 2.0))),
    ("astc:6x6:best", Floor::Row("astc-6x6-thorough", 0.0), Some(("astc-6x6-thorough", 4.0))),
    ("astc:5x4:balanced", Floor::Row("astc-5x4-medium", -0.3), None),
    ("astc:5x5:balanced", Floor::Row("astc-5x5-medium", -0.3), None),
    ("astc:6x5:balanced", Floor::Row("astc-6x5-medium", -0.3), None),
    ("astc:8x5:balanced", Floor::Row("astc-8x5-medium", -0.3), None),
    ("astc:8x6:balanced", Floor::Row("astc-8x6-medium", -0.3), None),
    ("astc:10x5:balanced", Floor::Row("astc-10x5-medium", -0.3), None),
    ("astc:10x6:balanced", Floor::Row("astc-10x6-medium", -0.3), None),
    ("astc:10x8:balanced", Floor::Row("astc-10x8-medium", -0.3), None),
    ("astc:10x10:balanced", Floor::Row("astc-10x10-medium", -0.3), None),
    ("astc:12x10:balanced", Floor::Row("astc-12x10-medium", -0.3), None),
    ("astc:12x12:balanced", Floor::Row("astc-12x12-medium", -0.3), None),
    ("bc6h:fast", Floor::Row("ispc-bc6h-veryfast", 0.0), Some(("ispc-bc6h-veryfast", 2.5))),
    ("bc6h:balanced", Floor::Row("ispc-bc6h-basic", 0.0), Some(("ispc-bc6h-basic", 3.0))),
    ("bc6h:best", Floor::Row("ispc-bc6h-veryslow", 0.0), Some(("ispc-bc6h-veryslow", 2.0))),
    ("transcode:astc", Floor::Row("avq:2", -0.7), None),
    ("transcode:bc7", Floor::Row("avq:2", -0.5), Some(("bc7:fast", 1.0))),
    ("transcode:bc1", Floor::Row("avq:2", -2.5), Some(("bc7:fast", 1.0))),
];

/// Speeds to reach on the photographs, in place of those above.
const ON_KODAK: [(&str, f64); 2] = [("bc7:fast", 4.0), ("bc7:best", 3.0)];

/// On a picture that was once compressed, `bc7` may fall no further under its peer than this.
const WORST_ONCE_COMPRESSED: f64 = -0.5;

/// In the rows that start so, no image may fall further under its peer than this.
const WORST_IMAGE: [(&str, f64); 3] = [("avq", -1.0), ("bc7", -1.0), ("astc", -0.7)];

/// Prints each target whose rows were run.
pub fn print(out: &mut impl Write, rows: &[Row], set: Set) -> io::Result<()> {
    let find = |name: &str| rows.iter().find(|row| row.name() == name);
    let verdict = |met: bool| if met { "met" } else { "MISSED" };
    writeln!(out, "\n| Encoder | Target | Reached | |\n|---|---|---|---|")?;
    for (name, floor, pace) in TARGETS {
        let Some(row) = find(name) else { continue };
        match *floor {
            Floor::Kodak(floor) if set == Set::Kodak => {
                writeln!(
                    out,
                    "| {name} | {floor} dB | {:.2} dB | {} |",
                    row.psnr(),
                    verdict(row.psnr() >= floor)
                )?;
            }
            Floor::Row(other, margin) if let Some(other) = find(other) => {
                let leads = row.images.iter().filter_map(|ours| {
                    Some((
                        ours.psnr - other.images.iter().find(|theirs| theirs.image == ours.image)?.psnr,
                        &ours.image,
                    ))
                });
                let leads: Vec<_> = leads.collect();
                let lead = leads.iter().map(|lead| lead.0).sum::<f64>() / leads.len() as f64;
                writeln!(
                    out,
                    "| {name} | {} {margin:+} dB | {lead:+.2} dB | {} |",
                    other.name(),
                    verdict(lead >= margin)
                )?;
                let worst = leads.iter().min_by(|a, b| a.0.total_cmp(&b.0));
                let limit =
                    WORST_IMAGE.iter().find(|(start, _)| name.starts_with(start) && !other.entry.is_ours());
                if let Some((&(lead, image), &(_, limit))) = worst.zip(limit) {
                    let is_strict = set == Set::OnceCompressed && name.starts_with("bc7");
                    let limit = if is_strict { WORST_ONCE_COMPRESSED } else { limit };
                    writeln!(
                        out,
                        "| {name} | {limit} dB on any image | {lead:+.2} dB ({image}) | {} |",
                        verdict(lead >= limit)
                    )?;
                }
            }
            Floor::Ssim(other) if let Some(other) = find(other) => {
                let [ours, theirs] = [row, other].map(Row::ssim);
                writeln!(
                    out,
                    "| {name} | {}'s SSIM, {theirs:.4} | {ours:.4} | {} |",
                    other.name(),
                    verdict(ours >= theirs)
                )?;
            }
            _ => {}
        }
        if let Some((other, multiple)) = pace.and_then(|(other, multiple)| Some((find(other)?, multiple))) {
            let higher = ON_KODAK.iter().find(|(other, _)| other == name && set == Set::Kodak);
            let multiple = higher.map_or(multiple, |&(_, higher)| higher);
            let ratio = row.speed() / other.speed();
            writeln!(
                out,
                "| {name} | {multiple}x {} | {ratio:.2}x | {} |",
                other.name(),
                verdict(ratio >= multiple)
            )?;
        }
    }
    Ok(())
}
