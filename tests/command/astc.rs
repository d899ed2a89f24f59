//! ASTC on the command line.

use crate::cli::Sandbox;
use crate::common::*;
use texnodal::{BlockSize, Format, Image, Texture};

#[test]
fn encode_writes_either_container_and_decode_reads_it() {
    let sandbox = Sandbox::new();
    let record = &sandbox.json("encode brick.png -f astc --mipmaps")[0];
    assert!(record["output"] == "brick.ktx2" && record["block"] == "6x6" && record["levels"] == 9);
    assert!(sandbox.ok("encode brick.png --block 8x8 -o brick.astc").contains("blocks of 8x8"));
    let facts = &sandbox.json("info brick.astc")[0];
    assert!(facts["container"] == "astc" && facts["block"] == "8x8" && facts["bits_per_texel"] == 2.0);
    assert_eq!(sandbox.says("decode brick.astc -o out.png", 0, &[]), "");
    let expected = round_trip(&asset("brick"), &options(Format::Astc).block(BlockSize::B8x8));
    assert!(Image::open(sandbox.path("out.png")).unwrap() == expected);

    assert_eq!(sandbox.json("encode brick.astc -f astc -o copy.ktx2")[0]["copied"], true);
    assert_eq!(sandbox.json("encode brick.astc -f astc --block 4x4 -o finer.ktx2")[0]["block"], "4x4");
    let record = &sandbox.json("encode brick.png -f astc --target-psnr 38 --quality fast")[0];
    assert!(record["psnr"].as_f64() >= Some(38.0) && record["block"] != "4x4", "{record}");
}

#[test]
fn what_astc_cannot_do_is_said() {
    let sandbox = Sandbox::new();
    sandbox.says("encode brick.png -f astc", 0, &["256x256 is not whole blocks of 6x6", "--resize blocks"]);
    assert_eq!(sandbox.says("encode brick.png -f astc --resize blocks", 0, &[]), "");
    sandbox.says("encode brick_normal.png --normal-map --block 4x4 -o n.astc", 0, &["is read as sRGB"]);
    sandbox.says(
        "encode foliage.png -f astc --block 12x12",
        0,
        &["leaks alpha", "8x8 or less", "a smaller --block"],
    );
    for (line, status, words) in [
        ("encode brick.png -f astc -o out.tnx", 2, "write a .ktx2"),
        ("encode brick.png -f astc -o out.dds", 2, "write a .ktx2"),
        ("encode brick.png --mipmaps -o out.astc", 2, "no mips or layers"),
        ("encode brick.png -f astc --block 7x7", 2, "10x10"),
        ("encode brick.png -f bc7 --block 4x4", 2, "--block does not apply to bc7"),
        ("shader -f astc", 2, "upload_native"),
        ("shader brick.ktx2 --compute", 2, "upload_native"),
        ("decode brick.ktx2 --device gpu -o out.png", 1, "--device auto or cpu"),
        ("compare brick.png -f astc:8x8..4x4", 2, "the range is empty"),
    ] {
        sandbox.says(line, status, &[words]);
    }
}

#[test]
fn compare_takes_a_range_of_footprints() {
    let sandbox = Sandbox::new();
    crop("foliage", 60, 60).save_png(sandbox.path("small.png")).unwrap();
    let rows = sandbox
        .json("compare small.png -f astc:4x4..12x12:segtc --alpha straight --device cpu --report out.html");
    let labels: Vec<_> = BlockSize::ALL.iter().map(|block| format!("astc:{block}:segtc")).collect();
    assert!(rows.iter().map(|row| &row["variant"]).eq(&labels));
    let alone = &sandbox.json("encode small.png -f astc --block 10x6 --method segtc")[0];
    assert_eq!(rows[BlockSize::B10x6 as usize]["psnr"], alone["psnr"]);
    assert!(String::from_utf8(sandbox.read("out.html")).unwrap().contains("chosen partitions"));
}

#[test]
fn transcode_makes_blocks_of_4x4() {
    let sandbox = Sandbox::new();
    sandbox.ok("encode foliage.png -f cd");
    sandbox.ok("transcode foliage.tnx -f astc --device cpu -o out.astc");
    let [small, native] = ["foliage.tnx", "out.astc"].map(|name| Texture::open(sandbox.path(name)).unwrap());
    assert!(native == small.transcode(Format::Astc).unwrap() && native.block_size() == (4, 4));
    assert!(sandbox.ok("transcode out.astc -f bc7").contains("on the CPU"));
}
