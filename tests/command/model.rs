//! `texnodal model`, and the files that a model may and may not refer to.

use crate::cli::Sandbox;
use crate::common::{crop, root};
use crate::gltf::{Glb, png};
use serde_json::{Value, json};
use texnodal::Texture;

/// A sandbox with `art/wall.gltf`, whose images are small, and whose first image has this URI.
fn with_wall(uri: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    for name in ["brick", "brick_normal", "foliage"] {
        sandbox.write(&format!("art/{name}.png"), png(&crop(name, 48, 48)));
    }
    let wall = std::fs::read_to_string(root().join("assets/wall.gltf")).unwrap();
    sandbox.write("art/wall.gltf", wall.replace("\"brick.png\"", &json!(uri).to_string()));
    sandbox
}

fn json_of(sandbox: &Sandbox, name: &str) -> Value {
    serde_json::from_slice(&sandbox.read(name)).unwrap()
}

#[test]
fn it_prints_each_texture_and_says_what_is_not_standard() {
    let sandbox = with_wall("brick.png");
    let text = sandbox.ok("model art/wall.gltf -o out/wall.glb --target web");
    for words in [
        ["brick.png", "color"],
        ["brick_normal.png", "°"],
        ["foliage.png", "cutout"],
        ["3 textures", "GPU memory"],
    ] {
        assert!(text.lines().any(|line| words.iter().all(|word| line.contains(word))), "{words:?} in {text}");
    }
    assert!(
        !sandbox.says("model art/wall.gltf -o out/wall.glb --target web", 0, &[]).contains("not standard")
    );
    sandbox.says("model art/wall.gltf -o out/wall.glb --target phone", 0, &["is not standard glTF", "Bevy"]);
    let record = &sandbox.json("model art/wall.gltf -o out/wall.glb --target desktop --max-size 16")[0];
    assert_eq!(record["bytes"], sandbox.read("out/wall.glb").len());
    let normals = &record["textures"][1];
    assert_eq!(
        (&normals["role"], &normals["format"], &normals["width"]),
        (&json!("normal"), &json!("bc5"), &json!(16))
    );
    for (flags, cause) in [
        ("--target desktop --fallback", "--fallback needs --target web"),
        ("--target web -f bc7", "-f bc7 does not suit --target web"),
        ("--target desktop -f avq", "cannot hold avq"),
        ("--target web --normal-map", "does not apply to a model"),
    ] {
        sandbox.says(&format!("model art/wall.gltf -o x.glb {flags}"), 2, &[cause]);
    }
    sandbox.says("model art/wall.gltf -o x.obj --target web", 2, &["x.obj: a model's name must end in"]);
    sandbox.says("model brick.png -o x.glb --target web", 1, &["brick.png: not a glTF model"]);
}

#[test]
fn both_containers_hold_the_same_model() {
    let sandbox = with_wall("%C3%A9t%C3%A9%20%231.png");
    std::fs::rename(sandbox.path("art/brick.png"), sandbox.path("art/été #1.png")).unwrap();
    sandbox.ok("model art/wall.gltf -o a.glb --target web");
    sandbox.ok("model art/wall.gltf -o out/50%.gltf --target web");
    let loose = json_of(&sandbox, "out/50%.gltf");
    assert_eq!(
        (&loose["images"][0]["uri"], &loose["buffers"][0]["uri"]),
        (&json!("50%25_textures/%C3%A9t%C3%A9__1.ktx2"), &json!("50%25.bin"))
    );
    let first = Glb::from_bytes(&sandbox.read("a.glb"));
    assert_eq!(sandbox.read("out/50%_textures/été__1.ktx2"), first.image(&json!(0)));
    // From each kind to the other, with the blocks copied.
    sandbox.ok("model a.glb -o out/b.gltf --target web");
    sandbox.ok("model out/b.gltf -o c.glb --target web");
    let last = Glb::from_bytes(&sandbox.read("c.glb"));
    assert_eq!(json_of(&sandbox, "out/b.gltf")["bufferViews"], loose["bufferViews"]);
    assert_eq!(last.span(&last.json["bufferViews"][4]), first.span(&first.json["bufferViews"][4]));
    assert_eq!(
        Texture::from_bytes(last.image(&json!(2))).unwrap(),
        Texture::from_bytes(first.image(&json!(2))).unwrap()
    );
}

#[test]
fn a_failure_names_the_image_and_leaves_the_old_output_whole() {
    let sandbox = with_wall("brick.png");
    let line = "model art/wall.gltf -o out/wall.gltf --target desktop";
    sandbox.ok(line);
    let outputs = || {
        ["wall.gltf", "wall.bin", "wall_textures/brick.ktx2"].map(|name| sandbox.read(&format!("out/{name}")))
    };
    let (old, foliage) = (outputs(), sandbox.take("art/foliage.png"));
    sandbox.write("art/brick.png", png(&crop("flowers", 48, 48)));
    sandbox.says(line, 1, &["art/foliage.png: No such file"]);
    sandbox.write("art/foliage.png", &foliage[..foliage.len() / 2]);
    sandbox.says(line, 1, &["art/foliage.png: "]);
    // The last of the files cannot be written.
    sandbox.write("art/foliage.png", foliage);
    sandbox.take("out/wall_textures/foliage.ktx2");
    std::fs::create_dir(sandbox.path("out/wall_textures/foliage.ktx2")).unwrap();
    sandbox.says(line, 1, &["foliage.ktx2: is a folder"]);
    assert!(outputs() == old && sandbox.path("out/wall_textures").read_dir().unwrap().count() == 3);
}

#[test]
fn no_input_is_replaced() {
    let sandbox = with_wall("b_textures/brick.png");
    sandbox.write("art/b_textures/brick.png", sandbox.read("art/brick.png"));
    sandbox.says("model art/wall.gltf -o art/wall.gltf --target web", 2, &["would replace an input"]);
    sandbox.says(
        "model art/wall.gltf -o art/b.gltf --target web --fallback",
        1,
        &["brick.png: the output would replace"],
    );
}

#[test]
fn a_uri_must_be_a_file_in_a_folder_that_is_allowed() {
    let line = "model art/wall.gltf -o wall.glb --target desktop";
    for uri in ["../brick.png", "%2E%2E/brick.png", "..\\brick.png", "sub/../../brick.png"] {
        let sandbox = with_wall(uri);
        std::fs::create_dir(sandbox.path("art/sub")).unwrap();
        sandbox.says(line, 1, &["art/wall.gltf: ", "leads out of the model's folder", "--allow-folder"]);
        assert!(!sandbox.path("wall.glb").exists());
        sandbox.ok(&format!("{line} --allow-folder . --max-size 8"));
    }
    for (uri, cause) in [
        ("https://example.invalid/brick.png", "nothing is fetched"),
        ("file:brick.png", "nothing is fetched"),
        ("/nowhere/brick.png", "leads out"),
        (".", "is not a regular file"),
    ] {
        with_wall(uri).says(line, 1, &[cause]);
    }
    #[cfg(unix)]
    {
        let sandbox = with_wall("link.png");
        std::os::unix::fs::symlink(sandbox.path("brick.png"), sandbox.path("art/link.png")).unwrap();
        sandbox.says(line, 1, &["leads out"]);
    }
}
