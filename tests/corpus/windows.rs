//! The viewer in a real window, under Xvfb.

use crate::cli::{Sandbox, outcome};
use crate::common::*;
use std::io::BufRead;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use texnodal::{Format, Image, Texture};

struct Killed(Child);

impl Drop for Killed {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

fn eventually<T>(what: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + Duration::from_secs(120);
    loop {
        if let Some(value) = attempt() {
            return value;
        }
        assert!(Instant::now() < deadline, "never saw {what}");
        std::thread::sleep(Duration::from_millis(50));
    }
}

pub fn the_viewer_answers_keys_and_the_mouse() {
    let sandbox = Sandbox::new();
    let server = Command::new("Xvfb")
        .args("-displayfd 1 -screen 0 1280x800x24 -nolisten tcp -noreset".split(' '))
        .stdout(Stdio::piped())
        .spawn();
    let mut server = Killed(server.unwrap());
    let display = format!(
        ":{}",
        std::io::BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap()
    );
    let _viewer = Killed(
        sandbox
            .command("view flowers.png -f bc1")
            .env("DISPLAY", &display)
            .env_remove("WAYLAND_DISPLAY")
            .spawn()
            .unwrap(),
    );
    let xdotool = |line: &str| {
        let mut command = Command::new("xdotool");
        command.env("DISPLAY", &display).args(line.split(' '));
        command
    };
    let title_has = |words: &str| {
        let title = || {
            String::from_utf8(xdotool("search --name texnodal$ getwindowname").output().unwrap().stdout).ok()
        };
        eventually(words, || title().filter(|title| title.contains(words) && !title.contains("working")))
    };
    let send = |line: &str| drop(outcome(&mut xdotool(line), 0));
    let mut saved = 0;
    let mut picture = || {
        send("key s");
        saved += 1;
        let name = if saved == 1 { "flowers-view.png".into() } else { format!("flowers-view-{saved}.png") };
        eventually(&name, || Image::open(sandbox.path(&name)).ok())
    };
    // The 256x256 texels in the middle of a view at 1:1.
    let middle = |view: Image| {
        image(256, 256, |x, y| pixel(&view, view.width() / 2 - 128 + x, view.height() / 2 - 128 + y))
    };
    let (source, bc1) = (asset("flowers"), round_trip(&asset("flowers"), &options(Format::Bc1)));

    title_has("flowers.png: source | bc1, wipe");
    send("search --name texnodal$ windowfocus mousemove 600 300 key 1 f");
    title_has("flip, 100%");
    assert!(middle(picture()) == source, "side A is the source, texel for texel");
    send("key f");
    assert!(middle(picture()) == bc1, "side B is BC1, texel for texel");
    send("mousedown 1 sleep 0.5 mousemove 620 300 sleep 0.5 mousemove 640 310 sleep 0.5 mouseup 1 sleep 0.5");
    let dragged = middle(picture());
    assert!(
        (10..256).all(|y| (40..256).all(|x| pixel(&dragged, x, y) == pixel(&bc1, x - 40, y - 10))),
        "a drag pans"
    );
    send("key b");
    title_has("source | bc3, flip, 100%");
    send("click 4");
    eventually("the wheel zoom", || Some(title_has("flip")).filter(|title| !title.contains(" 100%")));
    send("mousemove 205 100 sleep 0.5 click 1");
    assert_eq!(
        eventually("side B's file", || Texture::open(sandbox.path("flowers-bc3.ktx2")).ok()).format(),
        Format::Bc3
    );
    for format in ["bc4", "bc5", "bc7", "astc", "astc:4x4", "astc:8x8", "source", "avq"] {
        send("key b");
        title_has(&format!("source | {format}, flip"));
        if format == "astc" {
            send("key 0 1");
            assert!(
                middle(picture()) == round_trip(&source, &options(Format::Astc)),
                "side B is ASTC, texel for texel"
            );
        }
    }
    send("key 0 1 k");
    let avq = compress(&source, &options(Format::Avq).mipmaps(true));
    assert!(middle(picture()) == avq.figures()[0].draw().unwrap(), "side B is the map of its classes");
}
