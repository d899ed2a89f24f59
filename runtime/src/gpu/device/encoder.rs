//! Encodes an ordinary texture into a native compressed one, on the device.

use super::bands::{Band, Rows};
use super::conversion::check_gl_can_copy;
use super::decoder::GpuDecoder;
use super::fallible::{self, checked};
use super::native::native_format;
use super::passes::{Dispatch, Pass};
use super::textures::{destinations, is_gl, loadable, sampled};
use super::wgpu;
use crate::error::{Result, ensure};
use crate::gpu::encoding::{GpuEncoding, Loading};
use crate::image::Size;
use crate::texture::Description;
use crate::values::{AlphaMode, ColorSpace, Shape};

/// Compresses any texture that a shader can load as floats, such as a render target, with no readback. Keep one: it holds
/// a pipeline for each format that it has made.
///
/// It has the same needs of the device and of a texture's size as [`GpuDecoder::transcode`], and but for BC1 gives the same blocks.
///
/// ```no_run
/// # fn run(device: &wgpu::Device, queue: &wgpu::Queue, rendered: &wgpu::Texture) -> texnodal_runtime::Result<()> {
/// use texnodal_runtime::{Format, GpuEncoder, GpuEncoding};
/// let mut encoder = GpuEncoder::new(device)?;
/// let mut commands = device.create_command_encoder(&Default::default());
/// let small: wgpu::Texture = encoder.encode(&mut commands, rendered, GpuEncoding::new(Format::Bc7)?.mipmaps(true))?;
/// queue.submit([commands.finish()]);
/// # Ok(()) }
/// ```
#[derive(Debug)]
pub struct GpuEncoder {
    /// It has the device, and keeps the pipelines.
    decoder: GpuDecoder,
}

/// A texture that levels are read from, and the pipelines that read it.
struct Reader {
    view: wgpu::TextureView,
    encode: wgpu::ComputePipeline,
    /// It is there only if a level is to be made from this texture.
    shrink: Option<wgpu::ComputePipeline>,
}

/// Where a surface is read: a texture, and a level and a layer in it.
type Place<'a> = (&'a Reader, u32, u32);

impl GpuEncoder {
    /// Fails if the device cannot run compute shaders that write a texture.
    pub fn new(device: &wgpu::Device) -> Result<Self> {
        GpuDecoder::new(device).map(|decoder| Self { decoder })
    }

    /// Records commands that encode every level and layer of `source` into a new texture.
    ///
    /// The source must be 2D, have the usage `TEXTURE_BINDING`, and have one sample a texel. Values beyond the format's range
    /// are clamped, and NaN becomes 0. Six square layers, or a multiple of that, can be viewed as cubes in the result too.
    pub fn encode(
        &mut self,
        commands: &mut wgpu::CommandEncoder,
        source: &wgpu::Texture,
        encoding: GpuEncoding,
    ) -> Result<wgpu::Texture> {
        let device = self.decoder.device.clone();
        let (view, description) = (view_to_load(&device, source)?, describe(source, encoding));
        let format = native_format(&device, &encoding.format.descriptors()[0], &description)?;
        if is_gl(&device) {
            check_gl_can_copy(description, encoding.format, format)?;
        }
        let own_levels = source.mip_level_count();
        let loading = Loading { is_array: description.layers > 1, color_space: description.color_space };
        let first = self.reader(view, loading, encoding, description.levels > own_levels)?;
        // Each level that is made has a texture of its own, since OpenGL cannot read one level while it writes another.
        let mut made = Vec::new();
        for level in own_levels..description.levels {
            let view = loadable(&device, description.size(level))?;
            made.push(self.reader(view, Loading { is_array: false, ..loading }, encoding, true)?);
        }
        let longest = Band::of_texture(description).map(|band| Rows::of(band, format).length()).max();
        let usage = wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC;
        let buffer = fallible::buffer(&device, longest.unwrap_or_default(), usage)?;
        let output =
            Output { texture: sampled(&device, &description, format)?, device, description, format, buffer };
        for layer in 0..description.layers {
            for level in 0..own_levels {
                output.encode(commands, (&first, level, layer), (level, layer))?;
            }
            let mut above = (&first, own_levels - 1, layer);
            for (level, reader) in (own_levels..).zip(&made) {
                output.shrink(commands, above, &reader.view, level)?;
                above = (reader, 0, 0);
                output.encode(commands, above, (level, layer))?;
            }
        }
        Ok(output.texture)
    }

    fn reader(
        &mut self,
        view: wgpu::TextureView,
        loading: Loading,
        encoding: GpuEncoding,
        shrinks: bool,
    ) -> Result<Reader> {
        let GpuDecoder { device, pipelines } = &mut self.decoder;
        Ok(Reader {
            view,
            encode: pipelines.get(device, loading.encoder(encoding.format)?)?,
            shrink: shrinks.then(|| pipelines.get(device, loading.shrinker())).transpose()?,
        })
    }
}

/// The texture that is being made, and the buffer that its blocks pass through.
struct Output {
    device: wgpu::Device,
    description: Description,
    format: wgpu::TextureFormat,
    texture: wgpu::Texture,
    buffer: wgpu::Buffer,
}

impl Output {
    /// Encodes the surface at one place into a level and layer of the texture, a band at a time.
    fn encode(&self, commands: &mut wgpu::CommandEncoder, from: Place, to: (u32, u32)) -> Result<()> {
        let (reader, level, layer) = from;
        for band in Band::of_surface(&self.description, to.0, to.1) {
            let (rows, source) =
                (Rows::of(band, self.format), wgpu::BindingResource::TextureView(&reader.view));
            let pass = Pass {
                pipeline: &reader.encode,
                source,
                output: self.buffer.as_entire_binding(),
                timestamp_writes: None,
            };
            let region = [band.first_block_row(), rows.pitch / 4, level, layer];
            pass.record(&self.device, commands, [Dispatch { region, blocks: band.blocks() }])?;
            for destination in destinations(&self.texture, self.description.layers, to, band.top) {
                commands.copy_buffer_to_texture(rows.in_buffer(&self.buffer), destination, rows.extent);
            }
        }
        Ok(())
    }

    /// Makes the texels of the level `made` from the surface above it.
    fn shrink(
        &self,
        commands: &mut wgpu::CommandEncoder,
        above: Place,
        to: &wgpu::TextureView,
        made: u32,
    ) -> Result<()> {
        let ((reader, level, layer), Size { width, height }) = (above, self.description.size(made));
        let pipeline = reader.shrink.as_ref().expect("a texture that a level is made from can be shrunk");
        let [source, output] = [&reader.view, to].map(wgpu::BindingResource::TextureView);
        // An invocation makes one texel here, in place of a block.
        let dispatch = Dispatch { region: [0, 0, level, layer], blocks: [width as u32, height as u32] };
        Pass { pipeline, source, output, timestamp_writes: None }.record(&self.device, commands, [dispatch])
    }
}

fn describe(source: &wgpu::Texture, encoding: GpuEncoding) -> Description {
    let (width, height, layers) = (source.width(), source.height(), source.depth_or_array_layers());
    let of_source = if source.format().remove_srgb_suffix() == source.format() {
        ColorSpace::Linear
    } else {
        ColorSpace::Srgb
    };
    let can_be_srgb = encoding.format.channels() >= 3 && !encoding.format.is_hdr();
    Description {
        width,
        height,
        levels: if encoding.mipmaps {
            Size::new(width, height).full_levels()
        } else {
            source.mip_level_count()
        },
        layers,
        shape: if layers > 1 { Shape::Array } else { Shape::Single },
        color_space: if can_be_srgb { encoding.color_space.unwrap_or(of_source) } else { ColorSpace::Linear },
        alpha: AlphaMode::Data,
        normals: None,
    }
}

/// A view of all of `source`, if a shader can load it as floats. Of depth and stencil, it is the depth.
fn view_to_load(device: &wgpu::Device, source: &wgpu::Texture) -> Result<wgpu::TextureView> {
    use wgpu::{TextureAspect, TextureSampleType};
    let format = source.format();
    let aspect = if format.has_depth_aspect() { TextureAspect::DepthOnly } else { TextureAspect::All };
    let is_float = matches!(
        format.sample_type(Some(aspect), None),
        Some(TextureSampleType::Float { .. } | TextureSampleType::Depth)
    );
    for (is_met, need) in [
        (is_float, "have a format that loads as floats"),
        (source.dimension() == wgpu::TextureDimension::D2, "be 2D"),
        (source.usage().contains(wgpu::TextureUsages::TEXTURE_BINDING), "have the usage TEXTURE_BINDING"),
        (source.sample_count() == 1, "be resolved to one sample a texel"),
        (
            !(is_gl(device) && super::is_cube_on_gl(source)),
            "not be a cube map on OpenGL, which cannot load from one",
        ),
    ] {
        ensure!(is_met, InvalidArgument, "to be encoded, this texture of {format:?} must {need}");
    }
    checked(device, "view the texture", || {
        Ok(source.create_view(&wgpu::TextureViewDescriptor { aspect, ..Default::default() }))
    })
}
