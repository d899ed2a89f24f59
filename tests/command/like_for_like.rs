//! `compare` scores what will ship, says what it scored, and ranks only what was scored alike.

use crate::cli::Sandbox;
use crate::common::*;
use serde_json::Value;

fn compare(sandbox: &Sandbox, line: &str) -> Vec<Value> {
    sandbox.json(&format!("compare {line} --device cpu"))
}

fn number(row: &Value, key: &str) -> f64 {
    row[key].as_f64().unwrap_or_else(|| panic!("no {key} in {row}"))
}

fn assert_same(a: &Value, b: &Value, key: &str) {
    assert!((number(a, key) - number(b, key)).abs() < 1e-9, "{key} differs between\n{a}\n{b}");
}

#[test]
fn the_same_flags_give_the_figure_of_encode() {
    let sandbox = Sandbox::new();
    hdr::scene(40, 24).save_exr(sandbox.path("sky.exr")).unwrap();
    sandbox.ok("encode brick.png flowers.png --array --max-size 64 --mipmaps -f rgba8 -o layers.ktx2");
    for (source, flags) in [
        ("foliage.png", "-f avq:3 --alpha straight"),
        ("foliage.png", "-f avq:3 --alpha data --mipmaps --wrap repeat"),
        ("foliage.png", "-f bc7 --alpha premultiply --flip-y --quality fast"),
        ("brick.png", "-f astc --block 10x10 --resize blocks --metric perceptual"),
        ("brick.png", "-f bc4 --swizzle ggg1 --max-size 100"),
        ("brick_normal.png", "-f astc --normal-map --swizzle rrrg --invert-green"),
        ("layers.ktx2", "-f bc1"),
        ("sky.exr", "-f bc6h --signed --resize 20x12"),
    ] {
        let file = if flags.contains("avq") { "a.tnx" } else { "a.ktx2" };
        let encoded = &sandbox.json(&format!("encode {source} {flags} -o {file}"))[0];
        let rows = compare(&sandbox, &format!("{source} {file} {flags}"));
        let score = if source == "sky.exr" { "mpsnr" } else { "psnr" };
        for row in &rows {
            assert_same(row, encoded, score);
            assert_same(row, encoded, "bits_per_texel");
            assert_eq!(row["group"], 0, "{flags}");
        }
        assert_same(&rows[0], &rows[1], "download_bytes");
    }
}

#[test]
fn each_says_what_it_scored() {
    let sandbox = Sandbox::new();
    assert!(sandbox.ok("encode foliage.png -f bc3").contains(" dB on RGBA without hidden colour"));
    let table = sandbox.ok("compare foliage.png -f bc3 --device cpu");
    assert!(
        table.contains("Scored on RGBA with alpha as data.") && table.contains("No row has mips."),
        "{table}"
    );
}

#[test]
fn a_flag_goes_to_the_entries_that_take_it() {
    let sandbox = Sandbox::new();
    let rows = compare(&sandbox, "brick.png -f avq,avq:1,bc1,cd:greedy --bits 2 --quality fast");
    assert_eq!(
        rows.iter().map(|row| number(row, "bits_per_texel").round()).collect::<Vec<_>>(),
        [2.0, 1.0, 4.0, 3.0]
    );
    sandbox.says("compare brick.png -f bc1 --bits 2", 2, &["--bits applies to no entry"]);
    sandbox.says("compare brick.png -f avq --bits 0", 2, &["-f avq", "--bits"]);
}

#[test]
fn rows_of_other_channels_or_pictures_are_ranked_apart() {
    let sandbox = Sandbox::new();
    let rows = compare(&sandbox, "brick.png -f bc4,bc1,bc5,bc7,bc7:flip_y --quality fast");
    let standing = |row: &Value| format!("{} {}", row["scored_on"].as_str().unwrap(), row["pareto"]);
    assert_eq!(
        rows.iter().map(standing).collect::<Vec<_>>(),
        ["red false", "RGB true", "red and green false", "RGB true", "RGB, of another picture (2) false"]
    );
    let of_grey = compare(&sandbox, "brick.png -f bc4,bc1 --swizzle ggg1");
    assert_eq!(
        [&of_grey[0]["pareto"], &of_grey[1]["pareto"]],
        [true, false],
        "for grey, red is all there is"
    );
}

#[test]
fn normal_maps_are_ranked_by_angle_whatever_their_channels() {
    let sandbox = Sandbox::new();
    let encoded =
        &sandbox.json("encode brick_normal.png -f astc:4x4 --normal-map --swizzle rrrg -o packed.ktx2")[0];
    assert_eq!(sandbox.json("info packed.ktx2")[0]["swizzle"], "rrrg");
    // Neither of these can record the swizzle.
    sandbox.ok("encode brick_normal.png -f astc:4x4 --normal-map --swizzle rrrg -o packed.astc");
    sandbox.ok("encode brick_normal.png -f bc3 --normal-map --swizzle 1g0r -o packed.dds");
    let files = "brick_normal.png packed.ktx2 packed.astc packed.dds";
    let rows = compare(&sandbox, &format!("{files} --normal-map -f bc4,bc5,bc1"));
    let [bc4, bc5, bc1, ktx2, astc, dds] =
        [0, 1, 2, 3, 4, 5].map(|at| number(&rows[at], "angular_error_degrees"));
    assert!(bc5 < bc1 && bc1 < bc4 && (ktx2 - astc).abs() < 0.02 && dds < bc1, "{rows:?}");
    assert!(rows.iter().all(|row| row["group"] == 0));
    assert!(
        rows.iter()
            .all(|row| number(row, "max_angular_error_degrees") > number(row, "angular_error_degrees"))
    );
    assert_eq!(rows[0]["pareto"], false, "bc4 has the best PSNR, and the worst angle");
    let unflagged = &compare(&sandbox, "brick_normal.png packed.ktx2")[0];
    ["psnr", "angular_error_degrees"].into_iter().for_each(|key| assert_same(unflagged, encoded, key));

    sandbox.ok("decode packed.ktx2 --normal-map --device cpu -o unpacked.png");
    let unpacked = &compare(&sandbox, "brick_normal.png unpacked.png --normal-map")[0];
    assert!((number(unpacked, "angular_error_degrees") - ktx2).abs() < 0.1);
    sandbox.says("compare brick_normal.png -f bc5 --device cpu", 0, &["looks like a normal map"]);
    assert_eq!(sandbox.says("compare brick.png -f bc5 --device cpu", 0, &[]), "");
}

#[test]
fn the_download_is_what_zstd_writes() {
    let sandbox = Sandbox::new();
    let written =
        number(&sandbox.json("encode foliage.png -f bc7 --alpha data --zstd -o a.ktx2")[0], "bytes");
    let download = number(&compare(&sandbox, "foliage.png -f bc7")[0], "download_bytes");
    assert!(download < 60000.0 && (100.0..300.0).contains(&(written - download)), "{download} of {written}");
}

#[test]
fn ssimulacra2_is_the_crates() {
    let (sandbox, source) = (Sandbox::new(), asset("flowers"));
    let frame = |image: &texnodal::Image| {
        use ssimulacra2::{ColorPrimaries, Rgb, TransferCharacteristic};
        let values =
            image.pixels().iter().map(|&[r, g, b, _]| [r, g, b].map(|value| f32::from(value) / 255.0));
        Rgb::new(values.collect(), 256, 256, TransferCharacteristic::SRGB, ColorPrimaries::BT709).unwrap()
    };
    let decoded = round_trip(&source, &options(texnodal::Format::Bc1));
    let theirs = ssimulacra2::compute_frame_ssimulacra2(frame(&source), frame(&decoded)).unwrap();
    let rows = compare(&sandbox, "flowers.png flowers.png -f bc1 --ssimulacra2");
    assert!((number(&rows[0], "ssimulacra2") - theirs).abs() < 0.3, "{} against {theirs}", rows[0]);
    assert_eq!(rows[1]["ssimulacra2"], 100.0);

    // The colour that is bled under clear texels counts only if alpha is data.
    sandbox.ok("encode foliage.png -f rgba8 -o bled.ktx2");
    let score = |flags| {
        number(&compare(&sandbox, &format!("foliage.png bled.ktx2 --ssimulacra2 {flags}"))[0], "ssimulacra2")
    };
    assert!(score("") == 100.0 && score("--alpha data") < 50.0);
    crop("brick", 7, 30).save_png(sandbox.path("thin.png")).unwrap();
    assert_eq!(compare(&sandbox, "thin.png -f bc1 --ssimulacra2")[0].get("ssimulacra2"), None);
}

#[test]
fn a_transcoded_entry_is_scored_against_the_source() {
    let sandbox = Sandbox::new();
    sandbox.ok("encode brick.png -f avq:2");
    sandbox.ok("transcode brick.tnx --device cpu");
    let rows = compare(&sandbox, "brick.png brick.ktx2 -f avq:2,avq:2:to=bc7");
    assert_same(&rows[1], &rows[2], "psnr");
    assert_same(&rows[1], &rows[2], "bytes");
    assert_same(&rows[1], &rows[0], "download_bytes");
    assert_eq!([&rows[1]["format"], &rows[1]["transcoded_from"]], ["bc7", "avq"]);
    sandbox.says("compare brick.png -f avq:to=vq", 2, &["nothing transcodes to", "bc7"]);
    sandbox.says("compare foliage.png -f avq:to=bc1", 1, &["foliage.png", "alpha"]);
}

#[test]
fn a_file_in_whole_blocks_is_held_against_its_source() {
    let sandbox = Sandbox::new();
    crop("brick", 50, 45).save_png(sandbox.path("odd.png")).unwrap();
    for (flags, size) in [("-f astc --resize blocks", "54x48"), ("-f bc7 --resize mult4", "52x48")] {
        let encoded = &sandbox.json(&format!("encode odd.png {flags} -o a.ktx2"))[0];
        let rows = compare(&sandbox, "odd.png a.ktx2 -f bc1");
        assert_same(&rows[1], encoded, "psnr");
        assert_eq!(rows[1]["scored_on"], format!("RGB, of the source resized to {size}"));
    }
    sandbox.ok("encode odd.png -f bc7 --resize pow2 -o a.ktx2");
    sandbox.says("compare odd.png a.ktx2", 1, &["a.ktx2: the size is 64x32", "--resize"]);
    assert!(number(&compare(&sandbox, "odd.png a.ktx2 --resize pow2")[0], "psnr") > 35.0);
}

#[test]
fn any_level_can_be_scored() {
    let sandbox = Sandbox::new();
    let encoded = &sandbox.json("encode brick.png -f bc1 --mipmaps -o a.ktx2")[0];
    let level = &encoded["worst"]["level"];
    for row in compare(&sandbox, &format!("brick.png a.ktx2 -f bc1 --level {level}")) {
        assert_same(&row, &encoded["worst"], "psnr");
        assert_eq!((&row["level"], number(&row, "bits_per_texel")), (level, 4.0));
        assert_eq!(row["width"], 256 >> level.as_u64().unwrap());
    }
    sandbox.says("compare brick.png a.ktx2 --level 9", 1, &["a.ktx2", "there is no level 9"]);

    // The levels of a format of variable rate make up its buffer, but for its directory and padding.
    sandbox.ok("encode brick.png -f avq --mipmaps");
    let bytes =
        |level| number(&compare(&sandbox, &format!("brick.png brick.tnx --level {level}"))[0], "bytes");
    let rest = number(&sandbox.json("info brick.tnx")[0], "buffer_bytes") - (0..9).map(bytes).sum::<f64>();
    assert!((256.0..420.0).contains(&rest), "{rest}");
}

#[test]
fn folders_are_matched_by_name() {
    let sandbox = Sandbox::new();
    sandbox.write("art/wall.png", sandbox.read("brick.png"));
    sandbox.write("art/garden/wall.png", sandbox.read("flowers.png"));
    let encoded = sandbox.json("encode art -f bc1 -o built");
    let mean = (number(&encoded[0], "psnr") + number(&encoded[1], "psnr")) / 2.0;
    let rows = compare(&sandbox, "art built -f bc1");
    assert_eq!((rows.len(), &rows[1]["variant"], &rows[1]["images"]), (2, &"built".into(), &2.into()));
    assert!(rows.iter().all(|row| (number(row, "psnr") - mean).abs() < 1e-9));
    assert_eq!(compare(&sandbox, "built built")[0]["psnr"], 60.0);

    sandbox.ok("encode art -f cd:fast -o built");
    let labels: Vec<_> = compare(&sandbox, "art built").iter().map(|row| row["variant"].clone()).collect();
    assert_eq!(labels, ["built/*.ktx2", "built/*.tnx"]);
    sandbox.take("built/wall.tnx");
    sandbox.says(
        "compare art built --device cpu",
        1,
        &["art/wall.png: built/*.tnx has no file of this name"],
    );
    sandbox.says("compare art brick.png", 2, &["only one of art and brick.png is a folder"]);
}
