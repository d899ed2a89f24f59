use crate::cli::Sandbox;
use texnodal::Texture;

#[test]
fn encode_prints_the_size_after_compression() {
    let sandbox = Sandbox::new();
    let packed = &sandbox.json("encode brick.png -f bc7 --rdo 20 --zstd -o packed.ktx2")[0];
    assert_eq!(packed["download_bytes"], sandbox.read("packed.ktx2").len());
    assert_eq!(sandbox.json("encode brick.png --rdo 20 -o plain.dds")[0]["download_bytes"], packed["bytes"]);
    assert!(sandbox.ok("encode brick.png -f bc1 --rdo 20").contains(" KiB after Zstandard"));
    assert_eq!(sandbox.json("encode brick.png -f bc1")[0].get("download_bytes"), None);
    // Blocks that would have been copied are encoded again.
    assert_eq!(sandbox.json("encode brick.ktx2 -f bc1 --rdo 50 -o again.ktx2")[0].get("copied"), None);
    sandbox.says("encode brick.png -f avq --rdo 20", 2, &["--rdo", "avq"]);
}

#[test]
fn compare_sweeps_it() {
    let rows = Sandbox::new().json("compare brick.png -f bc1,bc1:rdo=20..80 --device cpu");
    assert_eq!(rows[3]["variant"], "bc1:rdo=80");
    assert!(rows.is_sorted_by(|a, b| a["download_bytes"].as_u64() > b["download_bytes"].as_u64()));
}

#[test]
fn bytes_do_not_depend_on_the_simd_level() {
    let sandbox = Sandbox::new();
    for flags in [
        "brick.png -f bc1",
        "foliage.png -f bc3",
        "brick_normal.png -f bc5 --normal-map",
        "foliage.png -f bc7 --quality best",
        "brick.png -f astc",
    ] {
        let line = format!("encode {flags} --rdo 25 --max-size 120 -o -");
        crate::simd::assert_same_at_every_level(&sandbox, &line, |file| Texture::from_bytes(&file).unwrap());
    }
}
