//! BC1, BC3, BC4 and BC5: Intel's ISPC encoders, rgbcx and texpresso. Only texpresso has a perceptual mode.

use super::decode::encoded;
use super::{in_blocks, ispc_surface};
use crate::entry::{Encoded, Entry, Race, timed};
use ctt_intel_texture_compressor as ispc;
use rgbcx_sys::root::rgbcx;
use std::sync::Once;
use texnodal::{Format, Image};
use texpresso::Algorithm;

/// Of its levels from 0 to 18.
const RGBCX_LEVELS: [u32; 7] = [0, 2, 4, 5, 10, 14, 18];

/// The plain name is the cluster fit, which is texpresso's default.
const TEXPRESSO: [(&str, Algorithm); 3] = [
    ("range", Algorithm::RangeFit),
    ("", Algorithm::ClusterFit),
    ("iterative", Algorithm::IterativeClusterFit),
];

pub(super) fn entries() -> Vec<Entry> {
    let (bc1, mut entries) = (Race::of(Format::Bc1), Vec::new());
    for format in [Format::Bc1, Format::Bc3, Format::Bc4, Format::Bc5] {
        entries.push(Entry::peer(&format!("ispc-{format}"), "", Race::of(format), move |image| {
            by_ispc(image, format)
        }));
    }
    entries.extend(RGBCX_LEVELS.map(|level| {
        Entry::peer("rgbcx-bc1", &level.to_string(), bc1, move |image| {
            // It may use three colours, but not the transparent index, just as we.
            // SAFETY: `by_rgbcx` passes a block's texels and room for its result.
            by_rgbcx(image, Format::Bc1, |out, texels| unsafe {
                rgbcx::encode_bc1(
                    level,
                    out.as_mut_ptr().cast(),
                    texels.as_ptr().cast(),
                    true,
                    false,
                    std::ptr::null(),
                )
            })
        })
    }));
    entries.push(Entry::peer("rgbcx-bc4", "plain", Race::of(Format::Bc4), |image| {
        // SAFETY: as for BC1. It reads every fourth byte.
        by_rgbcx(image, Format::Bc4, |out, texels| unsafe {
            rgbcx::encode_bc4(out.as_mut_ptr().cast(), texels.as_ptr().cast(), 4)
        })
    }));
    entries.push(Entry::peer("rgbcx-bc4", "hq", Race::of(Format::Bc4), |image| {
        let (radius, modes) = (rgbcx::BC4_DEFAULT_SEARCH_RAD, rgbcx::BC4_USE_ALL_MODES);
        // SAFETY: as above.
        by_rgbcx(image, Format::Bc4, |out, texels| unsafe {
            rgbcx::encode_bc4_hq(
                out.as_mut_ptr().cast(),
                texels.as_ptr().cast(),
                4,
                radius,
                modes,
                std::ptr::null(),
            );
        })
    }));
    for (perceptual, weights) in
        [(false, texpresso::COLOUR_WEIGHTS_UNIFORM), (true, texpresso::COLOUR_WEIGHTS_PERCEPTUAL)]
    {
        entries.extend(TEXPRESSO.map(|(preset, algorithm)| {
            let params = texpresso::Params { algorithm, weights, weigh_colour_by_alpha: false };
            Entry::peer("texpresso-bc1", preset, Race { perceptual, ..bc1 }, move |image| {
                by_texpresso(image, params)
            })
        }));
    }
    entries
}

fn by_ispc(image: &Image, format: Format) -> Encoded<Image> {
    let (width, height, channels) = (image.width(), image.height(), format.channels());
    let planes: Vec<u8> =
        image.pixels().iter().flat_map(|pixel| &pixel[..channels as usize]).copied().collect();
    let blocks = timed(|| match format {
        Format::Bc1 => ispc::bc1::compress_blocks(&ispc_surface(image)),
        Format::Bc3 => ispc::bc3::compress_blocks(&ispc_surface(image)),
        Format::Bc4 => ispc::bc4::compress_blocks(&ispc::RSurface::new(&planes, width, height, width)),
        _ => ispc::bc5::compress_blocks(&ispc::RgSurface::new(&planes, width, height, 2 * width)),
    });
    encoded(image, format, blocks)
}

fn by_rgbcx(image: &Image, format: Format, encode: impl Fn(&mut [u8; 8], &[[u8; 4]; 16])) -> Encoded<Image> {
    static TABLES: Once = Once::new();
    // SAFETY: it fills the library's tables, once and before any other call.
    TABLES.call_once(|| unsafe { rgbcx::init(rgbcx::bc1_approx_mode::cBC1Ideal) });
    let texels = in_blocks(image);
    let mut blocks = vec![[0; 8]; texels.len() / 16];
    let seconds =
        timed(|| blocks.iter_mut().zip(texels.as_chunks().0).for_each(|(out, texels)| encode(out, texels))).1;
    encoded(image, format, (blocks.into_flattened(), seconds))
}

fn by_texpresso(image: &Image, params: texpresso::Params) -> Encoded<Image> {
    let (width, height, mut blocks) =
        (image.width() as usize, image.height() as usize, vec![0; image.pixels().len() / 2]);
    let seconds =
        timed(|| texpresso::Format::Bc1.compress(image.as_bytes(), width, height, params, &mut blocks)).1;
    encoded(image, Format::Bc1, (blocks, seconds))
}
