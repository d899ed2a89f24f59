//! How a DDS or KTX2 file stores its texels, and how those that are in none of our formats come into one.

use super::native;
use super::pixels::{Mended, Pixels};
use crate::error::Result;
use crate::format::{Format, plain_layout};
use crate::image::{Size, Texel};
use crate::texture::{Census, Description, Descriptor, Texture};
use crate::values::{AlphaMode, Shape};
use crate::warning::Warning;

#[derive(Clone, Copy, Debug)]
pub(super) enum Stored {
    Native(&'static Descriptor),
    /// Uncompressed pixels, with each row padded to a multiple of the given number of bytes.
    Pixels(Pixels, usize),
    /// BC2, which is decoded to `rgba8`.
    Bc2,
    /// The signed form of `bc4` or `bc5`, which is converted to the unsigned one.
    Signed(Format),
}

/// A texture from a file, and what the user should know of it.
pub(super) type Loaded = (Texture, Vec<Warning>);

impl Stored {
    /// The descriptor of the format that the texels are converted to.
    pub(super) fn descriptor(self) -> &'static Descriptor {
        match self {
            Self::Native(descriptor) => descriptor,
            Self::Signed(format) => format.descriptor(),
            Self::Pixels(pixels, _) if pixels.is_deep() => Format::Rgba16f.descriptor(),
            Self::Pixels(..) | Self::Bc2 => Format::Rgba8.descriptor(),
        }
    }

    /// How many of red, green, blue and alpha there are, up to the last that is stored.
    pub(super) fn channels(self) -> usize {
        match self {
            Self::Pixels(pixels, _) => pixels.channels(),
            _ => self.descriptor().channels,
        }
    }

    /// The bytes of one layer of each level, once the description has proved sound.
    pub(super) fn level_lengths(self, description: &Description) -> Result<Vec<usize>> {
        let (layout, like_bc2) = (plain_layout(self.descriptor())?, plain_layout(Format::Bc3.descriptor())?);
        description.plan(&*layout)?;
        let length = |size: Size| match self {
            Self::Native(_) | Self::Signed(_) => 4 * layout.surface_words(size),
            Self::Pixels(pixels, alignment) => {
                (size.width * pixels.bytes()).next_multiple_of(alignment).saturating_mul(size.height)
            }
            Self::Bc2 => 4 * like_bc2.surface_words(size),
        };
        Ok((0..description.levels).map(|level| length(description.size(level))).collect())
    }

    /// A texture of the bytes that `surface(level, layer)` gives, in the [`level_lengths`](Self::level_lengths).
    pub(super) fn assemble<'a>(
        self,
        description: Description,
        mut warnings: Vec<Warning>,
        surface: impl Fn(usize, usize) -> &'a [u8],
    ) -> Result<Loaded> {
        let alpha = if self.channels() == 4 { description.alpha } else { AlphaMode::Opaque };
        let mut texture = native::blank(self.descriptor(), Description { alpha, ..description })?;
        let mut mended = Mended::default();
        for (level, layer) in texture.levels_and_layers() {
            let (stored, size) = (surface(level as usize, layer as usize), description.size(level));
            let out: &mut [u8] = bytemuck::cast_slice_mut(texture.surface_mut(level, layer));
            match self {
                Self::Native(_) => out.copy_from_slice(stored),
                Self::Signed(_) => out
                    .as_chunks_mut()
                    .0
                    .iter_mut()
                    .zip(stored.as_chunks().0)
                    .for_each(|(out, &block)| *out = unsigned(block)),
                Self::Pixels(pixels, _) => {
                    let row_bytes = out.len() / size.height;
                    let rows = stored.chunks(stored.len() / size.height).zip(out.chunks_mut(row_bytes));
                    rows.for_each(|(stored, out)| pixels.convert(stored, out, &mut mended));
                }
                Self::Bc2 => decode_bc2(stored, size, description, out.as_chunks_mut().0)?,
            }
        }
        if let Some(settle) = texture.format().codec().settle {
            settle(&mut texture);
        }
        warnings.extend(mended.warnings());
        warnings.extend(matches!(self, Self::Signed(_)).then_some(Warning::Signed));
        let Census { illegal, hdr } = texture.census();
        warnings.extend((illegal + hdr > 0).then_some(Warning::ErrorBlocks { illegal, hdr }));
        Ok((texture, warnings))
    }
}

/// The BC4 block with the values of a signed one, from -1 to 1, mapped to 0 to 1.
fn unsigned(mut block: [u8; 8]) -> [u8; 8] {
    let [first, second] = [block[0], block[1]].map(|end| i32::from(end as i8));
    // Both -128 and -127 stand for -1. Mapped to equal endpoints, they would switch the block to the mode in which two
    // indices mean 0 and 255.
    if (first, second) == (-127, -128) {
        return [0; 8];
    }
    [block[0], block[1]] = [first, second].map(|end| (((end.max(-127) + 127) * 255 + 127) / 254) as u8);
    block
}

/// A block of BC2 is four bits of alpha a texel, and then the same colours as in BC3.
fn decode_bc2(blocks: &[u8], size: Size, like: Description, texels: &mut [Texel]) -> Result<()> {
    let (width, height) = (size.width as u32, size.height as u32);
    let mut colors = native::blank(
        Format::Bc3.descriptor(),
        Description { width, height, levels: 1, layers: 1, shape: Shape::Single, ..like },
    )?;
    bytemuck::cast_slice_mut(colors.surface_mut(0, 0)).copy_from_slice(blocks);
    for (at, (out, &[r, g, b, _])) in texels.iter_mut().zip(colors.decode(0, 0)?.pixels()).enumerate() {
        let (x, y) = (at % size.width, at / size.width);
        let pair = blocks[16 * (y / 4 * size.width.div_ceil(4) + x / 4) + 2 * (y % 4) + x % 4 / 2];
        *out = [r, g, b, 17 * (pair >> (4 * (x % 2)) & 15)];
    }
    Ok(())
}
