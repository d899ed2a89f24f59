//! Where inputs come from and outputs go, and what is left after a failure.

use crate::cli::{Sandbox, outcome};
use crate::common::*;
use texnodal::{Image, Texture};

#[test]
fn a_dash_is_standard_input() {
    let sandbox = Sandbox::new();
    let piped = |line: &str, name: &str, status| {
        outcome(sandbox.command(line).stdin(std::fs::File::open(sandbox.path(name)).unwrap()), status)
    };
    piped("encode - -f bc1 -o piped.dds", "brick.png", 0);
    sandbox.ok("encode brick.png -f bc1 -o named.dds");
    assert!(sandbox.read("piped.dds") == sandbox.read("named.dds"));
    assert!(piped("info -", "piped.dds", 0).0.contains("bc1"));
    assert!(piped("encode -", "brick.png", 2).1.contains("-o must name it"));
}

#[test]
fn folders_are_made_for_an_output() {
    let sandbox = Sandbox::new();
    sandbox.ok("encode brick.png -f bc1 -o a/b/brick.dds");
    sandbox.ok("transcode a/b/brick.dds --device cpu -o c/d/brick.ktx2");
    sandbox.ok("decode c/d/brick.ktx2 --device cpu -o e/brick.png");
    assert!(Image::open(sandbox.path("e/brick.png")).is_ok());
    sandbox.says(
        "encode brick.png -f bc1 -o flowers.png/brick.dds",
        1,
        &["cannot make the folder flowers.png"],
    );
}

#[test]
fn names_that_collide_keep_their_tree_and_a_list_may_have_stray_spaces() {
    let sandbox = Sandbox::new();
    for (folder, name) in [("art/wall", "brick.png"), ("art/yard/bed", "flowers.png")] {
        sandbox.write(&format!("{folder}/color.png"), sandbox.read(name));
    }
    sandbox.write("list.txt", "art/wall/color.png  \r\n art/yard/bed/color.png\t\n");
    sandbox.ok("encode @list.txt -f bc1:fast -o out");
    assert!(sandbox.read("out/wall/color.ktx2") != sandbox.read("out/yard/bed/color.ktx2"));
    sandbox.ok("encode art/wall/color.png brick.png -f bc1:fast -o flat");
    assert!(sandbox.read("flat/color.ktx2") == sandbox.read("flat/brick.ktx2"));
}

#[test]
fn a_failed_file_gets_a_line_of_json() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.png", &sandbox.read("brick.png")[..300]);
    let printed =
        outcome(&mut sandbox.command("encode missing.png bad.png brick.png -f bc1:fast --json"), 1).0;
    let records: Vec<serde_json::Value> =
        printed.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let summary: Vec<_> = records
        .iter()
        .map(|record| (record["input"].as_str().unwrap(), record["error"].is_string()))
        .collect();
    assert_eq!(summary, [("missing.png", true), ("bad.png", true), ("brick.png", false)]);
}

#[test]
fn a_premultiplied_texture_is_warned_of_or_made_straight_in_a_png() {
    let sandbox = Sandbox::new();
    image(4, 4, |_, _| [200, 100, 50, 128]).save_png(sandbox.path("soft.png")).unwrap();
    for format in ["rgba8", "rgba16f"] {
        sandbox.ok(&format!("encode soft.png -f {format} --alpha premultiply -o soft.ktx2"));
        sandbox.says("decode soft.ktx2 --device cpu -o out.png", 0, &["--alpha straight"]);
        assert_eq!(sandbox.says("decode soft.ktx2 --device cpu --alpha straight -o out.png", 0, &[]), "");
        let [straight, source] = ["out.png", "soft.png"].map(|name| Image::open(sandbox.path(name)).unwrap());
        assert!(largest_difference(&straight, &source) <= 1, "{format}");
    }
}

#[test]
fn cubemap_with_array_makes_several_cubes() {
    let sandbox = Sandbox::new();
    crop("brick", 32, 24).save_png(sandbox.path("cross.png")).unwrap();
    sandbox.ok("encode cross.png cross.png --cubemap --array -f bc1 -o cubes.ktx2");
    assert_eq!(Texture::open(sandbox.path("cubes.ktx2")).unwrap().layers(), 12);
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_leaves_no_partial_file() {
    let (sandbox, mut random) = (Sandbox::new(), Random(1));
    image(1024, 1024, |_, _| random.rgb()).save_png(sandbox.path("noise.png")).unwrap();
    // The temporary file is there for as long as Zstandard works. `env` undoes a shell's ignoring of the signal.
    let mut command = std::process::Command::new("env");
    command.current_dir(&sandbox.0).args(["--default-signal=INT", env!("CARGO_BIN_EXE_texnodal")]);
    let mut child =
        command.args("encode noise.png -f rgba16f --zstd=22 -o out/noise.ktx2".split(' ')).spawn().unwrap();
    let files = || sandbox.path("out").read_dir().map_or(0, Iterator::count);
    while files() == 0 {
        assert!(child.try_wait().unwrap().is_none(), "it ended before it could be interrupted");
        std::thread::yield_now();
    }
    outcome(std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]), 0);
    assert_eq!((child.wait().unwrap().code(), files()), (Some(130), 0));
}
