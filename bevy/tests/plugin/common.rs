//! Folders of assets, and apps that load from them.

use crate::stage::Stage;
use bevy::prelude::*;
use bevy::render::settings::WgpuSettings;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};
use texnodal::{Container, EncodeOptions, Format, Texture};

/// Small frames, since a software driver draws them.
const SIDE: u32 = 160;

pub fn asset(name: &str) -> texnodal::Image {
    texnodal::Image::open(format!("../assets/{name}.png")).unwrap()
}

pub fn brick() -> texnodal::Image {
    asset("brick")
}

pub fn encoded(format: Format) -> Texture {
    texnodal::encode(&brick(), &EncodeOptions::new(format).mipmaps(true)).unwrap()
}

pub fn tnx(image: &texnodal::Image, options: &str) -> Vec<u8> {
    texnodal::encode(image, &options.parse().unwrap()).unwrap().to_bytes(Container::Tnx).unwrap()
}

pub fn meta(action: &str) -> String {
    format!("(meta_format_version: \"1.0\", asset: {action})")
}

#[track_caller]
pub fn assert_alike(name: &str, truth: &texnodal::Image, frame: &texnodal::Image, least: f64) {
    let psnr = texnodal::psnr(truth, frame).unwrap();
    println!("{name}: {psnr:.1} dB");
    if psnr <= least || std::env::var_os("TEXNODAL_KEEP_FRAMES").is_some() {
        let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR"));
        truth.save_png(folder.join(format!("{name} expected.png"))).unwrap();
        frame.save_png(folder.join(format!("{name} drawn.png"))).unwrap();
    }
    assert!(psnr > least, "{name}: {psnr} dB; the frames are in {}", env!("CARGO_TARGET_TMPDIR"));
}

/// Shows that a comparison at `least` dB can fail.
#[track_caller]
pub fn assert_unlike(name: &str, truth: &texnodal::Image, frame: &texnodal::Image, least: f64) {
    let psnr = texnodal::psnr(truth, frame).unwrap();
    println!("{name}: {psnr:.1} dB");
    assert!(psnr < least, "{name}: {psnr} dB");
}

/// A folder of assets. Only one exists at a time, since all of Bevy's asset processors share one log file.
pub struct Folder {
    root: tempfile::TempDir,
    _turn: MutexGuard<'static, ()>,
}

impl Folder {
    pub fn new() -> Self {
        static TURN: Mutex<()> = Mutex::new(());
        let root = tempfile::tempdir().unwrap();
        std::fs::create_dir(root.path().join("source")).unwrap();
        Self { root, _turn: TURN.lock().unwrap_or_else(PoisonError::into_inner) }
    }

    pub fn source(&self, name: &str) -> PathBuf {
        self.root.path().join("source").join(name)
    }

    pub fn processed(&self, name: &str) -> PathBuf {
        self.root.path().join("processed").join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.source(name), bytes).unwrap();
    }

    pub fn stage(&self, mode: AssetMode, configure: impl FnOnce(&mut App)) -> Stage {
        self.stage_on(default(), mode, configure)
    }

    pub fn stage_on(&self, device: WgpuSettings, mode: AssetMode, configure: impl FnOnce(&mut App)) -> Stage {
        let [file_path, processed_file_path] =
            [self.source(""), self.processed("")].map(|path| path.to_string_lossy().into_owned());
        Stage::new(SIDE, AssetPlugin { mode, file_path, processed_file_path, ..default() }, device, configure)
    }
}

impl Stage {
    pub fn get<A: Asset>(&self, handle: &Handle<A>) -> &A {
        self.app.world().resource::<Assets<A>>().get(handle).unwrap()
    }

    pub fn server(&self) -> AssetServer {
        self.app.world().resource::<AssetServer>().clone()
    }
}
