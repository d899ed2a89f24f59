//! The project's targets for UASTC and ETC1S.

use crate::points::{Point, TRANSCODED};
use texnodal_bench::curve::read_off;

/// The multiple of level 2's speed that plain UASTC must have, and the most dB that it may be under it once transcoded.
const UASTC_PACE: f64 = 8.0;
const TRANSCODED_LOSS: f64 = 0.2;

/// A peer and our curve, the most that our size may be of its size at its PSNR, and the multiple of its speed to reach.
const SIZE_TARGETS: [(&str, &str, f64, f64); 3] = [
    ("uastc-level2-lambda1", "uastc:balanced:metric=rgb", 0.75, 5.0),
    ("etc1s-128", "etc1s:balanced:metric=rgb", 0.92, 3.0),
    ("etc1s-255", "etc1s:balanced:metric=rgb", 0.92, 3.0),
];

/// At this share of each perceptual peer's size, SSIMULACRA 2 must be no lower than its own.
const PERCEPTUAL_SHARE: f64 = 0.92;

/// A target as the cells of its row, and whether it is met.
type Verdict = (String, bool);

/// Those of the targets that the `points` bear on.
pub fn verdicts(points: &[Point]) -> impl Iterator<Item = Verdict> {
    of_plain_uastc(points).into_iter().flatten().chain(of_curves(points))
}

fn find<'a>(points: &'a [Point], entry: &str) -> Option<&'a Point> {
    points.iter().find(|point| point.entry == entry)
}

fn of_plain_uastc(points: &[Point]) -> Option<Vec<Verdict>> {
    let (own, peer) = (find(points, "uastc:balanced")?, find(points, "uastc-level2")?);
    let (name, pace, lead) = (peer.entry, own.speed / peer.speed, own.psnr - peer.psnr);
    let mut lines = vec![
        (format!("{name} | its PSNR | {lead:+.2} dB"), lead >= 0.0),
        (format!("{name} | {UASTC_PACE}x its speed | {pace:.1}x"), pace >= UASTC_PACE),
    ];
    for (number, (target, _)) in TRANSCODED.into_iter().enumerate() {
        let lead = own.transcoded[number] - peer.transcoded[number];
        lines.push((
            format!("{name} | within {TRANSCODED_LOSS} dB as {target} | {lead:+.2} dB"),
            lead >= -TRANSCODED_LOSS,
        ));
    }
    Some(lines)
}

fn of_curves(points: &[Point]) -> Vec<Verdict> {
    let curve = |entry: &'static str| points.iter().filter(move |point| point.entry == entry);
    let mut lines = Vec::new();
    for (name, entry, most, least_pace) in SIZE_TARGETS {
        let Some(peer) = find(points, name) else { continue };
        let at_its_psnr =
            |y: fn(&Point) -> f64| read_off(curve(entry).map(|own| (own.psnr, y(own).ln())), peer.psnr);
        let (Some(bits), Some(speed)) = (at_its_psnr(|own| own.bits), at_its_psnr(|own| own.speed)) else {
            continue;
        };
        let (share, pace) = (bits.exp() / peer.bits, speed.exp() / peer.speed);
        lines.push((format!("{name} | {most} of its size at its PSNR | {share:.3}"), share <= most));
        lines.push((format!("{name} | {least_pace}x its speed there | {pace:.1}x"), pace >= least_pace));
    }
    for peer in points.iter().filter(|point| point.entry.ends_with("-perceptual")) {
        let scores = curve("etc1s:balanced:metric=perceptual").map(|own| (own.bits.ln(), own.ssimulacra2));
        let Some(score) = read_off(scores, (PERCEPTUAL_SHARE * peer.bits).ln()) else { continue };
        let target = format!("SSIMULACRA 2 of {:.1} at {PERCEPTUAL_SHARE} of its size", peer.ssimulacra2);
        lines.push((format!("{} | {target} | {score:.1}", peer.entry), score >= peer.ssimulacra2));
    }
    lines
}
