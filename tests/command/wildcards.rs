//! Patterns that no shell has expanded, as on Windows.

use crate::cli::Sandbox;
use crate::common::*;
use texnodal::Texture;

fn with_art() -> Sandbox {
    let sandbox = Sandbox::new();
    for (red, name) in (0..).zip(["a/f2", "a/f10", "a/f[1]", "a/f1", "a/.hidden", "b/é3"]) {
        sandbox.write(&format!("art/{name}.png"), image(4, 4, |_, _| [red, 0, 0, 255]).to_png().unwrap());
    }
    sandbox
}

fn inputs(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    let records = sandbox.json(&format!("encode -f bc1 -o out {arguments}"));
    records.iter().map(|record| record["input"].as_str().unwrap().replace('\\', "/")).collect()
}

#[test]
fn a_pattern_gives_its_files_in_the_order_of_a_folder() {
    let sandbox = with_art();
    // Even one match goes into a folder.
    assert_eq!(inputs(&sandbox, "art/*/?3.png"), ["art/b/é3.png"]);
    assert!(sandbox.path("out/é3.ktx2").exists());
    assert_eq!(
        inputs(&sandbox, "art/a/*.png"),
        ["art/a/f1.png", "art/a/f2.png", "art/a/f10.png", "art/a/f[1].png"]
    );
    assert_eq!(inputs(&sandbox, "art/a/f[1].*"), ["art/a/f[1].png"]);
    assert_eq!(inputs(&sandbox, "art/a/.h* --mipmaps --wrap bri??.png"), ["art/a/.hidden.png", "brick.png"]);
    sandbox.ok("encode art/a/f?.png --array -f rgba8 -o layers.tnx");
    let layers = Texture::open(sandbox.path("layers.tnx")).unwrap();
    assert_eq!([0, 1].map(|layer| layers.texel(0, 0, 0, layer).unwrap()[0]), [3, 0]);
}

#[test]
fn a_pattern_with_no_match_or_too_many_is_an_error() {
    let sandbox = with_art();
    sandbox.says("encode *.jpg art/b/*.png -f bc1", 1, &["*.jpg: no file matches", "1 encoded"]);
    sandbox.says("info nowhere/*.tnx", 1, &["*.tnx: no file matches"]);
    sandbox.says("info art/a/*.png", 2, &["matches 4 files"]);
    sandbox.says("encode art/a/*.png -o one.tnx", 2, &["several inputs"]);
}

#[test]
fn every_subcommand_takes_a_pattern() {
    let sandbox = Sandbox::new();
    sandbox.ok("encode brick.png -f cd");
    for line in
        ["info *.tnx", "shader *.tnx", "decode *.tnx --device cpu -o out.png", "transcode *.tnx --device cpu"]
    {
        sandbox.ok(line);
    }
    assert_eq!(sandbox.json("compare bric?.png brick.*t* --device cpu").len(), 2);
}

#[cfg(unix)]
#[test]
fn a_file_whose_name_has_a_wildcard_is_only_itself() {
    let sandbox = Sandbox::new();
    sandbox.write("b*.png", sandbox.read("brick.png"));
    assert_eq!(inputs(&sandbox, "b*.png flowers.png"), ["b*.png", "flowers.png"]);
}
