//! One thing that is compared with a reference of high dynamic range.

use super::entry::file_bits;
use super::row::Row;
use crate::decoder::Decoder;
use crate::error::{InFile, Result};
use crate::input::Input;
use crate::variant::Variant;
use std::borrow::Cow;
use std::path::Path;
use texnodal::{HdrEncoder, HdrImage, Progress};

pub(super) struct HdrEntry<'a> {
    pub row: Row,
    /// What `decoded` should have been.
    pub reference: Cow<'a, HdrImage>,
    pub decoded: HdrImage,
}

impl<'a> HdrEntry<'a> {
    pub(super) fn encode(image: &HdrImage, variant: &Variant, decoder: &mut Decoder) -> Result<Self> {
        let start = std::time::Instant::now();
        let encoder = HdrEncoder::new(image, &variant.options)?;
        let texture = encoder.encode(&Progress::new())?;
        let seconds = start.elapsed().as_secs_f64();
        let (reference, (decoded, _)) = (encoder.reference(0, 0)?, decoder.decode_hdr(&texture, 0, 0)?);
        let mut row = Row::measure_hdr(
            &variant.label,
            texture.format().name(),
            texture.bits_per_texel(),
            reference,
            &decoded,
        )?;
        row.encode_seconds = Some(seconds);
        Ok(Self { row, reference: Cow::Owned(reference.clone()), decoded })
    }

    /// Another file, of either range.
    pub(super) fn open(reference: &'a HdrImage, path: &Path, decoder: &mut Decoder) -> Result<Self> {
        let (name, bits, decoded) = match Input::open(path)? {
            Input::Texture(texture, _) if texture.format().is_hdr() => (
                texture.format().name(),
                texture.bits_per_texel(),
                decoder.decode_hdr(&texture, 0, 0).in_file(path)?.0,
            ),
            Input::Texture(texture, _) => {
                (texture.format().name(), texture.bits_per_texel(), texture.decode_hdr(0, 0)?)
            }
            image => {
                let light = image.into_light()?;
                ("image", file_bits(path) / light.halves().len() as f64, light)
            }
        };
        let row = Row::measure_hdr(&path.to_string_lossy(), name, bits, reference, &decoded).in_file(path)?;
        Ok(Self { row, reference: Cow::Borrowed(reference), decoded })
    }
}
