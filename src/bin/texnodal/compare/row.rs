//! A row of the comparison: the figures of one variant or file, on one image or as a mean over several.

use crate::error::Result;
use serde_json::{Value, json};
use texnodal::{Basis, Score, Texture, Trial, TrialLevel};

#[derive(Clone)]
pub(super) struct Row {
    pub label: String,
    format: &'static str,
    transcoded_from: Option<&'static str>,
    /// For a mean, that of the first image.
    pub basis: Basis,
    pub images: usize,
    /// How many levels the texture has. With more of them, `avq` may give level 0 a different share of its bits.
    pub levels: u32,
    pub drops_alpha: bool,
    pub bits_per_texel: f64,
    pub bytes: f64,
    download_bits_per_texel: f64,
    pub download_bytes: f64,
    /// The size at 8 bits for each channel that is scored, or 16 in HDR, over this size.
    pub ratio: f64,
    /// An image of high dynamic range has only the second.
    pub psnr: Option<f64>,
    pub mpsnr: Option<f64>,
    pub ssim: Option<f64>,
    pub ssimulacra2: Option<f64>,
    pub max_error: Option<u8>,
    pub alpha_psnr: Option<f64>,
    pub alpha_ssim: Option<f64>,
    /// For a normal map, in degrees.
    pub mean_angle: Option<f64>,
    pub worst_angle: Option<f64>,
    pub encode_seconds: Option<f64>,
}

impl Row {
    pub(super) fn measure(
        label: &str,
        trial: &Trial,
        level: &TrialLevel,
        wants_ssimulacra2: bool,
    ) -> Result<Self> {
        // Zstandard takes one thread, and the scores take the rest.
        let (download_bytes, (scores, ssimulacra2)) = rayon::join(
            || level.download_bytes(),
            || (level.scores(), wants_ssimulacra2.then(|| level.ssimulacra2()).flatten()),
        );
        let (bytes, download_bytes, angles) = (level.bytes() as f64, download_bytes? as f64, level.angles());
        let (bits_of, name_of) =
            (|bytes: f64| 8.0 * bytes / level.texels() as f64, |texture: &Texture| texture.format().name());
        Ok(Self {
            label: label.into(),
            format: trial.texture().map_or("image", name_of),
            transcoded_from: trial.transcoded_from().map(name_of),
            basis: level.basis(),
            images: 1,
            levels: trial.texture().map_or(1, Texture::levels),
            drops_alpha: trial.drops_alpha(),
            bits_per_texel: bits_of(bytes),
            bytes,
            download_bits_per_texel: bits_of(download_bytes),
            download_bytes,
            ratio: f64::from(level.plain_bits()) / bits_of(bytes),
            psnr: scores.map(|scores| scores.psnr),
            mpsnr: scores.is_none().then(|| level.score()).map(Score::decibels),
            ssim: scores.and_then(|scores| scores.ssim),
            ssimulacra2,
            max_error: scores.map(|scores| scores.max_error),
            alpha_psnr: level.alpha_psnr(),
            alpha_ssim: scores.and_then(|scores| scores.alpha_ssim),
            mean_angle: angles.map(|angles| angles.mean),
            worst_angle: angles.map(|angles| angles.worst),
            encode_seconds: trial.encode_time().map(|time| time.as_secs_f64()),
        })
    }

    /// One row for several images. A figure that is a maximum stays one, and the others are means.
    pub(super) fn over(rows: &[&Self]) -> Self {
        let mean = |value: fn(&Self) -> Option<f64>| {
            let values: Vec<f64> = rows.iter().filter_map(|row| value(row)).collect();
            (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
        };
        let mean_size =
            |value: fn(&Self) -> f64| rows.iter().map(|row| value(row)).sum::<f64>() / rows.len() as f64;
        Self {
            images: rows.len(),
            levels: rows.iter().map(|row| row.levels).fold(1, u32::max),
            drops_alpha: rows.iter().any(|row| row.drops_alpha),
            bits_per_texel: mean_size(|row| row.bits_per_texel),
            bytes: mean_size(|row| row.bytes),
            download_bits_per_texel: mean_size(|row| row.download_bits_per_texel),
            download_bytes: mean_size(|row| row.download_bytes),
            ratio: mean_size(|row| row.ratio),
            psnr: mean(|row| row.psnr),
            mpsnr: mean(|row| row.mpsnr),
            ssim: mean(|row| row.ssim),
            ssimulacra2: mean(|row| row.ssimulacra2),
            max_error: rows.iter().filter_map(|row| row.max_error).max(),
            alpha_psnr: mean(|row| row.alpha_psnr),
            alpha_ssim: mean(|row| row.alpha_ssim),
            mean_angle: mean(|row| row.mean_angle),
            worst_angle: rows.iter().filter_map(|row| row.worst_angle).reduce(f64::max),
            encode_seconds: mean(|row| row.encode_seconds),
            ..rows[0].clone()
        }
    }

    /// The figure by which it is ranked, turned so that more is better.
    pub(super) fn merit(&self) -> Option<f64> {
        self.mean_angle.map(|degrees| -degrees).or(self.psnr).or(self.mpsnr)
    }

    /// Its own figures. One that does not apply is null.
    pub(super) fn json(&self) -> Value {
        json!({
            "variant": self.label,
            "format": self.format,
            "transcoded_from": self.transcoded_from,
            "width": self.basis.size.0,
            "height": self.basis.size.1,
            "level": self.basis.level,
            "levels": self.levels,
            "images": self.images,
            "bits_per_texel": self.bits_per_texel,
            "bytes": self.bytes.round() as u64,
            "download_bits_per_texel": self.download_bits_per_texel,
            "download_bytes": self.download_bytes.round() as u64,
            "ratio": self.ratio,
            "psnr": self.psnr,
            "mpsnr": self.mpsnr,
            "ssim": self.ssim,
            "ssimulacra2": self.ssimulacra2,
            "max_error": self.max_error,
            "alpha_psnr": self.alpha_psnr,
            "alpha_ssim": self.alpha_ssim,
            "angular_error_degrees": self.mean_angle,
            "max_angular_error_degrees": self.worst_angle,
            "drops_alpha": self.drops_alpha.then_some(true),
            "encode_seconds": self.encode_seconds,
        })
    }
}
