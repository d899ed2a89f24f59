//! [`Trial`]: a texture or an image, beside what each of its levels should have been.

use super::any_image::AnyImage;
use super::level::{Extent, Held, TrialLevel};
use crate::pipeline::Ready;
use crate::runtime::error::{Error, Result, ensure, error};
use crate::runtime::format::Format;
use crate::runtime::image::Size;
use crate::runtime::texture::{Figure, Texture};
use crate::runtime::values::AlphaMode;
use crate::runtime::warning::Warning;
use std::borrow::Cow;
use std::time::Duration;

/// What is being judged.
#[derive(Debug)]
pub(super) enum Subject<'a> {
    Texture(Cow<'a, Texture>),
    /// A plain image, and the bytes of its file if it has one.
    Image {
        image: AnyImage,
        file: Option<Cow<'a, [u8]>>,
    },
}

impl Subject<'_> {
    pub(super) fn size(&self) -> Size {
        match self {
            Self::Texture(texture) => texture.description().size(0),
            Self::Image { image, .. } => image.size(),
        }
    }

    fn held(&self, level: u32) -> Result<Held<'_>> {
        match self {
            Self::Texture(texture) => Held::of(texture, level),
            Self::Image { image, file } => Ok(Held::Plain(vec![file.as_deref().unwrap_or(image.as_bytes())])),
        }
    }
}

/// What the source was like before any option changed it.
#[derive(Clone, Copy, Debug)]
pub(super) struct SourceTraits {
    pub size: Size,
    pub has_alpha: bool,
}

/// An encode of a [`Reference`](crate::Reference), or another file that is held against it.
#[derive(Debug)]
pub struct Trial<'a> {
    source: SourceTraits,
    /// What each level should have been.
    ready: Ready<'a>,
    subject: Subject<'a>,
    /// What is downloaded, if the subject is transcoded from that.
    shipped: Option<Texture>,
    encode_time: Option<Duration>,
    warnings: Vec<Warning>,
}

impl<'a> Trial<'a> {
    pub(super) fn new(source: SourceTraits, ready: Ready<'a>, subject: Subject<'a>) -> Self {
        Self { source, ready, subject, shipped: None, encode_time: None, warnings: Vec::new() }
    }

    pub(super) fn encoded_in(self, time: Duration) -> Self {
        Self { encode_time: Some(time), ..self }
    }

    pub(super) fn with_warnings(self, warnings: Vec<Warning>) -> Self {
        Self { warnings, ..self }
    }

    /// The same encode, in the new trial that `judge` makes of it.
    pub(super) fn judged_again(self, judge: impl FnOnce(Subject<'a>) -> Result<Self>) -> Result<Self> {
        Ok(Self { encode_time: self.encode_time, ..judge(self.subject)? })
    }

    /// Judges what a device would draw after it has transcoded the texture to `target`. The size in memory is then the
    /// target's, and the download is still that of the texture before it.
    pub fn transcoded(self, target: Format) -> Result<Self> {
        let Subject::Texture(shipped) = self.subject else {
            return Err(error!(Unsupported, "a plain image cannot be transcoded"));
        };
        let subject = Subject::Texture(Cow::Owned(shipped.transcode(target)?));
        Ok(Self { subject, shipped: self.shipped.or(Some(shipped.into_owned())), ..self })
    }

    /// The texture that is judged. It is `None` for a plain image.
    pub fn texture(&self) -> Option<&Texture> {
        if let Subject::Texture(texture) = &self.subject { Some(texture) } else { None }
    }

    /// The texture from which that one has been [transcoded](Self::transcoded), if it has.
    pub fn transcoded_from(&self) -> Option<&Texture> {
        self.shipped.as_ref()
    }

    /// How long the encode took, as in [`Report::encode_time`](crate::Report::encode_time), if there was one.
    pub fn encode_time(&self) -> Option<Duration> {
        self.encode_time
    }

    /// What a user should be told of the other file.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether the source has alpha that the texture has dropped, or that an option has left out.
    pub fn drops_alpha(&self) -> bool {
        let is_opaque = |texture: &Texture| texture.alpha_mode() == AlphaMode::Opaque;
        let is_dropped =
            self.ready.description().alpha == AlphaMode::Opaque || self.texture().is_some_and(is_opaque);
        // The alpha of a swizzled normal map is one of its axes.
        self.source.has_alpha && is_dropped && self.ready.description().normals.is_none()
    }

    /// How many levels can be judged.
    pub fn levels(&self) -> u32 {
        self.texture().map_or(1, Texture::levels).min(self.ready.description().levels)
    }

    /// Pictures of how an encode came to be, as [`Encoder::figures`](crate::Encoder::figures) gives them. Another
    /// file has none.
    pub fn figures(&self) -> Result<Vec<Figure<'_>>> {
        let (Ready::Bytes { encoder, .. }, Some(texture)) = (&self.ready, self.texture()) else {
            return Ok(Vec::new());
        };
        let is_its_format = encoder.options().auto || encoder.options().format == texture.format();
        let is_its_work = self.encode_time.is_some() && self.shipped.is_none() && is_its_format;
        if is_its_work { encoder.figures(texture) } else { Ok(Vec::new()) }
    }

    /// Decodes one level on the CPU, in all the layers that the source has too.
    pub fn level(&self, level: u32) -> Result<TrialLevel<'_>> {
        self.level_decoded_by(level, |texture, layer| match texture.format().is_hdr() {
            true => texture.decode_hdr(level, layer).map(AnyImage::Hdr),
            false => texture.decode(level, layer).map(AnyImage::Standard),
        })
    }

    /// As [`level`](Self::level), with a decoder of your own, such as a GPU's. It is given the texture and a layer.
    pub fn level_decoded_by<E: From<Error>>(
        &self,
        level: u32,
        mut decode: impl FnMut(&Texture, u32) -> Result<AnyImage, E>,
    ) -> Result<TrialLevel<'_>, E> {
        self.check_level(level)?;
        let (expected, own_layers) = (self.ready.description(), self.texture().map_or(1, Texture::layers));
        let decoded = (0..own_layers.min(expected.layers)).map(|layer| match &self.subject {
            Subject::Texture(texture) => decode(texture, layer),
            Subject::Image { image, .. } => Ok(image.clone()),
        });
        let in_memory = self.subject.held(level)?;
        let extent = Extent {
            level,
            is_resized: expected.size(0) != self.source.size,
            own_layers,
            downloaded: self
                .shipped
                .as_ref()
                .map_or(Ok(in_memory.clone()), |texture| Held::of(texture, level))?,
            in_memory,
        };
        Ok(TrialLevel::new(&self.ready, self.texture(), decoded.collect::<Result<_, E>>()?, extent)?)
    }

    fn check_level(&self, level: u32) -> Result<()> {
        let last = self.levels() - 1;
        ensure!(level <= last, InvalidArgument, "there is no level {level}: the last is {last}");
        Ok(())
    }
}
