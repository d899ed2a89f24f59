//! `examples/model`, as a user runs it.

use crate::cli::{Sandbox, outcome};
use crate::common::*;
use crate::gltf::png;
use crate::windows::Window;
use std::path::Path;
use std::process::Command;
use texnodal::{Image, psnr};

pub fn example(name: &str, sandbox: &Sandbox, line: &str) -> Command {
    let program = Path::new(env!("CARGO_BIN_EXE_texnodal")).with_file_name("examples").join(name);
    assert!(program.exists(), "build it first: cargo build --example {name}");
    let mut command = Command::new(program);
    command.current_dir(&sandbox.0).args(line.split_whitespace());
    command
}

fn with_wall() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("wall.gltf", std::fs::read(root().join("assets/wall.gltf")).unwrap());
    for name in ["brick", "brick_normal", "foliage"] {
        sandbox.write(&format!("{name}.png"), png(&crop(name, 128, 128)));
    }
    sandbox
}

pub fn the_model_example_draws_every_way_like_the_original() {
    let sandbox = with_wall();
    let drawn = |line: &str| {
        let printed = outcome(&mut example("model", &sandbox, &format!("{line} --png drawn.png")), 0).0;
        let kib = printed.split_once(" KiB").unwrap().0.rsplit(' ').next().unwrap().parse::<u32>().unwrap();
        (Image::open(sandbox.path("drawn.png")).unwrap(), kib)
    };
    let (original, plain_kib) = drawn("wall.gltf --way original");
    assert_eq!(plain_kib, 3 * 128 * 128 * 4 * 4 / 3 / 1024 - 1);
    sandbox.ok("model wall.gltf --target tnx -o small/wall.gltf");
    sandbox.ok("model wall.gltf --target web -o web.glb");
    for (line, least, most_kib) in [
        ("wall.gltf --way bilinear", 36.0, plain_kib / 4),
        ("small/wall.gltf --way quad", 34.0, plain_kib / 4),
        ("small/wall.gltf --way transcoded", 36.0, plain_kib / 4 + 1),
        ("web.glb", 33.0, plain_kib / 4 + 1),
    ] {
        let (picture, kib) = drawn(line);
        let psnr = psnr(&original, &picture).unwrap();
        assert!(psnr > least && kib <= most_kib, "{line}: {psnr} dB in {kib} KiB");
    }

    // Those bars are high enough to notice a wall with no normal map, or a bush that is not cut out.
    let text = String::from_utf8(sandbox.read("wall.gltf")).unwrap();
    for (part, other) in [("normalTexture", "extras"), ("MASK", "OPAQUE")] {
        sandbox.write("wrong.gltf", text.replace(part, other));
        let psnr = psnr(&original, &drawn("wrong.gltf --way original").0).unwrap();
        assert!(psnr < 33.0, "without {part}: {psnr} dB");
    }

    sandbox.write("brick.png", "no image");
    for (line, words) in
        [("wall.gltf", "wall.gltf: image 0: "), ("web.glb --way original --png a.png", "--original")]
    {
        let error = outcome(&mut example("model", &sandbox, line), 1).1;
        assert!(error.contains(words), "{error}");
    }
}

pub fn the_model_example_answers_its_keys() {
    let sandbox = with_wall();
    let window = Window::of(example("model", &sandbox, "wall.gltf --way nearest"), &sandbox, "wall");
    window.title_has("in place, nearest: ");
    for (key, words) in
        [("o", "original: 255 KiB of textures"), ("t", "transcoded: 64 KiB"), ("6", "in place, quad: ")]
    {
        window.send(&format!("search --name texnodal$ windowfocus key {key}"));
        assert!(window.title_has(words).contains(" ms a frame"));
    }
}
