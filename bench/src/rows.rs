//! What is measured of each entry, and how.

use crate::entry::{Encode, Encoder, Entry};
use texnodal::{Format, HdrImage, Image, Result};

/// One entry's results over a folder.
pub struct Row {
    pub entry: Entry,
    /// For each image that the encoder takes.
    pub images: Vec<Measure>,
}

pub struct Measure {
    pub image: String,
    pub texels: f64,
    pub seconds: f64,
    pub bits_per_texel: f64,
    /// The mPSNR of an HDR image.
    pub psnr: f64,
    /// NaN where it does not apply.
    pub ssim: f64,
    pub opaque: bool,
}

impl Row {
    pub fn name(&self) -> &str {
        &self.entry.name
    }

    pub fn mean(&self, value: impl Fn(&Measure) -> Option<f64>) -> f64 {
        let values: Vec<f64> = self.images.iter().filter_map(value).collect();
        values.iter().sum::<f64>() / values.len() as f64
    }

    pub fn psnr(&self) -> f64 {
        self.mean(|measure| Some(measure.psnr))
    }

    pub fn ssim(&self) -> f64 {
        self.mean(|measure| Some(measure.ssim).filter(|ssim| !ssim.is_nan()))
    }

    pub fn bits(&self) -> f64 {
        self.mean(|measure| Some(measure.bits_per_texel))
    }

    /// The measure that its race aims at, in dB. For SSIM that is of its distance from 1.
    pub fn quality(&self) -> f64 {
        if self.entry.race.perceptual { -10.0 * (1.0 - self.ssim()).log10() } else { self.psnr() }
    }

    /// Total texels over total time, in millions a second.
    pub fn speed(&self) -> f64 {
        self.mean(|measure| Some(measure.texels)) / self.mean(|measure| Some(measure.seconds)) / 1e6
    }
}

/// An image of either range.
pub trait Subject: Sized {
    fn texels(&self) -> usize;
    fn is_opaque(&self) -> bool;
    /// `None` if the entry does not take this image.
    fn encoder<'a>(&self, entry: &'a Entry) -> Option<&'a Encode<Self>>;
    /// The PSNR and the SSIM.
    fn score(&self, decoded: &Self, format: Format) -> Result<(f64, f64)>;
}

/// Every entry encodes the image `runs` times and keeps its shortest time. They take turns, so that a drift in the
/// machine's speed touches all alike.
pub fn measure<T: Subject>(rows: &mut [Row], label: &str, image: &T, runs: u32) -> Result<()> {
    for run in 0..runs {
        for Row { entry, images } in rows.iter_mut() {
            let Some(encode) = image.encoder(entry) else { continue };
            let encoded = encode(image)?;
            match images.last_mut().filter(|_| run > 0) {
                Some(measure) => measure.seconds = measure.seconds.min(encoded.seconds),
                None => {
                    let (psnr, ssim) = image.score(&(encoded.decode)()?, entry.race.format)?;
                    images.push(Measure {
                        image: label.into(),
                        texels: image.texels() as f64,
                        seconds: encoded.seconds,
                        bits_per_texel: encoded.bits_per_texel,
                        psnr,
                        ssim,
                        opaque: image.is_opaque(),
                    });
                }
            }
        }
    }
    Ok(())
}

impl Subject for Image {
    fn texels(&self) -> usize {
        self.pixels().len()
    }

    fn is_opaque(&self) -> bool {
        !self.has_alpha()
    }

    /// Every entry looks at the whole image here, so each finds it as warm in the cache.
    fn encoder<'a>(&self, entry: &'a Entry) -> Option<&'a Encode<Self>> {
        let fits = self.is_opaque() || !matches!(entry.race.format, Format::Bc1 | Format::Bc4 | Format::Bc5);
        match &entry.encoder {
            Encoder::Standard(encode) if fits => Some(encode),
            _ => None,
        }
    }

    /// The PSNR is written apart from the library's, so that it judges both sides alike.
    fn score(&self, decoded: &Self, format: Format) -> Result<(f64, f64)> {
        let channels = (format.channels() as usize).min(if self.is_opaque() { 3 } else { 4 });
        let pairs = self.pixels().iter().zip(decoded.pixels());
        let squares: u64 =
            pairs.flat_map(|(a, b)| (0..channels).map(|c| u64::from(a[c].abs_diff(b[c])).pow(2))).sum();
        let psnr = 10.0 * (255.0 * 255.0 * (self.texels() * channels) as f64 / squares as f64).log10();
        let ssim = if channels < 3 { f64::NAN } else { texnodal::ssim(self, decoded).unwrap_or(f64::NAN) };
        Ok((psnr.min(60.0), ssim))
    }
}

impl Subject for HdrImage {
    fn texels(&self) -> usize {
        self.halves().len()
    }

    fn is_opaque(&self) -> bool {
        true
    }

    fn encoder<'a>(&self, entry: &'a Entry) -> Option<&'a Encode<Self>> {
        match &entry.encoder {
            Encoder::Hdr(encode) => Some(encode),
            Encoder::Standard(_) => None,
        }
    }

    fn score(&self, decoded: &Self, _: Format) -> Result<(f64, f64)> {
        Ok((texnodal::mpsnr(self, decoded)?, f64::NAN))
    }
}
