//! Turns every level and layer of a [`GpuTexture`] into an ordinary texture, at once or over several submissions.

use super::bands::{Band, MOST_TEXELS, Rows};
use super::decoder::{GpuDecoder, decoded_format};
use super::fallible::submit;
use super::native::native_format;
use super::staging::Staging;
use super::textures::{destinations, is_gl, sampled};
use super::upload::GpuTexture;
use super::wgpu;
use crate::error::{Result, error};
use crate::format::Format;
use crate::texture::Description;
use std::collections::VecDeque;

/// A decode or transcode that is recorded a part at a time, so that a large texture neither stalls a frame nor trips the
/// system's watchdog. [`GpuDecoder::begin_best`], [`begin_transcode`](GpuDecoder::begin_transcode) and
/// [`begin_decode`](GpuDecoder::begin_decode) make one. It keeps its source alive, and borrows nothing.
///
/// ```no_run
/// # fn run(device: &wgpu::Device, queue: &wgpu::Queue, on_gpu: &texnodal_runtime::GpuTexture) -> texnodal_runtime::Result<()> {
/// let mut conversion = texnodal_runtime::GpuDecoder::new(device)?.begin_best(on_gpu)?;
/// while !conversion.is_done() {
///     // An app would do this once a frame, with that frame's commands.
///     let mut commands = device.create_command_encoder(&Default::default());
///     conversion.record(&mut commands, 1 << 20)?;
///     queue.submit([commands.finish()]);
/// }
/// let drawable: &wgpu::Texture = conversion.texture();
/// # Ok(()) }
/// ```
#[derive(Debug)]
#[must_use = "the texture stays blank until its commands are recorded and submitted"]
pub struct GpuConversion {
    device: wgpu::Device,
    staging: Staging,
    texture: wgpu::Texture,
    /// The bands that have yet to be recorded.
    waiting: VecDeque<Band>,
}

impl GpuConversion {
    fn new(device: &wgpu::Device, staging: Staging, texture: wgpu::Texture) -> Self {
        let waiting = Band::of_texture(staging.source.description).collect();
        Self { device: device.clone(), staging, texture, waiting }
    }

    /// Records the commands for so many more `texels`, rounded up to 16 rows, or for all that are left. Even 0 makes
    /// progress. Levels are made from the largest down.
    pub fn record(&mut self, commands: &mut wgpu::CommandEncoder, mut texels: u64) -> Result<()> {
        while let Some(next) = self.waiting.front_mut() {
            let (band, rest) = next.split(texels);
            let rows = self.staging.fill(&self.device, commands, band)?;
            let (layers, surface) = (self.staging.source.layers(), (band.level, band.layer));
            for destination in destinations(&self.texture, layers, surface, band.top) {
                commands.copy_buffer_to_texture(
                    rows.in_buffer(&self.staging.buffer),
                    destination,
                    rows.extent,
                );
            }
            match rest {
                Some(rest) => *next = rest,
                None => drop(self.waiting.pop_front()),
            }
            texels = texels.saturating_sub(band.texels());
            if texels == 0 {
                break;
            }
        }
        Ok(())
    }

    /// Whether every command has been recorded.
    pub fn is_done(&self) -> bool {
        self.waiting.is_empty()
    }

    /// The result. It can be bound at once, and is whole when the last of the commands has been submitted.
    pub fn texture(&self) -> &wgpu::Texture {
        &self.texture
    }

    /// Submits all that is left, about four million texels a submission, and returns the result without waiting for it.
    pub fn submit(mut self, queue: &wgpu::Queue) -> Result<wgpu::Texture> {
        let device = self.device.clone();
        while !self.is_done() {
            submit(&device, queue, |commands| self.record(commands, MOST_TEXELS))?;
        }
        Ok(self.texture)
    }

    fn record_all(mut self, commands: &mut wgpu::CommandEncoder) -> Result<wgpu::Texture> {
        self.record(commands, u64::MAX)?;
        Ok(self.texture)
    }
}

impl GpuDecoder {
    /// Records commands that decode every level and layer into a new `Rgba8Unorm` or `Rgba8UnormSrgb` texture,
    /// as the colour space says, or an `Rgba16Float` one for an HDR format.
    pub fn decode(
        &mut self,
        commands: &mut wgpu::CommandEncoder,
        source: &GpuTexture,
    ) -> Result<wgpu::Texture> {
        self.begin_decode(source)?.record_all(commands)
    }

    /// Records commands that turn every level and layer into a new native texture of `bc7`, `bc1`, `bc4`, `bc5` or `astc` 4x4, with
    /// the blocks that [`Texture::transcode`](crate::Texture::transcode) gives. Nothing is read back.
    ///
    /// The device needs [`wgpu::Features::TEXTURE_COMPRESSION_BC`] or its ASTC feature, and both sides must be multiples of 4.
    /// On OpenGL the width of every level must be a multiple of 64, or of 128 for `bc1` and `bc4`.
    pub fn transcode(
        &mut self,
        commands: &mut wgpu::CommandEncoder,
        source: &GpuTexture,
        target: Format,
    ) -> Result<wgpu::Texture> {
        self.begin_transcode(source, target)?.record_all(commands)
    }

    /// Records commands that give the best form that this device can draw in hardware: BC7 or else ASTC if it can
    /// [`transcode`](Self::transcode) to one, and else RGBA8, as from [`decode`](Self::decode). The texture's `format()` says
    /// which. A native texture keeps its own format if it can, and an HDR one is decoded to RGBA16F if not.
    ///
    /// ```no_run
    /// # fn run(device: &wgpu::Device, queue: &wgpu::Queue) -> texnodal_runtime::Result<()> {
    /// let on_gpu = texnodal_runtime::GpuTexture::upload(device, &texnodal_runtime::Texture::open("brick.tnx")?)?;
    /// let mut commands = device.create_command_encoder(&Default::default());
    /// let drawable: wgpu::Texture = texnodal_runtime::GpuDecoder::new(device)?.decode_best(&mut commands, &on_gpu)?;
    /// queue.submit([commands.finish()]);
    /// # Ok(()) }
    /// ```
    pub fn decode_best(
        &mut self,
        commands: &mut wgpu::CommandEncoder,
        source: &GpuTexture,
    ) -> Result<wgpu::Texture> {
        self.begin_best(source)?.record_all(commands)
    }

    /// [`decode`](Self::decode), to be spread over several submissions.
    pub fn begin_decode(&mut self, source: &GpuTexture) -> Result<GpuConversion> {
        let texture = sampled(&self.device, &source.description, decoded_format(source)?)?;
        let staging = Staging::for_decoding(self, source)?;
        Ok(GpuConversion::new(&self.device, staging, texture))
    }

    /// [`transcode`](Self::transcode), to be spread over several submissions.
    pub fn begin_transcode(&mut self, source: &GpuTexture, target: Format) -> Result<GpuConversion> {
        let route = source.route(target)?;
        let format = native_format(&self.device, route.target, &route.description)?;
        if is_gl(&self.device) {
            check_gl_can_copy(route.description, target, format)?;
        }
        let texture = sampled(&self.device, &route.description, format)?;
        let staging = Staging::for_transcoding(self, source, &route)?;
        Ok(GpuConversion::new(&self.device, staging, texture))
    }

    /// [`decode_best`](Self::decode_best), to be spread over several submissions.
    pub fn begin_best(&mut self, source: &GpuTexture) -> Result<GpuConversion> {
        let own = [source.format()];
        let targets = if source.format().is_native() { &own[..] } else { &[Format::Bc7, Format::Astc] };
        // Whatever rules a target out, be it a missing feature or the driver's compiler, the next may still work.
        match targets.iter().find_map(|&target| self.begin_transcode(source, target).ok()) {
            Some(conversion) => Ok(conversion),
            None => self.begin_decode(source),
        }
    }
}

/// Fails if any level's rows of blocks are padded in a buffer. wgpu counts that padding in the length that it gives to
/// `glCompressedTexSubImage`, and OpenGL then drops the copy with no error that we could see.
pub(super) fn check_gl_can_copy(
    description: Description,
    target: Format,
    format: wgpu::TextureFormat,
) -> Result<()> {
    let is_padded = |&band: &Band| Rows::of(band, format).is_padded();
    let Some(Band { level, width, .. }) = Band::of_texture(description).find(is_padded) else {
        return Ok(());
    };
    Err(error!(
        Device,
        "on OpenGL, wgpu copies {target} blocks to a texture only in rows that are a multiple of 256 bytes, and those of \
         level {level}, which is {width} wide, are not: use decode_best, or give upload_native the result of \
         Texture::transcode"
    ))
}
