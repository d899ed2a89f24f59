//! `tests/quality.tsv`: the PSNR of every encoder on every asset, and a hash of its bytes.
//!
//! A drop always fails. Any other change fails until `TEXNODAL_UPDATE=1` records it.

use crate::common::*;
use crate::every_format::encoders;
use texnodal::*;

const ASSETS: [&str; 4] = ["brick", "brick_normal", "flowers", "foliage"];

fn row(name: &str, options: &EncodeOptions) -> String {
    let mut hash = crc32fast::Hasher::new();
    let scores = ASSETS.map(|asset| {
        // An encoder without alpha has no figure for the foliage.
        let Ok(encoder) = Encoder::new(crop(asset, 160, 128), &options.clone().mipmaps(true)) else {
            return "-".into();
        };
        let texture = encoder.encode(&Progress::new()).unwrap();
        hash.update(texture.buffer_bytes());
        format!("{:.2}", encoder.psnr(&texture).unwrap())
    });
    format!("{name}\t{}\t{:08x}", scores.join("\t"), hash.finalize())
}

#[test]
fn no_encoder_loses_quality() {
    let extras = [
        ("avq:2:rgb", options(Format::Avq).bits(2.0).metric(Metric::Rgb)),
        ("avq:6", options(Format::Avq).bits(6.0)),
        ("nvq:4x2", options(Format::Nvq).tile(Tile::T4x2)),
        ("cd:adaptive", options(Format::Cd).pattern(Pattern::ADAPTIVE)),
        ("cd:luv", options(Format::Cd).metric(Metric::Luv)),
        ("cd:greedy:cluster", options(Format::Cd).method(Method::Greedy).cluster(12.0)),
        ("cd8:adaptive", options(Format::Cd8).pattern(Pattern::ADAPTIVE)),
        ("vq:1x1", options(Format::Vq).tile(Tile::T1x1)),
        ("vq:4x1:1024", options(Format::Vq).tile(Tile::T4x1).codebook(1024)),
        ("bc7:segtc:approximate", options(Format::Bc7).method(Method::SegTc).matching(Matching::Approximate)),
        ("bc7:data", options(Format::Bc7).alpha(Alpha::Data)),
        ("bc7:premultiply", options(Format::Bc7).alpha(Alpha::Premultiply).alpha_coverage(0.5)),
        ("astc:4x4", options(Format::Astc).block(BlockSize::B4x4)),
        ("astc:8x5:data", options(Format::Astc).block(BlockSize::B8x5).alpha(Alpha::Data)),
        ("astc:12x12:linear", options(Format::Astc).block(BlockSize::B12x12).color_space(ColorSpace::Linear)),
        ("bc5:normal-map", options(Format::Bc5).normal_map(true).resize(Resize::Exact(100, 100))),
    ];
    let all = encoders().into_iter().chain(extras.map(|(name, options)| (name.into(), options)));
    let rows: Vec<String> = all.map(|(name, options)| row(&name, &options)).collect();
    let path = root().join("tests/quality.tsv");
    let recorded = std::fs::read_to_string(&path).unwrap();
    for (old, new) in recorded.lines().flat_map(|old| rows.iter().map(move |new| (old, new))) {
        let mut pairs = old.split('\t').zip(new.split('\t'));
        if pairs.next().is_some_and(|(a, b)| a == b) {
            let dropped =
                pairs.take(ASSETS.len()).any(|(old, new)| new.parse::<f64>().ok() < old.parse().ok());
            assert!(!dropped, "quality dropped from\n{old}\nto\n{new}");
        }
    }
    let table = format!("encoder\t{}\tbytes\n{}\n", ASSETS.join("\t"), rows.join("\n"));
    if updating() {
        std::fs::write(&path, &table).unwrap();
    }
    assert!(
        updating() || recorded == table,
        "the encoders' bytes changed: run with TEXNODAL_UPDATE=1 to record\n{table}"
    );
}
