//! Decodes and transcodes on the GPU, or on the CPU if that fails.

use crate::console;
use crate::device::{Gpu, describe};
use crate::error::{Result, ensure, error};
use crate::panics::contained;
use std::sync::{Arc, OnceLock};
use texnodal::{AnyImage, Format, GpuDecoder, GpuTexture, HdrImage, Image, Texture};

/// Where to decode.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Device {
    /// The GPU, or the CPU if that fails
    Auto,
    Gpu,
    Cpu,
}

trait OnGpu<T>: FnOnce(&mut GpuDecoder, &wgpu::Queue, &GpuTexture) -> texnodal::Result<T> {}

impl<T, Work: FnOnce(&mut GpuDecoder, &wgpu::Queue, &GpuTexture) -> texnodal::Result<T>> OnGpu<T> for Work {}

/// A device that reports its failures, and goes on.
pub(super) struct Watched {
    gpu: Gpu,
    decoder: GpuDecoder,
    /// The first failure, after which nothing that it gives can be trusted.
    failure: Arc<OnceLock<String>>,
}

impl Watched {
    pub(super) fn new(gpu: Gpu) -> Result<Self> {
        let failure = Arc::new(OnceLock::new());
        let (on_error, on_loss) = (failure.clone(), failure.clone());
        gpu.device.on_uncaptured_error(Arc::new(move |cause| drop(on_error.set(cause.to_string()))));
        gpu.device.set_device_lost_callback(move |_, cause| {
            drop(on_loss.set(format!("the device was lost {cause}")))
        });
        Ok(Self { decoder: GpuDecoder::new(&gpu.device)?, gpu, failure })
    }

    /// Uploads the texture, and lets `work` read something back.
    fn run<T>(&mut self, texture: &Texture, work: impl OnGpu<T>) -> Result<T> {
        let result = contained("the GPU", || {
            let on_gpu = GpuTexture::upload(&self.gpu.device, texture)?;
            Ok(work(&mut self.decoder, &self.gpu.queue, &on_gpu)?)
        });
        self.failure.get().map_or(result, |cause| Err(error!(Device, "the GPU failed: {cause}")))
    }
}

pub(super) struct Decoder {
    device: Device,
    /// Opened on first use, so that bad input is reported without waiting for a driver.
    pub(super) gpu: Option<Watched>,
}

impl Decoder {
    pub(super) fn new(device: Device) -> Self {
        Self { device, gpu: None }
    }

    /// The image, and the name of what decoded it.
    pub(super) fn decode(&mut self, texture: &Texture, level: u32, layer: u32) -> Result<(Image, String)> {
        let on_gpu =
            |decoder: &mut GpuDecoder, queue: &_, source: &_| decoder.read_back(queue, source, level, layer);
        self.run("decoding", texture, on_gpu, || texture.decode(level, layer))
    }

    /// [`decode`](Self::decode), to linear light.
    pub(super) fn decode_hdr(
        &mut self,
        texture: &Texture,
        level: u32,
        layer: u32,
    ) -> Result<(HdrImage, String)> {
        let on_gpu = |decoder: &mut GpuDecoder, queue: &_, source: &_| {
            decoder.read_back_hdr(queue, source, level, layer)
        };
        self.run("decoding", texture, on_gpu, || texture.decode_hdr(level, layer))
    }

    /// One surface in the texture's own range. Among other formats, one that has no shader does not stop the work.
    pub(super) fn decode_any(&mut self, texture: &Texture, level: u32, layer: u32) -> Result<AnyImage> {
        Ok(match texture.format() {
            format if format.is_hdr() => AnyImage::Hdr(self.decode_hdr(texture, level, layer)?.0),
            format if format.has_shader() => AnyImage::Standard(self.decode(texture, level, layer)?.0),
            _ => AnyImage::Standard(texture.decode(level, layer)?),
        })
    }

    /// The texture in a hardware format, and the name of what transcoded it.
    pub(super) fn transcode(&mut self, texture: &Texture, target: Format) -> Result<(Texture, String)> {
        // A pair that does not go together is reported without waiting for a driver.
        if texture.format().has_shader() {
            texture.transcoder_wgsl(target)?;
        }
        let on_gpu = |decoder: &mut GpuDecoder, queue: &_, source: &_| {
            decoder.read_back_transcoded(queue, source, target)
        };
        self.run("transcoding", texture, on_gpu, || texture.transcode(target))
    }

    fn run<T>(
        &mut self,
        doing: &str,
        texture: &Texture,
        on_gpu: impl OnGpu<T>,
        on_cpu: impl FnOnce() -> texnodal::Result<T>,
    ) -> Result<(T, String)> {
        let format = texture.format();
        ensure!(
            format.has_shader() || self.device != Device::Gpu,
            Unsupported,
            "{format} has no WGSL decoder, so {doing} it takes the CPU: use --device auto or cpu"
        );
        if format.has_shader() && self.device != Device::Cpu {
            match self.run_on_gpu(texture, on_gpu) {
                Err(cause) if self.device == Device::Auto => {
                    console::tell("note", format_args!("{doing} on the CPU, to the same bytes: {cause}"));
                    // A texture that is too large for the device says nothing about the next.
                    if self.gpu.as_ref().is_none_or(|gpu| gpu.failure.get().is_some()) {
                        self.device = Device::Cpu;
                    }
                }
                result => return result,
            }
        }
        Ok((on_cpu()?, "the CPU".into()))
    }

    fn run_on_gpu<T>(&mut self, texture: &Texture, work: impl OnGpu<T>) -> Result<(T, String)> {
        let watched = match &mut self.gpu {
            Some(watched) => watched,
            none => none.insert(contained("the GPU", || Watched::new(Gpu::open(None)?))?),
        };
        Ok((watched.run(texture, work)?, describe(&watched.gpu.info)))
    }
}
