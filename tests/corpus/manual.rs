//! The manual and the command's help: their commands run, and their links lead somewhere.

use crate::cli::{Sandbox, outcome};
use crate::common::*;
use crate::examples::example;
use crate::windows::Window;
use std::path::{Path, PathBuf};

/// Commands that cannot run inside a test, each with the script that runs it and the words by which that does.
const RUN_ELSEWHERE: [(&str, &str, &str); 2] =
    [("scripts/test", ".ci/run", "scripts/test"), ("bench/", ".ci/slow", "grep -h '^bench/'")];

fn pages() -> Vec<PathBuf> {
    let manual = root().join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let others = ["", "bench", "bevy", "python", "web"].map(|folder| root().join(folder).join("README.md"));
    manual.filter(|path| path.extension().is_some_and(|end| end == "md")).chain(others).collect()
}

fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(root().join(path)).unwrap()
}

/// The fenced blocks of one language.
fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

/// A folder with what a reader has: the assets under these names, and a panorama.
fn reader_folder(art: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    for entry in root().join("assets").read_dir().unwrap().map(Result::unwrap) {
        sandbox
            .write(&format!("{art}/{}", entry.file_name().display()), std::fs::read(entry.path()).unwrap());
    }
    hdr::scene(128, 64).save_exr(sandbox.path("sky.exr")).unwrap();
    sandbox
}

fn run(sandbox: &Sandbox, line: &str) {
    if let Some((_, script, words)) = RUN_ELSEWHERE.iter().find(|(start, ..)| line.starts_with(start)) {
        return assert!(read(script).contains(words), "{script} does not run {line}");
    }
    let arguments = line.strip_prefix("texnodal ").or(line.strip_prefix("cargo run --release -- "));
    let (mut command, opens_window) = match (arguments, line.split_once("--example ")) {
        (Some(arguments), _) => (sandbox.command(arguments), arguments.starts_with("view ")),
        (None, Some((_, rest))) => {
            let (name, arguments) = rest.split_once(" -- ").unwrap();
            (example(name, sandbox, arguments), !arguments.contains("--png"))
        }
        (None, None) => panic!("nothing runs this command of the manual: {line}"),
    };
    match opens_window {
        true => _ = Window::of(command, sandbox, "").title_has("texnodal"),
        false => _ = outcome(&mut command, 0),
    }
}

/// Each page starts from a fresh folder, and its commands run in order.
pub fn the_commands_of_the_manual_run() {
    let mut count = 0;
    for page in pages().iter().map(read) {
        let sandbox = reader_folder("assets");
        if let Some(project) = blocks(&page, "toml").find(|block| block.contains("[targets.")) {
            sandbox.write("texnodal.toml", project);
        }
        for line in blocks(&page, "sh").flat_map(str::lines) {
            run(&sandbox, line);
            count += 1;
        }
    }
    assert!(count >= 50, "only {count} commands were found");
}

pub fn each_page_of_help_opens_with_examples_that_run() {
    let sandbox = reader_folder("art");
    sandbox.write("scene.gltf", read("assets/wall.gltf"));
    sandbox.write("texnodal.toml", "source = 'art'\noutput = 'game'\n[targets.desktop]\nmax-size = 16");
    for subcommand in
        ["", "encode", "model", "build", "decode", "transcode", "info", "compare", "view", "bench", "shader"]
    {
        let help = sandbox.ok(&format!("{subcommand} --help"));
        let (opening, _) = help.split_once("Usage:").unwrap();
        let examples: Vec<_> = opening.lines().filter_map(|line| line.strip_prefix("  ")).collect();
        assert!(!examples.is_empty(), "{help}");
        examples.iter().for_each(|line| run(&sandbox, line));
    }
}

/// The name by which a link refers to a heading.
fn anchor_of(heading: &str) -> String {
    let kept = heading.chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
    kept.collect::<String>().trim().to_lowercase().replace(' ', "-")
}

pub fn the_links_of_the_manual_lead_somewhere() {
    let mut count = 0;
    for page in pages() {
        for link in read(&page).split("](").skip(1).map(|rest| rest.split_once(')').unwrap().0) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.parent().unwrap().join(file) };
            let has_heading =
                || read(&target).lines().any(|line| line.starts_with('#') && anchor_of(line) == anchor);
            assert!(target.exists() && (anchor.is_empty() || has_heading()), "{}: {link}", page.display());
            count += 1;
        }
    }
    assert!(count >= 100, "only {count} links were found");
}
