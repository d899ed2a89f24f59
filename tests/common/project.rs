//! A small project for `texnodal build`.

#![allow(dead_code, reason = "each test program uses a part")]

use crate::cli::Sandbox;
use crate::common::{crop, image, root};
use crate::gltf::png;
use std::collections::BTreeMap;
use std::path::Path;

pub const PROJECT: &str = r#"
source = "art"
output = "built"

[targets.desktop]
[targets.web]
grade = "small"

[[rule]]
match = "hud/**"
role = "ui"

[[pack]]
name = "*/orm"
channels = ["occlusion.png", "*rough*.png", 0]
"#;

pub fn grey(value: u8) -> Vec<u8> {
    png(&image(8, 8, |_, _| [value, value, value, 255]))
}

/// A sandbox with a material, a button and a model, and this project.
pub fn with_project(text: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    for (path, name) in
        [("ground/color", "brick"), ("ground/normal", "brick_normal"), ("hud/it's $1", "flowers")]
    {
        sandbox.write(&format!("art/{path}.png"), png(&crop(name, 16, 16)));
    }
    sandbox.write("art/ground/occlusion.png", grey(200));
    sandbox.write("art/ground/roughness.png", grey(100));
    for name in ["brick", "brick_normal", "foliage"] {
        sandbox.write(&format!("art/wall/{name}.png"), png(&crop(name, 36, 36)));
    }
    sandbox.write("art/wall/wall.gltf", std::fs::read(root().join("assets/wall.gltf")).unwrap());
    sandbox.write("texnodal.toml", text);
    sandbox
}

/// Every file below a folder that is not hidden, by its path from there.
pub fn files_below(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in folder.read_dir().unwrap().map(Result::unwrap) {
        let name = entry.file_name().to_string_lossy().into_owned();
        match entry.path().is_dir() {
            _ if name.starts_with('.') => {}
            true => files.extend(
                files_below(&entry.path()).into_iter().map(|(path, file)| (format!("{name}/{path}"), file)),
            ),
            false => _ = files.insert(name, std::fs::read(entry.path()).unwrap()),
        }
    }
    files
}
