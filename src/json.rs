//! The objects that the command prints with `--json`, for any other tool that reports on textures.
//!
//! Keys may be added, and none is removed. It needs the feature `json`.

use crate::metrics::Scoring;
#[cfg(feature = "model")]
use crate::model::{CompressedModel, Cost, SavedModel};
use crate::pipeline::{Encoded, Report, Route, Score};
use crate::runtime::container::{Container, Packaging, ZstdLevel};
use crate::runtime::error::Result;
use crate::runtime::format::Format;
use crate::runtime::texture::{Parameter, Texture};
use serde_json::{Value, json};
use std::path::Path;

/// The record of an encode that was made from `input`, and written to `output` in so many `bytes`.
pub fn record(encoded: &Encoded, input: &Path, output: &Path, bytes: u64) -> Result<Value> {
    let texture = &encoded.texture;
    let mut record = json!({
        "input": path(input),
        "output": path(output),
        "format": texture.format().name(),
        "width": texture.width(),
        "height": texture.height(),
        "levels": texture.levels(),
        "layers": texture.layers(),
        "bytes": bytes,
        "bits_per_texel": bits_per_texel(texture, bytes),
    });
    let facts = scores(encoded).into_iter().chain([("skipped", false.into())]);
    facts
        .chain(parameters(texture))
        .chain(circumstances(encoded))
        .for_each(|(key, value)| record[key] = value);
    if encoded.has_rdo && Container::Ktx2Zstd.holds(texture.format()) {
        record["download_bytes"] = download_bytes(encoded, bytes)?.into();
    }
    angular_error(encoded).into_iter().for_each(|(key, value)| record[key] = value);
    Ok(record)
}

/// The keys and values of a [`record`] that tell how good an encode is and how it went. They need no file.
pub fn report(encoded: &Encoded) -> Vec<(&'static str, Value)> {
    scores(encoded).into_iter().chain(circumstances(encoded)).chain(angular_error(encoded)).collect()
}

/// A key and its value.
type Fact = (&'static str, Value);

fn scores(Encoded { texture, report, .. }: &Encoded) -> [Fact; 4] {
    let scored_on = match report.score {
        Score::Mpsnr(_) => "RGB".into(),
        _ => Scoring::of(texture).to_string(),
    };
    [
        ("encode_seconds", report.encode_time.as_secs_f64().into()),
        (report.score.name(), report.score.decibels().into()),
        ("scored_on", scored_on.into()),
        ("worst", worst(report)),
    ]
}

fn circumstances(encoded: &Encoded) -> impl Iterator<Item = Fact> {
    let copied = (encoded.report.route == Route::Copied).then(|| ("copied", true.into()));
    encoded.role.map(|role| ("role", role.name().into())).into_iter().chain(copied)
}

fn angular_error(encoded: &Encoded) -> Option<Fact> {
    encoded.report.angular_error_degrees.map(|degrees| ("angular_error_degrees", degrees.into()))
}

/// The keys and values that `texnodal info` gives of a texture, but for those of its file.
pub fn description(texture: &Texture) -> Result<Vec<(&'static str, Value)>> {
    let file_bytes =
        if texture.format() == Format::Etc1s { texture.to_bytes(Container::Ktx2)?.len() } else { 0 };
    let mut facts = vec![("format", texture.format().name().into())];
    facts.extend(parameters(texture));
    facts.extend([
        ("width", texture.width().into()),
        ("height", texture.height().into()),
        ("levels", texture.levels().into()),
        ("layers", texture.layers().into()),
        ("shape", texture.shape().name().into()),
        ("color_space", texture.color_space().name().into()),
        ("alpha_mode", texture.alpha_mode().name().into()),
        ("normal_map", texture.is_normal_map().into()),
        ("bits_per_texel", bits_per_texel(texture, file_bytes as u64).into()),
        ("buffer_bytes", texture.buffer_bytes().len().into()),
    ]);
    facts.extend(texture.normal_swizzle().map(|swizzle| ("swizzle", swizzle.to_string().into())));
    Ok(facts)
}

/// The record of a model that has been `saved`. Its key `textures` has a [`record`] for each image in each role.
#[cfg(feature = "model")]
pub fn model_record(model: &CompressedModel, saved: &SavedModel) -> Result<Value> {
    let costs = |record: &mut Value, before: Cost, after: Cost| {
        record["before"] = json!({ "download_bytes": before.download_bytes, "gpu_bytes": before.gpu_bytes });
        record["after"] = json!({ "download_bytes": after.download_bytes, "gpu_bytes": after.gpu_bytes });
    };
    let (mut textures, mut seconds) = (Vec::new(), 0.0);
    for (texture, file) in model.textures().iter().zip(&saved.texture_files) {
        let mut record = record(&texture.encoded, &texture.name, file, texture.after.download_bytes)?;
        record["image"] = texture.image.into();
        costs(&mut record, texture.before, texture.after);
        textures.push(record);
        seconds += texture.encoded.report.encode_time.as_secs_f64();
    }
    let mut record = json!({
        "input": model.inputs().first().map(|input| path(input)),
        "output": saved.files.first().map(|output| path(output)),
        "bytes": saved.bytes,
        "encode_seconds": seconds,
        "skipped": false,
    });
    costs(&mut record, model.before(), model.after());
    record["textures"] = textures.into();
    Ok(record)
}

/// A path as a string. Bytes that are not UTF-8 are replaced, since JSON cannot hold them.
pub fn path(path: &Path) -> Value {
    path.to_string_lossy().into()
}

/// A texture's parameters, as keys and values.
pub fn parameters(texture: &Texture) -> impl Iterator<Item = (&'static str, Value)> {
    let value = |parameter: Parameter| match parameter {
        Parameter::Signed(is_signed) => is_signed.into(),
        _ => parameter.number().map_or(parameter.to_string().into(), Into::into),
    };
    texture.parameters().into_iter().map(move |parameter| (parameter.name(), value(parameter)))
}

/// The value of a record's key `worst`. Its score has the same key as the record's own.
pub fn worst(report: &Report) -> Value {
    let worst = report.worst;
    json!({ report.score.name(): worst.decibels, "level": worst.level, "layer": worst.layer })
}

/// The value of the key `bits_per_texel`, for a texture whose file has so many bytes. Those count only for `etc1s`,
/// which is kept as BasisLZ until it is transcoded.
pub fn bits_per_texel(texture: &Texture, file_bytes: u64) -> f64 {
    match texture.format() {
        Format::Etc1s => 8.0 * file_bytes as f64 / texture.description().all_texels() as f64,
        _ => texture.bits_per_texel(),
    }
}

/// The size after Zstandard. If the texture has been `written` so, that is its file's.
fn download_bytes(encoded: &Encoded, written: u64) -> Result<u64> {
    if let Packaging::Ktx2(Some(_)) = encoded.packaging {
        return Ok(written);
    }
    let mut file = Vec::new();
    encoded.texture.write_to(&mut file, Packaging::Ktx2(Some(ZstdLevel::default())))?;
    Ok(file.len() as u64)
}
