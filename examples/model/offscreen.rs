//! Draws with no window.

use crate::Result;
use crate::scene::{Gpu, Scene, status};
use crate::way::{Models, Way};
use crate::window::FIRST_ANGLE;
use std::path::Path;
use std::time::Duration;
use texnodal::Image;

const SIZE: wgpu::Extent3d = wgpu::Extent3d { width: 1024, height: 1024, depth_or_array_layers: 1 };

/// The time of a frame is the least of so many. The first also waits for uploads and for the driver's compiler.
const TIMED_FRAMES: usize = 4;

struct Outcome {
    picture: Image,
    memory: u64,
    frame: Duration,
}

fn open_gpu() -> Result<Gpu> {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
    println!("{}", adapter.get_info().name);
    Gpu::new(&adapter)
}

fn draw(gpu: &Gpu, models: &Models, way: Way) -> Result<Outcome> {
    let target = gpu.render_target(SIZE, wgpu::TextureFormat::Rgba8UnormSrgb);
    let (mut scene, mut frame) =
        (Scene::new(gpu, models.for_way(way)?, way, target.format())?, Duration::MAX);
    for _ in 0..TIMED_FRAMES {
        frame = frame.min(scene.draw(&target, FIRST_ANGLE)?);
    }
    Ok(Outcome {
        picture: texnodal::read_texture(&gpu.device, &gpu.queue, &target)?,
        memory: scene.memory,
        frame,
    })
}

pub fn save_frame(models: &Models, way: Way, path: &Path) -> Result<()> {
    let Outcome { picture, memory, frame } = draw(&open_gpu()?, models, way)?;
    println!("{}", status(way, memory, frame));
    Ok(picture.save_png(path)?)
}

/// Prints each way's memory and time, and how near its picture is to the original's.
pub fn compare(models: &Models) -> Result<()> {
    let (gpu, mut original) = (open_gpu()?, None);
    println!("{:<22} {:>9} {:>10} {:>8}", "way", "KiB", "ms a frame", "PSNR");
    for way in Way::all().filter(|&way| models.for_way(way).is_ok()) {
        let Outcome { picture, memory, frame } = draw(&gpu, models, way)?;
        let psnr = original.as_ref().map(|original| texnodal::psnr(original, &picture)).transpose()?;
        let psnr = psnr.map_or("-".into(), |psnr| format!("{psnr:.2}"));
        println!("{way:<22} {:>9} {:>10.1} {psnr:>8}", memory >> 10, 1e3 * frame.as_secs_f64());
        if way == Way::Original {
            original = Some(picture);
        }
    }
    Ok(())
}
