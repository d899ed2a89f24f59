//! The first flat image of an OpenEXR file, at its full size.
//!
//! The exr crate reads and decompresses. Its chunks go straight into the image, so that no second copy is held.

use super::file::{Source, unreadable};
use super::hdr_file::HdrFile;
use crate::error::{Error, Result, error};
use crate::source::hdr::{HALF_ONE, HdrImage, to_half};
use crate::source::image::check_size;
use crate::source::warning::Warning;
use ::exr::block::UncompressedBlock;
use ::exr::block::reader::ChunksReader;
use ::exr::meta::attribute::{IntegerBounds, SampleType};
use ::exr::meta::header::Header;
use bytemuck::pod_read_unaligned;
use rayon::prelude::*;

fn describe(cause: ::exr::error::Error) -> Error {
    match cause {
        ::exr::error::Error::Io(cause) => unreadable("OpenEXR", cause),
        ::exr::error::Error::NotSupported(what) => {
            error!(Unsupported, "this kind of OpenEXR is not supported: {what}")
        }
        cause => error!(Malformed, "the OpenEXR file is damaged or truncated: {cause}").caused_by(cause),
    }
}

fn sides(window: IntegerBounds) -> (u32, u32) {
    [window.size.0, window.size.1].map(|side| u32::try_from(side).unwrap_or(u32::MAX)).into()
}

/// That of the display window.
pub(super) fn size(reader: &mut dyn Source) -> Result<(u32, u32)> {
    let file = ::exr::block::read(reader, false).map_err(describe)?;
    Ok(sides(Part::first(file.headers())?.header.shared_attributes.display_window))
}

pub(super) fn load(reader: &mut dyn Source) -> Result<HdrFile> {
    let file = ::exr::block::read(reader, false).map_err(describe)?;
    let part = Part::first(file.headers())?;
    let (display, data) = (part.header.shared_attributes.display_window, part.header.data_window());
    check_size(sides(data).0, sides(data).1)?;
    let mut image = HdrImage::zeroed(sides(display).0, sides(display).1)?;
    let mut chunks = file
        .filter_chunks(true, |_, tile, block| {
            block.layer == part.number && tile.is_largest_resolution_level()
        })
        .map_err(describe)?;
    let meta = chunks.meta_data().clone();
    while chunks.len() > 0 {
        let some = chunks.by_ref().take(4 * rayon::current_num_threads());
        let some = some.collect::<Result<Vec<_>, _>>().map_err(describe)?;
        let blocks: Vec<_> = some
            .into_par_iter()
            .map(|chunk| UncompressedBlock::decompress_chunk(chunk, &meta, false))
            .collect();
        for block in blocks {
            part.place(&block.map_err(describe)?, &mut image);
        }
    }
    if part.channels[3].is_none() {
        image.halves_mut().iter_mut().for_each(|texel| texel[3] = HALF_ONE);
    }
    let warnings = [
        (!display.contains(data)).then_some(Warning::BeyondDisplayWindow),
        part.has_other_primaries().then_some(Warning::ColorProfile),
    ];
    Ok(HdrFile {
        image,
        warnings: warnings.into_iter().flatten().collect(),
        is_premultiplied: part.channels[3].is_some(),
    })
}

/// One of a file's images.
struct Part {
    number: usize,
    header: Header,
    /// Which of its channels become red, green, blue and alpha.
    channels: [Option<usize>; 4],
}

impl Part {
    fn first(headers: &[Header]) -> Result<Self> {
        let mut flat = headers.iter().enumerate().filter(|(_, header)| !header.deep);
        let part = flat.find_map(|(number, header)| {
            Some(Self { number, channels: channels(header)?, header: header.clone() })
        });
        part.ok_or_else(|| {
            error!(
                Unsupported,
                "this kind of OpenEXR is not supported: it is deep, or has neither R, G and B nor Y alone"
            )
        })
    }

    /// Copies what lies within the display window.
    fn place(&self, block: &UncompressedBlock, image: &mut HdrImage) {
        let (size, display, data) =
            (image.size(), self.header.shared_attributes.display_window, self.header.data_window());
        let shift = [(data.position.0, display.position.0), (data.position.1, display.position.1)]
            .map(|(data, display)| i64::from(data) - i64::from(display));
        let within = |place: usize, shift: i64, side: usize| {
            usize::try_from(place as i64 + shift).ok().filter(|&at| at < side)
        };
        for line in block.lines(&self.header.channels).filter(|line| line.location.layer == self.number) {
            let (at, channel) = (line.location.position, line.location.channel);
            let Some(y) = within(at.1, shift[1], size.height) else { continue };
            let (row, kind) =
                (&mut image.halves_mut()[y * size.width..], self.header.channels.list[channel].sample_type);
            for c in (0..4).filter(|&c| self.channels[c] == Some(channel)) {
                for (x, bytes) in (at.0..).zip(line.value.chunks_exact(kind.bytes_per_sample())) {
                    let Some(x) = within(x, shift[0], size.width) else { continue };
                    row[x][c] = match kind {
                        SampleType::F16 => pod_read_unaligned(bytes),
                        SampleType::F32 => to_half(pod_read_unaligned(bytes)),
                        SampleType::U32 => to_half(pod_read_unaligned::<u32>(bytes) as f32),
                    };
                }
            }
        }
    }

    fn has_other_primaries(&self) -> bool {
        const BT709: [[f32; 2]; 4] = [[0.64, 0.33], [0.3, 0.6], [0.15, 0.06], [0.3127, 0.329]];
        self.header.shared_attributes.chromaticities.is_some_and(|own| {
            let mut pairs = [own.red, own.green, own.blue, own.white].into_iter().zip(BT709);
            pairs.any(|(own, [x, y])| (own.0 - x).abs().max((own.1 - y).abs()) > 0.005)
        })
    }
}

/// The colour of the layer with no name, or else of the first that has any: R, G and B, or Y, or a lone channel as grey.
fn channels(header: &Header) -> Option<[Option<usize>; 4]> {
    let names: Vec<String> = header.channels.list.iter().map(|channel| channel.name.to_string()).collect();
    let layers = names.iter().filter_map(|name| Some(&name[..=name.rfind('.')?]));
    let in_layer = |layer: &str| {
        let find = |letters: &str| {
            names.iter().position(|name| {
                name.strip_prefix(layer).is_some_and(|rest| rest.eq_ignore_ascii_case(letters))
            })
        };
        match ["R", "G", "B", "Y", "RY"].map(find) {
            _ if names.len() == 1 => Some([Some(0), Some(0), Some(0), None]),
            [None, None, None, grey @ Some(_), None] => Some([grey, grey, grey, find("A")]),
            [None, None, None, ..] => None,
            [red, green, blue, ..] => Some([red, green, blue, find("A")]),
        }
    };
    [""].into_iter().chain(layers).find_map(in_layer)
}
