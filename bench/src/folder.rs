//! The images of a folder, as the benchmarks take them.

use crate::Result;
use std::ffi::OsStr;
use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};
use texnodal::{Image, ImageType};

pub fn in_file<T>(path: &Path, result: std::result::Result<T, impl Display>) -> Result<T> {
    Ok(result.map_err(|error| format!("{}: {error}", path.display()))?)
}

/// The files of a `folder` that are images by their extension, in order.
pub fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let files = in_file(folder, folder.read_dir())?;
    let mut paths = files.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    let is_known =
        |extension: &OsStr| ImageType::EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known));
    paths.retain(|path| path.extension().is_some_and(is_known));
    paths.sort();
    Ok(paths)
}

/// At `most` so many texels each way from the middle, in whole blocks of 4x4.
pub fn cropped(image: &Image, most: u32) -> texnodal::Result<Image> {
    let [(left, width), (top, height)] = [image.width(), image.height()]
        .map(|side| (side.saturating_sub(most) / 8 * 4, side.min(most) / 4 * 4));
    Image::from_fn(width, height, |x, y| image.pixels()[((top + y) * image.width() + left + x) as usize])
}

/// Every image of a `folder`, [`cropped`] to at `most` so many texels each way.
pub fn images_in(folder: &Path, most: u32) -> Result<Vec<Image>> {
    files_in(folder)?.iter().map(|path| Ok(cropped(&Image::open(path)?, most)?)).collect()
}
