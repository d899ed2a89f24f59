//! Times passes: by timestamp queries where the device has them, else by the wall clock around a submission.

use crate::cli::device::Gpu;
use crate::error::{Result, error};
use crate::gpu::transfer::{mappable_buffer, read_buffer};
use std::time::Instant;

pub(super) const WALL_CLOCK: &str = "the wall clock";

/// A slow measurement ends once it has taken this long and has [`FEWEST_RUNS`].
const ENOUGH_SECONDS: f64 = 0.6;
const FEWEST_RUNS: usize = 2;

#[derive(Clone, Copy)]
pub(super) struct Timing {
    /// In seconds.
    pub median: f64,
    /// The interquartile range, over the median.
    pub spread: f64,
}

/// The timing of up to `runs` calls of `once`, which returns its own seconds, after a warm-up.
pub(super) fn repeat(runs: u32, mut once: impl FnMut() -> Result<f64>) -> Result<Timing> {
    once()?;
    let mut seconds: Vec<f64> = Vec::new();
    while seconds.len() < runs as usize
        && (seconds.len() < FEWEST_RUNS || seconds.iter().sum::<f64>() < ENOUGH_SECONDS)
    {
        seconds.push(once()?);
    }
    seconds.sort_by(f64::total_cmp);
    let quartile = |number: usize| seconds[(number * (seconds.len() - 1) + 2) / 4].max(1e-9);
    Ok(Timing { median: quartile(2), spread: (quartile(3) - quartile(1)) / quartile(2) })
}

pub(super) struct Timer<'a> {
    gpu: &'a Gpu,
    /// Two timestamps, the buffer that they resolve to, and the one that is read.
    queries: Option<(wgpu::QuerySet, wgpu::Buffer, wgpu::Buffer)>,
}

impl<'a> Timer<'a> {
    pub(super) fn new(gpu: &'a Gpu) -> Self {
        let device = &gpu.device;
        let queries = device.features().contains(wgpu::Features::TIMESTAMP_QUERY).then(|| {
            let usage = wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC;
            (
                device.create_query_set(&wgpu::QuerySetDescriptor {
                    label: None,
                    ty: wgpu::QueryType::Timestamp,
                    count: 2,
                }),
                device.create_buffer(&wgpu::BufferDescriptor {
                    label: None,
                    size: 16,
                    usage,
                    mapped_at_creation: false,
                }),
                mappable_buffer(device, 16),
            )
        });
        Self { gpu, queries }
    }

    pub(super) fn clock(&self) -> &'static str {
        if self.queries.is_some() { "timestamp queries" } else { WALL_CLOCK }
    }

    /// The seconds of the one pass that `record` adds, which writes queries 0 and 1 if it is given a set.
    pub(super) fn pass(
        &self,
        record: impl FnOnce(&mut wgpu::CommandEncoder, Option<&wgpu::QuerySet>),
    ) -> Result<f64> {
        let Gpu { device, queue, .. } = self.gpu;
        let mut commands = device.create_command_encoder(&Default::default());
        record(&mut commands, self.queries.as_ref().map(|queries| &queries.0));
        let (commands, start) = (commands.finish(), Instant::now());
        queue.submit([commands]);
        device
            .poll(wgpu::PollType::wait_indefinitely())
            .map_err(|cause| error!(Device, "the GPU did not finish: {cause}"))?;
        let Some((set, resolved, mappable)) = &self.queries else { return Ok(start.elapsed().as_secs_f64()) };
        let mut commands = device.create_command_encoder(&Default::default());
        commands.resolve_query_set(set, 0..2, resolved, 0);
        commands.copy_buffer_to_buffer(resolved, 0, mappable, 0, 16);
        queue.submit([commands.finish()]);
        let [begin, end]: [u64; 2] = read_buffer(device, mappable, bytemuck::pod_read_unaligned)?;
        Ok(end.saturating_sub(begin) as f64 * f64::from(queue.get_timestamp_period()) * 1e-9)
    }
}
