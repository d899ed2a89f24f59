//! The tags of a file's first image.

use crate::error::{Error, Result, error};
use crate::source::load::file::{Source, read_vec, unreadable};
use std::io::SeekFrom;
use tiff::TiffError;
use tiff::decoder::Decoder;
use tiff::decoder::ifd::Value;
use tiff::tags::{ByteOrder, Tag};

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

impl<'a> Tags<'a> {
    pub(super) fn open(reader: &'a mut dyn Source) -> Result<Self> {
        Decoder::new(reader).map(Self).map_err(describe)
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
