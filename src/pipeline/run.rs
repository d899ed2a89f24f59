//! Runs a recipe: picks the way to the texture, and then scores it.

use super::choose::{Choice, choose};
use super::concern::{Concern, EncodeWarning};
use super::encoded::{Encoded, Report, Route, Score};
use super::faces::sort_by_face;
use super::findings;
use super::gather::{Gathered, gather};
use super::headers;
use super::layers::Layers;
use super::ready::Ready;
use super::recipe::{Arrangement, Range, Recipe};
use super::source::{Content, Source, blame};
use crate::encode::{Streamed, encode_while_reading};
use crate::metrics::{EXACT, SurfaceScore, score_surfaces};
use crate::progress::Progress;
use crate::runtime::container::Packaging;
use crate::runtime::error::{Result, ensure};
use crate::runtime::image::Image;
use crate::runtime::texture::Texture;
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
        let mut recipe = self.clone();
        if self.purpose.guesses_role {
            let guess = |content: &Content| self.with_guessed_role(first_name.as_deref(), content);
            let first;
            (first, recipe) = sources.remove(0).peek(&self.reading(), guess)?;
            sources.insert(0, first);
        }
        let mut warnings = Vec::new();
        let mut warn = |warning: EncodeWarning| {
            tell(&warning);
            warnings.push(warning);
        };
        let made = recipe.make(sources, progress, &mut warn);
        // With several sources, an error that names none of them is about them all.
        let Made { texture, report, concerns, has_rdo } =
            made.map_err(|error| blame(error, first_name.as_deref().filter(|_| count == 1)))?;
        let packaging = recipe.packaging_for(texture.format());
        for concern in
            [findings::of_file(&texture, packaging), concerns, findings::of_report(&texture, &report)]
                .concat()
        {
            warn(EncodeWarning { path: first_name.clone(), concern });
        }
        Ok(Encoded { texture, packaging, role: recipe.purpose.role, warnings, report, has_rdo })
    }

    fn make(
        &self,
        sources: Vec<Source>,
        progress: &Progress,
        warn: &mut dyn FnMut(EncodeWarning),
    ) -> Result<Made> {
        // A target's format depends on the whole picture.
        let may_stream = self.arrangement == Arrangement::AsSource && self.purpose.target.is_none();
        if let Some(path) = sources[0].path().filter(|path| may_stream && !is_small(path))
            && let Some(streamed) = encode_while_reading(path, &self.options_for(Range::Standard), progress)?
        {
            let Streamed { texture, psnr, encode_time } = streamed;
            let report = Report {
                encode_time,
                ..Report::new(Score::Psnr(psnr), SurfaceScore::first(psnr), Route::Streamed)
            };
            let concerns = findings::of_role(sources[0].name(), &findings::sample_of(&texture)?, self);
            return Ok(Made { texture, report, concerns: concerns.into_iter().collect(), has_rdo: false });
        }
        match gather(sources, self, warn)? {
            Gathered::Layers(layers) => encode_layers(layers, self, progress),
            Gathered::Finished(texture) => {
                progress.finish();
                let score = if texture.format().is_hdr() { Score::Mpsnr(EXACT) } else { Score::Psnr(EXACT) };
                Ok(Made {
                    texture,
                    report: Report::new(score, SurfaceScore::first(EXACT), Route::Copied),
                    concerns: Vec::new(),
                    has_rdo: false,
                })
            }
        }
    }
}

/// Whether a file is read so quickly that streaming has nothing to overlap. Its length tells that without a PNG decoder,
/// which would otherwise be set up twice for each icon of a batch.
fn is_small(file: &Path) -> bool {
    const MOST_BYTES: u64 = 16 << 10;
    file.metadata().is_ok_and(|metadata| metadata.len() <= MOST_BYTES)
}

/// A texture, with the concerns that only the way in which it was made could find.
struct Made {
    texture: Texture,
    report: Report,
    concerns: Vec<Concern>,
    has_rdo: bool,
}

fn encode_layers(layers: Layers, recipe: &Recipe, progress: &Progress) -> Result<Made> {
    let (mut concerns, clock) = (Vec::new(), Stopwatch::start());
    let Choice { options, texture } = choose(&layers, recipe, progress)?;
    let has_rdo = options.optimises_blocks();
    let mut ready = Ready::new(layers.with_options(options), &mut concerns)?;
    let texture = texture.map_or_else(|| ready.encode(progress), Ok)?;
    let encode_time = clock.elapsed();
    progress.finish();
    let report = match &ready {
        Ready::Bytes { encoder, .. } => {
            concerns.extend(findings::of_channels(encoder, &texture, encoder.options()));
            concerns.extend(findings::of_limits(encoder, &texture, encoder.options()));
            let ((psnr, worst), is_normal_map) =
                (encoder.scores(&texture)?, encoder.options().picture.normal_map);
            Report {
                angular_error_degrees: is_normal_map.then(|| encoder.angular_error(&texture)).transpose()?,
                alpha_leak: encoder.alpha_leak(&texture)?,
                ..Report::new(Score::Psnr(psnr), worst, Route::Encoded)
            }
        }
        Ready::Halves(encoder) => {
            concerns.extend(encoder.warnings().into_iter().map(Concern::Source));
            let (mpsnr, worst) = encoder.scores(&texture);
            Report::new(Score::Mpsnr(mpsnr), worst, Route::Encoded)
        }
    };
    Ok(Made { texture, report: Report { encode_time, ..report }, concerns, has_rdo })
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
        Ok(Self { texture, packaging, role: None, warnings, report, has_rdo: false })
    }
}

/// Measures time where there is a clock. In a browser, `Instant::now` would panic.
pub(crate) struct Stopwatch(Option<Instant>);

impl Stopwatch {
    pub(crate) fn start() -> Self {
        Self((!cfg!(all(target_family = "wasm", target_os = "unknown"))).then(Instant::now))
    }

    pub(crate) fn elapsed(&self) -> Duration {
        self.0.map_or(Duration::ZERO, |start| start.elapsed())
    }
}
