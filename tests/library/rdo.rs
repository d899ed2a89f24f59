//! Rate-distortion optimisation: a smaller download, with every promise kept.

use crate::common::*;
use texnodal::*;

const FORMATS: [&str; 8] = ["bc1", "bc3", "bc4", "bc5", "bc7", "astc:4x4", "astc:6x6", "astc:12x10"];

fn entry(text: &str) -> EncodeOptions {
    text.parse().unwrap()
}

fn download(texture: &Texture) -> usize {
    let mut file = Vec::new();
    texture.write_to(&mut file, Packaging::Ktx2(Some(ZstdLevel::default()))).unwrap();
    file.len()
}

fn score(source: &Image, texture: &Texture) -> f64 {
    Scoring::of(texture).texture_psnr(&[source], texture).unwrap()
}

#[test]
fn zero_is_the_plain_encoder() {
    let source = crop("brick", 40, 24);
    for format in FORMATS {
        assert_eq!(compress(&source, &entry(format).rdo(0.0)), compress(&source, &entry(format)), "{format}");
    }
}

#[test]
fn size_and_quality_fall_as_it_rises() {
    let source = asset("brick");
    for format in &FORMATS[..7] {
        let textures = [0.0, 5.0, 25.0, 100.0].map(|rdo| compress(&source, &entry(format).rdo(rdo)));
        let (sizes, scores) =
            (textures.each_ref().map(download), textures.each_ref().map(|texture| score(&source, texture)));
        assert!(sizes.is_sorted_by(|a, b| a >= b) && 10 * sizes[3] < 8 * sizes[0], "{format}: {sizes:?}");
        assert!(scores.is_sorted_by(|a, b| a + 0.1 > *b) && scores[3] > 30.0, "{format}: {scores:?}");
    }
}

#[test]
fn a_higher_quality_is_nearer_the_optimum() {
    let source = asset("brick");
    // The error plus lambda times the bits, as the encoder has them at 25.
    let cost = |&quality: &Quality| {
        let texture = compress(&source, &entry("bc7:metric=rgb:rdo=25").quality(quality));
        3.0 * 65536.0 * 65025.0 / 10_f64.powf(score(&source, &texture) / 10.0)
            + 7.0 * 8.0 * download(&texture) as f64
    };
    let costs: Vec<f64> = Quality::ALL.iter().map(cost).collect();
    assert!(costs.is_sorted_by(|a, b| a > b), "{costs:?}");
}

#[test]
fn the_default_metric_looks_better_at_its_size() {
    let source = asset("brick");
    let judged = |text: &str| {
        let texture = compress(&source, &entry(text));
        (
            download(&texture),
            Scoring::of(&texture).ssimulacra2(&source, &texture.decode(0, 0).unwrap()).unwrap(),
        )
    };
    let (perceptual, plain) = (judged("bc7:rdo=50"), judged("bc7:rdo=30:metric=rgb"));
    assert!(perceptual.0 < plain.0 && perceptual.1 > plain.1, "{perceptual:?} against {plain:?}");
    let of_data = |text: &str| compress(&crop("brick", 64, 64), &entry(text).color_space(ColorSpace::Linear));
    assert_eq!(of_data("bc7:rdo=50"), of_data("bc7:rdo=50:metric=rgb"));
}

#[test]
fn a_normal_map_is_held_by_angle() {
    let source = asset("brick_normal");
    for format in ["bc5", "bc7", "astc:4x4:swizzle=rrrg"] {
        let [plain, optimised] = [0.0, 60.0].map(|rdo| {
            let encoder = Encoder::new(&source, &entry(format).normal_map(true).rdo(rdo)).unwrap();
            let texture = encoder.encode(&Progress::new()).unwrap();
            (download(&texture), encoder.angular_error(&texture).unwrap())
        });
        assert!(
            optimised.0 < plain.0 && optimised.1 < plain.1 + 1.0,
            "{format}: {optimised:?} against {plain:?}"
        );
    }
}

#[test]
fn alpha_is_kept_as_well_as_without() {
    let (soft, hard) = (crop("foliage", 160, 128), sprites(96, 3));
    for (source, format) in [
        (&hard, "bc1"),
        (&hard, "bc3"),
        (&hard, "bc7"),
        (&hard, "astc"),
        (&soft, "bc3"),
        (&soft, "bc7"),
        (&soft, "astc"),
    ] {
        for flags in ["", ":alpha=premultiply", ":alpha_coverage=0.5"] {
            let [plain, optimised] = [0.0, 100.0].map(|rdo| {
                let encoder =
                    Encoder::new(source, &entry(&format!("{format}:mipmaps{flags}")).rdo(rdo)).unwrap();
                encoder.alpha_leak(&encoder.encode(&Progress::new()).unwrap()).unwrap()
            });
            let is_kept = optimised.share <= plain.share && optimised.largest <= plain.largest;
            assert!(
                is_kept && optimised.coverage_drift <= plain.coverage_drift + 1e-3,
                "{format}{flags}: {optimised:?}"
            );
        }
    }
    let dark = image(64, 64, |x, y| [(x * y % 23) as u8, (x % 9) as u8, (y % 5) as u8, 255]);
    for format in FORMATS {
        assert!(!round_trip(&dark, &entry(format).rdo(100.0)).has_alpha(), "{format}");
    }
}

#[test]
fn an_area_of_one_colour_keeps_it() {
    let bands = image(128, 64, |x, y| [100 + (x / 32) as u8 * 2, 101, 103 + (y / 32) as u8 * 2, 255]);
    for format in ["bc4", "bc5", "bc7", "astc:4x4"] {
        let [plain, optimised] =
            [0.0, 100.0].map(|rdo| score(&bands, &compress(&bands, &entry(format).rdo(rdo))));
        assert!(optimised >= plain.min(54.0), "{format}: {optimised} against {plain}");
    }
}

#[test]
fn no_picture_is_larger_than_without() {
    let mut random = Random(5);
    let (noise, tile) = (image(64, 64, |_, _| random.rgb()), crop("brick", 96, 96));
    // It has two segments, and repeats itself across them.
    let tiled = image(768, 720, |x, y| pixel(&tile, x % 96, y % 96));
    for (source, formats) in
        [(&noise, &FORMATS[..]), (&sprites(64, 1), &["bc3", "bc7"]), (&tiled, &["bc1:fast", "bc7:fast"])]
    {
        for format in formats {
            let [plain, least, most] =
                [0.0, 1.0, 100.0].map(|rdo| download(&compress(source, &entry(format).rdo(rdo))));
            assert!(least <= plain && most <= plain, "{format}: {least} and {most} against {plain}");
            assert!(source != &tiled || 10 * most < 9 * plain, "{format}: {most} against {plain}");
        }
    }
}

#[test]
fn any_size_and_any_extremes_can_be_encoded() {
    let mut random = Random(9);
    for (width, height) in [(1, 1), (3, 2), (13, 5), (1, 40), (50, 37)] {
        let extremes = image(width, height, |x, y| {
            if (x / 12 + y / 12) % 2 == 0 { random.rgba() } else { [255 * (x / 24 % 2) as u8; 4] }
        });
        for format in FORMATS.into_iter().chain(["astc:12x12", "astc:5x4"]) {
            let alpha = if matches!(format, "bc1" | "bc4" | "bc5") { Alpha::Ignore } else { Alpha::Data };
            let options = entry(format).alpha(alpha).mipmaps(true);
            let [plain, optimised] =
                [0.0, 100.0].map(|rdo| score(&extremes, &compress(&extremes, &options.clone().rdo(rdo))));
            assert!(
                optimised > plain.min(25.0) - 1.0,
                "{format} at {width}x{height}: {optimised} against {plain}"
            );
        }
    }
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let (brick, flowers) = (asset("brick"), asset("flowers"));
    let source = image(768, 704, |x, y| {
        pixel(if y < 400 { &brick } else { &flowers }, (x + y / 7) % 256, (y + x / 9) % 256)
    });
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| compress(&source, &entry("bc7:fast:rdo=20:mipmaps")))
    };
    assert_eq!(on(1), on(5));
}

#[test]
fn it_is_refused_where_it_does_not_apply() {
    for (text, words) in [
        ("avq:rdo=10", "rdo"),
        ("bc6h:rdo=10", "rdo"),
        ("bc7:rdo=101", "0 to 100"),
        ("astc:40:rdo=10", "contradicts"),
    ] {
        let error = entry(text).validate().unwrap_err().to_string();
        assert!(error.contains(words), "{text}: {error}");
    }
}
