//! The signature of each function that takes a device. `wgpu_31` is made from the same source.

#![expect(clippy::type_complexity, reason = "the types are what is checked")]

use texnodal::*;
use wgpu::{
    BindGroupLayoutEntry, CommandEncoder, ComputePassTimestampWrites, Device, Queue, ShaderStages,
    TextureView,
};

const _: fn(&Device, &Queue, &wgpu::Texture) -> Result<Image> = read_texture;

const _: fn(&GpuTexture, u32, ShaderStages) -> BindGroupLayoutEntry = GpuTexture::layout_entry_for;
const _: fn(&GpuTexture) -> Format = GpuTexture::format;
const _: [fn(&GpuTexture) -> u32; 4] =
    [GpuTexture::width, GpuTexture::height, GpuTexture::levels, GpuTexture::layers];
const _: fn(&GpuTexture) -> Shape = GpuTexture::shape;
const _: fn(&GpuTexture) -> ColorSpace = GpuTexture::color_space;
const _: fn(&GpuTexture) -> AlphaMode = GpuTexture::alpha_mode;

type LevelAndLayer = (u32, u32);

const _: fn(&mut GpuDecoder, &mut CommandEncoder, &GpuTexture) -> Result<wgpu::Texture> =
    GpuDecoder::decode_best;
const _: fn(&mut GpuDecoder, &mut CommandEncoder, &GpuTexture, Format) -> Result<wgpu::Texture> =
    GpuDecoder::transcode;
const _: fn(
    &mut GpuDecoder,
    &mut CommandEncoder,
    &GpuTexture,
    LevelAndLayer,
    &wgpu::Texture,
    LevelAndLayer,
) -> Result<()> = GpuDecoder::decode_level_into;
const _: fn(
    &mut GpuDecoder,
    &mut CommandEncoder,
    &GpuTexture,
    u32,
    u32,
    &TextureView,
    Option<ComputePassTimestampWrites>,
) -> Result<()> = GpuDecoder::decode_level_timed;
const _: fn(&mut GpuDecoder, &Queue, &GpuTexture, u32, u32) -> Result<HdrImage> = GpuDecoder::read_back_hdr;
const _: fn(&mut GpuDecoder, &Queue, &GpuTexture, Format) -> Result<Texture> =
    GpuDecoder::read_back_transcoded;

#[expect(dead_code, reason = "a future's type has no name, so it is checked by awaiting it")]
async fn read_backs(
    decoder: &mut GpuDecoder,
    device: &Device,
    queue: &Queue,
    source: &GpuTexture,
    plain: &wgpu::Texture,
) {
    let _: Result<Image> = read_texture_async(device, queue, plain).await;
    let _: Result<Image> = decoder.read_back_async(queue, source, 0_u32, 0_u32).await;
    let _: Result<HdrImage> = decoder.read_back_hdr_async(queue, source, 0_u32, 0_u32).await;
    let _: Result<Texture> = decoder.read_back_transcoded_async(queue, source, Format::Bc7).await;
}
