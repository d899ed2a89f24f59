//! The signature of each function that needs no device, and each public field. These checks are made by the compiler.

#![expect(clippy::type_complexity, reason = "the types are what is checked")]

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;
use texnodal::*;

/// Words an option, and perhaps its value.
type Wording = fn(&str, Option<&str>) -> String;

const _: fn(&HdrImage, &EncodeOptions) -> Result<Texture> = encode_hdr;
const _: fn(PathBuf, &EncodeOptions, &Progress) -> Result<Option<Streamed>> = encode_while_reading;
const _: fn(Streamed) -> (Texture, f64, Duration) = |it| (it.texture, it.psnr, it.encode_time);
const _: fn(PathBuf, &[u8]) -> Result<()> = save_bytes;
const _: fn(PathBuf) = remove_partial_files;
const _: fn(&Error, Wording) -> String = Error::cause_worded;
const _: fn(&Warning, Wording) -> String = Warning::worded;

const _: fn(&mut Image) -> &mut [[u8; 4]] = Image::pixels_mut;
const _: fn(&Image) -> bool = Image::is_clear;
const _: fn(&Image) -> Result<Vec<u8>> = Image::to_png;
const _: fn(PathBuf) -> Result<(u32, u32)> = Image::size_of_file;
const _: fn(&mut Image) = Image::rebuild_normal_z;

const _: fn(u32, u32, &[f32]) -> Result<HdrImage> = HdrImage::new;
const _: fn(u32, u32, Vec<u16>) -> Result<HdrImage> = HdrImage::from_halves;
const _: fn(u32, u32, fn(u32, u32) -> [f32; 4]) -> Result<HdrImage> = HdrImage::from_fn;
const _: fn(&Image, ColorSpace) -> HdrImage = HdrImage::from_image;
const _: fn(PathBuf) -> Result<HdrImage> = HdrImage::open;
const _: fn(&[u8]) -> Result<HdrImage> = HdrImage::from_file_bytes;
const _: [fn(&HdrImage) -> u32; 2] = [HdrImage::width, HdrImage::height];
const _: fn(&HdrImage, u32, u32) -> Option<[f32; 4]> = HdrImage::pixel;
const _: fn(&HdrImage) -> (usize, Option<[f32; 4]>) = |image| (image.pixels().len(), image.pixels().next());
const _: fn(&HdrImage) -> &[[u16; 4]] = HdrImage::halves;
const _: fn(&HdrImage) -> bool = HdrImage::has_alpha;
const _: fn(&HdrImage, f32) -> Image = HdrImage::exposed;
const _: fn(&HdrImage, PathBuf) -> Result<()> = HdrImage::save_exr;
const _: fn(&HdrImage) -> Result<Vec<u8>> = HdrImage::to_exr;

const _: fn(&[u8]) -> Result<ImageType> = ImageType::sniff;
const _: fn(PathBuf) -> Result<SourceFile> = SourceFile::open;
const _: fn(&[u8]) -> Result<SourceFile> = SourceFile::from_bytes;
const _: fn(PathBuf) -> Result<ImageFile> = ImageFile::open;
const _: fn(&[u8]) -> Result<ImageFile> = ImageFile::from_bytes;
const _: fn(SourceFile) -> (Option<Image>, Option<HdrImage>, Vec<Warning>, bool) = |file| match file {
    SourceFile::Standard(ImageFile { image, warnings, was_rounded, .. }) => {
        (Some(image), None, warnings, was_rounded)
    }
    SourceFile::Hdr(HdrFile { image, warnings, is_premultiplied, .. }) => {
        (None, Some(image), warnings, is_premultiplied)
    }
};

const _: fn(Format) -> u32 = Format::channels;
const _: fn(Format) -> AlphaSupport = Format::alpha_support;
const _: [fn(Format) -> bool; 3] = [Format::has_shader, Format::is_hdr, Format::is_transcode_target];
const _: fn(u32, u32) -> Result<BlockSize> = BlockSize::new;
const _: [fn(BlockSize) -> u32; 2] = [BlockSize::width, BlockSize::height];
const _: &[BlockSize] = BlockSize::ALL;

macro_rules! options {
    ($($set:ident($Value:ty), $get:ident -> $Got:ty;)+) => {$(
        const _: fn(EncodeOptions, $Value) -> EncodeOptions = EncodeOptions::$set;
        const _: fn(&EncodeOptions) -> $Got = EncodeOptions::$get;
    )+};
}

const _: fn() -> EncodeOptions = EncodeOptions::auto;
const _: fn(&EncodeOptions) -> bool = EncodeOptions::is_auto;
const _: fn(&EncodeOptions) -> Format = EncodeOptions::get_format;
options! {
    mipmaps(bool), get_mipmaps -> bool;
    normal_map(bool), get_normal_map -> bool;
    flip_y(bool), get_flip_y -> bool;
    invert_green(bool), get_invert_green -> bool;
    premultiplied(bool), get_premultiplied -> bool;
    signed(bool), get_signed -> bool;
    quality(Quality), get_quality -> Option<Quality>;
    method(Method), get_method -> Option<Method>;
    alpha(Alpha), get_alpha -> Option<Alpha>;
    color_space(ColorSpace), get_color_space -> Option<ColorSpace>;
    mip_levels(u32), get_mip_levels -> Option<u32>;
    mip_filter(MipFilter), get_mip_filter -> Option<MipFilter>;
    wrap(Wrap), get_wrap -> Option<Wrap>;
    wrap_v(Wrap), get_wrap_v -> Option<Wrap>;
    alpha_coverage(f32), get_alpha_coverage -> Option<f32>;
    swizzle(Swizzle), get_swizzle -> Option<Swizzle>;
    resize(Resize), get_resize -> Option<Resize>;
    max_size(u32), get_max_size -> Option<u32>;
    block(BlockSize), get_block -> Option<BlockSize>;
    channels(Channels), get_channels -> Option<Channels>;
    index_bits(IndexBits), get_index_bits -> Option<IndexBits>;
    color(ColorType), get_color -> Option<ColorType>;
    pattern(Pattern), get_pattern -> Option<Pattern>;
    metric(Metric), get_metric -> Option<Metric>;
    cluster(f32), get_cluster -> Option<f32>;
    tile(Tile), get_tile -> Option<Tile>;
    codebook(u32), get_codebook -> Option<u32>;
    bits(f64), get_bits -> Option<f64>;
    target_psnr(f64), get_target_psnr -> Option<f64>;
    split(Split), get_split -> Option<Split>;
    superpixel_size(u32), get_superpixel_size -> Option<u32>;
    compactness(f32), get_compactness -> Option<f32>;
    matching(Matching), get_matching -> Option<Matching>;
}

const _: fn() -> Vec<Preset> = Preset::all;
const _: fn(&Preset) -> &str = Preset::name;
const _: fn(&Preset) -> &EncodeOptions = Preset::options;
const _: fn(&Preset, &Image) -> bool = Preset::suits;

const _: fn(SamplerOptions, bool) -> SamplerOptions = SamplerOptions::specialized;
const _: fn(SamplerOptions) -> Filter = SamplerOptions::get_filter;
const _: fn(SamplerOptions) -> (Wrap, Wrap) = SamplerOptions::get_wrap_uv;
const _: fn(SamplerOptions) -> u32 = SamplerOptions::get_max_anisotropy;
const _: fn(SamplerOptions) -> bool = SamplerOptions::get_specialized;

const _: fn(Vec<Image>, Shape, &EncodeOptions) -> Result<Encoder<'static>> = Encoder::with_shape;
const _: fn(Vec<Vec<Image>>, Shape, &EncodeOptions) -> Result<Encoder<'static>> = Encoder::with_levels;
const _: fn(&Image, &EncodeOptions) -> Result<Encoder<'static>> = Encoder::from_equirect;
const _: fn(&Encoder<'static>, &Progress) -> Result<Segmentation> = Encoder::segment;
const _: fn(&Encoder<'static>, &Segmentation, &Progress) -> Result<Texture> = Encoder::encode_segmented;
const _: fn(&Encoder<'static>, &Texture) -> Result<f64> = Encoder::angular_error;
const _: fn(&Encoder<'static>, &Texture) -> Result<AlphaLeak> = Encoder::alpha_leak;
const _: for<'e> fn(&'e Encoder<'static>, &'e Texture) -> Result<Vec<Figure<'e>>> = Encoder::figures;
const _: fn(AlphaLeak) -> (f64, u8, f64) = |leak| (leak.share, leak.largest, leak.coverage_drift);

const _: [fn(HdrImage, &EncodeOptions) -> Result<HdrEncoder<'static>>; 2] =
    [HdrEncoder::new, HdrEncoder::from_equirect];
const _: fn(&'static HdrImage, &EncodeOptions) -> Result<HdrEncoder<'static>> = HdrEncoder::new;
const _: fn(Vec<HdrImage>, Shape, &EncodeOptions) -> Result<HdrEncoder<'static>> = HdrEncoder::with_shape;
const _: fn(&HdrEncoder<'static>) -> Vec<Warning> = HdrEncoder::warnings;
const _: fn(&HdrEncoder<'static>, &Progress) -> Result<Texture> = HdrEncoder::encode;
const _: for<'e> fn(&'e HdrEncoder<'static>, u32, u32) -> Result<&'e HdrImage> = HdrEncoder::reference;
const _: fn(&HdrEncoder<'static>, &Texture) -> Result<f64> = HdrEncoder::mpsnr;

const _: fn(&HdrImage, &HdrImage) -> Result<f64> = mpsnr;
const _: fn(u32) -> Result<Scoring> = Scoring::new;
const _: fn(&Texture) -> Scoring = Scoring::of;
const _: fn(Scoring, AlphaMode) -> Scoring = Scoring::alpha_mode;
const _: fn(Scoring) -> Scoring = Scoring::without_alpha;
const _: fn(Scoring) -> u32 = Scoring::channels;
const _: fn(Scoring, &Image, &Image) -> Result<Scores> = Scoring::measure;
const _: fn(Scoring, &[&Image], &Texture) -> Result<f64> = Scoring::texture_psnr;
const _: fn(Scoring, &Image, &Image) -> Result<Image> = Scoring::error_map;
const _: fn(Scores) -> (f64, u8, [Option<f64>; 3]) =
    |it| (it.psnr, it.max_error, [it.ssim, it.alpha_psnr, it.alpha_ssim]);

const _: fn(&[u8]) -> Result<Option<Container>> = Container::sniff;
const _: fn(Container, Format) -> Result<()> = Container::check_holds;
const _: fn(Packaging, Format) -> Result<()> = Packaging::check_holds;
const _: fn(Packaging) -> Container = Packaging::container;
const _: fn(Container) -> Packaging = Packaging::from;
const _: fn(u32) -> Result<ZstdLevel> = ZstdLevel::new;
const _: fn(ZstdLevel) -> u8 = ZstdLevel::get;

const _: fn(Format, u32, u32) -> BlockInfo = BlockInfo::new;
const _: fn(BlockInfo, BlockSize) -> BlockInfo = BlockInfo::block;
const _: fn(BlockInfo, bool) -> BlockInfo = BlockInfo::signed;
const _: fn(BlockInfo, u32) -> BlockInfo = BlockInfo::levels;
const _: fn(BlockInfo, Shape, u32) -> BlockInfo = BlockInfo::layers;
const _: fn(BlockInfo, ColorSpace) -> BlockInfo = BlockInfo::color_space;
const _: fn(BlockInfo, AlphaMode) -> BlockInfo = BlockInfo::alpha_mode;

const _: fn(BlockInfo, &[u8]) -> Result<Texture> = Texture::from_blocks;
const _: fn(&[u8]) -> Result<(Texture, Vec<Warning>)> = Texture::from_bytes_with_warnings;
const _: fn(&Texture, PathBuf, Packaging) -> Result<()> = Texture::save_with;
const _: fn(&Texture, &mut dyn Write, Packaging) -> Result<()> = Texture::write_to;
const _: fn(&Texture) -> Vec<Parameter> = Texture::parameters;
const _: fn(&Texture) -> (u32, u32) = Texture::block_size;
const _: fn(&Texture, u32, u32, u32, u32) -> Result<[u8; 4]> = Texture::texel;
const _: fn(&Texture, u32, u32, u32, u32) -> Result<[f32; 4]> = Texture::hdr_texel;
const _: fn(&Texture, u32, u32) -> Result<HdrImage> = Texture::decode_hdr;
const _: fn(&Texture, &[&HdrImage]) -> Result<f64> = Texture::mpsnr;
const _: fn(&Texture) -> Vec<Figure<'_>> = Texture::figures;
const _: fn(&Texture, u32, u32) -> Result<Vec<Figure<'_>>> = Texture::figures_of;
const _: fn(&Texture) -> Result<Texture> = Texture::decompress;
const _: fn(&Texture, Format) -> Result<Texture> = Texture::transcode;
const _: fn(&Texture, Format) -> Result<String> = Texture::transcoder_wgsl;

const _: [fn(&Figure<'static>) -> &'static str; 2] = [Figure::name, Figure::caption];
const _: fn(&Figure<'static>) -> Result<Image> = Figure::draw;
const _: fn(Parameter) -> &'static str = Parameter::name;
const _: fn(Parameter) -> Option<u32> = Parameter::number;
