//! Makes Radiance files.

pub fn radiance(resolution: &str, pixels: &[u8]) -> Vec<u8> {
    [format!("#?RADIANCE\n# a comment\nFORMAT=32-bit_rle_rgbe\n\n{resolution}\n").as_bytes(), pixels].concat()
}

/// A line of eight pixels with runs in each channel, and one with a run of whole pixels.
pub const RUNS: &[u8] = &[
    2, 2, 0, 8, 136, 128, 2, 64, 32, 134, 0, 136, 16, 135, 130, 1, 0, 128, 0, 0, 140, 1, 1, 1, 6, 0, 0, 128,
    120,
];
