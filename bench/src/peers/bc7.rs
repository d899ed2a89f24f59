//! bc7e, bc7f and Intel's ISPC encoder. Only bc7e has a perceptual mode.

use super::decode::encoded;
use super::{in_blocks, ispc_surface};
use crate::entry::{Entry, Race, timed};
use ctt_bc7enc_rdo as bc7e;
use ctt_bc7f::bindings as bc7f;
use ctt_intel_texture_compressor::bc7 as ispc;
use texnodal::Format;

type Bc7ePreset = fn(bool) -> bc7e::bindings::bc7e_compress_block_params;

const BC7E: [(&str, Bc7ePreset); 7] = [
    ("ultrafast", bc7e::params_init_ultrafast),
    ("veryfast", bc7e::params_init_veryfast),
    ("fast", bc7e::params_init_fast),
    ("basic", bc7e::params_init_basic),
    ("slow", bc7e::params_init_slow),
    ("veryslow", bc7e::params_init_veryslow),
    ("slowest", bc7e::params_init_slowest),
];

const BC7F: [(&str, u32); 6] = [
    ("fastest", bc7f::cPackBC7FlagDefaultFastest),
    ("faster", bc7f::cPackBC7FlagDefaultFaster),
    ("fast", bc7f::cPackBC7FlagDefaultFast),
    ("default", bc7f::cPackBC7FlagDefault),
    ("partial", bc7f::cPackBC7FlagDefaultPartiallyAnalytical),
    ("full", bc7f::cPackBC7FlagDefaultNonAnalytical),
];

type IspcPreset = fn() -> ispc::EncodeSettings;

/// For opaque images, and for those with alpha.
const ISPC: [(&str, [IspcPreset; 2]); 5] = [
    ("ultrafast", [ispc::opaque_ultra_fast_settings, ispc::alpha_ultra_fast_settings]),
    ("veryfast", [ispc::opaque_very_fast_settings, ispc::alpha_very_fast_settings]),
    ("fast", [ispc::opaque_fast_settings, ispc::alpha_fast_settings]),
    ("basic", [ispc::opaque_basic_settings, ispc::alpha_basic_settings]),
    ("slow", [ispc::opaque_slow_settings, ispc::alpha_slow_settings]),
];

pub(super) fn entries() -> Vec<Entry> {
    let (race, mut entries) = (Race::of(Format::Bc7), Vec::new());
    for perceptual in [false, true] {
        entries.extend(BC7E.map(|(preset, params)| {
            Entry::peer("bc7e", preset, Race { perceptual, ..race }, move |image| {
                let texels: Vec<u32> = in_blocks(image).into_iter().map(u32::from_le_bytes).collect();
                let (mut words, params) = (vec![0; texels.len() / 8], params(perceptual));
                let seconds = timed(|| bc7e::compress_blocks(&mut words, &texels, &params)).1;
                encoded(
                    image,
                    Format::Bc7,
                    (words.iter().flat_map(|word| word.to_le_bytes()).collect(), seconds),
                )
            })
        }));
    }
    entries.extend(BC7F.map(|(preset, flags)| {
        Entry::peer("bc7f", preset, race, move |image| {
            let texels = in_blocks(image);
            encoded(image, Format::Bc7, timed(|| ctt_bc7f::compress_blocks(texels.as_flattened(), flags)))
        })
    }));
    entries.extend(ISPC.map(|(preset, settings)| {
        Entry::peer("ispc-bc7", preset, race, move |image| {
            let settings = settings[usize::from(image.has_alpha())]();
            encoded(image, Format::Bc7, timed(|| ispc::compress_blocks(&settings, &ispc_surface(image))))
        })
    }));
    entries
}
