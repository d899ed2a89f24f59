//! `texnodal build`

use crate::cli::Sandbox;
use crate::common::crop;
use crate::gltf::png;
use crate::project::{PROJECT, files_below, grey, with_project};
use texnodal::Texture;

/// Builds, and returns the outputs that were written, below `built`.
fn rebuilt(sandbox: &Sandbox, flags: &str) -> Vec<String> {
    let records =
        sandbox.json(&format!("build {flags}")).into_iter().filter(|record| record["skipped"] == false);
    records.map(|record| record["output"].as_str().unwrap()["built/".len()..].to_owned()).collect()
}

#[test]
fn a_tree_is_built_for_each_target_as_encode_would() {
    let sandbox = with_project(PROJECT);
    // This leaves a texture beside its image, which is no second source.
    sandbox.ok("encode art/ground/color.png -f bc1");
    let records = sandbox.json("build");
    let names: Vec<_> = files_below(&sandbox.path("built/desktop")).into_keys().collect();
    let of_wall = ["brick", "brick_normal", "foliage"].map(|name| format!("wall/wall_textures/{name}.ktx2"));
    let others = [
        "ground/color.ktx2",
        "ground/normal.ktx2",
        "ground/orm.ktx2",
        "hud/it's $1.ktx2",
        "wall/wall.bin",
        "wall/wall.gltf",
    ];
    assert_eq!(names, [&others.map(String::from)[..], &of_wall].concat());
    let roles: Vec<_> = records[..4].iter().map(|record| record["role"].clone()).collect();
    assert_eq!((records.len(), roles), (10, ["color", "normal", "ui", "data"].map(Into::into).into()));
    assert_eq!(
        Texture::open(sandbox.path("built/desktop/ground/orm.ktx2")).unwrap().texel(0, 0, 0, 0).unwrap(),
        [200, 100, 0, 255]
    );

    let alone = &sandbox
        .json("encode art/ground/normal.png --role normal --target web --grade small -o alone.ktx2")[0];
    assert_eq!(sandbox.read("alone.ktx2"), sandbox.read("built/web/ground/normal.ktx2"));
    assert!(
        alone.as_object().unwrap().keys().all(|key| !records[6][key].is_null())
            && records[6]["target"] == "web"
    );
    sandbox.says("build", 0, &["0 encoded, 10 up to date, 0 failed, 0 removed; desktop has"]);
}

#[test]
fn only_what_has_changed_is_built_again() {
    let sandbox = with_project(PROJECT);
    let again = || rebuilt(&sandbox, "--target desktop");
    assert_eq!(again().len(), 5);
    sandbox.write("art/ground/color.png", sandbox.read("art/ground/color.png"));
    assert_eq!(again(), [""; 0]);
    sandbox.write("art/wall/foliage.png", png(&crop("foliage", 40, 40)));
    assert_eq!(again(), ["desktop/wall/wall.gltf"]);
    // A file of the same size and time is still told apart.
    let roughness = sandbox.path("art/ground/roughness.png");
    let time = roughness.metadata().unwrap().modified().unwrap();
    sandbox.write("art/ground/roughness.png", grey(101));
    std::fs::File::options().write(true).open(roughness).unwrap().set_modified(time).unwrap();
    assert_eq!(again(), ["desktop/ground/orm.ktx2"]);
    sandbox.write("built/desktop/ground/color.ktx2", "spoilt");
    sandbox.take("built/desktop/wall/wall_textures/brick.ktx2");
    assert_eq!(again(), ["desktop/ground/color.ktx2", "desktop/wall/wall.gltf"]);
    sandbox.write(
        "texnodal.toml",
        format!("# A new line.\n{PROJECT}[[rule]]\nmatch = 'normal.*'\ninvert-green = true"),
    );
    assert_eq!(again(), ["desktop/ground/normal.ktx2"]);
    // The project may move, and be built from another folder.
    std::fs::create_dir(sandbox.path("moved")).unwrap();
    for name in ["art", "built", "texnodal.toml"] {
        std::fs::rename(sandbox.path(name), sandbox.path("moved").join(name)).unwrap();
    }
    sandbox.says("build moved --target desktop", 0, &["0 encoded, 5 up to date"]);
    sandbox.write("moved/built/.texnodal/build.jsonl", "{\"cut short");
    sandbox.says("build moved --target desktop", 0, &["5 encoded"]);
}

#[test]
fn only_its_own_outputs_are_removed() {
    let sandbox = with_project(PROJECT);
    sandbox.ok("build");
    let exists = |name: &str| sandbox.path("built").join(name).exists();
    sandbox.write("built/desktop/ground/mine.ktx2", "mine");
    sandbox.write("built/desktop/ground/normal.ktx2", "edited");
    for name in ["ground/color.png", "ground/normal.png", "hud/it's $1.png"] {
        sandbox.take(&format!("art/{name}"));
    }
    sandbox.says(
        "build --target desktop",
        0,
        &["2 removed", "normal.ktx2: nothing makes this file any more", "line 9: this matches no file"],
    );
    assert!(!exists("desktop/ground/color.ktx2") && !exists("desktop/hud"));
    assert!(
        exists("desktop/ground/mine.ktx2")
            && exists("desktop/ground/normal.ktx2")
            && exists("web/ground/color.ktx2")
    );
    sandbox.write("texnodal.toml", "source = 'art'\n[targets.desktop]\nmodel-container = 'glb'");
    sandbox.ok("build");
    assert!(!exists("web") && !exists("desktop/wall/wall_textures") && exists("desktop/wall/wall.glb"));

    // A ledger that names a file outside its folder is not believed, and a source folder that is empty removes nothing.
    let ledger = String::from_utf8(sandbox.read("built/.texnodal/build.jsonl")).unwrap();
    sandbox.write(
        "built/.texnodal/build.jsonl",
        ledger.replace("[\"desktop/wall/wall.glb\"", "[\"../copy.glb\""),
    );
    sandbox.write("copy.glb", sandbox.read("built/desktop/wall/wall.glb"));
    sandbox.says("build", 0, &["1 encoded", "0 removed"]);
    std::fs::rename(sandbox.path("art"), sandbox.path("away")).unwrap();
    std::fs::create_dir(sandbox.path("art")).unwrap();
    sandbox.says("build", 1, &["has no images or models"]);
    assert!(sandbox.path("copy.glb").exists() && exists("desktop/wall/wall.glb"));
}

#[test]
fn a_failure_stops_nothing_else_and_keeps_the_old_output() {
    let sandbox = with_project(PROJECT);
    sandbox.ok("build --target web");
    let old = files_below(&sandbox.path("built"));
    sandbox.take("art/ground/occlusion.png");
    sandbox.take("art/wall/brick.png");
    sandbox.write("art/ground/color.png", "no image");
    let causes = [
        "occlusion.png: the pack needs this map",
        "wall/brick.png: No such file",
        "color.png: ",
        "2 up to date, 3 failed",
    ];
    sandbox.says("build --target web", 1, &causes);
    assert!(files_below(&sandbox.path("built")) == old);
    sandbox.write(
        "texnodal.toml",
        PROJECT.replace("\"occlusion.png\"", "{ file = 'occlusion.png', default = 1 }"),
    );
    sandbox.says("build --target web", 1, &["1 encoded", "2 failed"]);
    sandbox.write("art/ground/occlusion.png", grey(9));
    sandbox.says("build --target web", 1, &["1 encoded", "2 failed"]);
}

#[test]
fn later_rules_win_and_may_be_for_some_targets() {
    let sandbox = with_project(
        "[targets.low]\ntarget = 'phone'\nmax-size = 8\n[targets.tnx]\n\
         [[rule]]\nmatch = ['*.png', '*.gltf']\nskip = true\n\
         [[rule]]\nmatch = ['art/ground/*o*r.png', 'art/wall/brick.png']\nskip = false\nrole = 'data'\n\
         [[rule]]\nmatch = 'color.png'\ntargets = ['low']\nrole = 'color'\nmipmaps = false",
    );
    let summary = |record: &serde_json::Value| {
        format!("{} {} {} {}", record["output"], record["role"], record["width"], record["levels"])
            .replace('"', "")
    };
    let expected = [
        "built/low/art/ground/color.ktx2 color 8 1",
        "built/low/art/wall/brick.ktx2 data 8 4",
        "built/tnx/art/ground/color.tnx data 16 5",
        "built/tnx/art/wall/brick.tnx data 36 6",
    ];
    // The output folder is inside the source folder, and is no input the second time.
    for _ in 0..2 {
        assert_eq!(sandbox.json("build").iter().map(summary).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn a_mistake_in_the_file_is_reported_with_its_line() {
    let sandbox = with_project("");
    for (old, new, cause) in [
        ("output =", "ouptut =", "line 3: unknown key \"ouptut\""),
        ("\"built\"", "built", "line 3: "),
        ("\"built\"", "\"art\"", "the outputs would be among the sources"),
        ("targets.desktop", "targets.console", "line 5: unknown target \"console\""),
        ("\"small\"", "\"tiny\"", "line 7: unknown grade \"tiny\""),
        ("grade = \"small\"", "block = \"6x6\"", "line 7: block does not apply to uastc"),
        ("grade = \"small\"", "max-size = [1]", "line 7: max-size takes a string, a number"),
        ("hud/**", "hud/[", "line 10: "),
        ("role = \"ui\"", "rolle = \"ui\"", "line 11: unknown option \"rolle\""),
        ("role = \"ui\"", "bits = 2\nflip-y = true", "line 11: bits does not apply to bc7"),
        ("role = \"ui\"", "targets = [\"wbe\"]", "line 11: there is no table [targets.wbe]"),
        ("match = \"hud/**\"", "", "line 9: a rule needs a pattern"),
        (", 0]", ",\n 2]", "line 16: a channel's value must be from 0 to 1"),
        ("*rough*", "*r*", "line 13: *r*.png matches both"),
        ("*/orm", "*/color", "would both write built/desktop/ground/color.ktx2"),
    ] {
        sandbox.write("texnodal.toml", PROJECT.replace(old, new));
        sandbox.says("build", 2, &["texnodal.toml: ", cause]);
    }
    assert!(!sandbox.path("built/desktop").exists());
    sandbox.says("build --target phone", 2, &["there is no target \"phone\": choose from desktop, web"]);
    sandbox.says("build other.toml", 1, &["other.toml: No such file"]);
}
