//! A PNG file, a band of rows at a time, for work that can start before the file has been read.
//!
//! It takes only a file that has nothing to warn of or to turn, and gives up on any fault. The ordinary reader then
//! says what there is to say.

use super::file::{contained, widen_to_rgba};
use super::png::color_tags;
use crate::runtime::image::{Image, Size, check_size};
use crate::source::sniff::profile_is_srgb;
use png::{BitDepth, Decoder, Reader};
use std::fs::File;
use std::io::BufReader;
use std::path::Path;

pub(crate) struct Bands {
    reader: Reader<BufReader<File>>,
    size: Size,
    /// 1 to 4: grey, grey and alpha, RGB or RGBA.
    channels: usize,
    rows_left: usize,
}

/// Rows as the file has them. Any thread can widen them, while another reads on.
pub(crate) struct Band {
    bytes: Vec<u8>,
    size: Size,
}

impl Bands {
    pub(crate) fn open(path: &Path) -> Option<Self> {
        // What is read from a pipe is gone.
        let mut file = BufReader::with_capacity(1 << 16, File::open(path.is_file().then_some(path)?).ok()?);
        let has_warning = color_tags(&mut file).ok()?.warning.is_some();
        let reader = contained(|| Ok(Decoder::new(file).read_info())).ok()?.ok()?;
        let info = reader.info();
        check_size(info.width, info.height).ok()?;
        let is_plain = info.bit_depth == BitDepth::Eight
            && !(has_warning || info.interlaced || info.is_animated())
            && (info.palette.is_none() && info.trns.is_none() && info.exif_metadata.is_none())
            && info.icc_profile.as_deref().is_none_or(profile_is_srgb)
            && info.color_type != png::ColorType::Indexed;
        let (size, channels) = (Size::new(info.width, info.height), info.color_type.samples());
        is_plain.then_some(Self { reader, size, channels, rows_left: size.height })
    }

    pub(crate) fn size(&self) -> Size {
        self.size
    }

    pub(crate) fn is_grey(&self) -> bool {
        self.channels < 3
    }

    /// The next `rows`, or as many as are left, which must be some. `None` if the file is damaged.
    pub(crate) fn next(&mut self, rows: usize) -> Option<Band> {
        contained(|| Ok(self.read(rows))).ok()?
    }

    fn read(&mut self, rows: usize) -> Option<Band> {
        let size = Size { height: rows.min(self.rows_left), ..self.size };
        let mut bytes = Vec::with_capacity(4 * size.texels());
        bytes.resize(size.texels() * self.channels, 0);
        for row in bytes.chunks_mut(size.width * self.channels) {
            self.reader.read_row(row).ok()??;
        }
        self.rows_left -= size.height;
        // The last checksum is read with the row that is not there.
        let is_whole = self.rows_left > 0 || self.reader.next_row().ok()?.is_none();
        is_whole.then_some(Band { bytes, size })
    }
}

impl Band {
    pub(crate) fn into_image(self) -> Option<Image> {
        let Self { mut bytes, size } = self;
        let channels = bytes.len() / size.texels();
        bytes.resize(4 * size.texels(), 0);
        widen_to_rgba(&mut bytes, size.texels(), channels);
        Image::new(size.width as u32, size.height as u32, bytes).ok()
    }
}
