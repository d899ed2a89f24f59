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
    let mut facts =
        vec![("input", texnodal::json::path(&arguments.input)), ("container", container.extension().into())];
    facts.extend(texnodal::json::description(&texture)?);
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
