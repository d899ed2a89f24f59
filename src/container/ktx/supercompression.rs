//! Levels in Zstandard and zlib.

use crate::error::{Result, ensure, error};
use crate::files::ZstdLevel;
use ktx2::SupercompressionScheme;
#[cfg(not(feature = "fast-zstd"))]
use mzstd::{Compressor, EncoderConfig, Level};
#[cfg(feature = "fast-zstd")]
use mzstd_fast::{Compressor, EncoderConfig, Level};
use ruzstd::decoding::StreamingDecoder;
use std::borrow::Cow;
use std::io::Read;

type Failure = Box<dyn std::error::Error>;

/// One frame with a checksum. It is decompressed again by another crate, so that a fault in either loses nothing.
pub(super) fn compress(plain: &[u8], level: ZstdLevel) -> Result<Vec<u8>> {
    let attempt = || -> Result<_, Failure> {
        let config =
            EncoderConfig::default().with_level(Level::try_from(i32::from(level.get()))?).with_checksum(true);
        let packed = Compressor::new(config)?.compress(plain)?;
        Ok((from_zstd(&packed, plain.len())? == plain)
            .then_some(packed)
            .ok_or("it does not decompress to the same bytes")?)
    };
    attempt().map_err(|cause| error!(Io, "Zstandard compression failed: {cause}"))
}

pub(super) fn check_known(scheme: Option<SupercompressionScheme>) -> Result<()> {
    match scheme {
        None | Some(SupercompressionScheme::Zstandard | SupercompressionScheme::ZLIB) => Ok(()),
        Some(other) => Err(error!(Unsupported, "{other:?} supercompression is not supported")),
    }
}

/// The bytes of a `level`, of which there must be `needed`. Decompression stops one beyond that.
pub(super) fn expand(
    scheme: Option<SupercompressionScheme>,
    stored: &[u8],
    needed: usize,
    level: usize,
) -> Result<Cow<'_, [u8]>> {
    let damaged =
        |name: &str, cause: Failure| error!(Malformed, "level {level} has damaged {name} data: {cause}");
    let plain: Cow<[u8]> = match scheme {
        None => stored.into(),
        Some(SupercompressionScheme::ZLIB) => {
            from_zlib(stored, needed).map_err(|cause| damaged("zlib", cause))?.into()
        }
        Some(_) => from_zstd(stored, needed).map_err(|cause| damaged("Zstandard", cause))?.into(),
    };
    ensure!(
        plain.len() == needed,
        Malformed,
        "level {level} does not have the {needed} bytes that its size takes"
    );
    Ok(plain)
}

fn from_zlib(stored: &[u8], limit: usize) -> Result<Vec<u8>, Failure> {
    let mut plain = Vec::new();
    flate2::bufread::ZlibDecoder::new(stored).take(limit as u64 + 1).read_to_end(&mut plain)?;
    Ok(plain)
}

/// Any number of frames, of which some may be skippable.
fn from_zstd(mut stored: &[u8], limit: usize) -> Result<Vec<u8>, Failure> {
    // The decoder sets its window aside at once, and no level needs one much larger than itself.
    let (window, mut plain) = ((2 * limit as u64).max(128 << 20), Vec::new());
    while !stored.is_empty() && plain.len() <= limit {
        if let [0x50..=0x5f, 0x2a, 0x4d, 0x18, a, b, c, d, rest @ ..] = stored {
            stored = rest
                .get(u32::from_le_bytes([*a, *b, *c, *d]) as usize..)
                .ok_or("a skippable frame is cut short")?;
            continue;
        }
        let mut frame = StreamingDecoder::new_with_max_window_size(&mut stored, window)?;
        frame.by_ref().take((limit - plain.len()) as u64 + 1).read_to_end(&mut plain)?;
        let frame = frame.into_frame_decoder();
        if plain.len() <= limit
            && frame.get_checksum_from_data().is_some_and(|sum| Some(sum) != frame.get_calculated_checksum())
        {
            return Err("its checksum is wrong".into());
        }
    }
    Ok(plain)
}

#[cfg(all(test, feature = "fast-zstd"))]
mod tests {
    use super::*;

    #[test]
    fn the_fast_encoder_writes_the_bytes_of_the_other() {
        // More than one of Zstandard's blocks, with matches at many distances.
        let plain: Vec<u8> = (0..150_000_u32).map(|i| (i / 7 * (i % 251) / 97 % 61) as u8).collect();
        for level in 1..=22_i32 {
            let config =
                mzstd::EncoderConfig::default().with_level(level.try_into().unwrap()).with_checksum(true);
            let usual = mzstd::Compressor::new(config).unwrap().compress(&plain).unwrap();
            assert!(
                compress(&plain, ZstdLevel::new(level as u32).unwrap()).unwrap() == usual,
                "level {level}"
            );
        }
    }
}
