//! The table of encoders: the one place in this crate that names every format.

use super::interface::Codec;
use super::{astc, avq, bc1, bc3, bc4, bc5, bc6h, bc7, cd, etc1s, nvq, rgba8, rgba16f, uastc, vq};
use crate::runtime::format::Format;

/// These are in the order of [`Format::ALL`]. The length and the check below make a missing encoder a compile error.
static CODECS: [Codec; Format::ALL.len()] = [
    nvq::NVQ,
    cd::CD,
    cd::CD8,
    vq::VQ,
    bc1::BC1,
    bc3::BC3,
    bc4::BC4,
    bc5::BC5,
    bc7::BC7,
    rgba8::RGBA8,
    avq::AVQ,
    astc::ASTC,
    bc6h::BC6H,
    rgba16f::RGBA16F,
    uastc::UASTC,
    etc1s::ETC1S,
];

const _: () = {
    let mut place = 0;
    while place < CODECS.len() {
        assert!(CODECS[place].format as usize == place, "the encoders are not in the order of the formats");
        place += 1;
    }
};

pub(crate) fn codec_of(format: Format) -> &'static Codec {
    &CODECS[format as usize]
}
