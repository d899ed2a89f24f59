//! Levels in Zstandard and zlib.

use crate::error::{Result, ensure, error};
use ktx2::SupercompressionScheme;
use ruzstd::decoding::StreamingDecoder;
use std::borrow::Cow;
use std::io::Read;

type Failure = Box<dyn std::error::Error>;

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

/// Decompresses any number of frames, of which some may be skippable. It stops one byte beyond the `limit`.
pub fn from_zstd(mut stored: &[u8], limit: usize) -> Result<Vec<u8>, Failure> {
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
