//! Finds a GPU.

use crate::console;
use crate::error::{Result, error};

pub(crate) struct Gpu {
    pub info: wgpu::AdapterInfo,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
}

/// Every adapter, hardware first.
pub(crate) fn adapters() -> Vec<wgpu::Adapter> {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let mut adapters = pollster::block_on(instance.enumerate_adapters(wgpu::Backends::all()));
    adapters.sort_by_key(|adapter| {
        let wgpu::AdapterInfo { device_type, backend, .. } = adapter.get_info();
        (
            device_type == wgpu::DeviceType::Cpu,
            backend == wgpu::Backend::Gl,
            device_type != wgpu::DeviceType::DiscreteGpu,
        )
    });
    adapters
}

pub(super) fn is_software(info: &wgpu::AdapterInfo) -> bool {
    info.device_type == wgpu::DeviceType::Cpu
}

pub(super) fn describe(info: &wgpu::AdapterInfo) -> String {
    format!("{} ({}, {})", info.name, info.backend, if is_software(info) { "software" } else { "hardware" })
}

/// Asks for all of an adapter's limits, and the optional features that the benchmark can use.
pub(crate) fn device_descriptor(adapter: &wgpu::Adapter) -> wgpu::DeviceDescriptor<'static> {
    let wanted = wgpu::Features::TIMESTAMP_QUERY | wgpu::Features::TEXTURE_COMPRESSION_BC;
    wgpu::DeviceDescriptor {
        required_features: adapter.features() & wanted,
        required_limits: adapter.limits(),
        ..Default::default()
    }
}

impl Gpu {
    /// Opens the adapter with this number or with this in its name, or else the best.
    pub(super) fn open(wanted: Option<&str>) -> Result<Self> {
        let is_wanted = |(number, adapter): &(usize, wgpu::Adapter)| match wanted
            .map(|text| (text, text.parse::<usize>()))
        {
            None => true,
            Some((_, Ok(wanted))) => wanted == *number,
            Some((text, _)) => describe(&adapter.get_info()).to_lowercase().contains(&text.to_lowercase()),
        };
        let (_, adapter) =
            adapters().into_iter().enumerate().find(is_wanted).ok_or_else(|| match wanted {
                Some(text) => {
                    error!(Device, "no GPU adapter matches \"{text}\": see texnodal bench --list-adapters")
                }
                None => error!(Device, "no GPU adapter was found"),
            })?;
        let info = adapter.get_info();
        let (device, queue) = pollster::block_on(adapter.request_device(&device_descriptor(&adapter)))
            .map_err(|cause| error!(Device, "cannot open {}: {cause}", describe(&info)))?;
        // wgpu's own handler panics, even when the GPU merely runs out of memory.
        device.on_uncaptured_error(std::sync::Arc::new(|cause| {
            console::tell("error", error!(Device, "the GPU failed: {cause}"));
            std::process::exit(1);
        }));
        Ok(Self { info, device, queue })
    }
}
