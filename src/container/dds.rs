//! Writes DDS.

use crate::runtime::container::dds::header::*;
use crate::runtime::container::masks::RGBA8;
use crate::runtime::container::{Container, DdsHeader, native};
use crate::runtime::error::{Result, ensure, error};
use crate::runtime::texture::{Description, Texture};
use crate::runtime::values::{AlphaMode, Shape};
use bytemuck::Zeroable;
use ddsfile::{D3D10ResourceDimension, Header10};
use std::io::Write;

pub(super) fn write(texture: &Texture, kind: DdsHeader, out: &mut dyn Write) -> Result<()> {
    let Description { levels, layers, shape, color_space, alpha, .. } = texture.description();
    let (names, is_cube, mut header) =
        (native::direct3d_names(texture.descriptor())?, shape == Shape::Cube, common_header(texture)?);
    let (elements, mut extension) = (if is_cube { layers / 6 } else { layers }, Vec::new());
    if kind == DdsHeader::Legacy {
        ensure!(
            elements == 1,
            InvalidArgument,
            "a legacy DDS header cannot hold an array: use `dds_header = dx10`"
        );
        match names.four_cc.first() {
            Some(&&code) => header.four_cc = code,
            None => {
                (header.pixel_flags, header.bit_count, header.masks) = match alpha {
                    AlphaMode::Opaque => (RGB, 32, RGBA8.channels().map(|mask| mask & 0xff_ffff)),
                    _ => (RGB | ALPHA_PIXELS, 32, RGBA8.channels()),
                }
            }
        }
    } else {
        header.four_cc = DX10;
        let alpha =
            ALPHA_MODES.iter().find(|row| row.0 == alpha).map_or(ddsfile::AlphaMode::Unknown, |row| row.1);
        Header10::new(
            names.dxgi.name_for(color_space),
            is_cube,
            D3D10ResourceDimension::Texture2D,
            elements,
            alpha,
        )
        .write(&mut extension)
        .map_err(|cause| error!(Io, "{cause}"))?;
    }
    out.write_all(&[Container::DDS_MAGIC, bytemuck::bytes_of(&header), &extension].concat())?;
    for (layer, level) in (0..layers).flat_map(|layer| (0..levels).map(move |level| (layer, level))) {
        out.write_all(texture.level_bytes(level, layer)?)?;
    }
    Ok(())
}

/// All but the code of the format.
fn common_header(texture: &Texture) -> Result<Header> {
    let Description { width, height, levels, layers, shape, .. } = texture.description();
    let (when, length) =
        (|holds: bool, bits: u32| if holds { bits } else { 0 }, texture.level_bytes(0, 0)?.len() as u32);
    let has_blocks = texture.block_size() != (1, 1);
    Ok(Header {
        size: size_of::<Header>() as u32,
        flags: REQUIRED_FLAGS | HAS_MIP_COUNT | if has_blocks { HAS_LINEAR_SIZE } else { HAS_PITCH },
        height,
        width,
        pitch_or_linear_size: if has_blocks { length } else { length / height },
        mip_count: levels,
        pixel_format_size: 32,
        pixel_flags: FOUR_CC,
        caps: TEXTURE | when(levels > 1, COMPLEX | MIPMAP) | when(layers > 1, COMPLEX),
        caps2: when(shape == Shape::Cube, CUBE | ALL_FACES),
        ..Header::zeroed()
    })
}
