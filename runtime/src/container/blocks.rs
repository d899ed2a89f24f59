//! Blocks with no container around them.

use crate::error::{Result, ensure};
use crate::format::{Format, plain_layout};
use crate::texture::{Description, Texture, Variation};
use crate::values::{AlphaMode, AlphaSupport, BlockSize, ColorSpace, Shape};

/// What some raw blocks of a [native](Format::is_native) format or of `uastc` are. The default is one level of one layer, in sRGB with
/// straight alpha as far as the format has those.
///
/// ```
/// use texnodal_runtime::{BlockInfo, Format, Texture};
/// let red = [0x00, 0xf8, 0, 0, 0, 0, 0, 0];
/// let texture = Texture::from_blocks(BlockInfo::new(Format::Bc1, 4, 4).levels(2), &[red, red].concat())?;
/// assert_eq!(texture.texel(1, 1, 1, 0)?, [255, 0, 0, 255]);
/// # Ok::<(), texnodal_runtime::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct BlockInfo {
    format: Format,
    block: Option<BlockSize>,
    is_signed: bool,
    description: Description,
}

impl BlockInfo {
    /// With the size of level 0, in texels.
    pub fn new(format: Format, width: u32, height: u32) -> Self {
        let color_space =
            if format.channels() < 3 || format.is_hdr() { ColorSpace::Linear } else { ColorSpace::Srgb };
        let alpha = if format.alpha_support() == AlphaSupport::None {
            AlphaMode::Opaque
        } else {
            AlphaMode::Straight
        };
        Self {
            format,
            block: None,
            is_signed: false,
            description: Description {
                width,
                height,
                levels: 1,
                layers: 1,
                shape: Shape::Single,
                color_space,
                alpha,
                normals: None,
            },
        }
    }

    /// Sets the size of a block of `astc`, which is 6x6 by default.
    pub fn block(self, block: BlockSize) -> Self {
        Self { block: Some(block), ..self }
    }

    /// Says whether blocks of `bc6h` are signed, which by default they are not.
    pub fn signed(self, is_signed: bool) -> Self {
        Self { is_signed, ..self }
    }

    /// Sets the number of mip levels.
    pub fn levels(self, levels: u32) -> Self {
        Self { description: Description { levels, ..self.description }, ..self }
    }

    /// Sets how the layers are arranged, and their number. A cube face counts as a layer.
    pub fn layers(self, shape: Shape, layers: u32) -> Self {
        Self { description: Description { shape, layers, ..self.description }, ..self }
    }

    /// Sets what the colour values mean.
    pub fn color_space(self, color_space: ColorSpace) -> Self {
        Self { description: Description { color_space, ..self.description }, ..self }
    }

    /// Sets what alpha means.
    pub fn alpha_mode(self, alpha: AlphaMode) -> Self {
        Self { description: Description { alpha, ..self.description }, ..self }
    }
}

impl Texture {
    /// Takes each layer of level 0, then each of level 1, and so on, as [`level_bytes`](Self::level_bytes) gives them,
    /// with no padding.
    pub fn from_blocks(
        BlockInfo { format, block, is_signed, description }: BlockInfo,
        mut blocks: &[u8],
    ) -> Result<Self> {
        let descriptor = format.descriptor_for(block, is_signed);
        ensure!(
            block.is_none() || descriptor.variation == Variation::Footprint,
            InvalidArgument,
            "`block` does not apply to {format}"
        );
        ensure!(
            !is_signed || descriptor.variation == Variation::Sign,
            InvalidArgument,
            "`signed` does not apply to {format}"
        );
        let is_linear = description.color_space == ColorSpace::Linear;
        ensure!(is_linear || !format.is_hdr(), InvalidArgument, "{format} is always linear");
        let layout = plain_layout(descriptor)?;
        description.check()?;
        let is_data = is_linear && description.alpha == AlphaMode::Opaque;
        ensure!(format.channels() > 2 || is_data, InvalidArgument, "{format} is always linear and opaque");
        let bytes_of = |(level, _)| 4 * layout.surface_words(description.size(level)) as u64;
        let (needed, given) =
            (description.levels_and_layers().map(bytes_of).sum::<u64>(), blocks.len() as u64);
        ensure!(needed == given, InvalidArgument, "the blocks take {needed} bytes, not {given}");
        let mut texture = Self::blank(descriptor, layout, description)?;
        for (level, layer) in description.levels_and_layers() {
            let surface: &mut [u8] = bytemuck::cast_slice_mut(texture.surface_mut(level, layer));
            let (own, rest) = blocks.split_at(surface.len());
            surface.copy_from_slice(own);
            blocks = rest;
        }
        format.codec().settle.inspect(|settle| settle(&mut texture));
        Ok(texture)
    }
}
