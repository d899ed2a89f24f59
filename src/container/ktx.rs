//! Writes KTX2, plain or with its levels in Zstandard or BasisLZ.

use super::basis_lz::{self, Packed};
use super::ktx_naming::Naming;
use super::zstd::compress;
use crate::runtime::container::ZstdLevel;
use crate::runtime::container::ktx::{ALPHA_KEY, NORMAL_MAP_KEY, SWIZZLE_KEY};
use crate::runtime::error::Result;
use crate::runtime::format::Format;
use crate::runtime::image::normals::Axes;
use crate::runtime::texture::{Description, Texture};
use crate::runtime::values::{AlphaMode, Shape};
use ktx2::{Header, LevelIndex, SupercompressionScheme, dfd};
use rayon::prelude::*;
use std::borrow::Cow;
use std::io::Write;

/// What a file holds of the texels.
struct Payload<'a> {
    scheme: Option<SupercompressionScheme>,
    /// What the supercompression of all the levels shares.
    global: Vec<u8>,
    /// Each level as it is stored, and its length without supercompression, which is 0 with BasisLZ.
    levels: Vec<(Cow<'a, [u8]>, usize)>,
}

/// The global data starts at a multiple of this.
const GLOBAL_ALIGNMENT: usize = 8;

impl<'a> Payload<'a> {
    fn of(texture: &'a Texture, zstd: Option<ZstdLevel>) -> Result<Self> {
        if texture.format() == Format::Etc1s {
            let Packed { global, levels } = basis_lz::pack(texture)?;
            let levels = levels.into_iter().map(|level| (level.into(), 0)).collect();
            return Ok(Self { scheme: Some(SupercompressionScheme::BasisLZ), global, levels });
        }
        let level = |level| -> Result<(Cow<[u8]>, usize)> {
            let parts: Vec<_> = (0..texture.layers())
                .map(|layer| texture.level_bytes(level, layer))
                .collect::<Result<_>>()?;
            let plain = if let [only] = parts[..] { Cow::Borrowed(only) } else { parts.concat().into() };
            let length = plain.len();
            Ok((if let Some(effort) = zstd { compress(&plain, effort)?.into() } else { plain }, length))
        };
        let levels = (0..texture.levels()).into_par_iter().map(level).collect::<Result<_>>()?;
        Ok(Self { scheme: zstd.and(Some(SupercompressionScheme::Zstandard)), global: Vec::new(), levels })
    }
}

pub(super) fn write(texture: &Texture, zstd: Option<ZstdLevel>, out: &mut dyn Write) -> Result<()> {
    let Description { width, height, levels, layers, shape, alpha, .. } = texture.description();
    let Naming { format, type_size, basic, has_alpha } = Naming::of(texture)?;
    let Payload { scheme, global, levels: data } = Payload::of(texture, zstd)?;
    let alignment = if scheme.is_some() { 1 } else { usize::from(basic.bytes_planes[0]) };
    let block = dfd::Block::Basic(basic).to_vec();
    let descriptor = [&(block.len() as u32 + 4).to_le_bytes()[..], &block].concat();
    // A reader takes alpha for straight, unless the format has none or the descriptor says "premultiplied".
    let is_untold = has_alpha && matches!(alpha, AlphaMode::Opaque | AlphaMode::Data);
    let keys = keys_and_values(texture, is_untold.then_some(alpha));

    let descriptor_offset = Header::LENGTH + data.len() * LevelIndex::LENGTH;
    let keys_end = descriptor_offset + descriptor.len() + keys.len();
    let global_offset = if global.is_empty() { 0 } else { keys_end.next_multiple_of(GLOBAL_ALIGNMENT) };
    let faces = if shape == Shape::Cube { 6 } else { 1 };
    let header = Header {
        format,
        type_size,
        pixel_width: width,
        pixel_height: height,
        pixel_depth: 0,
        layer_count: if shape == Shape::Array || layers > faces { layers / faces } else { 0 },
        face_count: faces,
        level_count: levels,
        supercompression_scheme: scheme,
        index: ktx2::Index {
            dfd_byte_offset: descriptor_offset as u32,
            dfd_byte_length: descriptor.len() as u32,
            kvd_byte_offset: (descriptor_offset + descriptor.len()) as u32,
            kvd_byte_length: keys.len() as u32,
            sgd_byte_offset: global_offset as u64,
            sgd_byte_length: global.len() as u64,
        },
    };
    // Levels are stored smallest first. Each is a whole number of blocks, so only the first needs padding.
    let start = keys_end.max(global_offset + global.len()).next_multiple_of(alignment);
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
    head.resize(start - global.len(), 0);
    out.write_all(&[head, global].concat())?;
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
