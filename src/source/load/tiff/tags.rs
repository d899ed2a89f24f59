//! The tags of a file's first image.

use crate::runtime::error::{Error, Result, ensure, error};
use crate::source::load::file::{Source, read_array, read_vec, unreadable};
use std::io::SeekFrom;
use tiff::TiffError;
use tiff::decoder::ifd::Value;
use tiff::decoder::{Decoder, Limits};
use tiff::tags::{ByteOrder, Tag, Type};

pub(super) struct Tags<'a>(Decoder<&'a mut dyn Source>);

pub(super) fn describe(cause: TiffError) -> Error {
    match cause {
        TiffError::IoError(cause) => unreadable("TIFF", cause),
        TiffError::UnsupportedError(cause) => {
            error!(Unsupported, "this kind of TIFF is not supported: {cause}")
        }
        cause => error!(Malformed, "the TIFF file is damaged or truncated: {cause}").caused_by(cause),
    }
}

/// Refuses a tag of the first image that claims more values than the file has bytes. The crate sets room aside for those
/// before it can be given a limit.
fn check_counts(reader: &mut dyn Source, length: u64) -> Result<()> {
    const FIRST_PRIVATE_TAG: u64 = 32768;
    let cut_short = |cause| unreadable("TIFF", cause);
    reader.rewind()?;
    let start = read_array::<4>(reader).map_err(cut_short)?;
    let (is_big_endian, is_bigtiff) = (start[0] == b'M', start.contains(&43));
    let number = |reader: &mut dyn Source, bytes: u64| -> Result<u64> {
        let bytes = read_vec(reader, bytes).map_err(cut_short)?;
        let step = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
        Ok(if is_big_endian { bytes.iter().fold(0, step) } else { bytes.iter().rfold(0, step) })
    };
    let wide = if is_bigtiff { 8 } else { 4 };
    reader.seek(SeekFrom::Start(wide))?;
    let directory = number(reader, wide)?;
    reader.seek(SeekFrom::Start(directory.min(length)))?;
    for _ in 0..number(reader, if is_bigtiff { 8 } else { 2 })? {
        let (tag, kind) = (number(reader, 2)?, number(reader, 2)?);
        let (count, _place) = (number(reader, wide)?, number(reader, wide)?);
        // In a BigTIFF file the crate loses its place after a kind that it does not know.
        ensure!(
            !is_bigtiff || Type::from_u16(kind as u16).is_some(),
            Malformed,
            "the TIFF file is damaged or truncated: tag {tag} is of no known type"
        );
        ensure!(
            count <= length || tag >= FIRST_PRIVATE_TAG,
            Malformed,
            "the TIFF file is damaged or truncated: tag {tag} claims {count} values"
        );
    }
    Ok(())
}

impl<'a> Tags<'a> {
    pub(super) fn open(reader: &'a mut dyn Source) -> Result<Self> {
        let length = reader.seek(SeekFrom::End(0))?;
        check_counts(reader, length)?;
        reader.rewind()?;
        let mut limits = Limits::default();
        limits.decoding_buffer_size =
            usize::try_from(length).unwrap_or(usize::MAX).saturating_mul(size_of::<Value>());
        Ok(Self(Decoder::new(reader).map_err(describe)?.with_limits(limits)))
    }

    pub(super) fn size(&mut self) -> Result<(u32, u32)> {
        self.0.dimensions().map_err(describe)
    }

    pub(super) fn is_big_endian(&self) -> bool {
        self.0.byte_order() == ByteOrder::BigEndian
    }

    /// Empty if the tag is not there.
    pub(super) fn numbers(&mut self, tag: Tag) -> Result<Vec<u64>> {
        Ok(self.0.find_tag_unsigned_vec(tag).map_err(describe)?.unwrap_or_default())
    }

    pub(super) fn number(&mut self, tag: Tag) -> Result<Option<u64>> {
        Ok(self.numbers(tag)?.first().copied())
    }

    pub(super) fn bytes(&mut self, tag: Tag) -> Option<Vec<u8>> {
        self.0.get_tag_u8_vec(tag).ok()
    }

    /// The values of the tag with this `number`, if it has `N`.
    pub(super) fn fractions<const N: usize>(&mut self, number: u16) -> Option<[f32; N]> {
        let Value::List(values) = self.0.get_tag(Tag::from_u16_exhaustive(number)).ok()? else { return None };
        let to_float = |value: Value| match value {
            Value::Rational(above, below) => (below > 0).then(|| above as f32 / below as f32),
            whole => whole.into_u32().ok().map(|whole| whole as f32),
        };
        values.into_iter().map(to_float).collect::<Option<Vec<_>>>()?.try_into().ok()
    }

    /// A part of the file.
    pub(super) fn read(&mut self, offset: u64, length: u64) -> Result<Vec<u8>> {
        let reader = self.0.inner();
        reader
            .seek(SeekFrom::Start(offset))
            .and_then(|_| read_vec(reader, length))
            .map_err(|cause| unreadable("TIFF", cause))
    }
}
