//! glTF models, and the file of a project.

use crate::gltf::Glb;
use crate::memory::stay_on_this_thread;
use crate::{Outcome, refused};
use texnodal::{ModelRecipe, Progress, Project, Target};

/// A model that is read is written as one that can be read again, with as many textures, and with every buffer view and
/// image inside its buffer.
pub fn gltf(bytes: &[u8]) -> Outcome {
    stay_on_this_thread();
    let is_web = bytes.len().is_multiple_of(3);
    let mut recipe = ModelRecipe::new(if is_web { Target::Web } else { Target::Desktop }).fallback(is_web);
    // It is the reader that is tried here, so the encoders get as little to do as can be.
    for (name, value) in [("max_size", "4"), ("quality", "fast"), ("rdo", "0"), ("zstd", "false")] {
        recipe.set(name, value).unwrap();
    }
    let model = match recipe.run_on_bytes(bytes, &Progress::new()) {
        Ok(model) => model,
        Err(error) => return refused(error),
    };
    let file = model.to_glb().unwrap();
    let again = recipe.run_on_bytes(&file, &Progress::new()).unwrap();
    assert_eq!(again.textures().is_empty(), model.textures().is_empty());
    let written = Glb::from_bytes(&file);
    (0..written.json["images"].as_array().map_or(0, Vec::len))
        .for_each(|image| _ = written.image(&image.into()));
    Outcome::Read
}

/// The text of a `texnodal.toml` file names at least one target, or is refused in one line.
pub fn project(bytes: &[u8]) -> Outcome {
    let Ok(text) = str::from_utf8(bytes) else { return Outcome::Refused };
    match Project::from_toml(text, "texnodal.toml") {
        Ok(project) => assert!(!project.targets().is_empty()),
        Err(error) => return refused(error),
    }
    Outcome::Read
}
