//! Which files are read and written, settled and checked before any work.

use super::arguments::{Arguments, several_for_one};
use super::lists::expanded;
use super::task::Task;
use crate::error::{Error, Result, ensure, error};
use crate::input::{folder_of, images_in, is_stdin, output_is_input};
use crate::order::sort_by_number;
use crate::output::make_folder_for;
use crate::{console, wildcards};
use std::collections::{HashMap, HashSet};
use std::path::{Component, Path, PathBuf};
use texnodal::{Arrangement, Recipe, sort_cube_faces};

/// The tasks, and the errors met in walking folders.
pub(super) fn plan(arguments: &Arguments, recipe: &Recipe) -> Result<(Vec<Task>, Vec<Error>)> {
    let (tasks, errors) = match (arguments.pack()?, arguments.output_file()) {
        (Some(pack), Some(output)) => {
            (vec![Task { inputs: pack.inputs(), pack: Some(pack), output: output.clone() }], Vec::new())
        }
        _ => tasks_of_files(arguments, recipe)?,
    };
    check_collisions(&tasks)?;
    let folders: HashMap<&Path, &Path> =
        tasks.iter().map(|task| (folder_of(&task.output), &*task.output)).collect();
    for (folder, output) in folders {
        make_folder_for(output)?;
        if arguments.incremental {
            texnodal::remove_partial_files(folder);
        }
    }
    Ok((tasks, errors))
}

fn tasks_of_files(arguments: &Arguments, recipe: &Recipe) -> Result<(Vec<Task>, Vec<Error>)> {
    // Each file, with its path below the output folder.
    let (mut files, mut errors) = (Vec::<(PathBuf, PathBuf)>::new(), Vec::new());
    for input in &expanded(&arguments.inputs)? {
        if is_stdin(input) {
            files.push((input.clone(), input.clone()));
        } else if input.is_dir() {
            let (mut images, met) = images_in(input);
            sort_by_number(&mut images);
            files.extend(
                images.iter().map(|image| (image.clone(), image.strip_prefix(input).unwrap_or(image).into())),
            );
            errors.extend(met);
        } else if let Err(cause) = input.metadata() {
            errors.push(wildcards::not_opened(input, cause));
        } else {
            files.push((input.clone(), input.file_name().unwrap_or_default().into()));
        }
    }
    let arrangement = arguments.arrangement();
    if arrangement != Arrangement::AsSource && !errors.is_empty() {
        return Err(errors.swap_remove(0));
    }
    let count = files.len();
    let has_faces = arrangement == Arrangement::Cube;
    ensure!(
        !has_faces || matches!(count, 1 | 6),
        InvalidArgument,
        "--cubemap needs six inputs, not {count}, or one cross or strip, or one panorama and --from-equirect"
    );
    ensure!(
        arrangement != Arrangement::CubeFromEquirect || count == 1,
        InvalidArgument,
        "--from-equirect needs one input, not {count}"
    );
    let tasks: Vec<Task> = match arguments.output_file() {
        Some(_) if files.is_empty() => Vec::new(),
        Some(output) if arrangement == Arrangement::AsSource && count > 1 => {
            return Err(several_for_one(output));
        }
        Some(output) => {
            let mut inputs: Vec<_> = files.into_iter().map(|file| file.0).collect();
            if has_faces && count == 6 {
                order_faces(&mut inputs);
            }
            vec![Task { inputs, pack: None, output: output.clone() }]
        }
        None => {
            if arguments.output.is_some() {
                keep_apart(&mut files);
            }
            let extension = recipe.get_packaging().container().extension();
            let task = |(input, below): (PathBuf, PathBuf)| {
                let output =
                    arguments.output.as_ref().map_or_else(|| input.clone(), |folder| folder.join(below));
                Task { inputs: vec![input], pack: None, output: output.with_extension(extension) }
            };
            files.into_iter().map(task).collect()
        }
    };
    Ok((tasks, errors))
}

/// If files from different folders would have one name below the output folder, gives every file its path below the
/// folder that they all share.
fn keep_apart(files: &mut [(PathBuf, PathBuf)]) {
    let whole = |file: &Path| resolved(folder_of(file)).join(file.file_name().unwrap_or_default());
    let mut folders = HashMap::new();
    let is_taken = |(file, below): &(PathBuf, PathBuf)| {
        let folder = folder_of(file).to_owned();
        *folders.entry(below.with_extension("")).or_insert_with(|| folder.clone()) != folder
    };
    if !files.iter().any(is_taken) {
        return;
    }
    let paths: Vec<PathBuf> = files.iter().map(|(file, _)| whole(file)).collect();
    let shared =
        folder_of(&paths[0]).ancestors().find(|folder| paths.iter().all(|path| path.starts_with(folder)));
    for ((_, below), path) in files.iter_mut().zip(&paths) {
        // Files on different drives share no folder. They keep their names, and are refused if those collide.
        if let Some(rest) = shared.and_then(|folder| path.strip_prefix(folder).ok()) {
            *below = rest.into();
        }
    }
}

/// Puts the faces in order, and tells the user which is which.
fn order_faces(inputs: &mut [PathBuf]) {
    const FACES: [&str; 6] = ["+X", "-X", "+Y", "-Y", "+Z", "-Z"];
    let reason = if sort_cube_faces(inputs) { "by their names" } else { "in the order given" };
    let faces: Vec<_> =
        FACES.iter().zip(inputs).map(|(face, input)| format!("{face} {}", input.display())).collect();
    console::tell("note", format_args!("the faces, {reason}: {}", faces.join(", ")));
}

fn check_collisions(tasks: &[Task]) -> Result<()> {
    let mut names = Names::default();
    let inputs: HashSet<PathBuf> = tasks
        .iter()
        .flat_map(|task| &task.inputs)
        .filter(|input| !is_stdin(input))
        .map(|input| names.of(input))
        .collect();
    let mut writers = HashMap::new();
    for task in tasks {
        let output = names.of(&task.output);
        if inputs.contains(&output) {
            return Err(output_is_input(&task.output));
        }
        if let Some(other) = writers.insert(output, task) {
            let (first, second) = (other.inputs[0].display(), task.inputs[0].display());
            return Err(error!(
                InvalidArgument,
                "{first} and {second} would both write {}",
                task.output.display()
            ));
        }
    }
    Ok(())
}

/// Gives each file one name, whatever links and dots lead to it and whether it exists yet.
#[derive(Default)]
struct Names {
    folders: HashMap<PathBuf, PathBuf>,
}

impl Names {
    fn of(&mut self, path: &Path) -> PathBuf {
        let name = match path.is_symlink().then(|| path.canonicalize()) {
            Some(Ok(target)) => target,
            _ => {
                let folder =
                    self.folders.entry(folder_of(path).into()).or_insert_with_key(|folder| resolved(folder));
                folder.join(path.file_name().unwrap_or_default())
            }
        };
        // These systems' usual file systems ignore case.
        if cfg!(any(windows, target_os = "macos")) {
            name.to_string_lossy().to_lowercase().into()
        } else {
            name
        }
    }
}

fn resolved(folder: &Path) -> PathBuf {
    let step = |mut path: PathBuf, component: Component| {
        if component == Component::ParentDir {
            path.pop();
        } else {
            path.push(component);
        }
        path.canonicalize().unwrap_or(path)
    };
    std::path::absolute(folder).unwrap_or(folder.into()).components().fold(PathBuf::new(), step)
}
