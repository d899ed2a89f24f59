//! Writes KTX2, plain or with Zstandard levels.

use super::zstd::compress;
use crate::runtime::container::ktx::{ALPHA_KEY, NORMAL_MAP_KEY, SWIZZLE_KEY};
use crate::runtime::container::{ZstdLevel, native};
use crate::runtime::error::{Result, error};
use crate::runtime::image::normals::Axes;
use crate::runtime::texture::{Description, Texture};
use crate::runtime::values::{AlphaMode, Shape};
use ktx2::{Header, LevelIndex, SupercompressionScheme, dfd};
use rayon::prelude::*;
use std::borrow::Cow;
use std::io::Write;

pub(super) fn write(texture: &Texture, zstd: Option<ZstdLevel>, out: &mut dyn Write) -> Result<()> {
    let Description { width, height, levels, layers, shape, color_space, alpha, .. } = texture.description();
    let names = native::names(texture.descriptor())?;
    let opaque_names = names.vulkan_opaque.filter(|_| alpha == AlphaMode::Opaque);
    let format = opaque_names.unwrap_or(names.vulkan).name_for(color_space);
    let (basic, type_size) =
        dfd::Basic::from_format_with(format, alpha == AlphaMode::Premultiplied, None, None, None)
            .map_err(|cause| error!(InvalidArgument, "cannot describe {format:?} in KTX2: {cause}"))?;
    let alignment = if zstd.is_some() { 1 } else { usize::from(basic.bytes_planes[0]) };
    let block = dfd::Block::Basic(basic).to_vec();
    let descriptor = [&(block.len() as u32 + 4).to_le_bytes()[..], &block].concat();
    // A reader takes alpha for straight, unless the format has none or the descriptor says "premultiplied".
    let has_alpha = opaque_names.is_none() && texture.format().channels() == 4;
    let is_untold = has_alpha && matches!(alpha, AlphaMode::Opaque | AlphaMode::Data);
    let keys = keys_and_values(texture, is_untold.then_some(alpha));

    let level = |level| -> Result<(Cow<[u8]>, usize)> {
        let parts: Vec<_> =
            (0..layers).map(|layer| texture.level_bytes(level, layer)).collect::<Result<_>>()?;
        let plain = if let [only] = parts[..] { Cow::Borrowed(only) } else { parts.concat().into() };
        let length = plain.len();
        Ok((if let Some(effort) = zstd { compress(&plain, effort)?.into() } else { plain }, length))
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
        supercompression_scheme: zstd.and(Some(SupercompressionScheme::Zstandard)),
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

/// The keys and values, with the `alpha` mode, if the rest of the file does not tell it. KTX2 wants them sorted.
fn keys_and_values(texture: &Texture, alpha: Option<AlphaMode>) -> Vec<u8> {
    let unpacking = |swizzle| Axes::new(swizzle, texture.descriptor().channels).unpacking().to_string();
    let pairs = [
        (SWIZZLE_KEY, texture.normal_swizzle().map(unpacking)),
        ("KTXwriter", Some("texnodal".into())),
        (ALPHA_KEY, alpha.map(|alpha| alpha.name().into())),
        (NORMAL_MAP_KEY, texture.description().normals.map(|swizzle| swizzle.to_string())),
    ];
    pairs.into_iter().filter_map(|(key, value)| Some(entry(key, &value?))).flatten().collect()
}

fn entry(key: &str, value: &str) -> Vec<u8> {
    let pair = format!("{key}\0{value}\0");
    let mut entry = [&(pair.len() as u32).to_le_bytes(), pair.as_bytes()].concat();
    entry.resize(entry.len().next_multiple_of(4), 0);
    entry
}
