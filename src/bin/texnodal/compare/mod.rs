//! `texnodal compare`

mod entry;
mod hdr_entry;
mod report;
mod row;
mod segmentations;

use crate::console;
use crate::decoder::{Decoder, Device};
use crate::error::{Result, error};
use crate::failure::{Failure, Outcome, usage};
use crate::input::{self, Input};
use crate::reference::SourceAlpha;
use crate::settings::{choice, or_alpha, or_quality, use_threads};
use crate::variant::{self, Variant};
use entry::Entry;
use hdr_entry::HdrEntry;
use row::Row;
use segmentations::Segmentations;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;
use texnodal::{Alpha, ErrorKind, HdrImage, Quality};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The reference: an image, a texture, or a folder of images
    #[arg(value_parser = crate::wildcards::one_input())]
    input: PathBuf,
    /// Textures or images to compare with it
    #[arg(value_name = "OTHER")]
    others: Vec<PathBuf>,
    #[arg(short, long, value_delimiter = ',', help = "The formats to try [default: all that suit the image, unless there are other files]", long_help = variant::HELP)]
    format: Vec<String>,
    /// The quality of the entries that name none [default: balanced]
    #[arg(long, value_parser = choice!(Quality))]
    quality: Option<Quality>,
    /// What to do with alpha. Where it is opacity, the colour under transparent texels does not count [default: data; for a texture file, its own mode]
    #[arg(long, value_parser = choice!(Alpha))]
    alpha: Option<Alpha>,
    /// Also write a page to inspect the results in a browser
    #[arg(long, value_name = "OUT.html")]
    report: Option<PathBuf>,
    /// Where to decode
    #[arg(long, default_value = "auto")]
    device: Device,
    /// Threads to use [default: one a core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Print a line of JSON for each variant
    #[arg(long)]
    json: bool,
}

/// What is gathered over the images.
struct Comparison<'a> {
    arguments: &'a Arguments,
    variants: Vec<Variant>,
    decoder: Decoder,
    /// For each image, a row for each variant and other file.
    rows: Vec<Vec<Row>>,
    /// The pictures of the first image.
    page: Option<report::Page>,
}

pub(super) fn run(mut arguments: Arguments) -> Outcome {
    arguments.others = arguments.others.iter().flat_map(|path| crate::wildcards::expanded(path)).collect();
    let arguments = &arguments;
    let variants = Variant::parse_list(&arguments.format).map_err(usage)?;
    let is_folder = arguments.input.is_dir();
    if is_folder && !arguments.others.is_empty() {
        return Err(Failure::Usage(error!(
            InvalidArgument,
            "other files are compared with one image, not with a folder"
        )));
    }
    let (paths, mut failures) = if is_folder {
        input::images_in(&arguments.input)
    } else {
        (vec![arguments.input.clone()], Vec::new())
    };
    if let Some(report) = &arguments.report {
        input::check_not_input(report, &[&paths[..], &arguments.others].concat()).map_err(usage)?;
    }
    use_threads(arguments.threads)?;
    let mut comparison = Comparison {
        arguments,
        variants,
        decoder: Decoder::new(arguments.device),
        rows: Vec::new(),
        page: None,
    };
    let done = AtomicU32::new(0);
    console::with_bar(
        || f32::from_bits(done.load(Relaxed)),
        || {
            for (number, path) in paths.iter().enumerate() {
                let advance = |share: f32| {
                    done.store(((number as f32 + share) / paths.len() as f32).to_bits(), Relaxed)
                };
                failures.extend(comparison.add(path, advance).err().map(|error| error.in_file(path)));
            }
        },
    );
    failures.iter().for_each(|error| console::tell("error", error));
    if !comparison.rows.is_empty() {
        let rows = row::summarise(&comparison.rows);
        if let (Some(path), Some(page)) = (&arguments.report, &comparison.page) {
            page.write(path, &arguments.input, &rows)?;
        }
        match arguments.json {
            true => rows.iter().try_for_each(|row| console::say(row.json(&arguments.input)))?,
            false => console::say(row::table(&rows))?,
        }
    }
    if failures.is_empty() { Ok(()) } else { Err(Failure::Reported) }
}

impl Comparison<'_> {
    fn add(&mut self, path: &Path, advance: impl Fn(f32)) -> Result<()> {
        let (arguments, input) = (self.arguments, Input::open(path)?);
        if input.is_hdr() {
            return self.add_hdr(path, &input.into_light()?, advance);
        }
        let (is_multiplied, image) = (input.is_multiplied(), input.into_image()?);
        let source = SourceAlpha { is_present: image.has_alpha(), is_multiplied };
        let variants = self.variants_or(|| Ok(Variant::suiting(&image)))?;
        let mut page = (arguments.report.is_some() && self.page.is_none())
            .then(|| report::Page::new(path, &image))
            .transpose()?;
        let (count, mut rows) = (variants.len() + arguments.others.len(), Vec::new());
        let mut segmentations = Segmentations::default();
        for number in 0..count {
            let entry = match variants.get(number) {
                Some(variant) => {
                    match Entry::encode(&image, variant, &mut self.decoder, &mut segmentations) {
                        // A small image cannot meet the lowest of the rates that are offered.
                        Err(error) if self.variants.is_empty() && error.kind() == ErrorKind::TargetMissed => {
                            continue;
                        }
                        entry => entry?,
                    }
                }
                None => Entry::open(
                    (&image, source),
                    &arguments.others[number - variants.len()],
                    arguments.alpha,
                    &mut self.decoder,
                )?,
            };
            page.as_mut().map(|page| page.add(&entry)).transpose()?;
            rows.push(entry.row);
            advance((number + 1) as f32 / count as f32);
        }
        self.rows.push(rows);
        self.page = self.page.take().or(page);
        Ok(())
    }

    fn add_hdr(&mut self, path: &Path, image: &HdrImage, advance: impl Fn(f32)) -> Result<()> {
        let Arguments { report, others, alpha, .. } = self.arguments;
        let variants =
            self.variants_or(|| Variant::suiting_hdr(*alpha != Some(Alpha::Ignore) && image.has_alpha()))?;
        let mut page = (report.is_some() && self.page.is_none())
            .then(|| report::Page::of_hdr(path, image))
            .transpose()?;
        let (count, mut rows) = (variants.len() + others.len(), Vec::new());
        for number in 0..count {
            let entry = match variants.get(number) {
                Some(variant) => HdrEntry::encode(image, variant, &mut self.decoder)?,
                None => HdrEntry::open(image, &others[number - variants.len()], &mut self.decoder)?,
            };
            page.as_mut().map(|page| page.add_hdr(&entry, image)).transpose()?;
            rows.push(entry.row);
            advance((number + 1) as f32 / count as f32);
        }
        self.rows.push(rows);
        self.page = self.page.take().or(page);
        Ok(())
    }

    /// Those that were asked for, or else those that are `suiting` the image.
    fn variants_or(&self, suiting: impl FnOnce() -> Result<Vec<Variant>>) -> Result<Vec<Variant>> {
        let by_default = self.variants.is_empty() && self.arguments.others.is_empty();
        let mut variants = if by_default { suiting()? } else { self.variants.clone() };
        for Variant { options, .. } in &mut variants {
            *options = or_alpha(options.clone(), self.arguments.alpha.unwrap_or(Alpha::Data));
            if let Some(quality) = self.arguments.quality {
                *options = or_quality(options.clone(), quality);
            }
        }
        Ok(variants)
    }
}
