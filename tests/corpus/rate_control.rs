//! `avq` and `auto` on the inputs on which a release's rate control failed.

use crate::common::*;
use crate::{corpus, files_in};
use texnodal::*;

fn open(name: &str) -> Image {
    Image::open(corpus().join(name)).unwrap()
}

fn encoded(sources: &[std::path::PathBuf], entry: &str) -> Encoded {
    let arrangement = if sources.len() > 1 { Arrangement::Array } else { Arrangement::AsSource };
    Recipe::new(entry.parse().unwrap()).arrangement(arrangement).run(sources, &Progress::new()).unwrap()
}

fn of_file(name: &str, entry: &str) -> Encoded {
    encoded(&[corpus().join(name)], entry)
}

pub fn auto_reaches_its_target_in_mips_sprites_and_layers() {
    let fence = of_file("faults-2/fence.png", "auto:mipmaps").texture;
    for level in 0..fence.levels() {
        let decoded = fence.decode(level, 0).unwrap();
        let mean = decoded.pixels().iter().map(|texel| f64::from(texel[3])).sum::<f64>()
            / decoded.pixels().len() as f64;
        assert!((mean - 64.0).abs() <= 2.0, "level {level}: {mean}");
    }
    for (outcome, least) in [
        (of_file("textures/art_font_cp437.png", "auto:mipmaps"), 34.0),
        (of_file("faults-2/sparse_atlas.png", "auto:fast"), 40.0),
        (encoded(&files_in("faults-2/layers"), "auto"), 40.0),
    ] {
        assert!(outcome.report.worst.decibels >= least, "{:?}", outcome.report);
    }
}

pub fn a_ramp_is_small_and_a_small_texture_is_good() {
    let bytes = |entry| of_file("faults-2/ramp.png", entry).texture.buffer_bytes().len();
    assert!(bytes("avq:target-psnr=50") <= bytes("avq:1"));
    let small = of_file("faults-2/small.png", "avq:mipmaps");
    assert!(
        small.report.worst.decibels >= 34.0 && small.texture.buffer_bytes().len() < 2048,
        "{:?}",
        small.report
    );
}

pub fn more_bits_give_leaves_more_quality() {
    let psnr = |entry| of_file("textures/cutout_leaves.png", entry).report.score.decibels();
    let [fewer, more] = ["avq:2.5:mipmaps", "avq:3:mipmaps"].map(psnr);
    assert!(fewer > 48.5 && more > fewer, "{fewer} and {more}");
}

pub fn bricks_keep_their_normals_and_their_moss() {
    let degrees = of_file("materials/bricks/normal.jpg", "avq:4:normal-map").report.angular_error_degrees;
    assert!(degrees.unwrap() < 1.225, "{degrees:?}");
    let source = open("materials/bricks/color.jpg");
    let decoded = round_trip(&source, &options(Format::Avq).bits(3.0));
    let chroma_error = |x, y| {
        let [r, g, b] =
            [0, 1, 2].map(|c| f64::from(pixel(&source, x, y)[c]) - f64::from(pixel(&decoded, x, y)[c]));
        r * r + g * g + b * b - (r + g + b).powi(2) / 3.0
    };
    let of_block =
        |b: u32| (0..16).map(|t| chroma_error(b % 256 * 4 + t % 4, b / 256 * 4 + t / 4)).sum::<f64>();
    // Without the term for lost colour, the worst block has 6100.
    let worst = (0..256 * 128).map(of_block).fold(0.0, f64::max);
    assert!(worst < 4000.0, "{worst}");
}
