//! Estimates the size of an encode from its files' headers, so that a batch can be kept within a budget of memory.

use super::recipe::{Arrangement, Range, Recipe};
use crate::options::{EncodeOptions, Resize};
use crate::runtime::container::Packaging;
use crate::runtime::format::{Format, plain_layout};
use crate::runtime::image::MAX_SIZE;
use crate::source::{ImageType, size_of_file};
use std::io::Read;
use std::path::Path;

// These are upper estimates of the bytes that an encode holds for each texel of level 0.
/// The source, a changed copy of it, and the result or the encoder's own state, at four bytes each.
const TUNED_BYTES: u64 = 12;
/// The published methods also keep vectors or labels for every texel.
const PUBLISHED_BYTES: u64 = 40;
/// The smaller levels, and the wider values in which each is filtered.
const MIP_BYTES: u64 = 6;
/// Half floats take twice the room.
const HALF_FLOAT_BYTES: u64 = 12;
/// `avq` may hold three models at once, and `auto` the best texture so far beside another format's encoder.
const AVQ_BYTES: u64 = 20;
const AUTO_BYTES: u64 = 16;

/// `rdo` and `etc1s` keep a second copy of the blocks, and a few numbers for each.
const RDO_BYTES: u64 = 4;

/// The samples and tables of the encoders that train codebooks, and of `rdo`, take about this much, whatever the image's size.
const TRAINING_BYTES: u64 = 8 << 20;

/// Zstandard's tables take about this many times the bytes of a level, which it rounds up to a power of two. They stop
/// growing with its window, at about [`MOST_ZSTD_BYTES`] for the largest level and half of that for the mips.
const ZSTD_FACTOR: u64 = 20;
const MOST_ZSTD_BYTES: u64 = 96 << 20;

/// A compressed texture has about this many texels for each byte of its file.
const TEXELS_A_BYTE: u64 = 2;

/// The size of one run of a [`Recipe`], as far as it can be told beforehand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Workload {
    /// The texels of level 0 in all the sources. Each source counts for at least one.
    pub texels: u64,
    /// An upper estimate of the memory that the run takes.
    pub bytes: u64,
}

impl Recipe {
    /// Estimates the work of encoding these files into one texture. It reads only their headers, and nothing of a pipe.
    pub fn workload(&self, files: &[impl AsRef<Path>]) -> Workload {
        let paths = || files.iter().map(AsRef::as_ref);
        self.workload_of(paths().map(texels_in), || paths().any(may_be_hdr))
    }

    /// The same for the content of one image or texture file.
    #[cfg(feature = "model")]
    pub(crate) fn workload_of_bytes(&self, file: &[u8]) -> Workload {
        let texels = crate::source::size_in_header(&mut std::io::Cursor::new(file))
            .map_or(TEXELS_A_BYTE * file.len() as u64, area);
        self.workload_of([texels].into_iter(), || false)
    }

    /// From the `texels` of each source.
    fn workload_of(&self, texels: impl Iterator<Item = u64>, may_be_hdr: impl Fn() -> bool) -> Workload {
        let options = self.options_for(Range::Standard);
        let resized = match options.picture.resize {
            Some(Resize::Exact(width, height)) => area((width, height)),
            _ => 0,
        };
        let texels = texels.map(|texels| texels.max(resized).clamp(1, area((MAX_SIZE, MAX_SIZE)))).sum();
        let is_in_floats = options.format.is_hdr()
            || self.arrangement == Arrangement::CubeFromEquirect
            || self.options_for(Range::High).format.is_hdr() && may_be_hdr();
        let has_rdo = options.optimises_blocks() || options.format == Format::Etc1s;
        let bytes_per_texel = (if options.tuning.method.is_some() { PUBLISHED_BYTES } else { TUNED_BYTES })
            + (if options.picture.most_levels() > 1 { MIP_BYTES } else { 0 })
            + (if is_in_floats { HALF_FLOAT_BYTES } else { 0 })
            + (if options.format == Format::Avq { AVQ_BYTES } else { 0 })
            + (if options.auto { AUTO_BYTES } else { 0 })
            + (if has_rdo { RDO_BYTES } else { 0 });
        let training = if has_rdo || matches!(options.format, Format::Avq | Format::Nvq | Format::Vq) {
            TRAINING_BYTES
        } else {
            0
        };
        Workload { texels, bytes: texels * bytes_per_texel + training + self.packing_bytes(&options, texels) }
    }

    /// What it takes to compress the levels of the file, if they are compressed or their size after that is checked.
    fn packing_bytes(&self, options: &EncodeOptions, texels: u64) -> u64 {
        let is_compressed =
            matches!(self.get_packaging(), Packaging::Ktx2(Some(_))) || options.optimises_blocks();
        let (true, Ok(layout)) = (is_compressed, plain_layout(options.descriptor())) else { return 0 };
        let footprint = options.descriptor().footprint;
        let level_bytes =
            4 * layout.surface_words(footprint) as u64 * texels.div_ceil(footprint.texels() as u64);
        let of_level_0 =
            (ZSTD_FACTOR * level_bytes.next_power_of_two()).min(MOST_ZSTD_BYTES) + 2 * level_bytes;
        of_level_0 + if options.picture.most_levels() > 1 { of_level_0 / 2 } else { 0 }
    }
}

fn area((width, height): (u32, u32)) -> u64 {
    u64::from(width) * u64::from(height)
}

fn texels_in(path: &Path) -> u64 {
    match path.metadata() {
        Ok(metadata) if metadata.is_file() => size_of_file(path).map_or(TEXELS_A_BYTE * metadata.len(), area),
        _ => 0,
    }
}

/// Whether a file is of a type that can have high dynamic range. A texture can too, and is no type of image.
fn may_be_hdr(path: &Path) -> bool {
    use ImageType::{Exr, Radiance, Tiff};
    let mut head = Vec::new();
    path.is_file()
        && std::fs::File::open(path).and_then(|file| file.take(32).read_to_end(&mut head)).is_ok()
        && matches!(ImageType::sniff(&head), Ok(Exr | Radiance | Tiff) | Err(_))
}
