//! `texnodal info`

use crate::failure::Outcome;
use crate::{console, input};
use serde_json::{Map, Value};
use std::path::PathBuf;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A .tnx, DDS, KTX2 or .astc file
    #[arg(value_parser = crate::wildcards::one_input())]
    input: PathBuf,
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let (texture, container) = input::open_texture(&arguments.input)?;
    let mut facts = vec![
        ("input", texnodal::json::path(&arguments.input)),
        ("container", container.extension().into()),
        ("format", texture.format().name().into()),
    ];
    facts.extend(texnodal::json::parameters(&texture));
    facts.extend([
        ("width", texture.width().into()),
        ("height", texture.height().into()),
        ("levels", texture.levels().into()),
        ("layers", texture.layers().into()),
        ("shape", texture.shape().name().into()),
        ("color_space", texture.color_space().name().into()),
        ("alpha_mode", texture.alpha_mode().name().into()),
        ("normal_map", texture.is_normal_map().into()),
        ("bits_per_texel", crate::packing::size_and_rate(&texture)?.1.into()),
        ("buffer_bytes", texture.buffer_bytes().len().into()),
    ]);
    facts.extend(texture.normal_swizzle().map(|swizzle| ("swizzle", swizzle.to_string().into())));
    if arguments.json {
        return Ok(console::say(Value::from(Map::from_iter(
            facts.into_iter().map(|(key, value)| (key.into(), value)),
        )))?);
    }
    let row = |(key, value): (&str, Value)| {
        let text = match value {
            Value::String(text) => text,
            number if number.is_f64() => format!("{:.3}", number.as_f64().unwrap_or_default()),
            other => other.to_string(),
        };
        vec![key.replace('_', " "), text]
    };
    Ok(console::say(console::table(&facts.into_iter().map(row).collect::<Vec<_>>(), 2))?)
}
