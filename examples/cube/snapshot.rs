//! Draws one frame with no window.

use crate::Result;
use crate::scene::Scene;
use texnodal_runtime::{Filter, Image, Texture};

const SIZE: wgpu::Extent3d = wgpu::Extent3d { width: 960, height: 540, depth_or_array_layers: 1 };

pub fn render(texture: &Texture, filter: Filter) -> Result<Image> {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
    let target = device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: SIZE,
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8UnormSrgb,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
        view_formats: &[],
    });
    Scene::new(&device, texture, filter, target.format())?.draw(&device, &queue, &target, 1.0);
    Ok(texnodal_runtime::read_texture(&device, &queue, &target)?)
}
