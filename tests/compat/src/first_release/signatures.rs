//! The signature of each function. These checks are made by the compiler.

#![expect(clippy::type_complexity, reason = "the types are what is checked")]

use std::path::{Path, PathBuf};
use texnodal::*;
use wgpu::{BindGroupEntry, BindGroupLayoutEntry, CommandEncoder, Device, Queue, TextureView};

const _: fn(&Image, &EncodeOptions) -> Result<Texture> = encode;
const _: [fn(&Image, &Image) -> Result<f64>; 2] = [psnr, ssim];
const _: fn(Result<u8, Error>) -> std::result::Result<u8, Error> = |result: Result<u8>| result;

const _: fn(&Error) -> ErrorKind = Error::kind;
const _: fn(&Error) -> Option<&Path> = Error::path;

const _: fn() -> Progress = Progress::new;
const _: fn(&Progress) -> f32 = Progress::fraction;
const _: fn(&Progress) = Progress::cancel;

const _: fn(u32, u32, Vec<u8>) -> Result<Image> = Image::new;
const _: fn(u32, u32, fn(u32, u32) -> [u8; 4]) -> Result<Image> = Image::from_fn;
const _: fn(PathBuf) -> Result<Image> = Image::open;
const _: fn(String) -> Result<(Image, Vec<Warning>)> = Image::open_with_warnings;
const _: fn(&[u8]) -> Result<Image> = Image::from_file_bytes;
const _: [fn(&Image) -> u32; 2] = [Image::width, Image::height];
const _: fn(&Image) -> &[[u8; 4]] = Image::pixels;
const _: fn(&Image) -> &[u8] = Image::as_bytes;
const _: fn(Image) -> Vec<u8> = Image::into_bytes;
const _: fn(&Image) -> bool = Image::has_alpha;
const _: fn(&Image, &'static str) -> Result<()> = Image::save_png;

const _: fn(Format) -> bool = Format::is_native;
const _: Pattern = Pattern::ADAPTIVE;
const _: fn([[bool; 3]; 3]) -> Result<Pattern> = Pattern::fixed;

macro_rules! setters {
    ($Type:ty { $($name:ident($($argument:ty),+),)+ }) => {
        $(const _: fn($Type, $($argument),+) -> $Type = <$Type>::$name;)+
    };
}

const _: fn(Format) -> EncodeOptions = EncodeOptions::new;
const _: fn(&EncodeOptions) -> Result<()> = EncodeOptions::validate;
setters!(EncodeOptions {
    mipmaps(bool), normal_map(bool), flip_y(bool), quality(Quality), method(Method), alpha(Alpha),
    color_space(ColorSpace), mip_filter(MipFilter), wrap(Wrap), alpha_coverage(f32), swizzle(Swizzle),
    resize(Resize), max_size(u32), color(ColorType), pattern(Pattern), metric(Metric), cluster(f32), tile(Tile),
    codebook(u32), target_psnr(f64), split(Split), superpixel_size(u32), compactness(f32), matching(Matching),
});

const _: fn() -> SamplerOptions = SamplerOptions::new;
setters!(SamplerOptions { filter(Filter), wrap(Wrap), wrap_uv(Wrap, Wrap), max_anisotropy(u32), });

// An encoder borrows its images, but not its options.
const _: fn(Image, &EncodeOptions) -> Result<Encoder<'static>> = Encoder::new;
const _: fn(&'static Image, &EncodeOptions) -> Result<Encoder<'static>> = Encoder::new;
const _: fn(Vec<Image>, &EncodeOptions) -> Result<Encoder<'static>> = Encoder::array;
const _: fn([Image; 6], &EncodeOptions) -> Result<Encoder<'static>> = Encoder::cube;
const _: fn(&Encoder<'static>, &Progress) -> Result<Texture> = Encoder::encode;
const _: for<'e> fn(&'e Encoder<'static>, u32, u32) -> Result<&'e Image> = Encoder::reference;
const _: fn(&Encoder<'static>, &Texture) -> Result<f64> = Encoder::psnr;

const _: fn(PathBuf) -> Result<Container> = Container::from_path;
const _: fn(Container) -> &'static str = Container::extension;
const _: fn(Container, Format) -> bool = Container::holds;

const _: fn(PathBuf) -> Result<Texture> = Texture::open;
const _: fn(&[u8]) -> Result<Texture> = Texture::from_bytes;
const _: fn(&Texture, PathBuf) -> Result<()> = Texture::save;
const _: fn(&Texture, PathBuf, Container) -> Result<()> = Texture::save_as;
const _: fn(&Texture, Container) -> Result<Vec<u8>> = Texture::to_bytes;
const _: fn(&Texture) -> Format = Texture::format;
const _: [fn(&Texture) -> u32; 4] = [Texture::width, Texture::height, Texture::levels, Texture::layers];
const _: fn(&Texture) -> Shape = Texture::shape;
const _: fn(&Texture) -> ColorSpace = Texture::color_space;
const _: fn(&Texture) -> AlphaMode = Texture::alpha_mode;
const _: fn(&Texture) -> f64 = Texture::bits_per_texel;
const _: fn(&Texture) -> &[u8] = Texture::buffer_bytes;
const _: fn(&Texture, u32, u32) -> Result<&[u8]> = Texture::level_bytes;
const _: fn(&Texture, u32, u32) -> Result<Image> = Texture::decode;
const _: fn(&Texture, &str, u32, u32, SamplerOptions) -> Result<String> = Texture::sampler_wgsl;
const _: fn(&Texture) -> String = Texture::decoder_wgsl;

const _: fn(&Device, &Queue, &Texture) -> Result<wgpu::Texture> = upload_native;

const _: fn(&Device, &Texture) -> Result<GpuTexture> = GpuTexture::upload;
const _: fn(&GpuTexture, &str, u32, u32) -> String = GpuTexture::sampler_wgsl;
const _: fn(&GpuTexture, &str, u32, u32, SamplerOptions) -> Result<String> = GpuTexture::sampler_wgsl_with;
const _: fn(&GpuTexture, u32) -> BindGroupLayoutEntry = GpuTexture::layout_entry;
const _: fn(&GpuTexture, u32) -> BindGroupEntry<'_> = GpuTexture::binding;
const _: fn(&GpuTexture) -> &wgpu::Buffer = GpuTexture::buffer;

const _: fn(&Device) -> Result<GpuDecoder> = GpuDecoder::new;
const _: fn(&mut GpuDecoder, &mut CommandEncoder, &GpuTexture) -> Result<wgpu::Texture> = GpuDecoder::decode;
const _: fn(&mut GpuDecoder, &mut CommandEncoder, &GpuTexture, u32, u32, &TextureView) -> Result<()> =
    GpuDecoder::decode_level;
const _: fn(&mut GpuDecoder, &Queue, &GpuTexture, u32, u32) -> Result<Image> = GpuDecoder::read_back;
