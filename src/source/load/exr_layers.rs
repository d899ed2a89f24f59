//! Which of an OpenEXR file's layers is read, and which of its channels become red, green, blue and alpha.
//!
//! A renderer saves each pass as a layer. A layer is a part of the file with a name of its own, or the channels whose
//! names share a prefix, as in `ViewLayer.Combined.R`.

use crate::runtime::error::{Result, error};
use ::exr::meta::header::Header;

/// The words by which renderers name the finished picture, from the surest down.
const BEAUTY_NAMES: [&str; 6] = ["combined", "beauty", "rgba", "rgb", "final", "composite"];

/// The names of three channels that belong together: a colour, or a vector.
const TRIPLES: [[&str; 3]; 4] = [["R", "G", "B"], ["red", "green", "blue"], ["X", "Y", "Z"], ["U", "V", "W"]];

#[derive(Clone)]
pub(super) struct Layer {
    /// The number of its part.
    pub part: usize,
    /// Which of that part's channels become red, green, blue and alpha.
    pub channels: [Option<usize>; 4],
    /// It is empty for the main layer.
    name: String,
    /// Whether it is one channel that is not luminance, such as depth.
    is_lone_channel: bool,
}

/// The layer that is `wanted`. By default that is the one with no name, or else a beauty pass, or else the only one.
pub(super) fn choose(headers: &[Header], wanted: Option<&str>) -> Result<Layer> {
    let layers = layers_of(headers);
    let chosen = match wanted {
        Some(wanted) => named(&layers, wanted),
        None => (layers.iter().find(|layer| layer.name.is_empty() && !layer.is_lone_channel))
            .or_else(|| BEAUTY_NAMES.iter().find_map(|name| layers.iter().find(|layer| layer.has_word(name))))
            .or_else(|| only(layers.iter().filter(|layer| !layer.is_lone_channel)))
            .or_else(|| only(layers.iter())),
    };
    chosen.cloned().ok_or_else(|| {
        // Backticks would be taken to enclose an option.
        let quoted = |name: &str| format!("\"{}\"", name.escape_debug()).replace('`', "'");
        let names = layers.iter().map(|layer| quoted(&layer.name)).collect::<Vec<_>>().join(", ");
        match wanted {
            _ if layers.is_empty() => error!(
                Unsupported,
                "this kind of OpenEXR is not supported: it is deep, or has neither R, G and B nor Y alone"
            ),
            Some(wanted) => {
                error!(Unsupported, "`exr_layer` is {}, but the layers are {names}", quoted(wanted))
            }
            None => error!(Unsupported, "no layer is a beauty pass: choose one of {names} with `exr_layer`"),
        }
    })
}

/// The layer of this name, or else the only one whose name ends in it. Case is ignored where that leaves no doubt.
fn named<'a>(layers: &'a [Layer], wanted: &str) -> Option<&'a Layer> {
    let ends_in = |layer: &&Layer| {
        format!(".{}", layer.name.to_lowercase()).ends_with(&format!(".{}", wanted.to_lowercase()))
    };
    layers.iter().find(|layer| layer.name == wanted).or_else(|| only(layers.iter().filter(ends_in)))
}

fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}

impl Layer {
    /// Whether the last part of its name has this word, as `ViewLayer.Combined` and `rgba_left` do.
    fn has_word(&self, word: &str) -> bool {
        let last = self.name.rsplit('.').next().unwrap_or_default();
        last.split(|letter: char| !letter.is_alphabetic()).any(|own| own.eq_ignore_ascii_case(word))
    }
}

fn layers_of(headers: &[Header]) -> Vec<Layer> {
    let mut layers = Vec::new();
    for (part, header) in headers.iter().enumerate().filter(|(_, header)| !header.deep) {
        let names: Vec<String> =
            header.channels.list.iter().map(|channel| channel.name.to_string()).collect();
        let split: Vec<(&str, &str)> =
            names.iter().map(|name| name.rsplit_once('.').unwrap_or(("", name))).collect();
        let part_name =
            header.own_attributes.layer_name.as_ref().filter(|_| headers.len() > 1).map(ToString::to_string);
        let mut prefixes: Vec<&str> = split.iter().map(|&(prefix, _)| prefix).collect();
        prefixes.sort_unstable();
        prefixes.dedup();
        for prefix in prefixes {
            let own: Vec<(usize, &str)> = split
                .iter()
                .enumerate()
                .filter(|(_, name)| name.0 == prefix)
                .map(|(place, name)| (place, name.1))
                .collect();
            let name = match &part_name {
                Some(part_name) if prefix.is_empty() => part_name.clone(),
                _ => prefix.to_owned(),
            };
            let is_lone_channel = matches!(own[..], [(_, only)] if !only.eq_ignore_ascii_case("Y"));
            layers.extend(channels_of(&own).map(|channels| Layer { part, channels, name, is_lone_channel }));
        }
    }
    layers
}

/// From the places and names of a layer's channels: a colour or a vector, or else luminance or a lone channel as grey.
fn channels_of(own: &[(usize, &str)]) -> Option<[Option<usize>; 4]> {
    let find =
        |name: &str| own.iter().find(|channel| channel.1.eq_ignore_ascii_case(name)).map(|channel| channel.0);
    let alpha = find("A").or_else(|| find("alpha"));
    if let [(only, _)] = *own {
        return Some([Some(only), Some(only), Some(only), None]);
    }
    // Y and Z without X are luminance and depth, and not a vector.
    let is_present = |(number, triple): &(usize, [Option<usize>; 3])| match number {
        0 | 1 => triple.iter().any(Option::is_some),
        _ => triple[0].is_some(),
    };
    match (TRIPLES.iter().map(|names| names.map(find)).enumerate().find(is_present), find("Y"), find("RY")) {
        (Some((_, [first, second, third])), ..) => Some([first, second, third, alpha]),
        (None, grey @ Some(_), None) => Some([grey, grey, grey, alpha]),
        _ => None,
    }
}
