//! [`Project`]: a project's file, and what can be done with it.

use super::build::{Build, Stamps, known_files};
use super::config::{Config, NamedTarget};
use super::events::{BuildEvent, BuildSummary};
use super::fingerprint::Fingerprint;
use super::ledger::Ledger;
use super::ninja::ninja_file;
use super::plan::Plan;
use super::tree::Tree;
use crate::pipeline::{Batch, Concern, EncodeWarning};
use crate::progress::Progress;
use crate::purpose::Target;
use crate::runtime::error::{Error, Result, ensure, error};
use std::path::{Path, PathBuf};

/// A tree of images and models, and the targets that it is built for, as a `texnodal.toml` file describes them.
///
/// It does all that `texnodal build` does. It needs the feature `project`.
///
/// ```
/// use texnodal::{Progress, Project};
/// # let folder = tempfile::tempdir()?;
/// # let file = folder.path().join("texnodal.toml");
/// # std::fs::create_dir(folder.path().join("art"))?;
/// # std::fs::copy("assets/flowers.png", folder.path().join("art/flowers.png"))?;
/// std::fs::write(&file, "source = 'art'\n[targets.desktop]\n[targets.web]\ngrade = 'small'")?;
/// let project = Project::open(file)?;
/// let first = project.build(&Progress::new(), |event| println!("{event:?}"))?;
/// let second = project.build(&Progress::new(), |_| ())?;
/// assert_eq!((first.built, second.built, second.up_to_date), (2, 0, 2));
/// # Ok::<(), texnodal::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Project {
    file: PathBuf,
    config: Config,
    /// The names of the targets to build. If there are none, all are built.
    chosen: Vec<String>,
    batch: Batch,
    program: Option<PathBuf>,
}

impl Project {
    /// Reads a project's file. An error in it is reported with its line.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let bytes = std::fs::read(path).map_err(|cause| Error::from(cause).in_file(path))?;
        let text = String::from_utf8(bytes)
            .map_err(|_| error!(InvalidArgument, "a TOML file must be in UTF-8").in_file(path))?;
        Self::from_toml(&text, path)
    }

    /// As [`open`](Self::open), for a file at `path` that would have this `text`.
    pub fn from_toml(text: &str, path: impl Into<PathBuf>) -> Result<Self> {
        let file = path.into();
        let config = Config::read(text, file.parent().unwrap_or(Path::new("")))
            .map_err(|error| error.in_file(&file))?;
        Ok(Self { file, config, chosen: Vec::new(), batch: Batch::default(), program: None })
    }

    /// The name of each table under `targets` that is to be built, and the kind of target that it is.
    pub fn targets(&self) -> Vec<(&str, Target)> {
        let kind_of = |target: &NamedTarget| target.settings.value_of("target")?.parse().ok();
        self.chosen_targets()
            .into_iter()
            .filter_map(|target| Some((&*target.name, kind_of(target)?)))
            .collect()
    }

    /// Builds the target with this name, and any others that are chosen so, in place of all. The outputs of the rest stay.
    pub fn choose_target(mut self, name: &str) -> Result<Self> {
        let names: Vec<&str> = self.config.targets.iter().map(|target| &*target.name).collect();
        if !names.contains(&name) {
            let cause =
                error!(InvalidArgument, "there is no target \"{name}\": choose from {}", names.join(", "));
            return Err(cause.in_file(&self.file));
        }
        self.chosen.push(name.into());
        Ok(self)
    }

    /// Sets the budget of memory within which outputs are made.
    pub fn batch(self, batch: Batch) -> Self {
        Self { batch, ..self }
    }

    /// Names the program that has this library in it, so that everything is built again when that changes. Otherwise only
    /// a new version of the library has that effect.
    pub fn made_by(self, program: impl Into<PathBuf>) -> Self {
        Self { program: Some(program.into()), ..self }
    }

    fn is_chosen(&self, name: &str) -> bool {
        self.chosen.is_empty() || self.chosen.iter().any(|chosen| chosen == name)
    }

    fn chosen_targets(&self) -> Vec<&NamedTarget> {
        self.config.targets.iter().filter(|target| self.is_chosen(&target.name)).collect()
    }

    fn tree(&self) -> Result<Tree> {
        let tree = Tree::of(&self.config)?;
        // A folder that is empty is more likely to be a drive that is not mounted than a wish to remove every output.
        let has_any = !(tree.images.is_empty() && tree.models.is_empty() && tree.errors.is_empty());
        ensure!(has_any, Io, "the source folder {} has no images or models", self.config.source.display());
        Ok(tree)
    }

    /// Makes each output that is missing or out of date, on the current rayon thread pool, and calls `tell` as it goes.
    ///
    /// An output that fails does not stop the others, and is among the summary's failures. An error is returned only for
    /// what concerns the whole project.
    pub fn build(&self, progress: &Progress, mut tell: impl FnMut(BuildEvent)) -> Result<BuildSummary> {
        self.build_and_tell(progress, &mut tell).map_err(|error| error.in_file(&self.file))
    }

    fn build_and_tell(&self, progress: &Progress, tell: &mut dyn FnMut(BuildEvent)) -> Result<BuildSummary> {
        let (config, targets, tree) = (&self.config, self.chosen_targets(), self.tree()?);
        let ledger = Ledger::open(&config.output)?;
        let (plan, program) = rayon::join(
            || Plan::of(config, &tree, &targets, self.batch, known_files(&ledger, &config.source)),
            || Fingerprint::of_input(self.program.as_ref()?).content(),
        );
        let Plan { tasks, idle_lines } = plan?;
        let bytes_by_target = targets.iter().map(|target| (target.name.clone(), 0)).collect();
        let summary = BuildSummary { bytes_by_target, ..BuildSummary::default() };
        let mut build = Build { stamps: Stamps { config, program }, ledger, summary, tell };
        for line in idle_lines {
            build.warn(EncodeWarning {
                path: Some(self.file.clone()),
                concern: Concern::MatchesNothing(line),
            });
        }
        if tree.errors.is_empty() {
            build.remove_unwanted(&tasks, |name| self.is_chosen(name));
        }
        tree.errors.into_iter().for_each(|error| build.fail(&config.source, error));
        build.run(&tasks, self.batch, progress)?;
        build.ledger.close()?;
        Ok(build.summary)
    }

    /// The same work as a file for the Ninja build system, which runs the command `texnodal` at the path `program`. Its
    /// paths are from the current folder. It must be written again when files are added or removed.
    pub fn ninja(&self, program: impl AsRef<Path>) -> Result<String> {
        let write = || {
            let mut tree = self.tree()?;
            tree.errors.pop().map_or(Ok(()), Err)?;
            let plan = Plan::of(&self.config, &tree, &self.chosen_targets(), self.batch, |_| None)?;
            ninja_file(&plan.tasks, &self.config, program.as_ref())
        };
        write().map_err(|error| error.in_file(&self.file))
    }
}
