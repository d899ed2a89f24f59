//! The smallest of our own formats that reaches a quality.

use crate::codec::{Entrant, Job, codec_of};
use crate::metrics::{Scoring, Tally};
use crate::options::{EncodeOptions, Tuning};
use crate::runtime::error::{ErrorKind, Result, error};
use crate::runtime::format::Format;
use crate::runtime::image::Image;
use crate::runtime::texture::Texture;

const DEFAULT_PSNR: f64 = 40.0;

/// About how many whole encodes it takes.
pub(super) const ENCODES: usize = 4;

/// Tries each format's entrants from the smallest up, while they could still be smaller than the best.
pub(super) fn encode_smallest(job: &Job) -> Result<Texture> {
    let target = job.options.target_psnr.unwrap_or(DEFAULT_PSNR);
    let level_0 = &job.images[..job.description.layers as usize];
    let texels: f64 = job.images.iter().map(|image| image.size().texels() as f64).sum();
    let mut best: Option<Texture> = None;
    for (format, &(least_bits, set)) in entrants() {
        let size_to_beat = best.as_ref().map_or(usize::MAX, |best| best.buffer_bytes().len());
        if least_bits * texels / 8.0 >= size_to_beat as f64 {
            break;
        }
        let descriptor = format.descriptor();
        let plain = || EncodeOptions::new(format);
        let mut tuning = Tuning {
            quality: job.options.quality,
            metric: job.options.metric.filter(|&metric| plain().metric(metric).validate().is_ok()),
            target_psnr: Some(target).filter(|&target| plain().target_psnr(target).validate().is_ok()),
            ..Tuning::default()
        };
        set(&mut tuning);
        let texture = match (codec_of(format).encode)(&Job {
            descriptor,
            images: job.images.clone(),
            options: &tuning,
            ..*job
        }) {
            Err(error) if error.kind() == ErrorKind::TargetMissed => continue,
            result => result?,
        };
        if texture.buffer_bytes().len() < size_to_beat
            && Tally::of_texture(level_0, &texture, Scoring::of(&texture)).psnr() >= target
            && (job.is_opaque() || keeps_cut_outs(level_0, &texture)?)
        {
            best = Some(texture);
        }
    }
    best.ok_or_else(|| error!(TargetMissed, "no format reaches {target} dB"))
}

fn entrants() -> Vec<(Format, &'static Entrant)> {
    let of_format = |&format: &Format| {
        codec_of(format).offer.iter().flat_map(|offer| offer.entrants).map(move |entrant| (format, entrant))
    };
    let mut entrants: Vec<_> = Format::ALL.iter().flat_map(of_format).collect();
    entrants.sort_by(|(_, a), (_, b)| a.0.total_cmp(&b.0));
    entrants
}

/// Whether alpha 0 stays 0, and alpha of only 0 and 255 is exact. PSNR would let a faint haze pass.
fn keeps_cut_outs(level_0: &[&Image], texture: &Texture) -> Result<bool> {
    for (layer, image) in (0..).zip(level_0) {
        let (decoded, is_cut_out) =
            (texture.decode(0, layer)?, image.pixels().iter().all(|texel| matches!(texel[3], 0 | 255)));
        let mut pairs = image.pixels().iter().zip(decoded.pixels());
        if pairs.any(|(source, decoded)| (is_cut_out || source[3] == 0) && source[3] != decoded[3]) {
            return Ok(false);
        }
    }
    Ok(true)
}
