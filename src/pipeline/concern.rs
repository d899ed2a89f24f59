//! The warnings of an encode, and their text.

use crate::purpose::Role;
use crate::runtime::container::Container;
use crate::runtime::error::worded;
use crate::runtime::format::Format;
use crate::runtime::warning::Warning;
use std::fmt;
use std::path::PathBuf;

/// A [`Concern`], and the source that it is about. It displays as one line.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct EncodeWarning {
    /// The name of the source, if it has one. What concerns the whole texture goes by the first source.
    pub path: Option<PathBuf>,
    /// What the matter is.
    pub concern: Concern,
}

/// Something that a user should know about a texture that was made all the same.
///
/// Like an [`Error`](crate::Error), its text may name an option in backticks. Sizes are a width and a height.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Concern {
    /// A source holds something that its pixels do not reflect, or values that the format cannot store.
    Source(Warning),
    /// A source of data had more than 8 bits, and was rounded to 8 for this format.
    Rounded(Format),
    /// An image has been taken for colour in sRGB by default, but its name or its texels say that it has this role.
    NotColor(Role),
    /// The role `mask` has dropped an image's colour or alpha.
    MoreThanMask,
    /// A file of a pack is in colour, and the pack does not say which of its channels it wants. It has taken red.
    ChannelNotNamed,
    /// A file of a pack has been resampled to this size, which the pack's other files have.
    Enlarged((u32, u32)),
    /// A panorama of this size is not twice as wide as it is high.
    StretchedPanorama((u32, u32)),
    /// This format of one channel has dropped the colour of an image.
    OnlyRedOfImage(Format),
    /// Transcoding to this format of one channel has dropped the colour of a texture.
    OnlyRedOfTexture(Format),
    /// Alpha is data, but this format makes a texel black wherever its alpha is 0.
    HiddenColorLost(Format),
    /// wgpu will not take the texture as a native one, since its sides are not whole blocks.
    NotWholeBlocks {
        /// The texture's format.
        format: Format,
        /// The size of its level 0.
        size: (u32, u32),
        /// The size of its blocks.
        block: (u32, u32),
    },
    /// A `.astc` file cannot say that the values are linear.
    LinearNotRecorded,
    /// This container, or the header that was chosen for it, cannot say that alpha is premultiplied.
    PremultipliedNotRecorded(Container),
    /// A DDS file cannot say that its one layer is an array.
    ArrayNotRecorded,
    /// The size that `bits` asks for is under the least that the texture can have, so the file has that least size.
    OverSize {
        /// The bytes that were asked for.
        asked: u64,
        /// The bytes of the file.
        bytes: u64,
    },
    /// `target_psnr` was not reached, because the file would have been larger than `bits` allows.
    TargetOutOfReach {
        /// The target.
        decibels: f64,
        /// The limit, in bits a texel.
        bits: f64,
    },
    /// The [worst surface](crate::Report::worst) is under 30 dB.
    PoorResult {
        /// The texture's format.
        format: Format,
        /// The size of its blocks.
        block: (u32, u32),
        /// The surface's score.
        decibels: f64,
        /// Its level, if it is a mip.
        level: Option<u32>,
        /// Its layer, if the texture has several.
        layer: Option<u32>,
    },
    /// Alpha that should be 0 or 255 is visibly off.
    AlphaLeaks {
        /// The texture's format.
        format: Format,
        /// The share of level 0's texels that are off.
        share: f64,
        /// The furthest that one of them is off.
        largest: u8,
    },
    /// Compression has visibly changed the share of texels that pass the alpha test.
    CoverageDrifts {
        /// The texture's format.
        format: Format,
        /// The largest change in any level.
        drift: f64,
    },
    /// The texture of a model with this index has been left as it was, since no material slot that we know draws an image
    /// through it.
    TextureKept(usize),
    /// The rule or the pack on this line of a project's file is for no file.
    MatchesNothing(usize),
    /// Nothing in a project makes this output any more, but it has not been removed, since someone has changed it.
    ChangedOutputKept,
}

impl Concern {
    /// The text, with options worded as by [`Error::cause_worded`](crate::Error::cause_worded).
    pub fn worded(&self, word: impl Fn(&str, Option<&str>) -> String) -> String {
        worded(&self.to_string(), word)
    }
}

impl fmt::Display for EncodeWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(path) = &self.path {
            write!(f, "{}: ", path.display())?;
        }
        self.concern.fmt(f)
    }
}

impl fmt::Display for Concern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Source(warning) => warning.fmt(f),
            Self::Rounded(format) => {
                write!(
                    f,
                    "its 16-bit or floating-point values are rounded to 8 bits before {format} sees them, which loses \
                     precision: rgba16f keeps more"
                )
            }
            Self::NotColor(role) => {
                let what = match role {
                    Role::Normal => "a normal map",
                    Role::Mask => "a mask",
                    _ => "data",
                };
                write!(f, "this seems to be {what}, but it is encoded as colour in sRGB: use `role = {role}`, or `role = color` if it is colour")
            }
            Self::MoreThanMask => f.write_str(
                "a mask keeps only the red channel, and this image has colour or alpha: use `role = data`, or `swizzle` to pick a channel",
            ),
            Self::ChannelNotNamed => f.write_str(
                "the pack takes the red channel of this colour image: put :r, :g, :b or :a after its name to choose one",
            ),
            Self::Enlarged((width, height)) => write!(f, "it is enlarged to {width}x{height}, the size of the pack"),
            Self::StretchedPanorama((width, height)) => {
                write!(f, "a panorama is twice as wide as it is high, so {width}x{height} will be stretched")
            }
            Self::OnlyRedOfImage(format) => {
                write!(f, "{format} keeps only the red channel of this colour image: see `swizzle`")
            }
            Self::OnlyRedOfTexture(format) => {
                write!(f, "{format} keeps only the red channel of this colour texture")
            }
            Self::HiddenColorLost(format) => {
                write!(f, "{format} makes transparent texels black: use bc3 or bc7 to keep their colour")
            }
            Self::NotWholeBlocks { format: Format::Astc, size: (width, height), block: (across, down) } => {
                write!(
                    f,
                    "{width}x{height} is not whole blocks of {across}x{down}, which wgpu needs for a native texture: see \
                 `resize = blocks`"
                )
            }
            Self::NotWholeBlocks { format, size: (width, height), .. } if format.is_basis() => write!(
                f,
                "{width}x{height} is not a multiple of 4, which glTF needs for {format}, and a device to keep it \
                 compressed: see `resize = mult4`"
            ),
            Self::NotWholeBlocks { size: (width, height), block: (across, _), .. } => write!(
                f,
                "{width}x{height} is not a multiple of {across}, which wgpu needs for a native BC texture: see \
                 `resize = mult4`"
            ),
            Self::LinearNotRecorded => {
                f.write_str(".astc does not say that the values are linear, and is read as sRGB: .ktx2 does")
            }
            Self::PremultipliedNotRecorded(Container::Dds) => {
                f.write_str("the legacy header does not say that alpha is premultiplied")
            }
            Self::PremultipliedNotRecorded(container) => {
                write!(f, ".{container} does not say that alpha is premultiplied: .ktx2 does")
            }
            Self::ArrayNotRecorded => {
                f.write_str("DDS cannot tell an array of one layer from a single texture: .ktx2 and .tnx can")
            }
            Self::OverSize { asked, bytes } => {
                write!(
                    f,
                    "`bits` allows {asked} bytes, but the least for this texture is {bytes}, which it has"
                )
            }
            Self::TargetOutOfReach { decibels, bits } => {
                write!(
                    f,
                    "`target_psnr = {decibels}` is not reached, because it takes more than `bits = {bits}`"
                )
            }
            Self::PoorResult { format, block, decibels, level, layer } => {
                let place = match (level, layer) {
                    (None, None) => String::new(),
                    (Some(level), None) => format!(" for level {level}"),
                    (None, Some(layer)) => format!(" for layer {layer}"),
                    (Some(level), Some(layer)) => format!(" for level {level} of layer {layer}"),
                };
                write!(
                    f,
                    "{decibels:.2} dB in {format} is a poor result{place}: {}",
                    better_than(format, block)
                )
            }
            Self::AlphaLeaks { format, share, largest } => {
                let exact = match format {
                    Format::Astc => "a `block` of 8x8 or less",
                    Format::Etc1s => "`format = uastc`",
                    _ => "`format = avq`",
                };
                // It is rounded up, so that a leak never reads as 0%.
                let percent = (1e4 * share).ceil() / 100.0;
                write!(
                    f,
                    "{format} leaks alpha: {percent}% of the texels should be 0 or 255, and are off by up to {largest}; \
                     {exact} keeps them exact"
                )
            }
            Self::TextureKept(index) => {
                write!(f, "texture {index} is left as it is, since no material slot that we know draws an image through it")
            }
            Self::MatchesNothing(line) => write!(f, "line {line}: this matches no file"),
            Self::ChangedOutputKept => {
                f.write_str("nothing makes this file any more, but it is kept because it has changed since it was built")
            }
            Self::CoverageDrifts { format, drift } => write!(
                f,
                "{format} moves a level's alpha coverage by {drift:.3}; `format = cd8` and `format = bc7` keep it exact"
            ),
        }
    }
}

/// What would give a better result than this format with blocks of this size.
fn better_than(format: Format, block: (u32, u32)) -> &'static str {
    match format {
        Format::Avq => "`format = avq` reaches any PSNR, as with `target_psnr = 40`",
        Format::Astc if block != (4, 4) => "a smaller `block` would do better, as with `target_psnr = 40`",
        Format::Bc1 | Format::Bc3 => "`format = bc7` would do better",
        Format::Bc6h => "`format = rgba16f` is exact",
        Format::Etc1s => "a lower `rdo` would do better, and `format = uastc` far better",
        _ if Container::Ktx2.holds(format) => {
            "`format = rgba8` is exact, and `format = avq` `target_psnr = 40` reaches that in a .tnx file"
        }
        _ => "`format = avq` `target_psnr = 40` would do better",
    }
}
