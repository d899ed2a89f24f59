//! [`Recipe`]: what is to be made, and the defaults for what is left open.

use crate::options::{EncodeOptions, FORMAT};
use crate::runtime::container::{Container, Packaging};
use crate::runtime::error::{Result, ensure};
use crate::runtime::format::Format;
use crate::runtime::values::Shape;
use crate::source::Reading;

/// How sources become the layers of one texture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Arrangement {
    /// There is one source. An image becomes a single texture, and a texture keeps its layers.
    #[default]
    AsSource,
    /// The sources are the layers of an array, in order.
    Array,
    /// The sources are the faces of a cube map. They are taken [by their names](crate::sort_cube_faces), or else in
    /// the order +X, -X, +Y, -Y, +Z, -Z. One source alone is a cross of 4:3 or 3:4, or a strip of 6:1 or 1:6.
    Cube,
    /// The one source is a panorama, from which a cube map is made as by
    /// [`Encoder::from_equirect`](crate::Encoder::from_equirect).
    CubeFromEquirect,
    /// The sources make an array of cube maps. Each is a cube map, a cross or a strip, or one of six faces in a row.
    CubeArray,
}

impl Arrangement {
    /// `None` if it is the source's own.
    pub(super) fn shape(self) -> Option<Shape> {
        match self {
            Self::AsSource => None,
            Self::Array => Some(Shape::Array),
            Self::Cube | Self::CubeFromEquirect | Self::CubeArray => Some(Shape::Cube),
        }
    }
}

/// All that `texnodal encode` does for one output, as one call: [`run`](Self::run).
///
/// It takes images of either range and textures, as files, bytes or values. It copies blocks that need no encoding,
/// encodes a large PNG file while it reads it, scores the result and tells what a user should know.
///
/// ```
/// use texnodal::{Progress, Recipe};
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("brick.tnx");
/// let encoded = Recipe::new("avq:2.5:mipmaps".parse()?).run(["assets/brick.png"], &Progress::new())?;
/// for warning in &encoded.warnings {
///     eprintln!("warning: {warning}");
/// }
/// assert!(encoded.report.score.decibels() > 30.0);
/// encoded.texture.save(path)?;
/// # Ok::<(), texnodal::Error>(())
/// ```
///
/// The default recipe names no format, and so takes the usual one for its [`packaging`](Self::packaging) and source:
///
/// | When | Format |
/// |---|---|
/// | The source has high dynamic range, or `signed` is on | `bc6h` |
/// | `.tnx` | `nvq` |
/// | `.astc` | `astc` |
/// | DDS or KTX2 | `bc7`, or `bc5` with `normal_map` |
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Recipe {
    options: EncodeOptions,
    /// If this is false, the format in the options is to be replaced by the usual one.
    names_format: bool,
    packaging: Option<Packaging>,
    pub(super) arrangement: Arrangement,
    reading: Reading,
}

impl Recipe {
    /// Encodes with these options, and in their format.
    pub fn new(options: EncodeOptions) -> Self {
        Self { options, names_format: true, ..Self::default() }
    }

    /// Sets the format or an option by its name, as [`EncodeOptions::set`] does.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        self.options.set(name, value)?;
        self.names_format |= name == FORMAT;
        Ok(())
    }

    /// Says what kind of file the texture is for. A format that it cannot hold is then refused before any work, and
    /// what it cannot record gets a warning.
    pub fn packaging(self, packaging: Packaging) -> Self {
        Self { packaging: Some(packaging), ..self }
    }

    /// Says how the sources become layers.
    pub fn arrangement(self, arrangement: Arrangement) -> Self {
        Self { arrangement, ..self }
    }

    /// Reads this layer of an OpenEXR file. Its last part is enough, as in `AO` for `ViewLayer.AO`.
    ///
    /// By default the layer with no name is read, or else a beauty pass.
    pub fn exr_layer(mut self, name: impl Into<String>) -> Self {
        self.reading.exr_layer = Some(name.into());
        self
    }

    /// Takes a channel for alpha although its file does not call it that: the unused bits of a TGA file, or the first
    /// saved selection of a PSD file.
    pub fn undeclared_alpha(mut self, is_taken: bool) -> Self {
        self.reading.undeclared_alpha = is_taken;
        self
    }

    /// The options as they were set. Their format counts only if one has been named.
    pub fn get_options(&self) -> &EncodeOptions {
        &self.options
    }

    /// The kind of file that the texture is for. By default it is KTX2 for a format that has been named and that KTX2 holds,
    /// and otherwise `.tnx`.
    pub fn get_packaging(&self) -> Packaging {
        let is_standard = self.names_format && Container::Ktx2.holds(self.options.format);
        self.packaging.unwrap_or(if is_standard { Packaging::Ktx2(None) } else { Packaging::Tnx })
    }

    /// Checks all that can be checked without the sources. [`run`](Self::run) does this too.
    pub fn validate(&self) -> Result<()> {
        let (options, packaging) = (self.options_for(Range::Standard), self.get_packaging());
        ensure!(
            packaging == Packaging::Tnx || !options.auto,
            InvalidArgument,
            "`format = auto` chooses among formats that .{} cannot hold: write a .tnx file instead",
            packaging.container()
        );
        packaging.check_holds(options.format)?;
        options.validate()?;
        let is_one_image = options.picture.most_levels() == 1 && self.arrangement == Arrangement::AsSource;
        ensure!(
            packaging != Packaging::Astc || is_one_image,
            InvalidArgument,
            ".astc holds one image, with no mips or layers: write a .ktx2 file instead"
        );
        Ok(())
    }

    /// What the decoders of its sources are told.
    pub(crate) fn reading(&self) -> Reading {
        let options = self.options_for(Range::Standard);
        Reading {
            unrounded: options.keep_unrounded_values().then(|| options.effective_color_space()),
            ..self.reading.clone()
        }
    }

    /// Whether a source of floats can be encoded as light of any brightness.
    pub(super) fn takes_high_range(&self) -> bool {
        let EncodeOptions { format, picture, .. } = self.options_for(Range::High);
        let needs_bytes = picture.normal_map || picture.invert_green || picture.alpha_coverage.is_some();
        format.is_hdr() && !needs_bytes && self.get_packaging().check_holds(format).is_ok()
    }

    /// The options, with the format settled for sources of this `range`.
    pub(super) fn options_for(&self, range: Range) -> EncodeOptions {
        let format = match self.get_packaging() {
            _ if self.names_format => self.options.format,
            _ if range == Range::High || self.options.tuning.signed => Format::Bc6h,
            Packaging::Tnx => Format::Nvq,
            Packaging::Astc => Format::Astc,
            _ if self.options.picture.normal_map => Format::Bc5,
            _ => Format::Bc7,
        };
        EncodeOptions { format, ..self.options.clone() }
    }
}

/// The dynamic range of a source.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Range {
    Standard,
    High,
}
