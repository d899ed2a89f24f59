//! The command's own decoder, on a device that fails after it has opened.

#![allow(dead_code, unused_imports, unused_macros, reason = "only a part of the command's modules is used")]

mod common;
#[path = "../src/bin/texnodal/console.rs"]
mod console;
#[path = "../src/bin/texnodal/decoder.rs"]
mod decoder;
#[path = "../src/bin/texnodal/device.rs"]
mod device;
#[path = "../src/bin/texnodal/error.rs"]
mod error;
#[path = "common/needs.rs"]
mod needs;
#[path = "../src/bin/texnodal/panics.rs"]
mod panics;

use common::*;
use decoder::{Decoder, Device, Watched};
use device::Gpu;
use texnodal::Format;

fn auto_falls_back_when_the_device_is_lost() {
    let texture = compress(&crop("brick", 20, 12), &options(Format::Cd));
    for choice in [Device::Auto, Device::Gpu] {
        let (gpu, mut decoder) = (Gpu::open(None).unwrap(), Decoder::new(choice));
        let device = gpu.device.clone();
        decoder.gpu = Some(Watched::new(gpu).unwrap());
        assert_ne!(decoder.decode(&texture, 0, 0).unwrap().1, "the CPU");
        device.destroy();
        let after = decoder.decode(&texture, 0, 0).ok();
        assert!(after == (choice == Device::Auto).then(|| (texture.decode(0, 0).unwrap(), "the CPU".into())));
    }
}

fn main() {
    let missing = device::adapters().is_empty().then(|| "no GPU adapter: see scripts/test".into());
    needs::run(needs::trials("gpu", missing, tests![auto_falls_back_when_the_device_is_lost]))
}
