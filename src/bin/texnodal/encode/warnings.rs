//! What a user should know about a texture that was written.

use crate::console;
use crate::error::as_flag;
use std::path::Path;
use texnodal::{
    AlphaLeak, AlphaMode, AlphaSupport, ColorSpace, DdsHeader, EncodeOptions, Encoder, Format, HdrEncoder,
    Image, Packaging, Shape, Texture,
};

/// Under this PSNR, in dB, a result is poor.
const POOR: f64 = 30.0;

/// An alpha that is further than this from 0 or 255 shows as haze or a hole.
const FAINTEST_LEAK: u8 = 8;

/// A change in coverage that shows as thinning or thickening.
const FAINTEST_DRIFT: f64 = 0.02;

/// What the file cannot say, and what will not load it.
pub(crate) fn of_file(input: &Path, texture: &Texture, packaging: Packaging) {
    let (format, width, height) = (texture.format(), texture.width(), texture.height());
    let (across, down) = texture.block_size();
    if format.is_native() && !(width.is_multiple_of(across) && height.is_multiple_of(down)) {
        let rule = match format {
            Format::Astc => format!(
                "whole blocks of {across}x{down}, which wgpu needs for a native texture: see --resize blocks"
            ),
            _ => format!(
                "a multiple of {across}, which wgpu needs for a native BC texture: see --resize mult4"
            ),
        };
        console::warn(input, format_args!("{width}x{height} is not {rule}"));
    }
    if packaging == Packaging::Astc && texture.color_space() == ColorSpace::Linear {
        console::warn(
            input,
            ".astc does not say that the values are linear, and is read as sRGB: .ktx2 does",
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
    if packaging == Packaging::Astc && is_multiplied {
        console::warn(input, ".astc does not say that alpha is premultiplied: .ktx2 does");
    }
}

/// Whether an image is neither grey nor all red.
pub(crate) fn has_color(image: &Image) -> bool {
    image.pixels().iter().any(|&[r, g, b, _]| (g != r || b != r) && (g | b) != 0)
}

/// What the format has lost of the image.
pub(super) fn of_encode(input: &Path, encoder: &Encoder, texture: &Texture, options: &EncodeOptions) {
    let format = texture.format();
    if format.channels() == 1
        && options.get_swizzle().is_none()
        && (0..texture.layers()).any(|layer| encoder.reference(0, layer).is_ok_and(has_color))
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

/// The values that an HDR format could not store.
pub(crate) fn of_repairs(input: &Path, encoder: &HdrEncoder) {
    encoder.warnings().iter().for_each(|warning| console::warn(input, warning.worded(as_flag)));
}

pub(super) fn of_panorama(input: &Path, (width, height): (u32, u32)) {
    if width.abs_diff(2 * height) > 1 + width / 100 {
        console::warn(
            input,
            format_args!("a panorama is twice as wide as it is high, so {width}x{height} will be stretched"),
        );
    }
}

/// A poor result, and what would do better.
pub(crate) fn of_quality(input: &Path, texture: &Texture, psnr: f64) {
    let format = texture.format();
    let advice = match format {
        Format::Avq => "-f avq reaches any PSNR, as with --target-psnr 40",
        Format::Astc if texture.block_size() != (4, 4) => {
            "a smaller --block would do better, as with --target-psnr 40"
        }
        Format::Bc1 | Format::Bc3 => "-f bc7 would do better",
        Format::Bc6h => "-f rgba16f is exact",
        _ if format.is_native() => {
            "-f rgba8 is exact, and -f avq --target-psnr 40 reaches that in a .tnx file"
        }
        _ => "-f avq --target-psnr 40 would do better",
    };
    if psnr < POOR {
        console::warn(input, format_args!("{psnr:.2} dB in {format} is a poor result: {advice}"));
    }
}

/// Alpha that should have been exact, and visibly is not.
pub(super) fn of_alpha(input: &Path, format: Format, leak: AlphaLeak) {
    let AlphaLeak { share, largest, coverage_drift, .. } = leak;
    if largest > FAINTEST_LEAK {
        let exact = if format == Format::Astc { "a --block of 8x8 or less" } else { "-f avq" };
        let percent = (1e4 * share).ceil() / 100.0;
        console::warn(
            input,
            format_args!(
                "{format} leaks alpha: {percent}% of the texels should be 0 or 255, and are off by up to {largest}; {exact} keeps them exact"
            ),
        );
    }
    if coverage_drift > FAINTEST_DRIFT {
        console::warn(
            input,
            format_args!(
                "{format} moves a level's alpha coverage by {coverage_drift:.3}; -f cd8 and -f bc7 keep it exact"
            ),
        );
    }
}
