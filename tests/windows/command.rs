//! What differs on Windows: paths, files, standard output and the shell.

use crate::cli::{Sandbox, outcome};
use crate::common::*;
use crate::wine;
use serde_json::Value;
use std::process::Command;
use texnodal::{Format, Texture};

/// The command with the words of `line` as its arguments, in which `~` stands for a space.
fn texnodal(sandbox: &Sandbox, line: &str) -> Command {
    let mut command = wine(sandbox, "texnodal");
    command.args(line.split_whitespace().map(|word| word.replace('~', " ")));
    command
}

fn ok(sandbox: &Sandbox, line: &str) -> String {
    outcome(&mut texnodal(sandbox, line), 0).0
}

fn assert_fails(sandbox: &Sandbox, line: &str, status: i32, words: &str) {
    let errors = outcome(&mut texnodal(sandbox, line), status).1;
    assert!(errors.contains(words), "{line}: {errors}");
}

/// The inputs that `encode` did not skip.
fn encoded(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    let lines = ok(sandbox, &format!("encode {arguments} --json"));
    let records = lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    records
        .filter(|record| record["skipped"] == false)
        .map(|record| record["input"].as_str().unwrap().into())
        .collect()
}

/// The sandbox's full path, on the drive that Wine makes of the whole file system.
fn on_drive(sandbox: &Sandbox) -> String {
    format!("Z:{}", sandbox.0.path().display()).replace('/', r"\")
}

fn with_art() -> Sandbox {
    let sandbox = Sandbox::new();
    for name in ["art/f2.png", "art/F10.PNG", "art/f[1].png", "art/été/石 1.png"] {
        sandbox.write(name, crop("brick", 12, 8).to_png().unwrap());
    }
    sandbox
}

pub fn every_encoder_gives_the_recorded_bytes() {
    let table = outcome(&mut wine(&Sandbox::new(), "quality-table"), 0).0;
    assert_eq!(table, std::fs::read_to_string(root().join("tests/quality.tsv")).unwrap());
}

pub fn files_are_those_that_linux_writes() {
    let sandbox = Sandbox::new();
    hdr::scene(64, 32).save_exr(sandbox.path("sky.exr")).unwrap();
    sandbox.ok("encode foliage.png -f avq --mipmaps");
    for line in [
        "encode foliage.png -f avq --mipmaps -o out.tnx",
        "encode foliage.png --mipmaps --zstd -o out.ktx2",
        "encode brick_normal.png --normal-map --mipmaps -o out.dds",
        "encode brick.png --resize 100x60 -o out.astc",
        "encode sky.exr --cubemap --from-equirect --mipmaps -o out.ktx2",
        "transcode foliage.tnx -o out.ktx2",
        "decode foliage.tnx -o out.png",
    ] {
        let output = line.rsplit(' ').next().unwrap();
        sandbox.ok(line);
        let expected = sandbox.take(output);
        ok(&sandbox, line);
        assert!(sandbox.take(output) == expected, "{line}");
    }
}

pub fn paths_may_have_backslashes_and_any_letters() {
    let sandbox = with_art();
    let (input, full) = (r"art\été\石~1.png", on_drive(&sandbox));
    assert_eq!(encoded(&sandbox, &format!(r"{input} -f bc1 -o ünï\")), [r"art\été\石 1.png"]);
    let expected = sandbox.take("ünï/石 1.ktx2");
    sandbox.write("list.txt", "\u{feff}art\\été\\石 1.png\r\n");
    for arguments in [
        format!(r"{full}\{input} -o {full}\ünï"),
        format!(r"\\?\{full}\{input} -o \\?\{full}\ünï\石~1.ktx2"),
        r".\art/été\..\été/石~1.png -o ünï/石~1.ktx2".into(),
        "@list.txt -o ünï".into(),
    ] {
        ok(&sandbox, &format!("encode -f bc1 {arguments}"));
        assert!(sandbox.take("ünï/石 1.ktx2") == expected, "{arguments}");
    }
    assert_fails(&sandbox, r"info art\été\無.tnx", 1, r"art\été\無.tnx");
}

pub fn an_existing_file_is_replaced_whole_or_not_at_all() {
    let sandbox = Sandbox::new();
    sandbox.write("out/brick.tnx", vec![7; 1 << 20]);
    let format = || Texture::open(sandbox.path("out/brick.tnx")).unwrap().format();
    for wanted in [Format::Cd, Format::Vq] {
        ok(&sandbox, &format!(r"encode brick.png -f {wanted} -o out\brick.tnx"));
        assert_eq!(format(), wanted);
    }
    sandbox.write("cut.png", &sandbox.read("brick.png")[..999]);
    assert_fails(&sandbox, r"encode cut.png -o out\brick.tnx", 1, "cut.png");
    // Names that differ only in case are one file there.
    assert_fails(&sandbox, r"encode out\brick.tnx -f cd -o OUT\Brick.TNX", 2, "would replace an input");
    assert_eq!((format(), sandbox.path("out").read_dir().unwrap().count()), (Format::Vq, 1));
}

pub fn standard_output_is_binary() {
    let sandbox = Sandbox::new();
    // Text mode would change a line feed, and end at a Ctrl-Z. Both are in the signatures of these files.
    for line in ["encode brick.png -f bc1 --container ktx2 -o -", "decode brick.ktx2 --device cpu -o -"] {
        let [ours, theirs] =
            [sandbox.command(line), texnodal(&sandbox, line)].map(|mut command| command.output().unwrap());
        assert!(ours.status.success() && theirs.status.success(), "{line}");
        assert!(theirs.stdout.contains(&0x1a) && theirs.stdout == ours.stdout, "{line}");
        sandbox.write("brick.ktx2", theirs.stdout);
    }
}

pub fn a_batch_encodes_only_what_changed() {
    let sandbox = with_art();
    let again = || encoded(&sandbox, "art -f bc1 -o built --incremental");
    assert_eq!((again().len(), again().len()), (4, 0));
    sandbox.write("art/été/石 1.png", crop("flowers", 12, 8).to_png().unwrap());
    sandbox.take("built/f2.ktx2");
    sandbox.write("built/.texnodal-left", "half a file");
    assert_eq!(again(), [r"art\f2.png", r"art\été\石 1.png"]);
    assert!(sandbox.path("built/été/石 1.ktx2").exists() && !sandbox.path("built/.texnodal-left").exists());
}

pub fn wildcards_are_expanded() {
    let sandbox = with_art();
    let inputs = |pattern: &str| encoded(&sandbox, &format!("{pattern} -f bc1 -o built"));
    assert_eq!(inputs(r"art\*.png"), [r"art\F10.PNG", r"art\f2.png", r"art\f[1].png"]);
    assert_eq!(inputs(r"art\*\?~1.png"), [r"art\été\石 1.png"]);
    for start in [on_drive(&sandbox), format!(r"\\?\{}", on_drive(&sandbox))] {
        assert_eq!(inputs(&format!(r"{start}\art\f?.png")), [format!(r"{start}\art\f2.png")]);
    }
    assert!(ok(&sandbox, r"info built\f2.*").contains("bc1"));
    assert_eq!(ok(&sandbox, r"compare art\f2.png built\f*.ktx2 --device cpu --json").lines().count(), 3);
    assert_fails(&sandbox, r"encode art\*.jpg", 1, r"art\*.jpg: no file matches");
}
