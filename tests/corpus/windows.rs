//! The viewer in a real window, under Xvfb.

use crate::cli::{Sandbox, outcome};
use crate::common::*;
use std::cell::Cell;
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

/// The viewer or an example, on a display of its own.
pub struct Window<'a> {
    sandbox: &'a Sandbox,
    display: String,
    /// The stem of the file that is open, and how many views of it have been saved.
    stem: &'a str,
    saved: Cell<u32>,
    _processes: [Killed; 2],
}

impl<'a> Window<'a> {
    fn open(sandbox: &'a Sandbox, line: &'a str) -> Self {
        Self::of(sandbox.command(&format!("view {line}")), sandbox, line.split_once('.').unwrap().0)
    }

    pub fn of(mut program: Command, sandbox: &'a Sandbox, stem: &'a str) -> Self {
        let server = Command::new("Xvfb")
            .args("-displayfd 1 -screen 0 1280x800x24 -nolisten tcp -noreset".split(' '))
            .stdout(Stdio::piped())
            .spawn();
        let mut server = Killed(server.unwrap());
        let display = format!(
            ":{}",
            std::io::BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap()
        );
        let viewer = program
            .env("DISPLAY", &display)
            .env_remove("WAYLAND_DISPLAY")
            .stdout(std::fs::File::create(sandbox.path("printed.txt")).unwrap())
            .spawn();
        Self { sandbox, display, stem, saved: Cell::new(0), _processes: [Killed(viewer.unwrap()), server] }
    }

    fn xdotool(&self, line: &str) -> Command {
        let mut command = Command::new("xdotool");
        command.env("DISPLAY", &self.display).args(line.split(' '));
        command
    }

    pub fn title_has(&self, words: &str) -> String {
        let title = || {
            String::from_utf8(self.xdotool("search --name texnodal$ getwindowname").output().unwrap().stdout)
                .ok()
        };
        eventually(words, || title().filter(|title| title.contains(words) && !title.contains("working")))
    }

    pub fn send(&self, line: &str) {
        outcome(&mut self.xdotool(line), 0);
    }

    fn picture(&self) -> Image {
        self.send("key s");
        self.saved.update(|count| count + 1);
        let name = format!("{}-view-{}.png", self.stem, self.saved.get()).replace("-1.png", ".png");
        eventually(&name, || Image::open(self.sandbox.path(&name)).ok())
    }
}

/// The 256x256 texels in the middle of a view at 1:1.
fn middle(view: Image) -> Image {
    image(256, 256, |x, y| pixel(&view, view.width() / 2 - 128 + x, view.height() / 2 - 128 + y))
}

pub fn the_viewer_exposes_an_hdr_image() {
    let (sandbox, source) = (Sandbox::new(), hdr::scene(256, 256));
    source.save_exr(sandbox.path("sky.exr")).unwrap();
    let window = Window::open(&sandbox, "sky.exr");
    window.title_has("sky.exr: source | bc6h, wipe");
    window.send("search --name texnodal$ windowfocus mousemove 600 300 key 1 f comma comma");
    window.title_has("flip, 100%");
    assert!(largest_difference(&middle(window.picture()), &source.exposed(-2.0)) <= 1);
    window.send("key f period period period period period period");
    let decoded = hdr::round_trip(&source, &options(Format::Bc6h));
    assert!(largest_difference(&middle(window.picture()), &decoded.exposed(4.0)) <= 1);
}

pub fn the_viewer_has_the_figure_of_encode() {
    let sandbox = Sandbox::new();
    for (viewed, encoded, words) in [
        ("", "--mipmaps", "RGBA without hidden colour, encoded with mips"),
        ("--alpha data --mip-levels 1", "--alpha data", "RGBA with alpha as data"),
    ] {
        let record = &sandbox.json(&format!("encode foliage.png -f avq:3 {encoded}"))[0];
        let line = format!("foliage.png -f avq:3 {viewed}");
        Window::open(&sandbox, &line).title_has("source | avq:3");
        let expected = format!("avq:3: {:.2} dB on {words}\n", record["psnr"].as_f64().unwrap());
        assert_eq!(String::from_utf8(sandbox.take("printed.txt")).unwrap(), expected);
    }
}

pub fn the_viewer_tests_alpha_over_a_backdrop() {
    let (sandbox, source) = (Sandbox::new(), asset("foliage"));
    let window = Window::open(&sandbox, "foliage.png -f rgba8:alpha=premultiply");
    window.title_has("wipe");
    window.send("search --name texnodal$ windowfocus mousemove 600 300 key 1 f d d d d");
    window.title_has("flip, 100%");
    let straight = middle(window.picture());
    window.send("key f");
    assert!(largest_difference(&middle(window.picture()), &straight) <= 3, "alpha is applied once");
    window.send("key f c c c");
    let grey = |x, y| [1, 1, 1].map(|c| pixel(&source, x, y)[c]);
    let green = middle(window.picture());
    let shown =
        || (0..256).flat_map(|y| (0..256).map(move |x| (x, y))).filter(|&(x, y)| pixel(&source, x, y)[3] > 0);
    assert!(shown().all(|(x, y)| pixel(&green, x, y)[..3] == grey(x, y)));
    window.send("key c c c");
    let tested = image(256, 256, |x, y| match pixel(&source, x, y) {
        [r, g, b, 128..=255] => [r, g, b, 255],
        _ => [255, 0, 255, 255],
    });
    assert!(middle(window.picture()) == tested);
}

pub fn the_viewer_unpacks_and_lights_normals() {
    let (sandbox, source) = (Sandbox::new(), asset("brick_normal"));
    let window = Window::open(&sandbox, "brick_normal.png -f bc5,rgba8:normal_map:swizzle=rrrg");
    window.title_has("wipe");
    window.send("search --name texnodal$ windowfocus mousemove 600 300 key 1");
    for side in ["bc5", "rrrg"] {
        window.send("key f");
        window.title_has("flip, 100%");
        assert!(texnodal::psnr(&source, &middle(window.picture())).unwrap() > 38.0, "{side}");
    }
    // From the left, and then from the right.
    window.send("key n");
    let from_left = middle(window.picture());
    window.send("key n n n n");
    let from_right = middle(window.picture());
    let sloped = source.pixels().iter().enumerate().filter(|(_, texel)| texel[0] < 90).map(|(at, _)| at);
    let gains: Vec<bool> = sloped.map(|at| from_left.pixels()[at][0] > from_right.pixels()[at][0]).collect();
    assert!(gains.len() > 100 && !gains.contains(&false));
}

pub fn the_viewer_picks_rdo() {
    let (sandbox, source) = (Sandbox::new(), asset("flowers"));
    let window = Window::open(&sandbox, "flowers.png -f bc1 --mip-levels 1");
    window.title_has("source | bc1, wipe");
    window.send("search --name texnodal$ windowfocus mousemove 600 300 key 1 f f");
    // This opens side B's list of steps, and clicks one.
    window.send("mousemove 50 158 sleep 0.5 click 1 sleep 0.5 mousemove 50 270 sleep 0.5 click 1");
    window.title_has("source | bc1:rdo=20, flip, 100%");
    assert!(middle(window.picture()) == round_trip(&source, &options(Format::Bc1).rdo(20.0)));
}

pub fn the_viewer_answers_keys_and_the_mouse() {
    let sandbox = Sandbox::new();
    let window = Window::open(&sandbox, "flowers.png -f bc1");
    let (send, title_has, picture) =
        (|line| window.send(line), |words: &str| window.title_has(words), || window.picture());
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
    send("mousemove 147 179 sleep 0.5 click 1");
    assert_eq!(
        eventually("side B's file", || Texture::open(sandbox.path("flowers-bc3.ktx2")).ok()).format(),
        Format::Bc3
    );
    for format in ["bc4", "bc5", "bc7", "astc", "astc:4x4", "astc:8x8", "uastc", "etc1s", "source", "avq"] {
        send("key b");
        title_has(&format!("source | {format}, flip"));
        if matches!(format, "astc" | "uastc") {
            send("key 0 1");
            let expected = round_trip(&source, &format.parse().unwrap());
            assert!(middle(picture()) == expected, "side B is {format}, texel for texel");
        }
    }
    send("key 0 1 k");
    let avq = compress(&source, &options(Format::Avq).mipmaps(true));
    assert!(middle(picture()) == avq.figures()[0].draw().unwrap(), "side B is the map of its classes");
}
