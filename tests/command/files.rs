//! Lists of inputs, the order of layers, copies between containers, and where output goes.

use crate::cli::Sandbox;
use crate::common::*;
use texnodal::{Image, Shape, Texture};

/// A sandbox with a flat image for each name, whose red is 40 times its place.
fn with_reds(names: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    for (place, name) in (0..).zip(names) {
        sandbox
            .write(&format!("in/{name}.png"), image(4, 4, |_, _| [40 * place, 0, 0, 255]).to_png().unwrap());
    }
    sandbox
}

fn reds(sandbox: &Sandbox, name: &str) -> Vec<u8> {
    let texture = Texture::open(sandbox.path(name)).unwrap();
    (0..texture.layers()).map(|layer| texture.decode(0, layer).unwrap().pixels()[0][0] / 40).collect()
}

#[test]
fn cube_faces_go_by_their_names_and_the_order_is_printed() {
    for names in [
        ["px", "nx", "py", "ny", "pz", "nz"],
        ["sky_PX_4k", "sky_NX_4k", "sky_PY_4k", "sky_NY_4k", "sky_PZ_4k", "sky_NZ_4k"],
        ["posx", "negx", "posy", "negy", "posz", "negz"],
        ["a_pos_x", "a_neg_x", "a_pos_y", "a_neg_y", "a_pos_z", "a_neg_z"],
        ["skyRight", "skyLeft", "skyTop", "skyBottom", "skyFront", "skyBack"],
        ["1", "2", "3", "10", "11", "20"],
    ] {
        let sandbox = with_reds(&names);
        let order = format!("+X in/{}.png, -X in/{}.png", names[0], names[1]);
        sandbox.says("encode in --cubemap -f rgba8 -o cube.ktx2", 0, &[&order]);
        assert_eq!(reds(&sandbox, "cube.ktx2"), [0, 1, 2, 3, 4, 5]);
    }
}

#[test]
fn layers_from_a_folder_sort_by_number_and_named_ones_stay() {
    let sandbox = with_reds(&["a1", "a2", "a10", "b"]);
    sandbox.ok("encode in --array -f rgba8 -o a.tnx");
    sandbox.ok("encode in/a10.png in/a2.png --array -f rgba8 -o b.tnx");
    assert_eq!((reds(&sandbox, "a.tnx"), reds(&sandbox, "b.tnx")), (vec![0, 1, 2, 3], vec![2, 1]));
}

#[test]
fn layers_of_mixed_colour_spaces_are_an_error() {
    let sandbox = Sandbox::new();
    sandbox.ok("encode brick.png -f bc1 --color-space linear -o linear.dds");
    sandbox.ok("encode brick.png -f bc1 -o srgb.dds");
    for first in ["srgb.dds", "brick.png"] {
        let line = format!("encode {first} linear.dds --array -f bc1 -o out.ktx2");
        sandbox.says(&line, 1, &[&format!("{first} is srgb, and linear.dds is linear")]);
        sandbox.ok(&format!("{line} --color-space linear"));
    }
}

#[test]
fn an_array_of_one_layer_stays_one_or_is_said_not_to() {
    let sandbox = Sandbox::new();
    sandbox.ok("encode brick.png --array -f bc1 -o one.ktx2");
    assert_eq!(Texture::open(sandbox.path("one.ktx2")).unwrap().shape(), Shape::Array);
    sandbox.says("encode one.ktx2 -f bc1 -o one.dds", 0, &["DDS cannot tell an array of one layer"]);
}

#[test]
fn blocks_and_mips_are_copied_between_containers() {
    let sandbox = Sandbox::new();
    sandbox.ok("encode foliage.png -f bc3 --mip-levels 5 --mip-filter lanczos --alpha premultiply -o a.dds");
    for line in ["a.dds -o b.ktx2 --zstd=3 --mipmaps", "b.ktx2 -o c.tnx --quality best", "c.tnx -o d.dds"] {
        assert_eq!(sandbox.json(&format!("encode -f bc3 {line}"))[0]["copied"], true);
    }
    assert!(sandbox.read("a.dds") == sandbox.read("d.dds"));
    for flags in ["-f bc7", "-f bc3 --flip-y", "-f bc3 --mip-levels 2", "-f bc3 --alpha ignore"] {
        assert!(sandbox.json(&format!("encode a.dds -o e.ktx2 {flags}"))[0]["copied"].is_null(), "{flags}");
    }
}

#[test]
fn the_legacy_header_is_a_flag() {
    let sandbox = Sandbox::new();
    sandbox.ok("encode brick.png -f bc1 --dds-header legacy");
    assert_eq!(&sandbox.read("brick.dds")[84..88], b"DXT1");
    sandbox.says("encode brick.png -f bc7 --dds-header legacy", 2, &["bc7 has no code", "--dds-header dx10"]);
    sandbox.says("encode brick.png --dds-header legacy -o a.ktx2", 2, &["needs a .dds output"]);
    sandbox.says("encode brick.png --zstd=23", 2, &["from 1 to 22"]);
}

#[test]
fn standard_output_gets_the_file_and_nothing_else() {
    let sandbox = Sandbox::new();
    sandbox.ok("encode brick.png -f bc1 -o b.ktx2");
    sandbox.ok("decode b.ktx2 --device cpu -o b.png");
    for name in ["-", "/dev/stdout"].into_iter().take(1 + usize::from(cfg!(unix))) {
        for (line, file) in
            [("encode brick.png -f bc1 --json", "b.ktx2"), ("decode b.ktx2 --device cpu", "b.png")]
        {
            let output = sandbox.command(&format!("{line} -o {name}")).output().unwrap();
            assert!(
                output.stdout == sandbox.read(file)
                    && String::from_utf8(output.stderr).unwrap().contains("bc1")
            );
        }
    }
    sandbox.says("encode brick.png flowers.png -o -", 2, &["several inputs"]);
    assert!(!sandbox.path("-").exists());
}

#[cfg(unix)]
#[test]
fn a_dangling_link_is_followed() {
    let sandbox = Sandbox::new();
    sandbox.write("real/keep", "");
    for (target, link) in
        [("real/second.tnx", "first.tnx"), ("end.tnx", "real/second.tnx"), ("loop.tnx", "loop.tnx")]
    {
        std::os::unix::fs::symlink(target, sandbox.path(link)).unwrap();
    }
    sandbox.ok("encode brick.png -o first.tnx");
    assert!(sandbox.path("first.tnx").is_symlink() && Texture::open(sandbox.path("real/end.tnx")).is_ok());
    sandbox.says("encode brick.png -o loop.tnx", 1, &["loop.tnx: its symbolic links"]);
}

#[test]
fn a_list_names_the_inputs() {
    let sandbox = Sandbox::new();
    sandbox.write("with space é.png", sandbox.read("brick.png"));
    sandbox.write("@own.png", sandbox.read("brick.png"));
    sandbox.write("list.txt", "\u{feff}with space é.png\r\n\r\nflowers.png");
    assert_eq!(sandbox.json("encode @list.txt @own.png -f bc1 -o out").len(), 3);
    assert!(sandbox.path("out/with space é.ktx2").exists() && sandbox.path("out/@own.ktx2").exists());
    assert_eq!(sandbox.json("encode @list.txt --array -f bc1 -o a.dds")[0]["layers"], 2);
    sandbox.says("encode @list.txt -o a.dds", 2, &["several inputs"]);
    sandbox.says("encode @none.txt", 1, &["none.txt: "]);
}

#[test]
fn a_bare_wrap_leaves_the_path_after_it() {
    let sandbox = Sandbox::new();
    let file = |flags: &str| {
        sandbox.ok(&format!("encode -f bc1 --mipmaps --mip-filter lanczos -o a.dds {flags}"));
        sandbox.read("a.dds")
    };
    assert!(file("--wrap brick.png") == file("--wrap repeat brick.png"));
    assert!(file("--wrap repeat,clamp brick.png") != file("brick.png --wrap"));
    sandbox.says("encode --mipmaps --wrap repaet brick.png", 2, &["repaet"]);
    assert!(sandbox.ok("shader -f cd --wrap mirror,clamp").contains("vec2u(1u, 2u)"));
}

#[test]
fn decode_rebuilds_z() {
    let sandbox = Sandbox::new();
    sandbox.ok("encode brick_normal.png --normal-map -o n.dds");
    sandbox.ok("decode n.dds --normal-map --device cpu -o n.png");
    assert!(
        texnodal::psnr(&asset("brick_normal"), &Image::open(sandbox.path("n.png")).unwrap()).unwrap() > 38.0
    );
}

#[test]
fn warnings_name_the_flag_and_stop_once_it_is_given() {
    let sandbox = Sandbox::new();
    sandbox.write("clear.png", image(4, 4, |_, _| [9, 9, 9, 0]).to_png().unwrap());
    sandbox.says("encode clear.png -f bc3 -o clear.dds", 0, &["alpha is 0 everywhere", "--alpha ignore"]);
    sandbox.says("encode clear.dds -f bc7 -o again.dds", 0, &["--alpha ignore"]);
    assert_eq!(sandbox.says("encode clear.png -f bc3 --alpha ignore", 0, &[]), "");
    ::image::ImageBuffer::from_pixel(4, 4, ::image::Luma([0x1234_u16]))
        .save(sandbox.path("deep.png"))
        .unwrap();
    sandbox.says("encode deep.png -f bc4", 0, &["16-bit"]);
    assert_eq!(sandbox.says("encode deep.png -f bc7", 0, &[]), "");
}

#[test]
fn transcode_writes_the_librarys_blocks() {
    let sandbox = Sandbox::new();
    sandbox.ok("encode brick.png foliage.png -f cd --mipmaps");
    let record = &sandbox.json("transcode brick.tnx --device cpu --zstd=1")[0];
    assert!(
        record["output"] == "brick.ktx2" && record["levels"] == 9 && record["psnr"].as_f64().unwrap() > 38.0
    );
    let [source, written] =
        ["brick.tnx", "brick.ktx2"].map(|name| texnodal::Texture::open(sandbox.path(name)).unwrap());
    assert!(written == source.transcode(texnodal::Format::Bc7).unwrap());
    sandbox.says("transcode brick.tnx -f bc4 --device cpu -o red.dds", 0, &["only the red channel"]);
    sandbox.says("transcode foliage.tnx -f bc1", 1, &["foliage.tnx", "use bc7"]);
    sandbox.says("transcode brick.png", 1, &["plain image"]);
    sandbox.says("transcode brick.ktx2", 2, &["would replace an input"]);
    sandbox.says("transcode brick.tnx -o out.png", 2, &["out.png"]);
    sandbox.says("transcode brick.tnx -f cd", 2, &["bc1, bc4, bc5, bc7"]);
    assert!(sandbox.ok("shader brick.tnx --compute --transcode bc1").contains("fn transcode("));
}

#[test]
fn transcoded_bytes_do_not_depend_on_the_simd_level() {
    let sandbox = Sandbox::new();
    sandbox.ok("encode brick.png foliage.png -f cd --max-size 150 --mipmaps");
    for arguments in [
        "brick.tnx -f bc7",
        "foliage.tnx -f bc7",
        "brick.tnx -f astc",
        "foliage.tnx -f astc",
        "brick.tnx -f bc1",
        "brick.tnx -f bc5",
    ] {
        let line = format!("transcode {arguments} --device cpu -o -");
        crate::simd::assert_same_at_every_level(&sandbox, &line, |file| Texture::from_bytes(&file).unwrap());
    }
}
