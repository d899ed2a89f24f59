//! The PSNR of every encoder on every asset, and a hash of its bytes: the content of `tests/quality.tsv`.

use super::{crop, hdr, options};
use texnodal::*;

pub const ASSETS: [&str; 4] = ["brick", "brick_normal", "flowers", "foliage"];

pub fn encoders() -> Vec<(String, EncodeOptions)> {
    let methods = Format::ALL
        .iter()
        .flat_map(|&f| Method::ALL.iter().map(move |&m| (format!("{f}:{m}"), options(f).method(m))));
    let tuned = Format::ALL
        .iter()
        .flat_map(|&f| Quality::ALL.iter().map(move |&q| (format!("{f}:{q}"), options(f).quality(q))));
    tuned.chain(methods.filter(|(_, options)| options.validate().is_ok())).collect()
}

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

/// Its figure is an mPSNR, and its bytes have been through every step in floating point.
fn hdr_row(name: &str, options: EncodeOptions) -> String {
    let options = options.mipmaps(true).mip_filter(MipFilter::Lanczos);
    let encoder = HdrEncoder::from_equirect(hdr::scene(160, 80), &options).unwrap();
    let texture = encoder.encode(&Progress::new()).unwrap();
    format!(
        "{name}:cube\t{:.2}\t-\t-\t-\t{:08x}",
        encoder.mpsnr(&texture).unwrap(),
        crc32fast::hash(texture.buffer_bytes())
    )
}

pub fn table() -> String {
    let extras = [
        ("avq:2:rgb", options(Format::Avq).bits(2.0).metric(Metric::Rgb)),
        ("avq:6", options(Format::Avq).bits(6.0)),
        ("nvq:4x2", options(Format::Nvq).tile(Tile::T4x2)),
        ("cd:adaptive", options(Format::Cd).pattern(Pattern::ADAPTIVE)),
        ("bc1:rdo", options(Format::Bc1).rdo(30.0)),
        ("bc3:rdo", options(Format::Bc3).rdo(30.0)),
        ("bc5:rdo", options(Format::Bc5).rdo(30.0).normal_map(true)),
        ("bc7:rdo", options(Format::Bc7).rdo(20.0)),
        ("bc7:fast:rgb:rdo", options(Format::Bc7).rdo(20.0).quality(Quality::Fast).metric(Metric::Rgb)),
        ("astc:rdo", options(Format::Astc).rdo(30.0)),
        ("uastc:rdo", options(Format::Uastc).rdo(30.0)),
        ("etc1s:rgb:rdo=0", options(Format::Etc1s).rdo(0.0).metric(Metric::Rgb)),
        ("cd:luv", options(Format::Cd).metric(Metric::Luv)),
        ("cd:greedy:cluster", options(Format::Cd).method(Method::Greedy).cluster(12.0)),
        ("cd8:adaptive", options(Format::Cd8).pattern(Pattern::ADAPTIVE)),
        ("vq:1x1", options(Format::Vq).tile(Tile::T1x1)),
        ("vq:4x1:1024", options(Format::Vq).tile(Tile::T4x1).codebook(1024)),
        ("bc7:segtc:approximate", options(Format::Bc7).method(Method::SegTc).matching(Matching::Approximate)),
        ("bc1:perceptual", options(Format::Bc1).metric(Metric::Perceptual)),
        ("bc7:perceptual", options(Format::Bc7).metric(Metric::Perceptual)),
        ("astc:perceptual", options(Format::Astc).metric(Metric::Perceptual)),
        ("bc7:data", options(Format::Bc7).alpha(Alpha::Data)),
        ("bc7:premultiply", options(Format::Bc7).alpha(Alpha::Premultiply).alpha_coverage(0.5)),
        ("astc:4x4", options(Format::Astc).block(BlockSize::B4x4)),
        ("astc:8x5:data", options(Format::Astc).block(BlockSize::B8x5).alpha(Alpha::Data)),
        ("astc:12x12:linear", options(Format::Astc).block(BlockSize::B12x12).color_space(ColorSpace::Linear)),
        ("bc5:normal-map", options(Format::Bc5).normal_map(true).resize(Resize::Exact(100, 100))),
    ];
    let all = encoders().into_iter().chain(extras.map(|(name, options)| (name.into(), options)));
    let of_light = hdr::variants().map(|(name, options)| hdr_row(name, options));
    let rows: Vec<String> = all.map(|(name, options)| row(&name, &options)).chain(of_light).collect();
    format!("encoder\t{}\tbytes\n{}\n", ASSETS.join("\t"), rows.join("\n"))
}
