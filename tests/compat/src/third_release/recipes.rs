//! The signatures and fields of recipes, their sources and their results. These checks are made by the compiler.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;
use texnodal::*;

/// Words an option, and perhaps its value.
type Wording = fn(&str, Option<&str>) -> String;
type Tell = fn(&EncodeWarning);

const _: fn(EncodeOptions) -> Recipe = Recipe::new;
const _: fn(Recipe, Role) -> Recipe = Recipe::role;
const _: fn(Recipe) -> Recipe = Recipe::guess_role;
const _: fn(Recipe, Target) -> Recipe = Recipe::target;
const _: fn(Recipe, Grade) -> Recipe = Recipe::grade;
const _: fn(Recipe, Packaging) -> Recipe = Recipe::packaging;
const _: fn(Recipe, Container) -> Recipe = Recipe::container;
const _: fn(Recipe, Arrangement) -> Recipe = Recipe::arrangement;
const _: fn(Recipe, String) -> Recipe = Recipe::exr_layer;
const _: fn(Recipe, bool) -> Recipe = Recipe::undeclared_alpha;
const _: fn(&mut Recipe, &str, &str) -> Result<()> = Recipe::set;
const _: fn(&Recipe) -> &EncodeOptions = Recipe::get_options;
const _: fn(&Recipe) -> Option<Role> = Recipe::get_role;
const _: fn(&Recipe) -> Option<Target> = Recipe::get_target;
const _: fn(&Recipe) -> Option<Grade> = Recipe::get_grade;
const _: fn(&Recipe) -> Packaging = Recipe::get_packaging;
const _: fn(&Recipe) -> Result<()> = Recipe::validate;
const _: fn(&Recipe, Vec<Source<'static>>, &Progress) -> Result<Encoded> = Recipe::run;
const _: fn(&Recipe, [PathBuf; 1], &Progress, Tell) -> Result<Encoded> = Recipe::run_and_tell;
const _: fn(&Recipe, &Pack, &Progress, Tell) -> Result<Encoded> = Recipe::run_pack;
const _: fn(&Recipe, &[PathBuf]) -> Workload = Recipe::workload;
const _: fn(&Recipe, &Pack) -> Workload = Recipe::workload_of_pack;
const _: fn(Workload) -> [u64; 2] = |it| [it.texels, it.bytes];

const _: fn(&mut EncodeOptions, &str, &str) -> Result<()> = EncodeOptions::set;
const _: fn(EncodeOptions, f32) -> EncodeOptions = EncodeOptions::rdo;
const _: fn(&EncodeOptions) -> Option<f32> = EncodeOptions::get_rdo;

const _: fn() -> Vec<OptionInfo> = || OptionInfo::all().collect();
const _: fn(&str) -> Result<OptionInfo> = OptionInfo::named;
const _: fn(OptionInfo) -> &'static str = OptionInfo::name;
const _: fn(OptionInfo, Wording) -> String = OptionInfo::help;
const _: [fn(OptionInfo) -> bool; 2] = [OptionInfo::is_switch, OptionInfo::changes_picture];
const _: fn(OptionInfo) -> Vec<&'static str> = OptionInfo::choices;
const _: [fn(OptionInfo) -> Option<&'static str>; 2] =
    [OptionInfo::placeholder, OptionInfo::value_when_alone];
const _: fn(OptionInfo, Format) -> bool = OptionInfo::applies_to;

const _: fn(PathBuf) -> Source<'static> = Source::file;
const _: fn(&'static [u8]) -> Source<'static> = Source::bytes;
const _: fn(Source<'static>, PathBuf) -> Source<'static> = Source::named;
const _: for<'a> fn(&'a str, &'a Path, &'a PathBuf) -> [Source<'a>; 5] = |text, path, owned| {
    [text.into(), text.to_owned().into(), path.into(), owned.into(), owned.clone().into()]
};
const _: for<'a> fn(&'a Image, &'a HdrImage, &'a Texture) -> [Source<'a>; 3] =
    |a, b, c| [a.into(), b.into(), c.into()];
const _: fn(Image, HdrImage, Texture, Pixels<'static>) -> [Source<'static>; 4] =
    |a, b, c, d| [a.into(), b.into(), c.into(), d.into()];
const _: fn(u32, u32, Samples<'static>) -> Result<Pixels<'static>> = Pixels::new;
const _: [Samples; 3] = [Samples::U8(&[0_u8]), Samples::U16(&[0_u16]), Samples::F32(&[0.0_f32])];
const _: fn(&mut [PathBuf]) -> bool = sort_cube_faces;

const _: fn(PathBuf) -> Result<InputFile> = InputFile::open;
const _: fn(&[u8]) -> Result<InputFile> = InputFile::from_bytes;
const _: fn(SourceFile) -> InputFile = InputFile::from;
const _: fn(&InputFile) -> &[Warning] = InputFile::warnings;
const _: fn(InputFile) -> (Option<ImageFile>, Option<HdrFile>, Option<TextureFile>) = |file| match file {
    InputFile::Standard(file) => (Some(file), None, None),
    InputFile::Hdr(file) => (None, Some(file), None),
    InputFile::Texture(file) => (None, None, Some(file)),
};
const _: fn(TextureFile) -> (Texture, Container, Vec<Warning>) = |it| (it.texture, it.container, it.warnings);
const _: fn() -> bool = || ImageType::EXTENSIONS.contains(&"png");

const _: fn(Vec<PackChannel>) -> Result<Pack> = Pack::new;
const _: fn(&Pack) -> Vec<PathBuf> = Pack::inputs;
const _: fn(f32) -> Result<PackChannel> = PackChannel::constant;
const _: fn(PathBuf) -> PackChannel = PackChannel::file;
const _: fn(PackChannel, Component) -> PackChannel = PackChannel::component;
const _: fn(PackChannel) -> PackChannel = PackChannel::inverted;
const _: fn(PackChannel, f32) -> Result<PackChannel> = PackChannel::or_default;

const _: fn(Encoded) -> (Texture, Packaging, Option<Role>, Vec<EncodeWarning>, Report) =
    |it| (it.texture, it.packaging, it.role, it.warnings, it.report);
const _: fn(&Texture, Texture, Packaging) -> Result<Encoded> = Encoded::from_transcoding;
const _: fn(EncodeWarning) -> (Option<PathBuf>, Concern) = |it| (it.path, it.concern);
const _: fn(&Concern, Wording) -> String = Concern::worded;
const _: fn(Report) -> (Score, SurfaceScore, Option<f64>, AlphaLeak, Route, Duration) =
    |it| (it.score, it.worst, it.angular_error_degrees, it.alpha_leak, it.route, it.encode_time);
const _: [fn(f64) -> Score; 2] = [Score::Psnr, Score::Mpsnr];
const _: fn(Score) -> f64 = Score::decibels;
const _: fn(SurfaceScore) -> (u32, u32, f64) = |it| (it.level, it.layer, it.decibels);

const _: fn(u32) -> Batch = Batch::within_mebibytes;
const _: fn(Batch, fn()) -> Batch = Batch::when_memory_is_short;
const _: fn(
    Batch,
    &[u8],
    &Progress,
    fn(&u8) -> Workload,
    fn(&u8, &Progress) -> u32,
    fn(&u8, u32) -> Result<()>,
) -> Result<()> = Batch::run;
const _: fn(fn(&Progress)) -> Arc<Progress> = Progress::watched;
const _: fn() = abandon_saves;

const _: fn(&Encoder<'static>, &Texture) -> Result<SurfaceScore> = Encoder::worst_surface;
const _: fn(Vec<Vec<HdrImage>>, Shape, &EncodeOptions) -> Result<HdrEncoder<'static>> =
    HdrEncoder::with_levels;
