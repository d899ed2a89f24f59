//! KTX 2.0, plain or with Zstandard levels.

use super::native::{self, level_lengths, unsupported};
use crate::error::{Result, ensure, error};
use crate::format::Format;
use crate::options::{AlphaMode, Shape};
use crate::texture::{Description, Texture};
use ktx2::{ColorModel, Header, KeyValueDataIterator, LevelIndex, SupercompressionScheme, dfd};
use rayon::prelude::*;
use ruzstd::decoding::StreamingDecoder;
use ruzstd::encoding::{CompressionLevel, compress_to_vec};
use std::borrow::Cow;
use std::io::{Read, Write};

/// The descriptor can only say "premultiplied", so a key of our own keeps the other alpha modes.
const ALPHA_KEY: &str = "texnodalAlphaMode";

pub(super) fn write(texture: &Texture, zstd: bool, out: &mut dyn Write) -> Result<()> {
    let Description { width, height, levels, layers, shape, color_space, alpha } = texture.description;
    let names = native::names(texture.format())?;
    let opaque_names = names.vulkan_opaque.filter(|_| alpha == AlphaMode::Opaque);
    let format = opaque_names.unwrap_or(names.vulkan).name_for(color_space);
    let (basic, type_size) =
        dfd::Basic::from_format_with(format, alpha == AlphaMode::Premultiplied, None, None, None)
            .map_err(|cause| error!(InvalidArgument, "cannot describe {format:?} in KTX2: {cause}"))?;
    let alignment = if zstd { 1 } else { usize::from(basic.bytes_planes[0]) };
    let block = dfd::Block::Basic(basic).to_vec();
    let descriptor = [&(block.len() as u32 + 4).to_le_bytes()[..], &block].concat();
    let keys = [key_value("KTXwriter", "texnodal"), key_value(ALPHA_KEY, alpha.name())].concat();

    let level = |level| -> Result<(Cow<[u8]>, usize)> {
        let parts: Vec<_> =
            (0..layers).map(|layer| texture.level_bytes(level, layer)).collect::<Result<_>>()?;
        let plain = if let [only] = parts[..] { Cow::Borrowed(only) } else { parts.concat().into() };
        let length = plain.len();
        Ok((if zstd { compress_to_vec(&*plain, CompressionLevel::Fastest).into() } else { plain }, length))
    };
    let data: Vec<_> = (0..levels).into_par_iter().map(level).collect::<Result<_>>()?;

    let descriptor_offset = Header::LENGTH + data.len() * LevelIndex::LENGTH;
    let faces = if shape == Shape::Cube { 6 } else { 1 };
    let header = Header {
        format: Some(format),
        type_size,
        pixel_width: width,
        pixel_height: height,
        pixel_depth: 0,
        layer_count: if shape == Shape::Array || layers > faces { layers / faces } else { 0 },
        face_count: faces,
        level_count: levels,
        supercompression_scheme: zstd.then_some(SupercompressionScheme::Zstandard),
        index: ktx2::Index {
            dfd_byte_offset: descriptor_offset as u32,
            dfd_byte_length: descriptor.len() as u32,
            kvd_byte_offset: (descriptor_offset + descriptor.len()) as u32,
            kvd_byte_length: keys.len() as u32,
            sgd_byte_offset: 0,
            sgd_byte_length: 0,
        },
    };
    // Levels are stored smallest first. Each is a whole number of blocks, so only the first needs padding.
    let start = (descriptor_offset + descriptor.len() + keys.len()).next_multiple_of(alignment);
    let mut head = header.as_bytes().to_vec();
    for (level, (stored, plain_length)) in data.iter().enumerate() {
        let index = LevelIndex {
            byte_offset: (start + data[level + 1..].iter().map(|smaller| smaller.0.len()).sum::<usize>())
                as u64,
            byte_length: stored.len() as u64,
            uncompressed_byte_length: *plain_length as u64,
        };
        head.extend(index.as_bytes());
    }
    head.extend(descriptor.iter().chain(&keys));
    head.resize(start, 0);
    out.write_all(&head)?;
    Ok(data.iter().rev().try_for_each(|(stored, _)| out.write_all(stored))?)
}

fn key_value(key: &str, value: &str) -> Vec<u8> {
    let pair = format!("{key}\0{value}\0");
    let mut entry = [&(pair.len() as u32).to_le_bytes(), pair.as_bytes()].concat();
    entry.resize(entry.len().next_multiple_of(4), 0);
    entry
}

pub(super) fn read(bytes: &[u8]) -> Result<Texture> {
    let head = bytes.first_chunk().ok_or_else(truncated)?;
    let header =
        Header::from_bytes(head).map_err(|cause| error!(Malformed, "the KTX2 header is damaged: {cause}"))?;
    let (format, description) = describe(&header, bytes)?;
    let zstd = match header.supercompression_scheme {
        None => false,
        Some(SupercompressionScheme::Zstandard) => true,
        Some(other) => return Err(error!(Unsupported, "{other:?} supercompression is not supported")),
    };
    let lengths = level_lengths(format, &description)?;
    // Every level is checked before the texture is allocated, so a header alone cannot claim memory.
    let mut levels = Vec::new();
    let index = section(bytes, Header::LENGTH as u64, (lengths.len() * LevelIndex::LENGTH) as u64)?;
    for (number, (entry, length)) in
        index.as_chunks().0.iter().map(LevelIndex::from_bytes).zip(&lengths).enumerate()
    {
        let stored = section(bytes, entry.byte_offset, entry.byte_length)?;
        let needed = length * description.layers as usize;
        let data = if zstd { inflate(stored, needed, number)?.into() } else { Cow::Borrowed(stored) };
        ensure!(
            data.len() == needed,
            Malformed,
            "level {number} does not have the {needed} bytes that its size takes"
        );
        levels.push(data);
    }
    native::assemble(format, description, |level, layer| {
        &levels[level][layer * lengths[level]..][..lengths[level]]
    })
}

fn truncated() -> crate::error::Error {
    error!(Malformed, "the KTX2 file is truncated, or an offset in it is wrong")
}

fn section(bytes: &[u8], offset: u64, length: u64) -> Result<&[u8]> {
    let part = || bytes.get(offset.try_into().ok()?..)?.get(..length.try_into().ok()?);
    part().ok_or_else(truncated)
}

/// Decompresses a level, stopping one byte beyond `limit`.
fn inflate(data: &[u8], limit: usize, level: usize) -> Result<Vec<u8>> {
    let damaged = |cause: &dyn std::fmt::Display| {
        error!(Malformed, "level {level} has damaged Zstandard data: {cause}")
    };
    // The decoder sets its window aside at once, and no level needs one much larger than itself.
    let window = (2 * limit as u64).max(128 << 20);
    let decoder =
        StreamingDecoder::new_with_max_window_size(data, window).map_err(|cause| damaged(&cause))?;
    let mut plain = Vec::new();
    decoder.take(limit as u64 + 1).read_to_end(&mut plain).map_err(|cause| damaged(&cause))?;
    Ok(plain)
}

fn describe(header: &Header, bytes: &[u8]) -> Result<(Format, Description)> {
    // Only two bytes of the descriptor matter, and the ktx2 crate's parser overflows on a damaged one.
    let descriptor =
        section(bytes, header.index.dfd_byte_offset.into(), header.index.dfd_byte_length.into())?;
    let (Some(&model), Some(&flags)) = (descriptor.get(12), descriptor.get(15)) else {
        return Err(truncated());
    };
    let keys = section(bytes, header.index.kvd_byte_offset.into(), header.index.kvd_byte_length.into())?;
    let name = header.format.ok_or_else(|| match ColorModel::new(model) {
        Some(ColorModel::ETC1S) => unsupported("Basis Universal ETC1S (BasisLZ)"),
        Some(ColorModel::UASTC) => unsupported("Basis Universal UASTC"),
        _ => unsupported("VK_FORMAT_UNDEFINED"),
    })?;
    let known = native::formats().find_map(|(format, names)| {
        let as_opaque = names.vulkan_opaque.and_then(|opaque| opaque.color_space_of(name));
        Some((format, as_opaque.or(names.vulkan.color_space_of(name))?, as_opaque.is_some()))
    });
    let (format, color_space, no_alpha) = known.ok_or_else(|| unsupported(format!("{name:?}")))?;
    ensure!(header.pixel_depth <= 1, Unsupported, "volume textures are not supported");
    let shape = match (header.face_count, header.layer_count) {
        (1, 0) => Shape::Single,
        (1, _) => Shape::Array,
        (6, _) => Shape::Cube,
        (faces, _) => return Err(error!(Malformed, "a KTX2 file has 1 or 6 faces, not {faces}")),
    };
    let ours = KeyValueDataIterator::new(keys).find(|&(key, _)| key == ALPHA_KEY);
    let ours = ours.and_then(|(_, value)| str::from_utf8(value).ok()?.trim_end_matches('\0').parse().ok());
    let description = Description {
        width: header.pixel_width,
        height: header.pixel_height.max(1),
        levels: header.level_count.max(1),
        layers: header.layer_count.max(1).saturating_mul(header.face_count),
        shape,
        color_space,
        alpha: match flags & dfd::DataFormatFlags::ALPHA_PREMULTIPLIED.bits() != 0 {
            _ if no_alpha || format.channels() < 4 => AlphaMode::Opaque,
            true => AlphaMode::Premultiplied,
            false => ours.unwrap_or(AlphaMode::Straight),
        },
    };
    Ok((format, description))
}
