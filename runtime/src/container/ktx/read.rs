//! Reads KTX2.

use super::basis::{self, Payload};
use super::keys;
use super::supercompression::{check_known, expand};
use crate::container::basis_lz;
use crate::container::native::{self, unsupported};
use crate::container::pixels::Pixels;
use crate::container::stored::{Loaded, Stored};
use crate::error::{Error, Result, ensure, error};
use crate::format::Format;
use crate::texture::{Description, Texture};
use crate::values::{AlphaMode, ColorSpace, Shape};
use crate::warning::Warning;
use ktx2::{ColorPrimaries, Format as Vulkan, Header, LevelIndex, SupercompressionScheme, dfd};
use std::ops::RangeInclusive;

/// Vulkan's numbers for the kinds of ASTC that are not read.
const HDR_ASTC: RangeInclusive<u32> = 1_000_066_000..=1_000_066_013;
const VOLUME_ASTC: RangeInclusive<u32> = 1_000_288_000..=1_000_288_029;

pub(in crate::container) fn read(bytes: &[u8]) -> Result<Loaded> {
    let head = bytes.first_chunk().ok_or_else(truncated)?;
    let header = Header::from_bytes(head)
        .map_err(|cause| error!(Malformed, "the KTX2 header is damaged: {cause}").caused_by(cause))?;
    let (payload, description, warnings) = describe(&header, bytes)?;
    let stored = match payload {
        Payload::Plain(stored) => stored,
        Payload::Etc1s { slices } => return Ok((read_etc1s(&header, bytes, slices, description)?, warnings)),
    };
    check_known(header.supercompression_scheme)?;
    let lengths = stored.level_lengths(&description)?;
    // Every level is checked before the texture is allocated, so a header alone cannot claim memory.
    let mut levels = Vec::new();
    for (number, (level, length)) in
        stored_levels(bytes, description.levels)?.into_iter().zip(&lengths).enumerate()
    {
        let needed = length.saturating_mul(description.layers as usize);
        levels.push(expand(header.supercompression_scheme, level, needed, number)?);
    }
    stored.assemble(description, warnings, |level, layer| {
        &levels[level][layer * lengths[level]..][..lengths[level]]
    })
}

fn read_etc1s(header: &Header, bytes: &[u8], slices: usize, description: Description) -> Result<Texture> {
    ensure!(
        header.supercompression_scheme == Some(SupercompressionScheme::BasisLZ),
        Unsupported,
        "ETC1S is supported only with the supercompression BasisLZ"
    );
    let global = section(bytes, header.index.sgd_byte_offset, header.index.sgd_byte_length)?;
    basis_lz::read(global, &stored_levels(bytes, description.levels)?, slices, description)
}

/// The bytes of so many levels, as they are in the file.
fn stored_levels(bytes: &[u8], count: u32) -> Result<Vec<&[u8]>> {
    let index = section(bytes, Header::LENGTH as u64, u64::from(count) * LevelIndex::LENGTH as u64)?;
    let entries = index.as_chunks().0.iter().map(LevelIndex::from_bytes);
    entries.map(|entry| section(bytes, entry.byte_offset, entry.byte_length)).collect()
}

fn truncated() -> Error {
    error!(Malformed, "the KTX2 file is truncated, or an offset in it is wrong")
}

fn section(bytes: &[u8], offset: u64, length: u64) -> Result<&[u8]> {
    let part = || bytes.get(offset.try_into().ok()?..)?.get(..length.try_into().ok()?);
    part().ok_or_else(truncated)
}

fn describe(header: &Header, bytes: &[u8]) -> Result<(Payload, Description, Vec<Warning>)> {
    // Only these bytes of the descriptor matter, and the ktx2 crate's parser overflows on a damaged one.
    let descriptor =
        section(bytes, header.index.dfd_byte_offset.into(), header.index.dfd_byte_length.into())?;
    let Some(&[model, primaries, _, flags]) = descriptor.get(12..16) else { return Err(truncated()) };
    let keys = section(bytes, header.index.kvd_byte_offset.into(), header.index.kvd_byte_length.into())?;
    basis::check_not_newer(model)?;
    let (payload, color_space, named_alpha) = match header.format {
        Some(name) => by_vulkan(name).map(|(stored, color_space, is_opaque)| {
            (
                Payload::Plain(stored),
                color_space,
                if is_opaque { AlphaMode::Opaque } else { AlphaMode::Straight },
            )
        })?,
        None => basis::describe(descriptor)?,
    };
    let is_opaque = named_alpha == AlphaMode::Opaque;
    ensure!(header.pixel_depth <= 1, Unsupported, "volume textures are not supported");
    let shape = shape_of(header.face_count, header.layer_count)?;
    let description = Description {
        width: header.pixel_width,
        height: header.pixel_height.max(1),
        levels: header.level_count.max(1),
        layers: header.layer_count.max(1).saturating_mul(header.face_count),
        shape,
        color_space,
        alpha: match flags & dfd::DataFormatFlags::ALPHA_PREMULTIPLIED.bits() != 0 {
            _ if is_opaque => AlphaMode::Opaque,
            true => AlphaMode::Premultiplied,
            false => keys::alpha_mode(keys).unwrap_or(named_alpha),
        },
        normals: keys::normals(keys),
    };
    let channels = match payload {
        _ if is_opaque => 3,
        Payload::Plain(stored) => stored.channels(),
        Payload::Etc1s { .. } => 4,
    };
    let mut warnings: Vec<_> = keys::unapplied(keys, channels).collect();
    let is_foreign =
        ColorPrimaries::new(primaries).is_some_and(|primaries| primaries != ColorPrimaries::BT709);
    warnings.extend(is_foreign.then_some(Warning::Primaries(primaries)));
    Ok((payload, description, warnings))
}

/// The shape of a texture with so many `faces`, and so many `elements` of an array, which is 0 if it is none.
pub(super) fn shape_of(faces: u32, elements: u32) -> Result<Shape> {
    match (faces, elements) {
        (1, 0) => Ok(Shape::Single),
        (1, _) => Ok(Shape::Array),
        (6, _) => Ok(Shape::Cube),
        _ => Err(error!(Malformed, "a KTX file has 1 or 6 faces, not {faces}")),
    }
}

/// How texels are stored, their colour space, and whether the name says that a format with alpha has none.
pub(super) fn by_vulkan(name: Vulkan) -> Result<(Stored, ColorSpace, bool)> {
    let native = native::formats().find_map(|(descriptor, names)| {
        let as_opaque = names.vulkan_opaque.and_then(|opaque| opaque.color_space_of(name));
        Some((
            Stored::Native(descriptor),
            as_opaque.or(names.vulkan.color_space_of(name))?,
            as_opaque.is_some(),
        ))
    });
    let other = match name {
        Vulkan::BC2_UNORM_BLOCK => Some((Stored::Bc2, ColorSpace::Linear)),
        Vulkan::BC2_SRGB_BLOCK => Some((Stored::Bc2, ColorSpace::Srgb)),
        Vulkan::BC4_SNORM_BLOCK => Some((Stored::Signed(Format::Bc4), ColorSpace::Linear)),
        Vulkan::BC5_SNORM_BLOCK => Some((Stored::Signed(Format::Bc5), ColorSpace::Linear)),
        _ => Pixels::of_vulkan(name).map(|(pixels, color_space)| (Stored::Pixels(pixels, 1), color_space)),
    };
    native.or(other.map(|(stored, color_space)| (stored, color_space, false))).ok_or_else(|| {
        match name.value() {
            number if HDR_ASTC.contains(&number) => unsupported("HDR ASTC"),
            number if VOLUME_ASTC.contains(&number) => unsupported("3D ASTC"),
            _ => unsupported(format_args!("{name:?}")),
        }
    })
}
