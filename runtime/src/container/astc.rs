//! `.astc`: a header of 16 bytes, then the blocks of one image. It has no colour space and no alpha mode.

use super::kind::Container;
use super::native::unsupported;
use super::stored::{Loaded, Stored};
use crate::error::{Result, ensure, error};
use crate::format::Format;
use crate::texture::{Description, Texture};
use crate::values::{AlphaMode, BlockSize, ColorSpace, Shape};
use crate::warning::Warning;
use bytemuck::{Pod, Zeroable};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Header {
    magic: [u8; 4],
    /// The width, height and depth of a block.
    block: [u8; 3],
    /// The width, height and depth of the image, in 24 bits each.
    size: [[u8; 3]; 3],
}

pub(super) fn read(bytes: &[u8]) -> Result<Loaded> {
    let (header, blocks) = bytes
        .split_at_checked(size_of::<Header>())
        .ok_or_else(|| error!(Malformed, "the .astc file is truncated within its header"))?;
    let Header { block: [across, down, deep], size, .. } = bytemuck::pod_read_unaligned(header);
    let [width, height, depth] = size.map(|[low, middle, high]| u32::from_le_bytes([low, middle, high, 0]));
    if deep > 1 {
        return Err(unsupported(format_args!("3D ASTC, with blocks of {across}x{down}x{deep},")));
    }
    ensure!(depth <= 1, Unsupported, "3D ASTC images are not supported, and this one has {depth} slices");
    let block = BlockSize::new(across.into(), down.into()).ok().filter(|_| deep == 1 && depth == 1);
    let block = block.ok_or_else(|| {
        error!(
            Malformed,
            "the .astc header is damaged: blocks of {across}x{down}x{deep} for {width}x{height}x{depth}"
        )
    })?;
    let (shape, color_space, alpha) = (Shape::Single, ColorSpace::Srgb, AlphaMode::Straight);
    let description =
        Description { width, height, levels: 1, layers: 1, shape, color_space, alpha, normals: None };
    let stored = Stored::Native(Format::Astc.descriptor_for(Some(block), false));
    let (present, needed) = (blocks.len(), stored.level_lengths(&description)?[0]);
    ensure!(
        present >= needed,
        Malformed,
        "the .astc file is truncated: it has {present} of {needed} bytes of blocks"
    );
    let loaded = stored.assemble(description, Vec::new(), |_, _| &blocks[..needed])?;
    // The header does not say whether a file is HDR, so its blocks must. In a damaged file, a few blocks look like HDR
    // by chance.
    match loaded.1[..] {
        [Warning::ErrorBlocks { illegal: 0, .. }] => Err(unsupported("HDR ASTC")),
        _ => Ok(loaded),
    }
}

/// The header that goes before a texture's blocks. It is made here so that one file knows the layout.
pub fn header_of(texture: &Texture) -> Result<[u8; size_of::<Header>()]> {
    let Description { width, height, levels, shape, .. } = texture.description;
    ensure!(
        levels == 1 && shape == Shape::Single,
        InvalidArgument,
        ".astc holds one image, with no mips or layers: write a .ktx2 file instead"
    );
    let (across, down) = texture.block_size();
    let size = [width, height, 1].map(|side| [0, 8, 16].map(|shift| (side >> shift) as u8));
    Ok(bytemuck::cast(Header { magic: Container::ASTC_MAGIC, block: [across as u8, down as u8, 1], size }))
}
