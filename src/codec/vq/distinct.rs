//! Merges equal tiles, for art that has few different ones.

use super::tiles::Cutter;
use crate::cluster::{Vector, Weighted};
use crate::runtime::image::Image;
use std::collections::HashMap;

/// Each different tile with its count, in order of appearance; `None` once there are more than `limit`.
pub(super) fn distinct<const P: usize>(
    cutter: Cutter<P>,
    images: &[&Image],
    limit: usize,
) -> Option<Vec<Weighted<P>>> {
    let (mut places, mut found, mut last) = (HashMap::with_capacity(limit), Vec::<Weighted<P>>::new(), 0);
    for tile in images.iter().flat_map(|image| cutter.all(image)) {
        if found.get(last).is_none_or(|previous| previous.0 != tile) {
            last = *places.entry(tile).or_insert(found.len());
            if last == found.len() {
                found.push((tile, 0));
            }
            if found.len() > limit {
                return None;
            }
        }
        found[last].1 = (found[last].1 + 1).min(i32::MAX as u32);
    }
    Some(found)
}

/// An RGBA tile without the colour under its transparent texels.
pub(super) fn visible<const P: usize>(mut tile: Vector<P>) -> Vector<P> {
    tile.as_chunks_mut::<2>()
        .0
        .iter_mut()
        .filter(|texel| texel[1][1] == 0)
        .for_each(|texel| *texel = [[0; 2]; 2]);
    tile
}

/// The commonest of each set of tiles that differ only under transparent texels.
pub(super) fn distinct_to_the_eye<const P: usize>(tiles: &[Weighted<P>]) -> Vec<Vector<P>> {
    let mut tiles = tiles.to_vec();
    tiles.sort_by_cached_key(|&(tile, count)| (visible(tile), u32::MAX - count));
    tiles.dedup_by_key(|tile| visible(tile.0));
    tiles.into_iter().map(|tile| tile.0).collect()
}
