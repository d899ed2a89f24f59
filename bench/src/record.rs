//! A run as a file of tab-separated values, so that its tables and plots can be made again.

use crate::rows::{Measure, Row};
use std::fmt::Write;

const HEADER: &str = "encoder\timage\ttexels\tseconds\tbits\tpsnr\tssim\topaque\n";

pub fn write(rows: &[Row]) -> Result<String, std::fmt::Error> {
    let mut text = String::from(HEADER);
    for row in rows {
        for Measure { image, texels, seconds, bits_per_texel, psnr, ssim, opaque } in &row.images {
            let image = image.replace(['\t', '\n'], " ");
            writeln!(
                text,
                "{}\t{image}\t{texels}\t{seconds}\t{bits_per_texel}\t{psnr}\t{ssim}\t{opaque}",
                row.name()
            )?;
        }
    }
    Ok(text)
}

/// Gives each of `rows` its measures.
pub fn read(text: &str, rows: &mut [Row]) -> Result<(), String> {
    let lines = text.strip_prefix(HEADER).ok_or("it is not a record of this benchmark")?.lines();
    for (number, line) in (2..).zip(lines) {
        let (name, measure) = parse(line).ok_or_else(|| format!("line {number} is damaged"))?;
        if let Some(row) = rows.iter_mut().find(|row| row.name() == name) {
            row.images.push(measure);
        }
    }
    Ok(())
}

fn parse(line: &str) -> Option<(&str, Measure)> {
    let [name, image, numbers @ .., opaque]: [&str; 8] =
        line.split('\t').collect::<Vec<_>>().try_into().ok()?;
    let [texels, seconds, bits, psnr, ssim] = numbers.map(|number| number.parse().ok());
    let measure = Measure {
        image: image.into(),
        texels: texels?,
        seconds: seconds?,
        bits_per_texel: bits?,
        psnr: psnr?,
        ssim: ssim?,
        opaque: opaque.parse().ok()?,
    };
    Some((name, measure))
}
