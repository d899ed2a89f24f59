//! Reads KTX 1, which names its format as OpenGL does and may be in either byte order.

use super::{keys, opengl};
use crate::container::kind::Container;
use crate::container::stored::Loaded;
use crate::error::{Error, Result, ensure, error};
use crate::texture::Description;
use crate::values::AlphaMode;
use bytemuck::{Pod, Zeroable};
use std::borrow::Cow;

/// What the first word of the header reads as in the file's own byte order.
const BYTE_ORDER_MARK: u32 = 0x0403_0201;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Header {
    byte_order_mark: u32,
    /// The type of a channel, which is 0 for a compressed format.
    kind: u32,
    /// The bytes that are reversed together in the other byte order.
    kind_bytes: u32,
    order: u32,
    internal_format: u32,
    base_format: u32,
    width: u32,
    height: u32,
    depth: u32,
    elements: u32,
    faces: u32,
    levels: u32,
    key_bytes: u32,
}

fn truncated() -> Error {
    error!(Malformed, "the KTX file is truncated")
}

fn take<'a>(rest: &mut &'a [u8], length: usize) -> Result<&'a [u8]> {
    rest.split_off(..length).ok_or_else(truncated)
}

pub(in crate::container) fn read(mut rest: &[u8]) -> Result<Loaded> {
    take(&mut rest, Container::KTX1_MAGIC.len())?;
    let words: [u32; 13] = bytemuck::pod_read_unaligned(take(&mut rest, size_of::<Header>())?);
    let is_swapped = words[0] != BYTE_ORDER_MARK;
    let header: Header = bytemuck::cast(if is_swapped { words.map(u32::swap_bytes) } else { words });
    ensure!(
        header.byte_order_mark == BYTE_ORDER_MARK,
        Malformed,
        "the KTX header is damaged: it has no byte order"
    );
    ensure!(header.depth <= 1, Unsupported, "volume textures are not supported");
    let (stored, color_space, is_opaque) = match header.kind {
        0 => opengl::compressed(header.internal_format)?,
        kind => {
            opengl::uncompressed(header.internal_format, header.order, kind).map(|(a, b)| (a, b, false))?
        }
    };
    let description = Description {
        width: header.width,
        height: header.height.max(1),
        levels: header.levels.max(1),
        layers: header.elements.max(1).saturating_mul(header.faces),
        shape: super::read::shape_of(header.faces, header.elements)?,
        color_space,
        alpha: if is_opaque { AlphaMode::Opaque } else { AlphaMode::Straight },
        normals: None,
    };
    let keys = take(&mut rest, header.key_bytes as usize)?;
    let warnings = keys::orientation(&with_little_endian_lengths(keys, is_swapped)).into_iter().collect();

    // A level starts with a length that follows from the header. Every surface is whole words, so nothing pads it.
    let (lengths, mut levels) = (stored.level_lengths(&description)?, Vec::new());
    let swapped_together = if is_swapped { header.kind_bytes.clamp(1, 4) as usize } else { 1 };
    for length in &lengths {
        take(&mut rest, 4)?;
        let mut level = Cow::Borrowed(take(&mut rest, length.saturating_mul(description.layers as usize))?);
        if swapped_together > 1 {
            level.to_mut().chunks_mut(swapped_together).for_each(<[u8]>::reverse);
        }
        levels.push(level);
    }
    stored.assemble(description, warnings, |level, layer| {
        &levels[level][layer * lengths[level]..][..lengths[level]]
    })
}

/// The keys and values as KTX2 has them. Each pair follows its length, and is padded to a whole word.
fn with_little_endian_lengths(keys: &[u8], is_swapped: bool) -> Vec<u8> {
    let (mut keys, mut start) = (keys.to_vec(), 0_usize);
    while is_swapped && let Some(length) = keys.get_mut(start..).and_then(<[u8]>::first_chunk_mut::<4>) {
        length.reverse();
        start = start.saturating_add((u32::from_le_bytes(*length) as usize).saturating_add(4 + 3) & !3);
    }
    keys
}
