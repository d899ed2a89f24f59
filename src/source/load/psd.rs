//! The flattened image of a Photoshop file, PSD or PSB. Its layers are passed over.

use super::file::{Source, grow, read_array, read_vec, times, to_16_bits, unpremultiplied, unreadable};
use super::hdr_file::{HdrFile, SourceFile};
use super::reading::Reading;
use super::rounding::Rounding;
use crate::runtime::error::{Error, Result, ensure, error};
use crate::runtime::image::{HdrImage, Image, check_size};
use crate::runtime::warning::Warning;
use crate::source::hdr::Overflows;
use crate::source::sniff::profile_is_srgb;
use image::metadata::Orientation;
use std::io::SeekFrom;

// The ids of image resources.
const CHANNEL_NAMES: u64 = 1006;
const OLD_DISPLAY_INFO: u64 = 1007;
const UNICODE_CHANNEL_NAMES: u64 = 1045;
const DISPLAY_INFO: u64 = 1077;
const ICC_PROFILE: u64 = 1039;
const TRANSPARENT_INDEX: u64 = 1047;
const VERSION_INFO: u64 = 1057;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Bitmap,
    Grey,
    Indexed,
    Rgb,
    Cmyk,
}

struct Header {
    /// The bytes of a length that PSB has widened, over those in PSD: 1 or 2.
    widening: usize,
    channels: usize,
    width: u32,
    height: u32,
    bits: usize,
    mode: u64,
}

#[derive(Default)]
struct Resources {
    has_other_profile: bool,
    transparent_index: Option<u64>,
    lacks_flattened_image: bool,
    /// Whether the extra channels have names or colours to be shown in, as saved selections and spot inks do.
    lists_channels: bool,
    /// Whether the first of them has the name that Photoshop gives to transparency.
    names_transparency: bool,
}

/// What the section of layers says of the channel after the colours.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Layers {
    /// There are none, so it says nothing.
    None,
    /// The channel is their transparency, and the colours have been flattened onto white.
    Transparent,
    /// The channel is not their transparency.
    Opaque,
}

fn failed(cause: std::io::Error) -> Error {
    unreadable("PSD", cause)
}

fn big_endian(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |number, &byte| number << 8 | u64::from(byte))
}

fn number(reader: &mut dyn Source, bytes: usize) -> Result<u64> {
    Ok(big_endian(&read_vec(reader, bytes as u64).map_err(failed)?))
}

/// Reads a length of so many `bytes`, and returns where what follows it ends.
fn end_of_section(reader: &mut dyn Source, bytes: usize) -> Result<u64> {
    Ok(number(reader, bytes)?.saturating_add(reader.stream_position()?))
}

fn go_to(reader: &mut dyn Source, position: u64) -> Result<()> {
    reader.seek(SeekFrom::Start(position)).map(drop).map_err(failed)
}

impl Header {
    fn read(reader: &mut dyn Source) -> Result<Self> {
        let bytes = read_array::<26>(reader).map_err(failed)?;
        let [version, channels, height, width, bits, mode] =
            [4..6, 12..14, 14..18, 18..22, 22..24, 24..26].map(|field| big_endian(&bytes[field]));
        ensure!(matches!(version, 1 | 2), Unsupported, "PSD version {version} is not supported");
        let (widening, channels, bits) = (version as usize, channels as usize, bits as usize);
        Ok(Self { widening, channels, width: width as u32, height: height as u32, bits, mode })
    }

    /// The mode, and its channels of colour.
    fn colors(&self) -> Result<(Mode, usize)> {
        let (mode, channels) = match (self.mode, self.bits) {
            (0, 1) => (Mode::Bitmap, 1),
            // A duotone is stored as grey.
            (1 | 8, 8 | 16) | (1, 32) => (Mode::Grey, 1),
            (2, 8) => (Mode::Indexed, 1),
            (3, 8 | 16 | 32) => (Mode::Rgb, 3),
            (4, 8 | 16) => (Mode::Cmyk, 4),
            (7 | 9, _) => {
                return Err(error!(
                    Unsupported,
                    "Lab and multichannel PSD are not supported: convert it to RGB"
                ));
            }
            (mode, bits) => {
                return Err(error!(
                    Malformed,
                    "the PSD file has mode {mode} with {bits} bits, which cannot be"
                ));
            }
        };
        ensure!(self.channels >= channels, Malformed, "the PSD file has too few channels for its mode");
        Ok((mode, channels))
    }
}

pub(super) fn size(reader: &mut dyn Source) -> Result<(u32, u32)> {
    Header::read(reader).map(|header| (header.width, header.height))
}

pub(super) fn load(reader: &mut dyn Source, reading: &Reading) -> Result<SourceFile> {
    let header = Header::read(reader)?;
    let (mode, colors) = header.colors()?;
    check_size(header.width, header.height)?;
    let length = number(reader, 4)?;
    let palette = read_vec(reader, length).map_err(failed)?;
    ensure!(mode != Mode::Indexed || palette.len() >= 768, Malformed, "the PSD file's palette is cut short");
    let resources = read_resources(reader)?;
    ensure!(
        !resources.lacks_flattened_image,
        Unsupported,
        "the PSD file has no flattened image: save it with \"Maximize Compatibility\""
    );
    let layers = read_layers(reader, header.widening)?;
    // Tools that write a flat file with alpha say nothing of its fourth channel.
    let is_plain_alpha = layers == Layers::None && !resources.lists_channels;
    let (is_matted, has_extra) = (layers == Layers::Transparent, header.channels > colors);
    let has_alpha = is_matted || is_plain_alpha || resources.names_transparency || reading.undeclared_alpha;
    let planes = read_planes(reader, &header, colors + usize::from(has_extra && has_alpha))?;
    let mut warnings = Vec::from_iter((has_extra && !has_alpha).then_some(Warning::UnusedChannel));
    if header.bits == 32 {
        // The profile of such a file is the linear form of its working space, and so is never sRGB's own.
        return light_of(&header, &planes, colors, is_matted, warnings).map(SourceFile::Hdr);
    }
    warnings.extend(resources.has_other_profile.then_some(Warning::ColorProfile));

    let (width, row_bytes) = (header.width as usize, (header.width as usize * header.bits).div_ceil(8));
    let (mut pixels, mut rounding) = (Vec::new(), Rounding::of_bits(header.bits, reading));
    let (total, places) =
        (width * header.height as usize, (0..).flat_map(|y| (0..width).map(move |x| (x, y))));
    for (out, (x, y)) in grow(&mut pixels, total, total)?.iter_mut().zip(places) {
        let sample = |c: usize| match (&planes[c][y * row_bytes..], header.bits) {
            (row, 1) => u16::from(row[x / 8] >> (7 - x % 8) & 1 == 0) * u16::MAX,
            (row, 8) => to_16_bits(row[x]),
            (row, _) => u16::from_be_bytes([row[2 * x], row[2 * x + 1]]),
        };
        let alpha = if planes.len() > colors { sample(colors) } else { u16::MAX };
        let wide = match mode {
            Mode::Bitmap | Mode::Grey => [sample(0), sample(0), sample(0), alpha],
            Mode::Rgb => [sample(0), sample(1), sample(2), alpha],
            // Inks are stored inverted.
            Mode::Cmyk => {
                [times(sample(0), sample(3)), times(sample(1), sample(3)), times(sample(2), sample(3)), alpha]
            }
            Mode::Indexed => {
                let index = usize::from(sample(0) >> 8);
                let [r, g, b] = [0, 256, 512].map(|start| to_16_bits(palette[start + index]));
                [r, g, b, if resources.transparent_index == Some(index as u64) { 0 } else { alpha }]
            }
        };
        *out = rounding.texel(y * width + x, if is_matted { without_white_matte(wide) } else { wide });
    }
    rounding
        .finish(Image::new(header.width, header.height, pixels.into_flattened())?, warnings)
        .map(SourceFile::Standard)
}

/// The image of a file of 32 bits, whose `planes` are linear light in floats. So many of them are `colors`.
fn light_of(
    header: &Header,
    planes: &[Vec<u8>],
    colors: usize,
    is_matted: bool,
    warnings: Vec<Warning>,
) -> Result<HdrFile> {
    let (mut image, mut overflows) = (HdrImage::zeroed(header.width, header.height)?, Overflows::default());
    for (place, out) in image.halves_mut().iter_mut().enumerate() {
        let sample = |plane: &Vec<u8>| f32::from_be_bytes(plane.as_chunks().0[place]);
        let alpha = planes.get(colors).map_or(1.0, sample);
        // Without the white that shows through, the colour is premultiplied.
        let white = if is_matted { 1.0 - alpha } else { 0.0 };
        let [r, g, b] = [0, 1, 2].map(|c| sample(&planes[c % colors]) - white);
        *out = overflows.halves(place, [r, g, b, alpha]);
    }
    let excess = overflows.finish(image.size(), Orientation::NoTransforms);
    Ok(HdrFile { image, warnings, is_premultiplied: is_matted && planes.len() > colors, excess })
}

/// Photoshop flattens transparent layers onto white.
fn without_white_matte([r, g, b, a]: [u16; 4]) -> [u16; 4] {
    let [r, g, b, _] = unpremultiplied([!r, !g, !b, a]);
    [!r, !g, !b, a]
}

fn read_resources(reader: &mut dyn Source) -> Result<Resources> {
    let (end, mut found) = (end_of_section(reader, 4)?, Resources::default());
    while reader.stream_position()? + 12 <= end {
        // A signature, an id, a name that is padded to an even length, and data that is too.
        let (_, id, name_length) = (number(reader, 4)?, number(reader, 2)?, number(reader, 1)?);
        read_vec(reader, name_length | 1).map_err(failed)?;
        let length = number(reader, 4)?;
        let next = reader.stream_position()? + length.next_multiple_of(2);
        match id {
            ICC_PROFILE => {
                found.has_other_profile = !profile_is_srgb(&read_vec(reader, length).map_err(failed)?)
            }
            CHANNEL_NAMES => {
                found.lists_channels |= length > 0;
                found.names_transparency =
                    read_vec(reader, length).map_err(failed)?.starts_with(b"\x0cTransparency");
            }
            OLD_DISPLAY_INFO | UNICODE_CHANNEL_NAMES | DISPLAY_INFO => found.lists_channels |= length > 4,
            TRANSPARENT_INDEX => found.transparent_index = Some(number(reader, 2)?),
            VERSION_INFO => found.lacks_flattened_image = number(reader, 5)? & 0xff == 0,
            _ => {}
        }
        go_to(reader, next)?;
    }
    go_to(reader, end)?;
    Ok(found)
}

/// Passes over the layers. Their count is negative if the channel after the colours is their transparency.
fn read_layers(reader: &mut dyn Source, widening: usize) -> Result<Layers> {
    let by_count = |count: u64| match count {
        0 => Layers::None,
        1..0x8000 => Layers::Opaque,
        _ => Layers::Transparent,
    };
    let (end, mut found) = (end_of_section(reader, 4 * widening)?, Layers::None);
    if reader.stream_position()? < end {
        let layers_end = end_of_section(reader, 4 * widening)?;
        if reader.stream_position()? < layers_end {
            found = by_count(number(reader, 2)?);
        } else if reader.stream_position()? < end {
            // With more than 8 bits, the layers are in a tagged block after the mask.
            let mut next = end_of_section(reader, 4)?;
            while found != Layers::Transparent && next.saturating_add(12) <= end {
                go_to(reader, next)?;
                let key = read_array::<8>(reader).map_err(failed)?;
                next = end_of_section(reader, 4 * widening)?;
                next = next.saturating_add(next.wrapping_sub(reader.stream_position()?).wrapping_neg() % 4);
                match &key[4..] {
                    b"Mt16" | b"Mt32" => found = Layers::Transparent,
                    b"Lr16" | b"Lr32" => found = by_count(number(reader, 2)?),
                    _ => {}
                }
            }
        }
    }
    go_to(reader, end)?;
    Ok(found)
}

/// The rows of the first `count` channels.
fn read_planes(reader: &mut dyn Source, header: &Header, count: usize) -> Result<Vec<Vec<u8>>> {
    let (rows, row_bytes) = (header.height as usize, (header.width as usize * header.bits).div_ceil(8));
    match number(reader, 2)? {
        0 => (0..count).map(|_| read_vec(reader, (rows * row_bytes) as u64).map_err(failed)).collect(),
        1 => {
            let length_bytes = 2 * header.widening;
            let lengths = read_vec(reader, (header.channels * rows * length_bytes) as u64).map_err(failed)?;
            let read_plane = |lengths: &[u8]| {
                let mut plane = Vec::new();
                for length in lengths.chunks(length_bytes).map(big_endian) {
                    let packed = read_vec(reader, length).map_err(failed)?;
                    unpack_bits(&packed, row_bytes, &mut plane)
                        .ok_or_else(|| error!(Malformed, "a row of the PSD file is damaged"))?;
                }
                Ok(plane)
            };
            lengths.chunks(rows * length_bytes).take(count).map(read_plane).collect()
        }
        _ => Err(error!(Unsupported, "a flattened PSD image with ZIP compression is not supported")),
    }
}

/// Appends the `length` bytes that PackBits has `packed`.
fn unpack_bits(mut packed: &[u8], length: usize, out: &mut Vec<u8>) -> Option<()> {
    let end = out.len() + length;
    while out.len() < end {
        match usize::from(*packed.split_off_first()?) {
            count @ ..128 => out.extend(packed.split_off(..=count)?),
            128 => {}
            count => out.extend(std::iter::repeat_n(*packed.split_off_first()?, 257 - count)),
        }
    }
    (out.len() == end).then_some(())
}
