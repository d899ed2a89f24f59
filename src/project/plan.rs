//! Turns a project's files into a task for each output.

use super::config::{Config, NamedTarget, PackRule};
use super::reader::on_line;
use super::settings::{MODEL_CONTAINER, Setting, Settings};
use super::task::{Task, Work};
use super::tree::Tree;
use crate::model::{ModelRecipe, without_dots};
use crate::pipeline::{Batch, Pack, PackChannel};
use crate::purpose::Target;
use crate::runtime::error::{Result, error};
use globset::GlobMatcher;
use rayon::prelude::*;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(super) struct Plan {
    pub tasks: Vec<Task>,
    /// The lines of the rules and packs that are for no file, which is usually a slip.
    pub idle_lines: Vec<usize>,
}

/// What a source is. It decides which settings apply.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Image,
    /// With the place of its table.
    Pack(usize),
    Model,
}

/// What makes one output for each target.
struct Subject {
    kind: Kind,
    /// Its path from the source folder. For a pack, that is its folder and its name.
    path: PathBuf,
    inputs: Vec<PathBuf>,
    pack: Option<Pack>,
    /// The places of the rules that match it.
    rules: Vec<usize>,
}

impl Plan {
    /// Plans for the `targets`. `known_files` may tell what a model refers to, so that it need not be read.
    pub(super) fn of(
        config: &Config,
        tree: &Tree,
        targets: &[&NamedTarget],
        batch: Batch,
        known_files: impl Fn(&Path) -> Option<Vec<PathBuf>> + Sync,
    ) -> Result<Self> {
        let subjects = subjects_of(config, tree, known_files)?;
        let mut tasks = Vec::new();
        for target in targets {
            let mut planner =
                Planner { config, target, name: target.name.as_str().into(), batch, works: HashMap::new() };
            let parts = planner.parts_among(&subjects);
            for subject in &subjects {
                tasks.extend(planner.task_for(subject, parts.contains(&*subject.path))?);
            }
        }
        check_collisions(&tasks)?;
        let used_rules: HashSet<usize> =
            subjects.iter().flat_map(|subject| &subject.rules).copied().collect();
        let idle_rules = config.rules.iter().enumerate().filter(|(place, _)| !used_rules.contains(place));
        let is_idle =
            |&(place, _): &(usize, _)| subjects.iter().all(|subject| subject.kind != Kind::Pack(place));
        let idle_packs = config.packs.iter().enumerate().filter(is_idle).map(|(_, pack)| pack.scope.line);
        Ok(Self {
            tasks,
            idle_lines: idle_rules.map(|(_, rule)| rule.scope.line).chain(idle_packs).collect(),
        })
    }
}

fn subjects_of(
    config: &Config,
    tree: &Tree,
    known_files: impl Fn(&Path) -> Option<Vec<PathBuf>> + Sync,
) -> Result<Vec<Subject>> {
    let subject = |kind, path: &Path, inputs, pack| {
        let rules = (0..config.rules.len()).filter(|&place| config.rules[place].matches(path)).collect();
        Subject { kind, path: path.into(), inputs, pack, rules }
    };
    let of_image = |path: &PathBuf| subject(Kind::Image, path, vec![config.source.join(path)], None);
    let mut subjects: Vec<_> = tree.images.iter().map(of_image).collect();
    for images in in_each_folder(&tree.images) {
        let folder = images[0].parent().unwrap_or(Path::new(""));
        for (place, rule) in config.packs.iter().enumerate().filter(|(_, rule)| rule.matches(folder)) {
            if let Some(pack) = pack_in(&config.source.join(folder), &images, rule)? {
                let inputs = pack.inputs();
                subjects.push(subject(Kind::Pack(place), &folder.join(&rule.stem), inputs, Some(pack)));
            }
        }
    }
    let reader = with_access(ModelRecipe::new(Target::Web), config);
    subjects.par_extend(tree.models.par_iter().map(|path| {
        let file = config.source.join(path);
        // A model that cannot be read gets its error when its task runs.
        let others = known_files(&file).or_else(|| reader.files_of(&file).ok()).unwrap_or_default();
        subject(Kind::Model, path, [file].into_iter().chain(others).collect(), None)
    }));
    Ok(subjects)
}

fn in_each_folder(files: &[PathBuf]) -> Vec<Vec<&Path>> {
    let mut files: Vec<&Path> = files.iter().map(PathBuf::as_path).collect();
    files.sort_by_key(|file| file.parent());
    files.chunk_by(|a, b| a.parent() == b.parent()).map(<[_]>::to_vec).collect()
}

/// The pack of a `folder` that has these `images`. A folder that has none of the pack's maps is not one of its materials.
fn pack_in(folder: &Path, images: &[&Path], rule: &PackRule) -> Result<Option<Pack>> {
    let channel_of = |(channel, pattern): &(PackChannel, Option<GlobMatcher>)| {
        let names = images.iter().filter_map(|image| image.file_name());
        let mut matches = names.filter(|name| pattern.as_ref().is_some_and(|pattern| pattern.is_match(name)));
        let mut channel = channel.clone();
        channel.file = match (matches.next(), matches.next()) {
            (Some(first), Some(second)) => {
                let (folder, first, second) = (folder.display(), first.display(), second.display());
                return Err(on_line(
                    rule.scope.line,
                    format_args!("{channel} matches both {first} and {second} in {folder}"),
                ));
            }
            (Some(name), None) => Some(folder.join(name)),
            (None, _) => channel.file.map(|name| folder.join(name)),
        };
        Ok(channel)
    };
    let pack = Pack::new(rule.channels.iter().map(channel_of).collect::<Result<Vec<_>>>()?)?;
    let has_any = pack.files().any(Path::exists);
    Ok(has_any.then_some(pack))
}

/// The models of a project may share files anywhere in its source folder.
fn with_access(recipe: ModelRecipe, config: &Config) -> ModelRecipe {
    config.allowed_folders.iter().fold(recipe.allow_folder(&config.source), ModelRecipe::allow_folder)
}

/// Makes the tasks of one target.
struct Planner<'a> {
    config: &'a Config,
    target: &'a NamedTarget,
    name: Arc<str>,
    batch: Batch,
    /// What each kind of source comes to under each set of rules. A pack has the recipe of an image here.
    works: HashMap<(Kind, Vec<usize>), (Arc<Settings>, Work)>,
}

impl Planner<'_> {
    /// The paths from the source folder of the images that are a part of a model, or of one of this target's packs.
    fn parts_among(&self, subjects: &[Subject]) -> HashSet<PathBuf> {
        let source = without_dots(&self.config.source);
        let is_whole = |subject: &&Subject| match subject.kind {
            Kind::Image => false,
            Kind::Pack(place) => self.config.packs[place].scope.is_for(self.target),
            Kind::Model => true,
        };
        let files = subjects.iter().filter(is_whole).flat_map(|subject| &subject.inputs);
        files.filter_map(|file| Some(without_dots(file).strip_prefix(&source).ok()?.into())).collect()
    }

    /// The task, unless the subject is left out. An image that `is_part` of something else is left out by default.
    fn task_for(&mut self, subject: &Subject, is_part: bool) -> Result<Option<Task>> {
        let Self { config, target, .. } = *self;
        let rules: Vec<usize> =
            subject.rules.iter().copied().filter(|&place| config.rules[place].scope.is_for(target)).collect();
        let by_default = match subject.kind {
            Kind::Image => is_part,
            Kind::Pack(place) if !config.packs[place].scope.is_for(target) => return Ok(None),
            _ => false,
        };
        if rules.iter().rev().find_map(|&place| config.rules[place].skip).unwrap_or(by_default) {
            return Ok(None);
        }
        let key = (subject.kind, rules);
        if !self.works.contains_key(&key) {
            self.works.insert(key.clone(), self.work_for(subject.kind, &key.1)?);
        }
        let (settings, work) = self.works[&key].clone();
        let output = config.output.join(&target.name).join(&subject.path);
        let (output, work) = match (work, &subject.pack) {
            (Work::Image(recipe), pack) => {
                let extension = recipe.get_packaging().container().extension();
                match pack {
                    Some(pack) => (output.with_added_extension(extension), Work::Pack(recipe, pack.clone())),
                    None => (output.with_extension(extension), Work::Image(recipe)),
                }
            }
            (work, _) => (
                settings.value_of(MODEL_CONTAINER).map_or(output.clone(), |kind| output.with_extension(kind)),
                work,
            ),
        };
        Ok(Some(Task { target: self.name.clone(), settings, work, inputs: subject.inputs.clone(), output }))
    }

    fn work_for(&self, kind: Kind, rules: &[usize]) -> Result<(Arc<Settings>, Work)> {
        let mut settings = self.target.settings.clone();
        settings.0.extend(rules.iter().flat_map(|&place| &self.config.rules[place].scope.settings).cloned());
        if let Kind::Pack(place) = kind {
            let scope = &self.config.packs[place].scope;
            let as_data = Setting { name: "role".into(), value: "data".into(), line: scope.line };
            settings.0.extend([as_data].into_iter().chain(scope.settings.iter().cloned()));
        }
        let work = match kind {
            Kind::Model => {
                Work::Model(with_access(settings.model_recipe()?, self.config).batch(self.batch).into())
            }
            _ => Work::Image(settings.recipe()?.into()),
        };
        Ok((settings.into(), work))
    }
}

/// Names that differ only in case collide too, so that a project which builds on one system builds on all.
fn check_collisions(tasks: &[Task]) -> Result<()> {
    let mut writers = HashMap::new();
    for task in tasks {
        if let Some(other) = writers.insert(task.output.as_os_str().to_ascii_lowercase(), task) {
            let (first, second, output) =
                (other.inputs[0].display(), task.inputs[0].display(), task.output.display());
            return Err(error!(
                InvalidArgument,
                "{first} and {second} would both write {output}: rename one, or leave it out with a rule that has skip = true"
            ));
        }
    }
    Ok(())
}
