//! A row of the comparison: its scores, their means over images, and how they are printed.

use crate::console;
use crate::error::Result;
use serde_json::{Value, json};
use std::path::Path;
use texnodal::{HdrImage, Image, Scores, Scoring};

#[derive(Clone, Default)]
pub(super) struct Row {
    pub label: String,
    format: &'static str,
    /// Width and height, for one image.
    size: Option<(u32, u32)>,
    images: usize,
    bits_per_texel: f64,
    bytes: f64,
    /// The size at 8 bits for each channel that is stored, or 16 in HDR, over this size.
    ratio: f64,
    /// An image of high dynamic range has only the second.
    psnr: Option<f64>,
    mpsnr: Option<f64>,
    ssim: Option<f64>,
    max_error: Option<u8>,
    alpha_psnr: Option<f64>,
    alpha_ssim: Option<f64>,
    pub encode_seconds: Option<f64>,
    /// No other row is as small and as good, and better in one of the two.
    pareto: bool,
}

impl Row {
    pub(super) fn measure(
        label: &str,
        format: &'static str,
        bits_per_texel: f64,
        reference: &Image,
        decoded: &Image,
        scoring: Scoring,
    ) -> Result<Self> {
        let Scores { psnr, ssim, max_error, alpha_psnr, alpha_ssim, .. } =
            scoring.measure(reference, decoded)?;
        let size = Self::of_size(
            label,
            format,
            bits_per_texel,
            (reference.width(), reference.height()),
            8 * scoring.channels(),
        );
        Ok(Self { psnr: Some(psnr), ssim, max_error: Some(max_error), alpha_psnr, alpha_ssim, ..size })
    }

    pub(super) fn measure_hdr(
        label: &str,
        format: &'static str,
        bits_per_texel: f64,
        reference: &HdrImage,
        decoded: &HdrImage,
    ) -> Result<Self> {
        let plain_bits = if decoded.has_alpha() { 64 } else { 48 };
        let size =
            Self::of_size(label, format, bits_per_texel, (reference.width(), reference.height()), plain_bits);
        let is_signed = decoded.pixels().any(|[r, g, b, _]| r.min(g).min(b) < 0.0);
        let score = if is_signed { texnodal::signed_mpsnr } else { texnodal::mpsnr };
        Ok(Self { mpsnr: Some(score(reference, decoded)?), ..size })
    }

    fn of_size(
        label: &str,
        format: &'static str,
        bits_per_texel: f64,
        (width, height): (u32, u32),
        plain_bits: u32,
    ) -> Self {
        Self {
            label: label.into(),
            format,
            size: Some((width, height)),
            images: 1,
            bits_per_texel,
            bytes: bits_per_texel * f64::from(width * height) / 8.0,
            ratio: f64::from(plain_bits) / bits_per_texel,
            ..Self::default()
        }
    }

    fn decibels(&self) -> Option<f64> {
        self.psnr.or(self.mpsnr)
    }

    /// The keys that apply.
    pub(super) fn json(&self, input: &Path) -> Value {
        let mut line = json!({
            "input": console::json_path(input),
            "variant": self.label,
            "format": self.format,
            "width": self.size.map(|size| size.0),
            "height": self.size.map(|size| size.1),
            "images": self.images,
            "bits_per_texel": self.bits_per_texel,
            "bytes": self.bytes.round() as u64,
            "ratio": self.ratio,
            "psnr": self.psnr,
            "mpsnr": self.mpsnr,
            "ssim": self.ssim,
            "max_error": self.max_error,
            "alpha_psnr": self.alpha_psnr,
            "alpha_ssim": self.alpha_ssim,
            "encode_seconds": self.encode_seconds,
            "pareto": self.pareto,
        });
        line.as_object_mut()
            .into_iter()
            .for_each(|keys| keys.retain(|key, value| key == "ssim" || !value.is_null()));
        line
    }
}

/// Each variant's means over the images that it was tried on, with the best rows marked.
pub(super) fn summarise(images: &[Vec<Row>]) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for first in images.iter().flatten() {
        if rows.iter().any(|row| row.label == first.label) {
            continue;
        }
        let same: Vec<&Row> =
            images.iter().filter_map(|rows| rows.iter().find(|row| row.label == first.label)).collect();
        let mean = |value: fn(&Row) -> Option<f64>| {
            let values: Vec<f64> = same.iter().filter_map(|row| value(row)).collect();
            (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
        };
        rows.push(Row {
            size: first.size.filter(|_| images.len() == 1),
            images: same.len(),
            bits_per_texel: mean(|row| Some(row.bits_per_texel)).unwrap_or_default(),
            bytes: mean(|row| Some(row.bytes)).unwrap_or_default(),
            ratio: mean(|row| Some(row.ratio)).unwrap_or_default(),
            psnr: mean(|row| row.psnr),
            mpsnr: mean(|row| row.mpsnr),
            ssim: mean(|row| row.ssim),
            max_error: same.iter().map(|row| row.max_error).max().unwrap_or_default(),
            alpha_psnr: mean(|row| row.alpha_psnr),
            alpha_ssim: mean(|row| row.alpha_ssim),
            encode_seconds: mean(|row| row.encode_seconds),
            ..first.clone()
        });
    }
    // Means over different sets of images cannot be ranked, so only rows that cover them all compete.
    let scores: Vec<_> = rows
        .iter()
        .filter(|row| row.images == images.len())
        .map(|row| (row.bits_per_texel, row.decibels()))
        .collect();
    for row in &mut rows {
        let own = (row.bits_per_texel, row.decibels());
        row.pareto = row.images == images.len()
            && !scores.iter().any(|&other| other.0 <= own.0 && other.1 >= own.1 && other != own);
    }
    rows
}

/// The heading and the rows as text, without the columns that no row has.
pub(super) fn cells(rows: &[Row]) -> Vec<Vec<String>> {
    let several = rows.iter().any(|row| row.size.is_none());
    type Cell<'a> = &'a dyn Fn(&Row) -> Option<String>;
    let columns: [(&str, Cell); 12] = [
        ("variant", &|row| Some(format!("{}{}", row.label, if row.pareto { " *" } else { "" }))),
        ("images", &|row| several.then(|| row.images.to_string())),
        ("bits/texel", &|row| Some(format!("{:.2}", row.bits_per_texel))),
        ("bytes", &|row| Some(format!("{:.0}", row.bytes))),
        ("ratio", &|row| Some(format!("{:.1}:1", row.ratio))),
        ("PSNR dB", &|row| row.psnr.map(|psnr| format!("{psnr:.2}"))),
        ("mPSNR dB", &|row| row.mpsnr.map(|mpsnr| format!("{mpsnr:.2}"))),
        ("SSIM", &|row| row.ssim.map(|ssim| format!("{ssim:.4}"))),
        ("alpha dB", &|row| row.alpha_psnr.map(|psnr| format!("{psnr:.2}"))),
        ("alpha SSIM", &|row| row.alpha_ssim.map(|ssim| format!("{ssim:.4}"))),
        ("max error", &|row| row.max_error.map(|error| error.to_string())),
        ("encode ms", &|row| row.encode_seconds.map(|seconds| format!("{:.1}", 1e3 * seconds))),
    ];
    let shown: Vec<_> =
        columns.into_iter().filter(|(_, cell)| rows.iter().any(|row| cell(row).is_some())).collect();
    let heading = shown.iter().map(|(name, _)| name.to_string()).collect();
    let line = |row| shown.iter().map(|(_, cell)| cell(row).unwrap_or("-".into())).collect();
    [heading].into_iter().chain(rows.iter().map(line)).collect()
}

pub(super) fn table(rows: &[Row]) -> String {
    console::table(&cells(rows), 1) + "\n* no other row is both as small and as good"
}
