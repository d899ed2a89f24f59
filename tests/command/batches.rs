use crate::cli::Sandbox;
use texnodal::Texture;

const ENCODE: &str = "encode art -o out -f cd --quality fast";

fn with_art() -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, asset) in [
        ("wall.PNG", "brick"),
        ("plants/leaf.png", "foliage"),
        ("plants/deep/no-extension", "flowers"),
        (".git/hidden.png", "brick"),
    ] {
        sandbox.write(&format!("art/{name}"), sandbox.read(&format!("{asset}.png")));
    }
    sandbox.write("art/README.txt", "notes");
    sandbox
}

fn encoded(sandbox: &Sandbox, line: &str) -> Vec<String> {
    let results = sandbox.json(line).into_iter().filter(|result| result["skipped"] == false);
    results.map(|result| result["output"].as_str().unwrap().replace('\\', "/")).collect()
}

#[test]
fn a_folders_tree_is_kept_under_any_memory_budget() {
    let sandbox = with_art();
    for budget in [1, 2048] {
        let outputs = encoded(&sandbox, &format!("{ENCODE} --memory-budget {budget}"));
        assert_eq!(outputs, ["out/plants/deep/no-extension.tnx", "out/plants/leaf.tnx", "out/wall.tnx"]);
    }
}

#[test]
fn one_bad_file_does_not_stop_the_rest() {
    let sandbox = with_art();
    sandbox.write("art/broken.jpg", "oops");
    sandbox.says(
        &format!("{ENCODE} missing"),
        1,
        &["broken.jpg: not an image", "missing: ", "3 encoded, 0 up to date, 2 failed"],
    );
    assert!(Texture::open(sandbox.path("out/wall.tnx")).is_ok() && !sandbox.path("out/broken.tnx").exists());
}

#[test]
fn collisions_are_refused_before_any_work() {
    let sandbox = with_art();
    sandbox.write("art/wall.jpg", sandbox.read("brick.png"));
    sandbox.says(ENCODE, 2, &["wall.PNG and ", "wall.jpg would both write"]);
    assert!(!sandbox.path("out").exists());
    sandbox.ok("encode brick.png -o brick.dds");
    for line in ["encode brick.dds -o art/../brick.dds", "encode flowers.png brick.dds --container dds"] {
        sandbox.says(line, 2, &["would replace an input"]);
    }
    assert!(!sandbox.path("flowers.dds").exists());
}

#[test]
fn incremental_redoes_exactly_what_changed() {
    let sandbox = with_art();
    let again = |flags: &str| encoded(&sandbox, &format!("{ENCODE} --incremental {flags}"));
    assert_eq!(again("").len(), 3);
    sandbox.write("art/wall.PNG", sandbox.read("brick.png"));
    assert_eq!(again("--threads 1").len(), 0, "neither a new date nor the threads are a change");
    sandbox.write("art/wall.PNG", sandbox.read("brick_normal.png"));
    assert_eq!(again(""), ["out/wall.tnx"]);
    sandbox.write("out/plants/leaf.tnx", "damaged");
    std::fs::remove_file(sandbox.path("out/wall.tnx")).unwrap();
    assert_eq!(again(""), ["out/plants/leaf.tnx", "out/wall.tnx"]);
    assert_eq!(again("--mipmaps").len(), 3);
}

#[test]
fn after_a_kill_no_file_is_partial_and_the_next_run_finishes() {
    let sandbox = Sandbox::new();
    (0..60).for_each(|i| sandbox.write(&format!("art/{i}.png"), sandbox.read("brick.png")));
    let (line, textures) = (format!("{ENCODE} --incremental --mipmaps"), || {
        let entries = sandbox.path("out").read_dir().into_iter().flatten().map(|entry| entry.unwrap().path());
        entries
            .filter(|path| path.extension().is_some_and(|extension| extension == "tnx"))
            .collect::<Vec<_>>()
    });
    for enough in [3, 15] {
        let mut child = sandbox.command(&line).stdout(std::process::Stdio::null()).spawn().unwrap();
        while textures().len() < enough && child.try_wait().unwrap().is_none() {}
        child.kill().unwrap();
        child.wait().unwrap();
        assert!(textures().len() >= enough, "the command ended before it was killed");
        assert!(textures().iter().all(|path| Texture::open(path).is_ok()));
    }
    sandbox.write("out/.texnodal-left", "half a file");
    assert!(encoded(&sandbox, &line).len() < 60);
    assert!(textures().len() == 60 && !sandbox.path("out/.texnodal-left").exists());
}
