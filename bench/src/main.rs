//! Prints the quality and speed of texnodal's encoders beside their peers', for a folder of images.

mod astcenc;
mod hdr;
mod peers;
mod plot;
mod rows;
mod targets;

use clap::Parser;
use rows::Row;
use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;
use texnodal::{Image, SourceFile};

/// Quality and speed of texnodal's encoders beside other encoders
#[derive(Parser)]
struct Arguments {
    /// A folder of images, each of which is cropped to a multiple of 4. HDR images go to the bc6h encoders, and get an mPSNR
    folder: PathBuf,
    /// Run only the encoders with these names; a name that ends in ':' or '-' takes all that start so
    #[arg(long, value_delimiter = ',')]
    only: Vec<String>,
    /// Encode each image this often and keep the shortest time
    #[arg(long, default_value_t = 3)]
    runs: u32,
    /// Threads for texnodal. The peers always have one
    #[arg(long, default_value_t = 1)]
    threads: usize,
    /// Also print each image's PSNR
    #[arg(long)]
    per_image: bool,
    /// Draw quality against speed in this SVG file
    #[arg(long)]
    plot: Option<PathBuf>,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(arguments.threads).build().expect("a thread pool");
    match pool.install(|| run(&arguments)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: &Arguments) -> Result<(), Box<dyn Error + Send + Sync>> {
    let matches = |name: &str, wanted: &String| {
        name == wanted || wanted.ends_with([':', '-']) && name.starts_with(wanted)
    };
    if let Some(unknown) =
        arguments.only.iter().find(|wanted| !rows::names().any(|name| matches(name, wanted)))
    {
        return Err(format!(
            "no encoder is called {unknown}: {}",
            rows::names().collect::<Vec<_>>().join(", ")
        )
        .into());
    }
    let chosen =
        |name: &&str| arguments.only.is_empty() || arguments.only.iter().any(|wanted| matches(name, wanted));
    let mut rows: Vec<Row> =
        rows::names().filter(chosen).map(|name| Row { name, images: Vec::new() }).collect();
    let folder = arguments.folder.display();
    let entries = arguments.folder.read_dir().map_err(|error| format!("{folder}: {error}"))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();

    // Every encoder takes its turn on each image, so that a drift in the machine's speed touches all alike.
    let mut labels = Vec::new();
    for path in paths {
        let Ok(file) = SourceFile::open(&path).inspect_err(|error| eprintln!("skipped {error}")) else {
            continue;
        };
        let label = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let (for_hdr, others): (Vec<_>, Vec<_>) = rows.iter_mut().partition(|row| row.name.contains("bc6h"));
        let measured = match file {
            SourceFile::Standard(file) => cropped(file.image).map(|image| {
                others.into_iter().try_for_each(|row| row.measure(&label, &image, arguments.runs))
            }),
            SourceFile::Hdr(file) => hdr::fitted(&file.image).map(|image| {
                for_hdr.into_iter().try_for_each(|row| hdr::measure(row, &label, &image, arguments.runs))
            }),
        };
        let Ok(result) = measured.inspect_err(|error| eprintln!("skipped {label}: {error}")) else {
            continue;
        };
        result?;
        labels.push(label);
    }
    if labels.is_empty() {
        return Err(format!("{folder} has no images").into());
    }

    rows.retain(|row| !row.images.is_empty());
    println!("| Encoder | Bits | dB | dB, opaque | SSIM | Mtexel/s |\n|---|---|---|---|---|---|");
    for row in &rows {
        let (bits, opaque) = (row.mean(|m| Some(m.bits_per_texel)), row.mean(|m| m.opaque.then_some(m.psnr)));
        let ssim = format!("{:.4}", row.mean(|m| Some(m.ssim))).replace("NaN", "");
        println!(
            "| {} | {bits:.2} | {:.2} | {opaque:.2} | {ssim} | {:.2} |",
            row.name,
            row.psnr(),
            row.speed()
        );
    }
    targets::print(&rows, labels.iter().all(|label| label.starts_with("kodim")));
    for label in labels.iter().filter(|_| arguments.per_image) {
        let psnr =
            |row: &Row| format!("{} {:.2}", row.name, row.mean(|m| (&m.image == label).then_some(m.psnr)));
        println!("{label:28} {}", rows.iter().map(psnr).collect::<Vec<_>>().join("  "));
    }
    if let Some(path) = &arguments.plot {
        std::fs::write(path, plot::svg(&rows)?).map_err(|error| format!("{}: {error}", path.display()))?;
    }
    Ok(())
}

fn cropped(image: Image) -> texnodal::Result<Image> {
    let width = image.width();
    Image::from_fn(width / 4 * 4, image.height() / 4 * 4, |x, y| image.pixels()[(y * width + x) as usize])
}
