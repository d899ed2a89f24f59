//! PSNR over many exposures, for images of high dynamic range.

use super::pairs::check_same_size;
use super::surfaces::SurfaceScore;
use crate::runtime::error::{Result, ensure};
use crate::runtime::image::{HALF_MAX, HALF_SIGN, HalfTexel, HdrImage, to_floats};
use crate::runtime::texture::{TexelType, Texture};
use rayon::prelude::*;
use std::sync::LazyLock;

/// From -10 to +10 stops.
const EXPOSURES: usize = 21;

/// mPSNR in dB, capped at 60: one PSNR over RGB at each of the exposures from -10 to +10 stops.
///
/// At each, a value is shown as `min(255, 255 * (value * 2^stops)^(1 / 2.2))`, unrounded. So alpha does not count, and
/// neither does an error between negative values. [`signed_mpsnr`] sees those, and so does the score of a signed texture.
pub fn mpsnr(reference: &HdrImage, other: &HdrImage) -> Result<f64> {
    mpsnr_of_pairs(&[(reference, other)], false)
}

/// [`mpsnr`] for signed data. A negative value is shown as the negative of what its magnitude would be.
pub fn signed_mpsnr(reference: &HdrImage, other: &HdrImage) -> Result<f64> {
    mpsnr_of_pairs(&[(reference, other)], true)
}

/// One mPSNR over all the `pairs` of a reference and another image.
pub(crate) fn mpsnr_of_pairs(pairs: &[(&HdrImage, &HdrImage)], is_signed: bool) -> Result<f64> {
    let (mut squares, mut texels) = (Vec::new(), 0);
    for (reference, other) in pairs {
        check_same_size(reference.size(), other.size())?;
        let runs = reference.halves().par_chunks(1 << 14).zip(other.halves().par_chunks(1 << 14));
        squares.par_extend(runs.map(|(a, b)| SCALE.squares(a, b, is_signed)));
        texels += reference.size().texels();
    }
    Ok(decibels(&squares, texels))
}

/// The [`mpsnr`] of level 0 against the sources of its layers. No decoded copy is held.
pub(crate) fn texture_mpsnr(texture: &Texture, layers: &[&HdrImage]) -> Result<f64> {
    let (own, given, size) = (texture.layers(), layers.len(), texture.description().size(0));
    ensure!(own as usize == given, InvalidArgument, "there are {own} layers, but the reference has {given}");
    layers.iter().try_for_each(|image| check_same_size(image.size(), size))?;
    Ok(mpsnr_of_surfaces(layers, texture).0)
}

/// Scores a texture against the `images` of its first surfaces, which must include all of level 0 and be of the right
/// sizes. Returns the mPSNR of level 0, and the worst surface.
pub(crate) fn mpsnr_of_surfaces(images: &[&HdrImage], texture: &Texture) -> (f64, SurfaceScore) {
    let squares_of_bands = |(image, (level, layer)): (&&HdrImage, (u32, u32))| {
        let surface = texture.surface(level, layer);
        let bands = image.halves().par_chunks(texture.descriptor().footprint.height * surface.size.width);
        let squares = bands.enumerate().map(|(row, source)| {
            let mut decoded = vec![[0; 4]; source.len()];
            texture.layout().decode_hdr_band(&surface, row, &mut decoded);
            SCALE.squares(source, &decoded, texture.descriptor().texel == TexelType::SignedHalf)
        });
        squares.collect()
    };
    let squares: Vec<Vec<f64>> =
        images.iter().zip(texture.levels_and_layers()).map(squares_of_bands).collect();
    let layers = texture.layers() as usize;
    let level_0 = decibels(&squares[..layers].concat(), layers * images[0].size().texels());
    let scores = squares.iter().zip(images).map(|(squares, image)| decibels(squares, image.size().texels()));
    (level_0, SurfaceScore::worst(texture.description(), scores))
}

fn decibels(squares: &[f64], texels: usize) -> f64 {
    super::psnr::decibels(squares.iter().sum(), (3 * EXPOSURES) as f64 * texels as f64)
}

/// An exposure multiplies what is shown by a gain, so the errors at all that clip neither value sum to one product.
struct Scale {
    /// For each half float up to the largest: what the darkest exposure shows, and how many exposures do not clip it.
    shown: Vec<(f32, u8)>,
    gains: [f32; EXPOSURES],
    /// The sum of the squares of the first so many gains.
    squared_gains: [f32; EXPOSURES + 1],
}

static SCALE: LazyLock<Scale> = LazyLock::new(|| {
    let gains: [f32; EXPOSURES] = std::array::from_fn(|stops| (stops as f32 / 2.2).exp2());
    let show = |bits: u16| {
        let darkest = (255.0 * (f64::from(to_floats([bits; 4])[0]) / 1024.0).powf(1.0 / 2.2)) as f32;
        (darkest, gains.iter().filter(|&gain| darkest * gain < 255.0).count() as u8)
    };
    let squared_gains = std::array::from_fn(|count| gains[..count].iter().map(|gain| gain * gain).sum());
    Scale { shown: (0..=HALF_MAX).map(show).collect(), gains, squared_gains }
});

impl Scale {
    fn squares(&self, reference: &[HalfTexel], other: &[HalfTexel], is_signed: bool) -> f64 {
        let squares = |[a, b]: [u16; 2]| {
            let [first, second] =
                [a, b].map(|value| clamped(if is_signed { value & !HALF_SIGN } else { value }));
            match is_signed && (a ^ b) & HALF_SIGN != 0 {
                true => self.squares_across_zero(first, second),
                false => self.squares_between(first.min(second), first.max(second)),
            }
        };
        let pairs = reference.iter().zip(other).flat_map(|(a, b)| (0..3).map(|c| [a[c], b[c]]));
        pairs.map(|pair| f64::from(squares(pair))).sum()
    }

    /// For two values of these magnitudes and opposite signs.
    fn squares_across_zero(&self, a: u16, b: u16) -> f32 {
        let [a, b] = [a, b].map(|bits| self.shown[usize::from(bits)].0);
        self.gains.iter().map(|gain| ((a * gain).min(255.0) + (b * gain).min(255.0)).powi(2)).sum()
    }

    fn squares_between(&self, low: u16, high: u16) -> f32 {
        let [(low, low_count), (high, high_count)] = [low, high].map(|bits| self.shown[usize::from(bits)]);
        let one_clipped =
            self.gains[high_count.into()..low_count.into()].iter().map(|gain| (255.0 - low * gain).powi(2));
        (high - low).powi(2) * self.squared_gains[usize::from(high_count)] + one_clipped.sum::<f32>()
    }
}

/// From 0 to 65504. The patterns after infinity are not numbers, or negative.
fn clamped(bits: u16) -> u16 {
    if bits > HALF_MAX + 1 { 0 } else { bits.min(HALF_MAX) }
}
