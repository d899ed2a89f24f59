//! One output file: runs the recipe on its inputs, saves the texture, and says how it went.

use crate::console::{self, json_path};
use crate::error::{InFile, Result};
use crate::input::source_of;
use crate::packing;
use crate::panics::contained;
use serde_json::{Value, json};
use std::path::PathBuf;
use texnodal::{Container, Encoded, Progress, Recipe, Route, Score, Scoring, Source};

pub(super) struct Task {
    /// More than one for an array or a cube map.
    pub inputs: Vec<PathBuf>,
    pub output: PathBuf,
}

impl Task {
    /// Returns the record that `--json` prints.
    pub(super) fn run(&self, recipe: &Recipe, progress: &Progress) -> Result<Value> {
        let culprit = if self.inputs.len() == 1 { &self.inputs[0] } else { &self.output };
        self.encode(recipe, progress).in_file(culprit)
    }

    fn encode(&self, recipe: &Recipe, progress: &Progress) -> Result<Value> {
        let sources: Vec<Source> = self.inputs.iter().map(|path| source_of(path)).collect::<Result<_>>()?;
        let run = || {
            Ok(recipe
                .run_and_tell(sources, progress, |warning| console::warn_of(warning, &self.inputs[0]))?)
        };
        let Encoded { texture, report, .. } = contained("the encoder", run)?;
        let bytes = packing::write(&texture, &self.output, recipe.get_packaging())?;
        let mut record = json!({
            "input": json_path(&self.inputs[0]),
            "output": json_path(&self.output),
            "format": texture.format().name(),
            "width": texture.width(),
            "height": texture.height(),
            "levels": texture.levels(),
            "layers": texture.layers(),
            "bytes": bytes,
            "bits_per_texel": packing::size_and_rate(&texture)?.1,
            "encode_seconds": report.encode_time.as_secs_f64(),
            report.score.name(): report.score.decibels(),
            "scored_on": match report.score {
                Score::Mpsnr(_) => "RGB".into(),
                _ => Scoring::of(&texture).to_string(),
            },
            "worst": console::json_worst(&report),
            "skipped": false,
        });
        console::json_parameters(&texture).for_each(|(key, value)| record[key] = value);
        if report.route == Route::Copied {
            record["copied"] = true.into();
        }
        if recipe.get_options().get_rdo() > Some(0.0) && Container::Ktx2Zstd.holds(texture.format()) {
            record["download_bytes"] =
                packing::download_bytes(&texture, recipe.get_packaging(), bytes)?.into();
        }
        if let Some(degrees) = report.angular_error_degrees {
            record["angular_error_degrees"] = degrees.into();
        }
        Ok(record)
    }
}

/// A record as the one-line result.
pub(super) fn line(record: &Value) -> String {
    let (text, number) = (
        |key: &str| record[key].as_str().unwrap_or_default(),
        |key: &str| record[key].as_f64().unwrap_or_default(),
    );
    let files = format!("{} -> {}", text("input"), text("output"));
    if record["skipped"] == true {
        return format!("{files}: up to date");
    }
    let mut parts = vec![format!("{} {}x{}", text("format"), record["width"], record["height"])];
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
    parts.extend(console::worst_in_words(record));
    parts.extend(
        record["angular_error_degrees"].as_f64().map(|degrees| format!("{degrees:.2}° mean angular error")),
    );
    format!("{files}: {}, {:.3} s", parts.join(", "), number("encode_seconds"))
}
