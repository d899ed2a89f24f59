//! `--role`, `--target`, `--grade` and `--pack`.

use crate::cli::Sandbox;
use crate::common::{crop, image};
use texnodal::{ColorSpace, Texture};

#[test]
fn a_role_and_a_target_are_all_that_a_file_needs() {
    let sandbox = Sandbox::new();
    let record = &sandbox.json("encode brick_normal.png --role normal --target desktop --max-size 64")[0];
    assert_eq!(
        (&record["output"], &record["format"], &record["role"]),
        (&"brick_normal.ktx2".into(), &"bc5".into(), &"normal".into())
    );
    // This is the field of a KTX2 header that names its supercompression, in which 2 is Zstandard.
    let scheme_of = |name: &str| sandbox.read(name)[44];
    let plain =
        &sandbox.json("encode brick.png --target desktop --max-size 64 --zstd=false --mipmaps=false")[0];
    assert_eq!(
        (scheme_of("brick_normal.ktx2"), scheme_of("brick.ktx2"), &plain["levels"]),
        (2, 0, &1.into())
    );
    let roles: Vec<_> = sandbox
        .json("encode . --role auto --target tnx --max-size 32 -o out")
        .iter()
        .map(|record| record["role"].clone())
        .collect();
    assert_eq!(roles, ["color", "normal", "color", "cutout"]);
    sandbox.says("encode brick.png --grade small", 2, &["--target"]);
    sandbox.says("encode brick.png --target web -o brick.tnx", 2, &[".tnx cannot hold uastc"]);
}

#[test]
fn a_large_normal_map_with_no_name_to_tell_it_gets_the_warning_too() {
    let (sandbox, normals) = (Sandbox::new(), crop("brick_normal", 256, 256));
    image(2048, 2048, |x, y| crate::common::pixel(&normals, x % 256, y % 256))
        .save_png(sandbox.path("1.png"))
        .unwrap();
    sandbox.says("encode 1.png -f bc1:fast", 0, &["1.png: this seems to be a normal map", "--role normal"]);
}

#[test]
fn compare_scores_what_encode_makes() {
    let sandbox = Sandbox::new();
    crop("foliage", 64, 64).save_png(sandbox.path("leaves.png")).unwrap();
    let rows = sandbox
        .json("compare leaves.png --role cutout --target web,phone --grade small,high -f bc7 --device cpu");
    let labels: Vec<_> = rows.iter().map(|row| row["variant"].clone()).collect();
    assert_eq!(labels, ["bc7", "web:small", "web:high", "phone:small", "phone:high"]);
    assert_eq!(
        rows[3]["psnr"],
        sandbox.json("encode leaves.png --role cutout --target phone --grade small")[0]["psnr"]
    );
}

#[test]
fn a_pack_takes_channels_from_files_and_constants() {
    let sandbox = Sandbox::new();
    image(8, 8, |x, _| [30 * x, 30 * x, 30 * x, 255].map(|value| value as u8))
        .save_png(sandbox.path("ramp.png"))
        .unwrap();
    image(4, 4, |_, _| [10, 20, 30, 255]).save_png(sandbox.path("a,b.png")).unwrap();
    let packed = |inputs: &str, words: &[&str]| {
        sandbox.says(&format!("encode --pack {inputs} -f rgba8 --incremental -o orm.ktx2"), 0, words);
        let texture = Texture::open(sandbox.path("orm.ktx2")).unwrap();
        assert_eq!((texture.color_space(), texture.width(), texture.levels()), (ColorSpace::Linear, 8, 4));
        texture.texel(2, 0, 0, 0).unwrap()
    };
    assert_eq!(packed("ramp.png,ramp.png:invert,0.5", &[]), [60, 195, 128, 255]);
    assert_eq!(
        packed("ao.png:default=1 a,b.png:b 0 ramp.png", &["a,b.png: it is enlarged to 8x8"]),
        [255, 30, 0, 60]
    );
    std::fs::copy(sandbox.path("ramp.png"), sandbox.path("ao.png")).unwrap();
    assert_eq!(packed("ao.png:default=1 a,b.png:b 0 ramp.png", &[]), [60, 30, 0, 60]);
    assert_eq!(packed("a,b.png ramp.png", &["takes the red channel"]), [10, 60, 0, 255]);
    sandbox.says("encode --pack ramp.png gone.png -o x.ktx2", 1, &["gone.png: the pack needs this map"]);
    sandbox.says("encode --pack ramp.png 255 -o x.ktx2", 2, &["from 0 to 1, not 255"]);
    sandbox.says("encode --pack 0 1 -o x.ktx2", 2, &["needs a file"]);
    sandbox.says("encode --pack ramp.png 0 -o ramp.png --container dds", 2, &["would replace an input"]);
}
