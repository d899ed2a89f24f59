//! [`ModelRecipe`]: what is to be made of a model.

use super::compressed::CompressedModel;
use super::document::{Document, files_of};
use super::encode::{Made, encode};
use super::plan::{Job, Plan};
use super::rewrite::rewrite;
use super::uri::Access;
use crate::options::parse_switch;
use crate::pipeline::{Batch, Concern, EncodeWarning, Recipe, Workload};
use crate::progress::Progress;
use crate::purpose::{Grade, Target};
use crate::runtime::container::Container;
use crate::runtime::error::{Error, Result, ensure};
use std::path::{Path, PathBuf};

/// The options of an encode that a model's materials decide, or that would make a file that a model cannot hold.
pub(crate) const NOT_FOR_MODELS: [&str; 8] =
    ["role", "normal_map", "color_space", "container", "dds_header", "array", "cubemap", "from_equirect"];

/// All that `texnodal model` does, as one call: [`run`](Self::run). It needs the feature `model`.
///
/// Each image is encoded for the role that its material slot gives it. All else passes through.
///
/// For [`Target::Web`] the result is standard glTF, with `KHR_texture_basisu`. For the other targets **it is not**: a
/// texture's `source` is a KTX2 file in a hardware format, as Bevy loads it, or a `.tnx` file.
///
/// ```
/// use texnodal::{ModelRecipe, Progress, Target};
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("wall.glb");
/// let model = ModelRecipe::new(Target::Web).run("assets/wall.gltf", &Progress::new())?;
/// assert!(model.after().gpu_bytes < model.before().gpu_bytes / 3);
/// model.save(path)?;
/// # Ok::<(), texnodal::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct ModelRecipe {
    /// It always has a target.
    textures: Recipe,
    has_fallback: bool,
    allowed_folders: Vec<PathBuf>,
    batch: Batch,
}

impl ModelRecipe {
    /// A recipe for this target, at the grade `medium`.
    pub fn new(target: Target) -> Self {
        let textures = Recipe::default().target(target);
        Self { textures, has_fallback: false, allowed_folders: Vec::new(), batch: Batch::default() }
    }

    /// Says how good the textures must look.
    pub fn grade(self, grade: Grade) -> Self {
        Self { textures: self.textures.grade(grade), ..self }
    }

    /// Keeps a PNG or JPEG image of each texture, for viewers that lack `KHR_texture_basisu`. It is for the web only.
    pub fn fallback(self, has_fallback: bool) -> Self {
        Self { has_fallback, ..self }
    }

    /// Lets the model's URIs lead into this folder too. By default they must stay in the model's own.
    pub fn allow_folder(mut self, folder: impl Into<PathBuf>) -> Self {
        self.allowed_folders.push(folder.into());
        self
    }

    /// Sets the budget of memory within which the textures are encoded.
    pub fn batch(self, batch: Batch) -> Self {
        Self { batch, ..self }
    }

    /// Sets `fallback`, or an option of every texture as [`Recipe::set`] does. That wins over what the model says. The
    /// options that say what a texture is, such as `role`, are refused.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        let name = &*name.replace('-', "_");
        ensure!(!NOT_FOR_MODELS.contains(&name), InvalidArgument, "`{name}` does not apply to a model");
        match name {
            "fallback" => parse_switch(name, value).map(|is_on| self.has_fallback = is_on),
            _ => self.textures.set(name, value),
        }
    }

    /// The target.
    pub fn get_target(&self) -> Target {
        self.textures.get_target().expect("it was made with one")
    }

    /// Checks all that can be checked without the model. [`run`](Self::run) does this too.
    pub fn validate(&self) -> Result<()> {
        let (is_web, format) = (self.get_target() == Target::Web, self.textures.named_format());
        ensure!(is_web || !self.has_fallback, InvalidArgument, "`fallback` needs `target = web`");
        if let Some(format) = format {
            ensure!(
                format.is_basis() == is_web,
                InvalidArgument,
                "`format = {format}` does not suit `target = {}`: a model for the web has uastc or etc1s, and no other has",
                self.get_target()
            );
            let container = if self.get_target() == Target::Tnx { Container::Tnx } else { Container::Ktx2 };
            container.check_holds(format)?;
        }
        self.textures.validate()
    }

    /// Reads a `.gltf` or `.glb` file and compresses its textures, on the current rayon thread pool. Nothing is written.
    pub fn run(&self, path: impl AsRef<Path>, progress: &Progress) -> Result<CompressedModel> {
        self.validate()?;
        let path = path.as_ref();
        let model = self.open(path).and_then(|document| self.compress(document, path, progress));
        let mut model = model.map_err(|error| error.in_file(path))?;
        model.inputs.insert(0, path.into());
        Ok(model)
    }

    /// As [`run`](Self::run), for the content of a file that holds all its data.
    pub fn run_on_bytes(&self, bytes: &[u8], progress: &Progress) -> Result<CompressedModel> {
        self.validate()?;
        let name = Path::new("the model");
        self.compress(Document::read(bytes, name, &Access::new(None, &[]))?, name, progress)
    }

    fn access_for(&self, path: &Path) -> Access {
        Access::new(path.parent(), &self.allowed_folders)
    }

    fn open(&self, path: &Path) -> Result<Document> {
        Document::read(&read_model_file(path)?, path, &self.access_for(path))
    }

    /// The other files that the model at `path` refers to, whether or not they exist.
    pub fn files_of(&self, path: impl AsRef<Path>) -> Result<Vec<PathBuf>> {
        let path = path.as_ref();
        let files = read_model_file(path).and_then(|bytes| files_of(&bytes, &self.access_for(path)));
        files.map_err(|error| error.in_file(path))
    }

    /// Estimates the work of a run, for a [`Batch`]. It reads the model, and decodes no image.
    pub fn workload(&self, path: impl AsRef<Path>) -> Workload {
        let estimate = |document: Document| {
            let (jobs, mut all) = (Plan::of(&document.json)?.jobs, Workload { texels: 0, bytes: 0 });
            for each in jobs.iter().map(|job| self.workload_of(job, &document)) {
                all = Workload { texels: all.texels + each.texels, bytes: all.bytes + each.bytes };
            }
            // The buffers are held as they were read, and twice more while they are written.
            let buffer_bytes: usize = document.buffers.iter().flatten().map(|buffer| buffer.len()).sum();
            Ok(Workload { bytes: all.bytes + 3 * buffer_bytes as u64, ..all })
        };
        self.open(path.as_ref()).and_then(estimate).unwrap_or(Workload { texels: 1, bytes: 0 })
    }

    fn workload_of(&self, job: &Job, document: &Document) -> Workload {
        self.textures.clone().role(job.role).workload_of_bytes(&document.images[job.image].bytes)
    }

    fn compress(&self, document: Document, name: &Path, progress: &Progress) -> Result<CompressedModel> {
        let plan = Plan::of(&document.json)?;
        let (mut textures, mut files) = (Vec::new(), Vec::new());
        self.batch.run(
            &plan.jobs,
            progress,
            |job| self.workload_of(job, &document),
            |job, progress| encode(job, &document.images[job.image], &self.textures, progress),
            |_, made| {
                let Made { texture, file } = made?;
                textures.push(texture);
                files.push(file);
                Ok::<(), Error>(())
            },
        )?;
        let rewritten = rewrite(&document, &plan, &files, self.get_target(), self.has_fallback)?;
        let left = plan.replaced_textures().into_iter().enumerate().filter(|&(_, is_replaced)| !is_replaced);
        let of_model = left.map(|(place, _)| EncodeWarning {
            path: Some(name.into()),
            concern: Concern::TextureKept(place),
        });
        let warnings =
            textures.iter().flat_map(|texture| texture.encoded.warnings.clone()).chain(of_model).collect();
        Ok(CompressedModel { inputs: document.files.clone(), document, rewritten, textures, warnings })
    }
}

/// A model's URIs are relative to its file, so a pipe or a device will not do.
fn read_model_file(path: &Path) -> Result<Vec<u8>> {
    let metadata = path.metadata()?;
    ensure!(!metadata.is_dir(), Io, "is a folder");
    ensure!(metadata.is_file(), Io, "is not a regular file");
    Ok(std::fs::read(path)?)
}
