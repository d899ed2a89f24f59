//! The `nvq` encoder.
//!
//! Nodes are first fitted to the image by least squares, and give the texture its colour axes. A codebook
//! is grown from a sample of what they leave. Each pass then chooses every block's gain and indices, and
//! refits the codebook, the gains and the nodes to that choice. Plain alternation creeps, so all but the
//! last refits overshoot.

use super::codebook::{Codebook, Statistics};
use super::flats::{Flat, Pins};
use super::mend::Mender;
use super::nodes::{Nodes, Sums};
use super::search::Pass;
use super::variant::Variant;
use crate::cluster::{Effort, sample};
use crate::codec::basis::{Basis, Cloud};
use crate::codec::flat::flat_colors;
use crate::codec::interface::Job;
use crate::options::Quality;
use crate::runtime::codec::nvq::layout::{BlockCode, GAIN_ONE, GAINS, Header, Nvq, WIDEST_FIELD};
use crate::runtime::error::Result;
use crate::runtime::image::Image;
use crate::runtime::simd::with_simd;
use crate::runtime::texture::Texture;
use crate::runtime::values::Tile;
use crate::source::AlphaPromise;
use rayon::prelude::*;
use std::sync::Mutex;

/// The search limits of a quality.
struct Budget {
    /// Blocks that the first codebook is grown from.
    seed_blocks: usize,
    /// Passes that refit, before the last one, which only chooses.
    passes: usize,
    /// Entries that may move to where the error is, in each early pass.
    relocations: usize,
}

impl Budget {
    fn of(quality: Quality) -> Self {
        match quality {
            Quality::Fast => Self { seed_blocks: 2048, passes: 1, relocations: 0 },
            Quality::Balanced => Self { seed_blocks: 4096, passes: 5, relocations: 16 },
            Quality::Best => Self { seed_blocks: 8192, passes: 32, relocations: 8 },
        }
    }
}

/// How much further than least squares says the nodes and the entries move at first.
const NODE_OVERSHOOT: f32 = 0.4;
const ENTRY_OVERSHOOT: f32 = 0.2;

/// How far beyond 0 and 255 alpha is aimed: where it is data, where it fades into them, and in a cut-out.
const ALPHA_OVERSHOOTS: [f32; 3] = [3.0, 12.0, 48.0];

/// At most one entry in so many is set aside for a flat colour.
const ENTRIES_A_FLAT: usize = 16;

/// About the most blocks that a pass keeps statistics of, so that their sums fit 32 bits.
const MOST_RECORDED_BLOCKS: usize = 1 << 17;

/// The most nodes that the colour axes are fitted to.
const BASIS_SAMPLE: usize = 1 << 12;

/// A surface being encoded.
struct Level<'a> {
    image: &'a Image,
    nodes: Nodes,
    codes: Vec<BlockCode>,
    /// The rows of blocks in the surfaces before this one.
    rows_before: usize,
    pins: Pins,
    promise: Option<AlphaPromise>,
}

pub(super) fn encode(job: &Job) -> Result<Texture> {
    let tile = job.options.tile.unwrap_or_default();
    // A small texture's codebook is held to half a bit a texel, which keeps the whole under BC1's size.
    let affordable =
        job.description.size(0).texels() * job.description.layers as usize / (64 * tile.texels());
    let entries = job.options.codebook.map_or(affordable.clamp(16, 256), |entries| entries as usize);
    let layout = Nvq { alpha: job.stores_alpha(), tile, entries };
    match (tile, !job.is_opaque()) {
        (Tile::T4x2, false) => encode_as::<12>(job, layout),
        (Tile::T4x2, true) => encode_as::<16>(job, layout),
        (_, false) => encode_as::<6>(job, layout),
        (_, true) => encode_as::<8>(job, layout),
    }
}

fn encode_as<const P: usize>(job: &Job, layout: Nvq) -> Result<Texture> {
    let budget = Budget::of(job.options.quality.unwrap_or_default());
    let (channels, share) = (Variant::<P>::CHANNELS, 1.0 / (budget.passes + 1) as f64);
    let mut levels = Vec::new();
    for &image in &job.images {
        let rows_before = levels.last().map_or(0, |last: &Level| last.rows_before + last.image.size().rows());
        let codes = vec![BlockCode::default(); image.size().blocks()];
        let mut level = Level {
            image,
            nodes: Nodes::new(image.size(), channels),
            codes,
            rows_before,
            pins: Pins::default(),
            promise: job.promise(image),
        };
        level.fit_to_image::<P>(job)?;
        levels.push(level);
    }
    let nodes = sample_blocks(job, &levels, BASIS_SAMPLE).flat_map(|(level, x, y)| {
        let size = level.image.size();
        [
            level.nodes.get(x + usize::from(x + 1 == size.columns()), y + usize::from(y + 1 == size.rows())),
            level.nodes.get(x, y),
        ]
    });
    let basis = Cloud::new(&nodes.collect::<Vec<_>>(), channels).basis(layout.field_bits(), WIDEST_FIELD);
    let projections = basis.projections();
    let flats: Vec<_> = flat_colors(job, layout.entries / ENTRIES_A_FLAT)
        .into_iter()
        .map(|color| Flat::new(color, &basis))
        .collect();
    for level in &mut levels {
        level.nodes.map(|color| basis.fields(&projections, color));
        level.pins = Pins::new(level.image, &flats);
        level.pins.hold(&mut level.nodes, &flats);
    }

    let residuals = |(level, x, y): (&Level, usize, usize)| with_simd!(s => level.bare_pass::<P>(&basis).residuals(s, level.image, &level.nodes, x, y));
    let seeds: Vec<_> = sample_blocks(job, &levels, budget.seed_blocks).map(residuals).collect();
    let effort = Effort { growth_sample: 64, breaths: 0, steps: 2 };
    let mut codebook =
        Codebook::seed(&seeds, layout.entries - flats.len(), effort, &|_| job.progress.advance(0.0))?;

    let (mut boldness, mut last_error) = (1.0, i64::MAX);
    for left in (0..=budget.passes).rev() {
        if left <= 1 {
            boldness = 0.0;
        }
        let candidates = codebook.candidates();
        let stride = 1.0 + boldness * NODE_OVERSHOOT;
        let statistics = Mutex::new(Statistics::new(candidates.len()));
        for level in &mut levels {
            let pass =
                Pass { candidates: &candidates, gains: codebook.gains, stride, ..level.bare_pass(&basis) };
            let sums = level.visit(job, &pass, Some(&statistics).filter(|_| left > 0), left == 0, share)?;
            if left > 0 {
                level.nodes.fit(&sums, 2, 2, basis.limits());
                level.pins.hold(&mut level.nodes, &flats);
            }
        }
        if left > 0 {
            let statistics = statistics.into_inner().unwrap_or_else(|poisoned| poisoned.into_inner());
            // Nodes and entries move at once, and swing if both overshoot on the same error.
            let error = statistics.error();
            if error > last_error {
                boldness *= 0.5;
            }
            last_error = error;
            codebook.update(
                &statistics,
                1.0 + boldness * ENTRY_OVERSHOOT,
                if 2 * left > budget.passes { budget.relocations } else { 0 },
            );
        }
    }

    finish(&mut levels, &mut codebook, &flats, &basis);
    write(job, layout, levels, &codebook, basis)
}

/// Mends the codes that leak alpha, and gives flat areas their own.
fn finish<const P: usize>(levels: &mut [Level], codebook: &mut Codebook<P>, flats: &[Flat], basis: &Basis) {
    let mut of_flats = Vec::new();
    for flat in flats {
        let (entry, gain) = flat.entry(basis, &codebook.gains);
        let mut indices = [0; 4];
        indices[..Variant::<P>::TILES].fill(codebook.entries.len() as u8);
        of_flats.push(BlockCode { indices, gain });
        codebook.entries.push(entry);
    }
    let mender = Mender::new(basis, &codebook.entries, codebook.gains);
    for Level { image, nodes, codes, pins, promise, .. } in levels {
        pins.set_codes(codes, &of_flats);
        promise.inspect(|&promise| mender.keep_promise(image, nodes, promise, codes));
    }
}

fn write<const P: usize>(
    job: &Job,
    layout: Nvq,
    levels: Vec<Level>,
    codebook: &Codebook<P>,
    mut basis: Basis,
) -> Result<Texture> {
    let channels = Variant::<P>::CHANNELS;
    if layout.alpha && job.is_opaque() {
        basis.origin[3] = 255.0;
    }
    let header = Header { gains: codebook.gains.map(|gain| (gain * GAIN_ONE) as i16), basis: basis.packed() };
    let pack = |fields: [f32; 4]| (0..4).map(|k| (fields[k] as u32) << header.basis.shifts[k]).sum();
    let mut levels = levels.into_iter();
    let mut texture = job.build(layout, |image, words| {
        if let Some(level) = levels.next() {
            layout.write(image.size(), &level.codes, |x, y| pack(level.nodes.get(x, y)), words);
        }
        Ok(())
    })?;
    let texels = codebook.entries.iter().flat_map(|entry| entry.as_flattened().chunks(channels));
    let texels: Vec<_> =
        texels.map(|texel| std::array::from_fn(|c| texel.get(c).map_or(0, |&value| value as i8))).collect();
    Nvq::write_shared(&header, &texels, texture.shared_mut());
    Ok(texture)
}

/// About `count` blocks as (level, column, row), from each level in proportion to its size.
fn sample_blocks<'a>(
    job: &Job,
    levels: &'a [Level],
    count: usize,
) -> impl Iterator<Item = (&'a Level<'a>, usize, usize)> {
    let total = job.blocks() as u64;
    levels.iter().flat_map(move |level| {
        let size = level.image.size();
        let share = (count as u64 * size.blocks() as u64).div_ceil(total) as usize;
        sample(size.blocks(), share).map(move |block| (level, block % size.columns(), block / size.columns()))
    })
}

impl Level<'_> {
    /// A pass with no codebook.
    fn bare_pass<'a, const P: usize>(&self, basis: &'a Basis) -> Pass<'a, P> {
        let overshoot =
            ALPHA_OVERSHOOTS[self.promise.map_or(0, |promise| 1 + usize::from(promise.is_cut_out()))];
        Pass { basis, candidates: &[], gains: [0.0; GAINS], stride: 1.0, overshoot }
    }

    /// Makes the nodes plain colours that fit the image alone.
    fn fit_to_image<const P: usize>(&mut self, job: &Job) -> Result<()> {
        let pass = self.bare_pass::<P>(&Basis::PLAIN);
        let sums = self.visit(job, &pass, None, false, 0.0)?;
        self.nodes.fit(&sums, 8, 0, Basis::PLAIN.limits());
        Ok(())
    }

    fn visit<const P: usize>(
        &mut self,
        job: &Job,
        pass: &Pass<P>,
        statistics: Option<&Mutex<Statistics<P>>>,
        last: bool,
        share: f64,
    ) -> Result<Vec<Sums>> {
        let (size, every) = (self.image.size(), job.blocks().div_ceil(MOST_RECORDED_BLOCKS));
        // Few tasks, since each has statistics of its own to clear and merge.
        let band =
            size.rows().div_ceil(4 * rayon::current_num_threads() - 3).max(4096 / size.columns()).max(1);
        let bands = self.codes.par_chunks_mut(band * size.columns()).enumerate().map(|(number, codes)| {
            let mut own = statistics.map(|_| Statistics::new(pass.candidates.len()));
            let rows = (number * band..).zip(codes.chunks_mut(size.columns())).map(|(row, codes)| {
                job.progress.advance(share * size.columns() as f64)?;
                let recorded = own.as_mut().filter(|_| (self.rows_before + row).is_multiple_of(every));
                Ok(with_simd!(s => pass.row(s, (self.image, &self.nodes, row), codes, recorded, last)))
            });
            let sums = rows.collect::<Result<Vec<Sums>>>();
            if let (Some(Ok(mut all)), Some(own)) = (statistics.map(Mutex::lock), own) {
                all.merge(&own);
            }
            sums
        });
        Ok(bands.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    }
}
