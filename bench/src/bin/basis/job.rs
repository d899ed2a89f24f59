//! The whole job as a user meets it: `texnodal model --target web`, beside Basis Universal on the same images.
//!
//! Each side is a process of its own, which reads the images, makes mips, encodes and writes KTX2 files on all cores. GNU
//! time measures both. Beforehand, and untimed, Basis Universal gets for each image the setting whose PSNR is nearest to ours.

use crate::basisu::{self, Settings};
use crate::points::drawn;
use basisu_c_sys::common::{
    BTF_ETC1S, BTF_UASTC_LDR_4X4, BU_COMP_FLAGS_GEN_MIPS_WRAP, BU_COMP_FLAGS_SRGB, TF_RGBA32,
};
use rayon::prelude::*;
use serde_json::{Value, json};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use texnodal::{AlphaMode, Image, Scoring, Texture};
use texnodal_bench::{Result, timed};

/// Basis Universal's default effort for UASTC.
const UASTC_LEVEL: u8 = 2;

/// The range of UASTC's lambda that is searched, from nearly no loss to far more than any grade has.
const LAMBDAS: [f32; 2] = [0.05, 20.0];

/// This many halvings bring the PSNR within about 0.1 dB of ours.
const HALVINGS: usize = 6;

/// One image of the model, and what texnodal has made of it.
struct Map {
    source: PathBuf,
    ours: PathBuf,
    is_etc1s: bool,
    is_color: bool,
    /// Whether the model leaves the image's alpha unused.
    is_opaque: bool,
    /// Where alpha is opacity, this leaves hidden colour out.
    scoring: Scoring,
}

/// What a process has cost.
struct Cost {
    seconds: f64,
    peak_mebibytes: f64,
}

/// Runs both sides on a `model`, with the command at the path `texnodal`, and prints a table.
pub fn run(out: &mut impl Write, texnodal: &Path, model: &Path) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let mut ours = Command::new(texnodal);
    ours.arg("model")
        .arg(model)
        .args(["--target", "web", "--json", "-o"])
        .arg(folder.path().join("ours.gltf"));
    let (record, our_cost) = measured(&ours, folder.path())?;
    let record: Value = serde_json::from_slice(&record)?;
    let textures = record["textures"].as_array().ok_or("the command's record has no textures")?;
    let maps: Vec<Map> = textures.iter().map(map_of).collect::<Result<_>>()?;

    let outputs: Vec<_> =
        (0..maps.len()).map(|number| folder.path().join(format!("{number}.ktx2"))).collect();
    let order = |(map, output): (&Map, &PathBuf)| {
        let Settings { format, level, lambda, flags } = matching_settings(map)?;
        Ok(json!([map.source, output, format, level, lambda, flags]))
    };
    let orders: Vec<Value> = maps.par_iter().zip(&outputs).map(order).collect::<Result<_>>()?;
    let mut theirs = Command::new(std::env::current_exe()?);
    theirs.arg("--orders").arg(Value::from(orders).to_string());
    let their_cost = measured(&theirs, folder.path())?.1;

    writeln!(out, "| Encoder | Seconds | Peak MiB | KiB of textures | Mean dB |\n|---|---|---|---|---|")?;
    let our_files: Vec<_> = maps.iter().map(|map| map.ours.clone()).collect();
    for (name, Cost { seconds, peak_mebibytes }, files) in
        [("texnodal", our_cost, our_files), ("Basis Universal", their_cost, outputs)]
    {
        let (mut bytes, mut decibels) = (0, 0.0);
        for (map, file) in maps.iter().zip(files) {
            let file = std::fs::read(file)?;
            bytes += file.len();
            decibels += psnr(map, &source_of(map)?, &file)? / maps.len() as f64;
        }
        writeln!(out, "| {name} | {seconds:.1} | {peak_mebibytes:.0} | {} | {decibels:.2} |", bytes / 1024)?;
    }
    Ok(())
}

/// Basis Universal's side, in its own process. Each of the `orders` has an input, an output and the settings.
pub fn carry_out(orders: &str) -> Result<()> {
    let orders: Vec<(PathBuf, PathBuf, u32, u8, f32, u64)> = serde_json::from_str(orders)?;
    orders.into_par_iter().with_max_len(1).try_for_each(|(input, output, format, level, lambda, flags)| {
        let settings = Settings { format, level, lambda, flags: flags | BU_COMP_FLAGS_GEN_MIPS_WRAP };
        Ok(std::fs::write(output, basisu::encode(&[&Image::open(input)?], settings))?)
    })
}

/// The standard output of a `command`, and its cost.
fn measured(command: &Command, folder: &Path) -> Result<(Vec<u8>, Cost)> {
    let (mut timer, peak) = (Command::new("/usr/bin/time"), folder.join("peak"));
    timer.args(["--format=%M", "--output"]).arg(&peak).arg(command.get_program()).args(command.get_args());
    let (output, seconds) = timed(|| timer.output());
    let output = output.map_err(|cause| format!("cannot run GNU time: {cause}"))?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).trim().into());
    }
    let kibibytes: f64 = std::fs::read_to_string(peak)?.trim().parse()?;
    Ok((output.stdout, Cost { seconds, peak_mebibytes: kibibytes / 1024.0 }))
}

/// Reads what the command's `record` of one texture says, and the file that it names.
fn map_of(record: &Value) -> Result<Map> {
    let text = |key: &str| record[key].as_str().ok_or(format!("the command's record lacks `{key}`"));
    let ours = PathBuf::from(text("output")?);
    let texture = Texture::open(&ours)?;
    Ok(Map {
        source: text("input")?.into(),
        ours,
        is_etc1s: text("format")? == "etc1s",
        is_color: matches!(text("role")?, "color" | "cutout"),
        is_opaque: texture.alpha_mode() == AlphaMode::Opaque,
        scoring: Scoring::of(&texture),
    })
}

/// A map's image. Its alpha counts only if the model uses it.
fn source_of(map: &Map) -> Result<Image> {
    let mut image = Image::open(&map.source)?;
    if map.is_opaque {
        image.pixels_mut().iter_mut().for_each(|texel| texel[3] = 255);
    }
    Ok(image)
}

/// Of level 0 of a KTX2 `file`, as Basis Universal decodes it.
fn psnr(map: &Map, source: &Image, file: &[u8]) -> Result<f64> {
    Ok(map.scoring.measure(source, &drawn(file, TF_RGBA32, source)?)?.psnr)
}

/// Bisects ETC1S's quality or UASTC's lambda, and returns the settings that came nearest to our PSNR.
fn matching_settings(map: &Map) -> Result<Settings> {
    let (source, flags) = (source_of(map)?, if map.is_color { BU_COMP_FLAGS_SRGB } else { 0 });
    // `fineness` goes from 0 for the smallest file to 1 for the best.
    let settings_at = |fineness: f32| match map.is_etc1s {
        true => Settings { format: BTF_ETC1S, level: (1.0 + 254.0 * fineness) as u8, lambda: 0.0, flags },
        false => {
            let lambda = LAMBDAS[1] * (LAMBDAS[0] / LAMBDAS[1]).powf(fineness);
            Settings { format: BTF_UASTC_LDR_4X4, level: UASTC_LEVEL, lambda, flags }
        }
    };
    let wanted = psnr(map, &source, &std::fs::read(&map.ours)?)?;
    let ([mut low, mut high], mut nearest) = ([0.0_f32, 1.0], (f64::INFINITY, 0.5));
    for _ in 0..HALVINGS {
        let middle = low.midpoint(high);
        let excess = psnr(map, &source, &basisu::encode(&[&source], settings_at(middle)))? - wanted;
        if excess.abs() < nearest.0 {
            nearest = (excess.abs(), middle);
        }
        *(if excess < 0.0 { &mut low } else { &mut high }) = middle;
    }
    Ok(settings_at(nearest.1))
}
