//! Refuses a set of sources from their number and their files' headers, before any is loaded.

use super::recipe::{Arrangement, Range, Recipe};
use super::source::Source;
use crate::runtime::error::{Result, ensure};
use crate::runtime::format::plain_layout;
use crate::runtime::image::{MAX_SIZE, Size};
use crate::runtime::texture::MAX_LAYERS;
use crate::source::size_of_file;

/// The buffer of a texture is addressed in 32 bits.
const MOST_BYTES: u64 = u32::MAX as u64;

/// So many texels load in a moment. The errors that are found then can say more than headers do.
const FEW_TEXELS: usize = 4096 * 4096;

pub(super) fn check(sources: &[Source], recipe: &Recipe) -> Result<()> {
    let count = sources.len();
    ensure!(count > 0, InvalidArgument, "there is no source to encode");
    ensure!(
        count == 1 || recipe.arrangement != Arrangement::AsSource,
        InvalidArgument,
        "{count} sources make one texture only as an array or a cube map"
    );
    check_layer_count(count)?;
    let options = recipe.options_for(Range::Standard);
    let is_resized = options.picture.resize.is_some() || options.picture.max_size.is_some();
    if recipe.arrangement != Arrangement::Array || count == 1 || is_resized {
        return Ok(());
    }
    // A file whose header cannot be read, or is beyond the limits, gets its own error when it is loaded.
    let size_of = |source: &Source| size_of_file(source.path().filter(|path| path.is_file())?).ok();
    let is_sound =
        |&(width, height): &(u32, u32)| (1..=MAX_SIZE).contains(&width) && (1..=MAX_SIZE).contains(&height);
    let sizes: Vec<_> = sources.iter().map_while(|source| size_of(source).filter(is_sound)).collect();
    let texels: usize = sizes.iter().map(|&(width, height)| Size::new(width, height).texels()).sum();
    let Some(&(width, height)) = sizes.first().filter(|_| texels > FEW_TEXELS) else { return Ok(()) };
    for (layer, &(w, h)) in sizes.iter().enumerate() {
        // A header's size is from before any orientation.
        ensure!(
            [(w, h), (h, w)].contains(&(width, height)),
            InvalidArgument,
            "layer {layer} is {w}x{h}, but layer 0 is {width}x{height}: give them one size, or use `resize`"
        );
    }
    // Our own formats have no one rate. The least that any of them takes is about a third of a bit a texel.
    let size = Size::new(width, height);
    let of_layer = plain_layout(options.descriptor())
        .map_or(size.texels() / 24, |layout| 4 * layout.surface_words(size));
    ensure!(
        of_layer as u64 * count as u64 <= MOST_BYTES,
        TooLarge,
        "{count} layers of {width}x{height} would take more than 4 GiB in {}",
        options.format_name()
    );
    Ok(())
}

pub(super) fn check_layer_count(count: usize) -> Result<()> {
    ensure!(count <= MAX_LAYERS as usize, TooLarge, "{count} layers are beyond the limit of {MAX_LAYERS}");
    Ok(())
}
