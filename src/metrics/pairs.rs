//! Pairs of a source and what stands for it.

use crate::runtime::error::{Result, ensure};
use crate::runtime::image::{Image, Size, Texel};
use crate::runtime::texture::Texture;
use rayon::prelude::*;

pub(crate) fn check_same_size(reference: Size, other: Size) -> Result<()> {
    let [(aw, ah), (bw, bh)] = [reference, other].map(|size| (size.width, size.height));
    ensure!((aw, ah) == (bw, bh), InvalidArgument, "the size is {bw}x{bh}, but the reference is {aw}x{ah}");
    Ok(())
}

/// The mean of a `score` over those of the `pairs` that have one.
pub(super) fn mean_over(
    pairs: &[(&Image, &Image)],
    score: impl Fn(&Image, &Image) -> Option<f64>,
) -> Option<f64> {
    let scores: Vec<f64> = pairs.iter().filter_map(|(reference, other)| score(reference, other)).collect();
    (!scores.is_empty()).then(|| scores.iter().sum::<f64>() / scores.len() as f64)
}

/// `measure(source, decoded)` for each row of blocks of level 0, so that no decoded copy is held.
pub(super) fn by_bands<T: Send>(
    layers: &[&Image],
    texture: &Texture,
    measure: impl Fn(&[Texel], &[Texel]) -> T + Sync,
) -> Vec<T> {
    (0..)
        .zip(layers)
        .flat_map(|(layer, image)| by_bands_of_surface(image, texture, (0, layer), &measure))
        .collect()
}

/// The same for one layer of any level.
pub(super) fn by_bands_of_surface<T: Send>(
    image: &Image,
    texture: &Texture,
    (level, layer): (u32, u32),
    measure: impl Fn(&[Texel], &[Texel]) -> T + Sync,
) -> Vec<T> {
    let surface = texture.surface(level, layer);
    let bands =
        image.pixels().par_chunks(texture.descriptor().footprint.height * surface.size.width).enumerate();
    let measured = bands.map_init(Vec::new, |decoded, (row, source)| {
        decoded.resize(source.len(), [0; 4]);
        texture.layout().decode_band(&surface, row, decoded);
        measure(source, decoded)
    });
    measured.collect()
}
