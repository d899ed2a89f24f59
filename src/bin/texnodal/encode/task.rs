//! One output file: reads its inputs, encodes, saves, and says how it went.

use super::recipe::Recipe;
use crate::console::{self, json_path};
use crate::error::{InFile, Result, ensure, error};
use crate::input::{Input, as_shown};
use crate::settings::{or_alpha, or_color_space};
use serde_json::{Value, json};
use std::path::PathBuf;
use std::time::Instant;
use texnodal::{Alpha, AlphaMode, AlphaSupport, EncodeOptions, Encoder, Image, Progress, Shape, Texture};

pub(super) struct Task {
    /// More than one for an array or a cube map.
    pub inputs: Vec<PathBuf>,
    pub output: PathBuf,
}

/// A task's inputs, with what those that are textures say about themselves.
struct Sources {
    images: Vec<Image>,
    options: EncodeOptions,
    shape: Shape,
    /// How many of the images have had their colour multiplied by alpha already.
    premultiplied: usize,
}

impl Sources {
    /// Takes a texture's layers. Its tags stand in for the flags that were not given, so that none is lost.
    fn add_texture(&mut self, texture: &Texture) -> Result<()> {
        for layer in 0..texture.layers() {
            let mut image = as_shown(texture.decode(0, layer)?, texture.format());
            if texture.alpha_mode() == AlphaMode::Opaque {
                image.pixels_mut().iter_mut().for_each(|texel| texel[3] = 255);
            }
            self.images.push(image);
        }
        let mipmaps = self.options.get_mipmaps() || texture.levels() > 1;
        let options = or_color_space(self.options.clone().mipmaps(mipmaps), texture.color_space());
        self.options = match (texture.alpha_mode(), options.get_alpha()) {
            (AlphaMode::Data, _) => or_alpha(options, Alpha::Data),
            (AlphaMode::Premultiplied, Some(Alpha::Straight)) => {
                return Err(error!(
                    InvalidArgument,
                    "the texture is premultiplied, so it cannot be --alpha straight"
                ));
            }
            (AlphaMode::Premultiplied, alpha) if alpha != Some(Alpha::Ignore) => {
                self.premultiplied += texture.layers() as usize;
                options.premultiplied(true)
            }
            _ => options,
        };
        Ok(())
    }
}

impl Task {
    /// Returns the record that `--json` prints.
    pub(super) fn run(&self, recipe: &Recipe, progress: &Progress) -> Result<Value> {
        let culprit = if self.inputs.len() == 1 { &self.inputs[0] } else { &self.output };
        self.encode(recipe, progress).in_file(culprit)
    }

    fn read(&self, recipe: &Recipe) -> Result<Sources> {
        let shape = recipe.shape.unwrap_or(Shape::Single);
        let mut sources =
            Sources { images: Vec::new(), options: recipe.options.clone(), shape, premultiplied: 0 };
        for path in &self.inputs {
            match Input::open(path)? {
                Input::Image(image) => sources.images.push(image),
                Input::Texture(texture, _) => {
                    sources.shape = recipe.shape.unwrap_or(texture.shape());
                    sources.add_texture(&texture).in_file(path)?;
                }
            }
        }
        let alike = [0, sources.images.len()].contains(&sources.premultiplied);
        ensure!(alike, InvalidArgument, "some of the inputs are premultiplied and some are not");
        Ok(sources)
    }

    fn encode(&self, recipe: &Recipe, progress: &Progress) -> Result<Value> {
        let Sources { images, options, shape, .. } = self.read(recipe)?;
        let start = Instant::now();
        let encoder = Encoder::with_shape(images, shape, &options)?;
        let texture = encoder.encode(progress)?;
        let seconds = start.elapsed().as_secs_f64();
        texture.save_as(&self.output, recipe.container)?;
        self.warn(&encoder, &texture, &options);
        let mut record = json!({
            "input": json_path(&self.inputs[0]),
            "output": json_path(&self.output),
            "format": texture.format().name(),
            "width": texture.width(),
            "height": texture.height(),
            "levels": texture.levels(),
            "layers": texture.layers(),
            "bytes": self.output.metadata().map_or(0, |metadata| metadata.len()),
            "bits_per_texel": texture.bits_per_texel(),
            "encode_seconds": seconds,
            "psnr": encoder.psnr(&texture)?,
            "skipped": false,
        });
        console::json_parameters(&texture).for_each(|(key, value)| record[key] = value);
        if options.get_normal_map() {
            record["angular_error_degrees"] = encoder.angular_error(&texture)?.into();
        }
        Ok(record)
    }

    fn warn(&self, encoder: &Encoder, texture: &Texture, options: &EncodeOptions) {
        let (input, format, width, height) =
            (&self.inputs[0], texture.format(), texture.width(), texture.height());
        let (across, down) = texture.block_size();
        if format.is_native() && !(width.is_multiple_of(across) && height.is_multiple_of(down)) {
            console::warn(
                input,
                format_args!(
                    "{width}x{height} is not a multiple of {across}, which wgpu needs for a native BC texture: see --resize mult4"
                ),
            );
        }
        let coloured =
            |image: &Image| image.pixels().iter().any(|&[r, g, b, _]| (g != r || b != r) && (g | b) != 0);
        if format.channels() == 1
            && options.get_swizzle().is_none()
            && (0..texture.layers()).any(|layer| encoder.reference(0, layer).is_ok_and(coloured))
        {
            console::warn(
                input,
                format_args!("{format} keeps only the red channel of this colour image: see --swizzle"),
            );
        }
        if format.alpha_support() == AlphaSupport::CutOut && texture.alpha_mode() == AlphaMode::Data {
            console::warn(
                input,
                format_args!("{format} makes transparent texels black: use bc3 or bc7 to keep their colour"),
            );
        }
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
    for (key, name) in [("levels", "levels"), ("layers", "layers"), ("codebook", "entries")] {
        parts.extend((number(key) > 1.0).then(|| format!("{} {name}", record[key])));
    }
    parts.push(console::bytes(number("bytes") as u64));
    parts.push(format!("{:.2} bits a texel, {:.2} dB", number("bits_per_texel"), number("psnr")));
    parts.extend(
        record["angular_error_degrees"].as_f64().map(|degrees| format!("{degrees:.2}° mean angular error")),
    );
    format!("{files}: {}, {:.3} s", parts.join(", "), number("encode_seconds"))
}
