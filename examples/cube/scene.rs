//! The pipeline that draws the floor and the cube. The lines that concern texnodal are at the top of `new`.

use texnodal_runtime::{Filter, GpuTexture, SamplerOptions, Texture};

pub struct Scene {
    pipeline: wgpu::RenderPipeline,
    bindings: wgpu::BindGroup,
    frame: wgpu::Buffer,
}

impl Scene {
    pub fn new(
        device: &wgpu::Device,
        texture: &Texture,
        filter: Filter,
        format: wgpu::TextureFormat,
    ) -> texnodal_runtime::Result<Self> {
        let on_gpu = GpuTexture::upload(device, texture)?;
        let sampler = on_gpu.sampler_wgsl_with("albedo", 0, 0, SamplerOptions::new().filter(filter))?;
        let wgsl = [include_str!("shader.wgsl"), include_str!("geometry.wgsl"), &sampler].concat();

        let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: None,
            source: wgpu::ShaderSource::Wgsl(wgsl.into()),
        });
        let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some("cube"),
            layout: None,
            vertex: wgpu::VertexState {
                module,
                entry_point: Some("place"),
                compilation_options: Default::default(),
                buffers: &[],
            },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: Some("shade"),
                compilation_options: Default::default(),
                targets: &[Some(format.into())],
            }),
            primitive: wgpu::PrimitiveState {
                topology: wgpu::PrimitiveTopology::TriangleStrip,
                cull_mode: Some(wgpu::Face::Back),
                ..Default::default()
            },
            depth_stencil: None,
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        });
        let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
        let frame = device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: 16,
            usage,
            mapped_at_creation: false,
        });
        let bindings = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &pipeline.get_bind_group_layout(0),
            entries: &[
                on_gpu.binding(0),
                wgpu::BindGroupEntry { binding: 1, resource: frame.as_entire_binding() },
            ],
        });
        Ok(Self { pipeline, bindings, frame })
    }

    pub fn draw(&self, device: &wgpu::Device, queue: &wgpu::Queue, target: &wgpu::Texture, seconds: f32) {
        let aspect = target.width() as f32 / target.height() as f32;
        queue.write_buffer(&self.frame, 0, [seconds, aspect].map(f32::to_le_bytes).as_flattened());
        let (mut commands, view) =
            (device.create_command_encoder(&Default::default()), &target.create_view(&Default::default()));
        let sky = wgpu::LoadOp::Clear(wgpu::Color { r: 0.3, g: 0.45, b: 0.7, a: 1.0 });
        let ops = wgpu::Operations { load: sky, store: wgpu::StoreOp::Store };
        let color_attachments =
            &[Some(wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops })];
        let mut pass = commands
            .begin_render_pass(&wgpu::RenderPassDescriptor { color_attachments, ..Default::default() });
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bindings, &[]);
        pass.draw(0..4, 0..7);
        drop(pass);
        queue.submit([commands.finish()]);
    }
}
