//! The files of artists and renderers that a release read wrongly or refused.

use crate::{corpus, files_in};
use texnodal::*;

fn arranged(name: &str, entry: &str, arrangement: Arrangement) -> Texture {
    let name = format!("faults-2/{name}");
    let files = if corpus().join(&name).is_dir() { files_in(&name) } else { vec![corpus().join(name)] };
    Recipe::new(entry.parse().unwrap()).arrangement(arrangement).run(files, &Progress::new()).unwrap().texture
}

fn encoded(name: &str, entry: &str) -> Texture {
    arranged(name, entry, Arrangement::AsSource)
}

pub fn floats_mips_and_faces_give_their_expected_values() {
    for name in ["passes.exr", "vectors.exr", "float32.dds", "rgb9e5.dds"] {
        assert_eq!(encoded(name, "rgba16f").hdr_texel(1, 1, 0, 0).unwrap()[..3], [0.25, 0.5, 2.0], "{name}");
    }
    let mips = encoded("authored_mips.dds", "bc7");
    let red = |level| u32::from(mips.texel(0, 0, level, 0).unwrap()[0]);
    assert!(mips.levels() > 3 && (0..mips.levels()).all(|level| red(level).abs_diff(40 * level) <= 1));
    for name in ["cube_signs", "cube_short", "cube_cross.png"] {
        let cube = arranged(name, "rgba8", Arrangement::Cube);
        assert_eq!(
            [0, 1, 2, 3, 4, 5].map(|face| cube.texel(1, 1, 0, face).unwrap()[0]),
            [0, 40, 80, 120, 160, 200],
            "{name}"
        );
    }
}

pub fn a_mask_and_a_height_keep_their_values() {
    let mask = encoded("mask.exr", "bc4").decode(0, 0).unwrap();
    let source = HdrImage::open(corpus().join("faults-2/mask.exr")).unwrap();
    assert!(
        source
            .pixels()
            .zip(mask.pixels())
            .all(|(light, texel)| (255.0 * light[0] - f32::from(texel[0])).abs() < 5.0)
    );
    let height = encoded("height16.png", "rgba16f:color-space=linear").decode_hdr(0, 0).unwrap();
    let source = image::open(corpus().join("faults-2/height16.png")).unwrap().into_luma16();
    assert!(
        source
            .iter()
            .zip(height.pixels())
            .all(|(&value, light)| (f32::from(value) / 65535.0 - light[0]).abs() < 0.0003)
    );
}
