//! The images and models in a project's source folder.

use super::config::Config;
use crate::model::{ModelContainer, without_dots};
use crate::runtime::container::Container;
use crate::runtime::error::{Error, Result, ensure, error};
use crate::source::ImageType;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

/// Paths are from the source folder, and in order.
#[derive(Default)]
pub(super) struct Tree {
    /// Plain images, and textures.
    pub images: Vec<PathBuf>,
    pub models: Vec<PathBuf>,
    /// What could not be looked at. If there is any, a file that seems to be gone may only be out of reach.
    pub errors: Vec<Error>,
}

impl Tree {
    /// Files are known by their extensions. Hidden files and folders are passed over, and so is the output folder.
    pub(super) fn of(config: &Config) -> Result<Self> {
        let Config { source, output, .. } = config;
        ensure!(source.is_dir(), Io, "the source folder {} does not exist", source.display());
        let resolved = |folder: &Path| folder.canonicalize().unwrap_or_else(|_| without_dots(folder));
        let (real_source, real_output) = (resolved(source), resolved(output));
        let is_apart = real_source != real_output
            && config.targets.iter().all(|target| !real_source.starts_with(real_output.join(&target.name)));
        ensure!(
            is_apart,
            InvalidArgument,
            "the outputs would be among the sources: choose another output folder"
        );
        let is_wanted = |entry: &DirEntry| {
            let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
            let is_output = entry.file_type().is_dir() && resolved(entry.path()) == real_output;
            entry.depth() == 0 || !(is_hidden || is_output)
        };
        let mut tree = Self::default();
        for entry in WalkDir::new(source).follow_links(true).into_iter().filter_entry(is_wanted) {
            match entry {
                Ok(entry) if entry.file_type().is_file() => {
                    tree.add(entry.path().strip_prefix(source).unwrap_or(entry.path()))
                }
                Ok(_) => {}
                Err(cause) => tree.errors.push(error!(Io, "{cause}")),
            }
        }
        // `encode` writes a texture beside its image by default, so such a one is a result and no source.
        let stems: HashSet<PathBuf> =
            tree.images.iter().filter(|file| !is_texture(file)).map(|file| file.with_extension("")).collect();
        tree.images.retain(|file| !is_texture(file) || !stems.contains(&file.with_extension("")));
        tree.images.sort();
        tree.models.sort();
        Ok(tree)
    }

    fn add(&mut self, file: &Path) {
        let extension = file.extension().unwrap_or_default();
        let is_image = ImageType::EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known));
        if is_image || is_texture(file) {
            self.images.push(file.into());
        } else if ModelContainer::from_path(file).is_ok() {
            self.models.push(file.into());
        }
    }
}

fn is_texture(file: &Path) -> bool {
    let is_ktx1 =
        file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(Container::Ktx1.extension()));
    is_ktx1 || Container::from_path(file).is_ok()
}
