//! Tells the faces of a cube map apart by their files' names.

use crate::purpose::words_in_name;
use std::path::{Path, PathBuf};

/// What the faces may be called, each row in the order +X, -X, +Y, -Y, +Z, -Z.
const FACE_NAMES: [[&str; 6]; 9] = [
    ["px", "nx", "py", "ny", "pz", "nz"],
    ["xp", "xn", "yp", "yn", "zp", "zn"],
    ["posx", "negx", "posy", "negy", "posz", "negz"],
    ["xpos", "xneg", "ypos", "yneg", "zpos", "zneg"],
    ["positivex", "negativex", "positivey", "negativey", "positivez", "negativez"],
    ["right", "left", "top", "bottom", "front", "back"],
    ["right", "left", "up", "down", "front", "back"],
    ["rt", "lf", "up", "dn", "ft", "bk"],
    ["plusx", "minusx", "plusy", "minusy", "plusz", "minusz"],
];

/// Puts six files in the order +X, -X, +Y, -Y, +Z, -Z, if their names tell it, and returns whether they do.
///
/// A [`Recipe`](crate::Recipe) does this itself. A tool may call it first, to show the user which file is which face.
///
/// ```
/// let mut files = ["back", "bottom", "front", "left", "right", "top"].map(|face| format!("sky_{face}.png").into());
/// assert!(texnodal::sort_cube_faces(&mut files));
/// assert!(files[0].ends_with("sky_right.png"));
/// ```
pub fn sort_cube_faces(files: &mut [PathBuf]) -> bool {
    sort_by_face(files, |file| Some(file))
}

/// [`sort_cube_faces`] for anything that may have a file's name.
pub(super) fn sort_by_face<T>(files: &mut [T], name_of: impl Fn(&T) -> Option<&Path>) -> bool {
    let words: Vec<Vec<String>> =
        files.iter().map(|file| name_of(file).map(words_of).unwrap_or_default()).collect();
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
        let is_one_each = files.len() == names.len() && (0..files.len()).all(|file| order.contains(&file));
        is_one_each.then_some(order)
    };
    let Some(mut order) = FACE_NAMES.iter().find_map(order_by) else { return false };
    for face in 0..order.len() {
        let from = order[face];
        files.swap(face, from);
        // The file that was in this place has moved, and a later face will look for it.
        order[face..].iter_mut().filter(|place| **place == face).for_each(|place| *place = from);
    }
    true
}

/// The words of a file's name, and then its axis if that has a sign.
fn words_of(file: &Path) -> Vec<String> {
    let letters: Vec<char> = file.file_stem().unwrap_or_default().to_string_lossy().chars().collect();
    words_in_name(file).into_iter().chain(signed_axis(&letters)).collect()
}

/// The word `plusx` for a name with `+X` or `X+` in it, and so on. Of several, it is the last.
fn signed_axis(letters: &[char]) -> Option<String> {
    let at = |place: Option<usize>| place.and_then(|place| letters.get(place)).copied().unwrap_or(' ');
    (0..letters.len()).rev().find_map(|place| {
        let (before, axis, after) =
            (at(place.checked_sub(1)), letters[place].to_ascii_lowercase(), at(Some(place + 1)));
        let stands_alone = matches!(axis, 'x'..='z') && !before.is_alphabetic() && !after.is_alphabetic();
        // A dash may only separate words, so a plus decides, on whichever side it is.
        let sign =
            [('+', "plus"), ('-', "minus")].into_iter().find(|&(sign, _)| [before, after].contains(&sign))?.1;
        stands_alone.then(|| format!("{sign}{axis}"))
    })
}
