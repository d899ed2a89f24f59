//! The signatures and fields of references, trials and scores. These checks are made by the compiler.

use std::path::PathBuf;
use std::time::Duration;
use texnodal::*;

const _: fn(PathBuf) -> Result<Reference<'static>> = Reference::open;
const _: for<'a> fn(&'a Reference) -> (&'a [Warning], (u32, u32), Option<&'a Texture>, Vec<Preset>) =
    |it| (it.warnings(), it.size(), it.texture(), it.presets());
const _: fn(&Reference) -> [bool; 3] = |it| [it.is_hdr(), it.has_alpha(), it.looks_like_normal_map()];
const _: fn(&Reference, &Recipe, &Progress) -> Result<EncodeOptions> =
    |it, recipe, progress| it.options_of(recipe, progress);
const _: for<'a> fn(&'a Reference, &EncodeOptions, &Progress, PathBuf) -> [Result<Trial<'a>>; 3] =
    |it, options, progress, file| {
        [it.encode(options, progress), it.uncompressed(options, progress), it.compare(file, options)]
    };

const _: fn(Trial<'static>, Format) -> Result<Trial<'static>> = Trial::transcoded;
const _: for<'a> fn(&'a Trial) -> ([Option<&'a Texture>; 2], &'a [Warning], Result<Vec<Figure<'a>>>) =
    |it| ([it.texture(), it.transcoded_from()], it.warnings(), it.figures());
const _: fn(&Trial) -> (Option<Duration>, bool, u32) = |it| (it.encode_time(), it.drops_alpha(), it.levels());
const _: for<'a> fn(&'a Trial, u32, fn(&Texture, u32) -> Result<AnyImage>) -> [Result<TrialLevel<'a>>; 2] =
    |it, level, decode| [it.level(level), it.level_decoded_by(level, decode)];

const _: fn(&TrialLevel) -> (Basis, [u64; 2], Result<u64>, u32) =
    |it| (it.basis(), [it.bytes(), it.texels()], it.download_bytes(), it.plain_bits());
const _: fn(&TrialLevel) -> (Score, Option<Scores>, [Option<f64>; 2], Option<Angles>, Pictures) =
    |it| (it.score(), it.scores(), [it.alpha_psnr(), it.ssimulacra2()], it.angles(), it.pictures());

const _: fn(Angles) -> [f64; 2] = |it| [it.mean, it.worst];
const _: fn(Basis) -> (Measure, Scoring, [u32; 2], (u32, u32), [bool; 2]) =
    |it| (it.measure, it.scoring, [it.level, it.layers], it.size, [it.omits_layers, it.is_resized]);
const _: fn(Pictures) -> ([AnyImage; 2], bool, ColorSpace) =
    |it| ([it.reference, it.decoded], it.is_premultiplied, it.color_space);
const _: fn(AnyImage) -> (Option<Image>, Option<HdrImage>) = |image| match image {
    AnyImage::Standard(image) => (Some(image), None),
    AnyImage::Hdr(image) => (None, Some(image)),
};

const _: fn(&HdrImage, &HdrImage) -> Result<f64> = signed_mpsnr;
const _: fn(Scoring) -> AlphaMode = Scoring::get_alpha_mode;
const _: fn(Scoring, &Image, &Image) -> Result<f64> = Scoring::ssimulacra2;
