//! Trains one codebook on all of a texture's levels, then indexes each tile.

use super::distinct::{distinct, distinct_to_the_eye, visible};
use super::promise::{self, Claim, Promises};
use super::tiles::Cutter;
use crate::cluster::{self, Codebook, Effort, Request, SortedVectors, Vector, Weighted};
use crate::codec::flat::flat_colors;
use crate::codec::interface::Job;
use crate::options::{IndexBits, Method, Quality};
use crate::runtime::codec::vq::layout::{MOST_NARROW_ENTRIES, Vq};
use crate::runtime::error::Result;
use crate::runtime::image::{Image, Texel};
use crate::runtime::texture::Texture;
use crate::runtime::values::{AlphaMode, ColorType, Tile};
use rayon::prelude::*;

/// The search limits of a quality.
struct Budget {
    /// Tiles an entry to train on.
    sample: usize,
    effort: Effort,
}

impl Budget {
    fn of(quality: Quality) -> Self {
        let (sample, growth_sample, breaths, steps) = match quality {
            Quality::Fast => (100, 24, 0, 4),
            Quality::Balanced => (400, 64, 2, 5),
            Quality::Best => (2048, 128, 28, 24),
        };
        Self { sample, effort: Effort { growth_sample, breaths, steps } }
    }
}

/// The most tiles that any method trains on, which bounds its memory and keeps time linear.
const MOST_TRAINING_TILES: usize = 1 << 20;

/// The same for those that the promises are kept on, which are three times the size.
const MOST_CLAIMS: usize = 1 << 18;

/// At most one entry in so many is given to a flat colour.
const ENTRIES_A_FLAT: usize = 8;

/// Tiles that are sorted and searched together.
const BAND_TILES: usize = 1 << 14;

/// Encodes with at most `entries` entries, as `share` of the job's progress.
pub(super) fn encode(job: &Job, entries: usize, share: f64) -> Result<Texture> {
    let color = job.color_type(ColorType::Rgba8888)?;
    let layout = Vq { color, tile: job.options.tile.unwrap_or_default(), entries };
    match layout.tile {
        Tile::T1x1 => encode_as::<2>(job, layout, share),
        _ if job.is_opaque() => encode_as::<6>(job, layout, share),
        _ => encode_as::<8>(job, layout, share),
    }
}

/// Whether so many `entries` are enough for each different tile that shows.
pub(super) fn holds_every_tile(job: &Job, entries: usize) -> bool {
    let cutter = Cutter::<8> { tile: job.options.tile.unwrap_or_default() };
    distinct(cutter, &job.images, most_merged(entries)).is_some_and(|tiles| {
        let hides_colors = job.description.alpha == AlphaMode::Straight;
        tiles.len() <= entries || hides_colors && distinct_to_the_eye(&tiles).len() <= entries
    })
}

/// Equal tiles are merged before training only if no more than this many are left. Beyond that a sample is quicker.
fn most_merged(entries: usize) -> usize {
    16 * entries.max(256)
}

fn encode_as<const P: usize>(job: &Job, mut layout: Vq, share: f64) -> Result<Texture> {
    let cutter = Cutter::<P> { tile: layout.tile };
    let snap = |vector| Cutter::snap(vector, |texel| layout.color.nearest_untinted(texel));
    let merged = distinct(cutter, &job.images, most_merged(layout.entries));
    let store = |color: Texel| (color, layout.color.nearest_untinted(color.map(f32::from)));
    let flats: Vec<_> = flat_colors(job, layout.entries / ENTRIES_A_FLAT).into_iter().map(store).collect();
    let promises = |image| Promises { cutter, image, alpha: job.promise(image), flats: &flats };
    let promises: Vec<_> = job.images.iter().copied().map(promises).collect();
    // Bleeding multiplies the tiles of a cut-out, and must not cost it an exact encode.
    let mut key: fn(Vector<P>) -> Vector<P> = |tile| tile;
    let mut entries = match merged {
        Some(tiles) if tiles.len() <= layout.entries => {
            tiles.iter().map(|t| snap(t.0.map(|p| p.map(f32::from)))).collect()
        }
        Some(ref tiles)
            if job.description.alpha == AlphaMode::Straight
                && let seen = distinct_to_the_eye(tiles)
                && seen.len() <= layout.entries =>
        {
            key = visible;
            seen
        }
        merged => {
            let mut entries = train(job, cutter, merged, layout.entries, &snap, 0.7 * share)?;
            let has_entry = |&(_, color): &(Texel, Texel)| {
                cutter.of_block([color; 16]).all(|tile| entries.contains(&tile))
            };
            if promises[0].alpha.is_some() || !flats.iter().all(has_entry) {
                promise::keep(&mut entries, layout.entries, &sample_claims(job, &promises, &layout), &snap);
            }
            entries
        }
    };
    entries.sort_unstable();
    entries.dedup();
    // A file's number of entries is what says how wide its indices are.
    let fewest = if job.options.index_bits == Some(IndexBits::Sixteen) { MOST_NARROW_ENTRIES + 1 } else { 1 };
    layout.entries = entries.len().max(fewest);
    let codebook = Codebook::new(&entries.iter().map(|&entry| key(entry)).collect::<Vec<_>>());
    let mut promises = promises.iter();
    let mut texture = job.build(layout, |image, words| {
        let promises = promises.next().filter(|promises| promises.alpha.is_some());
        let row_words = image.size().columns() * layout.block_words();
        let rows = (BAND_TILES / (image.size().columns() * layout.tiles_per_block())).max(1);
        words.par_chunks_mut(rows * row_words).enumerate().try_for_each(|(band, words)| {
            index_band(
                cutter,
                &layout,
                image,
                band * rows..band * rows + words.len() / row_words,
                (&codebook, key),
                words,
            );
            promises.inspect(|promises| {
                reindex(promises, &layout, &entries, band * rows * image.size().columns(), words)
            });
            job.progress.advance(0.3 * share * (words.len() / layout.block_words()) as f64)
        })
    })?;
    layout.color.write(&entries.iter().flat_map(Cutter::texels).collect::<Vec<_>>(), texture.shared_mut());
    Ok(texture)
}

fn train<const P: usize>(
    job: &Job,
    cutter: Cutter<P>,
    merged: Option<Vec<Weighted<P>>>,
    entries: usize,
    snap: &dyn Fn([[f32; 2]; P]) -> Vector<P>,
    share: f64,
) -> Result<Vec<Vector<P>>> {
    let budget = Budget::of(job.options.quality.unwrap_or_default());
    let count = if job.options.method.is_some() { usize::MAX } else { budget.sample * entries.max(64) };
    let vectors = merged.unwrap_or_else(|| sample_tiles(job, cutter, count.min(MOST_TRAINING_TILES)));
    let blocks = job.blocks() as f64;
    let request = Request {
        vectors: &vectors,
        entries,
        snap,
        report: &|done| job.progress.advance(done * share * blocks),
    };
    match job.options.method {
        Some(Method::Gla) => cluster::gla(&request, job.options.split.unwrap_or_default()),
        Some(_) => cluster::neuquant(&request),
        None => cluster::tuned(&request, budget.effort),
    }
}

/// About `count` tiles, from each image in proportion to its size.
fn sample_tiles<const P: usize>(job: &Job, cutter: Cutter<P>, count: usize) -> Vec<Weighted<P>> {
    let blocks = job.blocks();
    let mut tiles = Vec::new();
    for image in &job.images {
        let (across, down) = cutter.grid(image);
        let share = (count as u64 * image.size().blocks() as u64).div_ceil(blocks as u64) as usize;
        tiles.extend(
            cluster::sample(across * down, share).map(|i| (cutter.cut(image, i % across, i / across), 1)),
        );
    }
    tiles
}

fn sample_claims<const P: usize>(job: &Job, promises: &[Promises<P>], layout: &Vq) -> Vec<Claim<P>> {
    let tiles = Budget::of(job.options.quality.unwrap_or_default()).sample * layout.entries.max(64);
    let (count, all) = ((tiles.min(MOST_CLAIMS) / layout.tiles_per_block()) as u64, job.blocks() as u64);
    let of_image = |image: &Promises<P>| {
        image.sample((count * image.image.size().blocks() as u64).div_ceil(all) as usize)
    };
    promises.iter().flat_map(of_image).collect()
}

/// Gives another entry to each tile whose nearest breaks a promise, in the blocks from `first` on.
fn reindex<const P: usize>(
    promises: &Promises<P>,
    layout: &Vq,
    entries: &[Vector<P>],
    first: usize,
    words: &mut [u32],
) {
    for (block, words) in (first..).zip(words.chunks_mut(layout.block_words())) {
        for (place, Claim { tile, limits }) in promises.claims(block).enumerate() {
            if !limits.admit(&entries[layout.index(words, place)])
                && let Some((_, entry)) = limits.search(&tile, entries.iter().enumerate())
            {
                layout.set_index(words, place, entry as u16);
            }
        }
    }
}

/// Indexes the tiles in some rows of blocks. A tile wholly beyond the image keeps index 0.
fn index_band<const P: usize>(
    cutter: Cutter<P>,
    layout: &Vq,
    image: &Image,
    block_rows: std::ops::Range<usize>,
    (codebook, key): (&Codebook<P>, fn(Vector<P>) -> Vector<P>),
    words: &mut [u32],
) {
    let ((w, h), (across, down)) = (layout.tile.size(), cutter.grid(image));
    let (mut tiles, mut slots) = (Vec::with_capacity(BAND_TILES), Vec::with_capacity(BAND_TILES));
    let column_slots: Vec<usize> =
        (0..across).map(|x| x * w / 4 * layout.tiles_per_block() + x * w % 4 / w).collect();
    for row in block_rows.start * 4 / h..down.min(block_rows.end * 4 / h) {
        let first_block = (row * h / 4 - block_rows.start) * image.size().columns();
        let first = first_block * layout.tiles_per_block() + layout.tile.locate(row * h % 4 * 4).0;
        tiles.extend((0..across).map(|column| key(cutter.cut(image, column, row))));
        slots.extend(column_slots.iter().map(|slot| first + slot));
    }
    let sorted = SortedVectors::new(&tiles);
    for (found, &position) in sorted.matches(codebook).iter().zip(&sorted.order) {
        layout.set_index(words, slots[position as usize], found.entry);
    }
}
