//! Encodes and scores a file band by band, while it is still being read.
//!
//! A PNG file has to be read on one thread, and that takes longer than a fast encoder does. The blocks of a hardware
//! format depend at most on those of their run, so each band of an opaque image is encoded as an image of its own.

use super::encoder::encode;
use crate::codec::codec_of;
use crate::metrics::{Scoring, Tally};
use crate::options::{Alpha, EncodeOptions};
use crate::progress::Progress;
use crate::runtime::error::Result;
use crate::runtime::image::Size;
use crate::runtime::texture::{Description, Texture};
use crate::source::{Band, Bands};
use rayon::prelude::*;
use std::ops::Range;
use std::path::Path;
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// About the texels of a band, which then stays in a core's own cache.
const BAND_TEXELS: usize = 1 << 17;

/// A smaller image is read too soon for this to gain.
const LEAST_TEXELS: usize = 4 * BAND_TEXELS;

/// What [`encode_while_reading`] has made.
#[derive(Debug)]
#[non_exhaustive]
pub struct Streamed {
    /// The same as from [`encode`].
    pub texture: Texture,
    /// The same as from [`Encoder::psnr`](crate::Encoder::psnr).
    pub psnr: f64,
    /// For how long at least one thread was encoding.
    pub encode_time: Duration,
}

/// One band's part of that.
struct Part {
    tally: Tally,
    encoding: Range<Instant>,
}

/// The texture of all bands. Each is copied in as it is done, which leaves no copying for the end.
struct Whole {
    height: u32,
    /// The first band to be done gives it its layout.
    texture: Mutex<Option<Texture>>,
}

impl Whole {
    fn insert(&self, top: usize, band: &Texture) -> Option<()> {
        let mut texture = self.texture.lock().ok()?;
        if texture.is_none() {
            let description = Description { height: self.height, ..band.description() };
            *texture = Texture::blank(band.descriptor(), band.layout().clone(), description).ok();
        }
        let (words, block_rows) = (band.surface(0, 0).words, band.descriptor().footprint.height);
        let row_words = words.len() / (band.height() as usize).div_ceil(block_rows);
        let below = texture.as_mut()?.surface_mut(0, 0).get_mut(top / block_rows * row_words..)?;
        below.get_mut(..words.len())?.copy_from_slice(words);
        Some(())
    }
}

/// Compresses and scores an image file while it reads it, which is sooner done and never holds the whole image.
///
/// That takes a large, opaque PNG file of 8 bits with nothing to warn of, a BC format of 8 bits or `astc`, and options
/// that leave the picture's size and levels alone. `bc7` at `balanced` and `best` also needs a width that suits its runs of
/// blocks, as every power of two does. Anything else gives `None`, and so does any fault in the file or the options: the
/// ordinary way then works, or tells what is wrong. The only error is that it was cancelled.
///
/// ```
/// use texnodal::{EncodeOptions, Format, Image, Progress};
/// let (path, options) = ("assets/brick.png", EncodeOptions::new(Format::Bc1));
/// let texture = match texnodal::encode_while_reading(path, &options, &Progress::new())? {
///     Some(streamed) => streamed.texture,
///     None => texnodal::encode(&Image::open(path)?, &options)?,
/// };
/// assert_eq!(texture.width(), 256);
/// # Ok::<(), texnodal::Error>(())
/// ```
pub fn encode_while_reading(
    path: impl AsRef<Path>,
    options: &EncodeOptions,
    progress: &Progress,
) -> Result<Option<Streamed>> {
    let bands = is_local(options).then(|| Bands::open(path.as_ref())).flatten();
    // A colour that `bc4` would lose is worth a warning.
    let suits = |bands: &Bands| {
        bands.size().texels() >= LEAST_TEXELS && (bands.is_grey() || options.format.channels() > 1)
    };
    let streamed = bands.filter(suits).and_then(|bands| encode_bands(bands, options, progress));
    progress.advance(0.0)?;
    Ok(streamed.inspect(|_| progress.finish()))
}

/// Whether a block depends on no texels beyond its run, if they are opaque.
fn is_local(options: &EncodeOptions) -> bool {
    let format = options.format;
    format.is_native() && !format.is_hdr() && options.allow_bands()
}

fn encode_bands(mut bands: Bands, options: &EncodeOptions, progress: &Progress) -> Option<Streamed> {
    let (size, block_rows) = (bands.size(), options.descriptor().footprint.height);
    let rows = (BAND_TEXELS / size.width).max(1).next_multiple_of(block_rows);
    let band_blocks = Size { height: rows, ..size }.in_blocks(options.descriptor().footprint).texels();
    if !(codec_of(options.format).reach)(&options.tuning).fits_bands_of(band_blocks) {
        return None;
    }
    progress.start(size.height.div_ceil(rows));
    let mut is_damaged = false;
    let read = (0..size.height).step_by(rows).map(move |top| {
        let band = if is_damaged { None } else { bands.next(rows) };
        is_damaged = band.is_none();
        (top, band)
    });
    let whole = Whole { height: size.height as u32, texture: Mutex::default() };
    let parts = read.par_bridge().map(|(top, band)| {
        let (texture, part) = encode_band(band?, options)?;
        whole.insert(top, &texture)?;
        progress.advance(1.0).ok().map(|()| part)
    });
    let parts: Vec<Part> = parts.collect::<Option<_>>()?;
    Some(Streamed {
        texture: whole.texture.into_inner().ok()??,
        psnr: parts.iter().map(|part| part.tally).fold(Tally::default(), Tally::merge).psnr(),
        encode_time: covered(parts.into_iter().map(|part| part.encoding).collect()),
    })
}

fn encode_band(band: Band, options: &EncodeOptions) -> Option<(Texture, Part)> {
    let image = band.into_image()?;
    if options.picture.alpha != Some(Alpha::Ignore) && image.has_alpha() {
        return None;
    }
    let start = Instant::now();
    let texture = encode(&image, options).ok()?;
    let encoding = start..Instant::now();
    let tally = Tally::of_texture(&[&image], &texture, Scoring::of(&texture));
    Some((texture, Part { tally, encoding }))
}

/// The time that lies in any of the `spans`.
fn covered(mut spans: Vec<Range<Instant>>) -> Duration {
    spans.sort_by_key(|span| span.start);
    let (mut total, mut reached) = (Duration::ZERO, None);
    for Range { start, end } in spans {
        total += end.saturating_duration_since(reached.unwrap_or(start).max(start));
        reached = reached.max(Some(end));
    }
    total
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overlapping_spans_count_once() {
        let now = Instant::now();
        let spans = [7..9, 0..4, 1..2, 3..5]
            .map(|span| now + Duration::from_secs(span.start)..now + Duration::from_secs(span.end));
        assert_eq!(covered(spans.into()), Duration::from_secs(7));
    }
}
