//! [`Reference`]: a source that is read once, and then encoded in many ways or held against other files.

use super::any_image::AnyImage;
use super::expected::{self, SourceFacts};
use super::trial::{SourceTraits, Subject, Trial};
use crate::encode::{Encoder, Preset, Segmentation};
use crate::metrics::check_same_size;
use crate::options::{EncodeOptions, Method, Resize};
use crate::pipeline::{
    Content, Gathered, Ready, Recipe, Source, Stopwatch, blame, choose, gather, layers_of,
};
use crate::progress::Progress;
use crate::runtime::error::{Result, error};
use crate::runtime::image::Image;
use crate::runtime::image::normals::looks_like_normals;
use crate::runtime::texture::Texture;
use crate::runtime::values::{AlphaMode, BlockSize};
use crate::runtime::warning::Warning;
use crate::source::Reading;
use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

/// A source against which encodes and other files are judged, as `texnodal compare` does it.
///
/// ```
/// use texnodal::{Progress, Reference};
/// let brick = Reference::open("assets/brick.png")?;
/// let [small, large] = ["bc1", "bc7"].map(|entry| brick.encode(&entry.parse()?, &Progress::new()));
/// let (small, large) = (small?, large?);
/// let (small, large) = (small.level(0)?, large.level(0)?);
/// assert_eq!(small.basis(), large.basis());
/// assert!(small.score().decibels() < large.score().decibels());
/// assert!(small.download_bytes()? < large.download_bytes()?);
/// # Ok::<(), texnodal::Error>(())
/// ```
#[derive(Debug)]
pub struct Reference<'a> {
    name: Option<PathBuf>,
    content: Content<'a>,
    /// The source again, if it had more than 8 bits. It is read anew for a format that can keep them.
    unrounded: Option<Source<'a>>,
    warnings: Vec<Warning>,
    /// The last segmentation, and the options that it is good for with any size of block.
    segmentation: Mutex<Option<(EncodeOptions, Segmentation)>>,
}

impl<'a> Reference<'a> {
    /// Reads an image of either range, or a texture.
    pub fn open(source: impl Into<Source<'a>>) -> Result<Self> {
        let source = source.into();
        let (name, again) = (source.name().map(Path::to_owned), source.again());
        let (content, warnings) = source.read(&Reading::default())?;
        let unrounded = again.filter(|_| matches!(content, Content::Image { was_rounded: true, .. }));
        Ok(Self { name, content, unrounded, warnings, segmentation: Mutex::default() })
    }

    /// What a user should be told of its file.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The width and height.
    pub fn size(&self) -> (u32, u32) {
        let size = self.facts().size;
        (size.width as u32, size.height as u32)
    }

    /// Whether it has high dynamic range.
    pub fn is_hdr(&self) -> bool {
        self.facts().is_hdr
    }

    /// The texture, if it is one.
    pub fn texture(&self) -> Option<&Texture> {
        if let Content::Texture(texture) = &self.content { Some(texture) } else { None }
    }

    /// Whether any of its alpha is under 1. A texture answers by its alpha mode.
    pub fn has_alpha(&self) -> bool {
        match &self.content {
            Content::Image { image, .. } => image.has_alpha(),
            Content::Hdr { image, .. } => image.has_alpha(),
            Content::Texture(texture) => texture.alpha_mode() != AlphaMode::Opaque,
        }
    }

    /// Whether it is labelled as a normal map, or its texels look like those of one in tangent space.
    pub fn looks_like_normal_map(&self) -> bool {
        self.facts().is_normal_map || self.first_image().is_some_and(|image| looks_like_normals(&image))
    }

    /// Those of [`Preset::all`] that suit it. None suits a source of high dynamic range.
    pub fn presets(&self) -> Vec<Preset> {
        let Some(image) = self.first_image() else { return Vec::new() };
        Preset::all().into_iter().filter(|preset| preset.suits(&image)).collect()
    }

    /// The options that a `recipe` comes to for this source, with the format and settings that its role, target and
    /// grade choose. [`encode`](Self::encode) gives the recipe's texture from them.
    pub fn options_of(&self, recipe: &Recipe, progress: &Progress) -> Result<EncodeOptions> {
        recipe.validate()?;
        let recipe = recipe.with_guessed_role(self.name.as_deref(), &self.content);
        let copying = self.texture().and_then(|texture| recipe.options_to_copy(texture));
        match (gather(vec![Source::of_content(self.content.borrowed())], &recipe, &mut |_| ())?, copying) {
            (Gathered::Layers(layers), _) => Ok(choose(&layers, &recipe, progress)?.options),
            (Gathered::Finished(_), Some(options)) => Ok(options),
            (Gathered::Finished(copy), None) => {
                Ok(EncodeOptions { format: copy.format(), ..recipe.get_options().clone() })
            }
        }
    }

    /// Encodes it, to the same texture as a [`Recipe`] of these options.
    pub fn encode(&self, options: &EncodeOptions, progress: &Progress) -> Result<Trial<'_>> {
        if options.picture.normal_map && options.format.channels() == 1 {
            // No recipe would make this, but a comparison can show what it would cost.
            let trial = self.encode(&options.clone().normal_map(false), progress)?;
            return trial.judged_again(|subject| self.against(subject, options));
        }
        let recipe = Recipe::new(options.clone());
        recipe.validate()?;
        let again = self.unrounded.as_ref().filter(|_| recipe.reading() != Reading::default());
        let source = again.and_then(Source::again).unwrap_or(Source::of_content(self.content.borrowed()));
        let layers = match gather(vec![source], &recipe, &mut |_| ())? {
            Gathered::Finished(copy) => return self.against(Subject::Texture(Cow::Owned(copy)), options),
            Gathered::Layers(layers) => layers,
        };
        let clock = Stopwatch::start();
        let mut ready = Ready::new(layers, &mut Vec::new())?;
        let shares_superpixels = options.tuning.method == Some(Method::SegTc)
            && options.picture.resize != Some(Resize::WholeBlocks);
        let texture = match &ready {
            Ready::Bytes { encoder, .. } if shares_superpixels => self.encode_segmented(encoder, progress)?,
            _ => ready.encode(progress)?,
        };
        Ok(Trial::new(self.traits(), ready, Subject::Texture(Cow::Owned(texture)))
            .encoded_in(clock.elapsed()))
    }

    /// The source as a texture that loses nothing, after those of the `options` that change the picture.
    pub fn uncompressed(&self, options: &EncodeOptions, progress: &Progress) -> Result<Trial<'_>> {
        self.encode(&expected::uncompressed(&options.picture, self.facts()), progress)
    }

    /// Holds a texture or an image against it.
    ///
    /// A texture is taken by its own word for its levels, colour space, alpha and normals, so it gets the figure that it
    /// got when it was made. Of the `options`, only those that change the picture are read. They say what a file cannot,
    /// such as `flip_y`, and overrule what it does say.
    ///
    /// If its size is the source's rounded up to whole blocks, the source is resized to match. Any other difference in
    /// size is an error, unless `resize` or `max_size` explains it.
    pub fn compare<'b>(&'b self, other: impl Into<Source<'b>>, options: &EncodeOptions) -> Result<Trial<'b>> {
        let other = other.into();
        let name = other.name().map(Path::to_owned);
        self.compare_source(other, options).map_err(|error| blame(error, name.as_deref()))
    }

    fn compare_source<'b>(&'b self, other: Source<'b>, options: &EncodeOptions) -> Result<Trial<'b>> {
        let again = other.again();
        let (content, warnings) = other.read(&Reading::default())?;
        let of_image = |image| -> Result<_> {
            Ok(Subject::Image { image, file: again.map(Source::into_file_bytes).transpose()?.flatten() })
        };
        let subject = match content {
            Content::Texture(texture) => Subject::Texture(texture),
            Content::Image { image, .. } => of_image(AnyImage::Standard(image.into_owned()))?,
            Content::Hdr { image, .. } if self.is_hdr() => of_image(AnyImage::Hdr(image.into_owned()))?,
            Content::Hdr { .. } => {
                return Err(error!(Unsupported, "the image is high dynamic range, and the reference is not"));
            }
        };
        Ok(self.against(subject, options)?.with_warnings(warnings))
    }

    /// Prepares the source as it must have been prepared for `subject`.
    fn against<'b>(&'b self, subject: Subject<'b>, options: &EncodeOptions) -> Result<Trial<'b>> {
        let prepare = |options: &EncodeOptions| {
            Ready::new(layers_of(self.content.borrowed(), &Recipe::new(options.clone()))?, &mut Vec::new())
        };
        let ready = match &subject {
            Subject::Image { image, .. } => {
                prepare(&expected::for_image(image, self.facts(), &options.picture))?
            }
            Subject::Texture(texture) => {
                let mut own = expected::for_texture(texture, self.facts(), &options.picture)?;
                // A file may hold less than the source has, which its own format would have refused.
                prepare(&own).or_else(|_| {
                    own.picture.color_space.take_if(|_| self.is_hdr());
                    prepare(&expected::uncompressed(&own.picture, self.facts()))
                })?
            }
        };
        check_same_size(ready.description().size(0), subject.size()).map_err(|cause| {
            error!(InvalidArgument, "{cause}: if it was resized, say so with `resize` or `max_size`")
        })?;
        Ok(Trial::new(self.traits(), ready, subject))
    }

    /// Segments the image only once for all the encodes that differ just in their size of block.
    fn encode_segmented(&self, encoder: &Encoder, progress: &Progress) -> Result<Texture> {
        let key = encoder.options().clone().block(BlockSize::default());
        let last = || self.segmentation.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        let known = last().take().filter(|(options, _)| *options == key);
        let segmentation = known.map_or_else(|| encoder.segment(progress), |(_, known)| Ok(known))?;
        let texture = encoder.encode_segmented(&segmentation, progress);
        *last() = Some((key, segmentation));
        texture
    }

    /// The first layer of level 0, unless it has high dynamic range.
    fn first_image(&self) -> Option<Cow<'_, Image>> {
        match &self.content {
            Content::Image { image, .. } => Some(Cow::Borrowed(image)),
            Content::Texture(texture) if !texture.format().is_hdr() => {
                let mut image = texture.decode(0, 0).ok()?;
                super::level::show_channels(&mut image, texture.format().channels());
                Some(Cow::Owned(image))
            }
            _ => None,
        }
    }

    fn traits(&self) -> SourceTraits {
        SourceTraits { size: self.facts().size, has_alpha: self.has_alpha() }
    }

    fn facts(&self) -> SourceFacts {
        let plain = |size| SourceFacts { size, is_hdr: false, is_premultiplied: false, is_normal_map: false };
        match &self.content {
            Content::Image { image, .. } => plain(image.size()),
            &Content::Hdr { ref image, is_premultiplied, .. } => {
                SourceFacts { is_hdr: true, is_premultiplied, ..plain(image.size()) }
            }
            Content::Texture(texture) => SourceFacts {
                size: texture.description().size(0),
                is_hdr: texture.format().is_hdr(),
                is_premultiplied: texture.alpha_mode() == AlphaMode::Premultiplied,
                is_normal_map: texture.is_normal_map(),
            },
        }
    }
}
