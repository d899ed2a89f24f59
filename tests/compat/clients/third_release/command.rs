//! The command as the third release offers it. The command's own tests include this file.

use crate::cli::Sandbox;
use crate::project::{PROJECT, with_project};
use serde_json::Value;

/// Each line has a subcommand, one of its flags, and then any short form and choices of that flag.
const FLAGS: &str = include_str!("flags.txt");

/// The words of each flag's entry in a page of help.
fn entries(help: &str) -> Vec<Vec<&str>> {
    let mut entries = vec![Vec::new()];
    for line in help.lines() {
        if line.starts_with("  -") || line.starts_with("      --") {
            entries.push(Vec::new());
        }
        let words = line.split([' ', ',', '[', ']']).filter(|word| !word.is_empty());
        entries.last_mut().unwrap().extend(words);
    }
    entries
}

#[test]
fn every_flag_keeps_its_names_and_choices() {
    let lines: Vec<Vec<&str>> = FLAGS.lines().map(|line| line.split(' ').collect()).collect();
    let sandbox = Sandbox::new();
    for flags in lines.chunk_by(|a, b| a[0] == b[0]) {
        let help = sandbox.ok(&format!("{} --help", flags[0][0]));
        let entries = entries(&help);
        for line in flags {
            let entry = entries.iter().find(|entry| entry.iter().take(2).any(|word| *word == line[1]));
            assert!(entry.is_some_and(|entry| line[2..].iter().all(|word| entry.contains(word))), "{line:?}");
        }
    }
}

fn assert_has(record: &Value, keys: &str) {
    for key in keys.split_whitespace() {
        assert!(record.get(key).is_some(), "no {key} in {record}");
    }
}

#[test]
fn the_records_of_textures_keep_their_keys() {
    let sandbox = Sandbox::new();
    let record = |line: &str| sandbox.json(line).remove(0);
    let encoded = record("encode brick.png --role color --target desktop --max-size 32 -o a.ktx2");
    assert_has(
        &encoded,
        "input output format width height levels layers bytes bits_per_texel encode_seconds",
    );
    assert_has(&encoded, "psnr scored_on worst skipped role download_bytes");
    assert_has(&encoded["worst"], "level layer psnr");
    assert_has(&record("encode a.ktx2 -f bc7 -o a.dds"), "copied");

    let normals = record("encode brick_normal.png -f avq --normal-map --max-size 32 -o n.tnx");
    assert_has(&normals, "angular_error_degrees node_bits node_spacing");
    let described = record("info n.tnx");
    assert_has(&described, "input container format width height levels layers shape color_space alpha_mode");
    assert_has(&described, "normal_map bits_per_texel buffer_bytes");
    let transcoded = record("transcode n.tnx -f bc7 --device cpu -o n.ktx2");
    assert_has(&transcoded, "input output format width height levels layers bytes psnr worst device");

    let compared = record("compare foliage.png -f bc7 --max-size 32 --ssimulacra2");
    assert_has(
        &compared,
        "input variant format images bits_per_texel bytes ratio level levels psnr ssim max_error",
    );
    assert_has(&compared, "download_bits_per_texel download_bytes scored_on group pareto width height");
    assert_has(&compared, "encode_seconds alpha_psnr alpha_ssim ssimulacra2");
}

#[test]
fn the_records_of_models_and_projects_keep_their_keys() {
    let records = with_project(PROJECT).json("build");
    records.iter().for_each(|record| assert_has(record, "input output bytes encode_seconds skipped target"));
    let model = records.iter().find(|record| record.get("textures").is_some()).unwrap();
    let texture = &model["textures"][0];
    assert_has(texture, "image format role psnr");
    for costs in [&model["before"], &model["after"], &texture["before"], &texture["after"]] {
        assert_has(costs, "download_bytes gpu_bytes");
    }
}
