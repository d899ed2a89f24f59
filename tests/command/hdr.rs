//! High dynamic range through the command.

use crate::cli::Sandbox;
use crate::common::hdr::{light, scene};
use texnodal::{AlphaMode, Format, HdrImage, Image, Shape, Texture};

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    scene(96, 48).save_exr(sandbox.path("sky.exr")).unwrap();
    sandbox
}

#[test]
fn hdr_input_is_bc6h_by_default_and_never_clipped() {
    let sandbox = sandbox();
    for output in ["", "-o sky.dds", "-o sky.ktx2 --zstd"] {
        let record = &sandbox.json(&format!("encode sky.exr --mipmaps {output}"))[0];
        assert!(record["format"] == "bc6h" && record["signed"] == false && record["psnr"].is_null());
        let rows = sandbox.json(&format!(
            "compare sky.exr {} -f bc6h,rgba16f --device cpu",
            record["output"].as_str().unwrap()
        ));
        let [encoded, exact, file] = [0, 1, 2].map(|row| rows[row]["mpsnr"].as_f64().unwrap());
        assert!(
            exact == 60.0
                && encoded == file
                && (record["mpsnr"].as_f64().unwrap() - file).abs() < 1e-9
                && file > 38.0
        );
    }
    let formats: Vec<_> = sandbox
        .json("encode sky.exr flowers.png -o both/")
        .into_iter()
        .map(|record| record["format"].clone())
        .collect();
    assert_eq!(formats, ["bc6h", "nvq"]);
    assert!(sandbox.ok("compare sky.exr --device cpu").contains("mPSNR"));
    for line in
        ["encode sky.exr -f bc7", "encode sky.dds -f avq", "encode sky.exr -f auto", "compare sky.exr -f bc1"]
    {
        sandbox.says(line, 1, &["sky.", "high dynamic range", "-f bc6h"]);
    }
    sandbox.says("transcode sky.tnx -o out.ktx2", 1, &["sky.tnx", "high dynamic range"]);
    sandbox.says("encode sky.exr -o sky.astc", 1, &["cannot hold bc6h"]);
    sandbox.says("encode sky.exr brick.png --array -o out.ktx2", 1, &["sky.exr", "brick.png"]);
    sandbox.says("encode brick.png -f bc7 --signed", 2, &["--signed does not apply to bc7"]);
}

#[test]
fn replaced_values_are_counted_and_alpha_is_not_dropped() {
    let sandbox = sandbox();
    light(4, 4, |x, y| [[f32::NAN, 1e6, -3.0, 1.0][x as usize], 1.0, 1.0, y as f32 / 4.0])
        .save_exr(sandbox.path("odd.exr"))
        .unwrap();
    sandbox.says("encode odd.exr", 1, &["odd.exr", "rgba16f", "--alpha ignore"]);
    sandbox.says(
        "encode odd.exr --alpha ignore",
        0,
        &["NaN becomes 0 in 4", "clamps 4", "becomes 0 in 4 of its values: see --signed"],
    );
    assert!(
        !sandbox.says("encode odd.exr --alpha ignore --signed -o signed.dds", 0, &[]).contains("negative")
    );
    for (flags, is_copied) in [("", true), ("--flip-y", false)] {
        let record = &sandbox.json(&format!("encode signed.dds -o again.ktx2 {flags}"))[0];
        assert!(record["signed"] == true && (record["copied"] == true) == is_copied);
    }
    sandbox.ok("encode odd.exr -f rgba16f");
    let texture = Texture::open(sandbox.path("odd.ktx2")).unwrap();
    assert_eq!(
        (texture.alpha_mode(), texture.hdr_texel(2, 0, 0, 0).unwrap()),
        (AlphaMode::Premultiplied, [-3.0, 1.0, 1.0, 0.0])
    );
}

#[test]
fn decode_writes_exr_or_an_exposed_png() {
    let sandbox = sandbox();
    sandbox.ok("encode sky.exr --mipmaps");
    let level = Texture::open(sandbox.path("sky.tnx")).unwrap().decode_hdr(1, 0).unwrap();
    assert!(sandbox.says("decode sky.tnx --level 1 --device cpu -o out.exr", 0, &[]).is_empty());
    assert!(HdrImage::open(sandbox.path("out.exr")).unwrap() == level);
    assert!(
        sandbox.says("decode sky.tnx --level 1 --device cpu --exposure -2.5 -o out.png", 0, &[]).is_empty()
    );
    assert!(Image::open(sandbox.path("out.png")).unwrap() == level.exposed(-2.5));
    sandbox.says("decode sky.tnx --device cpu -o out.png", 0, &["clips", "--exposure"]);
    sandbox.says("decode sky.tnx --exposure 1 -o out.exr", 2, &["--exposure"]);
    sandbox.says("decode sky.tnx --exposure nan -o out.png", 2, &["--exposure"]);
}

#[test]
fn a_panorama_of_either_range_makes_a_cube() {
    let sandbox = sandbox();
    for (input, format, side, is_stretched) in
        [("sky.exr", Format::Bc6h, 24, false), ("brick.png", Format::Bc7, 64, true)]
    {
        let errors =
            sandbox.says(&format!("encode {input} --cubemap --from-equirect --mipmaps -o cube.ktx2"), 0, &[]);
        let cube = Texture::open(sandbox.path("cube.ktx2")).unwrap();
        assert_eq!(
            (cube.format(), cube.shape(), cube.width(), errors.contains("stretched")),
            (format, Shape::Cube, side, is_stretched)
        );
    }
    sandbox.says("encode sky.exr --cubemap -o cube.dds", 2, &["--from-equirect"]);
    sandbox.says("encode sky.exr brick.png --cubemap --from-equirect -o cube.dds", 2, &["one input"]);
    sandbox.says("encode cube.ktx2 --cubemap --from-equirect -o cube.dds", 1, &["one layer"]);
}

#[test]
fn bytes_do_not_depend_on_the_simd_level() {
    let sandbox = sandbox();
    for flags in ["--quality fast", "--resize 101x75", "--quality best --signed"] {
        let line = format!("encode sky.exr --mipmaps --mip-filter lanczos -o - {flags}");
        crate::simd::assert_same_at_every_level(&sandbox, &line, |file| Texture::from_bytes(&file).unwrap());
    }
}

#[test]
fn a_report_has_the_reference_of_a_change_that_shows_only_above_white() {
    let sandbox = Sandbox::new();
    light(8, 8, |_, _| [2.0, 4.0, 8.0, 1.0]).save_exr(sandbox.path("lamp.exr")).unwrap();
    for (format, is_changed) in [("bc6h", false), ("bc6h:swizzle=bgra", true)] {
        sandbox.ok(&format!("compare lamp.exr -f {format} --device cpu --report page.html"));
        let page = String::from_utf8(sandbox.read("page.html")).unwrap();
        assert_eq!(page.contains(r#""reference":1"#), is_changed, "{format}");
    }
}
