//! Decodes on the GPU, or on the CPU if that fails.

use crate::console;
use crate::device::{Gpu, describe};
use crate::error::{Result, error};
use crate::panics::contained;
use std::sync::{Arc, OnceLock};
use texnodal::{GpuDecoder, GpuTexture, Image, Texture};

/// Where to decode.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Device {
    /// The GPU, or the CPU if that fails
    Auto,
    Gpu,
    Cpu,
}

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

    fn decode(&mut self, texture: &Texture, level: u32, layer: u32) -> Result<Image> {
        let decoded = contained("the GPU", || {
            let on_gpu = GpuTexture::upload(&self.gpu.device, texture)?;
            Ok(self.decoder.read_back(&self.gpu.queue, &on_gpu, level, layer)?)
        });
        self.failure.get().map_or(decoded, |cause| Err(error!(Device, "the GPU failed: {cause}")))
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
        if self.device != Device::Cpu {
            match self.decode_on_gpu(texture, level, layer) {
                Err(cause) if self.device == Device::Auto => {
                    console::tell("note", format_args!("decoding on the CPU, to the same bytes: {cause}"));
                    // A texture that is too large for the device says nothing about the next.
                    if self.gpu.as_ref().is_none_or(|gpu| gpu.failure.get().is_some()) {
                        self.device = Device::Cpu;
                    }
                }
                decoded => return decoded,
            }
        }
        Ok((texture.decode(level, layer)?, "the CPU".into()))
    }

    fn decode_on_gpu(&mut self, texture: &Texture, level: u32, layer: u32) -> Result<(Image, String)> {
        let watched = match &mut self.gpu {
            Some(watched) => watched,
            none => none.insert(contained("the GPU", || Watched::new(Gpu::open(None)?))?),
        };
        Ok((watched.decode(texture, level, layer)?, describe(&watched.gpu.info)))
    }
}
