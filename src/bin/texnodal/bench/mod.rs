//! `texnodal bench`

mod kernels;
mod timer;

use crate::console;
use crate::device::{self, Gpu};
use crate::error::Result;
use crate::failure::{Outcome, usage};
use crate::input::Input;
use crate::purposes::Purposes;
use crate::settings::or_quality;
use crate::variant::{self, Variant};
use kernels::{Access, Bench, Source};
use serde_json::json;
use std::path::PathBuf;
use texnodal::{Alpha, EncodeOptions, Filter, Format, GpuTexture, Image, Quality, Reference, Texture};
use timer::Timing;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// An image to encode, or a texture [default: a generated image]
    #[arg(value_parser = crate::wildcards::one_input())]
    input: Option<PathBuf>,
    #[arg(short, long, value_delimiter = ',', help = "The formats to measure [default: all, or the texture's own]", long_help = variant::HELP)]
    format: Vec<String>,
    #[command(flatten)]
    purposes: Purposes,
    /// The side of the generated image
    #[arg(long, default_value_t = 2048, value_name = "N", conflicts_with = "input", value_parser = clap::value_parser!(u32).range(4..=8192))]
    size: u32,
    /// The most timed runs of each measurement, after a warm-up
    #[arg(long, default_value_t = 15, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1000))]
    runs: u32,
    /// The tests to run [default: all]
    #[arg(long, value_delimiter = ',', value_parser = ["compute", "nearest", "bilinear", "trilinear", "stochastic", "quad", "transcode", "cpu"])]
    test: Vec<String>,
    /// An adapter's number, or part of its name
    #[arg(long)]
    adapter: Option<String>,
    /// List the adapters and stop
    #[arg(long)]
    list_adapters: bool,
    /// Print a line of JSON for each measurement
    #[arg(long)]
    json: bool,
}

/// Something to decode, and the name of its rows.
struct Subject {
    label: String,
    texture: Texture,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    if arguments.list_adapters {
        return Ok(list_adapters(arguments.json)?);
    }
    let variants = Variant::parse_list(&arguments.format, &[]).map_err(usage)?;
    let (image, mut subjects) = match arguments.input.as_deref().map(Input::open).transpose()? {
        Some(Input::Texture(texture, _)) => {
            (texture.decode(0, 0)?, vec![Subject { label: texture.format().name().into(), texture }])
        }
        Some(Input::Image(image)) => (image, Vec::new()),
        Some(Input::Hdr(file)) => {
            let texture = texnodal::encode_hdr(&file.image, &for_timing(EncodeOptions::new(Format::Bc6h)))?;
            (file.image.exposed(0.0), vec![Subject { label: texture.format().name().into(), texture }])
        }
        None => (generated(arguments.size)?, Vec::new()),
    };
    let gpu = Gpu::open(arguments.adapter.as_deref())?;
    let variants = if variants.is_empty() && subjects.is_empty() && arguments.purposes.count() == 0 {
        let compressed = Format::ALL
            .iter()
            .filter(|&&format| format != Format::Rgba8 && format.has_shader() && !format.is_hdr());
        Variant::parse_list(&compressed.map(|format| format.name()).collect::<Vec<_>>(), &[])?
    } else {
        variants
    };
    let reference =
        Reference::open(texnodal::Source::from(&image).named(arguments.input.clone().unwrap_or_default()))?;
    let variants = arguments.purposes.added_to(variants, &[], &reference).map_err(usage)?;
    for Variant { label, options, target } in variants {
        let texture = texnodal::encode(&image, &for_timing(options))?;
        let texture = if let Some(target) = target { texture.transcode(target)? } else { texture };
        subjects.push(Subject { label, texture });
    }
    // The baseline of the sampling tests has the plain name.
    subjects
        .iter_mut()
        .filter(|subject| subject.label == "rgba8")
        .for_each(|subject| subject.label += ":shader");
    let mut bench = Bench::new(&gpu, (image.width(), image.height()), arguments.runs)?;
    let report = Report {
        gpu: &gpu,
        json: arguments.json,
        image: &image,
        clock: bench.clock(),
        transcode_clock: bench.transcode_clock(),
    };
    report.heading()?;

    let plain = texnodal::encode(&image, &for_timing(EncodeOptions::new(Format::Rgba8)))?;
    let copy = Subject { label: "pass-through".into(), texture: plain };
    let on_gpu: Vec<_> = subjects
        .iter()
        .map(|subject| GpuTexture::upload(&gpu.device, &subject.texture))
        .collect::<texnodal::Result<_>>()?;
    let copy_on_gpu = GpuTexture::upload(&gpu.device, &copy.texture)?;

    let wanted = |test: &str| arguments.test.is_empty() || arguments.test.iter().any(|name| name == test);
    let has_native = gpu.device.features().contains(wgpu::Features::TEXTURE_COMPRESSION_BC);
    let tell_why_not = |cause: &_| console::tell("note", format_args!("no transcode test: {cause}"));
    let can_transcode =
        wanted("transcode") && bench.check_transcodes(&copy_on_gpu).inspect_err(tell_why_not).is_ok();
    for (test, _) in
        [("compute", wanted("compute")), ("transcode", can_transcode)].into_iter().filter(|test| test.1)
    {
        let mut baseline = None;
        let all = [(&copy, &copy_on_gpu)].into_iter().chain(subjects.iter().zip(&on_gpu));
        for (subject, on_gpu) in all.filter(|(_, on_gpu)| test == "compute" || !on_gpu.format().is_hdr()) {
            let measure = if test == "compute" { Bench::compute } else { Bench::transcode };
            report.row(
                subject,
                test,
                Access::Coherent,
                measure(&mut bench, &subject.texture, on_gpu)?,
                &mut baseline,
            )?;
        }
    }
    let mut sampled = vec![(
        Subject { label: "rgba8".into(), ..copy },
        Source::Hardware(bench.decoded(&copy_on_gpu)?),
        copy_on_gpu,
    )];
    let mut filters =
        vec![Filter::Nearest, Filter::Bilinear, Filter::Trilinear, Filter::Stochastic, Filter::Quad];
    filters.retain(|filter| wanted(filter.name()));
    for format in [Format::Bc1, Format::Bc7].into_iter().filter(|_| has_native && !filters.is_empty()) {
        let texture = texnodal::encode(
            &image,
            &for_timing(EncodeOptions::new(format)).resize(texnodal::Resize::MultipleOf4),
        )?;
        let (native, on_gpu) = (
            texnodal::upload_native(&gpu.device, &gpu.queue, &texture)?,
            GpuTexture::upload(&gpu.device, &texture)?,
        );
        sampled.push((
            Subject { label: format!("native-{format}"), texture },
            Source::Hardware(native),
            on_gpu,
        ));
    }
    sampled
        .extend(subjects.into_iter().zip(on_gpu).map(|(subject, on_gpu)| (subject, Source::Shader, on_gpu)));
    for filter in filters {
        for access in [Access::Coherent, Access::Random] {
            let mut baseline = None;
            for (subject, source, on_gpu) in &sampled {
                report.row(
                    subject,
                    filter.name(),
                    access,
                    bench.fragment(source, on_gpu, filter, access)?,
                    &mut baseline,
                )?;
            }
        }
    }
    let mut baseline = None;
    for (subject, ..) in
        sampled.iter().filter(|(subject, ..)| wanted("cpu") && !subject.label.starts_with("native-"))
    {
        report.row(subject, "cpu", Access::Coherent, bench.cpu(&subject.texture)?, &mut baseline)?;
    }
    Ok(())
}

fn list_adapters(json: bool) -> Result<()> {
    let adapters = device::adapters();
    crate::error::ensure!(!adapters.is_empty(), Device, "no GPU adapter was found");
    adapters.iter().map(wgpu::Adapter::get_info).enumerate().try_for_each(|(number, info)| match json {
        true => console::say(json!({ "number": number, "adapter": info.name, "backend": info.backend.to_str(), "software": device::is_software(&info) })),
        false => console::say(format_args!("{number}: {}", device::describe(&info))),
    })
}

/// Decoding takes as long whatever the encoder's effort, and trilinear filtering needs mips.
fn for_timing(options: EncodeOptions) -> EncodeOptions {
    let options = or_quality(options, Quality::Fast).mipmaps(true);
    let keeps_alpha = options.get_format().alpha_support() == texnodal::AlphaSupport::Full;
    if keeps_alpha { options } else { options.alpha(Alpha::Ignore) }
}

/// Waves, edges and grain, so that every kind of block and most of a codebook are in use.
fn generated(side: u32) -> texnodal::Result<Image> {
    Image::from_fn(side, side, |x, y| {
        let grain =
            (x.wrapping_mul(0x9e37_79b1) ^ y.wrapping_mul(0x85eb_ca6b)).wrapping_mul(0x2c1b_3c6d) >> 27;
        let wave = |a: u32, b: u32| ((a * x + b * y) / 8 % 256).abs_diff(128);
        let patch = (x + y / 3) / 23 * 7 + y / 17 * 13;
        [
            wave(3, 5) + patch % 5 * 20 + grain,
            wave(7, 1) + patch % 3 * 40 + grain,
            wave(2, 9) + patch % 7 * 12 + grain,
            255,
        ]
        .map(|v| v as u8)
    })
}

struct Report<'a> {
    gpu: &'a Gpu,
    json: bool,
    image: &'a Image,
    clock: &'static str,
    transcode_clock: &'static str,
}

impl Report<'_> {
    fn heading(&self) -> Result<()> {
        if self.json {
            return Ok(());
        }
        console::say(format_args!(
            "{}, {}x{}, timed by {}",
            device::describe(&self.gpu.info),
            self.image.width(),
            self.image.height(),
            self.clock
        ))?;
        if device::is_software(&self.gpu.info) {
            console::say("This adapter is emulated on the CPU: its figures are not a GPU's.")?;
        }
        console::say(format_args!(
            "\n{:12}{:10}{:16}{:>9}{:>8}{:>12}{:>10}",
            "test", "access", "format", "Gtexel/s", "spread", "resident", "baseline"
        ))
    }

    /// Prints a measurement. The first of a group becomes its `baseline`.
    fn row(
        &self,
        subject: &Subject,
        test: &str,
        access: Access,
        timing: Timing,
        baseline: &mut Option<(String, f64)>,
    ) -> Result<()> {
        let (label, resident) = (&subject.label, subject.texture.buffer_bytes().len() as u64);
        let speed = self.image.pixels().len() as f64 / timing.median / 1e9;
        let (baseline, baseline_speed) = baseline.get_or_insert_with(|| (label.clone(), speed));
        let (ratio, access, spread) = (speed / *baseline_speed, access.name(), timing.spread);
        if !self.json {
            let (spread, resident) = (100.0 * spread, console::bytes(resident));
            let [speed, ratio] = [speed, ratio].map(console::three_digits);
            return console::say(format_args!(
                "{test:12}{access:10}{label:16}{speed:>9}{spread:>7.0}%{resident:>12}{ratio:>9}x"
            ));
        }
        console::say(json!({
            "format": label.split(':').next(),
            "variant": label,
            "test": test,
            "access": access,
            "gtexels_per_second": speed,
            "spread": spread,
            "baseline": baseline,
            "baseline_ratio": ratio,
            "bytes_resident": resident,
            "width": self.image.width(),
            "height": self.image.height(),
            "adapter": self.gpu.info.name,
            "software": device::is_software(&self.gpu.info),
            "clock": match test {
                "cpu" => timer::WALL_CLOCK,
                "transcode" => self.transcode_clock,
                _ => self.clock,
            },
        }))
    }
}
