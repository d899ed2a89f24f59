//! Times passes: by timestamp queries where the device has them, else by the wall clock around a submission.

use crate::device::Gpu;
use crate::error::{Result, error};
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
    /// Two timestamps, and the buffer that they resolve to.
    queries: Option<(wgpu::QuerySet, wgpu::Buffer)>,
}

impl<'a> Timer<'a> {
    pub(super) fn by_wall_clock(gpu: &'a Gpu) -> Self {
        Self { gpu, queries: None }
    }

    /// By timestamp queries, if the device has them.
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
        record: impl FnOnce(&mut wgpu::CommandEncoder, Option<&wgpu::QuerySet>) -> Result<()>,
    ) -> Result<f64> {
        let Gpu { device, queue, .. } = self.gpu;
        let mut commands = device.create_command_encoder(&Default::default());
        record(&mut commands, self.queries.as_ref().map(|queries| &queries.0))?;
        let (commands, start) = (commands.finish(), Instant::now());
        queue.submit([commands]);
        self.wait()?;
        let Some((set, resolved)) = &self.queries else { return Ok(start.elapsed().as_secs_f64()) };
        let mut commands = device.create_command_encoder(&Default::default());
        commands.resolve_query_set(set, 0..2, resolved, 0);
        queue.submit([commands.finish()]);
        let (sender, receiver) = std::sync::mpsc::channel();
        wgpu::util::DownloadBuffer::read_buffer(device, queue, &resolved.slice(..), move |read| {
            let _ = sender.send(read.map(|bytes| bytemuck::pod_read_unaligned::<[u64; 2]>(&bytes)));
        });
        self.wait()?;
        let Ok(Ok([begin, end])) = receiver.recv() else {
            return Err(error!(Device, "cannot read the GPU's timestamps"));
        };
        Ok(end.saturating_sub(begin) as f64 * f64::from(queue.get_timestamp_period()) * 1e-9)
    }

    fn wait(&self) -> Result<()> {
        let status = self.gpu.device.poll(wgpu::PollType::wait_indefinitely());
        status.map(drop).map_err(|cause| error!(Device, "the GPU did not finish: {cause}"))
    }
}
