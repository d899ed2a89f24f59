//! The GPU's word on a texture.

use crate::common::levels_and_layers;
use std::sync::{LazyLock, Mutex};
use texnodal::{GpuDecoder, GpuTexture, Texture};

/// The device is far slower than the rest, so it gets one texture in so many, by their checksums.
const SHARE: u32 = 16;

struct Gpu {
    device: wgpu::Device,
    queue: wgpu::Queue,
    decoder: Mutex<GpuDecoder>,
}

static GPU: LazyLock<Option<Gpu>> = LazyLock::new(|| {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).ok()?;
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default())).ok()?;
    Some(Gpu { decoder: GpuDecoder::new(&device).ok()?.into(), device, queue })
});

/// The first surface and the last decode to the same values as on the CPU.
///
/// With `TEXNODAL_EVERY_VARIANT` set, no texture is passed over.
pub(crate) fn assert_decodes_alike(texture: &Texture) {
    let is_chosen = crc32fast::hash(texture.buffer_bytes()).is_multiple_of(SHARE);
    if !is_chosen && std::env::var_os("TEXNODAL_EVERY_VARIANT").is_none() {
        return;
    }
    let Gpu { device, queue, decoder } = GPU.as_ref().expect("a GPU adapter: scripts/test installs one");
    let (on_gpu, mut decoder) = (GpuTexture::upload(device, texture).unwrap(), decoder.lock().unwrap());
    for (level, layer) in levels_and_layers(texture).take(1).chain(levels_and_layers(texture).skip(1).last())
    {
        let is_alike = if texture.format().is_hdr() {
            decoder.read_back_hdr(queue, &on_gpu, level, layer).unwrap()
                == texture.decode_hdr(level, layer).unwrap()
        } else {
            decoder.read_back(queue, &on_gpu, level, layer).unwrap() == texture.decode(level, layer).unwrap()
        };
        assert!(is_alike, "the GPU and the CPU differ on level {level}, layer {layer} of {texture:?}");
    }
}
