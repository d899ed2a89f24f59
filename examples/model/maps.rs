//! Puts a model's textures on the device. This is the file that concerns texnodal.
//!
//! Whichever way a map is drawn, the shader gets a function `NAME_sample(uv)` for it.

use crate::Result;
use crate::model::{Map, Model, Slot, TextureKey};
use crate::way::Way;
use std::collections::HashMap;
use texnodal::{DrawOptions, Filter, Format, GpuTexture, SamplerOptions, Uploader, Wrap};

enum OnDevice {
    InPlace(GpuTexture, Filter),
    Hardware(wgpu::Texture),
}

pub struct Maps {
    device: wgpu::Device,
    /// Each texture, and whether it lacks the blue in which a normal has its Z.
    textures: HashMap<TextureKey, (OnDevice, bool)>,
}

/// A resource for a binding of the material's group.
pub enum Resource {
    Buffer(wgpu::Buffer),
    View(wgpu::TextureView),
    Sampler(wgpu::Sampler),
}

impl Maps {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue, model: &Model, way: Way) -> Result<Self> {
        let (mut uploader, mut textures) = (Uploader::new(device, queue), HashMap::new());
        for (&key, texture) in &model.textures {
            let uploaded = match way {
                Way::InPlace(filter) if texture.format().has_shader() => (
                    OnDevice::InPlace(GpuTexture::upload(device, texture)?, filter),
                    texture.format() == Format::Bc5,
                ),
                _ => {
                    let is_only = |slot| model.slots_of(key).all(|each| each == slot);
                    let options = DrawOptions::new()
                        .rebuilds_z(is_only(Slot::Normal))
                        .reads_only_red(is_only(Slot::Occlusion));
                    let drawable = uploader.upload(texture, options)?;
                    (OnDevice::Hardware(drawable.texture), drawable.lacks_z)
                }
            };
            textures.insert(key, uploaded);
        }
        Ok(Self { device: device.clone(), textures })
    }

    /// The bytes that all the textures take on the device.
    pub fn memory(&self) -> u64 {
        let bytes = |(texture, _): &(OnDevice, bool)| match texture {
            OnDevice::InPlace(texture, _) => texture.buffer().size(),
            OnDevice::Hardware(texture) => {
                let size_of = |level| texture.size().mip_level_size(level, texture.dimension());
                (0..texture.mip_level_count())
                    .map(|level| texture.format().theoretical_memory_footprint(size_of(level)))
                    .sum()
            }
        };
        self.textures.values().map(bytes).sum()
    }

    pub fn lacks_z(&self, map: &Map) -> bool {
        self.textures[&map.texture].1
    }

    /// WGSL that defines `NAME_sample` for a map. What that binds in group 1 is added to `resources`, whose indices are
    /// the bindings.
    pub fn bind(&self, name: &str, map: &Map, resources: &mut Vec<Resource>) -> Result<String> {
        let binding = resources.len() as u32;
        match &self.textures[&map.texture].0 {
            OnDevice::InPlace(texture, filter) => {
                resources.push(Resource::Buffer(texture.buffer().clone()));
                let filter = if map.is_blocky { Filter::Nearest } else { *filter };
                let options = SamplerOptions::new().filter(filter).wrap_uv(map.wrap[0], map.wrap[1]);
                Ok(texture.sampler_wgsl_with(name, 1, binding, options)?)
            }
            OnDevice::Hardware(texture) => {
                resources.push(Resource::View(texture.create_view(&Default::default())));
                resources.push(Resource::Sampler(self.sampler_for(map)));
                Ok(format!(
                    "@group(1) @binding({binding}) var {name}_texture: texture_2d<f32>;\n\
                     @group(1) @binding({}) var {name}_sampler: sampler;\n\
                     fn {name}_sample(uv: vec2f) -> vec4f {{ return textureSample({name}_texture, {name}_sampler, uv); }}\n",
                    binding + 1
                ))
            }
        }
    }

    fn sampler_for(&self, map: &Map) -> wgpu::Sampler {
        let [address_mode_u, address_mode_v] = map.wrap.map(|wrap| match wrap {
            Wrap::Repeat => wgpu::AddressMode::Repeat,
            Wrap::Mirror => wgpu::AddressMode::MirrorRepeat,
            _ => wgpu::AddressMode::ClampToEdge,
        });
        self.device.create_sampler(&wgpu::SamplerDescriptor {
            address_mode_u,
            address_mode_v,
            mag_filter: if map.is_blocky { wgpu::FilterMode::Nearest } else { wgpu::FilterMode::Linear },
            min_filter: wgpu::FilterMode::Linear,
            mipmap_filter: wgpu::MipmapFilterMode::Linear,
            ..Default::default()
        })
    }
}
