//! Truevision TGA, versions 1 and 2. The image crate's decoder takes no notice of what a file says of its alpha.

use super::file::{ImageFile, Source, grow, read_array, read_vec, unpremultiplied_texel, unreadable};
use super::reading::Reading;
use crate::runtime::error::{Error, Result, ensure, error};
use crate::runtime::image::{Image, Size, Texel, check_size};
use crate::runtime::warning::Warning;
use image::metadata::Orientation;
use std::io::SeekFrom;

const FOOTER_SIGNATURE: &[u8] = b"TRUEVISION-XFILE.\0";

/// Where an extension area says what the attribute bits are.
const ATTRIBUTES_TYPE_OFFSET: u64 = 494;

struct Header {
    id_length: u8,
    has_map: bool,
    is_mapped: bool,
    is_grey: bool,
    has_runs: bool,
    first_index: usize,
    map_length: usize,
    map_bits: u8,
    width: u32,
    height: u32,
    pixel_bits: u8,
    attribute_bits: u8,
    orientation: Orientation,
}

/// What the bits beside a pixel's colour are.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Attributes {
    Unused,
    Alpha,
    PremultipliedAlpha,
}

fn failed(cause: std::io::Error) -> Error {
    unreadable("TGA", cause)
}

impl Header {
    fn read(reader: &mut dyn Source) -> Result<Self> {
        let bytes = read_array::<18>(reader).map_err(failed)?;
        let short = |at: usize| u16::from_le_bytes([bytes[at], bytes[at + 1]]);
        Ok(Self {
            id_length: bytes[0],
            has_map: bytes[1] == 1,
            is_mapped: bytes[2] & 3 == 1,
            is_grey: bytes[2] & 3 == 3,
            has_runs: bytes[2] & 8 != 0,
            first_index: short(3).into(),
            map_length: short(5).into(),
            map_bits: bytes[7],
            width: short(12).into(),
            height: short(14).into(),
            pixel_bits: bytes[16],
            attribute_bits: bytes[17] & 15,
            orientation: match bytes[17] >> 4 & 3 {
                0 => Orientation::FlipVertical,
                1 => Orientation::Rotate180,
                2 => Orientation::NoTransforms,
                _ => Orientation::FlipHorizontal,
            },
        })
    }

    /// The bits of a colour, in the map or in the pixels.
    fn color_bits(&self) -> u8 {
        if self.is_mapped { self.map_bits } else { self.pixel_bits }
    }

    fn check(&self) -> Result<()> {
        let (bits, index_bits) = (self.color_bits(), self.pixel_bits);
        let known: &[u8] = if self.is_grey { &[8, 16] } else { &[15, 16, 24, 32] };
        ensure!(known.contains(&bits), Unsupported, "TGA with {bits} bits a colour is not supported");
        ensure!(
            !self.is_mapped || self.has_map && matches!(index_bits, 8 | 16),
            Malformed,
            "the TGA file's indices of {index_bits} bits fit no colour map"
        );
        Ok(())
    }

    /// A stored colour, with any bits beside it as alpha.
    #[inline]
    fn texel(&self, stored: &[u8]) -> Texel {
        match *stored {
            [grey, alpha] if self.is_grey => [grey, grey, grey, alpha],
            [low, high] => {
                let packed = u32::from(u16::from_le_bytes([low, high]));
                let field = |shift: u32| (((packed >> shift & 31) * 255 + 15) / 31) as u8;
                [field(10), field(5), field(0), if self.color_bits() == 15 || high >= 0x80 { 255 } else { 0 }]
            }
            [b, g, r] => [r, g, b, 255],
            [b, g, r, alpha] => [r, g, b, alpha],
            _ => [stored[0], stored[0], stored[0], 255],
        }
    }
}

pub(super) fn size(reader: &mut dyn Source) -> Result<(u32, u32)> {
    Header::read(reader).map(|header| (header.width, header.height))
}

pub(super) fn load(reader: &mut dyn Source, reading: &Reading) -> Result<ImageFile> {
    let header = Header::read(reader)?;
    header.check()?;
    check_size(header.width, header.height)?;
    let rgba = read_pixels(reader, &header)?.into_flattened();
    let mut file = ImageFile::new(Image::new(header.width, header.height, rgba)?);
    let pixels = file.image.pixels_mut();
    let varies = pixels.iter().any(|texel| texel[3] != pixels[0][3]);
    // An index has no attribute bits, so writers leave the count at 0 for a map that has alpha.
    let is_declared = header.attribute_bits > 0 || header.is_mapped && header.map_bits == 32 && varies;
    match extension(reader).unwrap_or(if is_declared { Attributes::Alpha } else { Attributes::Unused }) {
        Attributes::Unused if reading.undeclared_alpha && varies => {}
        Attributes::Unused => {
            pixels.iter_mut().for_each(|texel| texel[3] = 255);
            file.warnings.extend(varies.then_some(Warning::UnusedChannel));
        }
        Attributes::Alpha => {}
        Attributes::PremultipliedAlpha => {
            pixels.iter_mut().for_each(|texel| *texel = unpremultiplied_texel(*texel))
        }
    }
    file.oriented(header.orientation)
}

fn read_pixels(reader: &mut dyn Source, header: &Header) -> Result<Vec<Texel>> {
    let (entry_bytes, pixel_bytes) =
        (usize::from(header.map_bits.div_ceil(8)), usize::from(header.pixel_bits.div_ceil(8)));
    read_vec(reader, header.id_length.into()).map_err(failed)?;
    let map = read_vec(reader, (usize::from(header.has_map) * header.map_length * entry_bytes) as u64)
        .map_err(failed)?;
    let to_texel = |stored: &[u8]| {
        if !header.is_mapped {
            return Ok(header.texel(stored));
        }
        let index = stored.iter().rev().fold(0, |index, &byte| index << 8 | usize::from(byte));
        let entry =
            index.checked_sub(header.first_index).and_then(|index| map.chunks(entry_bytes).nth(index));
        entry
            .map(|entry| header.texel(entry))
            .ok_or_else(|| error!(Malformed, "the TGA file's index {index} is beyond its colour map"))
    };
    // A packet is up to 128 pixels, each stored or all the same. It may run over the end of a row.
    let (mut buffer, mut pixels) = ([0; 4 * 128], Vec::new());
    let total = Size::new(header.width, header.height).texels();
    while pixels.len() < total {
        let [packet] = if header.has_runs { read_array(reader).map_err(failed)? } else { [127] };
        let count = (usize::from(packet & 127) + 1).min(total - pixels.len());
        let run = grow(&mut pixels, count, total)?;
        let stored = &mut buffer[..if packet > 127 { 1 } else { run.len() } * pixel_bytes];
        reader.read_exact(stored).map_err(failed)?;
        for (texel, stored) in run.iter_mut().zip(stored.chunks(pixel_bytes).cycle()) {
            *texel = to_texel(stored)?;
        }
    }
    Ok(pixels)
}

/// What the extension area says, if there is one.
fn extension(reader: &mut dyn Source) -> Option<Attributes> {
    reader.seek(SeekFrom::End(-26)).ok()?;
    let footer = read_array::<26>(reader).ok().filter(|footer| footer.ends_with(FOOTER_SIGNATURE))?;
    let start = Some(u32::from_le_bytes(*footer.first_chunk()?)).filter(|&start| start > 0)?;
    reader.seek(SeekFrom::Start(u64::from(start) + ATTRIBUTES_TYPE_OFFSET)).ok()?;
    match read_array(reader).ok()? {
        [0 | 1] => Some(Attributes::Unused),
        // Type 2 is undefined data that is to be kept.
        [2 | 3] => Some(Attributes::Alpha),
        [4] => Some(Attributes::PremultipliedAlpha),
        _ => None,
    }
}
