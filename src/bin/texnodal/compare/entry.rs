//! One thing that is compared with the reference: an encode of it, or another file.

use super::row::Row;
use super::segmentations::Segmentations;
use crate::decoder::Decoder;
use crate::error::{InFile, Result};
use crate::input::{Input, as_shown};
use crate::reference::{SourceAlpha, Yardstick};
use crate::variant::Variant;
use std::path::Path;
use texnodal::{Alpha, Encoder, Image, Scoring, Texture};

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
        segmentations: &mut Segmentations,
    ) -> Result<Self> {
        let start = std::time::Instant::now();
        let encoder = Encoder::new(image, &variant.options)?;
        let texture = segmentations.encode(&encoder, &variant.options)?;
        let (seconds, format, scoring) =
            (start.elapsed().as_secs_f64(), texture.format(), Scoring::of(&texture));
        let reference = as_shown(encoder.reference(0, 0)?.clone(), format);
        let decoded = as_shown(decoder.decode_first(&texture)?, format);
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

    /// Another file. `alpha` is what the user has said that its alpha means.
    pub(super) fn open(
        (image, source): (&Image, SourceAlpha),
        path: &Path,
        alpha: Option<Alpha>,
        decoder: &mut Decoder,
    ) -> Result<Self> {
        let (reference, decoded, name, bits, scoring) = match Input::open(path)? {
            image_file @ (Input::Image(_) | Input::Hdr(_)) => {
                let other = image_file.into_image().in_file(path)?;
                let bits = file_bits(path) / other.pixels().len() as f64;
                let yardstick = Yardstick::of_image(source, alpha.unwrap_or(Alpha::Data))?;
                (yardstick.reference(image)?.into_owned(), other, "image", bits, yardstick.scoring)
            }
            Input::Texture(texture, _) => {
                let (format, yardstick) = (texture.format(), Yardstick::of_texture(&texture, source, alpha)?);
                let reference = as_shown(yardstick.reference(image)?.into_owned(), format);
                let decoded = as_shown(decoder.decode_first(&texture).in_file(path)?, format);
                (reference, decoded, format.name(), texture.bits_per_texel(), yardstick.scoring)
            }
        };
        let row = Row::measure(&path.to_string_lossy(), name, bits, &reference, &decoded, scoring);
        Ok(Self { row: row.in_file(path)?, reference, decoded, scoring, made: None })
    }
}

pub(super) fn file_bits(path: &Path) -> f64 {
    path.metadata().map_or(0.0, |file| 8.0 * file.len() as f64)
}
