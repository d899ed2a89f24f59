//! Races `GpuEncoder` against the `block_compression` crate, on the images that are given as arguments.
//!
//! Each image is cropped to at most 512x512. The time is the wall clock's, from recording until the device is idle, and is
//! the least of five runs after one that makes the pipelines. Ours includes making its texture and copying into it. The peer
//! is timed twice: into a buffer that exists, which is all that it offers, and on into a new texture, as an app needs it.

mod picture;

use block_compression::{BC6HSettings, BC7Settings, CompressionVariant, GpuBlockCompressor};
use picture::Picture;
use std::time::Instant;
use texnodal_runtime::{Format, GpuEncoder, GpuEncoding};
use wgpu::BufferUsages;

struct Gpu {
    device: wgpu::Device,
    queue: wgpu::Queue,
}

impl Gpu {
    /// The seconds that the device takes over what `record` records, and its last result.
    fn timed<T>(&self, mut record: impl FnMut(&mut wgpu::CommandEncoder) -> T) -> (f64, T) {
        let mut run = || {
            let (start, mut commands) =
                (Instant::now(), self.device.create_command_encoder(&Default::default()));
            let result = record(&mut commands);
            self.queue.submit([commands.finish()]);
            self.device.poll(wgpu::PollType::wait_indefinitely()).expect("the device works");
            (start.elapsed().as_secs_f64(), result)
        };
        run();
        (0..5).map(|_| run()).min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are runs")
    }

    fn buffer(&self, size: u64, usage: BufferUsages) -> wgpu::Buffer {
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size,
            usage,
            mapped_at_creation: false,
        })
    }

    /// So many bytes that `copy` puts into a buffer.
    fn read(&self, size: u64, copy: impl FnOnce(&mut wgpu::CommandEncoder, &wgpu::Buffer)) -> Vec<u8> {
        let buffer = self.buffer(size, BufferUsages::COPY_DST | BufferUsages::MAP_READ);
        let mut commands = self.device.create_command_encoder(&Default::default());
        copy(&mut commands, &buffer);
        self.queue.submit([commands.finish()]);
        buffer.map_async(wgpu::MapMode::Read, .., |result| result.expect("the buffer maps"));
        self.device.poll(wgpu::PollType::wait_indefinitely()).expect("the device works");
        buffer.get_mapped_range(..).expect("the buffer is mapped").to_vec()
    }

    /// Our time and our blocks.
    fn ours(&self, encoder: &mut GpuEncoder, source: &wgpu::Texture, format: Format) -> (f64, Vec<u8>) {
        let encoding = GpuEncoding::new(format).expect("a GPU encodes it");
        let (seconds, texture) =
            self.timed(|commands| encoder.encode(commands, source, encoding).expect("it encodes"));
        let row = texture.width() / 4 * texture.format().block_copy_size(None).expect("it has blocks");
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(row), ..Default::default() };
        let blocks = self.read((row * texture.height() / 4).into(), |commands, buffer| {
            commands.copy_texture_to_buffer(
                texture.as_image_copy(),
                wgpu::TexelCopyBufferInfo { buffer, layout },
                texture.size(),
            );
        });
        (seconds, blocks)
    }

    fn copy_to_new_texture(
        &self,
        commands: &mut wgpu::CommandEncoder,
        buffer: &wgpu::Buffer,
        size: wgpu::Extent3d,
        format: wgpu::TextureFormat,
    ) {
        let texture = self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size,
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
            view_formats: &[],
        });
        let row = size.width / 4 * format.block_copy_size(None).expect("it has blocks");
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(row), ..Default::default() };
        commands.copy_buffer_to_texture(
            wgpu::TexelCopyBufferInfo { buffer, layout },
            texture.as_image_copy(),
            size,
        );
    }

    /// The peer's time and its blocks, which it copies `into` a texture if that has a format.
    fn theirs(
        &self,
        peer: &mut GpuBlockCompressor,
        source: &wgpu::Texture,
        variant: CompressionVariant,
        into: Option<wgpu::TextureFormat>,
    ) -> (f64, Vec<u8>) {
        let (view, size) = (
            source.create_view(&Default::default()),
            variant.blocks_byte_size(source.width(), source.height()) as u64,
        );
        let blocks = self.buffer(size, BufferUsages::STORAGE | BufferUsages::COPY_SRC);
        let (seconds, ()) = self.timed(|commands| {
            peer.add_compression_task(variant, &view, source.width(), source.height(), &blocks, None, None);
            peer.compress(&mut commands.begin_compute_pass(&Default::default()));
            if let Some(format) = into {
                self.copy_to_new_texture(commands, &blocks, source.size(), format);
            }
        });
        (
            seconds,
            self.read(size, |commands, buffer| commands.copy_buffer_to_buffer(&blocks, 0, buffer, 0, size)),
        )
    }
}

/// A setting of the peer, and its name.
type Setting = (&'static str, CompressionVariant);

/// Each format, and the peer's settings in it, from its fastest up.
fn races() -> Vec<(Format, wgpu::TextureFormat, Vec<Setting>)> {
    use CompressionVariant::{BC1, BC4, BC5, BC6H, BC7};
    let bc7 =
        [("ultra fast", BC7Settings::opaque_ultra_fast()), ("very fast", BC7Settings::opaque_very_fast())];
    vec![
        (Format::Bc1, wgpu::TextureFormat::Bc1RgbaUnorm, vec![("", BC1)]),
        (Format::Bc4, wgpu::TextureFormat::Bc4RUnorm, vec![("", BC4)]),
        (Format::Bc5, wgpu::TextureFormat::Bc5RgUnorm, vec![("", BC5)]),
        (
            Format::Bc7,
            wgpu::TextureFormat::Bc7RgbaUnorm,
            bc7.map(|(name, settings)| (name, BC7(settings))).into(),
        ),
        (
            Format::Bc6h,
            wgpu::TextureFormat::Bc6hRgbUfloat,
            vec![("very fast", BC6H(BC6HSettings::very_fast()))],
        ),
    ]
}

fn main() {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter =
        pollster::block_on(instance.request_adapter(&Default::default())).expect("there is an adapter");
    let descriptor = wgpu::DeviceDescriptor {
        required_features: wgpu::Features::TEXTURE_COMPRESSION_BC,
        ..Default::default()
    };
    let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).expect("it has BC");
    println!("{}\nformat  encoder                       dB  Mtexel/s", adapter.get_info().name);
    let mut encoder = GpuEncoder::new(&device).expect("it has compute shaders");
    let (mut peer, gpu) = (GpuBlockCompressor::new(device.clone(), queue.clone()), Gpu { device, queue });
    let pictures: Vec<Picture> =
        std::env::args().skip(1).map(|path| Picture::open(&path, &gpu.device, &gpu.queue)).collect();
    for (format, native, settings) in races() {
        let suited: Vec<&Picture> =
            pictures.iter().filter(|picture| picture.is_hdr() == format.is_hdr()).collect();
        let report = |name: &str, encode: &mut dyn FnMut(&wgpu::Texture) -> (f64, Vec<u8>)| {
            let (mut seconds, mut decibels, mut texels) = (0.0, 0.0, 0.0);
            for picture in &suited {
                let (time, blocks) = encode(&picture.texture);
                seconds += time;
                decibels += picture.score(format, &blocks) / suited.len() as f64;
                texels += f64::from(picture.texture.width() * picture.texture.height());
            }
            println!("{format:7} {name:27} {decibels:5.2} {:8.2}", texels / seconds / 1e6);
        };
        if !suited.is_empty() {
            report("texnodal", &mut |source| gpu.ours(&mut encoder, source, format));
            for (name, variant) in settings {
                report(&format!("block_compression {name}"), &mut |source| {
                    gpu.theirs(&mut peer, source, variant, None)
                });
                report("  into a texture", &mut |source| {
                    gpu.theirs(&mut peer, source, variant, Some(native))
                });
            }
        }
    }
}
