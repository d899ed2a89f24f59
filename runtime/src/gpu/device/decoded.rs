//! Decodes a level with a compute shader and reads it back, a piece at a time.

use super::bands::{BLOCK_SIDE, MOST_TEXELS};
use super::decoder::{GpuDecoder, decoded_format};
use super::fallible::submit;
use super::passes::{Dispatch, Pass};
use super::readback::{Wait, blocking, read_texels};
use super::textures::Scratch;
use super::upload::GpuTexture;
use super::wgpu;
use crate::error::Result;
use crate::gpu::wgsl::Placement;
use crate::image::{HdrImage, Image, Size};

/// The side of a piece. Pieces are square, where a band of the widest texture would be beyond WebGPU's default limits.
const PIECE: usize = MOST_TEXELS.isqrt() as usize;

enum Decoded {
    Bytes(Image),
    Halves(HdrImage),
}

impl Decoded {
    fn into_image(self) -> Image {
        match self {
            Self::Bytes(image) => image,
            Self::Halves(image) => image.exposed(0.0),
        }
    }

    fn into_light(self, source: &GpuTexture) -> HdrImage {
        match self {
            Self::Bytes(image) => HdrImage::from_image(&image, source.color_space()),
            Self::Halves(image) => image,
        }
    }

    fn bytes_mut(&mut self) -> &mut [u8] {
        match self {
            Self::Bytes(image) => image.pixels_mut().as_flattened_mut(),
            Self::Halves(image) => bytemuck::cast_slice_mut(image.halves_mut()),
        }
    }
}

impl GpuDecoder {
    /// Decodes one layer of one level and waits for it. The bytes equal those of
    /// [`Texture::decode`](crate::Texture::decode).
    pub fn read_back(
        &mut self,
        queue: &wgpu::Queue,
        source: &GpuTexture,
        level: u32,
        layer: u32,
    ) -> Result<Image> {
        blocking(self.read_level(queue, source, level, layer, Wait::Block)).map(Decoded::into_image)
    }

    /// [`read_back`](Self::read_back) for a browser, or any task that must not block.
    pub async fn read_back_async(
        &mut self,
        queue: &wgpu::Queue,
        source: &GpuTexture,
        level: u32,
        layer: u32,
    ) -> Result<Image> {
        self.read_level(queue, source, level, layer, Wait::Yield).await.map(Decoded::into_image)
    }

    /// [`read_back`](Self::read_back), with the bits of [`Texture::decode_hdr`](crate::Texture::decode_hdr).
    pub fn read_back_hdr(
        &mut self,
        queue: &wgpu::Queue,
        source: &GpuTexture,
        level: u32,
        layer: u32,
    ) -> Result<HdrImage> {
        Ok(blocking(self.read_level(queue, source, level, layer, Wait::Block))?.into_light(source))
    }

    /// [`read_back_hdr`](Self::read_back_hdr) for a browser, or any task that must not block.
    pub async fn read_back_hdr_async(
        &mut self,
        queue: &wgpu::Queue,
        source: &GpuTexture,
        level: u32,
        layer: u32,
    ) -> Result<HdrImage> {
        Ok(self.read_level(queue, source, level, layer, Wait::Yield).await?.into_light(source))
    }

    async fn read_level(
        &mut self,
        queue: &wgpu::Queue,
        source: &GpuTexture,
        level: u32,
        layer: u32,
        wait: Wait,
    ) -> Result<Decoded> {
        source.description.check_surface(level, layer)?;
        let size = source.description.size(level);
        let piece_size = Size { width: size.width.min(PIECE), height: size.height.min(PIECE) };
        let scratch = Scratch::new(&self.device, piece_size, decoded_format(source)?)?;
        let pipeline = &self.pipelines.get(&self.device, source.subject().decoder(Placement::AtCorner))?;
        let mut image = if source.format().is_hdr() {
            Decoded::Halves(HdrImage::blank(size))
        } else {
            Decoded::Bytes(Image::blank(size))
        };
        let texel_bytes = image.bytes_mut().len() / size.texels();
        for (left, top) in
            (0..size.height).step_by(PIECE).flat_map(|y| (0..size.width).step_by(PIECE).map(move |x| (x, y)))
        {
            let (width, height) = (PIECE.min(size.width - left), PIECE.min(size.height - top));
            let dispatch = Dispatch {
                region: [left as u32 / BLOCK_SIDE, top as u32 / BLOCK_SIDE, level, layer],
                blocks: [width, height].map(|side| (side as u32).div_ceil(BLOCK_SIDE)),
            };
            submit(&self.device, queue, |commands| {
                let pass = Pass {
                    pipeline,
                    source: source.binding(0).resource,
                    output: scratch.binding(),
                    timestamp_writes: None,
                };
                pass.record(&self.device, commands, [dispatch])
            })?;
            let piece = read_texels(&self.device, queue, &scratch.texture, wait).await?;
            let length = texel_bytes * width;
            let rows = image.bytes_mut().chunks_mut(texel_bytes * size.width).skip(top);
            for (row, part) in rows.zip(piece.chunks(texel_bytes * piece_size.width)) {
                row[texel_bytes * left..][..length].copy_from_slice(&part[..length]);
            }
        }
        Ok(image)
    }
}
