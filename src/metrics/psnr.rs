//! Squared error and PSNR.

use super::scoring::{ALPHA_BITS, Scoring};
use crate::runtime::error::Result;
use crate::runtime::image::{Image, Texel};
use crate::runtime::simd::with_simd;
use crate::runtime::texture::Texture;
use rayon::prelude::*;

/// Every score is capped at this many dB, so that an exact image has a figure and does not swamp a mean.
pub(crate) const EXACT: f64 = 60.0;

/// Under this PSNR, in dB, the damage is plain to see.
pub(crate) const POOR: f64 = 30.0;

/// Unweighted PSNR in dB, capped at 60: over RGB, or over RGBA if `reference` has alpha.
pub fn psnr(reference: &Image, other: &Image) -> Result<f64> {
    super::pairs::check_same_size(reference.size(), other.size())?;
    Ok(Tally::of_images(reference, other, Scoring::plain(reference.has_alpha())).psnr())
}

/// Summed differences.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub squares: u64,
    /// The samples that count.
    values: u64,
    pub largest: u8,
}

impl Tally {
    pub(crate) fn of_images(reference: &Image, other: &Image, scoring: Scoring) -> Self {
        let runs = reference.pixels().par_chunks(1 << 16).zip(other.pixels().par_chunks(1 << 16));
        runs.map(|(a, b)| Self::of_texels(a, b, scoring)).reduce(Self::default, Self::merge)
    }

    pub(crate) fn of_pairs(pairs: &[(&Image, &Image)], scoring: Scoring) -> Self {
        pairs.iter().map(|(a, b)| Self::of_images(a, b, scoring)).fold(Self::default(), Self::merge)
    }

    /// Level 0 of `texture` against the sources of its layers.
    pub(crate) fn of_texture(layers: &[&Image], texture: &Texture, scoring: Scoring) -> Self {
        let bands = super::pairs::by_bands(layers, texture, |a, b| Self::of_texels(a, b, scoring));
        bands.into_iter().fold(Self::default(), Self::merge)
    }

    /// One layer of one level of `texture` against its source.
    pub(super) fn of_surface(image: &Image, texture: &Texture, place: (u32, u32), scoring: Scoring) -> Self {
        let bands =
            super::pairs::by_bands_of_surface(image, texture, place, |a, b| Self::of_texels(a, b, scoring));
        bands.into_iter().fold(Self::default(), Self::merge)
    }

    /// Takes the 4x4 blocks of `reference` in which nothing shows out of the count of samples, unless that is all of them.
    /// Any error in them stays in the sum, so this never raises a score.
    pub(super) fn where_shown(self, reference: &Image, scoring: Scoring) -> Self {
        // Only the alpha of a hidden texel was counted.
        if scoring.channels < 4 {
            return self;
        }
        let width = reference.size().width;
        let empty_texels = |band: &[Texel]| {
            let of_block =
                |left: usize| band.chunks(width).flat_map(move |row| &row[left..width.min(left + 4)]);
            let is_empty = |&left: &usize| !of_block(left).any(|&texel| scoring.shows(texel));
            (0..width).step_by(4).filter(is_empty).map(|left| of_block(left).count() as u64).sum::<u64>()
        };
        let empty: u64 = reference.pixels().par_chunks(4 * width).map(empty_texels).sum();
        Self { values: if empty < self.values { self.values - empty } else { self.values }, ..self }
    }

    pub(crate) fn of_texels(reference: &[Texel], other: &[Texel], scoring: Scoring) -> Self {
        // The squares of one run fit 32 bits.
        let runs = reference.chunks(4096).zip(other.chunks(4096));
        runs.map(|(a, b)| with_simd!(_s => Self::of_run(a, b, scoring))).fold(Self::default(), Self::merge)
    }

    #[inline(always)]
    fn of_run(reference: &[Texel], other: &[Texel], scoring: Scoring) -> Self {
        let visible = u32::MAX >> (32 - 8 * scoring.channels);
        let (mut squares, mut largest, mut values) = (0_u32, 0_u32, 0_u32);
        for (&a, &b) in reference.iter().zip(other) {
            let (mask, count) = match scoring.shows(a) {
                true => (visible, scoring.channels as u32),
                false => (visible & ALPHA_BITS, scoring.channels as u32 / 4),
            };
            values = values.wrapping_add(count);
            let (a, b) = (u32::from_le_bytes(a), u32::from_le_bytes(b));
            for shift in [0, 8, 16, 24] {
                let difference = ((a & mask) >> shift & 255).abs_diff((b & mask) >> shift & 255);
                squares = squares.wrapping_add(difference.wrapping_mul(difference));
                largest = largest.max(difference);
            }
        }
        Self { squares: squares.into(), values: values.into(), largest: largest as u8 }
    }

    pub(crate) fn merge(self, other: Self) -> Self {
        Self {
            squares: self.squares + other.squares,
            values: self.values + other.values,
            largest: self.largest.max(other.largest),
        }
    }

    /// The tally of the one channel that `self` has and `fewer` lacks.
    pub(crate) fn beyond(self, fewer: Self) -> Self {
        Self { squares: self.squares - fewer.squares, values: self.values - fewer.values, ..self }
    }

    /// The most squares that the same values can have at this PSNR.
    pub(crate) fn squares_at(self, psnr: f64) -> u64 {
        // Platforms differ in the last bit of a power, which single precision drops.
        let mean_square = (255.0 * 255.0 / 10_f64.powf(psnr / 10.0)) as f32;
        (f64::from(mean_square.next_down()) * self.values as f64) as u64
    }

    pub(crate) fn psnr(self) -> f64 {
        decibels(self.squares as f64, self.values as f64)
    }
}

/// The PSNR of so many `values` from 0 to 255, whose squared errors have this sum.
pub(super) fn decibels(squares: f64, values: f64) -> f64 {
    (10.0 * (255.0 * 255.0 * values / squares).log10()).min(EXACT)
}
