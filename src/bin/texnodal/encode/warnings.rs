//! What a user should know about a texture that was written.

use crate::console;
use std::path::Path;
use texnodal::{
    AlphaMode, AlphaSupport, DdsHeader, EncodeOptions, Encoder, Image, Packaging, Shape, Texture,
};

/// What the file cannot say, and what will not load it.
pub(super) fn of_file(input: &Path, texture: &Texture, packaging: Packaging) {
    let (format, width, height) = (texture.format(), texture.width(), texture.height());
    let (across, down) = texture.block_size();
    if format.is_native() && !(width.is_multiple_of(across) && height.is_multiple_of(down)) {
        console::warn(
            input,
            format_args!(
                "{width}x{height} is not a multiple of {across}, which wgpu needs for a native BC texture: see --resize mult4"
            ),
        );
    }
    if matches!(packaging, Packaging::Dds(_)) && texture.shape() == Shape::Array && texture.layers() == 1 {
        console::warn(
            input,
            "DDS cannot tell an array of one layer from a single texture: .ktx2 and .tnx can",
        );
    }
    let is_multiplied =
        texture.alpha_mode() == AlphaMode::Premultiplied && format.alpha_support() == AlphaSupport::Full;
    if packaging == Packaging::Dds(DdsHeader::Legacy) && is_multiplied {
        console::warn(input, "the legacy header does not say that alpha is premultiplied");
    }
}

/// What the format has lost of the image.
pub(super) fn of_encode(input: &Path, encoder: &Encoder, texture: &Texture, options: &EncodeOptions) {
    let format = texture.format();
    let coloured =
        |image: &Image| image.pixels().iter().any(|&[r, g, b, _]| (g != r || b != r) && (g | b) != 0);
    if format.channels() == 1
        && options.get_swizzle().is_none()
        && (0..texture.layers()).any(|layer| encoder.reference(0, layer).is_ok_and(coloured))
    {
        console::warn(
            input,
            format_args!("{format} keeps only the red channel of this colour image: see --swizzle"),
        );
    }
    if format.alpha_support() == AlphaSupport::CutOut && texture.alpha_mode() == AlphaMode::Data {
        console::warn(
            input,
            format_args!("{format} makes transparent texels black: use bc3 or bc7 to keep their colour"),
        );
    }
}
