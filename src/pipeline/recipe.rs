//! [`Recipe`]: what is to be made.

use super::file_choice::FileChoice;
use crate::options::{EncodeOptions, FORMAT, OptionInfo, parse_switch};
use crate::purpose::{Grade, Purpose, Role, Target};
use crate::runtime::container::{Container, Packaging};
use crate::runtime::error::{Result, ensure};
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
    /// What it becomes when the flag `array`, `cubemap` or `from_equirect` is turned on or off.
    fn switched(self, flag: &str, is_on: bool) -> Self {
        match (flag, is_on, self) {
            ("from_equirect", true, _) | ("cubemap", true, Self::CubeFromEquirect) => Self::CubeFromEquirect,
            ("cubemap", true, Self::Array | Self::CubeArray)
            | ("array", true, Self::Cube | Self::CubeArray) => Self::CubeArray,
            ("cubemap", true, _) | ("array", false, Self::CubeArray) => Self::Cube,
            ("array", true, _) | ("cubemap", false, Self::CubeArray) => Self::Array,
            ("cubemap", false, Self::Cube | Self::CubeFromEquirect)
            | ("from_equirect", false, Self::CubeFromEquirect)
            | ("array", false, Self::Array) => Self::AsSource,
            _ => self,
        }
    }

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
/// A [`role`](Self::role) and a [`target`](Self::target) stand for all the options that they imply. Any option that is
/// given as well wins.
///
/// ```
/// use texnodal::{Format, Progress, Recipe, Role, Target};
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("brick_normal.ktx2");
/// let recipe = Recipe::default().role(Role::Normal).target(Target::Desktop);
/// let encoded = recipe.run(["assets/brick_normal.png"], &Progress::new())?;
/// assert_eq!(encoded.texture.format(), Format::Bc5);
/// encoded.texture.save_with(path, encoded.packaging)?;
/// # Ok::<(), texnodal::Error>(())
/// ```
///
/// With neither a format nor a target, a recipe takes the usual format for its [`packaging`](Self::packaging) and source:
///
/// | When | Format |
/// |---|---|
/// | The source has high dynamic range, or `signed` is on | `bc6h` |
/// | `.tnx` | `nvq` |
/// | `.astc` | `astc` |
/// | DDS or KTX2 | `bc7`, or `bc5` for a normal map, or `bc4` for a mask |
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Recipe {
    pub(crate) options: EncodeOptions,
    /// If this is false, the format in the options is to be replaced by the usual one.
    pub(super) names_format: bool,
    pub(crate) purpose: Purpose,
    pub(super) file: FileChoice,
    pub(super) arrangement: Arrangement,
    pub(super) reading: Reading,
}

impl Recipe {
    /// Encodes with these options, and in their format.
    pub fn new(options: EncodeOptions) -> Self {
        Self { options, names_format: true, ..Self::default() }
    }

    /// Says what the texture holds. That sets its colour space, the treatment of its alpha and its mips.
    pub fn role(self, role: Role) -> Self {
        Self { purpose: Purpose { role: Some(role), guesses_role: false, ..self.purpose }, ..self }
    }

    /// Guesses the role from the first source: from the usual words in its name, such as `normal` or `roughness`, if
    /// its texels agree with them. [`Encoded::role`](crate::Encoded::role) tells the guess.
    pub fn guess_role(self) -> Self {
        Self { purpose: Purpose { role: None, guesses_role: true, ..self.purpose }, ..self }
    }

    /// Says where the texture will be drawn. That sets its format, its container and a size that the target loads.
    pub fn target(mut self, target: Target) -> Self {
        self.purpose.target = Some(target);
        self
    }

    /// Says how good the texture must look on its target. Default: medium.
    pub fn grade(mut self, grade: Grade) -> Self {
        self.purpose.grade = Some(grade);
        self
    }

    /// Sets anything by the name of its flag in `texnodal encode`, from the text that the flag would take.
    ///
    /// Those are the format and the options of [`EncodeOptions::set`], and `role` (which may be `auto`), `target`,
    /// `grade`, `container`, `zstd` (a level, `true` or `false`), `dds_header`, `array`, `cubemap`, `from_equirect`, `exr_layer`
    /// and `undeclared_alpha`. Setting `mipmaps` to `false` turns off the mips of a role or a target. The value `true`
    /// means what the flag alone does, also for `wrap`.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        let name = &*name.replace('-', "_");
        match name {
            "role" if value.eq_ignore_ascii_case("auto") => *self = self.clone().guess_role(),
            "role" => *self = self.clone().role(value.parse()?),
            "target" => self.purpose.target = Some(value.parse()?),
            "grade" => self.purpose.grade = Some(value.parse()?),
            "container" => self.file.set_container(value)?,
            "zstd" => self.file.set_zstd(value)?,
            "dds_header" => self.file.set_dds_header(value)?,
            "exr_layer" => self.reading.exr_layer = Some(value.into()),
            "undeclared_alpha" => self.reading.undeclared_alpha = parse_switch(name, value)?,
            "array" | "cubemap" | "from_equirect" => {
                self.arrangement = self.arrangement.switched(name, parse_switch(name, value)?);
            }
            _ => {
                let alone = OptionInfo::named(name).ok().and_then(OptionInfo::value_when_alone);
                self.options.set(name, alone.filter(|_| value == "true").unwrap_or(value))?;
            }
        }
        self.names_format |= name == FORMAT;
        if name == "mipmaps" {
            self.purpose.omits_mips = !self.options.picture.mipmaps;
        }
        Ok(())
    }

    /// Says what kind of file the texture is for. A format that it cannot hold is then refused before any work, and
    /// what it cannot record gets a warning.
    pub fn packaging(self, packaging: Packaging) -> Self {
        Self { file: packaging.into(), ..self }
    }

    /// As [`packaging`](Self::packaging), but it leaves the container's settings to the target.
    pub fn container(self, container: Container) -> Self {
        let named = FileChoice::from(Packaging::from(container));
        let zstd = self.file.zstd.or(named.zstd.filter(Option::is_some));
        Self { file: FileChoice { container: named.container, zstd, ..self.file }, ..self }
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

    /// The role that has been named. It is `None` for one that is to be guessed.
    pub fn get_role(&self) -> Option<Role> {
        self.purpose.role
    }

    /// The target that has been named.
    pub fn get_target(&self) -> Option<Target> {
        self.purpose.target
    }

    /// The grade that has been named.
    pub fn get_grade(&self) -> Option<Grade> {
        self.purpose.grade
    }

    /// The kind of file that the texture is for. By default it is the target's. With no target it is KTX2 for a format
    /// that has been named and that KTX2 holds, and otherwise `.tnx`.
    ///
    /// Whether a target's KTX2 file has Zstandard depends on the format that is chosen, so save a texture with
    /// [`Encoded::packaging`](crate::Encoded::packaging).
    pub fn get_packaging(&self) -> Packaging {
        self.packaging_for(self.options_for(Range::Standard).format)
    }

    /// Checks all that can be checked without the sources. [`run`](Self::run) does this too.
    pub fn validate(&self) -> Result<()> {
        let (options, packaging) = (self.options_for(Range::Standard), self.get_packaging());
        self.file.check(self.settled_container())?;
        let Purpose { grade, target, .. } = self.purpose;
        ensure!(grade.is_none() || target.is_some(), InvalidArgument, "`grade` needs a `target`");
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
}

/// The dynamic range of a source.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Range {
    Standard,
    High,
}
