//! The record of an encode, which `--json` prints, as a line for people.

use crate::console;
use crate::error::Error;
use serde_json::{Value, json};
use std::path::Path;

/// The record of an input that has failed.
pub(crate) fn of_failure(input: &Path, error: &Error) -> Value {
    json!({ "input": texnodal::json::path(input), "error": error.to_string() })
}

/// A record as the one-line result.
pub(crate) fn line(record: &Value) -> String {
    let (text, number) = (
        |key: &str| record[key].as_str().unwrap_or_default(),
        |key: &str| record[key].as_f64().unwrap_or_default(),
    );
    let files = format!("{} -> {}", text("input"), text("output"));
    if record["skipped"] == true {
        return format!("{files}: up to date");
    }
    if let Some(textures) = record["textures"].as_array() {
        let size = |value: &Value| console::bytes(value.as_u64().unwrap_or_default());
        let change =
            |key: &str| format!("{} -> {}", size(&record["before"][key]), size(&record["after"][key]));
        let (count, download, memory) = (textures.len(), change("download_bytes"), change("gpu_bytes"));
        let noun = if count == 1 { "texture" } else { "textures" };
        return format!(
            "{files}: {}, {count} {noun}, download {download}, GPU memory {memory}",
            size(&record["bytes"])
        );
    }
    let mut parts = vec![format!("{} {}x{}", text("format"), record["width"], record["height"])];
    parts.extend(record["role"].as_str().map(|role| format!("role {role}")));
    parts.extend(record["block"].as_str().map(|block| format!("blocks of {block}")));
    parts.extend((record["signed"] == true).then(|| "signed".into()));
    for (key, name) in [("levels", "levels"), ("layers", "layers"), ("codebook", "entries")] {
        parts.extend((number(key) > 1.0).then(|| format!("{} {name}", record[key])));
    }
    parts.push(console::bytes(number("bytes") as u64));
    if record["copied"] == true {
        return format!("{files}: {}, blocks copied", parts.join(", "));
    }
    parts.push(format!("{:.2} bits a texel", number("bits_per_texel")));
    parts.extend(
        record["download_bytes"].as_u64().map(|bytes| format!("{} after Zstandard", console::bytes(bytes))),
    );
    parts.push(match record["mpsnr"].as_f64() {
        Some(mpsnr) => format!("{mpsnr:.2} dB mPSNR"),
        None => format!("{:.2} dB on {}", number("psnr"), text("scored_on")),
    });
    parts.extend(worst_in_words(record));
    parts.extend(
        record["angular_error_degrees"].as_f64().map(|degrees| format!("{degrees:.2}° mean angular error")),
    );
    format!("{files}: {}, {:.3} s", parts.join(", "), number("encode_seconds"))
}

/// A record's worst surface as a part of its line, unless that would only repeat the record's score.
fn worst_in_words(record: &serde_json::Value) -> Option<String> {
    let (worst, name) = (&record["worst"], if record["mpsnr"].is_null() { "psnr" } else { "mpsnr" });
    let places: Vec<_> = [("level", "levels"), ("layer", "layers")]
        .into_iter()
        .filter(|(_, count)| record[count].as_u64() > Some(1))
        .map(|(place, _)| format!("{place} {}", worst[place]))
        .collect();
    let decibels = worst[name].as_f64()?;
    match places.is_empty() {
        true => (worst[name] != record[name]).then(|| format!("{decibels:.2} dB where something shows")),
        false => Some(format!("at worst {decibels:.2} dB in {}", places.join(" of "))),
    }
}
