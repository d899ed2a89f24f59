//! One output file: reads its inputs, encodes, saves, and says how it went.

use super::recipe::Recipe;
use super::sources::{Layers, Sources};
use super::warnings;
use crate::console::{self, json_path};
use crate::error::{InFile, Result, error};
use crate::packing;
use serde_json::{Value, json};
use std::path::PathBuf;
use std::time::Instant;
use texnodal::{Encoder, HdrEncoder, Progress, Streamed, Texture};

/// The PSNR of what is exact.
const EXACT: f64 = 60.0;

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
        if let Some(Streamed { texture, psnr, encode_time, .. }) = self.stream(recipe, progress)? {
            let record = self.save(&texture, recipe, encode_time.as_secs_f64(), ("psnr", psnr))?;
            warnings::of_quality(&self.inputs[0], &texture, psnr);
            return Ok(record);
        }
        match Sources::read(&self.inputs, recipe)? {
            Sources::Layers(layers) if layers.hdr_images.is_empty() => {
                self.encode_bytes(layers, recipe, progress)
            }
            Sources::Layers(layers) => self.encode_halves(layers, recipe, progress),
            Sources::Finished(texture) => {
                let measure = if texture.format().is_hdr() { "mpsnr" } else { "psnr" };
                let mut record = self.save(&texture, recipe, 0.0, (measure, EXACT))?;
                record["copied"] = true.into();
                Ok(record)
            }
        }
    }

    /// `None` unless the one input can be encoded while it is read.
    fn stream(&self, recipe: &Recipe, progress: &Progress) -> Result<Option<Streamed>> {
        let Recipe { options, packaging, shape, .. } = recipe;
        match &self.inputs[..] {
            [input] if shape.is_none() && packaging.check_holds(options.get_format()).is_ok() => {
                Ok(texnodal::encode_while_reading(input, options, progress)?)
            }
            _ => Ok(None),
        }
    }

    /// The one of `images`, of which `size` gives the width and height.
    fn panorama<T>(&self, images: Vec<T>, size: fn(&T) -> (u32, u32)) -> Result<T> {
        let [panorama] = <[T; 1]>::try_from(images).map_err(|images| {
            error!(InvalidArgument, "--from-equirect needs one layer, not {}", images.len())
        })?;
        warnings::of_panorama(&self.inputs[0], size(&panorama));
        Ok(panorama)
    }

    fn encode_halves(&self, layers: Layers, recipe: &Recipe, progress: &Progress) -> Result<Value> {
        let (Layers { hdr_images, options, shape, .. }, start) = (layers, Instant::now());
        let encoder = match recipe.from_equirect {
            true => HdrEncoder::from_equirect(
                self.panorama(hdr_images, |image| (image.width(), image.height()))?,
                &options,
            )?,
            false => HdrEncoder::with_shape(hdr_images, shape, &options)?,
        };
        let texture = encoder.encode(progress)?;
        let (seconds, mpsnr) = (start.elapsed().as_secs_f64(), encoder.mpsnr(&texture)?);
        let record = self.save(&texture, recipe, seconds, ("mpsnr", mpsnr))?;
        warnings::of_repairs(&self.inputs[0], &encoder);
        warnings::of_quality(&self.inputs[0], &texture, mpsnr);
        Ok(record)
    }

    fn encode_bytes(&self, layers: Layers, recipe: &Recipe, progress: &Progress) -> Result<Value> {
        let (Layers { images, options, shape, .. }, start) = (layers, Instant::now());
        let encoder = match recipe.from_equirect {
            true => Encoder::from_equirect(
                &self.panorama(images, |image| (image.width(), image.height()))?,
                &options,
            )?,
            false => Encoder::with_shape(images, shape, &options)?,
        };
        let texture = encoder.encode(progress)?;
        let (seconds, psnr) = (start.elapsed().as_secs_f64(), encoder.psnr(&texture)?);
        let mut record = self.save(&texture, recipe, seconds, ("psnr", psnr))?;
        warnings::of_encode(&self.inputs[0], &encoder, &texture, &options);
        warnings::of_quality(&self.inputs[0], &texture, psnr);
        warnings::of_alpha(&self.inputs[0], texture.format(), encoder.alpha_leak(&texture)?);
        if options.get_normal_map() {
            record["angular_error_degrees"] = encoder.angular_error(&texture)?.into();
        }
        Ok(record)
    }

    fn save(
        &self,
        texture: &Texture,
        recipe: &Recipe,
        seconds: f64,
        (measure, decibels): (&str, f64),
    ) -> Result<Value> {
        let bytes = packing::write(texture, &self.output, recipe.packaging)?;
        warnings::of_file(&self.inputs[0], texture, recipe.packaging);
        let mut record = json!({
            "input": json_path(&self.inputs[0]),
            "output": json_path(&self.output),
            "format": texture.format().name(),
            "width": texture.width(),
            "height": texture.height(),
            "levels": texture.levels(),
            "layers": texture.layers(),
            "bytes": bytes,
            "bits_per_texel": texture.bits_per_texel(),
            "encode_seconds": seconds,
            measure: decibels,
            "skipped": false,
        });
        console::json_parameters(texture).for_each(|(key, value)| record[key] = value);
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
    parts.push(
        record["mpsnr"]
            .as_f64()
            .map_or(format!("{:.2} dB", number("psnr")), |mpsnr| format!("{mpsnr:.2} dB mPSNR")),
    );
    parts.extend(
        record["angular_error_degrees"].as_f64().map(|degrees| format!("{degrees:.2}° mean angular error")),
    );
    format!("{files}: {}, {:.3} s", parts.join(", "), number("encode_seconds"))
}
