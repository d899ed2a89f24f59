//! Radiance's RGBE: lines of text, then pixels of three mantissas and one exponent.
//!
//! The image crate reads only one orientation, and only into single floats, which would more than double the memory.

use super::file::{Source, grow, read_array, unreadable};
use super::hdr_file::HdrFile;
use crate::runtime::error::{Result, ensure, error};
use crate::runtime::image::{HdrImage, Size, check_size};
use crate::runtime::warning::Warning;
use crate::source::hdr::{Overflows, oriented};
use crate::source::sniff::are_bt709;
use image::metadata::Orientation;
use std::io::{self, BufRead, Read};

const LONGEST_LINE: u64 = 1 << 16;

/// Three mantissas, and an exponent.
type Pixel = [u8; 4];

struct Header {
    /// The length and the number of scan lines.
    size: (u32, u32),
    /// How to turn them upright.
    orientation: Orientation,
    has_other_primaries: bool,
}

fn read_header(reader: &mut dyn Source) -> Result<Header> {
    let mut has_other_primaries = false;
    let mut next_line = || {
        let mut line = Vec::new();
        (&mut *reader).take(LONGEST_LINE).read_until(b'\n', &mut line)?;
        ensure!(line.ends_with(b"\n"), Malformed, "the Radiance file is truncated within its header");
        Ok(String::from_utf8_lossy(&line).trim().to_owned())
    };
    loop {
        let line = next_line()?;
        if let Some(numbers) = line.strip_prefix("PRIMARIES=") {
            let numbers: Vec<f32> =
                numbers.split_whitespace().filter_map(|number| number.parse().ok()).collect();
            // Some writers that know no primaries give zeros.
            has_other_primaries = numbers.iter().any(|&number| number != 0.0) && !are_bt709(&numbers);
        }
        match line.strip_prefix("FORMAT=").map(str::trim) {
            _ if line.is_empty() => break,
            None | Some("32-bit_rle_rgbe") => {}
            Some(other) => {
                return Err(error!(
                    Unsupported,
                    "Radiance files of {other} are not supported: convert it to RGB"
                ));
            }
        }
    }
    let resolution = next_line()?;
    let parse = || {
        let [slow, lines, fast, length] = resolution.split_whitespace().collect::<Vec<_>>()[..] else {
            return None;
        };
        let orientation = match (slow, fast) {
            ("-Y", "+X") => Orientation::NoTransforms,
            ("-Y", "-X") => Orientation::FlipHorizontal,
            ("+Y", "+X") => Orientation::FlipVertical,
            ("+Y", "-X") => Orientation::Rotate180,
            ("+X", "-Y") => Orientation::Rotate90FlipH,
            ("-X", "-Y") => Orientation::Rotate90,
            ("+X", "+Y") => Orientation::Rotate270,
            ("-X", "+Y") => Orientation::Rotate270FlipH,
            _ => return None,
        };
        Some(Header { size: (length.parse().ok()?, lines.parse().ok()?), orientation, has_other_primaries })
    };
    parse().ok_or_else(|| error!(Malformed, "the Radiance file's header does not end in a size"))
}

pub(super) fn size(reader: &mut dyn Source) -> Result<(u32, u32)> {
    read_header(reader).map(|header| header.size)
}

pub(super) fn load(reader: &mut dyn Source) -> Result<HdrFile> {
    let Header { size: (width, height), orientation, has_other_primaries } = read_header(reader)?;
    check_size(width, height)?;
    let (mut pixels, mut line) = (Vec::new(), vec![[0; 4]; width as usize]);
    let units: [f32; 256] =
        std::array::from_fn(
            |exponent| if exponent == 0 { 0.0 } else { libm::ldexpf(1.0, exponent as i32 - 136) },
        );
    let mut overflows = Overflows::default();
    for y in 0..height as usize {
        read_line(reader, &mut line).map_err(|cause| unreadable("Radiance", cause))?;
        let row = grow(&mut pixels, line.len(), Size::new(width, height).texels())?;
        for (place, (out, &[r, g, b, exponent])) in (y * line.len()..).zip(row.iter_mut().zip(&line)) {
            // A writer rounds a mantissa down, so it stands for the middle of its step.
            let [r, g, b] =
                [r, g, b].map(|mantissa| (f32::from(mantissa) + 0.5) * units[usize::from(exponent)]);
            *out = overflows.halves(place, [r, g, b, 1.0]);
        }
    }
    let image = HdrImage::from_halves(width, height, pixels.into_flattened())?;
    Ok(HdrFile {
        excess: overflows.finish(image.size(), orientation),
        image: oriented(image, orientation),
        warnings: Vec::from_iter(has_other_primaries.then_some(Warning::ColorProfile)),
        is_premultiplied: false,
    })
}

fn overrun() -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, "a run does not fit its scan line")
}

fn read_line(reader: &mut dyn Source, line: &mut [Pixel]) -> io::Result<()> {
    match read_array(reader)? {
        [2, 2, high @ ..128, low] if line.len() >= 8 => {
            if usize::from(u16::from_be_bytes([high, low])) != line.len() {
                return Err(overrun());
            }
            (0..4).try_for_each(|channel| read_channel(reader, line, channel))
        }
        first => read_pixels(reader, first, line),
    }
}

/// One byte of each pixel, as runs of one value and lists of values.
fn read_channel(reader: &mut dyn Source, mut line: &mut [Pixel], channel: usize) -> io::Result<()> {
    let mut values = [0; 128];
    while !line.is_empty() {
        let [count] = read_array(reader)?.map(usize::from);
        match count {
            0 => return Err(overrun()),
            1..=128 => reader.read_exact(&mut values[..count])?,
            _ => values.fill(read_array::<1>(reader)?[0]),
        }
        let run = line.split_off_mut(..(count - 1) % 128 + 1).ok_or_else(overrun)?;
        run.iter_mut().zip(values).for_each(|(pixel, value)| pixel[channel] = value);
    }
    Ok(())
}

/// Whole pixels. Three mantissas of 1 repeat the last, and each such pixel in a row is a higher byte of the count.
fn read_pixels(reader: &mut dyn Source, first: Pixel, line: &mut [Pixel]) -> io::Result<()> {
    let (mut last, mut filled, mut scale) = (first, 1, 1_usize);
    line[0] = first;
    while filled < line.len() {
        let count;
        (last, count, scale) = match read_array(reader)? {
            [1, 1, 1, count] => (last, scale.saturating_mul(count.into()), scale.saturating_mul(256)),
            pixel => (pixel, 1, 1),
        };
        line[filled..].get_mut(..count).ok_or_else(overrun)?.fill(last);
        filled += count;
    }
    Ok(())
}
