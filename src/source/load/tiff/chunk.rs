//! The samples of one strip or tile.

use super::tags::{Tags, describe};
use crate::runtime::error::{Result, ensure, error};
use crate::runtime::image::{MAX_SIZE, Size};
use crate::source::load::file::zeroed;
use tiff::decoder::{Decoder, Limits};
use tiff::tags::Tag;

pub(super) const YCBCR: u64 = 6;
const UNCOMPRESSED: u64 = 1;
const FAX_3: u64 = 3;
const FAX_4: u64 = 4;
const JPEG: u64 = 7;
const PACK_BITS: u64 = 32773;
const SIGNED: u64 = 2;
const FLOAT: u64 = 3;
/// The predictor of whole numbers, which some writers use on the bits of floats.
const HORIZONTAL: u64 = 2;

/// The most samples of a pixel.
const MOST_SAMPLES: usize = 64;

/// How samples are laid out and compressed.
pub(super) struct Storage {
    pub chunk_size: Size,
    pub samples: usize,
    pub bits: usize,
    pub is_float: bool,
    is_tiled: bool,
    is_planar: bool,
    pub is_signed: bool,
    has_reversed_bits: bool,
    /// The pixels that share one sample of each chroma channel.
    chroma_cell: Size,
    compression: u64,
    predictor: u64,
    jpeg_tables: Vec<u8>,
    /// Of each chunk of each plane.
    offsets: Vec<u64>,
    lengths: Vec<u64>,
}

impl Storage {
    /// The tiff crate has already checked that there are as many offsets and lengths as chunks.
    pub(super) fn new(tags: &mut Tags) -> Result<Self> {
        let ((width, height), tile_width) = (tags.size()?, tags.number(Tag::TileWidth)?);
        let is_tiled = tags.number(Tag::TileOffsets)?.is_some();
        let (across, down, offsets, lengths) = match is_tiled {
            true => (tile_width, tags.number(Tag::TileLength)?, Tag::TileOffsets, Tag::TileByteCounts),
            false => (
                None,
                tags.number(Tag::RowsPerStrip)?.map(|rows| rows.min(height.into())),
                Tag::StripOffsets,
                Tag::StripByteCounts,
            ),
        };
        let (across, down) = (across.unwrap_or(width.into()), down.unwrap_or(height.into()));
        ensure!(across.max(down) <= MAX_SIZE.into(), TooLarge, "the TIFF file's tiles are {across}x{down}");
        let mut number = |tag: Tag| tags.number(tag).map(|number| number.unwrap_or(1));
        let (format, compression) = (number(Tag::SampleFormat)?, number(Tag::Compression)?);
        let (samples, bits) = (number(Tag::SamplesPerPixel)? as usize, number(Tag::BitsPerSample)? as usize);
        let is_float = format == FLOAT;
        let is_known = if is_float { matches!(bits, 16 | 32 | 64) } else { matches!(bits, 1..=16 | 32) }
            && samples <= MOST_SAMPLES;
        ensure!(is_known, Unsupported, "TIFF with {samples} samples of {bits} bits is not supported");
        let (is_planar, predictor) = (number(Tag::PlanarConfiguration)? == 2, number(Tag::Predictor)?);
        let has_reversed_bits = number(Tag::FillOrder)? == 2 && compression != JPEG;
        // A JPEG decoder brings chroma up to size itself.
        let is_subsampled = number(Tag::PhotometricInterpretation)? == YCBCR && compression != JPEG;
        let chroma_cell = match tags.numbers(Tag::ChromaSubsampling)?[..] {
            _ if !is_subsampled => Size::new(1, 1),
            [] => Size::new(2, 2),
            [across @ (1 | 2 | 4), down @ (1 | 2 | 4)] => Size::new(across as u32, down as u32),
            _ => return Err(error!(Malformed, "the TIFF file's chroma subsampling is not 1, 2 or 4")),
        };
        ensure!(
            chroma_cell.texels() == 1 || (samples, predictor) == (3, 1),
            Unsupported,
            "subsampled TIFF with a predictor or with extra channels is not supported"
        );
        Ok(Self {
            chunk_size: Size::new(across as u32, down as u32),
            samples,
            bits,
            is_float,
            is_tiled,
            is_planar,
            is_signed: format == SIGNED,
            has_reversed_bits,
            chroma_cell,
            compression,
            predictor,
            jpeg_tables: tags.bytes(Tag::JPEGTables).unwrap_or_default(),
            offsets: tags.numbers(offsets)?,
            lengths: tags.numbers(lengths)?,
        })
    }

    /// The most bytes that one stored byte can stand for, in rows of `row_bytes`.
    fn densest(&self, row_bytes: usize) -> usize {
        match self.compression {
            UNCOMPRESSED => 1,
            PACK_BITS => 64,
            // A row like the last is one bit.
            FAX_3 | FAX_4 => 8 * row_bytes,
            // Deflate reaches 1,032, JPEG 1,536 and LZW 2,731.
            _ => 2731,
        }
    }

    /// Decompresses chunk `number`, which has `size` pixels of so many `samples`.
    fn unpack(&self, tags: &mut Tags, number: usize, size: Size, samples: usize) -> Result<Plane> {
        let mut stored = tags.read(self.offsets[number], self.lengths[number])?;
        stored.iter_mut().filter(|_| self.has_reversed_bits).for_each(|byte| *byte = byte.reverse_bits());
        let row_bytes = (size.width * samples * self.bits).div_ceil(8);
        ensure!(
            row_bytes * size.height <= stored.len().saturating_mul(self.densest(row_bytes)),
            Malformed,
            "the TIFF file is damaged or truncated: {} bytes cannot hold {}x{} pixels",
            stored.len(),
            size.width,
            size.height
        );
        // The crate does not know depths such as 12, so their rows are described as bytes.
        let (width, samples, bits) =
            if self.bits.is_power_of_two() { (size.width, samples, self.bits) } else { (row_bytes, 1, 8) };
        let numbers = [
            (Tag::ImageWidth, width as u64),
            (Tag::ImageLength, size.height as u64),
            (Tag::BitsPerSample, bits as u64),
            (Tag::Compression, self.compression),
            (Tag::PhotometricInterpretation, 1),
            (Tag::SamplesPerPixel, samples as u64),
            (Tag::Predictor, self.predictor),
            (Tag::SampleFormat, if self.is_float && self.predictor != HORIZONTAL { FLOAT } else { 1 }),
        ];
        let file = single_strip_file(&numbers, &self.jpeg_tables, stored, tags.is_big_endian());
        let mut decoder =
            Decoder::new(std::io::Cursor::new(file)).map_err(describe)?.with_limits(Limits::unlimited());
        let mut bytes = zeroed(row_bytes * size.height)?;
        decoder.read_image_bytes(&mut bytes).map_err(describe)?;
        Ok(Plane { bytes, row_bytes })
    }
}

/// A BigTIFF file of one `strip`, with a tag for each of `numbers`.
fn single_strip_file(
    numbers: &[(Tag, u64)],
    jpeg_tables: &[u8],
    mut strip: Vec<u8>,
    is_big_endian: bool,
) -> Vec<u8> {
    const HEADER_LENGTH: u64 = 16;
    const BYTES: u16 = 7;
    const LONG8: u16 = 16;
    let short = |value: u16| if is_big_endian { value.to_be_bytes() } else { value.to_le_bytes() };
    let long = |value: u64| if is_big_endian { value.to_be_bytes() } else { value.to_le_bytes() };
    let (length, tables_length) = (strip.len() as u64, jpeg_tables.len() as u64);
    let place = [(Tag::StripOffsets, HEADER_LENGTH), (Tag::StripByteCounts, length)];
    let mut entries: Vec<_> =
        numbers.iter().chain(&place).map(|&(tag, value)| (tag, LONG8, 1, value)).collect();
    entries.extend((tables_length > 8).then_some((
        Tag::JPEGTables,
        BYTES,
        tables_length,
        HEADER_LENGTH + length,
    )));

    let order = if is_big_endian { b"MM" } else { b"II" };
    strip.splice(
        ..0,
        [&order[..], &short(43), &short(8), &short(0), &long(HEADER_LENGTH + length + tables_length)]
            .concat(),
    );
    strip.extend(jpeg_tables.iter().chain(&long(entries.len() as u64)));
    for (tag, kind, count, value) in entries {
        strip.extend([&short(tag.to_u16())[..], &short(kind), &long(count), &long(value)].concat());
    }
    strip.extend(long(0));
    strip
}

/// Rows of samples. Those of 16 bits and more are in the processor's byte order, and others start at a byte's top bit.
struct Plane {
    bytes: Vec<u8>,
    row_bytes: usize,
}

pub(super) struct Chunk<'a> {
    storage: &'a Storage,
    /// One, or in a planar file one for each channel.
    planes: Vec<Plane>,
}

impl<'a> Chunk<'a> {
    /// Reads the first `channels` of chunk `number`, of which so many `rows` lie in the image.
    pub(super) fn read(
        tags: &mut Tags,
        storage: &'a Storage,
        number: usize,
        rows: usize,
        channels: usize,
    ) -> Result<Self> {
        // A tile is padded to its full size, and the last strip is not.
        let size =
            if storage.is_tiled { storage.chunk_size } else { Size { height: rows, ..storage.chunk_size } };
        let cells = size.in_blocks(storage.chroma_cell);
        let planes = if storage.is_planar {
            let chunks = storage.offsets.len() / storage.samples;
            let unpack = |channel| {
                storage.unpack(tags, channel * chunks + number, if channel == 0 { size } else { cells }, 1)
            };
            (0..channels).map(unpack).collect::<Result<_>>()?
        } else {
            vec![storage.unpack(tags, number, cells, storage.chroma_cell.texels() + storage.samples - 1)?]
        };
        Ok(Self { storage, planes })
    }

    /// The bytes from a sample on, and how many bits of the first come before it.
    #[inline]
    fn locate(&self, x: usize, y: usize, channel: usize) -> (&[u8], usize) {
        let Storage { bits, samples, chroma_cell: cell, is_planar, .. } = *self.storage;
        let (plane, row, place) = match (is_planar, channel) {
            (false, _) if cell.texels() == 1 => (0, y, x * samples + channel),
            (true, 0) => (0, y, x),
            (true, _) => (channel, y / cell.height, x / cell.width),
            // A cell is its luma in row order, then its two chroma samples.
            (false, _) => {
                let within = if channel == 0 {
                    y % cell.height * cell.width + x % cell.width
                } else {
                    cell.texels() + channel - 1
                };
                (0, y / cell.height, x / cell.width * (cell.texels() + 2) + within)
            }
        };
        (&self.planes[plane].bytes[row * self.planes[plane].row_bytes + place * bits / 8..], place * bits % 8)
    }

    /// A sample of floating point.
    #[inline]
    pub(super) fn float(&self, x: usize, y: usize, channel: usize) -> f32 {
        let (bytes, _) = self.locate(x, y, channel);
        match self.storage.bits {
            16 => ::half::f16::from_bits(bytemuck::pod_read_unaligned(&bytes[..2])).to_f32(),
            32 => bytemuck::pod_read_unaligned(&bytes[..4]),
            _ => bytemuck::pod_read_unaligned::<f64>(&bytes[..8]) as f32,
        }
    }

    /// The bits of a sample. Of 32, they are the upper 16.
    #[inline]
    pub(super) fn sample(&self, x: usize, y: usize, channel: usize) -> u16 {
        let bits = self.storage.bits;
        let (bytes, before) = self.locate(x, y, channel);
        match bits {
            8 => bytes[0].into(),
            16 => bytemuck::pod_read_unaligned(&bytes[..2]),
            32 => (bytemuck::pod_read_unaligned::<u32>(&bytes[..4]) >> 16) as u16,
            _ => {
                let window =
                    (0..3).fold(0, |window, i| window << 8 | u32::from(bytes.get(i).copied().unwrap_or(0)));
                (window >> (24 - before - bits) & ((1 << bits) - 1)) as u16
            }
        }
    }
}
