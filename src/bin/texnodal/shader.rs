//! `texnodal shader`

use crate::error::{Result, ensure, error};
use crate::failure::{Outcome, usage};
use crate::settings::choice;
use crate::variant::Variant;
use crate::wrap::Wraps;
use crate::{console, input};
use std::path::PathBuf;
use texnodal::{Filter, Image, SamplerOptions, Texture};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A texture. The WGSL serves every texture of its format and variant
    #[arg(required_unless_present = "format", conflicts_with = "format")]
    #[arg(value_parser = crate::wildcards::one_input())]
    input: Option<PathBuf>,
    /// In place of a texture: a format, with settings as in compare, such as cd:adaptive
    #[arg(short, long)]
    format: Option<String>,
    /// With -f: the variant for images that have alpha
    #[arg(long, requires = "format", conflicts_with = "input")]
    with_alpha: bool,
    /// The prefix of the functions' names
    #[arg(long, default_value = "tex")]
    name: String,
    /// The storage buffer's bind group
    #[arg(long, default_value_t = 0, value_name = "N")]
    group: u32,
    /// The storage buffer's binding
    #[arg(long, default_value_t = 0, value_name = "N")]
    binding: u32,
    /// How texels are blended
    #[arg(long, default_value = "trilinear", value_parser = choice!(Filter))]
    filter: Filter,
    /// What lies beyond the edges: repeat, mirror or clamp, or one for each axis
    #[arg(long, default_value = "repeat", value_name = "U[,V]")]
    wrap: Wraps,
    /// The most samples of the anisotropic, stochastic and quad filters
    #[arg(long, default_value_t = 16, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=16))]
    max_anisotropy: u32,
    /// Compile the texture's own constants in, which is cheaper and serves that texture only
    #[arg(long, requires = "input", conflicts_with = "format")]
    specialized: bool,
    /// Print the compute shader that decodes a whole level instead
    #[arg(long, conflicts_with_all = ["name", "group", "binding", "filter", "wrap", "max_anisotropy", "specialized"])]
    compute: bool,
    /// With --compute: the shader that transcodes to this format
    #[arg(long, requires = "compute", value_name = "FORMAT", value_parser = crate::transcode::target_parser())]
    transcode: Option<texnodal::Format>,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let texture = match &arguments.input {
        Some(path) => input::open_texture(path)?.0,
        None => {
            stand_in(arguments.format.as_deref().unwrap_or_default(), arguments.with_alpha).map_err(usage)?
        }
    };
    let format = texture.format();
    if !format.has_shader() {
        return Err(usage(error!(
            InvalidArgument,
            "{format} has no WGSL decoder: upload_native hands it to hardware, and gives a device without any the \
             CPU's decode. To sample from a storage buffer, use -f avq"
        )));
    }
    let options = SamplerOptions::new()
        .filter(arguments.filter)
        .wrap_uv(arguments.wrap.0, arguments.wrap.1)
        .max_anisotropy(arguments.max_anisotropy)
        .specialized(arguments.specialized);
    Ok(console::say(match arguments.compute {
        true if let Some(target) = arguments.transcode => texture.transcoder_wgsl(target).map_err(usage)?,
        true => texture.try_decoder_wgsl().map_err(usage)?,
        false => texture
            .sampler_wgsl(&arguments.name, arguments.group, arguments.binding, options)
            .map_err(usage)?,
    })?)
}

/// A small texture of the variant, with enough different tiles to need wide indices where they are allowed.
fn stand_in(entry: &str, with_alpha: bool) -> Result<Texture> {
    let alpha = |x: u32| if with_alpha && x == 0 { 0 } else { 255 };
    let image = Image::from_fn(64, 64, |x, y| [4 * x as u8, 4 * y as u8, 0, alpha(x)])?;
    let options = match Variant::parse(entry, &[])? {
        Variant { target: Some(target), .. } => texnodal::EncodeOptions::new(target),
        variant => variant.options,
    };
    ensure!(
        !options.is_auto(),
        InvalidArgument,
        "each format has its own WGSL: name the file that -f auto made"
    );
    // The WGSL does not depend on the size, and a small image cannot meet a low one.
    Ok(texnodal::encode(&image, &if options.get_bits().is_some() { options.bits(8.0) } else { options })?)
}
