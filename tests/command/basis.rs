use crate::cli::{Sandbox, outcome};
use texnodal::Texture;

#[test]
fn every_command_takes_both_formats() {
    let sandbox = Sandbox::new();
    for format in ["uastc", "etc1s"] {
        let record = &sandbox.json(&format!("encode foliage.png -f {format} --mipmaps"))[0];
        assert_eq!(record["output"], "foliage.ktx2");
        let facts = &sandbox.json("info foliage.ktx2")[0];
        assert!(
            facts["format"] == format && facts["levels"] == 9 && facts["alpha_mode"] == "straight",
            "{facts}"
        );
        sandbox.ok("decode foliage.ktx2 -o back.png");
        assert_eq!(sandbox.json("encode foliage.ktx2 -f bc3 -o again.dds")[0]["levels"], 9);
        assert_eq!(sandbox.json(&format!("encode foliage.ktx2 -f {format} -o copy.ktx2"))[0]["copied"], true);
        assert!(sandbox.json("transcode foliage.ktx2 -o bc7.ktx2")[0]["psnr"].as_f64() > Some(40.0));
        sandbox.says(&format!("encode brick.png -f {format} -o out.dds"), 2, &[format, ".ktx2"]);
        sandbox.says(&format!("encode brick.png -f {format} --resize 30x30"), 0, &["glTF", "--resize mult4"]);
    }
    sandbox.says("encode brick.png -f etc1s --zstd", 2, &["--zstd", "--rdo"]);
}

#[test]
fn etc1s_is_called_poor_only_for_its_first_level() {
    let sandbox = Sandbox::new();
    sandbox.says("encode flowers.png -f etc1s", 0, &["poor result", "-f uastc"]);
    let (line, warnings) = outcome(&mut sandbox.command("encode foliage.png -f etc1s --mipmaps --json"), 0);
    let record: serde_json::Value = serde_json::from_str(&line).unwrap();
    assert!(record["worst"]["psnr"].as_f64().unwrap() < 30.0 && warnings.is_empty(), "{warnings}");
}

#[test]
fn the_size_of_etc1s_is_that_of_its_file() {
    let sandbox = Sandbox::new();
    let record = &sandbox.json("encode brick.png -f etc1s --rdo 50")[0];
    let bytes = sandbox.read("brick.ktx2").len() as f64;
    assert_eq!(record["bits_per_texel"], 8.0 * bytes / 65536.0);
    assert_eq!(sandbox.json("info brick.ktx2")[0]["bits_per_texel"], record["bits_per_texel"]);
    let rows = sandbox.json("compare brick.png -f etc1s:rdo=50,etc1s:rdo=50:to=bc7 --device cpu");
    // A row leaves out the container's header.
    assert!((bytes - 300.0..bytes).contains(&rows[0]["bytes"].as_f64().unwrap()), "{}", rows[0]);
    assert!(rows.iter().all(|row| row["download_bytes"] == rows[0]["bytes"]) && rows[1]["bytes"] == 65536);
}

#[test]
fn bytes_do_not_depend_on_the_simd_level() {
    let sandbox = Sandbox::new();
    for flags in [
        "foliage.png -f uastc --quality best",
        "brick.png -f uastc --rdo 25",
        "foliage.png -f etc1s --rdo 5",
        "brick.png -f etc1s --quality best --metric rgb",
    ] {
        let line = format!("encode {flags} --max-size 120 -o -");
        crate::simd::assert_same_at_every_level(&sandbox, &line, |file| Texture::from_bytes(&file).unwrap());
    }
}
