//! astcenc: every preset at 6x6, and its medium one at each other footprint.

use crate::astcenc::Astcenc;
use crate::entry::{Encoded, Entry, Race, timed};
use ctt_astcenc::{Flags, Preset};
use texnodal::{BlockSize, ColorSpace, Format};

const PRESETS: [(&str, Preset); 6] = [
    ("fastest", Preset::Fastest),
    ("fast", Preset::Fast),
    ("medium", Preset::Medium),
    ("thorough", Preset::Thorough),
    ("verythorough", Preset::VeryThorough),
    ("exhaustive", Preset::Exhaustive),
];

pub(super) fn entries() -> Vec<Entry> {
    let mut entries = Vec::new();
    for (&block, perceptual) in BlockSize::ALL.iter().flat_map(|block| [(block, false), (block, true)]) {
        let has_all = (block.width(), block.height()) == (6, 6);
        let presets = PRESETS.into_iter().filter(|&(name, _)| has_all || name == "medium" && !perceptual);
        entries.extend(presets.map(|(name, preset)| entry(block, name, preset, perceptual)));
    }
    entries
}

fn entry(block: BlockSize, name: &str, preset: Preset, perceptual: bool) -> Entry {
    let race = Race { format: Format::Astc, block: Some(block), perceptual };
    // This spares it the tables for blocks that it would never write.
    let flags = Flags::SELF_DECOMPRESS_ONLY | if perceptual { Flags::USE_PERCEPTUAL } else { Flags::empty() };
    Entry::peer(&format!("astc-{block}"), name, race, move |image| {
        let mut astcenc = Astcenc::new(block, ColorSpace::Linear, preset, flags);
        let ((blocks, seconds), width, height) =
            (timed(|| astcenc.encode(image)), image.width(), image.height());
        let bits_per_texel = 8.0 * blocks.len() as f64 / image.pixels().len() as f64;
        Encoded {
            seconds,
            bits_per_texel,
            decode: Box::new(move || Ok(astcenc.decode(&blocks, width, height))),
        }
    })
}
