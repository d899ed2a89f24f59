//! The PSNR halves of the targets. Speed is the benchmark's to judge.

use crate::common::*;
use crate::{corpus, files_in};
use std::collections::HashMap;
use texnodal::{
    Alpha, BlockSize, EncodeOptions, Format, Image, Method, Metric, Pattern, Progress, Quality, Reference,
    Trial,
};

/// A folder's images by name, cropped to a multiple of 4 as the peers' were.
fn images(folder: &str) -> Vec<(String, Image)> {
    let load = |path: std::path::PathBuf| {
        let whole = Image::open(&path).unwrap();
        (
            path.file_name().unwrap().to_str().unwrap().into(),
            image(whole.width() / 4 * 4, whole.height() / 4 * 4, |x, y| pixel(&whole, x, y)),
        )
    };
    files_in(folder).into_iter().map(load).collect()
}

fn psnr(source: &Image, options: &EncodeOptions) -> f64 {
    texnodal::psnr(source, &round_trip(source, &options.clone().alpha(Alpha::Data))).unwrap()
}

/// Our lead over a peer, on each image.
fn leads(images: &[(String, Image)], options: &EncodeOptions, peer: &str) -> Vec<f64> {
    let table = std::fs::read_to_string(corpus().join("reference-psnr.tsv")).unwrap();
    let theirs: HashMap<_, _> = table
        .lines()
        .filter_map(|line| line.strip_prefix(peer)?.strip_prefix('\t')?.split_once('\t'))
        .collect();
    // BC1's encoders have no figure for an image with alpha.
    let compared = images.iter().filter(|(_, image)| !(peer.starts_with("bc1") && image.has_alpha()));
    let figure = |name: &str| theirs.get(name).unwrap_or_else(|| panic!("{peer} has no figure for {name}"));
    compared.map(|(name, image)| psnr(image, options) - figure(name).parse::<f64>().unwrap()).collect()
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn assert_bc7_keeps_up(images: &[(String, Image)]) {
    for (&quality, peer) in Quality::ALL.iter().zip(["bc7f-default", "bc7e-slow", "bc7e-slowest"]) {
        let leads = leads(images, &options(Format::Bc7).quality(quality), peer);
        assert!(mean(&leads) >= 0.0 && leads.iter().all(|&lead| lead >= -1.0), "{quality}: {leads:.2?}");
    }
}

pub fn the_targets_hold_on_the_photos() {
    let photos = images("photos");
    let tuned = |format, floors: [f64; 3]| {
        Quality::ALL
            .iter()
            .zip(floors)
            .map(move |(&quality, floor)| (options(format).quality(quality), floor))
    };
    let others = [
        (options(Format::Cd).method(Method::Greedy), 33.3),
        (options(Format::Cd).pattern(Pattern::ADAPTIVE), 35.25),
        (options(Format::Cd8), 37.23),
        (options(Format::Vq).method(Method::Gla), 31.7),
        (options(Format::Vq).method(Method::NeuQuant), 30.5),
        (options(Format::Bc7).method(Method::SegTc), 44.7),
    ];
    let floors = [
        (Format::Nvq, [36.6, 37.53, 37.6]),
        (Format::Cd, [33.4, 34.2, 34.4]),
        (Format::Vq, [31.7, 32.15, 32.25]),
        (Format::Bc1, [35.74, 36.4, 36.55]),
    ];
    for (options, floor) in
        floors.into_iter().flat_map(|(format, floors)| tuned(format, floors)).chain(others)
    {
        let reached = mean(&photos.iter().map(|(_, photo)| psnr(photo, &options)).collect::<Vec<_>>());
        assert!(reached >= floor, "{reached} dB is under {floor}: {options:?}");
    }
    assert!(compress(&photos[0].1, &options(Format::Nvq).quality(Quality::Fast)).bits_per_texel() <= 3.25);
    assert_bc7_keeps_up(&photos);
}

pub fn bc7_and_nvq_keep_up_with_their_peers_on_the_textures() {
    let textures = images("textures");
    assert_bc7_keeps_up(&textures);
    assert!(mean(&leads(&textures, &options(Format::Nvq), "bc1-texpresso-cluster")) >= 0.0);
}

pub fn avq_is_better_than_astc_at_its_size() {
    let photos = images("photos");
    // astcenc's SSIM at medium is the benchmark's.
    for (bits, peer, margins, their_ssim) in
        [(2.0, "astc8x8-medium", [1.5, 2.2], 0.9589), (3.56, "astc6x6-medium", [2.4, 3.0], 0.9849)]
    {
        let avq = options(Format::Avq).bits(bits);
        for (metric, margin) in [Metric::Perceptual, Metric::Rgb].into_iter().zip(margins) {
            let lead = mean(&leads(&photos, &avq.clone().metric(metric), peer));
            assert!(lead >= margin, "{lead} dB at {bits} bits by {metric}");
        }
        let ssim = |(_, photo): &(String, Image)| texnodal::ssim(photo, &round_trip(photo, &avq)).unwrap();
        assert!(mean(&photos.iter().map(ssim).collect::<Vec<_>>()) >= their_ssim);
    }
    // The table has no ASTC for the textures, so BC1, which is larger, stands in.
    let leads = leads(&images("textures"), &options(Format::Avq).bits(3.56), "bc1-texpresso-cluster");
    assert!(mean(&leads) >= 5.0 && leads.iter().all(|&lead| lead >= 0.0), "{leads:.2?}");
}

pub fn astc_keeps_up_with_astcenc() {
    let photos = images("photos");
    let cases = [BlockSize::B4x4, BlockSize::B6x6, BlockSize::B12x12]
        .map(|block| (block, Quality::Balanced, "medium"));
    for (block, quality, preset) in cases.into_iter().chain([(BlockSize::B6x6, Quality::Fast, "fast")]) {
        let leads = leads(
            &photos,
            &options(Format::Astc).block(block).quality(quality),
            &format!("astc{block}-{preset}"),
        );
        assert!(
            mean(&leads) >= 0.0 && leads.iter().all(|&lead| lead >= -0.7),
            "{block}, {quality}: {leads:.2?}"
        );
    }
}

pub fn astc_gives_grey_its_partitions() {
    let gravel: Vec<_> =
        images("textures").into_iter().filter(|(name, _)| name.contains("gravel_grey")).collect();
    // astcenc's medium preset has 53.73 dB.
    assert!(psnr(&gravel[0].1, &options(Format::Astc).block(BlockSize::B4x4)) > 53.73 - 0.7);
}

pub fn transcoding_loses_little() {
    let losses = |(_, photo): &(String, Image)| {
        let small = compress(photo, &options(Format::Avq).bits(2.0));
        let psnr =
            |texture: &texnodal::Texture| texnodal::psnr(photo, &texture.decode(0, 0).unwrap()).unwrap();
        [Format::Bc7, Format::Astc].map(|target| psnr(&small) - psnr(&small.transcode(target).unwrap()))
    };
    let (bc7, astc): (Vec<_>, Vec<_>) = images("photos").iter().map(losses).map(<(f64, f64)>::from).unzip();
    assert!(mean(&bc7) <= 0.5 && mean(&astc) <= 0.7, "{bc7:.2?}, {astc:.2?}");
}

/// With alpha as data, the colour under transparent texels counts too, and is often black.
pub fn transcoding_keeps_art() {
    for path in files_in("textures") {
        let source = Reference::open(&path).unwrap();
        for alpha in ["straight", "data"].into_iter().take(1 + usize::from(source.has_alpha())) {
            let trial = |entry: &str| {
                source.encode(&format!("{entry}:alpha={alpha}").parse().unwrap(), &Progress::new()).unwrap()
            };
            let score = |trial: Trial| trial.level(0).unwrap().score().decibels();
            let [bc7, astc] =
                [Format::Bc7, Format::Astc].map(|target| score(trial("rgba8").transcoded(target).unwrap()));
            let fast = score(trial("bc7:fast"));
            assert!(
                bc7 > fast - 1.0 && astc > fast - 3.0,
                "{path:?} with {alpha} alpha: {bc7} and {astc} against {fast}"
            );
        }
    }
}
