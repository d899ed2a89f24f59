//! Cuts a texture into bands of rows, so that no dispatch runs for long, and says how a band lies in a buffer.

use super::passes::WORKGROUP;
use super::wgpu;
use crate::texture::Description;

/// The most texels in one dispatch. Windows resets a GPU that spends two seconds in one, which at this size would take
/// a GPU slower than 2 Mtexel/s. A smaller bound would leave a large GPU partly idle.
pub(super) const MOST_TEXELS: u64 = 1 << 22;

/// The texels on a side of the blocks that the compute shaders work on.
pub(super) const BLOCK_SIDE: u32 = 4;

/// A band starts at a multiple of the rows that a workgroup covers, so that no two dispatches overlap.
const ROW_STEP: u32 = BLOCK_SIDE * WORKGROUP[1];

/// Some whole rows of one layer of one level. Its measures are in texels.
#[derive(Clone, Copy, Debug)]
pub(super) struct Band {
    pub level: u32,
    pub layer: u32,
    pub top: u32,
    pub width: u32,
    pub height: u32,
}

impl Band {
    /// The bands of one layer of one level, from the top.
    pub(super) fn of_surface(
        description: &Description,
        level: u32,
        layer: u32,
    ) -> impl Iterator<Item = Self> + use<> {
        let size = description.size(level);
        let (width, height, most_rows) = (size.width as u32, size.height as u32, Self::tallest(description));
        let band = move |top: u32| Self { level, layer, top, width, height: most_rows.min(height - top) };
        (0..height).step_by(most_rows as usize).map(band)
    }

    /// The most rows that any band of a texture has.
    pub(super) fn tallest(description: &Description) -> u32 {
        let rows = MOST_TEXELS as u32 / description.width;
        (rows - rows % ROW_STEP).min(description.height)
    }

    /// The bands of every level and layer, from the largest level.
    pub(super) fn of_texture(description: Description) -> impl Iterator<Item = Self> {
        description
            .levels_and_layers()
            .flat_map(move |(level, layer)| Self::of_surface(&description, level, layer))
    }

    pub(super) fn texels(self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }

    /// The row of blocks at which it starts.
    pub(super) fn first_block_row(self) -> u32 {
        self.top / BLOCK_SIDE
    }

    /// Its blocks, across and down.
    pub(super) fn blocks(self) -> [u32; 2] {
        [self.width, self.height].map(|side| side.div_ceil(BLOCK_SIDE))
    }

    /// The shortest first part that has at least so many `texels`, and the rest if there is any. The part is never empty.
    pub(super) fn split(self, texels: u64) -> (Self, Option<Self>) {
        let rows = texels.clamp(1, self.texels()).div_ceil(self.width.into()) as u32;
        let height = rows.next_multiple_of(ROW_STEP).min(self.height);
        let rest = Self { top: self.top + height, height: self.height - height, ..self };
        (Self { height, ..self }, (rest.height > 0).then_some(rest))
    }
}

/// How a band of some format lies in a buffer. A row is one of the format's blocks high, and a plain texel is a block.
#[derive(Clone, Copy)]
pub(super) struct Rows {
    pub count: u32,
    /// The bytes that a row's blocks take.
    pub bytes: u32,
    /// The bytes from one row to the next, which wgpu needs to be a multiple of 256.
    pub pitch: u32,
    /// The band's size in texels, rounded up to whole blocks.
    pub extent: wgpu::Extent3d,
}

impl Rows {
    pub(super) fn of(band: Band, format: wgpu::TextureFormat) -> Self {
        let extent = wgpu::Extent3d { width: band.width, height: band.height, depth_or_array_layers: 1 };
        let (extent, (across, down)) = (extent.physical_size(format), format.block_dimensions());
        // Only formats of depth and stencil have no size.
        let bytes = extent.width / across * format.block_copy_size(None).unwrap_or_default();
        let pitch = bytes.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        Self { count: extent.height / down, bytes, pitch, extent }
    }

    pub(super) fn is_padded(self) -> bool {
        self.pitch != self.bytes
    }

    /// The bytes of all rows, with their padding.
    pub(super) fn length(self) -> u64 {
        u64::from(self.count) * u64::from(self.pitch)
    }

    /// Each row's blocks, from the bytes of a buffer.
    pub(super) fn without_padding(self, bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
        bytes
            .chunks(self.pitch as usize)
            .take(self.count as usize)
            .map(move |row| &row[..self.bytes as usize])
    }

    /// These rows at the start of `buffer`, as one side of a copy.
    pub(super) fn in_buffer(self, buffer: &wgpu::Buffer) -> wgpu::TexelCopyBufferInfo<'_> {
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(self.pitch), ..Default::default() };
        wgpu::TexelCopyBufferInfo { buffer, layout }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::values::{AlphaMode, ColorSpace, Shape};

    #[test]
    fn bands_cover_each_row_once_and_none_is_over_the_bound() {
        for (width, height) in [(16384, 16384), (16383, 257), (2049, 2048), (1, 16384), (1, 1)] {
            let (shape, color_space, alpha) = (Shape::Single, ColorSpace::Linear, AlphaMode::Opaque);
            let description =
                Description { width, height, levels: 1, layers: 1, shape, color_space, alpha, normals: None };
            let mut covered = 0;
            for band in Band::of_texture(description) {
                assert!(band.top == covered && band.top.is_multiple_of(ROW_STEP), "{band:?}");
                assert!(band.width == width && band.texels() <= MOST_TEXELS, "{band:?}");
                covered += band.height;
            }
            assert_eq!(covered, height);
        }
    }
}
