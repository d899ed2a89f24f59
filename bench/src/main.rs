//! Prints the quality and speed of texnodal's encoders beside their peers', for a folder of images.

mod astcenc;
mod chart;
mod entry;
mod hdr;
mod leads;
mod ours;
mod peers;
mod plot;
mod rdo;
mod record;
mod rows;
mod targets;

use clap::Parser;
use entry::Entry;
use rows::{Row, Subject};
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use targets::Set;
use texnodal::SourceFile;
use texnodal_bench::Result;
use texnodal_bench::folder::{cropped, files_in, images_in, in_file};

/// Quality and speed of texnodal's encoders beside other encoders
#[derive(Parser)]
struct Arguments {
    /// A folder of images, each of which is cropped to a multiple of 4, or the --record of a run. HDR images go to the
    /// bc6h encoders, and get an mPSNR
    folder: PathBuf,
    /// Run only the encoders with these names; a name that ends in ':' or '-' takes all that start so
    #[arg(long, value_delimiter = ',')]
    only: Vec<String>,
    /// Leave out the encoders whose names have one of these in them
    #[arg(long, value_delimiter = ',')]
    skip: Vec<String>,
    /// Every encoder takes each image this often, in turns, and keeps its shortest time
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Threads for texnodal. The peers always have one
    #[arg(long, default_value_t = 1)]
    threads: usize,
    /// Take at most this many texels each way, from the middle of each image that is not HDR
    #[arg(long, value_name = "SIDE", default_value_t = texnodal::MAX_SIZE)]
    crop: u32,
    /// First put each image through this encoder, so that it is a picture that was once compressed
    #[arg(long, value_name = "ENCODER")]
    after: Option<String>,
    /// Measure the size after Zstandard with rdo, in place of the races. Each encode is timed once
    #[arg(long)]
    rdo: bool,
    /// Also print each image's PSNR
    #[arg(long)]
    per_image: bool,
    /// Write every measure to this file
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// Draw quality against speed in this SVG file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Draw quality against bits in this SVG file
    #[arg(long, value_name = "FILE")]
    plot_bits: Option<PathBuf>,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    if option_env!("CXXFLAGS").is_none() {
        eprintln!("warning: the peers are not built for this processor, which bench/run would do");
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(arguments.threads).build().expect("a thread pool");
    match pool.install(|| run(&arguments)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn entries() -> impl Iterator<Item = Entry> {
    ours::entries().into_iter().chain(peers::entries()).chain(hdr::peers())
}

fn unknown(name: &str) -> String {
    format!(
        "no encoder is called {name}: {}",
        entries().map(|entry| entry.name).collect::<Vec<_>>().join(", ")
    )
}

fn chosen_rows(Arguments { only, skip, .. }: &Arguments) -> Result<Vec<Row>> {
    let matches = |name: &str, wanted: &String| {
        name == wanted || wanted.ends_with([':', '-']) && name.starts_with(wanted)
    };
    if let Some(wanted) = only.iter().find(|wanted| !entries().any(|entry| matches(&entry.name, wanted))) {
        return Err(unknown(wanted).into());
    }
    let is_chosen = |Entry { name, .. }: &Entry| {
        (only.is_empty() || only.iter().any(|wanted| matches(name, wanted)))
            && !skip.iter().any(|part| name.contains(part))
    };
    Ok(entries().filter(is_chosen).map(|entry| Row { entry, images: Vec::new() }).collect())
}

fn run_rdo(arguments: &Arguments) -> Result<()> {
    let (paths, images) = (files_in(&arguments.folder)?, images_in(&arguments.folder, arguments.crop)?);
    let peer = entries().find(|entry| entry.name == rdo::PEER).ok_or_else(|| unknown(rdo::PEER))?;
    let are_kodak = paths.iter().all(|path| path.to_string_lossy().contains("kodim"))
        && arguments.crop == texnodal::MAX_SIZE;
    rdo::run(&mut io::stdout().lock(), &images, &arguments.only, &peer, are_kodak)
}

fn run(arguments: &Arguments) -> Result<()> {
    if arguments.rdo {
        return run_rdo(arguments);
    }
    let (mut rows, source) = (chosen_rows(arguments)?, &arguments.folder);
    match source.is_file() {
        true => in_file(source, record::read(&in_file(source, std::fs::read_to_string(source))?, &mut rows))?,
        false => measure_folder(arguments, &mut rows)?,
    }
    rows.retain(|row| !row.images.is_empty());
    if rows.is_empty() {
        return Err(format!("{} has no images for these encoders", source.display()).into());
    }
    // Neither the tables nor the files are lost if the other cannot be written.
    let printed = print(&mut io::stdout().lock(), &rows, arguments);
    type Make = fn(&[Row]) -> Result<String>;
    let files: [(_, Make); 3] = [
        (&arguments.record, |rows| Ok(record::write(rows)?)),
        (&arguments.plot, plot::quality_against_speed),
        (&arguments.plot_bits, plot::quality_against_bits),
    ];
    for (path, make) in files.into_iter().filter_map(|(path, make)| Some((path.as_ref()?, make))) {
        texnodal::save_bytes(path, in_file(path, make(&rows))?.as_bytes())?;
    }
    match printed {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("standard output: {error}").into())
        }
        _ => Ok(()),
    }
}

fn measure_folder(arguments: &Arguments, rows: &mut [Row]) -> Result<()> {
    let find = |name: &String| entries().find(|entry| entry.name == *name).ok_or_else(|| unknown(name));
    let earlier = arguments.after.as_ref().map(find).transpose()?;
    for path in files_in(&arguments.folder)? {
        let label = path.file_stem().unwrap_or_default().to_string_lossy();
        let measured = SourceFile::open(&path).and_then(|file| match file {
            SourceFile::Standard(file) => Ok(race(
                rows,
                &label,
                cropped(&file.image, arguments.crop)?,
                earlier.as_ref(),
                arguments.runs,
            )),
            SourceFile::Hdr(file) => {
                Ok(race(rows, &label, hdr::fitted(&file.image)?, earlier.as_ref(), arguments.runs))
            }
        });
        match measured {
            Ok(result) => in_file(&path, result)?,
            Err(error) => eprintln!("skipped {label}: {error}"),
        }
    }
    Ok(())
}

/// An image that the `earlier` encoder does not take is left out.
fn race<T: Subject>(
    rows: &mut [Row],
    label: &str,
    image: T,
    earlier: Option<&Entry>,
    runs: u32,
) -> texnodal::Result<()> {
    let image = match earlier.map(|entry| image.encoder(entry)) {
        Some(Some(encode)) => (encode(&image)?.decode)()?,
        Some(None) => return Ok(()),
        None => image,
    };
    rows::measure(rows, label, &image, runs)
}

fn print(out: &mut impl Write, rows: &[Row], arguments: &Arguments) -> io::Result<()> {
    writeln!(out, "| Encoder | Bits | dB | dB, opaque | SSIM | Mtexel/s |\n|---|---|---|---|---|---|")?;
    for row in rows {
        let (opaque, ssim) =
            (row.mean(|m| m.opaque.then_some(m.psnr)), format!("{:.5}", row.ssim()).replace("NaN", ""));
        writeln!(
            out,
            "| {} | {:.2} | {:.2} | {opaque:.2} | {ssim} | {:.2} |",
            row.name(),
            row.bits(),
            row.psnr(),
            row.speed()
        )?;
    }
    leads::print(out, rows)?;
    let mut labels: Vec<_> = rows.iter().flat_map(|row| &row.images).map(|measure| &measure.image).collect();
    labels.sort();
    labels.dedup();
    let set = match labels.iter().all(|label| label.starts_with("kodim")) {
        _ if arguments.after.is_some() => Set::OnceCompressed,
        true if arguments.crop == texnodal::MAX_SIZE => Set::Kodak,
        _ => Set::Other,
    };
    targets::print(out, rows, set)?;
    for label in labels.into_iter().filter(|_| arguments.per_image) {
        let psnr =
            |row: &Row| format!("{} {:.2}", row.name(), row.mean(|m| (&m.image == label).then_some(m.psnr)));
        writeln!(out, "{label:28} {}", rows.iter().map(psnr).collect::<Vec<_>>().join("  "))?;
    }
    Ok(())
}
