//! The smallest of our own formats that reaches a quality.

use crate::codec::{Entrant, Job, codec_of};
use crate::metrics::PsnrTarget;
use crate::options::{EncodeOptions, Quality, Tuning};
use crate::runtime::error::{ErrorKind, Result, error};
use crate::runtime::format::Format;
use crate::runtime::image::Image;
use crate::runtime::texture::Texture;

const DEFAULT_PSNR: f64 = 40.0;

/// About how many whole encodes it takes.
pub(super) const ENCODES: usize = 4;

/// What a slower search may gain over [`Quality::Fast`], in dB. On photographs and art it is under 1.5 in every format.
const MOST_GAIN_OVER_FAST: f64 = 3.0;

/// How far the mean alpha of a surface may be from its source's. It is what `avq` keeps to at the default target.
const MOST_ALPHA_DRIFT: f64 = 2.0;

/// Tries each format's entrants from the smallest up, while they could still be smaller than the best.
///
/// The first is `avq`, which meets any target. The others have a fixed rate, and nearly always lose.
pub(super) fn encode_smallest(job: &Job) -> Result<Texture> {
    let target = PsnrTarget { decibels: job.options.target_psnr.unwrap_or(DEFAULT_PSNR) };
    let texels: f64 = job.images.iter().map(|image| image.size().texels() as f64).sum();
    let mut best: Option<Texture> = None;
    for (format, &(least_bits, set)) in entrants() {
        let size_to_beat = best.as_ref().map_or(usize::MAX, |best| best.buffer_bytes().len());
        let Some(spare) = size_to_beat.checked_sub((least_bits * texels / 8.0) as usize) else { break };
        let mut tuning = tuning_for(format, job, target);
        set(&mut tuning, spare);
        let Some(texture) = encode_unless_hopeless(job, format, &tuning, target, size_to_beat)? else {
            continue;
        };
        let is_smaller = texture.buffer_bytes().len() < size_to_beat;
        if best.is_none() || is_smaller && target.is_met(&job.images, &texture) && keeps_alpha(job, &texture)?
        {
            best = Some(texture);
        }
    }
    best.ok_or_else(|| error!(TargetMissed, "no format reaches {} dB", target.decibels))
}

/// Those of the job's options that `format` takes.
fn tuning_for(format: Format, job: &Job, target: PsnrTarget) -> Tuning {
    let plain = || EncodeOptions::new(format);
    Tuning {
        quality: job.options.quality,
        metric: job.options.metric.filter(|&metric| plain().metric(metric).validate().is_ok()),
        target_psnr: Some(target.decibels)
            .filter(|&decibels| plain().target_psnr(decibels).validate().is_ok()),
        ..Tuning::default()
    }
}

/// Gives `None` if the format cannot meet the target. One that has no search for a target is first tried at its fastest,
/// which shows that in a fraction of the time.
fn encode_unless_hopeless(
    job: &Job,
    format: Format,
    tuning: &Tuning,
    target: PsnrTarget,
    size_to_beat: usize,
) -> Result<Option<Texture>> {
    let encode = |options: &Tuning| {
        let job = Job { descriptor: format.descriptor(), images: job.images.clone(), options, ..*job };
        (codec_of(format).encode)(&job)
    };
    if tuning.target_psnr.is_none() && tuning.quality != Some(Quality::Fast) {
        let rough = encode(&Tuning { quality: Some(Quality::Fast), ..*tuning })?;
        let is_in_reach =
            PsnrTarget { decibels: target.decibels - MOST_GAIN_OVER_FAST }.is_met(&job.images, &rough);
        if !is_in_reach || rough.buffer_bytes().len() >= size_to_beat {
            return Ok(None);
        }
    }
    match encode(tuning) {
        Err(error) if error.kind() == ErrorKind::TargetMissed => Ok(None),
        result => result.map(Some),
    }
}

fn entrants() -> Vec<(Format, &'static Entrant)> {
    let of_format = |&format: &Format| {
        codec_of(format).offer.iter().flat_map(|offer| offer.entrants).map(move |entrant| (format, entrant))
    };
    let mut entrants: Vec<_> = Format::ALL.iter().flat_map(of_format).collect();
    entrants.sort_by(|(_, a), (_, b)| a.0.total_cmp(&b.0));
    entrants
}

/// Whether each surface keeps its mean alpha, and level 0 its cut-outs. PSNR would let a faint haze pass.
fn keeps_alpha(job: &Job, texture: &Texture) -> Result<bool> {
    if job.is_opaque() {
        return Ok(true);
    }
    for (image, (level, layer)) in job.images.iter().zip(texture.levels_and_layers()) {
        let decoded = texture.decode(level, layer)?;
        let has_drifted = (mean_alpha(image) - mean_alpha(&decoded)).abs() > MOST_ALPHA_DRIFT;
        if has_drifted || level == 0 && !keeps_cut_outs(image, &decoded) {
            return Ok(false);
        }
    }
    Ok(true)
}

fn mean_alpha(image: &Image) -> f64 {
    image.pixels().iter().map(|texel| u64::from(texel[3])).sum::<u64>() as f64 / image.pixels().len() as f64
}

/// Whether alpha 0 stays 0, and alpha of only 0 and 255 is exact.
fn keeps_cut_outs(source: &Image, decoded: &Image) -> bool {
    let is_cut_out = source.pixels().iter().all(|texel| matches!(texel[3], 0 | 255));
    let mut pairs = source.pixels().iter().zip(decoded.pixels());
    pairs.all(|(source, decoded)| source[3] == decoded[3] || !is_cut_out && source[3] > 0)
}
