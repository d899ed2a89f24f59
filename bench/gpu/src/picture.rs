//! A source image on the device, and the scores of its encodes.

use half::f16;
use texnodal_runtime::{BlockInfo, Format, Texture};
use wgpu::util::DeviceExt;

const LONGEST_SIDE: u32 = 512;

/// A row of blocks must be a multiple of 256 bytes to be copied from a texture with no padding.
const WIDTH_STEP: u32 = 128;

pub struct Picture {
    pub texture: wgpu::Texture,
    /// From 0 to 255, or linear light for high dynamic range. Alpha is dropped.
    values: Vec<[f32; 4]>,
}

impl Picture {
    pub fn open(path: &str, device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        let whole = image::open(path).unwrap_or_else(|cause| panic!("{path}: {cause}"));
        let (width, height) = (
            whole.width().min(LONGEST_SIDE) / WIDTH_STEP * WIDTH_STEP,
            whole.height().min(LONGEST_SIDE) / 4 * 4,
        );
        let image = whole.crop_imm(0, 0, width, height);
        let (format, values, bytes): (_, Vec<[f32; 4]>, Vec<u8>) = if image.color().bytes_per_pixel() > 8 {
            let half = |value: f32| f16::from_f32(value.clamp(0.0, f16::MAX.into()));
            let halves: Vec<_> =
                image.to_rgb32f().pixels().map(|&image::Rgb([r, g, b])| [r, g, b, 1.0].map(half)).collect();
            let bytes = halves.as_flattened().iter().flat_map(|half| half.to_le_bytes()).collect();
            (
                wgpu::TextureFormat::Rgba16Float,
                halves.iter().map(|texel| texel.map(f32::from)).collect(),
                bytes,
            )
        } else {
            let texels: Vec<_> =
                image.to_rgb8().pixels().map(|&image::Rgb([r, g, b])| [r, g, b, 255]).collect();
            (
                wgpu::TextureFormat::Rgba8Unorm,
                texels.iter().map(|texel| texel.map(f32::from)).collect(),
                texels.concat(),
            )
        };
        let descriptor = wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: wgpu::TextureUsages::TEXTURE_BINDING,
            view_formats: &[],
        };
        Self {
            texture: device.create_texture_with_data(queue, &descriptor, Default::default(), &bytes),
            values,
        }
    }

    pub fn is_hdr(&self) -> bool {
        self.texture.format() == wgpu::TextureFormat::Rgba16Float
    }

    /// The PSNR of these `blocks` over the colour channels that they store, or their mPSNR. The runtime has no metrics,
    /// and the library that has them takes minutes to build.
    pub fn score(&self, format: Format, blocks: &[u8]) -> f64 {
        let info = BlockInfo::new(format, self.texture.width(), self.texture.height());
        let texture = Texture::from_blocks(info, blocks).expect("the blocks are whole");
        let (decoded, exposures): (Vec<[f32; 4]>, Vec<f32>) = match self.is_hdr() {
            true => (
                texture.decode_hdr(0, 0).expect("it has a level").pixels().collect(),
                (-10..=10).map(|stop| 2_f32.powi(stop)).collect(),
            ),
            false => (
                texture
                    .decode(0, 0)
                    .expect("it has a level")
                    .pixels()
                    .iter()
                    .map(|texel| texel.map(f32::from))
                    .collect(),
                vec![1.0],
            ),
        };
        let seen =
            |value: f32| if self.is_hdr() { (255.0 * value.powf(1.0 / 2.2)).min(255.0) } else { value };
        let (mut squares, mut count) = (0.0, 0.0);
        for (source, result) in self.values.iter().zip(&decoded) {
            for (a, b) in source.iter().zip(result).take(format.channels().min(3) as usize) {
                squares += exposures
                    .iter()
                    .map(|gain| f64::from(seen(a * gain) - seen(b * gain)).powi(2))
                    .sum::<f64>();
                count += exposures.len() as f64;
            }
        }
        (10.0 * (255.0 * 255.0 * count / squares).log10()).min(60.0)
    }
}
