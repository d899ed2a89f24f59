use crate::cli::Sandbox;

#[test]
fn wrong_usage_exits_with_2_and_writes_nothing() {
    let sandbox = Sandbox::new();
    for (line, words) in [
        ("encode brick.png -f bc9", "possible values"),
        ("encode brick.png -f bc7 --codebook 16", "--codebook does not apply to bc7"),
        ("encode brick.png -f cd -o a.dds", ".tnx"),
        ("encode brick.png -o a.png", ".tnx, .dds, .ktx2 or .astc"),
        ("encode brick.png -o a.dds --zstd", "--zstd needs"),
        ("encode brick.png flowers.png -o a.tnx", "--array"),
        ("encode brick.png --threads 0", "--threads"),
        ("compare brick.png -f vq:9000", "-f vq:9000: --codebook must be"),
        ("compare brick.png -f cd:soon", "-f cd:soon"),
        ("compare brick.png --report brick.png", "would replace an input"),
        ("decode a.tnx -o a.jpg", ".png"),
        ("shader -f cd --name 9", "must start with a letter"),
        ("view brick.png -f cd,vq,nvq", "two sides"),
    ] {
        sandbox.says(line, 2, &[words]);
    }
    assert_eq!(sandbox.path("").read_dir().unwrap().count(), 4);
}

#[test]
fn bad_files_get_one_line_that_names_them() {
    let sandbox = Sandbox::new();
    sandbox.write("empty.png", "");
    sandbox.write("text.png", "not pixels");
    sandbox.write("cut.png", &sandbox.read("brick.png")[..5000]);
    sandbox.ok("encode flowers.png -f cd");
    sandbox.write("cut.tnx", &sandbox.read("flowers.tnx")[..5000]);
    for (line, words) in [
        ("encode empty.png", "empty.png: the file is empty"),
        ("encode text.png", "text.png: not an image"),
        ("encode cut.png", "cut.png: the PNG file is truncated"),
        ("encode gone.png", "gone.png: "),
        ("encode brick.png -o text.png/a.tnx", "text.png/a.tnx: cannot make the folder text.png"),
        ("encode foliage.png -f bc1", "foliage.png: the image has soft alpha"),
        ("info cut.tnx", "cut.tnx: the file is truncated"),
        ("info brick.png", "brick.png: this is a plain image"),
        ("info .", "is a folder"),
        (
            "decode flowers.tnx --device cpu -o text.png/a.png",
            "text.png/a.png: cannot make the folder text.png",
        ),
        ("compare brick.png text.png", "text.png: not an image"),
    ] {
        assert_eq!(sandbox.says(line, 1, &[words]).lines().count(), 1, "{line}");
    }
}

#[cfg(target_os = "linux")]
mod on_linux {
    use crate::cli::{Sandbox, outcome};
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::fs::PermissionsExt;
    use std::process::Command;

    /// Runs the command after some shell `limits`, expects status 1, and returns standard error.
    fn fails_under(sandbox: &Sandbox, limits: &str, line: &str) -> String {
        let script = format!("{limits}; exec \"$0\" {line}");
        outcome(
            Command::new("sh").current_dir(&sandbox.0).args(["-c", &script, env!("CARGO_BIN_EXE_texnodal")]),
            1,
        )
        .1
    }

    #[test]
    fn a_header_that_claims_too_much_is_refused_in_256_mib() {
        let sandbox = Sandbox::new();
        // A TGA image takes memory only as its pixels arrive.
        let cases = [
            (60_000_u16, ["beyond the limit of 16384x16384"; 2]),
            (16_000, ["is truncated", "not enough memory"]),
        ];
        for (side, words) in cases {
            let [low, high] = side.to_le_bytes();
            sandbox.write(
                "huge.tga",
                [0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, low, high, low, high, 32, 8, 1, 2, 3],
            );
            let mut png = sandbox.read("brick.png");
            png[16..24].copy_from_slice([u32::from(side).to_be_bytes(); 2].as_flattened());
            let checksum = crc32fast::hash(&png[12..29]);
            png[29..33].copy_from_slice(&checksum.to_be_bytes());
            sandbox.write("huge.png", png);
            for (name, words) in ["huge.tga", "huge.png"].into_iter().zip(words) {
                let errors = fails_under(&sandbox, "ulimit -v 262144", &format!("encode {name} --threads 1"));
                assert!(errors.contains(words) && errors.contains(name), "{errors}");
            }
        }
    }

    #[test]
    fn a_full_disk_leaves_the_old_file_whole() {
        let sandbox = Sandbox::new();
        sandbox.write("brick.tnx", "old");
        let errors = fails_under(&sandbox, "trap '' XFSZ; ulimit -f 8", "encode brick.png -f cd");
        assert!(errors.starts_with("error: brick.tnx: ") && errors.lines().count() == 1, "{errors}");
        assert_eq!(
            (sandbox.read("brick.tnx"), sandbox.path("").read_dir().unwrap().count()),
            (b"old".into(), 5)
        );
    }

    #[test]
    fn a_closed_pipe_is_one_line_and_no_panic() {
        let sandbox = Sandbox::new();
        for line in ["encode flowers.png -f cd", "info flowers.tnx", "shader -f cd", "completions zsh"] {
            let (reader, writer) = std::io::pipe().unwrap();
            drop(reader);
            assert_eq!(
                outcome(sandbox.command(line).stdout(writer), 1).1,
                "error: standard output: Broken pipe (os error 32)\n"
            );
        }
    }

    #[test]
    fn odd_names_links_and_permissions_survive() {
        let sandbox = Sandbox::new();
        let name = std::path::Path::new(std::ffi::OsStr::from_bytes(b"my \xff br\xc3\xadck.PNG"));
        std::fs::rename(sandbox.path("flowers.png"), sandbox.path("").join(name)).unwrap();
        outcome(sandbox.command("encode -f cd --json --incremental").arg(name), 0);
        let mode =
            |path: &std::path::Path| sandbox.path("").join(path).metadata().unwrap().permissions().mode();
        sandbox.write("real.tnx", "old");
        assert_eq!(mode(&name.with_extension("tnx")), mode("real.tnx".as_ref()));
        std::os::unix::fs::symlink("real.tnx", sandbox.path("link.tnx")).unwrap();
        sandbox.ok("encode brick.png -f cd -o link.tnx");
        assert!(sandbox.path("link.tnx").is_symlink() && sandbox.read("real.tnx").len() > 1000);
        sandbox.says("encode real.tnx -o link.tnx", 2, &["would replace an input"]);
    }
}
