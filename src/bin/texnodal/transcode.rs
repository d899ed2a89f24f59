//! `texnodal transcode`

use crate::console;
use crate::decoder::{Decoder, Device};
use crate::error::{InFile, Result};
use crate::failure::{Outcome, usage};
use crate::input;
use crate::output::{check_not_terminal, is_stdout, make_folder_for};
use crate::packing::{self, Packing};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::json;
use std::path::PathBuf;
use texnodal::{Container, EncodeOptions, Encoded, Format, Packaging, Recipe};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A .tnx, DDS, KTX2 or .astc file
    #[arg(value_parser = crate::wildcards::one_input())]
    input: PathBuf,
    /// The hardware format; astc has blocks of 4x4
    #[arg(short, long, default_value = "bc7", value_parser = target_parser())]
    format: Format,
    /// The file to write, whose extension picks the container, or - for standard output [default: .ktx2 beside the input]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Where to transcode
    #[arg(long, default_value = "auto")]
    device: Device,
    /// Print a line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    packing: Packing,
}

pub(super) fn target_parser() -> impl TypedValueParser<Value = Format> {
    let targets = Format::ALL.iter().filter(|format| format.is_transcode_target());
    PossibleValuesParser::new(targets.map(|format| format.name())).try_map(|name| name.parse::<Format>())
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let Arguments { input, format, .. } = arguments;
    let (output, packaging) = destination(arguments).map_err(usage)?;
    let (source, _) = input::open_texture(input)?;
    let (texture, device) = Decoder::new(arguments.device).transcode(&source, *format).in_file(input)?;
    let Encoded { texture, warnings, report, .. } =
        Encoded::from_transcoding(&source, texture, packaging).in_file(input)?;
    make_folder_for(&output)?;
    let (bytes, psnr) = (packing::write(&texture, &output, packaging)?, report.score.decibels());
    warnings.iter().for_each(|warning| console::warn_of(warning, input));
    let (width, height) = (texture.width(), texture.height());
    let line = match arguments.json {
        true => json!({
            "input": texnodal::json::path(input),
            "output": texnodal::json::path(&output),
            "format": format.name(),
            "width": width,
            "height": height,
            "levels": texture.levels(),
            "layers": texture.layers(),
            "bytes": bytes,
            "psnr": psnr,
            "worst": texnodal::json::worst(&report),
            "device": device,
        })
        .to_string(),
        false => format!(
            "{} -> {}: {format} {width}x{height}, {}, {psnr:.2} dB against its {}, transcoded on {device}",
            input.display(),
            output.display(),
            console::bytes(bytes),
            source.format()
        ),
    };
    if is_stdout(&output) {
        console::say_aside(line);
        return Ok(());
    }
    Ok(console::say(line)?)
}

fn destination(Arguments { input, format, output, packing, .. }: &Arguments) -> Result<(PathBuf, Packaging)> {
    let mut recipe = Recipe::new(EncodeOptions::new(*format));
    packing.apply(&mut recipe)?;
    let usual = recipe.get_packaging().container().extension();
    let output = output.clone().unwrap_or_else(|| input.with_extension(usual));
    input::check_not_input(&output, std::slice::from_ref(input))?;
    if is_stdout(&output) {
        check_not_terminal()?;
    }
    let is_unnamed = is_stdout(&output) && output.extension().is_none();
    let recipe = if is_unnamed { recipe } else { recipe.container(Container::from_path(&output)?) };
    recipe.validate()?;
    Ok((output, recipe.get_packaging()))
}
