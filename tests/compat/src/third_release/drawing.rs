//! The signatures and fields that the runtime adds. These checks are made by the compiler. `wgpu_31` is made from the same
//! source.

use std::borrow::Cow;
use texnodal::*;
use wgpu::{CommandEncoder, Device, Queue};

const _: fn(Format) -> bool = Format::is_basis;
const _: fn(&mut Image, ColorSpace) = Image::make_alpha_straight;
const _: fn(&mut Image, Swizzle) = Image::unswizzle_normals;
const _: fn(&mut HdrImage) = HdrImage::make_alpha_straight;

const _: fn(&Texture) -> bool = Texture::is_normal_map;
const _: fn(&Texture) -> Option<Swizzle> = Texture::normal_swizzle;
const _: fn(&Texture) -> Result<String> = Texture::try_decoder_wgsl;
const _: fn(&Texture, DeviceFormats, DrawOptions) -> Result<Drawable<Cow<Texture>>> = Texture::for_device;
const _: fn(Drawable<wgpu::Texture>) -> (wgpu::Texture, [f32; 2], bool) =
    |it| (it.texture, it.uv_scale, it.lacks_z);
const _: [fn(DeviceFormats, bool) -> DeviceFormats; 2] = [DeviceFormats::bc, DeviceFormats::astc];
const _: [fn(DrawOptions, bool) -> DrawOptions; 3] =
    [DrawOptions::rebuilds_z, DrawOptions::reads_only_red, DrawOptions::padding];

const _: fn(&Device, &Queue) -> Uploader = Uploader::new;
const _: fn(&mut Uploader, &Texture, DrawOptions) -> Result<Drawable<wgpu::Texture>> = Uploader::upload;
const _: fn(&GpuTexture, &str, u32, u32) -> Result<String> = GpuTexture::try_sampler_wgsl;

const _: [fn(&mut GpuDecoder, &GpuTexture) -> Result<GpuConversion>; 2] =
    [GpuDecoder::begin_decode, GpuDecoder::begin_best];
const _: fn(&mut GpuDecoder, &GpuTexture, Format) -> Result<GpuConversion> = GpuDecoder::begin_transcode;
const _: fn(&mut GpuConversion, &mut CommandEncoder, u64) -> Result<()> = GpuConversion::record;
const _: fn(&GpuConversion) -> bool = GpuConversion::is_done;
const _: fn(&GpuConversion) -> &wgpu::Texture = GpuConversion::texture;
const _: fn(GpuConversion, &Queue) -> Result<wgpu::Texture> = GpuConversion::submit;

const _: fn(&Device) -> Result<GpuEncoder> = GpuEncoder::new;
const _: fn(&mut GpuEncoder, &mut CommandEncoder, &wgpu::Texture, GpuEncoding) -> Result<wgpu::Texture> =
    GpuEncoder::encode;
const _: fn(Format) -> Result<GpuEncoding> = GpuEncoding::new;
const _: fn(GpuEncoding, bool) -> GpuEncoding = GpuEncoding::mipmaps;
const _: fn(GpuEncoding, ColorSpace) -> GpuEncoding = GpuEncoding::color_space;
