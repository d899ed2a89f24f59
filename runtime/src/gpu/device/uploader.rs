//! [`Uploader`]: one call from any texture to the best that a device's own sampler draws.

use super::decoder::GpuDecoder;
use super::native::{formats_of, upload_native};
use super::upload::GpuTexture;
use super::wgpu;
use crate::drawing::{DrawOptions, Drawable, Plan};
use crate::error::Result;
use crate::format::Format;
use crate::texture::Texture;

/// Puts a texture of any format on any device, in the form that [`Texture::for_device`] picks. Keep one: it holds the
/// pipelines that transcode.
///
/// ```no_run
/// # fn run(device: &wgpu::Device, queue: &wgpu::Queue) -> texnodal_runtime::Result<()> {
/// use texnodal_runtime::{DrawOptions, Texture, Uploader};
/// let drawable = Uploader::new(device, queue).upload(&Texture::open("brick.ktx2")?, DrawOptions::new())?;
/// let view = drawable.texture.create_view(&Default::default());
/// # Ok(()) }
/// ```
#[derive(Debug)]
pub struct Uploader {
    device: wgpu::Device,
    queue: wgpu::Queue,
    /// There is none on a device without compute shaders, such as WebGL2.
    decoder: Option<GpuDecoder>,
}

impl Uploader {
    /// It uses the BC and ASTC features that the `device` was requested with.
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self { device: device.clone(), queue: queue.clone(), decoder: GpuDecoder::new(device).ok() }
    }

    /// Transcodes on the GPU where it can, and otherwise on the CPU, to the same blocks. It submits its own commands, and
    /// does not wait for them.
    pub fn upload(&mut self, texture: &Texture, options: DrawOptions) -> Result<Drawable<wgpu::Texture>> {
        let plan = Plan::new(texture, formats_of(&self.device), options);
        let on_gpu = plan.only_transcodes(texture).then(|| self.transcoded(texture, plan.format));
        let result = match on_gpu.flatten() {
            Some(result) => result,
            None => upload_native(&self.device, &self.queue, &*plan.on_cpu(texture)?)?,
        };
        Ok(plan.drawable(texture, result))
    }

    /// Gives `None` for whatever keeps the GPU from it, such as a format with no shader, a limit, or OpenGL's rule on rows.
    fn transcoded(&mut self, texture: &Texture, target: Format) -> Option<wgpu::Texture> {
        let (decoder, source) = (self.decoder.as_mut()?, GpuTexture::upload(&self.device, texture).ok()?);
        decoder.begin_transcode(&source, target).ok()?.submit(&self.queue).ok()
    }
}
