//! The order of the files that become the layers of one texture.

use std::path::{Path, PathBuf};

pub(super) const FACES: [&str; 6] = ["+X", "-X", "+Y", "-Y", "+Z", "-Z"];

/// What those faces may be called.
const FACE_NAMES: [[&str; 6]; 7] = [
    ["px", "nx", "py", "ny", "pz", "nz"],
    ["xp", "xn", "yp", "yn", "zp", "zn"],
    ["posx", "negx", "posy", "negy", "posz", "negz"],
    ["xpos", "xneg", "ypos", "yneg", "zpos", "zneg"],
    ["positivex", "negativex", "positivey", "negativey", "positivez", "negativez"],
    ["right", "left", "top", "bottom", "front", "back"],
    ["right", "left", "up", "down", "front", "back"],
];

/// Puts six files in the order of [`FACES`], if their names tell it. Returns whether they do.
pub(super) fn sort_faces(files: &mut [PathBuf]) -> bool {
    let words: Vec<Vec<String>> = files.iter().map(|file| words_of(file)).collect();
    let file_called = |name: &str| {
        // A name may be split over two words, as in "pos_x".
        let is_called = |&file: &usize| {
            words[file].iter().any(|word| word == name)
                || words[file].windows(2).any(|pair| pair.concat() == name)
        };
        let mut called = (0..files.len()).filter(is_called);
        called.next().filter(|_| called.next().is_none())
    };
    let order_by = |names: &[&str; 6]| {
        let order = names.iter().map(|name| file_called(name)).collect::<Option<Vec<_>>>()?;
        (0..files.len()).all(|file| order.contains(&file)).then_some(order)
    };
    let Some(order) = FACE_NAMES.iter().find_map(order_by) else { return false };
    let sorted: Vec<_> = order.into_iter().map(|file| files[file].clone()).collect();
    files.clone_from_slice(&sorted);
    true
}

/// The runs of letters in a file's name, in lower case. A capital after a small letter starts one.
fn words_of(file: &Path) -> Vec<String> {
    let letters: Vec<char> = file.file_stem().unwrap_or_default().to_string_lossy().chars().collect();
    let runs = letters
        .chunk_by(|a, b| a.is_alphabetic() == b.is_alphabetic() && !(a.is_lowercase() && b.is_uppercase()));
    runs.filter(|run| run[0].is_alphabetic())
        .map(|run| run.iter().collect::<String>().to_lowercase())
        .collect()
}
