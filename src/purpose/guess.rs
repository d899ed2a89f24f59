//! Guesses a role from a file's name and its texels.
//!
//! Neither is enough alone. `button_normal.png` is a button at rest and `gas_mask.png` is a picture of a mask, so a name
//! is believed only if the texels agree with it.

use super::names::Role;
use crate::runtime::image::Image;
use crate::runtime::image::normals::looks_like_normals;
use std::path::Path;

const COLOR: &[&str] =
    &["albedo", "basecolor", "color", "colour", "col", "diffuse", "diff", "emissive", "emission"];
const NORMAL: &[&str] = &["normal", "normals", "normalmap", "normalgl", "normaldx", "nrm", "nml", "norm"];
const PACKED: &[&str] = &["orm", "rma", "mra", "mrao", "metallicroughness", "maskmap"];
const CHANNEL: &[&str] = &[
    "ao",
    "occlusion",
    "roughness",
    "metalness",
    "metallic",
    "glossiness",
    "smoothness",
    "displacement",
    "heightmap",
    "opacity",
];
const UI: &[&str] =
    &["ui", "hud", "gui", "icon", "icons", "sprite", "sprites", "font", "cursor", "pixel", "pixelart"];
const CUTOUT: &[&str] = &["cutout", "foliage", "leaf", "leaves", "fence"];

/// These also name things and materials, so they count only at the end of a name, and only if the texels agree.
const MAYBE_NORMAL: &[&str] = &["n", "nor"];
const MAYBE_CHANNEL: &[&str] = &["mask", "height", "rough", "metal", "gloss", "bump", "disp"];

/// What may follow the word that tells the role: the `k` of a size such as `2k`, or the convention of a normal map.
const TRAILERS: &[&str] = &["k", "gl", "dx", "map"];

/// What the name of a map that is not colour says that it is, if the name leaves little doubt.
pub(crate) fn role_by_name(path: &Path) -> Option<Role> {
    Name::of(path).sure_role().filter(|&role| role != Role::Color)
}

/// The role of an image, from the name of its file if it has one.
pub(crate) fn guess_role(path: Option<&Path>, image: &Image) -> Role {
    let name = Name::of(path.unwrap_or(Path::new("")));
    let is_grey = is_nearly_grey(image) && !image.has_alpha();
    match name.sure_role() {
        Some(Role::Normal) if is_blue(image) => Role::Normal,
        Some(Role::Mask) if is_grey => Role::Mask,
        Some(Role::Mask | Role::Data) => Role::Data,
        _ if name.has(UI) => Role::Ui,
        _ if name.has(CUTOUT) && image.has_alpha() => Role::Cutout,
        Some(_) => Role::Color,
        None if looks_like_normals(image) || name.ends_in(MAYBE_NORMAL) && is_blue(image) => Role::Normal,
        None if name.ends_in(MAYBE_CHANNEL) && is_grey => Role::Mask,
        None => Role::Color,
    }
}

/// The words of a file's name.
struct Name(Vec<String>);

impl Name {
    fn of(path: &Path) -> Self {
        Self(words_in_name(path))
    }

    fn has(&self, words: &[&str]) -> bool {
        self.count(words) > 0
    }

    fn count(&self, words: &[&str]) -> usize {
        self.0.iter().filter(|word| words.contains(&word.as_str())).count()
    }

    fn ends_in(&self, words: &[&str]) -> bool {
        let last = self.0.iter().rfind(|word| !TRAILERS.contains(&word.as_str()));
        last.is_some_and(|last| words.contains(&last.as_str()))
    }

    /// The last word that tells a role decides, since a name starts with its material, as in `metallic_paint_color`.
    fn sure_role(&self) -> Option<Role> {
        let channels = self.count(CHANNEL) + self.count(MAYBE_CHANNEL);
        let role_of = |(place, word): (usize, &String)| match word.as_str() {
            word if COLOR.contains(&word) => Some(Role::Color),
            word if NORMAL.contains(&word) => Some(Role::Normal),
            word if PACKED.contains(&word) => Some(Role::Data),
            // Poly Haven's word for occlusion, roughness and metalness has a size after it, and a robot's arm has none.
            "arm" if self.0.get(place + 1).is_some_and(|next| next == "k") => Some(Role::Data),
            word if CHANNEL.contains(&word) => Some(Role::Mask),
            _ => None,
        };
        let role = self.0.iter().enumerate().rev().find_map(role_of)?;
        let is_packed = role == Role::Mask && (self.count(CHANNEL) > 1 || channels > 2);
        Some(if is_packed { Role::Data } else { role })
    }
}

/// The runs of letters in a file's name, in lower case. A capital after a small letter starts a run.
pub(crate) fn words_in_name(path: &Path) -> Vec<String> {
    let letters: Vec<char> = path.file_stem().unwrap_or_default().to_string_lossy().chars().collect();
    let runs = letters
        .chunk_by(|a, b| a.is_alphabetic() == b.is_alphabetic() && !(a.is_lowercase() && b.is_uppercase()));
    runs.filter(|run| run[0].is_alphabetic())
        .map(|run| run.iter().collect::<String>().to_lowercase())
        .collect()
}

/// Whether no texel has a hue, beyond what JPEG adds to grey.
pub(crate) fn is_nearly_grey(image: &Image) -> bool {
    const JPEG_NOISE: u8 = 4;
    image.pixels().iter().all(|&[r, g, b, _]| r.abs_diff(g).max(r.abs_diff(b)) <= JPEG_NOISE)
}

/// A looser test than [`looks_like_normals`], for an image whose name says that it is a normal map. Its vectors need not
/// be of unit length, and Z may have been left out. Its mean X and Y must still be near zero.
fn is_blue(image: &Image) -> bool {
    let mean = |channel: usize| {
        image.pixels().iter().map(|texel| u64::from(texel[channel])).sum::<u64>()
            / image.pixels().len() as u64
    };
    let near_zero = 96..=160;
    near_zero.contains(&mean(0)) && near_zero.contains(&mean(1)) && !(1..176).contains(&mean(2))
}
