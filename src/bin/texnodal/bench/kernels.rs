//! The measured work. Each output is read back afterwards and checked, so none of it can be optimised away.

use super::timer::{Timer, Timing, repeat};
use crate::device::{Gpu, is_software};
use crate::error::{Result, ensure};
use crate::screen::{self, Screen};
use texnodal::{Filter, Format, GpuDecoder, GpuTexture, Image, SamplerOptions, Texture, read_texture};
use wgpu::{BindGroupEntry, BindingResource, TextureUsages};

/// How far a sample may be from the device's own of the decoded texture. Vendors round BC1 differently.
const TOLERANCE: i64 = 8;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Access {
    /// Neighbouring pixels sample neighbouring texels.
    Coherent,
    Random,
}

impl Access {
    pub(super) fn name(self) -> &'static str {
        if self == Self::Coherent { "coherent" } else { "random" }
    }
}

/// What samples the texture.
pub(super) enum Source {
    /// Our WGSL, from the storage buffer.
    Shader,
    /// The device's sampler, from this texture.
    Hardware(wgpu::Texture),
}

pub(super) struct Bench<'a> {
    gpu: &'a Gpu,
    timer: Timer<'a>,
    /// For the transcoder, whose work is several passes and copies.
    timer_of_passes: Timer<'a>,
    decoder: GpuDecoder,
    size: (u32, u32),
    runs: u32,
}

impl<'a> Bench<'a> {
    pub(super) fn new(gpu: &'a Gpu, size: (u32, u32), runs: u32) -> Result<Self> {
        let most = gpu.device.limits().max_texture_dimension_2d;
        ensure!(
            size.0.max(size.1) <= most,
            Device,
            "the image is beyond the device's max_texture_dimension_2d of {most}"
        );
        // lavapipe's timestamps around several passes can leave out nearly all of the work. An emulated device adds little
        // to the wall clock's time.
        let timer_of_passes =
            if is_software(&gpu.info) { Timer::by_wall_clock(gpu) } else { Timer::new(gpu) };
        Ok(Self {
            gpu,
            timer: Timer::new(gpu),
            timer_of_passes,
            decoder: GpuDecoder::new(&gpu.device)?,
            size,
            runs,
        })
    }

    pub(super) fn clock(&self) -> &'static str {
        self.timer.clock()
    }

    pub(super) fn transcode_clock(&self) -> &'static str {
        self.timer_of_passes.clock()
    }

    /// The texture as plain RGBA8.
    pub(super) fn decoded(&mut self, on_gpu: &GpuTexture) -> Result<wgpu::Texture> {
        let mut commands = self.gpu.device.create_command_encoder(&Default::default());
        let texture = self.decoder.decode(&mut commands, on_gpu)?;
        self.gpu.queue.submit([commands.finish()]);
        Ok(texture)
    }

    pub(super) fn cpu(&self, texture: &Texture) -> Result<Timing> {
        repeat(self.runs, || {
            let start = std::time::Instant::now();
            match texture.format().is_hdr() {
                true => drop(std::hint::black_box(texture.decode_hdr(0, 0)?)),
                false => drop(std::hint::black_box(texture.decode(0, 0)?)),
            }
            Ok(start.elapsed().as_secs_f64())
        })
    }

    pub(super) fn compute(&mut self, texture: &Texture, on_gpu: &GpuTexture) -> Result<Timing> {
        let (is_hdr, size) = (texture.format().is_hdr(), (texture.width(), texture.height()));
        let format = if is_hdr { wgpu::TextureFormat::Rgba16Float } else { screen::TARGET_FORMAT };
        let target = screen::target_of(&self.gpu.device, size, format, TextureUsages::STORAGE_BINDING);
        let view = target.create_view(&Default::default());
        let timing = repeat(self.runs, || {
            self.timer.pass(|commands, queries| {
                let writes = queries.map(|query_set| wgpu::ComputePassTimestampWrites {
                    query_set,
                    beginning_of_pass_write_index: Some(0),
                    end_of_pass_write_index: Some(1),
                });
                Ok(self.decoder.decode_level_timed(commands, on_gpu, 0, 0, &view, writes)?)
            })
        })?;
        let same = match is_hdr {
            true => self.decoder.read_back_hdr(&self.gpu.queue, on_gpu, 0, 0)? == texture.decode_hdr(0, 0)?,
            false => read_texture(&self.gpu.device, &self.gpu.queue, &target)? == texture.decode(0, 0)?,
        };
        ensure!(same, Device, "the compute shader's {} differs from the CPU's", texture.format());
        Ok(timing)
    }

    /// Fails, with the reason, if this device cannot [`transcode`](Self::transcode) a texture of this size.
    pub(super) fn check_transcodes(&mut self, on_gpu: &GpuTexture) -> Result<()> {
        Ok(self.decoder.begin_transcode(on_gpu, Format::Bc7).map(drop)?)
    }

    /// Every level to a native BC7 texture.
    pub(super) fn transcode(&mut self, texture: &Texture, on_gpu: &GpuTexture) -> Result<Timing> {
        let timing = repeat(self.runs, || {
            self.timer_of_passes.pass(|commands, queries| {
                timestamp(commands, queries, 0);
                self.decoder.transcode(commands, on_gpu, Format::Bc7)?;
                timestamp(commands, queries, 1);
                Ok(())
            })
        })?;
        let same = self.decoder.read_back_transcoded(&self.gpu.queue, on_gpu, Format::Bc7)?
            == texture.transcode(Format::Bc7)?;
        ensure!(same, Device, "the compute shader's transcoded {} differs from the CPU's", texture.format());
        Ok(timing)
    }

    pub(super) fn fragment(
        &mut self,
        source: &Source,
        on_gpu: &GpuTexture,
        filter: Filter,
        access: Access,
    ) -> Result<Timing> {
        let (timing, output) = self.sample(source, on_gpu, filter, access, self.runs)?;
        // The reference is the device's sampler on the decoded texture, and for that one our shader.
        let other = match source {
            Source::Hardware(texture) if !texture.format().is_compressed() => Source::Shader,
            _ => Source::Hardware(self.decoded(on_gpu)?),
        };
        let expected = self.sample(&other, on_gpu, filter, access, 0)?.1;
        let differences =
            expected.as_bytes().iter().zip(output.as_bytes()).map(|(&a, &b)| i64::from(a) - i64::from(b));
        // A sample of one texel is right only on average.
        let worst = match filter {
            Filter::Stochastic | Filter::Quad => {
                differences.sum::<i64>().abs() / expected.as_bytes().len() as i64
            }
            _ => differences.map(i64::abs).max().unwrap_or(0),
        };
        ensure!(worst <= TOLERANCE, Device, "{filter} sampling differs from its reference by {worst}/255");
        timing.ok_or_else(|| crate::error::error!(InvalidArgument, "a measurement needs at least one run"))
    }

    /// Draws `runs` times with timing, or with none just once, and reads the result.
    fn sample(
        &self,
        source: &Source,
        on_gpu: &GpuTexture,
        filter: Filter,
        access: Access,
        runs: u32,
    ) -> Result<(Option<Timing>, Image)> {
        let Gpu { device, queue, .. } = self.gpu;
        let (view, sampler);
        let (fetch, entries) = match source {
            Source::Shader => {
                let wgsl = on_gpu.sampler_wgsl_with("tex", 0, 0, SamplerOptions::new().filter(filter))?;
                (
                    wgsl + "fn fetch(uv: vec2f, level: f32) -> vec4f { return tex_sample_level(uv, level); }",
                    vec![on_gpu.binding(0)],
                )
            }
            Source::Hardware(texture) => {
                let first_layer = wgpu::TextureViewDescriptor {
                    dimension: Some(wgpu::TextureViewDimension::D2),
                    array_layer_count: Some(1),
                    ..Default::default()
                };
                (view, sampler) = (texture.create_view(&first_layer), hardware_sampler(device, filter));
                let wgsl = "@group(0) @binding(0) var image: texture_2d<f32>;\n@group(0) @binding(1) var how: sampler;\n\
                    fn fetch(uv: vec2f, level: f32) -> vec4f { return textureSampleLevel(image, how, uv, level); }";
                let resources = [BindingResource::TextureView(&view), BindingResource::Sampler(&sampler)];
                (
                    wgsl.into(),
                    (0..)
                        .zip(resources)
                        .map(|(binding, resource)| BindGroupEntry { binding, resource })
                        .collect(),
                )
            }
        };
        let wgsl = format!(
            "{fetch}\nconst side = vec2u({}u, {}u);\nconst scattered = {};\nconst lod = {:?};\n{}",
            self.size.0,
            self.size.1,
            access == Access::Random,
            if blends_levels(filter) { 0.5 } else { 0.0 },
            include_str!("bench.wgsl"),
        );
        let screen = Screen::new(device, &wgsl);
        let target = screen::target(device, self.size, TextureUsages::RENDER_ATTACHMENT);
        let draw = || {
            self.timer.pass(|commands, queries| {
                let writes = queries.map(|query_set| wgpu::RenderPassTimestampWrites {
                    query_set,
                    beginning_of_pass_write_index: Some(0),
                    end_of_pass_write_index: Some(1),
                });
                screen.draw(device, commands, &entries, &target, writes);
                Ok(())
            })
        };
        let timing = if runs == 0 { draw().map(|_| None) } else { repeat(runs, draw).map(Some) }?;
        Ok((timing, read_texture(device, queue, &target)?))
    }
}

/// The device's trilinear filter is the one that a sample of one texel is measured beside.
fn blends_levels(filter: Filter) -> bool {
    matches!(filter, Filter::Trilinear | Filter::Stochastic | Filter::Quad)
}

/// An empty pass that writes one of the `queries`, for work that has several passes of its own.
fn timestamp(commands: &mut wgpu::CommandEncoder, queries: Option<&wgpu::QuerySet>, index: u32) {
    let timestamp_writes = queries.map(|query_set| wgpu::ComputePassTimestampWrites {
        query_set,
        beginning_of_pass_write_index: None,
        end_of_pass_write_index: Some(index),
    });
    commands.begin_compute_pass(&wgpu::ComputePassDescriptor { label: None, timestamp_writes });
}

fn hardware_sampler(device: &wgpu::Device, filter: Filter) -> wgpu::Sampler {
    let within = if filter == Filter::Nearest { wgpu::FilterMode::Nearest } else { wgpu::FilterMode::Linear };
    device.create_sampler(&wgpu::SamplerDescriptor {
        address_mode_u: wgpu::AddressMode::Repeat,
        address_mode_v: wgpu::AddressMode::Repeat,
        mag_filter: within,
        min_filter: within,
        mipmap_filter: if blends_levels(filter) {
            wgpu::MipmapFilterMode::Linear
        } else {
            wgpu::MipmapFilterMode::Nearest
        },
        ..Default::default()
    })
}
