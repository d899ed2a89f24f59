//! Reads DDS as its many writers write it.
//!
//! Sizes follow from the format, width and height. The fields that give sizes are often wrong, and are not trusted.

use super::header::*;
use crate::container::kind::Container;
use crate::container::masks::{Masks, RGBA8};
use crate::container::native::{self, unsupported};
use crate::container::pixels::Pixels;
use crate::container::stored::{Loaded, Stored};
use crate::error::{Error, Result, ensure, error};
use crate::format::Format;
use crate::image::check_size;
use crate::texture::Description;
use crate::values::{AlphaMode, ColorSpace, Shape};
use crate::warning::Warning;
use ddsfile::{D3D10ResourceDimension, DxgiFormat as Dxgi, Header10, MiscFlag};

/// The numbers that DXGI once had for ASTC, which the ddsfile crate does not know. Each footprint has four, in Vulkan's
/// order: typeless, linear, sRGB and a spare.
const ASTC: std::ops::RangeInclusive<u32> = 133..=187;

fn cut_short() -> Error {
    error!(Malformed, "the DDS file is truncated within its header")
}

pub(in crate::container) fn read(bytes: &[u8]) -> Result<Loaded> {
    let (header, mut rest) =
        bytes[Container::DDS_MAGIC.len()..].split_at_checked(size_of::<Header>()).ok_or_else(cut_short)?;
    let header: Header = bytemuck::pod_read_unaligned(header);
    check_size(header.width, header.height)?;
    ensure!(
        header.caps2 & VOLUME == 0 || header.depth <= 1,
        Unsupported,
        "volume textures are not supported"
    );
    let is_cube = header.caps2 & CUBE != 0;
    let mut description = Description {
        width: header.width,
        height: header.height,
        levels: 1,
        layers: if is_cube { 6 } else { 1 },
        shape: if is_cube { Shape::Cube } else { Shape::Single },
        color_space: ColorSpace::Srgb,
        alpha: AlphaMode::Straight,
        normals: None,
    };
    // Some writers set the count of levels and its capability bit, but not its flag.
    let is_counted = header.flags & HAS_MIP_COUNT != 0 || header.caps & MIPMAP != 0;
    let counted = if is_counted { header.mip_count.max(1) } else { 1 };
    description.levels = counted.min(description.size(0).full_levels());

    // And some set a code and no flag.
    let has_code = header.pixel_flags & FOUR_CC != 0
        || header.pixel_flags & (RGB | LUMINANCE | ALPHA_ONLY | PALETTE) == 0 && header.four_cc != [0; 4];
    let stored = if has_code && header.four_cc == DX10 {
        read_extension(&mut rest, &mut description)?
    } else {
        ensure!(
            !is_cube || header.caps2 & ALL_FACES == ALL_FACES,
            Unsupported,
            "cube maps with missing faces are not supported"
        );
        if has_code {
            by_code(&header.four_cc, &mut description)?
        } else if header.pixel_flags & PALETTE != 0 {
            let (stored, pixels) =
                (Stored::Pixels(Pixels::Masked(RGBA8), 1), through_palette(&header, rest)?);
            return read_surfaces(stored, description, counted, &pixels);
        } else {
            by_masks(&header, &description, rest.len())?
        }
    };
    if stored.descriptor().channels < 3 || stored.descriptor().texel.is_half() {
        description.color_space = ColorSpace::Linear;
    }
    read_surfaces(stored, description, counted, rest)
}

/// Reads the surfaces. DDS stores all the levels of one layer before the next layer. `counted` is the number of levels
/// that the header claims.
fn read_surfaces(stored: Stored, mut description: Description, counted: u32, data: &[u8]) -> Result<Loaded> {
    let lengths = stored.level_lengths(&description)?;
    let ends: Vec<usize> = (0..=lengths.len()).map(|levels| lengths[..levels].iter().sum()).collect();
    let (layers, whole, promised) = (description.layers as usize, ends[lengths.len()], description.levels);
    // Levels beyond 1x1 may be stored again at that size, or only counted.
    let with_surplus = whole as u64 + u64::from(counted - promised) * lengths[lengths.len() - 1] as u64;
    let stride = match ends[1..].iter().find(|&&end| end * layers == data.len()) {
        // Every layer stops at the same level.
        Some(&end) => end,
        None if with_surplus.saturating_mul(layers as u64) <= data.len() as u64 => with_surplus as usize,
        None => whole,
    };
    let of_last_layer = data.len().saturating_sub((layers - 1) * stride);
    description.levels = ends[1..].iter().filter(|&&end| end <= of_last_layer).count() as u32;
    let (present, needed) = (data.len(), whole * layers);
    ensure!(
        description.levels > 0,
        Malformed,
        "the DDS file is truncated: it has {present} of {needed} bytes of blocks"
    );
    let missing = (description.levels < promised)
        .then_some(Warning::MissingLevels { present: description.levels, promised });
    stored.assemble(description, missing.into_iter().collect(), |level, layer| {
        &data[layer * stride + ends[level]..][..lengths[level]]
    })
}

/// A legacy header has no colour space. Colour formats are taken as sRGB, which they nearly always are.
fn by_code(code: &[u8; 4], description: &mut Description) -> Result<Stored> {
    if matches!(code, b"DXT2" | b"DXT4") {
        description.alpha = AlphaMode::Premultiplied;
    }
    let native = native::formats()
        .find(|(_, names)| names.direct3d.as_ref().is_some_and(|names| names.four_cc.contains(&code)));
    match code {
        _ if let Some((descriptor, _)) = native => Ok(Stored::Native(descriptor)),
        b"DXT2" | b"DXT3" => Ok(Stored::Bc2),
        b"BC4S" => Ok(Stored::Signed(Format::Bc4)),
        b"BC5S" => Ok(Stored::Signed(Format::Bc5)),
        _ if let Some(pixels) = Pixels::of_direct3d_9(u32::from_le_bytes(*code)) => {
            Ok(Stored::Pixels(pixels, 1))
        }
        _ => Err(unsupported(format_args!("with FourCC \"{}\"", code.escape_ascii()))),
    }
}

/// Uncompressed pixels, of which there are `length` bytes.
fn by_masks(header: &Header, description: &Description, length: usize) -> Result<Stored> {
    let ([red, green, blue, alpha], flags, bits) = (header.masks, header.pixel_flags, header.bit_count);
    let alpha = if flags & (ALPHA_PIXELS | ALPHA_ONLY) != 0 { alpha } else { 0 };
    let channels = match flags & (RGB | LUMINANCE | ALPHA_ONLY) {
        ALPHA_ONLY => [0, 0, 0, alpha],
        0 => [0; 4],
        _ if flags & LUMINANCE != 0 || green | blue == 0 => [red, red, red, alpha],
        _ => [red, green, blue, alpha],
    };
    let masks = Masks::new(bits, channels).or_else(|| usual_masks(flags, bits, alpha)).ok_or_else(|| {
        unsupported(format_args!("of {bits} bits with the flags {flags:#x} and masks {:x?}", header.masks))
    })?;
    // Rows are packed, but by writers that pad them to a word as Direct3D does in memory.
    let padded = Stored::Pixels(Pixels::Masked(masks), 4);
    let is_padded =
        padded.level_lengths(description)?.iter().sum::<usize>() * description.layers as usize == length;
    Ok(if is_padded { padded } else { Stored::Pixels(Pixels::Masked(masks), 1) })
}

/// The masks that grey or alpha has at so many `bits`, for the writers that give none, or those of RGBA.
fn usual_masks(flags: u32, bits: u32, alpha: u32) -> Option<Masks> {
    match (flags & (RGB | LUMINANCE | ALPHA_ONLY), bits) {
        (ALPHA_ONLY, 8) => Masks::new(8, [0, 0, 0, 0xff]),
        // Some writers count only the bits of grey.
        (LUMINANCE, 8) if alpha == 0xff00 => Masks::new(16, [0xff, 0xff, 0xff, 0xff00]),
        (LUMINANCE, 8) => Masks::new(8, [0xff, 0xff, 0xff, 0]),
        (LUMINANCE, 16) if flags & ALPHA_PIXELS != 0 => Masks::new(16, [0xff, 0xff, 0xff, 0xff00]),
        (LUMINANCE, 16) => Masks::new(16, [0xffff, 0xffff, 0xffff, 0]),
        _ => None,
    }
}

/// Looks each pixel up in the 256 colours that `data` starts with. A pixel is an index, and then any alpha of its own.
fn through_palette(header: &Header, data: &[u8]) -> Result<Vec<u8>> {
    let bits = header.bit_count;
    ensure!(
        matches!(bits, 8 | 16),
        Unsupported,
        "DDS with a palette and {bits} bits a pixel is not supported"
    );
    let (palette, pixels) = data
        .split_at_checked(256 * 4)
        .ok_or_else(|| error!(Malformed, "the DDS file is truncated within its palette"))?;
    // The fourth byte of an entry was once for flags, and writers with no alpha leave it at 0.
    let palette: &[[u8; 4]] = palette.as_chunks().0;
    let has_alpha = palette.iter().any(|color| color[3] != 0);
    let color_of = |pixel: &[u8]| {
        let [r, g, b, alpha] = palette[usize::from(pixel[0])];
        [r, g, b, pixel.get(1).copied().unwrap_or(if has_alpha { alpha } else { 255 })]
    };
    Ok(pixels.chunks_exact(bits as usize / 8).flat_map(color_of).collect())
}

fn read_extension(rest: &mut &[u8], description: &mut Description) -> Result<Stored> {
    let (&(mut extension), after) = rest.split_first_chunk::<20>().ok_or_else(cut_short)?;
    let astc = astc_by_dxgi(bytemuck::pod_read_unaligned(&extension[..4]));
    if astc.is_some() {
        extension[..4].fill(0);
    }
    *rest = after;
    let header = Header10::read(&extension[..]).map_err(|cause| match cause {
        ddsfile::Error::Io(_) => cut_short(),
        cause => error!(Malformed, "the DDS header is damaged: {cause}").caused_by(cause),
    })?;
    ensure!(
        header.resource_dimension != D3D10ResourceDimension::Texture3D,
        Unsupported,
        "volume textures are not supported"
    );
    let stored;
    (stored, description.color_space) = astc.map_or_else(|| by_dxgi(header.dxgi_format), Ok)?;
    description.alpha =
        ALPHA_MODES.iter().find(|row| row.1 == header.alpha_mode).map_or(AlphaMode::Straight, |row| row.0);
    let elements = header.array_size.max(1);
    if header.misc_flag.contains(MiscFlag::TEXTURECUBE)
        || description.shape == Shape::Cube && elements.is_multiple_of(6)
    {
        (description.shape, description.layers) = (Shape::Cube, 6);
        // The array's size should count cubes, but some writers count faces. Such a file is too short for that many
        // cubes, which tells the two apart.
        let of_cubes = 6 * u64::from(elements) * stored.level_lengths(description)?[0] as u64;
        let counts_faces = elements.is_multiple_of(6) && of_cubes > rest.len() as u64;
        description.layers = if counts_faces { elements } else { elements.saturating_mul(6) };
    } else if elements > 1 {
        (description.shape, description.layers) = (Shape::Array, elements);
    }
    Ok(stored)
}

fn astc_by_dxgi(number: u32) -> Option<(Stored, ColorSpace)> {
    let place = ASTC.contains(&number).then(|| number - ASTC.start())?;
    let linear = ktx2::Format::ASTC_4x4_UNORM_BLOCK.value() + place / 4 * 2;
    let (descriptor, _) = native::formats().find(|(_, names)| names.vulkan.linear.value() == linear)?;
    Some((
        Stored::Native(descriptor),
        *[ColorSpace::Linear, ColorSpace::Linear, ColorSpace::Srgb].get(place as usize % 4)?,
    ))
}

fn by_dxgi(dxgi: Dxgi) -> Result<(Stored, ColorSpace)> {
    let native = native::formats().find_map(|(descriptor, names)| {
        let names = names.direct3d.as_ref()?;
        let typeless = (dxgi == names.typeless).then_some(ColorSpace::Linear);
        Some((Stored::Native(descriptor), names.dxgi.color_space_of(dxgi).or(typeless)?))
    });
    let other = match dxgi {
        Dxgi::BC2_UNorm | Dxgi::BC2_Typeless => Some((Stored::Bc2, ColorSpace::Linear)),
        Dxgi::BC2_UNorm_sRGB => Some((Stored::Bc2, ColorSpace::Srgb)),
        Dxgi::BC4_SNorm => Some((Stored::Signed(Format::Bc4), ColorSpace::Linear)),
        Dxgi::BC5_SNorm => Some((Stored::Signed(Format::Bc5), ColorSpace::Linear)),
        _ => Pixels::of_dxgi(dxgi).map(|(pixels, color_space)| (Stored::Pixels(pixels, 1), color_space)),
    };
    native.or(other).ok_or_else(|| unsupported(format_args!("{dxgi:?}")))
}
