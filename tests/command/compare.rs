use crate::cli::Sandbox;
use crate::common::*;
use serde_json::Value;
use texnodal::{Alpha, Format};

fn column(rows: &[Value], key: &str) -> Vec<String> {
    rows.iter().map(|row| row[key].to_string().replace('"', "")).collect()
}

fn number(row: &Value, key: &str) -> f64 {
    row[key].as_f64().unwrap()
}

#[test]
fn the_default_formats_suit_the_image_and_the_best_are_marked() {
    let sandbox = Sandbox::new();
    let rows = sandbox.json("compare foliage.png --device cpu --quality fast");
    assert_eq!(
        column(&rows, "variant").join(" "),
        "avq avq:1 avq:2 avq:4 avq:6 nvq nvq:4x2 vq cd cd:adaptive cd8 cd8:adaptive bc3 bc7 bc7:segtc astc astc:4x4 astc:8x8 uastc etc1s"
    );
    for row in &rows {
        let beats = |other: &Value| {
            number(other, "bits_per_texel") <= number(row, "bits_per_texel")
                && number(other, "psnr") > number(row, "psnr")
        };
        assert_eq!(row["pareto"], !rows.iter().any(beats));
        assert!(
            row["variant"] == "avq:1" || number(row, "alpha_psnr") > 25.0 && number(row, "alpha_ssim") > 0.9
        );
    }
}

#[test]
fn scores_are_the_librarys() {
    let (sandbox, source) = (Sandbox::new(), asset("foliage"));
    let (row, decoded) = (
        &sandbox.json("compare foliage.png --device cpu -f bc3")[0],
        round_trip(&source, &options(Format::Bc3).alpha(Alpha::Data)),
    );
    assert!((number(row, "psnr") - texnodal::psnr(&source, &decoded).unwrap()).abs() < 1e-9);
    assert!((number(row, "ssim") - texnodal::ssim(&source, &decoded).unwrap()).abs() < 1e-9);
    assert_eq!(
        (&row["max_error"], &row["bytes"], number(row, "ratio")),
        (&largest_difference(&source, &decoded).into(), &65536.into(), 4.0)
    );
}

#[test]
fn a_range_sweeps_the_codebook() {
    let rows = Sandbox::new().json("compare brick.png --device cpu -f vq:fast:256..8192");
    assert_eq!(
        column(&rows, "variant"),
        [256, 512, 1024, 2048, 4096, 8192].map(|size| format!("vq:fast:{size}"))
    );
    assert!(rows.is_sorted_by(|a, b| number(a, "psnr") < number(b, "psnr")));
}

#[test]
fn a_number_is_the_bits_of_avq_and_the_target_of_auto() {
    let rows =
        Sandbox::new().json("compare brick.png --device cpu --quality fast -f avq:1..4,avq:2.5,auto:36");
    assert_eq!(column(&rows, "variant").join(" "), "avq:1 avq:2 avq:4 avq:2.5 auto:36");
    for (row, bits) in rows.iter().zip([1.0, 2.0, 4.0, 2.5]) {
        assert!((bits - 0.1..bits).contains(&number(row, "bits_per_texel")), "{row}");
    }
    assert!(rows[4]["format"] == "avq" && (36.0..36.5).contains(&number(&rows[4], "psnr")));
}

#[test]
fn other_files_are_compared_with_the_first() {
    let sandbox = Sandbox::new();
    let encoded = sandbox.json("encode brick.png -f bc1 -o b.dds");
    let rows = sandbox.json("compare brick.png b.dds brick.png --device cpu");
    assert_eq!(column(&rows, "format"), ["bc1", "image"]);
    assert_eq!(
        (&rows[0]["psnr"], number(&rows[1], "psnr"), rows[0].get("encode_seconds")),
        (&encoded[0]["psnr"], 60.0, None)
    );
    crop("brick", 8, 8).save_png(sandbox.path("small.png")).unwrap();
    sandbox.says("compare brick.png small.png", 1, &["small.png: the size is 8x8"]);
    assert_eq!(sandbox.json("compare small.png -f cd --device cpu")[0]["ssim"], Value::Null);
}

#[test]
fn a_folder_gives_means() {
    let sandbox = Sandbox::new();
    let psnr =
        |input: &str| number(&sandbox.json(&format!("compare {input} -f cd:fast --device cpu"))[0], "psnr");
    let each = ["brick.png", "brick_normal.png", "flowers.png", "foliage.png"].map(psnr);
    assert!((psnr(".") - each.iter().sum::<f64>() / 4.0).abs() < 1e-9);
}

#[test]
fn the_name_of_a_preset_is_an_entry_with_the_same_options() {
    let sandbox = Sandbox::new();
    crop("brick", 48, 48).save_png(sandbox.path("small.png")).unwrap();
    let offered = sandbox.json("compare small.png --device cpu");
    let named =
        sandbox.json(&format!("compare small.png --device cpu -f {}", column(&offered, "variant").join(",")));
    assert_eq!(
        (column(&offered, "psnr"), column(&offered, "bytes")),
        (column(&named, "psnr"), column(&named, "bytes"))
    );
}

#[test]
fn a_file_has_one_figure_in_encode_and_compare() {
    let sandbox = Sandbox::new();
    sprites(48, 1).save_png(sandbox.path("sprite.png")).unwrap();
    for (source, flags, file) in [
        ("foliage.png", "-f cd", "a.tnx"),
        ("foliage.png", "-f nvq --alpha premultiply", "a.tnx"),
        ("foliage.png", "-f bc7 --alpha premultiply --color-space linear", "a.ktx2"),
        ("foliage.png", "-f bc3 --alpha data", "a.dds"),
        ("foliage.png", "-f bc7 --alpha ignore", "a.ktx2"),
        ("sprite.png", "-f bc1", "a.dds"),
        ("sprite.png", "-f bc1 --alpha data", "a.tnx"),
    ] {
        let encoded = &sandbox.json(&format!("encode {source} {flags} -o {file}"))[0];
        let compared = &sandbox.json(&format!("compare {source} {file} --device cpu"))[0];
        assert_eq!(encoded["psnr"], compared["psnr"], "{flags}");
    }
    sandbox.ok("encode foliage.png -f bc7 --alpha premultiply -o once.ktx2");
    assert_eq!(sandbox.json("compare once.ktx2 once.ktx2 --device cpu")[0]["psnr"], 60.0);
    let overruled = &sandbox.json("compare foliage.png once.ktx2 --alpha data --device cpu")[0];
    assert!(number(overruled, "psnr") < 35.0);
}
