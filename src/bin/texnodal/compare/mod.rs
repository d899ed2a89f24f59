//! `texnodal compare`

mod pairing;
mod report;
mod row;
mod summary;
mod table;
mod texels;

use crate::console;
use crate::decoder::{Decoder, Device};
use crate::error::{InFile, Result};
use crate::failure::{Failure, Outcome, usage};
use crate::input;
use crate::purposes::Purposes;
use crate::settings::{Settings, use_threads};
use crate::variant::{self, Variant};
use pairing::{Case, Pairing};
use report::Page;
use row::Row;
use std::path::PathBuf;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;
use summary::Summary;
use texnodal::{Alpha, ErrorKind, Progress, Reference, Trial};

/// What a normal map is tried in, beyond the usual formats. None of these has room for an alpha of the source's.
const NORMAL_MAP_ENTRIES: [&str; 3] = ["bc5", "astc:swizzle=rrrg", "astc:4x4:swizzle=rrrg"];

#[derive(clap::Args)]
#[command(
    after_help = "The flags under Picture and Format are those of encode, and apply to each entry of -f that takes them. Unlike \
    there, --alpha is data by default, and a texture file is taken by its own alpha mode."
)]
pub(super) struct Arguments {
    /// The reference: an image, a texture, or a folder of images
    #[arg(value_parser = crate::wildcards::one_input())]
    input: PathBuf,
    /// Textures or images to compare with it. For a folder these are folders, whose files are matched by name
    #[arg(value_name = "OTHER")]
    others: Vec<PathBuf>,
    #[arg(short, long, value_delimiter = ',', help = "The formats to try [default: all that suit the image, unless there are other files]", long_help = variant::HELP)]
    format: Vec<String>,
    #[command(flatten)]
    purposes: Purposes,
    /// The mip level to score. Above 0, the entries are encoded with mips
    #[arg(long, default_value_t = 0, value_name = "N")]
    level: u32,
    /// Also score by SSIMULACRA 2, which sees blocks and smears as people do, and is slow
    #[arg(long)]
    ssimulacra2: bool,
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
    #[command(flatten)]
    settings: Settings,
}

impl Arguments {
    /// Whether nothing was named to compare with, so that the usual formats are tried.
    fn takes_defaults(&self) -> bool {
        self.format.is_empty() && self.others.is_empty() && self.purposes.count() == 0
    }

    /// The flags, with this command's defaults for what it encodes. Alpha does not count in mPSNR, so an image of high
    /// dynamic range keeps its own. A role or a target has its own default for it.
    fn settings_for_entries(&self, is_hdr: bool) -> Settings {
        let settings = self.settings.clone();
        let settings = if self.level > 0 { settings.or_all_levels() } else { settings };
        if is_hdr || !self.purposes.is_empty() { settings } else { settings.or("alpha", Alpha::Data) }
    }

    fn variants_for(&self, reference: &Reference) -> Result<Vec<Variant>> {
        let flags = self.settings_for_entries(reference.is_hdr());
        if !self.takes_defaults() {
            return self.purposes.added_to(Variant::parse_list(&self.format, &flags.0)?, &flags.0, reference);
        }
        let options = flags.options()?;
        let keeps_alpha = reference.has_alpha() && options.get_alpha() != Some(Alpha::Ignore);
        let mut entries: Vec<String> = match reference.is_hdr() {
            true => Variant::entries_for_hdr(keeps_alpha),
            false => reference.presets().iter().map(|preset| preset.name().into()).collect(),
        };
        if options.get_normal_map() && !keeps_alpha && !reference.is_hdr() {
            entries.retain(|entry| !NORMAL_MAP_ENTRIES.contains(&entry.as_str()));
            entries.extend(NORMAL_MAP_ENTRIES.map(String::from));
        }
        let variants = Variant::those_that_take(&entries, &flags.0)?.into_iter();
        // A format that cannot serve the role is passed over, as one that cannot take the flags is.
        Ok(variants.filter_map(|variant| self.purposes.with_role(variant, reference).ok()).collect())
    }

    /// Checks all that can be checked before a file is read, and finds the files.
    fn check(&self) -> Result<Pairing> {
        let variants = Variant::parse_list(&self.format, &self.settings_for_entries(false).0)?;
        if !self.takes_defaults() && self.purposes.count() == 0 {
            self.settings.check_taken_by(&variants)?;
        }
        let others: Vec<_> = self.others.iter().flat_map(|path| crate::wildcards::expanded(path)).collect();
        let pairing = Pairing::new(&self.input, &others)?;
        if let Some(report) = &self.report {
            input::check_not_input(report, &pairing.files())?;
        }
        Ok(pairing)
    }
}

/// What is gathered over the images.
struct Comparison<'a> {
    arguments: &'a Arguments,
    decoder: Decoder,
    /// For each image, a row for each variant and other file.
    rows: Vec<Vec<Row>>,
    /// The pictures of the first image.
    page: Option<Page>,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let Pairing { cases, mut failures } = arguments.check().map_err(usage)?;
    use_threads(arguments.threads)?;
    let mut comparison =
        Comparison { arguments, decoder: Decoder::new(arguments.device), rows: Vec::new(), page: None };
    let done = AtomicU32::new(0);
    console::with_bar(
        || f32::from_bits(done.load(Relaxed)),
        || {
            for (number, case) in cases.iter().enumerate() {
                let advance = |share: f32| {
                    done.store(((number as f32 + share) / cases.len() as f32).to_bits(), Relaxed)
                };
                failures.extend(comparison.add(case, advance).in_file(&case.reference).err());
            }
        },
    );
    failures.iter().for_each(|error| console::tell("error", error));
    if !comparison.rows.is_empty() {
        let summary = Summary::new(&comparison.rows);
        if let (Some(path), Some(page)) = (&arguments.report, &comparison.page) {
            page.write(path, &arguments.input, &summary, &failures)?;
        }
        match arguments.json {
            true => summary.json(&arguments.input).try_for_each(console::say)?,
            false => console::say(table::text(&summary))?,
        }
    }
    if failures.is_empty() { Ok(()) } else { Err(Failure::Reported) }
}

impl Comparison<'_> {
    /// Adds an image's rows. If any of them fails, none is added, so that all means are over the same images.
    fn add(&mut self, case: &Case, advance: impl Fn(f32)) -> Result<()> {
        let (arguments, reference) = (self.arguments, input::open_reference(&case.reference)?);
        let variants = arguments.variants_for(&reference)?;
        let (count, mut rows, mut page) = (variants.len() + case.others.len(), Vec::new(), None);
        if arguments.report.is_some() && self.page.is_none() {
            let flags = arguments.settings_for_entries(reference.is_hdr()).or("mip_levels", 1);
            let source = reference.uncompressed(&flags.options()?, &Progress::new())?;
            page = Some(Page::new(&case.reference, &source.level(arguments.level)?));
        }
        for (number, variant) in variants.iter().enumerate() {
            match variant.try_on(&reference, &Progress::new()) {
                // A small image cannot meet the lowest of the rates that are offered.
                Err(error) if arguments.takes_defaults() && error.kind() == ErrorKind::TargetMissed => {}
                trial => rows.push(self.judge(&variant.label, &trial?, page.as_mut())?),
            }
            advance((number + 1) as f32 / count as f32);
        }
        let options = arguments.settings.options()?;
        for (number, other) in (variants.len()..).zip(&case.others) {
            let trial = input::read_source(&other.path, |source| reference.compare(source, &options))?;
            input::tell_warnings(&other.path, trial.warnings());
            rows.push(self.judge(&other.label, &trial, page.as_mut()).in_file(&other.path)?);
            advance((number + 1) as f32 / count as f32);
        }
        if rows.iter().all(|row| row.mean_angle.is_none()) && reference.looks_like_normal_map() {
            let name = case.reference.display();
            console::tell(
                "note",
                format_args!("{name} looks like a normal map: --normal-map scores it by angle"),
            );
        }
        self.rows.push(rows);
        self.page = self.page.take().or(page);
        Ok(())
    }

    fn judge(&mut self, label: &str, trial: &Trial, page: Option<&mut Page>) -> Result<Row> {
        let Arguments { level, ssimulacra2, .. } = *self.arguments;
        let decoded =
            trial.level_decoded_by(level, |texture, layer| self.decoder.decode_any(texture, level, layer))?;
        if let Some(page) = page {
            page.add(label, trial, &decoded)?;
        }
        Row::measure(label, trial, &decoded, ssimulacra2)
    }
}
