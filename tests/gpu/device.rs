//! A device with default limits, and a way to run a fragment shader on it.

use std::sync::LazyLock;
use texnodal::Image;

pub type Gpu = (wgpu::Device, wgpu::Queue);

pub const SIDE: u32 = 64;

/// The one that `WGPU_BACKEND` picks. If `TEXNODAL_DRIVER` is set, its driver must have those words in its version.
pub fn adapter() -> Option<wgpu::Adapter> {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let words = std::env::var("TEXNODAL_DRIVER").unwrap_or_default();
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).ok()?;
    adapter.get_info().driver_info.contains(&words).then_some(adapter)
}

/// One whose sampler reads ASTC, on any back end. Mesa has that in OpenGL, and not in lavapipe.
pub fn adapter_with_astc() -> Option<wgpu::Adapter> {
    let backends = wgpu::Backends::all();
    let descriptor = wgpu::InstanceDescriptor {
        backends,
        ..wgpu::InstanceDescriptor::new_without_display_handle_from_env()
    };
    let adapters = pollster::block_on(wgpu::Instance::new(descriptor).enumerate_adapters(backends));
    adapters.into_iter().find(|adapter| adapter.features().contains(wgpu::Features::TEXTURE_COMPRESSION_ASTC))
}

pub fn open(features: wgpu::Features, limits: wgpu::Limits) -> Gpu {
    open_on(&adapter().unwrap(), features, limits)
}

pub fn open_on(
    adapter: &wgpu::Adapter,
    required_features: wgpu::Features,
    required_limits: wgpu::Limits,
) -> Gpu {
    let descriptor = wgpu::DeviceDescriptor { required_features, required_limits, ..Default::default() };
    pollster::block_on(adapter.request_device(&descriptor)).unwrap()
}

pub fn is_gl(gpu: &Gpu) -> bool {
    gpu.0.adapter_info().backend == wgpu::Backend::Gl
}

pub fn is_desktop_gl(gpu: &Gpu) -> bool {
    is_gl(gpu) && !gpu.0.adapter_info().driver_info.contains("OpenGL ES")
}

/// No optional feature, and WebGPU's default limits.
pub static PLAIN: LazyLock<Gpu> = LazyLock::new(|| open(Default::default(), Default::default()));

/// A pipeline whose fragment stage returns `body`, in which `p` is the pixel's centre.
pub fn pipeline(
    device: &wgpu::Device,
    declarations: &str,
    body: &str,
    format: wgpu::TextureFormat,
) -> wgpu::RenderPipeline {
    let wgsl = format!(
        "{declarations}\n{}\n@fragment fn main(@builtin(position) at: vec4f) -> @location(0) vec4f {{ let p = at.xy; {body} }}",
        include_str!("../../src/bin/texnodal/screen.wgsl")
    );
    pipeline_of(device, &wgsl, None, format)
}

pub fn pipeline_of(
    device: &wgpu::Device,
    wgsl: &str,
    layout: Option<&wgpu::PipelineLayout>,
    format: wgpu::TextureFormat,
) -> wgpu::RenderPipeline {
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source: wgpu::ShaderSource::Wgsl(wgsl.into()),
    });
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout,
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[],
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(format.into())],
        }),
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    })
}

pub fn target(
    device: &wgpu::Device,
    side: u32,
    format: wgpu::TextureFormat,
    usage: wgpu::TextureUsages,
) -> wgpu::Texture {
    device.create_texture(&wgpu::TextureDescriptor {
        size: wgpu::Extent3d { width: side, height: side, depth_or_array_layers: 1 },
        format,
        usage: usage | wgpu::TextureUsages::COPY_SRC,
        ..crate::TEXTURE
    })
}

/// Submits `commands`, then reads a texture.
pub fn read((device, queue): &Gpu, commands: wgpu::CommandEncoder, texture: &wgpu::Texture) -> Image {
    queue.submit([commands.finish()]);
    crate::api::read_texture(device, queue, texture).unwrap()
}

pub fn draw(
    gpu: &Gpu,
    pipeline: &wgpu::RenderPipeline,
    entries: &[wgpu::BindGroupEntry],
    side: u32,
    format: wgpu::TextureFormat,
) -> Image {
    let target = target(&gpu.0, side, format, wgpu::TextureUsages::RENDER_ATTACHMENT);
    let group = gpu.0.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &pipeline.get_bind_group_layout(0),
        entries,
    });
    let (mut commands, view) =
        (gpu.0.create_command_encoder(&Default::default()), &target.create_view(&Default::default()));
    let color_attachments = &[Some(wgpu::RenderPassColorAttachment {
        view,
        depth_slice: None,
        resolve_target: None,
        ops: Default::default(),
    })];
    let mut pass =
        commands.begin_render_pass(&wgpu::RenderPassDescriptor { color_attachments, ..Default::default() });
    pass.set_pipeline(pipeline);
    pass.set_bind_group(0, &group, &[]);
    pass.draw(0..3, 0..1);
    drop(pass);
    read(gpu, commands, &target)
}

pub fn view_entry(view: &wgpu::TextureView) -> wgpu::BindGroupEntry<'_> {
    wgpu::BindGroupEntry { binding: 0, resource: wgpu::BindingResource::TextureView(view) }
}
