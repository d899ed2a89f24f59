//! The benchmark of `rdo`: the size after an LZ coder against the error, and the project's targets for that.
//!
//! A size is in bits a texel, after Zstandard at level 19 or deflate at level 9. RMSE is the root of a texel's squared
//! error, summed over its channels. Both are averaged over the images.

use crate::Result;
use crate::entry::{Entry, timed};
use crate::rows::Subject;
use std::io::Write;
use texnodal::{Alpha, EncodeOptions, Image, Scoring};

/// Each entry, and the values of `rdo` that it is run at. Its targets lie between those.
const CURVES: [(&str, &[f32]); 10] = [
    ("bc7:fast:metric=rgb", &[0.0, 12.0, 36.0]),
    ("bc7:balanced:metric=rgb", &[0.0, 10.0, 20.0, 44.0, 100.0]),
    ("bc7:best:metric=rgb", &[0.0, 22.0, 46.0]),
    ("bc7:balanced:metric=perceptual", &[10.0, 20.0, 44.0, 100.0]),
    ("bc1:metric=rgb", &[0.0, 30.0, 100.0]),
    ("bc3:metric=rgb", &[0.0, 20.0]),
    ("bc4", &[0.0, 10.0, 30.0]),
    ("bc5", &[0.0, 10.0, 30.0]),
    ("astc:4x4:metric=rgb", &[0.0, 4.0, 10.0]),
    ("astc:6x6:metric=rgb", &[0.0, 10.0, 40.0]),
];

/// The bits at two values of RMSE of a prototype in BC7's mode 6 alone, on twelve of the Kodak photographs.
const PROTOTYPE: [(f64, f64); 2] = [(3.88, 3.43), (3.16, 4.19)];

/// For each quality of BC7: the most that its size may be of the prototype's, and the multiple of [`PEER`]'s speed to reach.
const BC7_TARGETS: [(&str, f64, Option<f64>); 3] =
    [("fast", 1.08, Some(3.0)), ("balanced", 0.97, Some(1.0)), ("best", 0.92, None)];
pub const PEER: &str = "bc7e-slow";

/// The most bits of BC1 at an RMSE.
const BC1_TARGET: (f64, f64) = (1.9, 7.7);

/// The share of its size that a format must lose, and the most dB that this may cost.
const SAVINGS: [(&str, f64, f64); 4] = [
    ("bc4", 0.25, 2.0),
    ("bc5", 0.25, 2.0),
    ("astc:4x4:metric=rgb", 0.25, 2.0),
    ("astc:6x6:metric=rgb", 0.15, 1.0),
];

/// One entry at one value of `rdo`, over all the images that it takes.
struct Point {
    entry: &'static str,
    rdo: f32,
    /// For each image.
    sizes: Vec<f64>,
    bits: f64,
    deflated: f64,
    rmse: f64,
    psnr: f64,
    ssimulacra2: Option<f64>,
    speed: f64,
}

fn measure(entry: &'static str, rdo: f32, images: &[Image]) -> Result<Option<Point>> {
    let (options, mut rows) = (entry.parse::<EncodeOptions>()?.alpha(Alpha::Data).rdo(rdo), Vec::new());
    let has_alpha = options.get_format().alpha_support() == texnodal::AlphaSupport::Full;
    for image in images.iter().filter(|image| has_alpha || !image.has_alpha()) {
        let (texture, seconds) = timed(|| texnodal::encode(image, &options));
        let (texture, texels) = (texture?, image.texels() as f64);
        let (blocks, decoded, scoring) =
            (texture.level_bytes(0, 0)?, texture.decode(0, 0)?, Scoring::of(&texture));
        let pairs = image.pixels().iter().zip(decoded.pixels());
        let squares = pairs.flat_map(|(a, b)| {
            (0..scoring.channels() as usize).map(|c| f64::from(a[c].abs_diff(b[c])).powi(2))
        });
        let is_scored = entry.starts_with("bc7:balanced");
        rows.push([
            8.0 * zstd::bulk::compress(blocks, 19)?.len() as f64 / texels,
            8.0 * miniz_oxide::deflate::compress_to_vec(blocks, 9).len() as f64 / texels,
            (squares.sum::<f64>() / texels).sqrt(),
            scoring.texture_psnr(&[image], &texture)?,
            if is_scored { scoring.ssimulacra2(image, &decoded).unwrap_or(f64::NAN) } else { f64::NAN },
            texels,
            seconds,
        ]);
    }
    let [bits, deflated, rmse, psnr, ssimulacra2, texels, seconds] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column]).sum::<f64>() / rows.len() as f64);
    let (sizes, ssimulacra2) =
        (rows.iter().map(|row| row[0]).collect(), Some(ssimulacra2).filter(|score| !score.is_nan()));
    let speed = texels / seconds / 1e6;
    Ok((!rows.is_empty()).then_some(Point {
        entry,
        rdo,
        sizes,
        bits,
        deflated,
        rmse,
        psnr,
        ssimulacra2,
        speed,
    }))
}

/// Runs the entries that start with one of `only`, or all, and prints their points. The targets are printed if the images
/// `are_kodak`.
pub fn run(
    out: &mut impl Write,
    images: &[Image],
    only: &[String],
    peer: &Entry,
    are_kodak: bool,
) -> Result<()> {
    writeln!(
        out,
        "| Entry | rdo | Zstandard | Deflate | RMSE | dB | SSIMULACRA 2 | Mtexel/s |\n|---|---|---|---|---|---|---|---|"
    )?;
    let mut points = Vec::new();
    for (entry, steps) in CURVES
        .into_iter()
        .filter(|curve| only.is_empty() || only.iter().any(|start| curve.0.starts_with(start)))
    {
        for &rdo in steps {
            let Some(point) = measure(entry, rdo, images)? else { continue };
            let Point { bits, deflated, rmse, psnr, speed, .. } = point;
            let score = point.ssimulacra2.map_or(String::new(), |score| format!("{score:.1}"));
            writeln!(
                out,
                "| {entry} | {rdo} | {bits:.2} | {deflated:.2} | {rmse:.2} | {psnr:.2} | {score} | {speed:.2} |"
            )?;
            points.push(point);
        }
    }
    let mut seconds = 0.0;
    for image in images {
        seconds += image.encoder(peer).ok_or("the peer does not take the image")?(image)?.seconds;
    }
    let peer_speed = images.iter().map(Subject::texels).sum::<usize>() as f64 / seconds / 1e6;
    writeln!(
        out,
        "| {PEER} | | | | | | | {peer_speed:.2} |\n\n| Entry | Target | Reached | |\n|---|---|---|---|"
    )?;
    let kodak = if are_kodak { on_kodak(&points, peer_speed) } else { Vec::new() };
    for (line, is_met) in kodak.into_iter().chain([never_larger(&points)]) {
        writeln!(out, "| {line} | {} |", if is_met { "met" } else { "MISSED" })?;
    }
    Ok(())
}

/// The value of `y` where `x` is `at`, on an entry's curve. The plain encoder's point is not on that.
fn read_off(
    points: &[Point],
    entry: &str,
    x: fn(&Point) -> f64,
    at: f64,
    y: fn(&Point) -> f64,
) -> Option<f64> {
    let own = points.iter().filter(|point| point.entry == entry && point.rdo > 0.0);
    texnodal_bench::curve::read_off(own.map(|point| (x(point), y(point))), at)
}

/// Each target as the cells of its row, and whether it is met.
fn on_kodak(points: &[Point], peer_speed: f64) -> Vec<(String, bool)> {
    let bits_at = |entry: &str, rmse: f64| {
        Some(read_off(points, entry, |point| point.rmse.ln(), rmse.ln(), |point| point.bits.ln())?.exp())
    };
    let (mut lines, mut sizes) = (Vec::new(), vec![("bc1:metric=rgb".to_owned(), BC1_TARGET)]);
    for (quality, share, pace) in BC7_TARGETS {
        let entry = format!("bc7:{quality}:metric=rgb");
        let own = points.iter().filter(|point| point.entry == entry && point.rdo > 0.0);
        if let (Some(pace), Some(slowest)) =
            (pace, own.map(|point| point.speed / peer_speed).reduce(f64::min))
        {
            lines.push((format!("{entry} | {pace}x {PEER} | {slowest:.2}x"), slowest >= pace));
        }
        sizes.extend(PROTOTYPE.map(|(bits, rmse)| (entry.clone(), (bits * share, rmse))));
    }
    for (entry, (most, rmse)) in sizes {
        lines.extend(
            bits_at(&entry, rmse)
                .map(|bits| (format!("{entry} | {most:.3} bits at {rmse} | {bits:.3}"), bits <= most)),
        );
    }
    for (entry, saving, most) in SAVINGS {
        let Some(plain) = points.iter().find(|point| point.entry == entry && point.rdo == 0.0) else {
            continue;
        };
        let loss =
            read_off(points, entry, |point| point.bits, plain.bits * (1.0 - saving), |point| point.psnr)
                .map(|psnr| plain.psnr - psnr);
        lines.extend(loss.map(|loss| {
            (format!("{entry} | {:.0}% smaller for {most} dB | {loss:.2} dB", 100.0 * saving), loss <= most)
        }));
    }
    for point in points.iter().filter(|point| point.entry.ends_with("perceptual")) {
        let score = |point: &Point| point.ssimulacra2.unwrap_or(f64::NAN);
        let plain =
            read_off(points, "bc7:balanced:metric=rgb", |point| point.bits.ln(), point.bits.ln(), score);
        let line = |plain| {
            format!(
                "{} | SSIMULACRA 2 of rgb at {:.2} bits, {plain:.1} | {:.1}",
                point.entry,
                point.bits,
                score(point)
            )
        };
        lines.extend(plain.map(|plain| (line(plain), score(point) > plain)));
    }
    lines
}

fn never_larger(points: &[Point]) -> (String, bool) {
    let ratios = points.iter().filter(|point| point.rdo > 0.0).filter_map(|point| {
        let plain = points.iter().find(|plain| plain.entry == point.entry && plain.rdo == 0.0)?;
        point.sizes.iter().zip(&plain.sizes).map(|(own, plain)| own / plain).reduce(f64::max)
    });
    let largest = ratios.fold(0.0, f64::max);
    (format!("all | no image larger than without | {largest:.3} of its size"), largest <= 1.0)
}
