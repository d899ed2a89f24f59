//! One layer of an OpenEXR file, at its full size.
//!
//! The exr crate reads and decompresses. Its chunks go straight into the image, so that no second copy is held.

use super::exr_layers;
use super::file::{Source, read_array, read_vec, unreadable};
use super::hdr_file::HdrFile;
use super::reading::Reading;
use crate::runtime::error::{Error, Result, ensure, error};
use crate::runtime::image::{HALF_ONE, HdrImage, check_size};
use crate::runtime::warning::Warning;
use crate::source::hdr::Overflows;
use crate::source::sniff::are_bt709;
use ::exr::block::UncompressedBlock;
use ::exr::block::chunk::{Chunk, CompressedBlock};
use ::exr::block::reader::ChunksReader;
use ::exr::compression::Compression;
use ::exr::meta::attribute::{IntegerBounds, SampleType};
use ::exr::meta::header::Header;
use ::exr::meta::{BlockDescription, MetaData};
use bytemuck::pod_read_unaligned;
use image::metadata::Orientation;
use rayon::prelude::*;
use std::io::SeekFrom;

fn describe(cause: ::exr::error::Error) -> Error {
    match cause {
        ::exr::error::Error::Io(cause) => unreadable("OpenEXR", cause),
        ::exr::error::Error::NotSupported(what) => {
            error!(Unsupported, "this kind of OpenEXR is not supported: {what}")
        }
        cause => error!(Malformed, "the OpenEXR file is damaged or truncated: {cause}").caused_by(cause),
    }
}

fn sides(window: IntegerBounds) -> (u32, u32) {
    [window.size.0, window.size.1].map(|side| u32::try_from(side).unwrap_or(u32::MAX)).into()
}

/// The size of the display window, which all the parts of a file share.
pub(super) fn size(reader: &mut dyn Source) -> Result<(u32, u32)> {
    let file = ::exr::block::read(reader, false).map_err(describe)?;
    Ok(file.headers().first().map_or((0, 0), |header| sides(header.shared_attributes.display_window)))
}

pub(super) fn load(reader: &mut dyn Source, reading: &Reading) -> Result<HdrFile> {
    check_stored_lengths(reader, reading)?;
    let file = ::exr::block::read(reader, false).map_err(describe)?;
    let part = Part::chosen(file.headers(), reading)?;
    let (display, data) = (part.header.shared_attributes.display_window, part.header.data_window());
    check_size(sides(data).0, sides(data).1)?;
    let (width, height) = sides(display);
    check_size(width, height)?;
    let mut chunks = file
        .filter_chunks(true, |_, tile, block| {
            block.layer == part.number && tile.is_largest_resolution_level()
        })
        .map_err(describe)?;
    // A header alone must not claim memory, so the image waits until an eighth of its pixels have come, or all that there are.
    let (mut early, mut arrived) = (Vec::new(), 0);
    while chunks.len() > 0 && arrived < display.size.area() / 8 {
        let blocks = next_blocks(&mut chunks)?;
        arrived += blocks.iter().map(|block| block.index.pixel_size.area()).sum::<usize>();
        early.extend(blocks);
    }
    let (mut image, mut overflows) = (HdrImage::zeroed(width, height)?, Overflows::default());
    early.into_iter().for_each(|block| part.place(&block, &mut image, &mut overflows));
    while chunks.len() > 0 {
        next_blocks(&mut chunks)?.iter().for_each(|block| part.place(block, &mut image, &mut overflows));
    }
    if part.channels[3].is_none() {
        image.halves_mut().iter_mut().for_each(|texel| texel[3] = HALF_ONE);
    }
    let warnings = [
        (!display.contains(data)).then_some(Warning::BeyondDisplayWindow),
        part.has_other_primaries().then_some(Warning::ColorProfile),
    ];
    Ok(HdrFile {
        excess: overflows.finish(image.size(), Orientation::NoTransforms),
        image,
        warnings: warnings.into_iter().flatten().collect(),
        is_premultiplied: part.channels[3].is_some(),
    })
}

/// Refuses a chunk that claims more bytes than the file has, before the crate sets room aside to read them. Rewinds.
fn check_stored_lengths(reader: &mut dyn Source, reading: &Reading) -> Result<()> {
    let cut_short = |cause| unreadable("OpenEXR", cause);
    let meta = MetaData::read_from_buffered(&mut *reader, false).map_err(describe)?;
    let Part { number, header, .. } = Part::chosen(&meta.headers, reading)?;
    let table_bytes = |header: &Header| (header.chunk_count as u64).saturating_mul(8);
    for earlier in &meta.headers[..number] {
        read_vec(reader, table_bytes(earlier)).map_err(cut_short)?;
    }
    let (offsets, length) =
        (read_vec(reader, table_bytes(&header)).map_err(cut_short)?, reader.seek(SeekFrom::End(0))?);
    // A chunk starts with its part's number if there are several parts, then its row or its tile, then its length.
    let place_bytes = if matches!(header.blocks, BlockDescription::ScanLines) { 4 } else { 16 };
    for offset in offsets.as_chunks().0.iter().map(|&offset| u64::from_le_bytes(offset)) {
        reader.seek(SeekFrom::Start(offset.min(length)))?;
        let is_ours = !meta.requirements.is_multilayer()
            || u32::from_le_bytes(read_array(reader).map_err(cut_short)?) as usize == number;
        read_vec(reader, place_bytes).map_err(cut_short)?;
        let stored = u32::from_le_bytes(read_array(reader).map_err(cut_short)?);
        ensure!(
            is_ours && u64::from(stored) <= length,
            Malformed,
            "the OpenEXR file is damaged or truncated: there is no whole chunk at byte {offset}"
        );
    }
    Ok(reader.rewind()?)
}

/// Enough for every thread.
fn next_blocks(chunks: &mut impl ChunksReader) -> Result<Vec<UncompressedBlock>> {
    let some = chunks.by_ref().take(4 * rayon::current_num_threads());
    let (some, meta) = (some.collect::<Result<Vec<_>, _>>().map_err(describe)?, chunks.meta_data());
    let decompress = |chunk: Chunk| {
        check_length(&chunk, &meta.headers[chunk.layer_index])?;
        UncompressedBlock::decompress_chunk(chunk, meta, false).map_err(describe)
    };
    // In order, so that the first fault is the one that is told.
    some.into_par_iter().map(decompress).collect::<Vec<_>>().into_iter().collect()
}

/// Refuses a chunk that is too short for its pixels, or claims more, before the crate sets room aside for them.
fn check_length(chunk: &Chunk, header: &Header) -> Result<()> {
    let stored = match &chunk.compressed_block {
        CompressedBlock::ScanLine(block) => &block.compressed_pixels_le[..],
        CompressedBlock::Tile(block) => &block.compressed_pixels_le,
        _ => &[],
    };
    let tile = header.get_block_data_indices(&chunk.compressed_block).map_err(describe)?;
    let size = header.get_absolute_block_pixel_coordinates(tile).map_err(describe)?.size;
    let bytes = size.area().saturating_mul(header.channels.bytes_per_pixel);
    let is_dwa =
        matches!(header.compression, Compression::DWAA(_) | Compression::DWAB(_)) && stored.len() != bytes;
    // Deflate reaches 1,032 to 1, after PXR24 has dropped a byte in four, or DWA has made one value of 64.
    let densest = if is_dwa { 128 * 1032 } else { 1376 };
    ensure!(
        bytes <= stored.len().saturating_mul(densest),
        Malformed,
        "the OpenEXR file is damaged or truncated: {} bytes cannot hold {}x{} pixels",
        stored.len(),
        size.0,
        size.1
    );
    // DWA starts with its version and nine sizes of sections. None is twice that of its whole 8x8 blocks.
    let most =
        (2 * (size.0 + 7) * (size.1 + 7)).saturating_mul(header.channels.bytes_per_pixel).max(stored.len());
    let mut sizes = stored.as_chunks().0.iter().skip(1).take(9).map(|&size| u64::from_le_bytes(size));
    ensure!(
        !is_dwa || sizes.all(|size| size <= most as u64),
        Malformed,
        "the OpenEXR file is damaged or truncated: a chunk claims more than its {}x{} pixels",
        size.0,
        size.1
    );
    Ok(())
}

/// One of a file's images.
struct Part {
    number: usize,
    header: Header,
    /// Which of its channels become red, green, blue and alpha.
    channels: [Option<usize>; 4],
}

impl Part {
    fn chosen(headers: &[Header], reading: &Reading) -> Result<Self> {
        let layer = exr_layers::choose(headers, reading.exr_layer.as_deref())?;
        Ok(Self { number: layer.part, header: headers[layer.part].clone(), channels: layer.channels })
    }

    /// Copies what lies within the display window.
    fn place(&self, block: &UncompressedBlock, image: &mut HdrImage, overflows: &mut Overflows) {
        let (size, display, data) =
            (image.size(), self.header.shared_attributes.display_window, self.header.data_window());
        let shift = [(data.position.0, display.position.0), (data.position.1, display.position.1)]
            .map(|(data, display)| i64::from(data) - i64::from(display));
        let within = |place: usize, shift: i64, side: usize| {
            usize::try_from(place as i64 + shift).ok().filter(|&at| at < side)
        };
        for line in block.lines(&self.header.channels).filter(|line| line.location.layer == self.number) {
            let (at, channel) = (line.location.position, line.location.channel);
            let Some(y) = within(at.1, shift[1], size.height) else { continue };
            let (row, kind) =
                (&mut image.halves_mut()[y * size.width..], self.header.channels.list[channel].sample_type);
            for c in (0..4).filter(|&c| self.channels[c] == Some(channel)) {
                for (x, bytes) in (at.0..).zip(line.value.chunks_exact(kind.bytes_per_sample())) {
                    let Some(x) = within(x, shift[0], size.width) else { continue };
                    row[x][c] = match kind {
                        SampleType::F16 => pod_read_unaligned(bytes),
                        SampleType::F32 => overflows.half(y * size.width + x, c, pod_read_unaligned(bytes)),
                        SampleType::U32 => {
                            overflows.half(y * size.width + x, c, pod_read_unaligned::<u32>(bytes) as f32)
                        }
                    };
                }
            }
        }
    }

    fn has_other_primaries(&self) -> bool {
        self.header.shared_attributes.chromaticities.is_some_and(|own| {
            !are_bt709(
                [own.red, own.green, own.blue, own.white].map(|point| [point.0, point.1]).as_flattened(),
            )
        })
    }
}
