//! Prints the size, quality and speed of texnodal's UASTC and ETC1S beside Basis Universal's, for a folder of images.

mod basisu;
mod job;
mod points;
mod targets;

use clap::Parser;
use points::{Point, TRANSCODED};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use texnodal_bench::Result;
use texnodal_bench::folder::images_in;

/// UASTC and ETC1S beside Basis Universal, on one thread. Each encode is timed once
#[derive(Parser)]
struct Arguments {
    /// A folder of images, each of which is cropped to a multiple of 4. With --command, a glTF model whose images are files
    #[arg(required_unless_present = "orders")]
    input: Option<PathBuf>,
    /// Time the whole job on all cores: `model --target web` of this texnodal command, and Basis Universal at the same PSNR
    #[arg(long, value_name = "TEXNODAL", conflicts_with_all = ["only", "crop"])]
    command: Option<PathBuf>,
    /// How the whole job starts Basis Universal's process
    #[arg(long, hide = true)]
    orders: Option<String>,
    /// Run only the entries whose names start with one of these
    #[arg(long, value_delimiter = ',')]
    only: Vec<String>,
    /// Take at most this many texels each way, from the middle of each image
    #[arg(long, value_name = "SIDE", default_value_t = texnodal::MAX_SIZE)]
    crop: u32,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let input = arguments.input.clone().unwrap_or_default();
    let outcome = match (&arguments.orders, &arguments.command) {
        (Some(orders), _) => job::carry_out(orders),
        (None, Some(command)) => job::run(&mut io::stdout().lock(), command, &input),
        (None, None) => {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().expect("a thread pool");
            pool.install(|| run(&mut io::stdout().lock(), &input, &arguments))
        }
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(out: &mut impl Write, folder: &Path, Arguments { only, crop, .. }: &Arguments) -> Result<()> {
    let (images, names) = (images_in(folder, *crop)?, TRANSCODED.map(|target| target.0).join(" | "));
    writeln!(out, "| Entry | rdo | Bits | dB | {names} | SSIMULACRA 2 | Mtexel/s |\n{}|", "|---".repeat(9))?;
    let mut points = Vec::new();
    for point in points::points(&images, only) {
        let point @ Point { entry, bits, psnr, transcoded: [bc7, etc, bc1], speed, .. } = point?;
        let rdo = point.rdo.map(|rdo| rdo.to_string()).unwrap_or_default();
        let score = format!("{:.1}", point.ssimulacra2).replace("NaN", "");
        writeln!(
            out,
            "| {entry} | {rdo} | {bits:.2} | {psnr:.2} | {bc7:.2} | {etc:.2} | {bc1:.2} | {score} | {speed:.2} |"
        )?;
        points.push(point);
    }
    writeln!(out, "\n| Beside | Target | Reached | |\n|---|---|---|---|")?;
    for (line, is_met) in targets::verdicts(&points) {
        writeln!(out, "| {line} | {} |", if is_met { "met" } else { "MISSED" })?;
    }
    Ok(())
}
