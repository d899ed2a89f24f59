//! Runs a recipe: picks the way to the texture, and then scores it.

use super::concern::{Concern, EncodeWarning};
use super::encoded::{Encoded, Report, Route, Score};
use super::faces::sort_by_face;
use super::findings;
use super::gather::{Gathered, gather};
use super::headers;
use super::layers::{ByteLayer, Layers};
use super::recipe::{Arrangement, Range, Recipe};
use super::source::{Source, blame};
use crate::encode::{Encoder, HdrEncoder, Streamed, encode_while_reading, faces_of_light};
use crate::metrics::{EXACT, SurfaceScore, score_surfaces};
use crate::progress::Progress;
use crate::runtime::container::Packaging;
use crate::runtime::error::{Result, ensure, error};
use crate::runtime::image::{HdrImage, Image};
use crate::runtime::texture::Texture;
use crate::runtime::values::ColorSpace;
use std::path::Path;
use std::time::{Duration, Instant};

impl Recipe {
    /// Makes one texture of the `sources`, on the current rayon thread pool. Another thread may watch or cancel the
    /// `progress`.
    pub fn run<'a>(
        &self,
        sources: impl IntoIterator<Item: Into<Source<'a>>>,
        progress: &Progress,
    ) -> Result<Encoded> {
        self.run_and_tell(sources, progress, |_| ())
    }

    /// As [`run`](Self::run), and also calls `tell` with each warning as soon as it is found. That suits a tool that
    /// prints them, since a warning about a source may explain a failure that follows it.
    pub fn run_and_tell<'a>(
        &self,
        sources: impl IntoIterator<Item: Into<Source<'a>>>,
        progress: &Progress,
        mut tell: impl FnMut(&EncodeWarning),
    ) -> Result<Encoded> {
        self.run_on(sources.into_iter().map(Into::into).collect(), progress, &mut tell)
    }

    fn run_on(
        &self,
        mut sources: Vec<Source>,
        progress: &Progress,
        tell: &mut dyn FnMut(&EncodeWarning),
    ) -> Result<Encoded> {
        self.validate()?;
        let count = sources.len();
        headers::check(&sources, self)?;
        if matches!(self.arrangement, Arrangement::Cube | Arrangement::CubeArray) {
            sources.chunks_mut(6).for_each(|faces| _ = sort_by_face(faces, Source::name));
        }
        let first_name = sources[0].name().map(Path::to_owned);
        let mut warnings = Vec::new();
        let mut warn = |warning: EncodeWarning| {
            tell(&warning);
            warnings.push(warning);
        };
        let made = self.make(sources, progress, &mut warn);
        // With several sources, an error that names none of them is about them all.
        let Made { texture, report, concerns } =
            made.map_err(|error| blame(error, first_name.as_deref().filter(|_| count == 1)))?;
        for concern in [
            findings::of_file(&texture, self.get_packaging()),
            concerns,
            findings::of_report(&texture, &report),
        ]
        .concat()
        {
            warn(EncodeWarning { path: first_name.clone(), concern });
        }
        Ok(Encoded { texture, warnings, report })
    }

    fn make(
        &self,
        sources: Vec<Source>,
        progress: &Progress,
        warn: &mut dyn FnMut(EncodeWarning),
    ) -> Result<Made> {
        if let Some(path) = sources[0].path().filter(|_| self.arrangement == Arrangement::AsSource)
            && let Some(streamed) = encode_while_reading(path, &self.options_for(Range::Standard), progress)?
        {
            let Streamed { texture, psnr, encode_time } = streamed;
            let report = Report {
                encode_time,
                ..Report::new(Score::Psnr(psnr), SurfaceScore::first(psnr), Route::Streamed)
            };
            return Ok(Made { texture, report, concerns: Vec::new() });
        }
        let is_panorama = self.arrangement == Arrangement::CubeFromEquirect;
        match gather(sources, self, warn)? {
            Gathered::Layers(layers) if layers.range == Range::Standard => {
                encode_bytes(layers, is_panorama, progress)
            }
            Gathered::Layers(layers) => encode_halves(layers, is_panorama, progress),
            Gathered::Finished(texture) => {
                progress.finish();
                let score = if texture.format().is_hdr() { Score::Mpsnr(EXACT) } else { Score::Psnr(EXACT) };
                Ok(Made {
                    texture,
                    report: Report::new(score, SurfaceScore::first(EXACT), Route::Copied),
                    concerns: Vec::new(),
                })
            }
        }
    }
}

/// A texture, with the concerns that only the way in which it was made could find.
struct Made {
    texture: Texture,
    report: Report,
    concerns: Vec<Concern>,
}

fn encode_bytes(layers: Layers, is_panorama: bool, progress: &Progress) -> Result<Made> {
    let (Layers { mut bytes, options, shape, .. }, mut concerns, clock) =
        (layers, Vec::new(), Stopwatch::start());
    let mut unrounded = take_unrounded(&mut bytes, options.effective_color_space());
    let encoder = if is_panorama {
        let panorama = only_layer(bytes)?.levels.swap_remove(0);
        unrounded = unrounded.map(|light| faces_of_light(&light[0], &options).into());
        concerns.extend(findings::of_panorama(panorama.width(), panorama.height()));
        Encoder::from_equirect(&panorama, &options)?
    } else {
        Encoder::with_levels(bytes.into_iter().map(|layer| layer.levels), shape, &options)?
    };
    let texture = match unrounded {
        Some(layers) => encoder.encode_unrounded(layers, progress)?,
        None => encoder.encode(progress)?,
    };
    let encode_time = clock.elapsed();
    let (psnr, worst) = encoder.scores(&texture)?;
    let report = Report {
        encode_time,
        score: Score::Psnr(psnr),
        worst,
        angular_error_degrees: options
            .picture
            .normal_map
            .then(|| encoder.angular_error(&texture))
            .transpose()?,
        alpha_leak: encoder.alpha_leak(&texture)?,
        route: Route::Encoded,
    };
    concerns.extend(findings::of_channels(&encoder, &texture, &options));
    concerns.extend(findings::of_limits(&encoder, &texture, &options));
    Ok(Made { texture, report, concerns })
}

/// The unrounded light of every layer, if any has some.
fn take_unrounded(layers: &mut [ByteLayer], color_space: ColorSpace) -> Option<Vec<HdrImage>> {
    let light_of = |layer: &mut ByteLayer| {
        layer.unrounded.take().unwrap_or_else(|| HdrImage::from_image(&layer.levels[0], color_space))
    };
    layers.iter().any(|layer| layer.unrounded.is_some()).then(|| layers.iter_mut().map(light_of).collect())
}

fn encode_halves(layers: Layers, is_panorama: bool, progress: &Progress) -> Result<Made> {
    let (Layers { light, options, shape, .. }, mut concerns, clock) =
        (layers, Vec::new(), Stopwatch::start());
    let encoder = if is_panorama {
        let panorama = only_layer(light)?;
        concerns.extend(findings::of_panorama(panorama.levels[0].width(), panorama.levels[0].height()));
        HdrEncoder::from_panorama(panorama, &options)?
    } else {
        HdrEncoder::of_layers(light, shape, &options)?
    };
    let (texture, encode_time) = (encoder.encode(progress)?, clock.elapsed());
    let (mpsnr, worst) = encoder.scores(&texture);
    let report = Report { encode_time, ..Report::new(Score::Mpsnr(mpsnr), worst, Route::Encoded) };
    concerns.extend(encoder.warnings().into_iter().map(Concern::Source));
    Ok(Made { texture, report, concerns })
}

fn only_layer<T>(images: Vec<T>) -> Result<T> {
    let [panorama] = <[T; 1]>::try_from(images)
        .map_err(|images| error!(InvalidArgument, "`from_equirect` needs one layer, not {}", images.len()))?;
    Ok(panorama)
}

impl Encoded {
    /// Scores a `texture` that was transcoded from `source`, on the CPU or on a GPU, and finds its warnings as a recipe
    /// would for a file of this kind. The score is against the decoded source.
    pub fn from_transcoding(source: &Texture, texture: Texture, packaging: Packaging) -> Result<Self> {
        let extent =
            |texture: &Texture| (texture.width(), texture.height(), texture.levels(), texture.layers());
        ensure!(
            extent(source) == extent(&texture),
            InvalidArgument,
            "the texture's size, levels or layers differ from its source's"
        );
        let images: Vec<Image> = source
            .levels_and_layers()
            .map(|(level, layer)| source.decode(level, layer))
            .collect::<Result<_>>()?;
        let (psnr, worst) = score_surfaces(&images.iter().collect::<Vec<_>>(), &texture);
        let report = Report::new(Score::Psnr(psnr), worst, Route::Transcoded);
        let drops_color = texture.format().channels() == 1 && images.iter().any(findings::has_color);
        let concerns = (drops_color.then_some(Concern::OnlyRedOfTexture(texture.format())).into_iter())
            .chain(findings::of_file(&texture, packaging))
            .chain(findings::of_report(&texture, &report));
        let warnings = concerns.map(|concern| EncodeWarning { path: None, concern }).collect();
        Ok(Self { texture, warnings, report })
    }
}

/// Measures time where there is a clock. In a browser, `Instant::now` would panic.
struct Stopwatch(Option<Instant>);

impl Stopwatch {
    fn start() -> Self {
        Self((!cfg!(all(target_family = "wasm", target_os = "unknown"))).then(Instant::now))
    }

    fn elapsed(&self) -> Duration {
        self.0.map_or(Duration::ZERO, |start| start.elapsed())
    }
}
