//! What a pixel's samples mean.

use super::chunk::{Storage, YCBCR};
use super::tags::Tags;
use crate::runtime::error::{Result, ensure, error};
use crate::source::load::file::{times, to_16_bits, unpremultiplied};
use tiff::tags::Tag;

// Tags that the tiff crate has no name for.
const YCBCR_COEFFICIENTS: u16 = 529;
const REFERENCE_BLACK_WHITE: u16 = 532;

// What an extra sample may be marked as.
const ASSOCIATED_ALPHA: u64 = 1;
const STRAIGHT_ALPHA: u64 = 2;

enum Model {
    Grey { zero_is_white: bool },
    Rgb,
    Palette(Vec<[u16; 3]>),
    Cmyk,
    YCbCr(YCbCr),
}

struct YCbCr {
    /// The shares of red, green and blue in luma.
    shares: [f32; 3],
    /// For each channel, the values that stand for none and for all.
    references: [f32; 6],
}

pub(super) struct Colors {
    model: Model,
    color_channels: usize,
    /// The channel that becomes alpha, and how it is marked.
    alpha: Option<(usize, u64)>,
    /// For each value of a sample, that value in 16 bits.
    widened: Vec<u16>,
}

impl Colors {
    pub(super) fn new(tags: &mut Tags, storage: &Storage) -> Result<Self> {
        let largest = (1_u32 << storage.bits.min(16)) - 1;
        let (model, color_channels) = match tags.number(Tag::PhotometricInterpretation)?.unwrap_or(1) {
            number @ (0 | 1) => (Model::Grey { zero_is_white: number == 0 }, 1),
            2 => (Model::Rgb, 3),
            3 => (Model::Palette(palette(tags.numbers(Tag::ColorMap)?, largest as usize + 1)?), 1),
            5 => (Model::Cmyk, 4),
            YCBCR => (Model::YCbCr(YCbCr::new(tags, largest as f32)), 3),
            _ => {
                return Err(error!(
                    Unsupported,
                    "TIFF in Lab, or as a mask, is not supported: convert it to RGB"
                ));
            }
        };
        ensure!(
            storage.samples >= color_channels,
            Malformed,
            "the TIFF file has too few samples for its colours"
        );
        let is_light = matches!(model, Model::Grey { zero_is_white: false } | Model::Rgb);
        ensure!(
            is_light || !storage.is_float,
            Unsupported,
            "floating-point TIFF is supported only as grey or RGB"
        );
        let marks = tags.numbers(Tag::ExtraSamples)?;
        // Many writers of RGBA leave the marks out.
        let extras =
            (color_channels..storage.samples).zip(marks.into_iter().chain(std::iter::repeat(STRAIGHT_ALPHA)));
        let alpha = extras.min_by_key(|&(_, mark)| !matches!(mark, ASSOCIATED_ALPHA | STRAIGHT_ALPHA));
        // A signed sample is a fraction of the largest positive one. The upper half of the patterns are negative.
        let white = if storage.is_signed { (largest / 2).max(1) } else { largest };
        let widen = |value: u32| if value > white { 0 } else { ((value * 65535 + white / 2) / white) as u16 };
        let widened = (0..=largest).map(widen).collect();
        Ok(Self { model, color_channels, alpha, widened })
    }

    /// How many of the first channels are read.
    pub(super) fn channels(&self) -> usize {
        self.alpha.map_or(self.color_channels, |(channel, _)| channel + 1)
    }

    pub(super) fn has_unmarked_alpha(&self) -> bool {
        self.alpha.is_some_and(|(_, mark)| !matches!(mark, ASSOCIATED_ALPHA | STRAIGHT_ALPHA))
    }

    pub(super) fn is_premultiplied(&self) -> bool {
        matches!(self.alpha, Some((_, ASSOCIATED_ALPHA)))
    }

    /// The pixel of a floating-point file that has this `sample` in each channel.
    #[inline]
    pub(super) fn floats(&self, sample: impl Fn(usize) -> f32) -> [f32; 4] {
        let [r, g, b] = [0, 1, 2].map(|c| sample(c.min(self.color_channels - 1)));
        [r, g, b, self.alpha.map_or(1.0, |(channel, _)| sample(channel))]
    }

    /// The pixel that has this `sample` in each channel, with straight alpha.
    #[inline]
    pub(super) fn rgba(&self, sample: impl Fn(usize) -> u16) -> [u16; 4] {
        let wide = |channel: usize| self.widened[usize::from(sample(channel))];
        let [r, g, b] = match &self.model {
            Model::Grey { zero_is_white } => [if *zero_is_white { !wide(0) } else { wide(0) }; 3],
            Model::Rgb => [wide(0), wide(1), wide(2)],
            Model::Palette(colors) => colors[usize::from(sample(0))],
            Model::Cmyk => [0, 1, 2].map(|ink| times(!wide(ink), !wide(3))),
            Model::YCbCr(model) => model.rgb([0, 1, 2].map(&sample)),
        };
        match self.alpha {
            Some((channel, ASSOCIATED_ALPHA)) => unpremultiplied([r, g, b, wide(channel)]),
            Some((channel, _)) => [r, g, b, wide(channel)],
            None => [r, g, b, u16::MAX],
        }
    }
}

/// From a colour map, which is all the reds, the greens and then the blues of so many `entries`.
fn palette(map: Vec<u64>, entries: usize) -> Result<Vec<[u16; 3]>> {
    ensure!(
        map.len() == 3 * entries,
        Malformed,
        "the TIFF file's colour map does not have {entries} colours"
    );
    // Some writers store 8 bits: as they are, or in the upper byte.
    let (is_low, is_high) = (map.iter().all(|&value| value < 256), map.iter().all(|&value| value % 256 == 0));
    let value = |at: usize| match map[at] {
        value if is_low => to_16_bits(value as u8),
        value if is_high => to_16_bits((value >> 8) as u8),
        value => value as u16,
    };
    Ok((0..entries).map(|index| [0, 1, 2].map(|c| value(c * entries + index))).collect())
}

impl YCbCr {
    fn new(tags: &mut Tags, largest: f32) -> Self {
        let middle = (largest + 1.0) / 2.0;
        let shares = tags.fractions(YCBCR_COEFFICIENTS).unwrap_or([0.299, 0.587, 0.114]);
        let given = tags.fractions(REFERENCE_BLACK_WHITE);
        let mut references = given.unwrap_or([0.0, largest, middle, largest, middle, largest]);
        // Chroma's "all" is 127 steps of 255, a little short of a half.
        for pair in references[2..].chunks_mut(2) {
            pair[1] = pair[0] + (pair[1] - pair[0]) * largest / (middle - 1.0);
        }
        Self { shares, references }
    }

    #[inline]
    fn rgb(&self, samples: [u16; 3]) -> [u16; 3] {
        let ([in_red, in_green, in_blue], ends) = (self.shares, &self.references);
        let [luma, cb, cr] =
            [0, 1, 2].map(|c| (f32::from(samples[c]) - ends[2 * c]) / (ends[2 * c + 1] - ends[2 * c]));
        let (red, blue) = (luma + cr * (2.0 - 2.0 * in_red), luma + cb * (2.0 - 2.0 * in_blue));
        [red, (luma - in_red * red - in_blue * blue) / in_green, blue]
            .map(|value| (value * 65535.0 + 0.5) as u16)
    }
}
