//! A device with default limits, and a way to run a fragment shader on it.

use std::sync::LazyLock;
use texnodal::{EncodeOptions, Image};

pub const SIDE: u32 = 64;

pub fn adapter() -> Option<wgpu::Adapter> {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    pollster::block_on(instance.request_adapter(&Default::default())).ok()
}

pub fn open(required_features: wgpu::Features, required_limits: wgpu::Limits) -> (wgpu::Device, wgpu::Queue) {
    let descriptor = wgpu::DeviceDescriptor { required_features, required_limits, ..Default::default() };
    pollster::block_on(adapter().unwrap().request_device(&descriptor)).unwrap()
}

/// The driver's compiler takes seconds over each shader, so only `.ci/slow` asks for them all.
pub fn takes_every_variant() -> bool {
    std::env::var_os("TEXNODAL_EVERY_VARIANT").is_some()
}

/// All, or one of each format and two with alpha.
pub fn chosen_variants() -> Vec<(&'static str, EncodeOptions, &'static str)> {
    let is_chosen =
        |name: &str| takes_every_variant() || !name.contains('-') || matches!(name, "avq-alpha" | "cd-alpha");
    crate::common::variants().into_iter().filter(|(name, ..)| is_chosen(name)).collect()
}

/// No optional feature, and WebGPU's default limits.
pub static PLAIN: LazyLock<(wgpu::Device, wgpu::Queue)> =
    LazyLock::new(|| open(Default::default(), Default::default()));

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
pub fn read(
    (device, queue): &(wgpu::Device, wgpu::Queue),
    commands: wgpu::CommandEncoder,
    texture: &wgpu::Texture,
) -> Image {
    queue.submit([commands.finish()]);
    crate::api::read_texture(device, queue, texture).unwrap()
}

pub fn draw(
    gpu: &(wgpu::Device, wgpu::Queue),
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

pub fn as_array(texture: &wgpu::Texture) -> wgpu::TextureView {
    texture.create_view(&wgpu::TextureViewDescriptor {
        dimension: Some(wgpu::TextureViewDimension::D2Array),
        ..Default::default()
    })
}

pub fn view_entry(view: &wgpu::TextureView) -> wgpu::BindGroupEntry<'_> {
    wgpu::BindGroupEntry { binding: 0, resource: wgpu::BindingResource::TextureView(view) }
}
