//! Records a compute pass over a texture. Every such shader binds its source, a region and an output.

use super::fallible::{LABEL, checked, filled_buffer};
use super::wgpu;
use crate::error::Result;
use std::collections::HashMap;

/// The blocks of a workgroup, as in `decode.wgsl` and `transcode/entry.wgsl`.
pub(super) const WORKGROUP: [u32; 2] = [16, 4];

/// One compute pass, in which every dispatch has the same pipeline, source and output.
pub(super) struct Pass<'a> {
    pub pipeline: &'a wgpu::ComputePipeline,
    pub source: wgpu::BindingResource<'a>,
    pub output: wgpu::BindingResource<'a>,
    pub timestamp_writes: Option<wgpu::ComputePassTimestampWrites<'a>>,
}

pub(super) struct Dispatch {
    /// The shader's `Region`, which tells it where to work.
    pub region: [u32; 4],
    /// The blocks to cover, across and down.
    pub blocks: [u32; 2],
}

impl Pass<'_> {
    /// Records nothing if it fails, so the caller's `commands` stay usable.
    pub(super) fn record(
        self,
        device: &wgpu::Device,
        commands: &mut wgpu::CommandEncoder,
        dispatches: impl IntoIterator<Item = Dispatch>,
    ) -> Result<()> {
        let bind = |Dispatch { region, blocks }| Ok((self.bind_group(device, region)?, blocks));
        let bound = dispatches.into_iter().map(bind).collect::<Result<Vec<_>>>()?;
        let descriptor =
            wgpu::ComputePassDescriptor { label: LABEL, timestamp_writes: self.timestamp_writes };
        let mut pass = commands.begin_compute_pass(&descriptor);
        pass.set_pipeline(self.pipeline);
        for (group, [across, down]) in &bound {
            pass.set_bind_group(0, group, &[]);
            pass.dispatch_workgroups(across.div_ceil(WORKGROUP[0]), down.div_ceil(WORKGROUP[1]), 1);
        }
        Ok(())
    }

    fn bind_group(&self, device: &wgpu::Device, region: [u32; 4]) -> Result<wgpu::BindGroup> {
        checked(device, "bind the output", || {
            let uniform = filled_buffer(device, bytemuck::bytes_of(&region), wgpu::BufferUsages::UNIFORM)?;
            let entries = &[
                wgpu::BindGroupEntry { binding: 0, resource: self.source.clone() },
                wgpu::BindGroupEntry { binding: 1, resource: uniform.as_entire_binding() },
                wgpu::BindGroupEntry { binding: 2, resource: self.output.clone() },
            ];
            let layout = &self.pipeline.get_bind_group_layout(0);
            Ok(device.create_bind_group(&wgpu::BindGroupDescriptor { label: LABEL, layout, entries }))
        })
    }
}

/// Compute pipelines, by their WGSL.
#[derive(Debug, Default)]
pub(super) struct Pipelines(HashMap<String, wgpu::ComputePipeline>);

impl Pipelines {
    /// Returns the pipeline of some WGSL, and compiles it on first use. A failure is not cached, because a lack of
    /// memory may pass.
    pub(super) fn get(&mut self, device: &wgpu::Device, wgsl: String) -> Result<wgpu::ComputePipeline> {
        if let Some(pipeline) = self.0.get(&wgsl) {
            return Ok(pipeline.clone());
        }
        let pipeline = checked(device, "make the compute pipeline", || {
            let source = wgpu::ShaderSource::Wgsl(wgsl.as_str().into());
            Ok(device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: LABEL,
                layout: None,
                module: &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: LABEL, source }),
                entry_point: None,
                compilation_options: Default::default(),
                cache: None,
            }))
        })?;
        self.0.insert(wgsl, pipeline.clone());
        Ok(pipeline)
    }
}
