//! `texnodal decode`

use crate::decoder::{Decoder, Device};
use crate::error::{InFile, error};
use crate::failure::{Failure, Outcome};
use crate::output::{check_not_terminal, is_stdout, write_stdout};
use crate::{console, input};
use std::path::PathBuf;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A .tnx, DDS, KTX2 or .astc file
    input: PathBuf,
    /// The PNG file to write, or - for standard output
    #[arg(short, long, value_name = "OUT.png")]
    output: PathBuf,
    /// Where to decode
    #[arg(long, default_value = "auto")]
    device: Device,
    /// The mip level
    #[arg(long, default_value_t = 0, value_name = "N")]
    level: u32,
    /// The array layer or cube face
    #[arg(long, default_value_t = 0, value_name = "N")]
    layer: u32,
    /// Take red and green for X and Y of a unit vector, and write its Z as blue
    #[arg(long)]
    normal_map: bool,
}

pub(super) fn run(Arguments { input, output, device, level, layer, normal_map }: &Arguments) -> Outcome {
    if output.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("png")) {
        return Err(Failure::Usage(
            error!(InvalidArgument, "decode writes PNG: the name must end in .png").in_file(output),
        ));
    }
    input::check_not_input(output, std::slice::from_ref(input)).map_err(Failure::Usage)?;
    let to_stdout = is_stdout(output);
    if to_stdout {
        check_not_terminal().map_err(Failure::Usage)?;
    }
    let (texture, _) = input::open_texture(input)?;
    if *normal_map && texture.format().channels() < 2 {
        return Err(Failure::Usage(
            error!(InvalidArgument, "--normal-map needs two channels, and {} has one", texture.format())
                .in_file(input),
        ));
    }
    // A level or layer that is not there is reported without waiting for a driver.
    texture.level_bytes(*level, *layer).in_file(input)?;
    let decoded = Decoder::new(*device).decode(&texture, *level, *layer);
    let (image, decoder) = decoded.in_file(input)?;
    let (format, width, height) = (texture.format(), image.width(), image.height());
    let mut image = input::as_shown(image, format);
    if *normal_map {
        image.rebuild_normal_z();
    }
    let line = format!(
        "{} -> {}: {format} {width}x{height}, decoded on {decoder}",
        input.display(),
        output.display()
    );
    if to_stdout {
        write_stdout(&image.to_png()?).in_file(output)?;
        console::say_aside(line);
    } else {
        image.save_png(output)?;
        console::say(line)?;
    }
    Ok(())
}
