//! A model on the device, with a pipeline for each kind of material.

use crate::Result;
use crate::maps::{Maps, Resource};
use crate::model::{Model, Part, Slot, Vertex};
use crate::way::Way;
use glam::camera::rh::{proj, view};
use glam::{Quat, Vec3};
use std::collections::HashMap;
use std::time::{Duration, Instant};
use wgpu::util::DeviceExt;

const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;
const BACKGROUND: wgpu::Color = wgpu::Color { r: 0.1, g: 0.11, b: 0.13, a: 1.0 };
/// The camera's field of view in radians, and its distance in radii of the model, at which that about fills the picture.
const FIELD_OF_VIEW: f32 = 0.7;
const DISTANCE: f32 = 2.8;

/// Each slot's name in `shader.wgsl`.
const SLOTS: [(Slot, &str); 5] = [
    (Slot::BaseColor, "base_color"),
    (Slot::Normal, "normal"),
    (Slot::MetallicRoughness, "metallic_roughness"),
    (Slot::Occlusion, "occlusion"),
    (Slot::Emissive, "emissive"),
];

#[derive(Clone)]
pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
}

impl Gpu {
    /// With whichever compressed formats the adapter has.
    pub fn new(adapter: &wgpu::Adapter) -> Result<Self> {
        let compression = wgpu::Features::TEXTURE_COMPRESSION_BC | wgpu::Features::TEXTURE_COMPRESSION_ASTC;
        let descriptor = wgpu::DeviceDescriptor {
            required_features: adapter.features() & compression,
            required_limits: adapter.limits(),
            ..Default::default()
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))?;
        Ok(Self { device, queue })
    }

    fn buffer(&self, contents: &[u8], usage: wgpu::BufferUsages) -> wgpu::Buffer {
        self.device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage })
    }

    pub fn render_target(&self, size: wgpu::Extent3d, format: wgpu::TextureFormat) -> wgpu::Texture {
        let copies =
            if format == DEPTH_FORMAT { wgpu::TextureUsages::empty() } else { wgpu::TextureUsages::COPY_SRC };
        self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size,
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT | copies,
            view_formats: &[],
        })
    }

    fn bind_group(
        &self,
        pipeline: &wgpu::RenderPipeline,
        group: u32,
        resources: &[Resource],
    ) -> wgpu::BindGroup {
        let entries = (0..).zip(resources).map(|(binding, resource)| wgpu::BindGroupEntry {
            binding,
            resource: match resource {
                Resource::Buffer(buffer) => buffer.as_entire_binding(),
                Resource::View(view) => wgpu::BindingResource::TextureView(view),
                Resource::Sampler(sampler) => wgpu::BindingResource::Sampler(sampler),
            },
        });
        let (layout, entries) = (&pipeline.get_bind_group_layout(group), &entries.collect::<Vec<_>>());
        self.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries })
    }
}

struct Draw {
    pipeline: wgpu::RenderPipeline,
    groups: [wgpu::BindGroup; 2],
    vertices: wgpu::Buffer,
    indices: wgpu::Buffer,
}

pub struct Scene {
    gpu: Gpu,
    draws: Vec<Draw>,
    camera: wgpu::Buffer,
    depth: Option<wgpu::Texture>,
    bounds: (Vec3, f32),
    /// The bytes that the textures take.
    pub memory: u64,
}

impl Scene {
    pub fn new(gpu: &Gpu, model: &Model, way: Way, format: wgpu::TextureFormat) -> Result<Self> {
        use wgpu::BufferUsages as Usage;
        let maps = Maps::new(&gpu.device, &gpu.queue, model, way)?;
        let camera = gpu.buffer(&[0; 80], Usage::UNIFORM | Usage::COPY_DST);
        // What is blended is drawn last, over all that is opaque.
        let mut parts: Vec<&Part> = model.parts.values().collect();
        parts.sort_by_key(|part| part.is_blended);
        let (mut pipelines, mut draws) = (HashMap::new(), Vec::new());
        for part in parts {
            let mut resources =
                vec![Resource::Buffer(gpu.buffer(bytemuck::bytes_of(&part.factors), Usage::UNIFORM))];
            let wgsl = wgsl_of(part, &maps, &mut resources)?;
            let pipeline: &wgpu::RenderPipeline = pipelines
                .entry((wgsl, part.is_double_sided))
                .or_insert_with_key(|(wgsl, _)| pipeline_of(&gpu.device, wgsl, part, format));
            draws.push(Draw {
                groups: [
                    gpu.bind_group(pipeline, 0, &[Resource::Buffer(camera.clone())]),
                    gpu.bind_group(pipeline, 1, &resources),
                ],
                pipeline: pipeline.clone(),
                vertices: gpu.buffer(bytemuck::cast_slice(&part.vertices), Usage::VERTEX),
                indices: gpu.buffer(bytemuck::cast_slice(&part.indices), Usage::INDEX),
            });
        }
        Ok(Self {
            gpu: gpu.clone(),
            draws,
            camera,
            depth: None,
            bounds: model.bounds(),
            memory: maps.memory(),
        })
    }

    /// Draws the model from `angle` radians around it. It waits for the device, to tell how long that took.
    pub fn draw(&mut self, target: &wgpu::Texture, angle: f32) -> Result<Duration> {
        self.aim_camera(target, angle);
        let depth = self.depth.take().filter(|depth| depth.size() == target.size());
        let depth =
            self.depth.insert(depth.unwrap_or_else(|| self.gpu.render_target(target.size(), DEPTH_FORMAT)));
        let [view, depth] = &[target, depth].map(|texture| texture.create_view(&Default::default()));
        let (start, mut commands) =
            (Instant::now(), self.gpu.device.create_command_encoder(&Default::default()));
        let ops = wgpu::Operations { load: wgpu::LoadOp::Clear(BACKGROUND), store: wgpu::StoreOp::Store };
        let depth_ops =
            Some(wgpu::Operations { load: wgpu::LoadOp::Clear(1.0), store: wgpu::StoreOp::Discard });
        let mut pass = commands.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view,
                depth_slice: None,
                resolve_target: None,
                ops,
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: depth,
                depth_ops,
                stencil_ops: None,
            }),
            ..Default::default()
        });
        for draw in &self.draws {
            pass.set_pipeline(&draw.pipeline);
            pass.set_bind_group(0, &draw.groups[0], &[]);
            pass.set_bind_group(1, &draw.groups[1], &[]);
            pass.set_vertex_buffer(0, draw.vertices.slice(..));
            pass.set_index_buffer(draw.indices.slice(..), wgpu::IndexFormat::Uint32);
            pass.draw_indexed(0..(draw.indices.size() / size_of::<u32>() as u64) as u32, 0, 0..1);
        }
        drop(pass);
        self.gpu.queue.submit([commands.finish()]);
        self.gpu.device.poll(wgpu::PollType::wait_indefinitely())?;
        Ok(start.elapsed())
    }

    fn aim_camera(&self, target: &wgpu::Texture, angle: f32) {
        let (center, radius) = self.bounds;
        let eye = center + Quat::from_rotation_y(angle) * Vec3::new(0.0, 0.15, 1.0) * DISTANCE * radius;
        let aspect = target.width() as f32 / target.height() as f32;
        let projection = proj::directx::perspective(FIELD_OF_VIEW, aspect, radius / 10.0, radius * 10.0);
        let clip_from_world = projection * view::look_at_mat4(eye, center, Vec3::Y);
        let floats = [&clip_from_world.to_cols_array()[..], &eye.to_array()].concat();
        self.gpu.queue.write_buffer(&self.camera, 0, bytemuck::cast_slice(&floats));
    }
}

fn wgsl_of(part: &Part, maps: &Maps, resources: &mut Vec<Resource>) -> Result<String> {
    let map_in = |slot| part.maps.get(&slot);
    let occlusion_is_packed = map_in(Slot::Occlusion) == map_in(Slot::MetallicRoughness);
    let normal_lacks_z = map_in(Slot::Normal).is_some_and(|map| maps.lacks_z(map));
    let mut wgsl = format!(
        "{}const occlusion_is_packed = {occlusion_is_packed};\nconst normal_lacks_z = {normal_lacks_z};\nconst is_blended = {};\n",
        include_str!("shader.wgsl"),
        part.is_blended
    );
    for (slot, name) in SLOTS {
        wgsl += &match map_in(slot).filter(|_| !(slot == Slot::Occlusion && occlusion_is_packed)) {
            Some(map) => maps.bind(name, map, resources)?,
            None => format!("fn {name}_sample(uv: vec2f) -> vec4f {{ return vec4f(1.0); }}\n"),
        };
    }
    Ok(wgsl)
}

fn pipeline_of(
    device: &wgpu::Device,
    wgsl: &str,
    part: &Part,
    format: wgpu::TextureFormat,
) -> wgpu::RenderPipeline {
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source: wgpu::ShaderSource::Wgsl(wgsl.into()),
    });
    let vertices = wgpu::VertexBufferLayout {
        array_stride: size_of::<Vertex>() as u64,
        step_mode: wgpu::VertexStepMode::Vertex,
        attributes: &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x3, 2 => Float32x2],
    };
    let blend = part.is_blended.then_some(wgpu::BlendState::ALPHA_BLENDING);
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some("model"),
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: Some("place"),
            compilation_options: Default::default(),
            buffers: &[Some(vertices)],
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: Some("shade"),
            compilation_options: Default::default(),
            targets: &[Some(wgpu::ColorTargetState { blend, ..format.into() })],
        }),
        primitive: wgpu::PrimitiveState {
            cull_mode: (!part.is_double_sided).then_some(wgpu::Face::Back),
            ..Default::default()
        },
        depth_stencil: Some(wgpu::DepthStencilState {
            format: DEPTH_FORMAT,
            depth_write_enabled: Some(!part.is_blended),
            depth_compare: Some(wgpu::CompareFunction::Less),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    })
}

/// The line that the window's title and `--png` show.
pub fn status(way: Way, memory: u64, frame: Duration) -> String {
    format!("{way}: {} KiB of textures, {:.1} ms a frame", memory >> 10, 1e3 * frame.as_secs_f64())
}
