//! What DDS and KTX2 share: they hold the native formats, as plain blocks with no parameters.

use crate::error::{Error, Result, error};
use crate::format::Format;
use crate::texture::{Description, Layout, NativeNames, Texture};
use std::sync::Arc;

/// Each native format, with its names.
pub(super) fn formats() -> impl Iterator<Item = (Format, &'static NativeNames)> {
    Format::ALL.iter().filter_map(|&format| Some((format, format.descriptor().native.as_ref()?)))
}

pub(super) fn names(format: Format) -> Result<&'static NativeNames> {
    format.descriptor().native.as_ref().ok_or_else(|| unsupported(format))
}

pub(super) fn unsupported(name: impl std::fmt::Display) -> Error {
    let known: Vec<_> = formats().map(|(format, _)| format.name().to_uppercase()).collect();
    error!(Unsupported, "the format {name} is not supported: only unsigned {} are", known.join(", "))
}

fn layout(format: Format) -> Result<Arc<dyn Layout>> {
    (format.codec().layout)([0; 4]).ok_or_else(|| unsupported(format))
}

/// The bytes of one layer of each level, once the description has proved sound.
pub(super) fn level_lengths(format: Format, description: &Description) -> Result<Vec<usize>> {
    let layout = layout(format)?;
    description.plan(&*layout)?;
    Ok((0..description.levels).map(|level| 4 * layout.surface_words(description.size(level))).collect())
}

/// A texture of the blocks that `surface(level, layer)` gives, in the lengths of [`level_lengths`].
pub(super) fn assemble<'a>(
    format: Format,
    description: Description,
    surface: impl Fn(usize, usize) -> &'a [u8],
) -> Result<Texture> {
    let mut texture = Texture::blank(format.descriptor(), layout(format)?, description)?;
    for (level, layer) in texture.levels_and_layers() {
        let blocks = surface(level as usize, layer as usize);
        bytemuck::cast_slice_mut(texture.surface_mut(level, layer)).copy_from_slice(blocks);
    }
    if let Some(settle) = format.codec().settle {
        settle(&mut texture);
    }
    Ok(texture)
}
