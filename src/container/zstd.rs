//! Compresses a level of a KTX2 file with Zstandard.

use crate::runtime::container::ZstdLevel;
use crate::runtime::container::ktx::from_zstd;
use crate::runtime::error::{Result, error};
#[cfg(not(feature = "fast-zstd"))]
use mzstd::{Compressor, EncoderConfig, Level};
#[cfg(feature = "fast-zstd")]
use mzstd_fast::{Compressor, EncoderConfig, Level};

/// One frame with a checksum. It is decompressed again by another crate, so that a fault in either loses nothing.
pub(crate) fn compress(plain: &[u8], level: ZstdLevel) -> Result<Vec<u8>> {
    let attempt = || -> Result<_, Box<dyn std::error::Error>> {
        let config =
            EncoderConfig::default().with_level(Level::try_from(i32::from(level.get()))?).with_checksum(true);
        let packed = Compressor::new(config)?.compress(plain)?;
        Ok((from_zstd(&packed, plain.len())? == plain)
            .then_some(packed)
            .ok_or("it does not decompress to the same bytes")?)
    };
    attempt().map_err(|cause| error!(Io, "Zstandard compression failed: {cause}"))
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
