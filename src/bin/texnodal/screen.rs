//! Runs a fragment shader over a whole texture, for the benchmark and the viewer.

pub(crate) struct Screen {
    pipeline: wgpu::RenderPipeline,
}

impl Screen {
    /// `fragment` has one fragment entry point, and its bindings are in group 0.
    pub(crate) fn new(device: &wgpu::Device, fragment: &str) -> Self {
        let source = wgpu::ShaderSource::Wgsl([include_str!("screen.wgsl"), fragment].concat().into());
        let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
        let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: None,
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
                targets: &[Some(TARGET_FORMAT.into())],
            }),
            primitive: Default::default(),
            depth_stencil: None,
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        });
        Self { pipeline }
    }

    pub(crate) fn draw(
        &self,
        device: &wgpu::Device,
        commands: &mut wgpu::CommandEncoder,
        entries: &[wgpu::BindGroupEntry],
        target: &wgpu::Texture,
        timestamp_writes: Option<wgpu::RenderPassTimestampWrites>,
    ) {
        let layout = &self.pipeline.get_bind_group_layout(0);
        let group = device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries });
        let view = &target.create_view(&Default::default());
        let ops = wgpu::Operations { load: wgpu::LoadOp::Load, store: wgpu::StoreOp::Store };
        let color_attachments =
            &[Some(wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops })];
        let mut pass = commands.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments,
            timestamp_writes,
            ..Default::default()
        });
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &group, &[]);
        pass.draw(0..3, 0..1);
    }
}

/// What the benchmark and the viewer draw into.
pub(crate) const TARGET_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

/// A texture to draw or decode into, which can also be read back.
pub(crate) fn target(device: &wgpu::Device, size: (u32, u32), usage: wgpu::TextureUsages) -> wgpu::Texture {
    target_of(device, size, TARGET_FORMAT, usage)
}

pub(crate) fn target_of(
    device: &wgpu::Device,
    (width, height): (u32, u32),
    format: wgpu::TextureFormat,
    usage: wgpu::TextureUsages,
) -> wgpu::Texture {
    device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: usage | wgpu::TextureUsages::COPY_SRC,
        view_formats: &[],
    })
}
