//! Checks by programs that we did not write.

use crate::cli::{Sandbox, outcome};
use crate::common::*;
use crate::{files_in, script};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use texnodal::{Image, Texture};

/// What Pillow makes of each file.
fn by_pillow(paths: &[PathBuf]) -> Vec<Image> {
    let folder = tempfile::tempdir().unwrap();
    outcome(script("python3", "pillow_rgba.py").arg(folder.path()).args(paths), 0);
    let read = |number: usize| {
        let bytes = std::fs::read(folder.path().join(number.to_string())).unwrap();
        let [width, height] = [0, 4].map(|at| u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap()));
        Image::new(width, height, bytes[8..].into()).unwrap()
    };
    (0..paths.len()).map(read).collect()
}

pub fn images_load_as_in_pillow() {
    let name = |path: &Path| path.file_name().unwrap().to_str().unwrap().to_owned();
    let all = [files_in("pngsuite"), files_in("ordinary")].concat();
    let (high_range, paths): (Vec<_>, Vec<_>) =
        all.into_iter().partition(|path| name(path).ends_with(".hdr") || name(path).ends_with(".exr"));
    assert!(
        high_range
            .iter()
            .all(|path| Image::open(path).unwrap_err().to_string().contains("high dynamic range"))
    );
    let mut wrong = Vec::new();
    for (path, theirs) in paths.iter().zip(by_pillow(&paths)) {
        let (ours, name) = (Image::open(path).unwrap(), name(path));
        // Pillow truncates 16 bits where we round, and lossy decoders differ in their arithmetic.
        let agrees = match name.starts_with("jpeg") || name.contains("lossy") {
            true => texnodal::psnr(&theirs, &ours).unwrap() > 44.0,
            false => largest_difference(&ours, &theirs) <= u8::from(name.contains("16")),
        };
        wrong
            .extend((!agrees).then(|| {
                (name, largest_difference(&ours, &theirs), texnodal::psnr(&theirs, &ours).unwrap())
            }));
    }
    assert!(wrong.is_empty(), "{wrong:?}");
}

pub fn pillow_reads_our_dds() {
    let sandbox = Sandbox::new();
    let cases = [
        ("brick", "bc1 --color-space linear", 4),
        ("foliage", "bc3 --color-space linear", 4),
        ("brick", "bc4", 1),
        ("brick_normal", "bc5", 2),
        ("foliage", "bc7", 4),
        ("foliage", "rgba8", 4),
    ];
    for (asset, flags, channels) in cases {
        sandbox.ok(&format!("encode {asset}.png --mipmaps --resize 70x45 -o out.dds -f {flags}"));
        let (ours, theirs) = (
            Texture::open(sandbox.path("out.dds")).unwrap().decode(0, 0).unwrap(),
            by_pillow(&[sandbox.path("out.dds")]).remove(0),
        );
        let close = |(a, b): (&[u8; 4], &[u8; 4])| {
            (0..channels).all(|c| a[c].abs_diff(b[c]) <= if matches!(flags, "bc7" | "rgba8") { 0 } else { 1 })
        };
        assert!(theirs.width() == 70 && ours.pixels().iter().zip(theirs.pixels()).all(close), "{flags}");
    }
}

pub fn astcenc_reads_our_files_and_we_read_its() {
    let sandbox = Sandbox::new();
    let astcenc = |line: &str| {
        outcome(std::process::Command::new("astcenc").current_dir(&sandbox.0).args(line.split(' ')), 0)
    };
    crop("foliage", 75, 52).save_png(sandbox.path("small.png")).unwrap();
    for block in ["4x4", "6x5", "8x8", "12x10"] {
        sandbox.ok(&format!("encode small.png --block {block} -o ours.astc"));
        astcenc(&format!("-cs small.png theirs.astc {block} -thorough"));
        for name in ["ours.astc", "theirs.astc"] {
            astcenc(&format!("-ds {name} decoded.png"));
            let ours = Texture::open(sandbox.path(name)).unwrap().decode(0, 0).unwrap();
            assert!(
                largest_difference(&ours, &Image::open(sandbox.path("decoded.png")).unwrap()) <= 1,
                "{name} in {block}"
            );
        }
    }
    astcenc("-cH small.png hdr.astc 6x6 -fast");
    astcenc("-cl small.png volume.astc 4x4x4 -fast");
    sandbox.says("info hdr.astc", 1, &["hdr.astc", "HDR ASTC"]);
    sandbox.says("info volume.astc", 1, &["volume.astc", "3D ASTC"]);
}

pub fn ktx_parse_reads_our_ktx2() {
    let sandbox = Sandbox::new();
    // The numbers are Vulkan's for the format, and the Data Format Specification's for the rest.
    for (flags, expected) in [
        (
            "brick.png -f bc1",
            json!({ "vkFormat": 132, "model": 128, "transfer": 2, "flags": 0, "channels": [0], "layers": 0, "faces": 1, "scheme": 0 }),
        ),
        (
            "foliage.png -f bc3 --alpha premultiply",
            json!({ "vkFormat": 138, "model": 130, "transfer": 2, "flags": 1, "channels": [31, 0], "layers": 0, "faces": 1, "scheme": 0 }),
        ),
        (
            "brick.png flowers.png --array -f bc4",
            json!({ "vkFormat": 139, "model": 131, "transfer": 1, "flags": 0, "channels": [0], "layers": 2, "faces": 1, "scheme": 0 }),
        ),
        (
            "foliage.png -f astc --block 10x6",
            json!({ "vkFormat": 176, "model": 162, "transfer": 2, "flags": 0, "channels": [0], "layers": 0, "faces": 1, "scheme": 0 }),
        ),
        (
            "brick_normal.png --normal-map",
            json!({ "vkFormat": 141, "model": 132, "transfer": 1, "flags": 0, "channels": [0, 1], "layers": 0, "faces": 1, "scheme": 0 }),
        ),
        (
            "brick.png -f bc6h",
            json!({ "vkFormat": 143, "model": 133, "transfer": 1, "flags": 0, "channels": [128], "layers": 0, "faces": 1, "scheme": 0 }),
        ),
        (
            "brick.png --signed",
            json!({ "vkFormat": 144, "model": 133, "transfer": 1, "flags": 0, "channels": [192], "layers": 0, "faces": 1, "scheme": 0 }),
        ),
        (
            ". brick.png brick.png --cubemap --zstd",
            json!({ "vkFormat": 146, "model": 134, "transfer": 2, "flags": 0, "channels": [0], "layers": 0, "faces": 6, "scheme": 2 }),
        ),
    ] {
        sandbox.ok(&format!("encode {flags} --mipmaps --max-size 20 -o out.ktx2"));
        let mut read: Value =
            serde_json::from_str(&outcome(script("node", "ktx.mjs").arg(sandbox.path("out.ktx2")), 0).0)
                .unwrap();
        let texture = Texture::open(sandbox.path("out.ktx2")).unwrap();
        let lengths: Vec<_> = (0..5)
            .map(|level| texture.level_bytes(level, 0).unwrap().len() * texture.layers() as usize)
            .collect();
        assert_eq!(read.as_object_mut().unwrap().remove("levels").unwrap(), json!(lengths));
        assert_eq!(read, expected, "{flags}");
    }
}
