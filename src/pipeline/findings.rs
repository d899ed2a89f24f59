//! Decides which [`Concern`]s a source or a result gives rise to.

use super::concern::Concern;
use super::encoded::Report;
use super::recipe::{Range, Recipe};
use crate::encode::Encoder;
use crate::metrics::{AlphaLeak, POOR, PsnrTarget};
use crate::options::{Alpha, EncodeOptions};
use crate::purpose::{Role, is_nearly_grey, role_by_name};
use crate::runtime::container::{Container, DdsHeader, Packaging};
use crate::runtime::error::Result;
use crate::runtime::format::Format;
use crate::runtime::image::Image;
use crate::runtime::image::normals::looks_like_normals;
use crate::runtime::texture::Texture;
use crate::runtime::values::{AlphaMode, AlphaSupport, ColorSpace, Shape};
use crate::runtime::warning::Warning;
use std::path::Path;

/// The bytes of a `.tnx` file before its buffer.
const TNX_HEADER_BYTES: usize = 64;

/// An alpha that is further than this from 0 or 255 shows as haze or a hole.
pub(super) const FAINTEST_LEAK: u8 = 8;

/// A change in coverage of more than this shows as thinning or thickening.
const FAINTEST_DRIFT: f64 = 0.02;

/// A source's warning, unless the options already do what it would suggest.
pub(super) fn of_source(warning: Warning, EncodeOptions { picture, .. }: &EncodeOptions) -> Option<Concern> {
    let is_answered = match warning {
        Warning::ExtraChannel => picture.alpha.is_some(),
        Warning::NothingVisible | Warning::UnusedChannel => picture.alpha == Some(Alpha::Ignore),
        Warning::Orientation { leftward: false, .. } => picture.flip_y,
        Warning::Swizzle(swizzle) => picture.swizzle == Some(swizzle),
        _ => false,
    };
    (!is_answered).then_some(Concern::Source(warning))
}

/// An image that is about to be taken for colour by default and seems to be none, or of which a mask loses something.
pub(super) fn of_role(name: Option<&Path>, image: &Image, recipe: &Recipe) -> Option<Concern> {
    let given = &recipe.options.picture;
    match recipe.purpose.role {
        Some(Role::Mask) if given.swizzle.is_none() => {
            let loses_alpha = image.has_alpha() && given.alpha != Some(Alpha::Ignore);
            (loses_alpha || has_color(image) && !is_nearly_grey(image)).then_some(Concern::MoreThanMask)
        }
        None if !recipe.options_for(Range::Standard).settle_color_space() => {
            let by_texels = || looks_like_normals(image).then_some(Role::Normal);
            name.and_then(role_by_name).or_else(by_texels).map(Concern::NotColor)
        }
        _ => None,
    }
}

/// A grid of a texture's texels, which tells [`of_role`] as much as the whole picture would.
pub(super) fn sample_of(texture: &Texture) -> Result<Image> {
    /// It is a prime, so that the samples do not line up with a pattern.
    const SIDE: u32 = 31;
    Image::from_fn(SIDE, SIDE, |x, y| {
        texture.texel(x * texture.width() / SIDE, y * texture.height() / SIDE, 0, 0).unwrap_or_default()
    })
}

/// Whether the values are data, or the format could hold more than 8 bits. Rounding to 8 is then worth a warning.
pub(super) fn is_data(options: &EncodeOptions) -> bool {
    options.effective_color_space() == ColorSpace::Linear || options.format.is_hdr()
}

/// A panorama should be twice as wide as it is high. One texel and 1% are allowed for rounding.
pub(super) fn of_panorama(width: u32, height: u32) -> Option<Concern> {
    (width.abs_diff(2 * height) > 1 + width / 100).then_some(Concern::StretchedPanorama((width, height)))
}

/// What a file of this kind cannot say of the texture, and what will not load it.
pub(super) fn of_file(texture: &Texture, packaging: Packaging) -> Vec<Concern> {
    let (format, size, block) = (texture.format(), (texture.width(), texture.height()), texture.block_size());
    let is_whole_blocks = size.0.is_multiple_of(block.0) && size.1.is_multiple_of(block.1);
    let is_linear = texture.color_space() == ColorSpace::Linear;
    let is_lone_layer = texture.shape() == Shape::Array && texture.layers() == 1;
    // A reader knows from the format that a cut-out's transparent texel is black.
    let is_multiplied =
        texture.alpha_mode() == AlphaMode::Premultiplied && format.alpha_support() == AlphaSupport::Full;
    let lacks_alpha_mode = matches!(packaging, Packaging::Astc | Packaging::Dds(DdsHeader::Legacy));
    those_that_hold([
        (Container::Ktx2.holds(format) && !is_whole_blocks, Concern::NotWholeBlocks { format, size, block }),
        (packaging == Packaging::Astc && is_linear, Concern::LinearNotRecorded),
        (matches!(packaging, Packaging::Dds(_)) && is_lone_layer, Concern::ArrayNotRecorded),
        (lacks_alpha_mode && is_multiplied, Concern::PremultipliedNotRecorded(packaging.container())),
    ])
}

/// What the format has dropped of the images' channels.
pub(super) fn of_channels(encoder: &Encoder, texture: &Texture, options: &EncodeOptions) -> Vec<Concern> {
    let format = texture.format();
    let drops_color = format.channels() == 1
        && options.picture.swizzle.is_none()
        && (0..texture.layers()).any(|layer| encoder.reference(0, layer).is_ok_and(has_color));
    let blackens = format.alpha_support() == AlphaSupport::CutOut && texture.alpha_mode() == AlphaMode::Data;
    those_that_hold([
        (drops_color, Concern::OnlyRedOfImage(format)),
        (blackens, Concern::HiddenColorLost(format)),
    ])
}

/// A file that is larger than `bits` asks, or that `bits` has kept from its `target_psnr`.
pub(super) fn of_limits(encoder: &Encoder, texture: &Texture, options: &EncodeOptions) -> Vec<Concern> {
    let Some(bits) = options.tuning.bits else { return Vec::new() };
    let bytes = (TNX_HEADER_BYTES + texture.buffer_bytes().len()) as u64;
    let asked = (bits * texture.description().all_texels() as f64 / 8.0) as u64;
    let missed =
        options.tuning.target_psnr.filter(|&decibels| !encoder.has_met(PsnrTarget { decibels }, texture));
    ((bytes > asked).then_some(Concern::OverSize { asked, bytes }).into_iter())
        .chain(missed.map(|decibels| Concern::TargetOutOfReach { decibels, bits }))
        .collect()
}

/// A poor result, and alpha that should have been exact and visibly is not.
pub(super) fn of_report(texture: &Texture, report: &Report) -> Vec<Concern> {
    let (format, block, worst) = (texture.format(), texture.block_size(), report.worst);
    let (decibels, level, layer) = match format {
        // With one hue in a block, its small mips are nearly always poor, and no setting helps them.
        Format::Etc1s => (report.score.decibels(), None, None),
        _ => (
            worst.decibels,
            (worst.level > 0).then_some(worst.level),
            (texture.layers() > 1).then_some(worst.layer),
        ),
    };
    let AlphaLeak { share, largest, coverage_drift: drift } = report.alpha_leak;
    those_that_hold([
        (decibels < POOR, Concern::PoorResult { format, block, decibels, level, layer }),
        (largest > FAINTEST_LEAK, Concern::AlphaLeaks { format, share, largest }),
        (drift > FAINTEST_DRIFT, Concern::CoverageDrifts { format, drift }),
    ])
}

/// Whether an image is neither grey nor all red.
pub(super) fn has_color(image: &Image) -> bool {
    image.pixels().iter().any(|&[r, g, b, _]| (g != r || b != r) && (g | b) != 0)
}

fn those_that_hold<const N: usize>(candidates: [(bool, Concern); N]) -> Vec<Concern> {
    candidates.into_iter().filter_map(|(holds, concern)| holds.then_some(concern)).collect()
}
