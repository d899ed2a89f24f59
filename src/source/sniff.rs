//! Tells an image's type from its content, and what its decoder would let pass.

use crate::runtime::container::Container;
use crate::runtime::error::{Result, ensure, error};
use image::ImageFormat;
use moxcms::{ColorProfile, DataColorSpace, Layout, TransformOptions};

pub(super) const HDR_REFUSAL: &str =
    "is high dynamic range, which is read only from OpenEXR, Radiance and TIFF files: save it as one";

/// A kind of image file that [`SourceFile::open`](crate::SourceFile::open) reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ImageType {
    /// PNG.
    Png,
    /// JPEG.
    Jpeg,
    /// Truevision TGA. It has no signature, so other files may be taken for it.
    Tga,
    /// WebP.
    WebP,
    /// TIFF or BigTIFF.
    Tiff,
    /// Windows BMP. Its signature is two letters, so other files may be taken for it.
    Bmp,
    /// GIF.
    Gif,
    /// Photoshop's PSD or PSB.
    Psd,
    /// OpenEXR.
    Exr,
    /// Radiance RGBE, whose files end in `.hdr`.
    Radiance,
}

impl ImageType {
    /// The extensions that files of these types usually have, in lower case.
    pub const EXTENSIONS: &[&str] =
        &["png", "jpg", "jpeg", "tga", "webp", "tif", "tiff", "psd", "psb", "bmp", "gif", "hdr", "exr"];

    /// The type of the file that starts with `head`, of which 32 bytes are enough. The error says what else it is.
    pub fn sniff(head: &[u8]) -> Result<Self> {
        ensure!(!head.is_empty(), Malformed, "the file is empty");
        if let Some(container) = Container::sniff(head)? {
            return Err(error!(Unsupported, "this is a compressed {container} texture, not a plain image"));
        }
        match head {
            [b'8', b'B', b'P', b'S', ..] => return Ok(Self::Psd),
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => return Ok(Self::Tiff),
            [0x76, 0x2f, 0x31, 0x01, ..] => return Ok(Self::Exr),
            _ if head.starts_with(b"#?RADIANCE") || head.starts_with(b"#?RGBE") => return Ok(Self::Radiance),
            _ => {}
        }
        let guess = image::guess_format(head).ok();
        let signed = [Self::Png, Self::Jpeg, Self::Gif, Self::WebP, Self::Bmp];
        if let Some(known) = signed.into_iter().find(|known| known.decoder() == guess) {
            return Ok(known);
        }
        match guess {
            _ if could_be_tga(head) => Ok(Self::Tga),
            Some(other) => Err(error!(Unsupported, "{other:?} images are not supported: convert it to PNG")),
            None => Err(error!(
                Malformed,
                "not an image: expected PNG, JPEG, TGA, WebP, TIFF, PSD, BMP, GIF, OpenEXR or Radiance"
            )),
        }
    }

    /// The image crate's name for it, if that is what decodes it.
    pub(super) fn decoder(self) -> Option<ImageFormat> {
        match self {
            Self::Png => Some(ImageFormat::Png),
            Self::Jpeg => Some(ImageFormat::Jpeg),
            Self::WebP => Some(ImageFormat::WebP),
            Self::Bmp => Some(ImageFormat::Bmp),
            Self::Gif => Some(ImageFormat::Gif),
            Self::Tga | Self::Tiff | Self::Psd | Self::Exr | Self::Radiance => None,
        }
    }
}

/// TGA has no signature, only fields with few valid values: palette type, image type and depth.
fn could_be_tga(head: &[u8]) -> bool {
    head.len() >= 18
        && head[1] <= 1
        && matches!(head[2], 1..=3 | 9..=11)
        && matches!(head[16], 8 | 15 | 16 | 24 | 32)
}

/// Whether a JPEG reaches its end marker. The decoder would fill what is missing with grey.
pub(super) fn jpeg_is_whole(bytes: &[u8]) -> bool {
    let mut at = 2;
    while let Some(&[first, marker]) = bytes.get(at..at + 2) {
        match (first, marker) {
            (0xff, 0xd9) => return true,
            // A segment, which may hold a whole thumbnail: skip it by its length.
            (0xff, 0xc0..=0xcf | 0xda..=0xfe) => match bytes.get(at + 2..at + 4) {
                Some(&[high, low]) => at += 2 + usize::from(u16::from_be_bytes([high, low])),
                _ => return false,
            },
            _ => at += 1,
        }
    }
    false
}

/// Whether converting from an ICC profile to sRGB would leave colours as they are.
pub(super) fn profile_is_srgb(icc: &[u8]) -> bool {
    let unchanged = || {
        let profile = ColorProfile::new_from_slice(icc).ok()?;
        let (layout, probes, expected): (_, &[u8], &[u8]) = match profile.color_space {
            DataColorSpace::Gray => (Layout::Gray, &[32, 128], &[32, 32, 32, 128, 128, 128]),
            DataColorSpace::Rgb => {
                let probes = &[32, 32, 32, 128, 128, 128, 200, 60, 60, 60, 200, 60, 60, 60, 200];
                (Layout::Rgb, probes, probes)
            }
            _ => return None,
        };
        let to_srgb = profile.create_transform_8bit(
            layout,
            &ColorProfile::new_srgb(),
            Layout::Rgb,
            TransformOptions::default(),
        );
        let mut converted = vec![0; expected.len()];
        to_srgb.ok()?.transform(probes, &mut converted).ok()?;
        Some(converted.iter().zip(expected).all(|(a, b)| a.abs_diff(*b) <= 2))
    };
    unchanged().unwrap_or(false)
}

/// Whether the x and y of red, green, blue and white are those of BT.709 and sRGB, to the digits that files give.
pub(super) fn are_bt709(chromaticities: &[f32]) -> bool {
    const BT709: [f32; 8] = [0.64, 0.33, 0.3, 0.6, 0.15, 0.06, 0.3127, 0.329];
    chromaticities.len() == BT709.len()
        && chromaticities.iter().zip(BT709).all(|(own, usual)| (own - usual).abs() <= 0.005)
}
