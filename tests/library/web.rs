//! `web/src/shaders.js`: the WGSL of every variant, for the browser's module.
//!
//! Texts are cut into pieces, and each piece is kept once. Any change fails until `TEXNODAL_UPDATE=1` records it.

use crate::common::*;
use serde_json::json;
use std::collections::BTreeMap;
use texnodal::*;

const TARGETS: [Format; 5] = [Format::Bc7, Format::Bc1, Format::Bc4, Format::Bc5, Format::Astc];

/// The start of what a decoder has after the format's own text.
const OUTPUT: &str = "@group(0) @binding(2) var output";

/// The starts of the last part of a sampler, which is one for the quad filter and another for the rest.
const TAPS: [(&str, Filter, &str); 2] =
    [("tap", Filter::Trilinear, "// The one tap of"), ("quad", Filter::Quad, "// The quad filter,")];

#[derive(Default)]
struct Pieces(Vec<String>);

impl Pieces {
    /// The ranges of the pieces that make `text`, which are its paragraphs and its runs of constants.
    fn add(&mut self, text: &str) -> Vec<[usize; 2]> {
        let (lines, mut runs): (Vec<_>, Vec<[usize; 2]>) = (text.split_inclusive('\n').collect(), Vec::new());
        for piece in lines
            .chunk_by(|a, b| *a != "\n" && a.starts_with("const") == b.starts_with("const"))
            .map(|lines| lines.concat())
        {
            let next = runs.last().map(|run| run[1]).filter(|&next| self.0.get(next) == Some(&piece));
            let place = next.or(self.0.iter().position(|known| *known == piece)).unwrap_or(self.0.len());
            self.0.extend((place == self.0.len()).then_some(piece));
            match runs.last_mut().filter(|run| run[1] == place) {
                Some(run) => run[1] += 1,
                None => runs.push([place, place + 1]),
            }
        }
        runs
    }
}

/// A small texture of each variant that a `.tnx` file can have.
fn textures() -> Vec<Texture> {
    let mut all: Vec<EncodeOptions> =
        Format::ALL.iter().filter(|format| format.has_shader()).map(|&format| options(format)).collect();
    all.extend([options(Format::Bc6h).signed(true), options(Format::Avq).channels(Channels::Rgba)]);
    for &tile in Tile::ALL {
        all.extend(Channels::ALL.iter().map(|&channels| options(Format::Nvq).tile(tile).channels(channels)));
    }
    let fixed = (0..512).filter_map(|mask| {
        Pattern::fixed([0, 3, 6].map(|row| [0, 1, 2].map(|x| mask >> (row + x) & 1 == 1))).ok()
    });
    let patterns: Vec<_> = fixed.chain([Pattern::ADAPTIVE]).collect();
    for &color in ColorType::ALL {
        for (&tile, &bits) in
            Tile::ALL.iter().flat_map(|tile| IndexBits::ALL.iter().map(move |bits| (tile, bits)))
        {
            all.push(options(Format::Vq).color(color).tile(tile).index_bits(bits));
        }
        for format in [Format::Cd, Format::Cd8] {
            all.extend(patterns.iter().map(|&pattern| options(format).color(color).pattern(pattern)));
        }
    }
    let source = crop("brick", 8, 8);
    let valid =
        all.iter().filter(|options| options.validate().is_ok()).map(|options| compress(&source, options));
    valid.chain([Texture::open(root().join("tests/frozen/v1/bc1-without-alpha.tnx")).unwrap()]).collect()
}

/// As `web/src/formats.js` finds it from a header.
fn variant(texture: &Texture) -> String {
    let (file, format) = (texture.to_bytes(Container::Tnx).unwrap(), texture.format());
    let [first, second, third] =
        [32, 36, 40].map(|at| u32::from_le_bytes(file[at..at + 4].try_into().unwrap()));
    match format {
        Format::Cd | Format::Cd8 | Format::Nvq => format!("{format}/{first}/{second}"),
        Format::Vq => format!("{format}/{first}/{second}/{}", if third > 256 { 16 } else { 8 }),
        _ => format!("{format}/{first}"),
    }
}

fn module() -> String {
    let (mut pieces, mut variants, mut endings) = (Pieces::default(), BTreeMap::new(), BTreeMap::new());
    for texture in textures() {
        let [(sampler, tap), (_, quad)] = TAPS.map(|(name, filter, start)| {
            let text = texture.sampler_wgsl("NAME", 0, 0, SamplerOptions::new().filter(filter)).unwrap();
            let mut text = text.replace("NAME_tnx_", "tnx_");
            let ending = text.split_off(text.find(start).unwrap());
            (text, (name, ending))
        });
        let (decoder, format) = (texture.decoder_wgsl(), texture.format());
        let (blocks, decoding) = decoder.split_at(decoder.find(OUTPUT).unwrap());
        variants.insert(
            variant(&texture),
            json!({ "sampler": pieces.add(&sampler), "blocks": pieces.add(blocks) }),
        );
        let mut own = vec![
            (if format.is_hdr() { "rgba16float" } else { "rgba8unorm" }, decoding.to_owned()),
            tap,
            quad,
        ];
        for target in TARGETS.into_iter().chain([format]) {
            let Ok(text) = texture.transcoder_wgsl(target) else { continue };
            let is_copy = texture.transcode(target).unwrap() == texture;
            own.push((
                if is_copy { "copy" } else { target.name() },
                text.strip_prefix(blocks).unwrap().into(),
            ));
        }
        for (name, text) in own {
            assert!(
                *endings.entry(name).or_insert(text.clone()) == text,
                "{name} ends otherwise for {format}"
            );
        }
    }
    let endings: String =
        endings.iter().map(|(name, text)| format!("  {name}: {},\n", json!(pieces.add(text)))).collect();
    format!(
        "// Generated from shaders/ by tests/library/web.rs. Do not edit.\n\n/** @type {{string[]}} */\nexport const PIECES = [\n{}];\n\n\
         /** @type {{Record<string, {{sampler: number[][], blocks: number[][]}}>}} */\nexport const VARIANTS = {{\n{}}};\n\n\
         /** @type {{Record<string, number[][]>}} */\nexport const ENDINGS = {{\n{endings}}};\n",
        pieces.0.iter().map(|piece| format!("  {},\n", json!(piece))).collect::<String>(),
        variants
            .iter()
            .map(|(key, runs)| format!(
                "  {}: {{ sampler: {}, blocks: {} }},\n",
                json!(key),
                runs["sampler"],
                runs["blocks"]
            ))
            .collect::<String>(),
    )
}

#[test]
fn the_browsers_shaders_are_those_of_the_library() {
    let (path, fresh) = (root().join("web/src/shaders.js"), module());
    if updating() {
        std::fs::write(&path, &fresh).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == fresh,
        "the WGSL changed: run with TEXNODAL_UPDATE=1 to record"
    );
}
