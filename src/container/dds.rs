//! DDS: written with a DX10 header, and read with that or a legacy FourCC.
//!
//! Sizes follow from the format, width and height. The pitch field is often wrong, and is not read.

use super::native::{self, level_lengths, unsupported};
use crate::error::{Error, Result, ensure, error};
use crate::files::Container;
use crate::format::Format;
use crate::options::{AlphaMode, ColorSpace, Shape};
use crate::texture::{Description, Texture};
use ddsfile::{Caps, Caps2, D3D10ResourceDimension, Header, Header10, MiscFlag};
use std::io::Write;

const ALPHA_MODES: [(AlphaMode, ddsfile::AlphaMode); 4] = [
    (AlphaMode::Opaque, ddsfile::AlphaMode::Opaque),
    (AlphaMode::Straight, ddsfile::AlphaMode::Straight),
    (AlphaMode::Premultiplied, ddsfile::AlphaMode::PreMultiplied),
    (AlphaMode::Data, ddsfile::AlphaMode::Custom),
];

/// The numbers of the DXGI formats that are ASTC, which the ddsfile crate does not know.
const ASTC: std::ops::RangeInclusive<u32> = 133..=188;

fn describe(cause: ddsfile::Error) -> Error {
    match cause {
        ddsfile::Error::Io(_) => error!(Malformed, "the DDS file is truncated within its header"),
        cause => error!(Malformed, "the DDS header is damaged: {cause}"),
    }
}

pub(super) fn write(texture: &Texture, out: &mut dyn Write) -> Result<()> {
    let Description { width, height, levels, layers, shape, color_space, alpha } = texture.description;
    let dxgi = native::names(texture.format())?.dxgi.name_for(color_space);
    let alpha =
        ALPHA_MODES.iter().find(|row| row.0 == alpha).map_or(ddsfile::AlphaMode::Unknown, |row| row.1);
    let cube = shape == Shape::Cube;
    let faces = cube.then_some(Caps2::CUBEMAP | Caps2::CUBEMAP_ALLFACES);
    let mut header =
        Header::new_dxgi(height, width, None, dxgi, Some(levels), Some(layers), faces).map_err(describe)?;
    header.spf = ddsfile::PixelFormat {
        flags: ddsfile::PixelFormatFlags::FOURCC,
        fourcc: Some(ddsfile::FourCC(ddsfile::FourCC::DX10)),
        ..Default::default()
    };
    let elements = if cube { layers / 6 } else { layers };
    let mut head = Container::DDS_MAGIC.to_vec();
    header.write(&mut head).map_err(describe)?;
    Header10::new(dxgi, cube, D3D10ResourceDimension::Texture2D, elements, alpha)
        .write(&mut head)
        .map_err(describe)?;
    out.write_all(&head)?;
    for (layer, level) in (0..layers).flat_map(|layer| (0..levels).map(move |level| (layer, level))) {
        out.write_all(texture.level_bytes(level, layer)?)?;
    }
    Ok(())
}

pub(super) fn read(bytes: &[u8]) -> Result<Texture> {
    let mut rest = &bytes[Container::DDS_MAGIC.len()..];
    let header = Header::read(&mut rest).map_err(describe)?;
    let volume = header.caps2.contains(Caps2::VOLUME) && header.depth.is_some_and(|depth| depth > 1);
    ensure!(!volume, Unsupported, "volume textures are not supported");
    let cube = header.caps2.contains(Caps2::CUBEMAP);
    // Some writers set the count of levels and its capability bit, but not its flag.
    let unflagged_levels =
        header.caps.contains(Caps::MIPMAP).then(|| bytemuck::pod_read_unaligned(&bytes[28..32]));
    let mut description = Description {
        width: header.width,
        height: header.height,
        levels: header.mip_map_count.or(unflagged_levels).unwrap_or(1).max(1),
        layers: if cube { 6 } else { 1 },
        shape: if cube { Shape::Cube } else { Shape::Single },
        color_space: ColorSpace::Srgb,
        alpha: AlphaMode::Straight,
    };
    let format =
        match &header.spf.fourcc.ok_or_else(|| unsupported("of uncompressed pixels"))?.0.to_le_bytes() {
            b"DX10" => read_extension(&mut rest, &mut description)?,
            code => {
                let all_faces = !cube || header.caps2.contains(Caps2::CUBEMAP_ALLFACES);
                ensure!(all_faces, Unsupported, "cube maps with missing faces are not supported");
                legacy_format(code, &mut description)?
            }
        };
    if format.channels() < 3 {
        (description.color_space, description.alpha) = (ColorSpace::Linear, AlphaMode::Opaque);
    }
    let lengths = level_lengths(format, &description)?;
    let (needed, present) = (lengths.iter().sum::<usize>() * description.layers as usize, rest.len());
    ensure!(
        present >= needed,
        Malformed,
        "the DDS file is truncated: it has {present} of {needed} bytes of blocks"
    );
    let layer_length: usize = lengths.iter().sum();
    native::assemble(format, description, |level, layer| {
        &rest[layer * layer_length + lengths[..level].iter().sum::<usize>()..][..lengths[level]]
    })
}

/// A legacy header has no colour space. Colour formats are taken as sRGB, which they nearly always are.
fn legacy_format(code: &[u8; 4], description: &mut Description) -> Result<Format> {
    if code == b"DXT4" {
        description.alpha = AlphaMode::Premultiplied;
    }
    if let Some((format, _)) = native::formats().find(|(_, names)| names.four_cc.contains(&code)) {
        return Ok(format);
    }
    match code {
        b"DXT2" | b"DXT3" => Err(unsupported(format_args!("BC2 ({})", code.escape_ascii()))),
        b"BC4S" => Err(unsupported("signed BC4")),
        b"BC5S" => Err(unsupported("signed BC5")),
        _ => Err(unsupported(format_args!("with FourCC \"{}\"", code.escape_ascii()))),
    }
}

fn read_extension(rest: &mut &[u8], description: &mut Description) -> Result<Format> {
    if rest.first_chunk().is_some_and(|&number| ASTC.contains(&u32::from_le_bytes(number))) {
        return Err(unsupported("ASTC"));
    }
    let header = Header10::read(rest).map_err(describe)?;
    let volume = header.resource_dimension == D3D10ResourceDimension::Texture3D;
    ensure!(!volume, Unsupported, "volume textures are not supported");
    let known = native::formats().find_map(|(format, names)| {
        let typeless = (header.dxgi_format == names.dxgi_typeless).then_some(ColorSpace::Linear);
        Some((format, names.dxgi.color_space_of(header.dxgi_format).or(typeless)?))
    });
    let (format, color_space) = known.ok_or_else(|| {
        unsupported(
            format!("{:?}", header.dxgi_format)
                .replace("BC4_SNorm", "signed BC4")
                .replace("BC5_SNorm", "signed BC5"),
        )
    })?;
    let elements = header.array_size.max(1);
    (description.shape, description.layers) = match elements {
        _ if header.misc_flag.contains(MiscFlag::TEXTURECUBE) => (Shape::Cube, elements.saturating_mul(6)),
        1 => (description.shape, description.layers),
        _ => (Shape::Array, elements),
    };
    description.color_space = color_space;
    description.alpha =
        ALPHA_MODES.iter().find(|row| row.1 == header.alpha_mode).map_or(AlphaMode::Straight, |row| row.0);
    Ok(format)
}
