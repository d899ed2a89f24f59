//! One texture whose channels come from several files and constants.

use super::concern::{Concern, EncodeWarning};
use super::encoded::Encoded;
use super::gather::layers_of;
use super::recipe::{Range, Recipe};
use super::source::{Content, Source};
use super::workload::Workload;
use crate::options::EncodeOptions;
use crate::progress::Progress;
use crate::purpose::{Role, is_nearly_grey};
use crate::runtime::error::{Error, Result, ensure, error};
use crate::runtime::format::Format;
use crate::runtime::image::{Image, Size};
use crate::runtime::values::{ColorSpace, choices};
use crate::source::resized_data;
use std::borrow::Cow;
use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

choices! {
    /// One channel of an image.
    Component, "channel" {
        /// Red, which is also the grey of a grey image.
        Red = "r",
        /// Green.
        Green = "g",
        /// Blue.
        Blue = "b",
        /// Alpha.
        Alpha = "a",
    }
}

/// Where one channel of a [`Pack`] comes from.
///
/// As text it is a number from 0 to 1, or a file and then any of `:r`, `:g`, `:b`, `:a`, `:invert` and `:default=NUMBER`.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct PackChannel {
    pub(crate) file: Option<PathBuf>,
    component: Option<Component>,
    is_inverted: bool,
    /// The value of every texel if there is no file.
    default: Option<f32>,
}

impl PackChannel {
    /// One value, from 0 to 1, in every texel.
    pub fn constant(value: f32) -> Result<Self> {
        Self { file: None, ..Self::file("") }.or_default(value)
    }

    /// The grey of an image file.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self { file: Some(path.into()), component: None, is_inverted: false, default: None }
    }

    /// Takes this channel of the file.
    pub fn component(self, component: Component) -> Self {
        Self { component: Some(component), ..self }
    }

    /// Takes 1 minus each of the file's values, which turns gloss into roughness.
    pub fn inverted(self) -> Self {
        Self { is_inverted: true, ..self }
    }

    /// Takes this value, from 0 to 1, if the file does not exist. Without it, a missing file is an error.
    pub fn or_default(self, value: f32) -> Result<Self> {
        ensure!(
            (0.0..=1.0).contains(&value),
            InvalidArgument,
            "a channel's value must be from 0 to 1, not {value}"
        );
        Ok(Self { default: Some(value), ..self })
    }

    /// The same with an empty name for its file, if it has one.
    #[cfg(feature = "project")]
    pub(crate) fn without_path(&self) -> Self {
        Self { file: self.file.as_ref().map(|_| PathBuf::new()), ..*self }
    }

    /// The file, unless it is missing and a default stands in for it.
    fn file_to_read(&self) -> Option<&Path> {
        self.file.as_deref().filter(|file| self.default.is_none() || !matches!(file.try_exists(), Ok(false)))
    }
}

impl FromStr for PackChannel {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if let Ok(value) = text.parse() {
            return Self::constant(value);
        }
        ensure!(!text.is_empty(), InvalidArgument, "a channel needs a file or a number");
        // The settings are taken from the end, since a path may have colons of its own.
        let (file, last) = text.rsplit_once(':').unwrap_or((text, ""));
        match (last.parse(), last.strip_prefix("default=")) {
            (Ok(component), _) => Ok(file.parse::<Self>()?.component(component)),
            (_, Some(value)) => {
                let not_a_number = |_| error!(InvalidArgument, "a default must be a number, not \"{value}\"");
                file.parse::<Self>()?.or_default(value.parse().map_err(not_a_number)?)
            }
            _ if last == "invert" => Ok(file.parse::<Self>()?.inverted()),
            _ => Ok(Self::file(text)),
        }
    }
}

impl fmt::Display for PackChannel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(file) = &self.file else { return self.default.unwrap_or_default().fmt(f) };
        file.display().fmt(f)?;
        self.component.map_or(Ok(()), |component| write!(f, ":{component}"))?;
        f.write_str(if self.is_inverted { ":invert" } else { "" })?;
        self.default.map_or(Ok(()), |value| write!(f, ":default={value}"))
    }
}

/// The channels of one texture, such as occlusion, roughness and metalness. [`Recipe::run_pack`] encodes it.
///
/// ```
/// use texnodal::{Pack, Progress, Recipe, Target};
/// let pack = Pack::new(["assets/brick.png:g".parse()?, "missing.png:default=1".parse()?, "0".parse()?])?;
/// let encoded = Recipe::default().target(Target::Desktop).run_pack(&pack, &Progress::new(), |_| ())?;
/// assert!(encoded.texture.texel(0, 0, 0, 0)?[1] > 250);
/// # Ok::<(), texnodal::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Pack {
    pub(crate) channels: Vec<PackChannel>,
}

impl Pack {
    /// Takes one to four channels, of which at least one is a file. Green and blue are 0 if they are left out, and alpha is 1.
    pub fn new(channels: impl IntoIterator<Item = PackChannel>) -> Result<Self> {
        let pack = Self { channels: channels.into_iter().collect() };
        let count = pack.channels.len();
        ensure!((1..=4).contains(&count), InvalidArgument, "a pack has one to four channels, not {count}");
        ensure!(
            pack.files().next().is_some(),
            InvalidArgument,
            "a pack needs a file, which gives it its size"
        );
        Ok(pack)
    }

    /// The files that its channels name, whether or not they exist.
    pub(crate) fn files(&self) -> impl Iterator<Item = &Path> {
        self.channels.iter().filter_map(|channel| channel.file.as_deref())
    }

    /// Its files, with those that exist first, so that the first can stand for the pack in a report.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let mut files: Vec<PathBuf> = self.files().map(Path::to_owned).collect();
        files.sort_by_cached_key(|file| !file.exists());
        files
    }

    /// Whether every channel that names `file` can do without it.
    #[cfg(feature = "project")]
    pub(crate) fn has_default_for(&self, file: &Path) -> bool {
        self.channels.iter().all(|channel| channel.file.as_deref() != Some(file) || channel.default.is_some())
    }

    /// Reads the files into one image, as wide as the widest of them and as high as the highest.
    fn read(&self, recipe: &Recipe, warn: &mut dyn FnMut(EncodeWarning)) -> Result<Image> {
        let mut maps = Vec::new();
        for channel in &self.channels {
            maps.push(channel.file_to_read().map(|file| read_map(file, channel, recipe, warn)).transpose()?);
        }
        let sizes = maps.iter().flatten().map(Image::size);
        let size = sizes.reduce(|a, b| Size { width: a.width.max(b.width), height: a.height.max(b.height) });
        let size = size.ok_or_else(|| error!(Io, "none of the pack's files exists"))?;
        let mut packed = Image::blank(size);
        packed.pixels_mut().fill([0, 0, 0, 255]);
        for (place, (channel, map)) in self.channels.iter().zip(maps).enumerate() {
            let Some(mut map) = map else {
                let value = (channel.default.unwrap_or_default() * 255.0).round() as u8;
                packed.pixels_mut().iter_mut().for_each(|texel| texel[place] = value);
                continue;
            };
            if map.size() != size {
                let concern = Concern::Enlarged((packed.width(), packed.height()));
                warn(EncodeWarning { path: channel.file.clone(), concern });
                map = resized_data(&map, size, recipe.options.picture.wraps())?;
            }
            let component = channel.component.unwrap_or(Component::Red) as usize;
            for (texel, source) in packed.pixels_mut().iter_mut().zip(map.pixels()) {
                texel[place] = if channel.is_inverted { 255 - source[component] } else { source[component] };
            }
        }
        Ok(packed)
    }
}

/// Reads a file of any type as 8 bits of linear data.
fn read_map(
    file: &Path,
    channel: &PackChannel,
    recipe: &Recipe,
    warn: &mut dyn FnMut(EncodeWarning),
) -> Result<Image> {
    let mut tell = |concern| warn(EncodeWarning { path: Some(file.into()), concern });
    if let Ok(false) = file.try_exists() {
        return Err(error!(
            Io,
            "the pack needs this map, which is missing: add it, or give its channel a default"
        )
        .in_file(file));
    }
    let (content, warnings) = Source::file(file).read(&recipe.reading)?;
    warnings.into_iter().map(Concern::Source).for_each(&mut tell);
    if matches!(content, Content::Image { was_rounded: true, .. } | Content::Hdr { .. }) {
        tell(Concern::Rounded(recipe.options_for(Range::Standard).format));
    }
    let as_data = Recipe::new(EncodeOptions::new(Format::Rgba8).color_space(ColorSpace::Linear));
    let layers = layers_of(content, &as_data).map_err(|error| error.in_file(file))?;
    let first = layers.bytes.into_iter().flat_map(|layer| layer.levels).next().map(Cow::into_owned);
    let image =
        first.ok_or_else(|| error!(Unsupported, "a pack takes only values from 0 to 1").in_file(file))?;
    if channel.component.is_none() && !is_nearly_grey(&image) {
        tell(Concern::ChannelNotNamed);
    }
    Ok(image)
}

impl Recipe {
    /// As [`run_and_tell`](Self::run_and_tell), for a source that is packed from several files. The role is `data`, unless
    /// another has been named.
    pub fn run_pack(
        &self,
        pack: &Pack,
        progress: &Progress,
        mut tell: impl FnMut(&EncodeWarning),
    ) -> Result<Encoded> {
        let recipe = self.for_packs();
        recipe.validate()?;
        let mut of_files = Vec::new();
        let image = pack.read(&recipe, &mut |warning| {
            tell(&warning);
            of_files.push(warning);
        })?;
        let mut encoded = recipe.run_and_tell([image], progress, tell)?;
        encoded.warnings.splice(..0, of_files);
        Ok(encoded)
    }

    /// As [`workload`](Self::workload), for a pack.
    pub fn workload_of_pack(&self, pack: &Pack) -> Workload {
        let recipe = self.for_packs();
        let each = pack.files().map(|file| recipe.workload(&[file]));
        let largest = each.max_by_key(|workload| workload.texels).expect("a pack has a file");
        // Each file is held at four bytes a texel until all have been read.
        Workload { bytes: largest.bytes + 4 * largest.texels * pack.files().count() as u64, ..largest }
    }

    fn for_packs(&self) -> Self {
        self.clone().role(self.purpose.role.unwrap_or(Role::Data))
    }
}
