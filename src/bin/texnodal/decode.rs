//! `texnodal decode`

use crate::decoder::{Decoder, Device};
use crate::error::{InFile, Result, ensure};
use crate::failure::{Failure, Outcome};
use crate::output::{check_not_terminal, is_stdout, make_folder_for, write_stdout};
use crate::{console, input};
use std::path::PathBuf;
use texnodal::{AlphaMode, Format, HdrImage, Texture};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A .tnx, DDS, KTX2 or .astc file
    #[arg(value_parser = crate::wildcards::one_input())]
    input: PathBuf,
    /// The PNG or OpenEXR file to write, or - for PNG on standard output
    #[arg(short, long, value_name = "OUT.png|OUT.exr")]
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
    /// Take red and green for X and Y of a unit vector, and write its Z as blue. A swizzle that the file records is undone
    #[arg(long)]
    normal_map: bool,
    /// For a PNG of an HDR texture: brighten by so many stops, or darken if negative [default: 0]
    #[arg(long, value_name = "STOPS", allow_negative_numbers = true, conflicts_with = "normal_map")]
    exposure: Option<f32>,
    /// For a premultiplied texture: divide colour by alpha, as readers of PNG expect, or write it as it is stored [default: as-stored]
    #[arg(long)]
    alpha: Option<WrittenAlpha>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum WrittenAlpha {
    Straight,
    AsStored,
}

impl Arguments {
    fn has_extension(&self, wanted: &str) -> bool {
        self.output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
    }

    fn check_output(&self) -> Result<()> {
        let is_exr = self.has_extension("exr");
        let is_known = is_exr || self.has_extension("png") || self.output.extension().is_none();
        ensure!(is_known, InvalidArgument, "decode writes PNG or OpenEXR: the name must end in .png or .exr");
        let is_plain = self.exposure.is_none() && !self.normal_map;
        ensure!(
            !is_exr || is_plain,
            InvalidArgument,
            "--exposure and --normal-map apply only to a .png file"
        );
        let stops = self.exposure.unwrap_or(0.0);
        ensure!(
            (-32.0..=32.0).contains(&stops),
            InvalidArgument,
            "--exposure must be from -32 to 32, not {stops}"
        );
        input::check_not_input(&self.output, std::slice::from_ref(&self.input))
    }

    fn check_format(&self, format: Format) -> Result<()> {
        ensure!(
            !self.normal_map || format.channels() > 1,
            InvalidArgument,
            "--normal-map needs two channels, and {format} has one"
        );
        ensure!(
            !self.normal_map || !format.is_hdr(),
            InvalidArgument,
            "--normal-map does not apply to {format}"
        );
        ensure!(
            self.exposure.is_none() || format.is_hdr(),
            InvalidArgument,
            "--exposure needs an HDR format, and {format} is not one"
        );
        Ok(())
    }

    /// The file's content, and the name of what decoded it.
    fn picture(&self, texture: &Texture) -> Result<(Vec<u8>, String)> {
        let (mut decoder, format, is_exr) =
            (Decoder::new(self.device), texture.format(), self.has_extension("exr"));
        let is_multiplied = texture.alpha_mode() == AlphaMode::Premultiplied;
        let divides = is_multiplied && self.alpha == Some(WrittenAlpha::Straight);
        let warn_of_alpha = |is_partly_clear: bool| {
            if is_multiplied && is_partly_clear && !is_exr && self.alpha.is_none() {
                let text = "its premultiplied colour is written as it is, where a PNG's is straight: see --alpha straight";
                console::warn(&self.input, text);
            }
        };
        if is_exr || format.is_hdr() {
            let (mut light, name) = decoder.decode_hdr(texture, self.level, self.layer)?;
            warn_of_alpha(light.pixels().any(|[.., alpha]| alpha > 0.0 && alpha < 1.0));
            if divides {
                light.make_alpha_straight();
            }
            self.warn_of(&light, texture.alpha_mode());
            return Ok((
                if is_exr {
                    light.to_exr()?
                } else {
                    light.exposed(self.exposure.unwrap_or(0.0)).to_png()?
                },
                name,
            ));
        }
        let (image, name) = decoder.decode(texture, self.level, self.layer)?;
        let mut image = input::as_shown(image, format);
        warn_of_alpha(image.pixels().iter().any(|texel| !matches!(texel[3], 0 | 255)));
        if divides {
            image.make_alpha_straight(texture.color_space());
        }
        match texture.normal_swizzle() {
            _ if !self.normal_map => {}
            Some(swizzle) => image.unswizzle_normals(swizzle),
            None => image.rebuild_normal_z(),
        }
        Ok((image.to_png()?, name))
    }

    fn warn_of(&self, light: &HdrImage, alpha: AlphaMode) {
        if self.has_extension("exr") {
            if alpha == AlphaMode::Straight && light.has_alpha() {
                console::warn(
                    &self.input,
                    "its straight alpha is written as it is, where OpenEXR's is premultiplied",
                );
            }
        } else if self.exposure.is_none() && light.pixels().any(|[r, g, b, _]| r.max(g).max(b) > 1.0) {
            console::warn(&self.input, "a PNG clips its values over 1: see --exposure, or write a .exr file");
        }
    }
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let Arguments { input, output, level, layer, .. } = arguments;
    arguments.check_output().in_file(output).map_err(Failure::Usage)?;
    let to_stdout = is_stdout(output);
    if to_stdout {
        check_not_terminal().map_err(Failure::Usage)?;
    }
    let (texture, _) = input::open_texture(input)?;
    arguments.check_format(texture.format()).in_file(input).map_err(Failure::Usage)?;
    // A level or layer that is not there is reported without waiting for a driver.
    texture.level_bytes(*level, *layer).in_file(input)?;
    let (file, decoder) = arguments.picture(&texture).in_file(input)?;
    let (format, [width, height]) =
        (texture.format(), [texture.width(), texture.height()].map(|side| (side >> level).max(1)));
    let line = format!(
        "{} -> {}: {format} {width}x{height}, decoded on {decoder}",
        input.display(),
        output.display()
    );
    if to_stdout {
        write_stdout(&file).in_file(output)?;
        console::say_aside(line);
    } else {
        make_folder_for(output)?;
        texnodal::save_bytes(output, &file)?;
        console::say(line)?;
    }
    Ok(())
}
