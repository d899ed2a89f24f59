//! `.tnx`: a 64-byte header, then the storage buffer as it is. `docs/formats.md` specifies it.

use super::kind::Container;
use crate::error::{Result, ensure, error};
use crate::format::Format;
use crate::texture::{Description, Texture};
use crate::values::{AlphaMode, ColorSpace, Shape, Swizzle};
use bytemuck::{Pod, Zeroable};

const VERSION: u16 = 1;

// The bits of the header's flags.
const IS_NORMAL_MAP: u32 = 1;
const IS_SWIZZLED: u32 = 2;

/// A normal map's swizzle is in the flags from this bit up, with four bits for the source of each channel.
const SWIZZLE_SHIFT: usize = 16;

// A value's number in the header is its place in these lists.
const COLOR_SPACES: [ColorSpace; 2] = [ColorSpace::Linear, ColorSpace::Srgb];
const ALPHA_MODES: [AlphaMode; 4] =
    [AlphaMode::Opaque, AlphaMode::Straight, AlphaMode::Premultiplied, AlphaMode::Data];
const SHAPES: [Shape; 3] = [Shape::Single, Shape::Array, Shape::Cube];

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Header {
    magic: [u8; 8],
    version: u16,
    format: u16,
    color_space: u8,
    alpha: u8,
    shape: u8,
    levels: u8,
    width: u32,
    height: u32,
    layers: u32,
    flags: u32,
    parameters: [u32; 4],
    payload_length: u64,
    reserved: u32,
    checksum: u32,
}

impl Header {
    /// The CRC-32 of the whole file but the checksum itself.
    fn checksum(&self, payload: &[u8]) -> u32 {
        let mut crc = crc32fast::Hasher::new();
        crc.update(&bytemuck::bytes_of(self)[..std::mem::offset_of!(Self, checksum)]);
        crc.update(payload);
        crc.finalize()
    }
}

fn number<T: PartialEq>(list: &[T], value: T) -> u8 {
    list.iter().take_while(|&other| *other != value).count() as u8
}

fn lookup<T: Copy>(list: &[T], number: u8, what: &str) -> Result<T> {
    list.get(usize::from(number)).copied().ok_or_else(|| newer(format_args!("{what} {number}")))
}

fn newer(what: std::fmt::Arguments) -> crate::error::Error {
    error!(Unsupported, "{what} is unknown to this texnodal: a newer one may read the file")
}

fn flags_of(normals: Option<Swizzle>) -> u32 {
    match normals {
        None => 0,
        Some(Swizzle::RGBA) => IS_NORMAL_MAP,
        Some(swizzle) => {
            let field =
                |channel: usize| u32::from(swizzle.sources()[channel]) << (SWIZZLE_SHIFT + 4 * channel);
            IS_NORMAL_MAP | IS_SWIZZLED | (0..4).map(field).sum::<u32>()
        }
    }
}

/// The reverse of [`flags_of`], for the flags that it can give.
fn normals_of(flags: u32) -> Option<Swizzle> {
    match flags & IS_SWIZZLED {
        0 => (flags & IS_NORMAL_MAP != 0).then_some(Swizzle::RGBA),
        _ => Swizzle::from_sources(
            [0, 1, 2, 3].map(|channel| (flags >> (SWIZZLE_SHIFT + 4 * channel) & 15) as u8),
        ),
    }
}

/// The header that goes before a texture's buffer. It is made here so that one file knows the layout.
pub fn header_of(texture: &Texture) -> Result<[u8; size_of::<Header>()]> {
    // A texture from another container may have what this one does not hold.
    texture.check_payload()?;
    let (description, payload) = (texture.description, texture.buffer_bytes());
    let mut header = Header {
        magic: Container::TNX_MAGIC,
        version: VERSION,
        format: texture.descriptor.id,
        color_space: number(&COLOR_SPACES, description.color_space),
        alpha: number(&ALPHA_MODES, description.alpha),
        shape: number(&SHAPES, description.shape),
        levels: description.levels as u8,
        width: description.width,
        height: description.height,
        layers: description.layers,
        flags: flags_of(description.normals),
        parameters: texture.layout.parameter_words(),
        payload_length: payload.len() as u64,
        ..Header::zeroed()
    };
    header.checksum = header.checksum(payload);
    Ok(bytemuck::cast(header))
}

pub(super) fn read(bytes: &[u8]) -> Result<Texture> {
    let (header, payload) = bytes
        .split_at_checked(size_of::<Header>())
        .ok_or_else(|| error!(Malformed, "the file is truncated within its header"))?;
    let header: Header = bytemuck::pod_read_unaligned(header);
    if header.version != VERSION {
        return Err(newer(format_args!(".tnx version {}", header.version)));
    }
    crate::image::check_size(header.width, header.height)?;
    let (promised, present) = (header.payload_length, payload.len() as u64);
    ensure!(
        present >= promised,
        Malformed,
        "the file is truncated: its payload has {present} of {promised} bytes"
    );
    ensure!(
        present == promised,
        Malformed,
        "the file has {} stray bytes after its payload",
        present - promised
    );
    ensure!(
        header.checksum == header.checksum(payload),
        Malformed,
        "the checksum is wrong: the file is corrupt"
    );
    let normals = normals_of(header.flags);
    if header.flags != flags_of(normals) || header.reserved != 0 {
        return Err(newer(format_args!("a reserved field of the header")));
    }
    let format = Format::with_id(header.format)
        .filter(|format| format.has_shader())
        .ok_or_else(|| newer(format_args!("format {}", header.format)))?;
    let layout = (format.codec().layout)(header.parameters)
        .filter(|layout| layout.parameter_words() == header.parameters)
        .ok_or_else(|| newer(format_args!("the variant {:?} of {format}", header.parameters)))?;
    let description = Description {
        width: header.width,
        height: header.height,
        levels: header.levels.into(),
        layers: header.layers,
        shape: lookup(&SHAPES, header.shape, "shape")?,
        color_space: lookup(&COLOR_SPACES, header.color_space, "colour space")?,
        alpha: lookup(&ALPHA_MODES, header.alpha, "alpha mode")?,
        normals,
    };
    let variant = format.descriptors().iter().find(|variant| variant.plain_parameters() == header.parameters);
    Texture::from_buffer(variant.unwrap_or(format.descriptor()), layout, description, payload)
}
