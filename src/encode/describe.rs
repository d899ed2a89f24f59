//! Checks that some layers make one texture, and describes it.

use crate::options::{Alpha, EncodeOptions};
use crate::runtime::error::{Result, ensure, error};
use crate::runtime::image::Size;
use crate::runtime::texture::{Description, MAX_LAYERS};
use crate::runtime::values::{AlphaMode, AlphaSupport, Shape};

pub(super) fn check_layer_count(count: usize, shape: Shape) -> Result<()> {
    ensure!(
        shape != Shape::Single || count == 1,
        InvalidArgument,
        "a single texture has one layer, not {count}"
    );
    ensure!(
        shape != Shape::Cube || count.is_multiple_of(6),
        InvalidArgument,
        "a cube map needs six faces, not {count}"
    );
    ensure!(count > 0, InvalidArgument, "an array needs at least one layer");
    ensure!(count <= MAX_LAYERS as usize, TooLarge, "{count} layers are beyond the limit of {MAX_LAYERS}");
    Ok(())
}

/// Fails unless the `levels` that a caller has given for a layer make the start of a mip chain.
pub(super) fn check_chain(levels: &[Size], options: &EncodeOptions) -> Result<()> {
    let size = levels.first().ok_or_else(|| error!(InvalidArgument, "a layer needs at least one level"))?;
    let (count, most) =
        (levels.len(), size.full_levels().min(options.picture.mip_levels.unwrap_or(u32::MAX)));
    ensure!(
        count <= most as usize,
        InvalidArgument,
        "{count} levels are given, and there can be only {most}"
    );
    let resizes = options.picture.resize.is_some() || options.picture.max_size.is_some();
    ensure!(
        count == 1 || !resizes,
        InvalidArgument,
        "`resize` and `max_size` do not apply to levels that are given"
    );
    for (level, &given) in (0..).zip(levels) {
        let (Size { width, height }, Size { width: w, height: h }) = (size.level(level), given);
        ensure!(
            given == size.level(level),
            InvalidArgument,
            "level {level} must be {width}x{height}, not {w}x{h}"
        );
    }
    Ok(())
}

/// Describes the texture, from the size and the number of levels of each of the `layers`.
pub(super) fn describe(
    layers: &[(Size, usize)],
    shape: Shape,
    has_alpha: bool,
    options: &EncodeOptions,
) -> Result<Description> {
    let (Size { width, height }, levels) = layers[0];
    for (layer, &(Size { width: w, height: h }, own)) in layers.iter().enumerate() {
        ensure!(
            (w, h) == (width, height),
            InvalidArgument,
            "layer {layer} is {w}x{h}, but layer 0 is {width}x{height}: give them one size, or use `resize`"
        );
        ensure!(own == levels, InvalidArgument, "layer {layer} has {own} levels, but layer 0 has {levels}");
    }
    let square = shape != Shape::Cube || width == height;
    ensure!(square, InvalidArgument, "a cube map needs square faces, not {width}x{height}");
    let alpha = match options.picture.effective_alpha() {
        _ if !has_alpha => AlphaMode::Opaque,
        Alpha::Data if !options.picture.premultiplied => AlphaMode::Data,
        // A cut-out format's transparent texel is black, and that filters without a fringe only as premultiplied.
        Alpha::Straight if options.format.alpha_support() != AlphaSupport::CutOut => AlphaMode::Straight,
        _ => AlphaMode::Premultiplied,
    };
    let [width, height, levels, layers] = [width, height, levels, layers.len()].map(|number| number as u32);
    Ok(Description {
        width,
        height,
        levels,
        layers,
        shape,
        color_space: options.effective_color_space(),
        alpha,
        normals: None,
    })
}
