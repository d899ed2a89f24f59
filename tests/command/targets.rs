//! What `encode` says of sizes, targets and the worst surface.

use crate::cli::Sandbox;
use crate::common::*;

#[test]
fn the_worst_layer_is_printed_and_warned_of_although_the_mean_is_good() {
    let (sandbox, mut random) = (Sandbox::new(), Random(1));
    let busy = image(32, 32, |_, _| [100, 100, 100 + (random.bits() % 90) as u8, 255]);
    image(32, 32, |_, _| [0, 0, 0, 255]).save_png(sandbox.path("flat.png")).unwrap();
    busy.save_png(sandbox.path("busy.png")).unwrap();
    let line = format!(
        "encode flat.png busy.png {} --array -f vq --codebook 2 -o a.tnx",
        ["flat.png"; 14].join(" ")
    );
    let record = &sandbox.json(&line)[0];
    let (mean, worst) = (record["psnr"].as_f64().unwrap(), record["worst"]["psnr"].as_f64().unwrap());
    assert!(mean > 30.0 && (mean - worst - 10.0 * 16_f64.log10()).abs() < 0.01, "{record}");
    assert_eq!((&record["worst"]["level"], &record["worst"]["layer"]), (&0.into(), &1.into()));
    assert!(sandbox.ok(&line).contains(&format!("at worst {worst:.2} dB in layer 1")));
    sandbox.says(&line, 0, &["poor result for layer 1"]);
}

#[test]
fn the_empty_part_of_an_atlas_does_not_flatter_the_worst_score() {
    let (sandbox, mut random) = (Sandbox::new(), Random(2));
    let atlas = image(128, 128, |x, y| if x < 8 && y < 8 { random.rgb() } else { [0; 4] });
    atlas.save_png(sandbox.path("atlas.png")).unwrap();
    let record = &sandbox.json("encode atlas.png -f bc7")[0];
    assert!(
        record["psnr"].as_f64() > Some(30.0) && record["worst"]["psnr"].as_f64() < Some(25.0),
        "{record}"
    );
    assert!(sandbox.ok("encode atlas.png -f bc7").contains("dB where something shows"));
    sandbox.says("encode atlas.png -f bc7", 0, &["poor result"]);
}

#[test]
fn a_size_just_under_the_least_gives_the_least_and_a_warning() {
    let sandbox = Sandbox::new();
    image(32, 32, |_, _| [128, 128, 255, 255]).save_png(sandbox.path("flat.png")).unwrap();
    sandbox.says(
        "encode flat.png -f avq --bits 2 --normal-map",
        0,
        &["warning", "allows 256 bytes", "the least"],
    );
    assert!(sandbox.read("flat.tnx").len() < 700);
    assert_eq!(sandbox.json("info flat.tnx")[0]["normal_map"], true);
    sandbox.says("encode brick.png -f avq --bits 0.1", 1, &["brick.png", "cannot be met"]);
}

#[test]
fn bits_limit_a_target_and_a_missed_target_is_not_silent() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.says("encode brick.png -f avq:fast --target-psnr 35 --bits 8", 0, &[]), "");
    assert!(sandbox.read("brick.tnx").len() < 4 * 256 * 256 / 8);
    sandbox.says("encode brick.png -f avq:fast --target-psnr 55 --bits 3", 0, &["55", "is not reached"]);
    assert!(sandbox.read("brick.tnx").len() <= 3 * 256 * 256 / 8);
}

#[test]
fn avq_is_suggested_once_and_only_when_nvq_was_not_asked_for() {
    let sandbox = Sandbox::new();
    let suggestions = |line| sandbox.says(line, 0, &[]).matches("-f avq is smaller and better").count();
    assert_eq!(suggestions("encode brick.png brick_normal.png --quality fast -o out/"), 1);
    assert_eq!(suggestions("encode brick.png --quality fast -f nvq"), 0);
    assert_eq!(suggestions("encode brick.png --quality fast -o a.dds"), 0);
}
