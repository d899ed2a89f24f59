//! One thing that is compared with the reference: an encode of it, or another file.

use super::row::Row;
use crate::decoder::Decoder;
use crate::error::{InFile, Result};
use crate::input::{Input, as_shown};
use crate::variant::Variant;
use std::path::Path;
use texnodal::{Alpha, Encoder, Image, Progress, Scoring, Texture};

pub(super) struct Entry<'a> {
    pub row: Row,
    /// What `decoded` should have been.
    pub reference: Image,
    pub decoded: Image,
    pub scoring: Scoring,
    /// For an encode of ours.
    pub made: Option<(Encoder<'a>, Texture)>,
}

impl<'a> Entry<'a> {
    pub(super) fn encode(
        image: &'a Image,
        variant: &Variant,
        decoder: &mut Decoder,
        progress: &Progress,
    ) -> Result<Self> {
        let start = std::time::Instant::now();
        let encoder = Encoder::new(image, &variant.options)?;
        let texture = encoder.encode(progress)?;
        let (seconds, format, scoring) =
            (start.elapsed().as_secs_f64(), texture.format(), Scoring::of(&texture));
        let reference = as_shown(encoder.reference(0, 0)?.clone(), format);
        let decoded = as_shown(decoder.decode(&texture, 0, 0)?.0, format);
        let mut row = Row::measure(
            &variant.label,
            format.name(),
            texture.bits_per_texel(),
            &reference,
            &decoded,
            scoring,
        )?;
        row.encode_seconds = Some(seconds);
        Ok(Self { row, reference, decoded, scoring, made: Some((encoder, texture)) })
    }

    pub(super) fn open(image: &Image, path: &Path, alpha: Alpha, decoder: &mut Decoder) -> Result<Self> {
        let (reference, decoded, name, bits, channels) = match Input::open(path)? {
            Input::Image(other) => {
                let bits =
                    path.metadata().map_or(0.0, |file| 8.0 * file.len() as f64) / other.pixels().len() as f64;
                (image.clone(), other, "image", bits, 4)
            }
            Input::Texture(texture, _) => {
                let format = texture.format();
                let decoded = as_shown(decoder.decode(&texture, 0, 0).in_file(path)?.0, format);
                (
                    as_shown(image.clone(), format),
                    decoded,
                    format.name(),
                    texture.bits_per_texel(),
                    format.channels(),
                )
            }
        };
        let with_alpha = alpha != Alpha::Ignore && reference.has_alpha();
        let scoring =
            Scoring::new(channels.min(3 + u32::from(with_alpha)))?.hidden_color(alpha != Alpha::Straight);
        let row = Row::measure(&path.to_string_lossy(), name, bits, &reference, &decoded, scoring);
        let row = row.in_file(path)?;
        Ok(Self { row, reference, decoded, scoring, made: None })
    }
}
