use crate::cli::{Sandbox, outcome};
use crate::common::*;
use crate::simd;
use texnodal::{Format, Image, Texture};

#[test]
fn encode_info_and_decode_agree_with_the_library() {
    let sandbox = Sandbox::new();
    let result = &sandbox.json("encode brick.png -f cd -o b.tnx")[0];
    let texture = compress(&asset("brick"), &options(Format::Cd));
    assert!(Texture::open(sandbox.path("b.tnx")).unwrap() == texture);
    let keys: Vec<_> = result.as_object().unwrap().keys().map(String::as_str).collect();
    assert_eq!(
        keys.join(" "),
        "input output format width height levels layers bytes bits_per_texel encode_seconds psnr scored_on worst skipped color pattern"
    );
    assert_eq!(result["bits_per_texel"], (64.0 * 64.0 * 32.0 + (65.0 * 65.0 + 1.0) * 16.0) / 65536.0);
    sandbox.ok("decode b.tnx -o b.png --device cpu");
    let decoded = Image::open(sandbox.path("b.png")).unwrap();
    assert!(decoded == texture.decode(0, 0).unwrap());
    assert!(
        (result["psnr"].as_f64().unwrap() - texnodal::psnr(&asset("brick"), &decoded).unwrap()).abs() < 1e-9
    );
    let info = &sandbox.json("info b.tnx")[0];
    assert_eq!(
        (&info["format"], &info["width"], &info["color_space"]),
        (&"cd".into(), &256.into(), &"srgb".into())
    );
    assert!(sandbox.ok("encode brick.png").starts_with("brick.png -> brick.tnx: nvq 256x256, 256 entries, "));
}

#[test]
fn the_output_picks_the_default_format() {
    let sandbox = Sandbox::new();
    for (flags, format, output) in [
        ("-o a.TNX", "nvq", "a.TNX"),
        ("-o a.dds", "bc7", "a.dds"),
        ("-o a.ktx2 --normal-map", "bc5", "a.ktx2"),
        ("-f bc1", "bc1", "brick_normal.ktx2"),
        ("--container dds -o out/", "bc7", "out/brick_normal.dds"),
    ] {
        let result = &sandbox.json(&format!("encode brick_normal.png --quality fast {flags}"))[0];
        assert_eq!((&result["format"], &result["output"]), (&format.into(), &output.into()));
    }
    assert!(sandbox.ok("encode brick_normal.png --normal-map -o a.dds").contains("° mean angular error"));
}

#[test]
fn angular_error_is_the_mean_angle() {
    let sandbox = Sandbox::new();
    // RGB565 has no 128, so (128, 128, 255) becomes (132, 130, 255).
    image(4, 4, |_, _| [128, 128, 255, 255]).save_png(sandbox.path("up.png")).unwrap();
    let degrees =
        sandbox.json("encode up.png -f cd --normal-map")[0]["angular_error_degrees"].as_f64().unwrap();
    assert!((degrees - (4.0_f64.hypot(2.0) / 127.5).atan().to_degrees()).abs() < 0.01, "{degrees}");
}

#[test]
fn a_simd_level_that_the_processor_lacks_is_refused() {
    let sandbox = Sandbox::new();
    for (level, is_here) in simd::levels().into_iter().chain([("mmx", false)]) {
        let mut command = sandbox.command("encode brick.png -f bc4");
        let errors = outcome(command.env("TEXNODAL_SIMD", level), if is_here { 0 } else { 2 }).1;
        assert_eq!(errors.contains(&format!("TEXNODAL_SIMD={level} is not available")), !is_here, "{errors}");
    }
}

#[test]
fn bytes_do_not_depend_on_the_simd_level() {
    let sandbox = Sandbox::new();
    for name in ["brick", "foliage"] {
        crop(name, 150, 71).save_png(sandbox.path(&format!("{name}.png"))).unwrap();
    }
    for flags in [
        "-f avq",
        "-f avq --target-psnr 44 --metric rgb --quality fast",
        "-f avq --bits 5 --quality best",
        "-f astc",
        "-f astc --block 4x4 --quality best --alpha premultiply",
        "-f astc --block 10x8 --method segtc --color-space linear",
        "-f nvq",
        "-f nvq --tile 4x2",
        "-f cd",
        "-f cd8 --pattern adaptive",
        "-f cd --method greedy --metric luv",
        "-f vq",
        "-f vq --tile 1x1 --method gla",
        "-f vq --method neuquant",
        "-f bc1 --alpha ignore --quality best",
        "-f bc1 --alpha ignore --quality fast",
        "-f bc3",
        "-f bc3 --metric perceptual",
        "-f bc5 --alpha ignore --quality fast",
        "-f bc7 --metric perceptual",
        "-f astc --metric perceptual --quality fast",
        "-f bc5 --alpha ignore",
        "-f bc7 --quality fast",
        "-f bc7",
        "-f bc7 --quality best --alpha data",
        "-f bc7 --method segtc",
    ] {
        let container = if flags.contains("astc") { "ktx2" } else { "tnx" };
        let line = format!("encode brick.png foliage.png --mipmaps --container {container} {flags}");
        simd::assert_same_at_every_level(&sandbox, &line, |_| {
            ["brick", "foliage"].map(|name| sandbox.take(&format!("{name}.{container}")))
        });
    }
}

#[test]
fn arrays_and_cubes_keep_their_layers_through_a_second_encode() {
    let sandbox = Sandbox::new();
    sandbox.ok("encode brick.png flowers.png brick.png brick.png brick.png brick_normal.png --cubemap --mipmaps --max-size 32 --color-space linear -o cube.ktx2 --zstd");
    sandbox.ok("encode cube.ktx2 -f cd8 -o cube.tnx");
    let info = &sandbox.json("info cube.tnx")[0];
    assert_eq!(
        [&info["shape"], &info["layers"], &info["levels"], &info["color_space"]].map(ToString::to_string),
        ["\"cube\"", "6", "6", "\"linear\""]
    );
    sandbox.ok("decode cube.tnx --layer 5 --level 5 --device cpu -o last.png");
    assert!(Image::open(sandbox.path("last.png")).unwrap().pixels()[0][2] > 220);
    sandbox.says("decode cube.tnx --layer 6 -o x.png", 1, &["cube.tnx: there is no layer 6"]);
    sandbox.says("encode brick.png flowers.png --cubemap -o x.dds", 2, &["six inputs, not 2"]);
    assert_eq!(sandbox.json("encode brick.png foliage.png --array -o array.dds")[0]["layers"], 2);
}

#[test]
fn a_premultiplied_texture_is_not_multiplied_again() {
    let sandbox = Sandbox::new();
    image(4, 4, |_, _| [255, 255, 255, 128]).save_png(sandbox.path("glass.png")).unwrap();
    sandbox.ok("encode glass.png --alpha premultiply -o glass.dds");
    sandbox.ok("encode glass.dds -f vq -o glass.tnx");
    let texture = Texture::open(sandbox.path("glass.tnx")).unwrap();
    assert_eq!(
        (texture.alpha_mode().name(), texture.decode(0, 0).unwrap().pixels()[0]),
        ("premultiplied", [188, 188, 188, 128])
    );
}

#[test]
fn one_channel_decodes_to_grey_and_odd_bc_sizes_warn() {
    let sandbox = Sandbox::new();
    image(6, 4, |_, _| [70, 70, 70, 255]).save_png(sandbox.path("mask.png")).unwrap();
    sandbox.says("encode mask.png -f bc4 -o mask.dds", 0, &["warning: mask.png: 6x4", "--resize"]);
    sandbox.ok("decode mask.dds --device cpu -o out.png");
    assert_eq!(Image::open(sandbox.path("out.png")).unwrap().pixels()[0], [70, 70, 70, 255]);
}

#[test]
fn without_an_adapter_auto_falls_back_and_says_so() {
    let sandbox = Sandbox::new();
    sandbox.ok("encode flowers.png -f cd");
    let without_gpu = |line: &str, status| {
        outcome(
            sandbox
                .command(line)
                .env("WGPU_BACKEND", "noop")
                .env_remove("DISPLAY")
                .env_remove("WAYLAND_DISPLAY"),
            status,
        )
        .1
    };
    assert!(without_gpu("decode flowers.tnx -o f.png", 0).contains("decoding on the CPU"));
    assert!(Image::open(sandbox.path("f.png")).unwrap() == asset("flowers"));
    assert!(without_gpu("decode flowers.tnx -o f.png --device gpu", 1).contains("no GPU adapter"));
    assert!(without_gpu("view flowers.png", 1).contains("--report"));
}

#[test]
fn shader_and_completions_print_their_text() {
    let sandbox = Sandbox::new();
    sandbox.ok("encode foliage.png -f cd --pattern adaptive");
    let wgsl = sandbox.ok("shader foliage.tnx --name leaf --group 1 --binding 3");
    let texture = Texture::open(sandbox.path("foliage.tnx")).unwrap();
    assert_eq!(wgsl.trim_end(), texture.sampler_wgsl("leaf", 1, 3, Default::default()).unwrap().trim_end());
    assert_eq!(sandbox.ok("shader -f cd:adaptive --with-alpha --name leaf --group 1 --binding 3"), wgsl);
    assert!(sandbox.ok("shader -f vq:1024 --compute").contains("tnx_index_bits = 16u"));
    assert!(sandbox.ok("completions bash").contains("--alpha-coverage"));
}

#[test]
fn avq_takes_a_size_or_a_quality_and_auto_says_what_it_chose() {
    let sandbox = Sandbox::new();
    let sized = &sandbox.json("encode brick.png -f avq --bits 2")[0];
    assert!((16056..=16384).contains(&sandbox.read("brick.tnx").len()) && sized["node_spacing"] == 8);
    assert!(sandbox.ok("encode brick.png -f auto").starts_with("brick.png -> brick.tnx: avq 256x256"));
    let psnr = sandbox.json("compare brick.png brick.tnx --device cpu")[0]["psnr"].as_f64().unwrap();
    assert!((40.0..40.5).contains(&psnr), "{psnr}");
    sandbox.says(
        "encode brick.png -f avq --bits 0.2",
        1,
        &["brick.png: --bits 0.2 cannot be met", "the least"],
    );
    sandbox.says("encode brick.png -f auto -o b.ktx2", 2, &["write a .tnx file"]);
    sandbox.says("encode brick.png -f auto --bits 2", 2, &["--bits does not apply to auto"]);
    sandbox.says("shader -f auto", 2, &["name the file"]);
    assert_eq!(sandbox.ok("shader -f avq:0.5"), sandbox.ok("shader brick.tnx"));
}

#[test]
fn a_poor_result_and_a_leak_of_alpha_get_a_warning() {
    let sandbox = Sandbox::new();
    sprites(48, 1).save_png(sandbox.path("sprite.png")).unwrap();
    sandbox.says(
        "encode sprite.png",
        0,
        &["sprite.png", "dB in nvq is a poor result: -f avq", "nvq leaks alpha"],
    );
    assert_eq!(sandbox.says("encode sprite.png -f avq --target-psnr 40", 0, &[]), "");
    let thinned =
        "encode foliage.png -f vq --codebook 2 --tile 4x1 --max-size 64 --mipmaps --alpha-coverage 0.9";
    sandbox.says(thinned, 0, &["vq moves a level's alpha coverage"]);
}

#[test]
fn a_png_that_is_encoded_while_it_is_read_gives_the_same_file_and_warnings() {
    let sandbox = Sandbox::new();
    crop("brick", 1026, 520).save_png(sandbox.path("large.png")).unwrap();
    // A swizzle makes it wait for the whole image.
    let [streamed, whole] = ["", "--swizzle rgba"].map(|flag| {
        let line = format!("encode large.png -f bc7 --quality fast --json -o large.dds {flag}");
        let output = sandbox.command(&line).output().unwrap();
        let record: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        (
            sandbox.read("large.dds"),
            record["psnr"].as_f64().unwrap(),
            String::from_utf8(output.stderr).unwrap(),
        )
    });
    assert!(streamed == whole && whole.2.contains("not a multiple of 4"), "{} {}", streamed.1, streamed.2);
}

#[test]
fn an_entry_means_what_its_flags_do_and_a_flag_overrides_it() {
    let sandbox = Sandbox::new();
    let file = |arguments: &str| {
        sandbox.ok(&format!("encode brick.png --max-size 64 -o a.tnx {arguments}"));
        sandbox.take("a.tnx")
    };
    let by_flags = file("-f avq --bits 4 --quality fast --mipmaps");
    assert!(file("-f avq:4:fast:mipmaps") == by_flags);
    assert!(file("-f avq:2:fast --bits 4 --mipmaps") == by_flags);
    assert!(file("-f avq:2:fast --mipmaps") != by_flags);
    sandbox.says("encode brick.png -f bc7:4", 2, &["--codebook does not apply to bc7"]);
    sandbox.says("encode brick.png -f avq:1..4", 2, &["\"1..4\" is not"]);
}

#[test]
fn every_option_of_the_library_is_a_flag() {
    let help = Sandbox::new().ok("encode --help");
    for option in texnodal::OptionInfo::all() {
        let flag = format!("--{}", option.name().replace('_', "-"));
        assert!(help.lines().any(|line| line.trim().split([' ', '[']).next() == Some(&flag)), "{flag}");
    }
}
