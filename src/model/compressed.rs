//! [`CompressedModel`]: what a [`ModelRecipe`](crate::ModelRecipe) gives back.

use super::document::Document;
use super::output::{self, ModelContainer};
use super::rewrite::Rewritten;
use super::texture::{Cost, ModelTexture};
use crate::files::{make_folder_for, write_files};
use crate::pipeline::EncodeWarning;
use crate::runtime::error::{Result, error};
use std::collections::HashSet;
use std::fmt;
use std::path::{Path, PathBuf};

/// The files that [`CompressedModel::save`] has written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SavedModel {
    /// Every file, with the model's own first.
    pub files: Vec<PathBuf>,
    /// Their size together.
    pub bytes: u64,
    /// For each of the model's [`textures`](CompressedModel::textures), the file that holds it.
    pub texture_files: Vec<PathBuf>,
}

/// A model whose textures have been compressed, and that is yet to be written.
pub struct CompressedModel {
    pub(super) document: Document,
    pub(super) rewritten: Rewritten,
    pub(super) textures: Vec<ModelTexture>,
    pub(super) warnings: Vec<EncodeWarning>,
    pub(super) inputs: Vec<PathBuf>,
}

impl CompressedModel {
    /// Each image in each of its roles, in the order of the images.
    pub fn textures(&self) -> &[ModelTexture] {
        &self.textures
    }

    /// What a user should know of the model and of its textures.
    pub fn warnings(&self) -> &[EncodeWarning] {
        &self.warnings
    }

    /// The files that it was read from, with the model's own first.
    pub fn inputs(&self) -> &[PathBuf] {
        &self.inputs
    }

    /// The download of all the source's images, and the memory of those that have been encoded.
    pub fn before(&self) -> Cost {
        let download_bytes = self.document.images.iter().map(|image| image.bytes.len() as u64).sum();
        let each = self.textures.iter().map(|texture| (texture.image, texture.before));
        Cost { download_bytes, gpu_bytes: gpu_bytes_of_distinct(each) }
    }

    /// The download of all the result's images, with any fallbacks, and the memory of those that have been encoded.
    pub fn after(&self) -> Cost {
        let files = self.rewritten.images.iter().filter_map(|image| output::file_of(image, &self.document));
        let each =
            self.rewritten.results.iter().copied().zip(self.textures.iter().map(|texture| texture.after));
        Cost {
            download_bytes: files.map(|file| file.len() as u64).sum(),
            gpu_bytes: gpu_bytes_of_distinct(each),
        }
    }

    /// The content of a `.glb` file.
    pub fn to_glb(&self) -> Result<Vec<u8>> {
        output::glb(&self.document, &self.rewritten)
    }

    /// Writes a `.glb` file, or `NAME.gltf` with `NAME.bin` and the folder `NAME_textures` beside it. Folders are made as
    /// needed.
    ///
    /// No file is replaced until all have been written, so a failure leaves an old model whole. It refuses to replace
    /// one of its own [`inputs`](Self::inputs).
    pub fn save(&self, path: impl AsRef<Path>) -> Result<SavedModel> {
        let path = path.as_ref();
        if ModelContainer::from_path(path)? == ModelContainer::Glb {
            let file = self.to_glb().map_err(|error| error.in_file(path))?;
            return self.write(&[(path.into(), &file)], vec![path.into(); self.textures.len()]);
        }
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let loose = output::gltf(&self.document, &self.rewritten, &stem);
        let beside = loose.files.iter().map(|(name, bytes)| (path.with_file_name(name), &**bytes));
        let files: Vec<_> = [(path.into(), &*loose.json)].into_iter().chain(beside).collect();
        let texture_files =
            self.rewritten.results.iter().map(|&image| path.with_file_name(&loose.image_paths[image]));
        self.write(&files, texture_files.collect())
    }

    fn write(&self, files: &[(PathBuf, &[u8])], texture_files: Vec<PathBuf>) -> Result<SavedModel> {
        let inputs: HashSet<PathBuf> =
            self.inputs.iter().filter_map(|input| input.canonicalize().ok()).collect();
        if let Some((path, _)) =
            files.iter().find(|(path, _)| path.canonicalize().is_ok_and(|real| inputs.contains(&real)))
        {
            let cause = error!(
                InvalidArgument,
                "the output would replace a file of the model: choose another name or folder"
            );
            return Err(cause.in_file(path));
        }
        files.iter().try_for_each(|(path, _)| make_folder_for(path))?;
        write_files(files)?;
        let bytes = files.iter().map(|(_, bytes)| bytes.len() as u64).sum();
        Ok(SavedModel { files: files.iter().map(|(path, _)| path.clone()).collect(), bytes, texture_files })
    }
}

/// The memory of some images, each of which is counted once however often it comes.
fn gpu_bytes_of_distinct(costs: impl Iterator<Item = (usize, Cost)>) -> u64 {
    let mut seen = HashSet::new();
    costs.filter(|&(image, _)| seen.insert(image)).map(|(_, cost)| cost.gpu_bytes).sum()
}

impl fmt::Debug for CompressedModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CompressedModel").field("textures", &self.textures).finish_non_exhaustive()
    }
}
