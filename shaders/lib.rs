//! The text of texnodal's WGSL files, as a constant for each.
//!
//! The files are fragments that `texnodal-runtime` joins into whole shaders, and they may change in any release. A
//! program should ask a `Texture` for its WGSL. They are a package of their own because `cargo package` takes no file
//! from outside a package's folder.

#![no_std]
#![forbid(unsafe_code)]

macro_rules! files {
    ($($NAME:ident = $path:literal,)+) => {$(
        #[doc = concat!("The text of `", $path, "`.")]
        pub const $NAME: &str = include_str!($path);
    )+};
}

files! {
    APART = "apart.wgsl",
    AVQ = "avq.wgsl",
    BC1 = "bc1.wgsl",
    BC3 = "bc3.wgsl",
    BC4 = "bc4.wgsl",
    BC5 = "bc5.wgsl",
    BC6H = "bc6h.wgsl",
    BC7 = "bc7.wgsl",
    BPTC = "bptc.wgsl",
    BUFFER = "buffer.wgsl",
    BYTES = "bytes.wgsl",
    CD = "cd.wgsl",
    COLOR = "color.wgsl",
    CONSTANTS = "constants.wgsl",
    CUBE = "cube.wgsl",
    DECODE = "decode.wgsl",
    FIXED = "fixed.wgsl",
    FOURS = "fours.wgsl",
    HALVES = "halves.wgsl",
    LIGHT = "light.wgsl",
    NVQ = "nvq.wgsl",
    ONE = "one.wgsl",
    PLAIN = "plain.wgsl",
    QUAD = "quad.wgsl",
    RGBA16F = "rgba16f.wgsl",
    RGBA8 = "rgba8.wgsl",
    RGTC = "rgtc.wgsl",
    ROWS = "rows.wgsl",
    S3TC = "s3tc.wgsl",
    SAMPLE = "sample.wgsl",
    SHARED = "shared.wgsl",
    TAP = "tap.wgsl",
    TILES = "tiles.wgsl",
    VQ = "vq.wgsl",
    WORDS = "words.wgsl",
}

/// The real-time block encoders, which the transcoder runs after it has decoded a block.
pub mod transcode {
    files! {
        ASTC = "transcode/astc.wgsl",
        BC1 = "transcode/bc1.wgsl",
        BC4 = "transcode/bc4.wgsl",
        BC5 = "transcode/bc5.wgsl",
        BC7 = "transcode/bc7.wgsl",
        BITS = "transcode/bits.wgsl",
        BLOCK = "transcode/block.wgsl",
        COPY = "transcode/copy.wgsl",
        ENTRY = "transcode/entry.wgsl",
        LINE = "transcode/line.wgsl",
        RAMP = "transcode/ramp.wgsl",
        RGTC = "transcode/rgtc.wgsl",
        SEARCH = "transcode/search.wgsl",
    }
}

/// What runs those encoders on an ordinary texture, with its mips, and the encoders that are only for such a texture.
pub mod encode {
    files! {
        BC1 = "encode/bc1.wgsl",
        BC4 = "encode/bc4.wgsl",
        BC5 = "encode/bc5.wgsl",
        BC6H = "encode/bc6h.wgsl",
        LOADED = "encode/loaded.wgsl",
        PLANES = "encode/planes.wgsl",
        RGTC = "encode/rgtc.wgsl",
        SHRINK = "encode/shrink.wgsl",
    }
}
