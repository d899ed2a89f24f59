//! [`ModelTexture`]: one of a model's results, and what it costs.

use crate::pipeline::Encoded;
use crate::purpose::Role;
use crate::runtime::container::Container;
use crate::runtime::image::Size;
use crate::runtime::texture::Texture;
use std::path::PathBuf;

/// What some images cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    /// The size of their files.
    pub download_bytes: u64,
    /// Their memory on a GPU, with their mips. A plain image counts as RGBA8, a Basis format as BC7 or ASTC 4x4, and a
    /// `.tnx` file as it is sampled in place.
    pub gpu_bytes: u64,
}

/// One image of a model, encoded for one role.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ModelTexture {
    /// The index of the image in the source.
    pub image: usize,
    /// The image's file. For one that is inside the model, it is the model's name and then the image's.
    pub name: PathBuf,
    /// What the materials use it for.
    pub role: Role,
    /// The texture and its quality. On the web, one in `rgba8` is stored as a PNG or JPEG file.
    pub encoded: Encoded,
    /// The cost of the source image.
    pub before: Cost,
    /// The cost of the result.
    pub after: Cost,
}

/// A Basis format is transcoded to BC7 or ASTC 4x4 on most devices. One of ours is held whole in a storage buffer.
pub(super) fn gpu_bytes_of(texture: &Texture) -> u64 {
    const BLOCK_BYTES: usize = 16;
    let of_surface = |(level, layer)| {
        let Size { width, height } = texture.description().size(level);
        match texture.format().is_basis() {
            true => BLOCK_BYTES * width.div_ceil(4) * height.div_ceil(4),
            false => texture.level_bytes(level, layer).map_or(0, <[u8]>::len),
        }
    };
    match Container::Ktx2.holds(texture.format()) {
        true => texture.levels_and_layers().map(of_surface).sum::<usize>() as u64,
        false => texture.buffer_bytes().len() as u64,
    }
}
