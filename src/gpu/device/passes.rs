//! Records a compute pass over a [`GpuTexture`]. Every such shader binds the texture, a region and an output.

use super::fallible::filled_buffer;
use super::upload::GpuTexture;
use super::wgpu;
use crate::error::Result;
use std::collections::HashMap;

/// The blocks of a workgroup, as in `decode.wgsl` and `transcode/entry.wgsl`.
pub(super) const WORKGROUP: [u32; 2] = [16, 4];

pub(super) struct Pass<'a> {
    pub pipeline: &'a wgpu::ComputePipeline,
    pub source: &'a GpuTexture,
    pub region: [u32; 4],
    pub output: wgpu::BindingResource<'a>,
    /// Across and down.
    pub blocks: [u32; 2],
    pub timestamp_writes: Option<wgpu::ComputePassTimestampWrites<'a>>,
}

impl Pass<'_> {
    pub(super) fn record(self, device: &wgpu::Device, commands: &mut wgpu::CommandEncoder) -> Result<()> {
        let label = Some("texnodal");
        let group = super::fallible::checked(device, "bind the output", || {
            let uniform =
                filled_buffer(device, bytemuck::bytes_of(&self.region), wgpu::BufferUsages::UNIFORM)?;
            let entries = &[
                self.source.binding(0),
                wgpu::BindGroupEntry { binding: 1, resource: uniform.as_entire_binding() },
                wgpu::BindGroupEntry { binding: 2, resource: self.output },
            ];
            Ok(device.create_bind_group(&wgpu::BindGroupDescriptor {
                label,
                layout: &self.pipeline.get_bind_group_layout(0),
                entries,
            }))
        })?;
        let mut pass = commands.begin_compute_pass(&wgpu::ComputePassDescriptor {
            label,
            timestamp_writes: self.timestamp_writes,
        });
        pass.set_pipeline(self.pipeline);
        pass.set_bind_group(0, &group, &[]);
        pass.dispatch_workgroups(
            self.blocks[0].div_ceil(WORKGROUP[0]),
            self.blocks[1].div_ceil(WORKGROUP[1]),
            1,
        );
        Ok(())
    }
}

/// Compute pipelines, by their WGSL.
#[derive(Debug, Default)]
pub(super) struct Pipelines(HashMap<String, wgpu::ComputePipeline>);

impl Pipelines {
    pub(super) fn get(&mut self, device: &wgpu::Device, wgsl: String) -> wgpu::ComputePipeline {
        let label = Some("texnodal");
        let create = |wgsl: &String| {
            let source = wgpu::ShaderSource::Wgsl(wgsl.into());
            device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label,
                layout: None,
                module: &device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source }),
                entry_point: None,
                compilation_options: Default::default(),
                cache: None,
            })
        };
        self.0.entry(wgsl).or_insert_with_key(create).clone()
    }
}
